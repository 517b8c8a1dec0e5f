import { compareBytes } from './ranges';

/**
 * `StringTable` uses a `Map` up to this many strings of up to this length, where it is faster than `PackedStrings`. The
 * length must not exceed `MAX_HASHED_LENGTH`, the longest string that V8 hashes by its content.
 */
const MAX_MAP_SIZE = 4096;
const MAX_MAP_KEY_LENGTH = 1024;

/** A character below this code is stored as one byte. Any other is stored as this byte and then its two-byte code. */
const WIDE = 0xff;

const EMPTY = 0;

type Growable = Uint8Array | Uint32Array | Float64Array;

/** Returns `array` if it has at least `length` elements, and otherwise a larger copy of it. */
export function withCapacity<T extends Growable>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.ceil(1.5 * length));
  larger.set(array);
  return larger;
}

/** An open-addressing hash table that packs its strings into one typed array, with about 15 bytes of overhead each. */
class PackedStrings {
  size = 0;
  #bytes = new Uint8Array(0);
  /** Maps a string's number to its offset in `#bytes`. Each string ends where the next one starts. */
  #starts = new Uint32Array(1);
  /** Each slot holds a string's number plus one, or `EMPTY`. The number of slots is a power of two. */
  #slots = new Uint32Array(8);
  /** A random seed prevents hash flooding, since an attacker cannot predict which strings collide. */
  readonly #seed = Math.random() * 2 ** 32;

  numberOf(text: string): number {
    const start = this.#starts[this.size];
    const end = this.#write(text, start);
    const slot = this.#slotOf(start, end);
    if (this.#slots[slot] !== EMPTY) return this.#slots[slot] - 1;
    this.#slots[slot] = ++this.size;
    this.#starts = withCapacity(this.#starts, this.size + 1);
    this.#starts[this.size] = end;
    if (4 * this.size > 3 * this.#slots.length) this.#rehash();
    return this.size - 1;
  }

  #write(text: string, start: number): number {
    let end = start;
    if (start + 3 * text.length >= 2 ** 32) throw new RangeError('too many strings');
    const bytes = (this.#bytes = withCapacity(this.#bytes, start + 3 * text.length));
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

  /** Returns the slot of the string in this range of `#bytes`, or else the empty slot where it belongs. */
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

/**
 * Interns strings: each distinct string gets the next number, starting at 0. It takes linear time and little memory,
 * however many or long the strings are.
 */
export class StringTable {
  #numbers: Map<string, number> | PackedStrings = new Map();

  get size(): number {
    return this.#numbers.size;
  }

  /** Returns the number of a string, and adds the string if it is new. A new one gets the table's previous size. */
  numberOf(text: string): number {
    const numbers = this.#numbers;
    if (numbers instanceof PackedStrings) return numbers.numberOf(text);
    if (numbers.size < MAX_MAP_SIZE && text.length <= MAX_MAP_KEY_LENGTH) {
      return numbers.get(text) ?? numbers.set(text, numbers.size).size - 1;
    }
    const packed = (this.#numbers = new PackedStrings());
    for (const earlier of numbers.keys()) packed.numberOf(earlier);
    return packed.numberOf(text);
  }
}
