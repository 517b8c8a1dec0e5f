import { CID_TAG } from '../format/cid';
import { CborMajorType, Initial } from '../format/enums';
import { argumentAt, describe, isIndefinite, isInteger, majorOf } from '../format/head';
import { isBignumTag, isFractionTag, neededContent, wrongContent } from '../format/tag';
import { type Mode, nonConforming } from './modes';

const NONE = -1;
const FRACTION = 'an exponent and a mantissa';

/** Follows the heads after a tag, to see that it encloses what it should. */
export class TagContent {
  /** Whether the next head matters here even if it is not a tag. */
  watching = false;
  /** The offset of the tag whose content is next. */
  tagAt = 0;
  /** The offset of the open decimal fraction or bigfloat. They cannot nest, so one record is enough. */
  fractionAt = 0;
  #tag = NONE;
  #fractionTag = NONE;
  #fractionDepth = NONE;
  #fractionItems = 0;
  readonly #mode: Mode;

  constructor(mode: Mode) {
    this.#mode = mode;
  }

  head(bytes: Uint8Array, at: number, end: number, depth: number): void {
    const tag = majorOf(bytes[at]) === CborMajorType.Tag ? argumentAt(bytes, at) : NONE;
    if (this.#tag !== NONE) this.#content(this.#tag, bytes, at, end, depth);
    else if (depth === this.#fractionDepth) this.#fractionItem(bytes[at], tag);
    // Tag 42 is not RFC 8949's: only DAG-CBOR has a view on it.
    this.#tag = tag === CID_TAG && this.#mode.name !== 'dag-cbor' ? NONE : tag;
    this.tagAt = at;
    this.watching = this.#tag !== NONE || this.#fractionDepth !== NONE;
  }

  close(depth: number): void {
    if (depth === this.#fractionDepth) this.#fractionDepth = NONE;
  }

  #content(tag: number, bytes: Uint8Array, at: number, end: number, depth: number): void {
    const initial = bytes[at];
    const needed = neededContent(tag, initial);
    if (needed !== undefined) throw wrongContent(tag, needed, describe(initial), this.tagAt);
    if (majorOf(initial) === CborMajorType.ByteString) {
      const breach = this.#mode.taggedBytes?.(tag, bytes, at, end, this.tagAt);
      if (breach !== undefined) throw nonConforming(this.#mode, breach, this.tagAt);
    } else if (isFractionTag(tag)) {
      if (!isIndefinite(initial) && argumentAt(bytes, at) !== 2) {
        throw wrongContent(tag, FRACTION, 'an array of another length', this.tagAt);
      }
      this.#fractionTag = tag;
      this.#fractionDepth = depth + 1;
      this.#fractionItems = 0;
      this.fractionAt = this.tagAt;
    }
  }

  /** §3.4.4: an integer, then an integer or a bignum, then nothing. */
  #fractionItem(initial: number, tag: number): void {
    const index = this.#fractionItems++;
    const fits = index === 2 ? initial === Initial.Break : isInteger(initial) || (index === 1 && isBignumTag(tag));
    if (!fits) throw wrongContent(this.#fractionTag, FRACTION, describe(initial), this.fractionAt);
  }
}
