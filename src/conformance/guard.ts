import { LINK_TAG } from '../format/cid';
import { CborMajorType, Initial } from '../format/enums';
import type { CborException } from '../format/errors';
import { toFault } from '../format/fault';
import { FrameKind, isAtKey } from '../format/grammar';
import { argumentAt, HEAD_SIZE, majorOf } from '../format/head';
import { checkUtf8 } from '../format/strings';
import { isBignumTag, isFractionTag } from '../format/tag';
import type { Frames } from '../scan/frames';
import { NO_FLOOR, restOf, type Rules, scan, type Span, type Stop } from '../scan/scanner';
import { Freedom } from './enums';
import { FastCheckBudget } from './fast-check-budget';
import type { KeyIdentity } from './key-identity';
import { isPlain, Keys } from './keys';
import { checkFractionItem, checkInMode, type Mode, NO_TAG, tagToWatch } from './modes';
import { quickCheck } from './quick-check';

const NO_FRACTION = -1;

/** How far beyond a read a container may end, to be checked whole. The reads inside it then need no checking. */
const AHEAD_BYTES = 0x2_0000;

/**
 * Enforces a mode other than `lax` on the bytes that a read is about to take, by running the scanner over them with
 * itself as the rules.
 *
 * Whether bytes conform does not depend on how they are read. So a guard only goes forward and checks each byte once:
 * a failed read has nothing to undo in it, and clones of a reader share one. It may check a little ahead, but it refuses
 * only the read that takes the bytes at fault.
 */
export class Guard implements Rules {
  readonly #mode: Mode;
  readonly #freedoms: Uint8Array;
  readonly #frames: Frames;
  /** All before this offset conforms. */
  #checked: number;
  /** Why nothing after `#checked` may be taken. */
  #refusal: CborException | undefined = undefined;
  /** The tag that came last, if its content is next and has rules of its own. */
  #lastTag = NO_TAG;
  /** The keys of the innermost open map. */
  #keys: Keys | undefined = undefined;
  /** The outermost key under way, unless it is plain. */
  #identity: KeyIdentity | undefined = undefined;
  /** The depth of the items of the open decimal fraction or bigfloat. They cannot nest. */
  #fractionDepth = NO_FRACTION;
  /** Whether the next head may be in a tag, a fraction or a key that is not plain. */
  #isWatching = false;
  readonly #ahead: number;
  readonly #budget = new FastCheckBudget();

  /** Starts where `frames` stand, which is at the root. With `isStream`, bytes beyond a read are not there yet. */
  constructor(mode: Mode, frames: Frames, isStream = false) {
    this.#ahead = isStream ? 0 : AHEAD_BYTES;
    this.#mode = mode;
    this.#freedoms = mode.freedoms;
    this.#frames = frames.copy();
    this.#checked = frames.itemStart;
  }

