import { compareBytes, copyOf } from '../bytes/ranges';
import { CborMajorType } from '../format/enums';
import { Fault } from '../format/fault';
import { HEAD_SIZE, isIndefinite, isShortestHead, majorOf, tokenEnd } from '../format/head';
import { labelOf } from '../scan/path';
import { KeyIdentity } from './key-identity';
import type { Mode } from './modes';

/** Up to this many keys, a linear search for a duplicate costs less than computing a `KeyIdentity` for each key. */
const MAX_LINEAR_SEARCH_KEYS = 128;

/**
 * Returns whether a key is plain, which means an integer or a definite-length string with the shortest head. Two plain
 * keys are equal only if their bytes are.
 */
export const isPlainKey = (bytes: Uint8Array, at: number): boolean =>
  majorOf(bytes[at]) < CborMajorType.Array && !isIndefinite(bytes[at]) && isShortestHead(bytes, at);

/**
 * Compares two encoded keys in a mode's order, or by their bytes if the mode has none. The result is negative if the
 * first key sorts first, zero if the encodings are equal, and positive otherwise. No item is a prefix of another, so it
 * is enough to compare as many bytes as the first key has.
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

/** Returns the fault for the key at `at`, which its map already has. */
export const duplicateKey = (bytes: Uint8Array, at: number, expected = 'each key once'): Fault =>
  new Fault('duplicate-key', expected, `${labelOf(bytes, at)} again`, at);

/**
 * Tracks the keys of one open map, to reject a key that is repeated or out of order. Plain keys (see `isPlainKey`) are
 * compared by their bytes, as long as they arrive in ascending order or the map is small. Otherwise keys are compared
 * by their identities, which are strings that do not depend on the encoding (see `KeyIdentity`).
 */
export class KeyTracker {
  readonly #mode: Mode;
  /** The bytes that contain the greatest key so far. In a stream, they may be a copy of just that key. */
  #greatestIn: Uint8Array | undefined = undefined;
  #greatestStart = 0;
  #greatestEnd = 0;
  /** The offsets of the keys that are compared by their bytes. It stays empty once `#identities` exists. */
  readonly #starts: number[] = [];
  #identities: Set<string> | undefined = undefined;
  /** The numbers that stand for long identities. */
  #numbers: Map<string, number> | undefined = undefined;

  constructor(
    mode: Mode,
    /** The tracker of the enclosing map. */
    readonly outer: KeyTracker | undefined,
  ) {
    this.#mode = mode;
  }

  /** Starts computing the identity of the key at `start`. */
  identify(start: number): KeyIdentity {
    return new KeyIdentity(start, (identity) => {
      const numbers = (this.#numbers ??= new Map());
      if (!numbers.has(identity)) numbers.set(identity, numbers.size);
      return numbers.get(identity)!;
    });
  }

  /** Records a key, or throws a fault if it is repeated or out of order. Only a plain key may omit `identity`. */
  add(bytes: Uint8Array, start: number, end: number, identity: string | undefined): void {
    const greatest = this.#greatestIn;
    const order = greatest
      ? compareKeys(this.#mode.keyOrder, bytes, start, end, greatest, this.#greatestStart, this.#greatestEnd)
      : 1;
    if (order === 0) throw duplicateKey(bytes, start);
    const ascends = order > 0;
    if (ascends) {
      this.#greatestIn = bytes;
      this.#greatestStart = start;
      this.#greatestEnd = end;
    }
    if (this.#mode.keyOrder) {
      if (!ascends) throw this.#outOfOrder(bytes, start);
      // A plain key in ascending order could only duplicate a longer encoding of the same value. Every mode that sorts
      // keys rejects such encodings, so the key need not be recorded.
      if (identity === undefined) return;
    }
    if (identity !== undefined || this.#identities || (!ascends && this.#starts.length > MAX_LINEAR_SEARCH_KEYS)) {
      const identities = this.#identifyAll(bytes);
      const own = identity ?? this.#plainIdentity(bytes, start);
      if (identities.has(own)) throw duplicateKey(bytes, start);
      identities.add(own);
    } else {
      if (!ascends && this.#hasBytes(bytes, start, end)) throw duplicateKey(bytes, start);
      this.#starts.push(start);
    }
  }

  /** Copies the greatest key and computes the identities of the others, before a stream drops `bytes`. */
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

/**
 * Returns whether a key is an array that has a one-byte head (so fewer than 24 items) and only items that satisfy
 * `isPlainKey`. A Cardano credential is one. Two such arrays are equal only if their bytes are.
 */
const isPlainArray = (bytes: Uint8Array, start: number, end: number): boolean => {
  if (majorOf(bytes[start]) !== CborMajorType.Array || HEAD_SIZE[bytes[start]] > 1 || isIndefinite(bytes[start])) {
    return false;
  }
  for (let at = start + 1; at < end; at = tokenEnd(bytes, at)) if (!isPlainKey(bytes, at)) return false;
  return true;
};

/** For each open map: the start and end of its greatest key, followed by the starts of its first few keys. */
const stack: number[] = [];

/**
 * Tracks the keys of all open maps for the fast paths. It accepts only plain keys and short arrays of them, and reports
 * no errors. All instances share one stack, so only one may be in use at a time.
 */
export class FastKeyTracker {
  private top = 0;

  constructor(
    private readonly keyOrder: Mode['keyOrder'],
    private readonly bytes: Uint8Array,
  ) {}

  /** Starts tracking a map, and returns the handle to pass to `add` and `close`. */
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

  /** Records a key. Returns true if it is certainly new to its map and in order, and false if it may not be. */
  add(map: number, start: number, end: number): boolean {
    const { bytes, keyOrder, top } = this;
    if (!isPlainKey(bytes, start) && !isPlainArray(bytes, start, end)) return false;
    const isFew = top - map <= MAX_LINEAR_SEARCH_KEYS;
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
