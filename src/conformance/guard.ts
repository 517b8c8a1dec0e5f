import { QUICK_PATHS } from '../format/build';
import { CborMajorType, CborTag, Initial } from '../format/enums';
import type { CborException } from '../format/errors';
import { FrameKind, Frames, isAtKey } from '../format/frames';
import { argumentAt, HEAD_SIZE, majorOf } from '../format/head';
import { GAVE_UP } from '../format/quick-scan';
import { NO_FLOOR, type Rules, scan } from '../format/scanner';
import { checkContentType, isBignumTag, isFractionTag } from '../format/tag';
import { checkUtf8 } from '../format/utf8';
import { checkFractionItem } from './fraction';
import { closeIdentity, extendIdentity, type Identity, openIdentity } from './key-identity';
import { checkKey, isPlain, type Keys } from './keys';
import { type CborConformance, HEAD_RULES, type HeadRules, NO_TAG, nonConforming } from './modes';
import { quickCheck } from './quick-check';

const enum None {
  Depth = -2,
}

/** Whether a guard stands at an item that can be judged by itself: it is not in a key, a tag or a chunked string. */
const isAtFreeItem = ({ frames: { kind, left }, identity, lastTag }: Guard): boolean =>
  kind >= FrameKind.Array && !isAtKey(kind, left) && !identity && lastTag === NO_TAG;

/**
 * Enforces a mode other than `lax` on the bytes that a read is about to take, by running the scanner over them with
 * itself as the rules.
 *
 * Whether bytes conform does not depend on how they are read. So a guard only goes forward and checks each byte once:
 * a failed read has nothing to undo in it, and clones of a reader share one.
 */
export class Guard implements Rules {
  readonly frames: Frames;
  /** The tag that came last, if its content is next. */
  lastTag: number = NO_TAG;
  /** The keys of the innermost open map. */
  openMap: Keys | undefined = undefined;
  /** While a key that is not plain is under way: the identity of the innermost part of it. */
  identity: Identity | undefined = undefined;
  /** The depth of the items of the open decimal fraction or bigfloat. They cannot nest. */
  #fractionDepth: number = None.Depth;
  /** Why nothing after `checked` may be taken. */
  #refusal: unknown;
  readonly #mode: CborConformance;
  readonly #headRules: HeadRules | undefined;

  constructor(
    mode: CborConformance,
    /** All before this offset conforms. */
    public checked: number,
    maxDepth: number,
  ) {
    this.frames = new Frames(checked, maxDepth);
    this.#mode = mode;
    this.#headRules = HEAD_RULES[mode];
  }

  /**
   * Throws unless the input conforms up to `end`, before which there must be only well-formed tokens. Without `end`, it
   * passes the whole item at `checked`, whatever that holds. Returns how far it was asked to go.
   */
  pass(bytes: Uint8Array, end?: number): number {
    // The comparison is false when there is no `end`.
    if (end! <= this.checked) return end!;
    if (this.#refusal) throw this.#refusal;
    const frames = this.frames;
    let at = this.checked;
    if (QUICK_PATHS && this.#fractionDepth === None.Depth && isAtFreeItem(this)) {
      const next = quickCheck(bytes, at, end ?? bytes.length, frames.depthLimit - frames.depth, this.#headRules);
      if (next !== GAVE_UP) {
        frames.count((at = this.checked = next));
        end ??= next;
      }
    }
    try {
      if (end === undefined) {
        at = end = scan(frames, bytes, at, frames.depth, bytes.length, bytes.length, this);
        frames.count(end);
      }
      // This also closes the containers that end at `end`, and so judges a key that ends with one.
      scan(frames, bytes, at, NO_FLOOR, end, Infinity, this);
    } catch (error) {
      // A rule refuses at the last head that it was shown, and the scanner at the head after that.
      this.checked = Math.max(this.checked, (error as CborException).offset - frames.origin);
      throw (this.#refusal = error);
    }
    return (this.checked = end);
  }

  head(bytes: Uint8Array, at: number, end: number, start: number, inKey: boolean, depth: number, left: number): void {
    const tag = this.lastTag;
    const initial = bytes[at];
    const major = majorOf(initial);
    this.checked = at;
    if (tag !== NO_TAG) {
      if (tag <= CborTag.BigFloat || tag === CborTag.EncodedCborDataItem) checkContentType(tag, bytes, at, start);
      if (isFractionTag(tag)) this.#fractionDepth = depth + 1;
    } else if (depth === this.#fractionDepth) {
      checkFractionItem(bytes, at, left);
    }
    const expected = this.#headRules?.(bytes, at, inKey, tag, start);
    if (expected) throw nonConforming(this.#mode, expected, bytes, isBignumTag(tag) ? start : at);
    this.lastTag = major === CborMajorType.Tag ? argumentAt(bytes, at) : NO_TAG;
    if (major === CborMajorType.Utf8String) checkUtf8(bytes, at + HEAD_SIZE[initial], end, at);
    if ((this.identity || (inKey && !isPlain(bytes, at))) && initial !== Initial.Break) {
      this.identity = extendIdentity(this.identity ?? openIdentity(this.openMap!, at), bytes, at, end);
    }
    if (major === CborMajorType.Map) {
      this.openMap = {
        outer: this.openMap,
        input: bytes,
        start: 0,
        end: 0,
        starts: [],
        seen: undefined,
        numbers: undefined,
      };
    }
  }

  ended(bytes: Uint8Array, end: number, kind: FrameKind, depth: number): void {
    if (depth === this.#fractionDepth) this.#fractionDepth = None.Depth;
    if (this.identity) this.identity = closeIdentity(this.identity, kind, bytes, end);
    if (kind === FrameKind.Map) this.openMap = this.openMap!.outer;
  }

  key(bytes: Uint8Array, start: number, end: number): void {
    checkKey(this.openMap!, bytes, start, end, this.identity, this.#mode);
    if (!this.identity?.outer) this.identity = undefined;
  }
}
