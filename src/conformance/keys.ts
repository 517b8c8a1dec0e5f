import { compareBytes, copyOf } from '../bytes/ranges';
import { CborMajorType } from '../format/enums';
import { Fault } from '../format/fault';
import { HEAD_SIZE, isIndefinite, isShortestHead, majorOf, tokenEnd } from '../format/head';
import { labelOf } from '../scan/path';
import { KeyIdentity } from './key-identity';
import type { Mode } from './modes';

/** Among up to this many keys, comparing a new one with each costs less than making their identities. */
const FEW_KEYS = 128;

/** A plain key is an integer or a string in its shortest form. Two are equal only if their bytes are. */
export const isPlain = (bytes: Uint8Array, at: number): boolean =>
  majorOf(bytes[at]) < CborMajorType.Array && !isIndefinite(bytes[at]) && isShortestHead(bytes, at);

/**
 * Negative, zero or positive as a key sorts before, with or after another in a mode's order; in `strict`, by their bytes.
 * No item is a prefix of another, so comparing as many bytes as one of the two has is enough.
 */
export const compareKeys = (
  keyOrder: Mode['keyOrder'],
  bytes: Uint8Array,
  start: number,
  end: number,
  other: Uint8Array,
  otherStart: number,
  otherEnd: number,
): number => {
  const byLength =
    keyOrder === 'length' || (keyOrder === 'type-and-length' && majorOf(bytes[start]) === majorOf(other[otherStart]));
  return (byLength ? end - start - (otherEnd - otherStart) : 0) || compareBytes(bytes, start, end, other, otherStart);
};

/** The fault for a key at `at` that its map has had. */
export const duplicateKey = (bytes: Uint8Array, at: number, expected = 'each key once'): Fault =>
  new Fault('duplicate-key', expected, `${labelOf(bytes, at)} again`, at);

/**
 * What is remembered of an open map's keys, to refuse one that is repeated or out of order. Plain keys are compared by
 * their bytes for as long as they rise or are few; all others by their identities.
 */
export class Keys {
  readonly #mode: Mode;
  /** The greatest key so far, in `#greatestIn`. In a stream, that may be a copy of it. */
  #greatestIn: Uint8Array | undefined = undefined;
  #greatestStart = 0;
  #greatestEnd = 0;
  /** Where the keys that are known by their bytes start. Once there are `#identities`, there are none. */
  readonly #starts: number[] = [];
  #identities: Set<string> | undefined = undefined;
  /** The numbers that stand for long identities. */
  #numbers: Map<string, number> | undefined = undefined;

  constructor(
    mode: Mode,
    /** The keys of the map around this one. */
    readonly outer: Keys | undefined,
  ) {
    this.#mode = mode;
  }

  /** Starts on the identity of the key at `start`. */
  identify(start: number): KeyIdentity {
    return new KeyIdentity(start, (identity) => {
      const numbers = (this.#numbers ??= new Map());
      if (!numbers.has(identity)) numbers.set(identity, numbers.size);
      return numbers.get(identity)!;
    });
  }

  /** Remembers a key, or throws a fault. Only a plain key may come without its `identity`. */
  add(bytes: Uint8Array, start: number, end: number, identity: string | undefined): void {
    const greatest = this.#greatestIn;
    const order = greatest
      ? compareKeys(this.#mode.keyOrder, bytes, start, end, greatest, this.#greatestStart, this.#greatestEnd)
      : 1;
    if (order === 0) throw duplicateKey(bytes, start);
    const rises = order > 0;
    if (rises) {
      this.#greatestIn = bytes;
      this.#greatestStart = start;
      this.#greatestEnd = end;
    }
    if (this.#mode.keyOrder) {
      if (!rises) throw this.#outOfOrder(bytes, start);
      // A plain key that rises could only equal a longer form of itself, which these modes refuse.
      if (identity === undefined) return;
    }
    if (identity !== undefined || this.#identities || (!rises && this.#starts.length > FEW_KEYS)) {
      const identities = this.#identifyAll(bytes);
      const own = identity ?? this.#plainIdentity(bytes, start);
      if (identities.has(own)) throw duplicateKey(bytes, start);
      identities.add(own);
    } else {
      if (!rises && this.#hasBytes(bytes, start, end)) throw duplicateKey(bytes, start);
      this.#starts.push(start);
    }
  }

  /** Stops depending on `bytes`, which a stream is about to let go of. */
  detachFrom(bytes: Uint8Array): void {
    if (this.#starts.length > 0) this.#identifyAll(bytes);
    if (this.#greatestIn !== bytes) return;
    this.#greatestIn = copyOf(bytes, this.#greatestStart, this.#greatestEnd);
    this.#greatestStart = 0;
    this.#greatestEnd = this.#greatestIn.length;
  }

  #hasBytes(bytes: Uint8Array, start: number, end: number): boolean {
    for (const other of this.#starts) if (compareBytes(bytes, start, end, bytes, other) === 0) return true;
    return false;
  }

  #identifyAll(bytes: Uint8Array): Set<string> {
    const identities = (this.#identities ??= new Set());
    while (this.#starts.length > 0) identities.add(this.#plainIdentity(bytes, this.#starts.pop()!));
    return identities;
  }

  #plainIdentity(bytes: Uint8Array, start: number): string {
    const identity = this.identify(start);
    identity.addHead(bytes, start, tokenEnd(bytes, start));
    return identity.last;
  }

  #outOfOrder(bytes: Uint8Array, start: number): Fault {
    const found = `${labelOf(bytes, start)} after ${labelOf(this.#greatestIn!, this.#greatestStart)}`;
    return new Fault('non-conforming', `sorted keys in ${this.#mode.name}`, found, start);
  }
}

/** Whether a whole key is a short array of plain ones, as Cardano's credentials are. Two are equal only if their bytes are. */
const isPlainArray = (bytes: Uint8Array, start: number, end: number): boolean => {
  if (majorOf(bytes[start]) !== CborMajorType.Array || HEAD_SIZE[bytes[start]] > 1 || isIndefinite(bytes[start])) {
    return false;
  }
  for (let at = start + 1; at < end; at = tokenEnd(bytes, at)) if (!isPlain(bytes, at)) return false;
  return true;
};

/** For each open map: where its greatest key starts and ends, and where its first few keys start. */
const stack: number[] = [];

/** The same for the quick paths, which take only plain keys and arrays of those, and explain nothing. One is in use at a time. */
export class QuickKeys {
  private top = 0;

  constructor(
    private readonly keyOrder: Mode['keyOrder'],
    private readonly bytes: Uint8Array,
  ) {}

  /** Starts on a map, and returns its place. */
  open(): number {
    const map = this.top;
    stack[map] = 0;
    stack[map + 1] = 0;
    this.top = map + 2;
    return map;
  }

  close(map: number): void {
    this.top = map;
  }

  /** Whether a whole key is known to be new to its map and in its order. */
  add(map: number, start: number, end: number): boolean {
    const { bytes, keyOrder, top } = this;
    if (!isPlain(bytes, start) && !isPlainArray(bytes, start, end)) return false;
    const isFew = top - map <= FEW_KEYS;
    if (stack[map + 1] === 0 || compareKeys(keyOrder, bytes, start, end, bytes, stack[map], stack[map + 1]) > 0) {
      stack[map] = start;
      stack[map + 1] = end;
    } else {
      if (keyOrder || !isFew) return false;
      for (let i = map + 2; i < top; i++) if (compareBytes(bytes, start, end, bytes, stack[i]) === 0) return false;
    }
    if (!keyOrder && isFew) stack[this.top++] = start;
    return true;
  }
}
