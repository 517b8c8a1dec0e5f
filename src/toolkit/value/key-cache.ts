// A cache of the text keys of objects. It is a trie stored in a hash table: each entry is one key after one exact
// sequence of earlier keys in its map. A hit saves decoding the key. Since the earlier keys are the same too, it also
// saves checking for a duplicate and comparing their order.
//
// All calls share the cache, because small documents repeat each other's keys more than their own. It is bounded, and a
// hit is compared in full, so it cannot change a result.
import { uint32At } from '../../core/format/head';

/** A cached map key. It matches only after the same sequence of earlier keys, which is known not to contain it. */
export interface CachedKey {
  /** Identifies the sequence that ends with this key. An id is never reused. */
  readonly id: number;
  /** The id of the sequence before this key. */
  readonly parent: number;
  /**
   * The key's encoded size. Its bytes are stored as 32-bit words: the final four in `last`, and the rest in `words`.
   */
  readonly size: number;
  readonly last: number;
  readonly words: readonly number[];
  readonly text: string;
  /** Whether the key is in its shortest form, and sorts after the key before it. */
  readonly ascends: boolean;
  /** The id of the last call that checked that `Object.prototype` has no property of this name. */
  checkedIn: number;
  /** Whether `keepShape` has been called for an object that ends with this key. */
  hasShape: boolean;
}

/** The id of the empty sequence of keys, with which each map starts. */
export const NO_KEYS = 0;

const SLOT_BITS = 12;
/** Keys with a longer encoding are seldom field names, and are not cached. */
export const MAX_CACHED_KEY_BYTES = 64;
const WORD_BYTES = 4;
const MAX_SHAPES = 64;
/** A map with more keys than this is a dictionary rather than a record, and its keys would only evict others. */
export const MAX_CACHED_FIELDS = 128;

const slots: (CachedKey | undefined)[] = /* @__PURE__ */ (() => Array.from({ length: 1 << SLOT_BITS }))();
const shapes: object[] = [];
let lastId = NO_KEYS;

/** Returns a unique id, for a sequence of keys or for a decoding call. */
export const newId = (): number => ++lastId;

/** Empties the cache, so that a test can compare a cold call with a warm one. */
export const clearKeyCache = (): void => void slots.fill(undefined);

/**
 * The input that keys are read from. A `view` of it reads four bytes at once, but is optional because creating one
 * costs as much as comparing a few keys.
 */
export interface KeySource {
  readonly bytes: Uint8Array;
  readonly view: DataView | undefined;
  /** The id of the current call. */
  readonly call: number;
}

const wordAt = ({ bytes, view }: KeySource, at: number): number => (view ? view.getInt32(at) : uint32At(bytes, at) | 0);

/** Packs the last four bytes of a key, or all the bytes of a shorter key, into a word. */
const lastWord = (source: KeySource, start: number, end: number): number => {
  if (end - start >= WORD_BYTES) return wordAt(source, end - WORD_BYTES);
  const { bytes } = source;
  return bytes[start] | (bytes[start + ((end - start) >> 1)] << 8) | (bytes[end - 1] << 16);
};

/** Hashes a key to its slot. Multiplying by large odd numbers spreads every input bit into the top bits. */
const slotOf = (parent: number, size: number, last: number): number =>
  Math.imul(Math.imul(parent + (size << 24), 0x85ebca6b) ^ last, 0x9e3779b1) >>> (32 - SLOT_BITS);

/**
 * Looks up the key encoded from `start` to `end`, after the sequence `parent`. A key that it returns can be set on a
 * plain object by ordinary assignment.
 */
export const findKey = (parent: number, source: KeySource, start: number, end: number): CachedKey | undefined => {
  const last = lastWord(source, start, end);
  const key = slots[slotOf(parent, end - start, last)];
  if (key === undefined || key.parent !== parent || key.last !== last || key.size !== end - start) return undefined;
  const { words } = key;
  for (let i = 0; i < words.length; i++) if (words[i] !== wordAt(source, start + WORD_BYTES * i)) return undefined;
  if (key.checkedIn !== source.call) {
    // Since the last call, the prototype may have gained a setter or a read-only property of this name.
    if (key.text in Object.prototype) return undefined;
    key.checkedIn = source.call;
  }
  return key;
};

/** Caches a key, which must not occur in the sequence `parent`, and returns the id of the extended sequence. */
export const cacheKey = (
  parent: number,
  source: KeySource,
  start: number,
  end: number,
  text: string,
  ascends: boolean,
): number => {
  const id = newId();
  const size = end - start;
  const last = lastWord(source, start, end);
  const words: number[] = [];
  for (let at = start; at < end - WORD_BYTES; at += WORD_BYTES) words.push(wordAt(source, at));
  slots[slotOf(parent, size, last)] = { id, parent, size, last, words, text, ascends, checkedIn: 0, hasShape: false };
  return id;
};

/**
 * Keeps an object's hidden class (its shape) alive. V8 turns an object into a slow hash table when many properties are
 * added by `object[key] = value`, unless another object with those keys in that order exists. So once an object's keys
 * have all been cache hits, this retains a copy of it with null values. `last` is the cache entry of its last key.
 */
export const keepShape = (last: CachedKey | undefined, object: object): void => {
  if (last === undefined || last.hasShape) return;
  last.hasShape = true;
  const keys = Object.keys(object);
  if (keys.length > MAX_CACHED_FIELDS) return;
  if (shapes.push(Object.fromEntries(keys.map((key) => [key, null]))) > MAX_SHAPES) shapes.shift();
};