  /** Throws unless the input conforms up to `end`, before which there must be only well-formed tokens. */
  pass(bytes: Uint8Array, end: number): void {
    if (end > this.#checked) this.#passTo(bytes, end);
  }

  /** Passes the item at `start` and returns its end, or returns nothing if it has passed some of that already. */
  passItem(bytes: Uint8Array, start: number): number | undefined {
    if (start !== this.#checked) return undefined;
    const end = this.#scan(restOf(bytes, start), this.#frames.depth);
    this.endItem(bytes, end);
    return end;
  }

  // For streams, which drop the content of a long string as it arrives.

  /** Where the outermost key under way starts, or `Infinity`. A key is compared whole, so its bytes must be kept. */
  get keyStart(): number {
    return this.#identity?.start ?? Infinity;
  }

  /** Whether the string at `at` can only be judged whole: it is in a key, a bignum or a CID. */
  needsWhole(at: number): boolean {
    if (this.#checked > at) return false;
    const tag = this.#lastTag;
    return (
      this.#identity !== undefined ||
      isAtKey(this.#frames.kind, this.#frames.left) ||
      isBignumTag(tag) ||
      tag === LINK_TAG
    );
  }

  /** Judges the head alone of a string that is not needed whole, and throws a `Fault`. `endItem` must follow. */
  passHead(bytes: Uint8Array, at: number): void {
    this.onHead(bytes, at, at + HEAD_SIZE[bytes[at]], false);
  }

  /** Notes that the item under way has ended at `end`, and closes the containers that end with it. */
  endItem(bytes: Uint8Array, end: number): void {
    this.#frames.count(end);
    this.#checked = end;
    if (this.#frames.left === 0) this.#passTo(bytes, end);
  }

  /** Makes offsets count from `count` bytes further on, and stops depending on the keys that have ended. */
  dropBytes(bytes: Uint8Array, count: number): void {
    this.#checked -= count;
    this.#budget.dropBytes(count);
    this.#frames.dropBytes(bytes, count);
    this.#identity?.dropBytes(count);
    for (let keys = this.#keys; keys; keys = keys.outer) keys.detachFrom(bytes);
  }

  // The rules, for the scanner.

  onHead(bytes: Uint8Array, at: number, end: number, isKey: boolean): void {
    // Most heads need no judging, and this is small enough for an engine to copy into the scanner's loop.
    if (this.#isWatching || (this.#freedoms[bytes[at]] & (isKey ? Freedom.AsKey : Freedom.AsItem)) === 0) {
      this.#judge(bytes, at, end, isKey);
    }
  }

  passOver(bytes: Uint8Array, at: number, end: number): number | undefined {
    if (this.#isWatching || !this.#budget.allows(at)) return undefined;
    const limit = Math.min(bytes.length, Math.max(end, at + this.#ahead));
    const found = quickCheck(this.#mode, bytes, at, limit, this.#frames.levelsLeft);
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
    const isOnlyKey = frames.left === 2 && frames.taken === 0;
    if (!isOnlyKey) this.#keys!.add(bytes, frames.itemStart, end, identity?.last);
    if (identity?.isInside === false) this.#identity = undefined;
  }

  #judge(bytes: Uint8Array, at: number, end: number, isKey: boolean): void {
    const frames = this.#frames;
    const tag = this.#lastTag;
    const major = majorOf(bytes[at]);
    this.#checked = at;
    if (tag === NO_TAG && frames.depth === this.#fractionDepth) checkFractionItem(bytes, at, frames.taken);
    if (tag !== NO_TAG || this.#mode.rules) checkInMode(this.#mode, bytes, at, isKey, tag, frames.itemStart);
    if (tag !== NO_TAG && isFractionTag(tag)) this.#fractionDepth = frames.depth + 1;
    this.#lastTag = major === CborMajorType.Tag ? tagToWatch(argumentAt(bytes, at)) : NO_TAG;
    if (major === CborMajorType.Utf8String) checkUtf8(bytes, at, end);
    if (bytes[at] !== Initial.Break) {
      if (isKey && !isPlain(bytes, at)) this.#identity ??= this.#keys!.identify(at);
      this.#identity?.addHead(bytes, at, end);
    }
    if (major === CborMajorType.Map) this.#keys = new Keys(this.#mode, this.#keys);
    this.#isWatching = this.#lastTag !== NO_TAG || this.#identity !== undefined || this.#fractionDepth !== NO_FRACTION;
  }

  /** This also closes the containers that end at `end`, and so judges a key that ends with one. */
  #passTo(bytes: Uint8Array, end: number): void {
    this.#checked = Math.max(end, this.#scan({ bytes, start: this.#checked, end, limit: Infinity }, NO_FLOOR));
  }

  #scan(span: Span, floor: number): number {
    if (this.#refusal) throw this.#refusal;
    try {
      return scan(this.#frames, span, floor, this).offset;
    } catch (error) {
      const fault = toFault(error, this.#checked);
      // A rule refuses at the last head that it was shown, and the scanner at the head after that.
      this.#checked = Math.max(this.#checked, fault.offset);
      this.#refusal = this.#frames.explain(fault, span.bytes);
      throw this.#refusal;
    }
  }
}

/**
 * Runs the scanner, and holds what it passes to a guard, if there is one.
 * @throws CborContentException for the first fault in the input, whichever of the two finds it
 */
export const scanGuarded = (frames: Frames, span: Span, floor: number, guard: Guard | undefined): Stop => {
  let stop: Stop;
  try {
    stop = scan(frames, span, floor);
  } catch (error) {
    const fault = toFault(error, span.start);
    guard?.pass(span.bytes, fault.offset);
    throw frames.explain(fault, span.bytes);
  }
  guard?.pass(span.bytes, stop.offset);
  return stop;
};
