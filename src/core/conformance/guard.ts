import { LINK_TAG } from '../format/cid';
import { CborMajorType, Initial } from '../format/enums';
import type { CborException } from '../format/errors';
import { toFault } from '../format/fault';
import { FrameKind, isAtKey } from '../format/grammar';
import { argumentAt, HEAD_SIZE, majorOf } from '../format/head';
import { checkUtf8 } from '../format/strings';
import { isBignumTag, isFractionTag } from '../format/tag';
import type { Frames } from '../scan/frames';
import { NO_FLOOR, scan, type ScanHooks, type ScanResult, type Span, spanFrom } from '../scan/scanner';
import { Exemption } from './enums';
import { FastCheckBudget } from './fast-check-budget';
import type { KeyIdentity } from './key-identity';
import { isPlainKey, KeyTracker } from './keys';
import { checkFractionItem, checkInMode, type Mode, NO_TAG, tagWithRules } from './modes';
import { fastCheck } from './fast-check';

const NO_FRACTION = -1;

/** A container that ends within this many bytes is validated in advance, so the reads inside it need no checks. */
const MAX_LOOKAHEAD_BYTES = 0x2_0000;

/**
 * Enforces a conformance mode other than `lax`. Before a read consumes bytes, the guard runs the scanner over them,
 * with itself as the scanner's hooks.
 *
 * Whether bytes conform does not depend on how they are read, so a guard only moves forward and validates each byte
 * once. A failed read therefore has nothing to undo here, and the clones of a reader share one guard. The guard may
 * validate ahead of the reader, but it throws only for the read that consumes the offending bytes.
 */
export class Guard implements ScanHooks {
  readonly #mode: Mode;
  readonly #exemptions: Uint8Array;
  readonly #frames: Frames;
  /** Everything before this offset conforms. */
  #checked: number;
  /** The error that any read beyond `#checked` throws, once a violation has been found. */
  #error: CborException | undefined = undefined;
  /** The number of the tag just read, if a mode has rules for its content. Otherwise it is `NO_TAG`. */
  #lastTag = NO_TAG;
  /** The keys of the innermost open map. */
  #keys: KeyTracker | undefined = undefined;
  /**
   * Builds a normalized form of the outermost map key being read, to detect duplicates. A key that can be compared by
   * its bytes (see `isPlainKey`) needs none.
   */
  #identity: KeyIdentity | undefined = undefined;
  /** The depth of the items in the open decimal fraction or bigfloat (tag 4 or 5). These tags cannot nest. */
  #fractionDepth = NO_FRACTION;
  /**
   * Whether to ignore `#exemptions`, the table of heads that need no check. It is true after a tag whose content has
   * rules, inside tag 4 or 5, and inside a key that has an `#identity`.
   */
  #checksEveryHead = false;
  readonly #lookahead: number;
  readonly #budget = new FastCheckBudget();

  /** Starts at the position of `frames`, which must be at the root. With `isStream` it never looks ahead of a read. */
  constructor(mode: Mode, frames: Frames, isStream = false) {
    this.#lookahead = isStream ? 0 : MAX_LOOKAHEAD_BYTES;
    this.#mode = mode;
    this.#exemptions = mode.exemptions;
    this.#frames = frames.copy();
    this.#checked = frames.itemStart;
  }

