import { compareBytes, copyOf } from '../bytes/ranges';
import { CborMajorType } from '../format/enums';
import { Fault } from '../format/fault';
import { isIndefinite, isShortestHead, majorOf, tokenEnd } from '../format/head';
import { labelOf } from '../scan/path';
import { KeyIdentity } from './key-identity';
import type { Mode } from './modes';

/** Among up to this many keys, comparing a new one with each costs less than making their identities. */
const FEW_KEYS = 128;

/** A plain key is an integer or a string in its shortest form. Two are equal only if their bytes are. */
export const isPlain = (bytes: Uint8Array, at: number): boolean =>
  majorOf(bytes[at]) < CborMajorType.Array && !isIndefinite(bytes[at]) && isShortestHead(bytes, at);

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
    const order = this.#compareWithGreatest(bytes, start, end);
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

  /** No item is a prefix of another, so comparing as many bytes as one of two keys has is enough. */
  #compareWithGreatest(bytes: Uint8Array, start: number, end: number): number {
    const greatest = this.#greatestIn;
    if (greatest === undefined) return 1;
    const { keyOrder } = this.#mode;
    if (
      keyOrder === 'length' ||
      (keyOrder === 'type-and-length' && majorOf(bytes[start]) === majorOf(greatest[this.#greatestStart]))
    ) {
      const extraBytes = end - start - (this.#greatestEnd - this.#greatestStart);
      if (extraBytes !== 0) return extraBytes;
    }
    return compareBytes(bytes, start, end, greatest, this.#greatestStart);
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
