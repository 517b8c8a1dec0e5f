// The fast path of `Guard`, the class that enforces a conformance mode. It runs the fast scan with a validator, which
// applies the mode's rules to the heads that need them. It bails out of anything invalid or unusual, and the guard then
// checks that item with the general scanner.
import { validUtf8End } from '../bytes/utf8';
import { CborMajorType, Initial } from '../format/enums';
import { isIrregular, UNCOUNTED } from '../format/grammar';
import { argumentAt, HEAD_SIZE, isIndefinite, isString, majorOf } from '../format/head';
import { isFractionTag } from '../format/tag';
import { BAIL_OUT, rethrowUnexpected } from '../scan/bail-out';
import { Step } from '../scan/enums';
import { type ItemValidator, MAX_SCAN_DEPTH, MAX_SCAN_OFFSET, scanItems, stringEnd } from '../scan/fast-scan';
import { FastKeyTracker } from './keys';
import { checkInMode, type Mode, NO_TAG, tagWithRules } from './modes';

class FastCheck implements ItemValidator {
  readonly steps: Uint8Array;
  private readonly keys: FastKeyTracker;

  constructor(
    private readonly mode: Mode,
    private readonly bytes: Uint8Array,
    private readonly end: number,
    private readonly levels: number,
  ) {
    this.steps = mode.fastSteps;
    this.keys = new FastKeyTracker(mode.keyOrder, bytes);
  }

  /** Validates `count` consecutive items, and returns their end. */
  items(at: number, count: number, depth: number): number {
    return this.within(scanItems(this.bytes, at, this.end, this.levels, count, depth, this));
  }

  wantsTag(at: number): boolean {
    return this.mode.rules !== undefined || tagWithRules(argumentAt(this.bytes, at)) !== NO_TAG;
  }

  validate(at: number, depth: number): number {
    const { bytes } = this;
    const initial = bytes[at];
    const major = majorOf(initial);
    const next = this.within(at + HEAD_SIZE[initial]);
    if (isIrregular(initial)) throw BAIL_OUT;
    if (next > at + 1 || major >= CborMajorType.Tag || isIndefinite(initial)) this.check(at, false);
    if (isString(initial)) return this.string(at, next);
    if (major < CborMajorType.Array || major === CborMajorType.Simple) return next;
    if (depth >= this.levels) throw BAIL_OUT;
    if (major === CborMajorType.Map) return this.pairs(at, next, depth + 1);
    if (major === CborMajorType.Tag) return this.tagged(at, next, depth + 1);
    // An array gets here only with a multi-byte head that the mode has accepted as shortest, so it is not empty.
    const count = argumentAt(bytes, at);
    this.within(next + count);
    return this.items(next, count, depth + 1);
  }

  private within(offset: number): number {
    if (offset > this.end) throw BAIL_OUT;
    return offset;
  }

  private check(at: number, isKey: boolean): void {
    if (this.mode.rules?.(this.bytes, at, isKey, NO_TAG, at) !== undefined) throw BAIL_OUT;
  }

  private string(at: number, start: number): number {
    const { bytes } = this;
    if (isIndefinite(bytes[at])) throw BAIL_OUT;
    const end = this.within(stringEnd(bytes, at, this.end));
    if (majorOf(bytes[at]) === CborMajorType.Utf8String && validUtf8End(bytes, start, end) < end) throw BAIL_OUT;
    return end;
  }

  /** A tag does not count towards `maxDepth`, but here it uses up a level because it uses the call stack. */
  private tagged(at: number, content: number, depth: number): number {
    const tag = tagWithRules(argumentAt(this.bytes, at));
    const end = this.items(content, 1, depth);
    if (isFractionTag(tag)) throw BAIL_OUT;
    if (tag !== NO_TAG) checkInMode(this.mode, this.bytes, content, false, tag, at);
    return end;
  }

  private key(map: number, at: number, depth: number): number {
    const end = this.item(at, depth);
    if (majorOf(this.bytes[at]) !== CborMajorType.Utf8String) this.check(at, true);
    if (!this.keys.add(map, at, end)) throw BAIL_OUT;
    return end;
  }

  /** Validates one item. It avoids `scanItems` where it can, since that call costs more than most keys and values. */
  private item(at: number, depth: number): number {
    const step = at < this.end ? this.steps[this.bytes[at]] : Step.String;
    if (step < Step.String) return this.within(at + step);
    return step === Step.Irregular ? this.validate(at, depth) : this.items(at, 1, depth);
  }

  private pairs(head: number, start: number, depth: number): number {
    const { bytes } = this;
    const length = isIndefinite(bytes[head]) ? UNCOUNTED : argumentAt(bytes, head);
    const map = this.keys.open();
    let at = start;
    for (let count = 0; length < 0 ? bytes[at] !== Initial.Break : count < length; count++) {
      at = this.item(this.key(map, at, depth), depth);
    }
    this.keys.close(map);
    return this.within(length < 0 ? at + 1 : at);
  }
}

/**
 * Returns the end of the item at `start` if it conforms to `mode`, ends by `limit` and nests at most `maxLevels` deep.
 * A result of `undefined` proves nothing about the item: the caller must fall back to the guard.
 */
export const fastCheck = (
  mode: Mode,
  bytes: Uint8Array,
  start: number,
  limit: number,
  maxLevels: number,
): number | undefined => {
  if (start >= MAX_SCAN_OFFSET) return undefined;
  try {
    return new FastCheck(mode, bytes, Math.min(limit, MAX_SCAN_OFFSET), Math.min(maxLevels, MAX_SCAN_DEPTH)).items(
      start,
      1,
      0,
    );
  } catch (error) {
    rethrowUnexpected(error);
    return undefined;
  }
};
