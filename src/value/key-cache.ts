// Text keys that have been seen before, each with the keys that came before it in its map. A hit saves decoding the
// key, and since the earlier keys are the same too, it saves looking for a duplicate.
//
// The cache is shared by all calls, because small documents repeat each other's keys more than their own. It is
// bounded, and a hit is compared in full, so it cannot change a result.

/** A key, as met after one exact run of other keys, none of which equals it. */
export interface CachedKey {
  /** Stands for that run with this key at its end. No two runs ever get the same number. */
  readonly run: number;
  /** The run before this key. */
  readonly after: number;
  /** The key's encoded size, and its bytes four at a time. */
  readonly size: number;
  readonly words: readonly number[];
  readonly text: string;
  /** Whether `keepShape` has been called for it. */
  hasShape: boolean;
}

/** The run of no keys, with which each map starts. */
export const NO_KEYS = 0;

const enum Cache {
  SlotBits = 12,
  Slots = 1 << SlotBits,
  /** Longer keys are seldom field names. */
  LongestKey = 64,
  WordBytes = 4,
}

const enum Shapes {
  Most = 64,
  MostKeys = 128,
}

const slots: (CachedKey | undefined)[] = /* @__PURE__ */ Array.from({ length: Cache.Slots });
let lastRun = NO_KEYS;
const shapes: object[] = [];

/** The last four bytes of a key, or all of a shorter one. */
const lastWord = (view: DataView, start: number, end: number): number => {
  if (end - start >= Cache.WordBytes) return view.getInt32(end - Cache.WordBytes, true);
  return view.getUint8(start) | (view.getUint8(start + ((end - start) >> 1)) << 8) | (view.getUint8(end - 1) << 16);
};

const slotOf = (after: number, size: number, word: number): number => {
  // Multiplying by large odd numbers spreads every input bit into the top ones.
  return Math.imul(Math.imul(after + (size << 24), 0x85ebca6b) ^ word, 0x9e3779b1) >>> (32 - Cache.SlotBits);
};

/** The key encoded from `start` to `end`, if it has been seen after the run `after`. */
export const findKey = (after: number, view: DataView, start: number, end: number): CachedKey | undefined => {
  const last = lastWord(view, start, end);
  const key = slots[slotOf(after, end - start, last)];
  if (key === undefined || key.after !== after || key.size !== end - start) return undefined;
  const { words } = key;
  let i = 0;
  for (let at = start; at < end - Cache.WordBytes; at += Cache.WordBytes) {
    if (words[i++] !== view.getInt32(at, true)) return undefined;
  }
  return words[i] === last ? key : undefined;
};

/** A number for a run that ends with a key that is not remembered. */
export const newRun = (): number => ++lastRun;

/** Remembers a key that is not in the run `after`, and returns the run that it makes. */
export const rememberKey = (after: number, view: DataView, start: number, end: number, text: string): number => {
  const run = newRun();
  const size = end - start;
  if (size <= Cache.LongestKey) {
    const words: number[] = [];
    for (let at = start; at < end - Cache.WordBytes; at += Cache.WordBytes) words.push(view.getInt32(at, true));
    const last = lastWord(view, start, end);
    words.push(last);
    slots[slotOf(after, size, last)] = { run, after, size, words, text, hasShape: false };
  }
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
  if (keys.length > Shapes.MostKeys) return;
  if (shapes.push(Object.fromEntries(keys.map((key) => [key, null]))) > Shapes.Most) shapes.shift();
};
