// Text keys that have been seen before, each with the keys that came before it in its map. A hit saves decoding the
// key, and since the earlier keys are the same too, it saves looking for a duplicate or comparing their order.
//
// The cache is shared by all calls, because small documents repeat each other's keys more than their own. It is
// bounded, and a hit is compared in full, so it cannot change a result.
import { uint32At } from '../format/head';

/** A key, as met after one exact run of other keys, none of which equals it. */
export interface CachedKey {
  /** Stands for that run with this key at its end. No two runs ever get the same number. */
  readonly run: number;
  /** The run before this key. */
  readonly after: number;
  /** The key's encoded size, and its bytes four at a time: the last four, and those before. */
  readonly size: number;
  readonly last: number;
  readonly words: readonly number[];
  readonly text: string;
  /** Whether it is in its shortest form, and sorts after the key before it. */
  readonly rises: boolean;
  /** The last call in which `Object.prototype` was seen not to have it. */
  checkedIn: number;
  /** Whether `keepShape` has been called for it. */
  hasShape: boolean;
}

/** The run of no keys, with which each map starts. */
export const NO_KEYS = 0;

const SLOT_BITS = 12;
/** Longer keys are seldom field names. */
export const LONGEST_KEY = 64;
const WORD_BYTES = 4;
const MOST_SHAPES = 64;
/** A map with more is a dictionary, whose keys would only push others out. */
export const MOST_FIELDS = 128;

const slots: (CachedKey | undefined)[] = /* @__PURE__ */ (() => Array.from({ length: 1 << SLOT_BITS }))();
const shapes: object[] = [];
let lastNumber = NO_KEYS;

/** A number that no run and no call has had. */
export const newNumber = (): number => ++lastNumber;

/** Empties the cache, so that a test can compare a cold call with a warm one. */
export const clearKeyCache = (): void => void slots.fill(undefined);

/** The input. A `view` of it reads four bytes at once, but takes as long to make as a few keys take to compare. */
export interface KeySource {
  readonly bytes: Uint8Array;
  readonly view: DataView | undefined;
  /** Stands for one call. */
  readonly call: number;
}

const wordAt = ({ bytes, view }: KeySource, at: number): number => (view ? view.getInt32(at) : uint32At(bytes, at) | 0);

/** The last four bytes of a key, or all of a shorter one. */
const lastWord = (source: KeySource, start: number, end: number): number => {
  if (end - start >= WORD_BYTES) return wordAt(source, end - WORD_BYTES);
  const { bytes } = source;
  return bytes[start] | (bytes[start + ((end - start) >> 1)] << 8) | (bytes[end - 1] << 16);
};

/** Multiplying by large odd numbers spreads every input bit into the top ones. */
const slotOf = (after: number, size: number, last: number): number =>
  Math.imul(Math.imul(after + (size << 24), 0x85ebca6b) ^ last, 0x9e3779b1) >>> (32 - SLOT_BITS);

/** The key encoded from `start` to `end`, if it has been seen after the run `after` and may simply be assigned. */
export const findKey = (after: number, source: KeySource, start: number, end: number): CachedKey | undefined => {
  const last = lastWord(source, start, end);
  const key = slots[slotOf(after, end - start, last)];
  if (key === undefined || key.after !== after || key.last !== last || key.size !== end - start) return undefined;
  const { words } = key;
  for (let i = 0; i < words.length; i++) if (words[i] !== wordAt(source, start + WORD_BYTES * i)) return undefined;
  if (key.checkedIn !== source.call) {
    // Between calls it may have gained a setter there, or become read-only.
    if (key.text in Object.prototype) return undefined;
    key.checkedIn = source.call;
  }
  return key;
};

/** Remembers a key that is not in the run `after`, and returns the run that it makes. */
export const rememberKey = (
  after: number,
  source: KeySource,
  start: number,
  end: number,
  text: string,
  rises: boolean,
): number => {
  const run = newNumber();
  const size = end - start;
  const last = lastWord(source, start, end);
  const words: number[] = [];
  for (let at = start; at < end - WORD_BYTES; at += WORD_BYTES) words.push(wordAt(source, at));
  slots[slotOf(after, size, last)] = { run, after, size, last, words, text, rises, checkedIn: 0, hasShape: false };
  return run;
};

/**
 * V8 turns an object into a hash table when many computed keys are added to it, unless an object with those keys in
 * that order is alive already. So when all the keys of one have been seen before, an empty twin of it is kept.
 */
export const keepShape = (last: CachedKey | undefined, object: object): void => {
  if (last === undefined || last.hasShape) return;
  last.hasShape = true;
  const keys = Object.keys(object);
  if (keys.length > MOST_FIELDS) return;
  if (shapes.push(Object.fromEntries(keys.map((key) => [key, null]))) > MOST_SHAPES) shapes.shift();
};
