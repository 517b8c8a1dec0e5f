// The guard's quick twin: the quick scan, with a judge for the heads that a mode has rules for. It asks the same rules as
// the guard. At whatever is wrong or unusual it gives up, and the guard starts over.
import { validUtf8End } from '../bytes/utf8';
import { CborMajorType, Initial } from '../format/enums';
import { isIrregular, UNCOUNTED } from '../format/grammar';
import { argumentAt, HEAD_SIZE, isIndefinite, isString, majorOf } from '../format/head';
import { isFractionTag } from '../format/tag';
import { BAIL_OUT, rethrowUnexpected } from '../scan/bail-out';
import { Step } from '../scan/enums';
import { DEEPEST, FURTHEST, type Judge, scanItems, stringEnd } from '../scan/quick-scan';
import { QuickKeys } from './keys';
import { checkInMode, type Mode, NO_TAG, tagToWatch } from './modes';

class QuickCheck implements Judge {
  readonly steps: Uint8Array;
  private readonly keys: QuickKeys;

  constructor(
    private readonly mode: Mode,
    private readonly bytes: Uint8Array,
    private readonly end: number,
    private readonly levels: number,
  ) {
    this.steps = mode.freeSteps;
    this.keys = new QuickKeys(mode.keyOrder, bytes);
  }

  /** Where `count` items in a row end. */
  items(at: number, count: number, depth: number): number {
    return this.within(scanItems(this.bytes, at, this.end, this.levels, count, depth, this));
  }

  watches(at: number): boolean {
    return this.mode.rules !== undefined || tagToWatch(argumentAt(this.bytes, at)) !== NO_TAG;
  }

  pass(at: number, depth: number): number {
    const { bytes } = this;
    const initial = bytes[at];
    const major = majorOf(initial);
    const next = this.within(at + HEAD_SIZE[initial]);
    if (isIrregular(initial)) throw BAIL_OUT;
    if (next > at + 1 || major >= CborMajorType.Tag || isIndefinite(initial)) this.ask(at, false);
    if (isString(initial)) return this.string(at, next);
    if (major < CborMajorType.Array || major === CborMajorType.Simple) return next;
    if (depth >= this.levels) throw BAIL_OUT;
    if (major === CborMajorType.Map) return this.pairs(at, next, depth + 1);
    if (major === CborMajorType.Tag) return this.tagged(at, next, depth + 1);
    // Only a mode that wants the shortest head asks about an array, so this one has items.
    const count = argumentAt(bytes, at);
    this.within(next + count);
    return this.items(next, count, depth + 1);
  }

  private within(offset: number): number {
    if (offset > this.end) throw BAIL_OUT;
    return offset;
  }

  private ask(at: number, isKey: boolean): void {
    if (this.mode.rules?.(this.bytes, at, isKey, NO_TAG, at) !== undefined) throw BAIL_OUT;
  }

  private string(at: number, start: number): number {
    const { bytes } = this;
    if (isIndefinite(bytes[at])) throw BAIL_OUT;
    const end = this.within(stringEnd(bytes, at, this.end));
    if (majorOf(bytes[at]) === CborMajorType.Utf8String && validUtf8End(bytes, start, end) < end) throw BAIL_OUT;
    return end;
  }

  /** Tags do not count towards `maxDepth`, but here they take a level, as they do on the call stack. */
  private tagged(at: number, content: number, depth: number): number {
    const tag = tagToWatch(argumentAt(this.bytes, at));
    const end = this.items(content, 1, depth);
    if (isFractionTag(tag)) throw BAIL_OUT;
    if (tag !== NO_TAG) checkInMode(this.mode, this.bytes, content, false, tag, at);
    return end;
  }

  private key(map: number, at: number, depth: number): number {
    const end = this.item(at, depth);
    if (majorOf(this.bytes[at]) !== CborMajorType.Utf8String) this.ask(at, true);
    if (!this.keys.add(map, at, end)) throw BAIL_OUT;
    return end;
  }

  /** Starting the scan costs more than most keys and values do. */
  private item(at: number, depth: number): number {
    const step = at < this.end ? this.steps[this.bytes[at]] : Step.String;
    if (step < Step.String) return this.within(at + step);
    return step === Step.Irregular ? this.pass(at, depth) : this.items(at, 1, depth);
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

/** The end of the item at `start`, if it is ordinary, conforms to a mode, ends by `limit` and opens at most `maxLevels`. */
export const quickCheck = (
  mode: Mode,
  bytes: Uint8Array,
  start: number,
  limit: number,
  maxLevels: number,
): number | undefined => {
  if (start >= FURTHEST) return undefined;
  try {
    return new QuickCheck(mode, bytes, Math.min(limit, FURTHEST), Math.min(maxLevels, DEEPEST)).items(start, 1, 0);
  } catch (error) {
    rethrowUnexpected(error);
    return undefined;
  }
};
