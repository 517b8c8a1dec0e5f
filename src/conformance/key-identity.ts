import { CborMajorType, Initial } from '../format/enums';
import { floatAt, nanPayloadAt } from '../format/float';
import { FrameKind } from '../format/frames';
import { bigArgumentAt, HEAD_SIZE, isFloat, isIndefinite, isString, majorOf, tokenEnd } from '../format/head';
import { toHex } from '../format/hex';

/** A longer identity is swapped for a number. */
const LONGEST_IDENTITY = 100;

/** V8 hashes very long strings by their length alone, so they go into a `Map` in blocks of this size. */
const BLOCK = 8192;

function leaf(bytes: Uint8Array, at: number): string {
  const initial = bytes[at];
  if (isString(initial)) return `${majorOf(initial)}(${toHex(bytes, at + HEAD_SIZE[initial], tokenEnd(bytes, at))})`;
  if (!isFloat(initial)) return `${majorOf(initial)}(${bigArgumentAt(bytes, at)})`;
  // -0.0 prints as 0, which §5.6.1 says it equals.
  const value = floatAt(bytes, at);
  return Number.isNaN(value) ? `n(${nanPayloadAt(bytes, at)})` : `f(${value})`;
}

/**
 * Gives items strings that are equal just when the items are equal as keys (RFC 8949 §5.6.1), however encoded.
 *
 * A container's identity is made from its items' as the scanner passes them, and long ones are numbered. So no byte is
 * looked at twice, however deep maps nest inside keys.
 */
export class KeyIdentities {
  /** The identities of whole items, and before the items of each open container, its tags. */
  readonly #parts: string[] = [];
  /** For each open container, the index in `#parts` of its first item. */
  readonly #starts: number[] = [];
  readonly #numbers = new Map<string, number>();
  #tags = '';
  #inChunks = false;

  /** The identity of an untagged integer or string of definite length. */
  ofLeaf(bytes: Uint8Array, at: number): string {
    return this.#shorten(leaf(bytes, at));
  }

  /** The identity of the item that ended last. It is forgotten unless a container still needs it. */
  ofLast(): string {
    return this.#starts.length === 0 ? this.#parts.pop()! : this.#parts[this.#parts.length - 1];
  }

  head(bytes: Uint8Array, at: number, end: number): void {
    const initial = bytes[at];
    const major = majorOf(initial);
    if (initial === Initial.Break) return;
    if (major === CborMajorType.Tag) {
      this.#tags += leaf(bytes, at);
      return;
    }
    if (this.#inChunks) {
      this.#parts.push(toHex(bytes, at + HEAD_SIZE[initial], end));
    } else if (major === CborMajorType.Array || major === CborMajorType.Map || isIndefinite(initial)) {
      this.#starts.push(this.#parts.push(this.#tags));
      this.#inChunks = isString(initial);
    } else {
      this.#parts.push(this.#shorten(this.#tags + leaf(bytes, at)));
    }
    this.#tags = '';
  }

  close(kind: FrameKind): void {
    let items = this.#parts.splice(this.#starts.pop()!);
    // Maps are equal if they have the same pairs, in whatever order.
    if (kind === FrameKind.Map) items = items.map((key, i) => (i % 2 === 0 ? key + items[i + 1] : '')).sort();
    this.#parts.push(this.#shorten(`${this.#parts.pop()}${kind}(${items.join('')})`));
    this.#inChunks = false;
  }

  #shorten(identity: string): string {
    if (identity.length <= LONGEST_IDENTITY) return identity;
    let number = -1;
    for (let at = 0; at < identity.length; at += BLOCK) {
      const block = `${number}:${identity.slice(at, at + BLOCK)}`;
      number = this.#numbers.get(block) ?? this.#numbers.size;
      this.#numbers.set(block, number);
    }
    return `#(${number})`;
  }
}
