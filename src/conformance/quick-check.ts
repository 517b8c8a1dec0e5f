import { CborMajorType, CborTag, Initial } from '../format/enums';
import { itemsOf } from '../format/grammar';
import { argumentAt, HEAD_SIZE, majorOf } from '../format/head';
import { chunksEnd, GAVE_UP, Reach, Step, STEP, stringEnd } from '../format/quick-scan';
import { checkContentType, isFractionTag } from '../format/tag';
import { validUtf8End } from '../format/utf8';
import { hashesDiffer } from './key-hash';
import { compare, isPlain } from './keys';
import { type HeadRules, NO_TAG } from './modes';

const enum Bound {
  /** Of the pairs in a map. The places of its keys must fit in an array. */
  Pairs = 2 ** 16,
}

/** An offset after every `end`. The methods return it to give up, which stops each loop around them as well. */
const enum Past {
  End = Reach.Offset + 1,
}

/**
 * Shows in one recursive pass that an ordinary item is well-formed and conforms.
 *
 * This is a second copy of the scanner's loop with a guard as its rules, for speed; tests/properties holds the two
 * together. It refuses nothing: at whatever is wrong, deep or unusual it gives up, and the guard decides.
 */
class QuickCheck {
  /** The start and end of each key of the open maps, up to index `#keyCount`. */
  readonly #keys: number[] = [];
  #keyCount = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly end: number,
    /** The mode's rules for heads. `strict` alone has none, and takes keys in any order. */
    readonly rules: HeadRules | undefined,
  ) {}

  /** Small enough for V8 to copy into the loops, which saves a call for most items in `strict`. */
  item(at: number, levels: number, inKey: boolean): number {
    if (at >= this.end) return Past.End;
    const initial = this.bytes[at];
    if (this.rules === undefined && majorOf(initial) !== CborMajorType.Utf8String) {
      const step = STEP[initial];
      if (step < Step.String) return at + step;
      if (step === Step.String && at + 1 < this.end) return at + 2 + this.bytes[at + 1];
    }
    return this.other(at, levels, inKey, NO_TAG, at);
  }

  other(at: number, levels: number, inKey: boolean, tag: number, tagAt: number): number {
    const { bytes, end } = this;
    const initial = bytes[at];
    const step = STEP[initial];
    const content = at + HEAD_SIZE[initial];
    let next = step < Step.String ? at + step : content;
    if (step === Step.String || step === Step.LongString) next = stringEnd(bytes, at, end);
    if (next > end || step === Step.Irregular) return Past.End;
    if (tag !== NO_TAG && (tag <= CborTag.BigFloat || tag === CborTag.EncodedCborDataItem)) {
      if (isFractionTag(tag)) return Past.End;
      checkContentType(tag, bytes, at, tagAt);
    }
    if (this.rules?.(bytes, at, inKey, tag, tagAt)) return Past.End;

    const major = majorOf(initial);
    if (step <= Step.LongString) {
      return major === CborMajorType.Utf8String && validUtf8End(bytes, content, next) < next ? Past.End : next;
    }
    // Tags do not count towards `maxDepth`, but here they take a level, as they do on the call stack.
    if (levels <= 0) return Past.End;
    if (major === CborMajorType.Tag) {
      return next < end ? this.other(next, levels - 1, inKey, argumentAt(bytes, at), at) : Past.End;
    }
    if (step === Step.ChunkedString) return major === CborMajorType.ByteString ? chunksEnd(bytes, at, end) : Past.End;
    const items = itemsOf(bytes, at);
    if (items > end - next) return Past.End;
    return major === CborMajorType.Array
      ? this.array(next, levels - 1, items | 0)
      : this.map(next, levels - 1, items | 0);
  }

  array(at: number, levels: number, left: number): number {
    for (; left !== 0 && at < this.end; left--) {
      if (left < 0 && this.bytes[at] === Initial.Break) return at + 1;
      at = this.item(at, levels, false);
    }
    return left === 0 ? at : Past.End;
  }

  map(at: number, levels: number, left: number): number {
    const { bytes, end } = this;
    const keys = this.#keys;
    const first = this.#keyCount;
    // Plain keys that rise are all different, and are in the order of every mode.
    let rises = true;
    for (let previous = -1; left !== 0; left -= 2) {
      if (at >= end) return Past.End;
      if (left < 0 && bytes[at] === Initial.Break) {
        at++;
        break;
      }
      const value = this.item(at, levels, true);
      if (value >= end || this.#keyCount > 2 * Bound.Pairs) return Past.End;
      rises &&= isPlain(bytes, at) && (previous < 0 || compare(bytes, at, value, bytes, previous) > 0);
      keys[this.#keyCount++] = previous = at;
      keys[this.#keyCount++] = value;
      at = this.item(value, levels, false);
    }
    const last = this.#keyCount;
    this.#keyCount = first;
    return rises || (this.rules === undefined && hashesDiffer(bytes, keys, first, last)) ? at : Past.End;
  }
}

/** As `quickScan`, for an item that is no key and has no tag before it, and that must also conform. */
export const quickCheck = (bytes: Uint8Array, at: number, end: number, levels: number, rules?: HeadRules): number => {
  if (at >= Reach.Offset) return GAVE_UP;
  end = Math.min(end, Reach.Offset) | 0;
  try {
    const next = new QuickCheck(bytes, end, rules).item(at | 0, Math.min(levels, Reach.Depth), false);
    return next > end ? GAVE_UP : next;
  } catch {
    // Some rules refuse by throwing.
    return GAVE_UP;
  }
};