  /** Throws unless the input conforms up to `end`. The caller must have checked that those bytes are well-formed. */
  validate(bytes: Uint8Array, end: number): void {
    if (end > this.#checked) this.#scanTo(bytes, end);
  }

  /** Validates the item at `start` and returns its end. Returns `undefined` if the guard is not exactly at `start`. */
  validateItem(bytes: Uint8Array, start: number): number | undefined {
    if (start !== this.#checked) return undefined;
    const end = this.#scan(spanFrom(bytes, start), this.#frames.depth);
    this.endItem(bytes, end);
    return end;
  }

  // The next five members are for streams, which drop the content of a long string as it arrives.

  /** The offset of the outermost key being read, or `Infinity`. A stream must keep a key's bytes until it ends. */
  get keyStart(): number {
    return this.#identity?.start ?? Infinity;
  }

  /** Returns whether validating the string at `at` needs all of its content, as in a key, a bignum or a CID. */
  needsContent(at: number): boolean {
    if (this.#checked > at) return false;
    const tag = this.#lastTag;
    return (
      this.#identity !== undefined ||
      isAtKey(this.#frames.kind, this.#frames.left) ||
      isBignumTag(tag) ||
      tag === LINK_TAG
    );
  }

  /** Validates only the head of a string whose content is not needed, and may throw a `Fault`. Call `endItem` next. */
  validateHead(bytes: Uint8Array, at: number): void {
    this.onHead(bytes, at, at + HEAD_SIZE[bytes[at]], false);
  }

  /** Records that the current item has ended at `end`, and closes the containers that end with it. */
  endItem(bytes: Uint8Array, end: number): void {
    this.#frames.count(end);
    this.#checked = end;
    if (this.#frames.left === 0) this.#scanTo(bytes, end);
  }

  /** Shifts all offsets after a stream drops its first `count` bytes. It saves the keys that it must still compare. */
  dropBytes(bytes: Uint8Array, count: number): void {
    this.#checked -= count;
    this.#budget.dropBytes(count);
    this.#frames.dropBytes(bytes, count);
    this.#identity?.dropBytes(count);
    for (let keys = this.#keys; keys; keys = keys.outer) keys.detachFrom(bytes);
  }

  // The scanner's hooks.

  onHead(bytes: Uint8Array, at: number, end: number, isKey: boolean): void {
    // Most heads are exempt, and this test is small enough for an engine to inline into the scanner's loop.
    if (this.#checksEveryHead || (this.#exemptions[bytes[at]] & (isKey ? Exemption.AsKey : Exemption.AsItem)) === 0) {
      this.#checkHead(bytes, at, end, isKey);
    }
  }

  /** Tries the fast check on a whole container, so that the scanner can skip it. */
  trySkip(bytes: Uint8Array, at: number, end: number): number | undefined {
    if (this.#checksEveryHead || !this.#budget.allows(at)) return undefined;
    const limit = Math.min(bytes.length, Math.max(end, at + this.#lookahead));
    const found = fastCheck(this.#mode, bytes, at, limit, this.#frames.levelsLeft);
    if (found === undefined) this.#budget.charge(at, limit - at);
    return found;
  }

  onClose(bytes: Uint8Array, end: number): void {
    const { depth, kind } = this.#frames;
    if (depth === this.#fractionDepth) this.#fractionDepth = NO_FRACTION;
    this.#identity?.close(kind, bytes, end);
    if (kind === FrameKind.Map) this.#keys = this.#keys!.outer;
  }

  onKey(bytes: Uint8Array, end: number): void {
    const frames = this.#frames;
    const identity = this.#identity;
    const isOnlyKey = frames.left === 2 && frames.consumed === 0;
    if (!isOnlyKey) this.#keys!.add(bytes, frames.itemStart, end, identity?.last);
    if (identity?.isInside === false) this.#identity = undefined;
  }

  #checkHead(bytes: Uint8Array, at: number, end: number, isKey: boolean): void {
    const frames = this.#frames;
    const tag = this.#lastTag;
    const major = majorOf(bytes[at]);
    this.#checked = at;
    if (tag === NO_TAG && frames.depth === this.#fractionDepth) checkFractionItem(bytes, at, frames.consumed);
    if (tag !== NO_TAG || this.#mode.rules) checkInMode(this.#mode, bytes, at, isKey, tag, frames.itemStart);
    if (tag !== NO_TAG && isFractionTag(tag)) this.#fractionDepth = frames.depth + 1;
    this.#lastTag = major === CborMajorType.Tag ? tagWithRules(argumentAt(bytes, at)) : NO_TAG;
    if (major === CborMajorType.Utf8String) checkUtf8(bytes, at, end);
    if (bytes[at] !== Initial.Break) {
      if (isKey && !isPlainKey(bytes, at)) this.#identity ??= this.#keys!.identify(at);
      this.#identity?.addHead(bytes, at, end);
    }
    if (major === CborMajorType.Map) this.#keys = new KeyTracker(this.#mode, this.#keys);
    this.#checksEveryHead =
      this.#lastTag !== NO_TAG || this.#identity !== undefined || this.#fractionDepth !== NO_FRACTION;
  }

  /** Validates up to `end`. It also closes the containers that end there, which may complete a key. */
  #scanTo(bytes: Uint8Array, end: number): void {
    this.#checked = Math.max(end, this.#scan({ bytes, start: this.#checked, end, limit: Infinity }, NO_FLOOR));
  }

  #scan(span: Span, floor: number): number {
    if (this.#error) throw this.#error;
    try {
      return scan(this.#frames, span, floor, this).offset;
    } catch (error) {
      const fault = toFault(error, this.#checked);
      // A hook's fault concerns the head at `#checked`. The scanner's own fault is at a later head, and everything
      // before that head conforms.
      this.#checked = Math.max(this.#checked, fault.offset);
      this.#error = this.#frames.explain(fault, span.bytes);
      throw this.#error;
    }
  }
}

/**
 * Runs the scanner, and then validates the bytes that it skipped with the guard, if there is one.
 * @throws CborContentException for the first fault in the input, whichever of the two finds it
 */
export const scanGuarded = (frames: Frames, span: Span, floor: number, guard: Guard | undefined): ScanResult => {
  let stop: ScanResult;
  try {
    stop = scan(frames, span, floor);
  } catch (error) {
    const fault = toFault(error, span.start);
    guard?.validate(span.bytes, fault.offset);
    throw frames.explain(fault, span.bytes);
  }
  guard?.validate(span.bytes, stop.offset);
  return stop;
};
