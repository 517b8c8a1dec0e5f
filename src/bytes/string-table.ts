import { compareBytes } from './ranges';

/** Up to this many strings of up to this length, a `Map` is faster. The length is below `MAX_HASHED_LENGTH`. */
const FEW_STRINGS = 4096;
const SHORT_STRING = 1024;

/** A character from this code on is stored as this byte, and then its own two. */
const WIDE = 0xff;

const EMPTY = 0;

type Growable = Uint8Array | Uint32Array | Float64Array;

/** The same array if it has `length` elements, and else a larger copy. */
export function withRoom<T extends Growable>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.ceil(1.5 * length));
  larger.set(array);
  return larger;
}

/** A hash table whose strings lie one after another in a typed array, at about 15 bytes more than their own. */
class PackedStrings {
  size = 0;
  #bytes = new Uint8Array(0);
  /** By number, where a string starts. The next one starts at its end. */
  #starts = new Uint32Array(1);
  /** By hash, the number of a string plus one. Its length is a power of two. */
  #slots = new Uint32Array(8);
  /** Whoever chooses the strings cannot know which collide. */
  readonly #seed = Math.random() * 2 ** 32;

  numberOf(text: string): number {
    const start = this.#starts[this.size];
    const end = this.#write(text, start);
    const slot = this.#slotOf(start, end);
    if (this.#slots[slot] !== EMPTY) return this.#slots[slot] - 1;
    this.#slots[slot] = ++this.size;
    this.#starts = withRoom(this.#starts, this.size + 1);
    this.#starts[this.size] = end;
    if (4 * this.size > 3 * this.#slots.length) this.#rehash();
    return this.size - 1;
  }

  #write(text: string, start: number): number {
    let end = start;
    if (start + 3 * text.length >= 2 ** 32) throw new RangeError('too many strings');
    const bytes = (this.#bytes = withRoom(this.#bytes, start + 3 * text.length));
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= WIDE) {
        bytes[end++] = WIDE;
        bytes[end++] = code >> 8;
      }
      bytes[end++] = code;
    }
    return end;
  }

  /** The slot that has the string in this range, or else the empty one where it belongs. */
  #slotOf(start: number, end: number): number {
    const bytes = this.#bytes;
    const starts = this.#starts;
    const slots = this.#slots;
    let hash = this.#seed;
    for (let at = start; at < end; at++) {
      hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const slot = hash & (slots.length - 1);
      if (slots[slot] === EMPTY) return slot;
      const other = starts[slots[slot] - 1];
      if (starts[slots[slot]] - other === end - start && compareBytes(bytes, start, end, bytes, other) === 0) {
        return slot;
      }
    }
  }

  #rehash(): void {
    this.#slots = new Uint32Array(2 * this.#slots.length);
    for (let i = 0; i < this.size; i++) this.#slots[this.#slotOf(this.#starts[i], this.#starts[i + 1])] = i + 1;
  }
}

/** Gives each distinct string a number, from 0 up, in linear time and little memory however many or long they are. */
export class StringTable {
  #numbers: Map<string, number> | PackedStrings = new Map();

  get size(): number {
    return this.#numbers.size;
  }

  /** The number of a string. That of a new one is the size that the table had. */
  numberOf(text: string): number {
    const numbers = this.#numbers;
    if (numbers instanceof PackedStrings) return numbers.numberOf(text);
    if (numbers.size < FEW_STRINGS && text.length <= SHORT_STRING) {
      return numbers.get(text) ?? numbers.set(text, numbers.size).size - 1;
    }
    const packed = (this.#numbers = new PackedStrings());
    for (const earlier of numbers.keys()) packed.numberOf(earlier);
    return packed.numberOf(text);
  }
}
