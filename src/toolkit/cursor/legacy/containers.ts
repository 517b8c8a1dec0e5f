// Entering and leaving arrays, maps and byte strings that hold CBOR.
import { compareBytes } from '../../../core/bytes/ranges';
import { checkRoom, MAX_ARRAY_ELEMENTS } from '../../combinators/containers';
import { consumeEmbedding } from '../../combinators/embedding';
import { duplicateKey } from '../../../core/conformance/keys';
import { CborMajorType } from '../../../core/format/enums';
import { bytesOf, PLACE } from '../../../core/reader/internal';
import { requireItem } from '../../../core/reader/nested';
import type { CborReader } from '../../../core/reader/reader';
import { CborReaderState } from '../../../core/reader/state';
import { mismatch, next } from '../lookahead';
import { between } from '../messages';
import { checkString, type Constant, peekConstant, takeHead } from './scalars';

/**
 * The greatest length for which a list is preallocated. This saves memory, because the first `push` to an empty array
 * would reserve room for 17 items.
 */
const MAX_PREALLOCATED_LENGTH = 16;

/** The number of integer keys, counting from 0, that are tracked in a bit set to detect duplicates. */
const SMALL_KEYS = 30;

const listFor = <T>(length: number | null): T[] =>
  length !== null && length <= MAX_PREALLOCATED_LENGTH ? new Array<T>(length) : [];

const enterArray = (reader: CborReader, rule: string): number | null => {
  bytesOf(reader);
  if (reader.peekState() !== CborReaderState.StartArray) throw mismatch(reader, rule, 'an array');
  return reader.readStartArray();
};

export const startArray: (reader: CborReader, rule: string) => void = enterArray;

export const endArray = (reader: CborReader, rule: string): void => {
  if (reader.hasNext()) throw mismatch(reader, rule, 'the end of the array');
  reader.readEndArray();
};

const enterMap = (reader: CborReader, rule: string): number | null => {
  bytesOf(reader);
  if (reader.peekState() !== CborReaderState.StartMap) throw mismatch(reader, rule, 'a map');
  return reader.readStartMap();
};

export const hasMore = (reader: CborReader, items: readonly unknown[]): boolean => {
  if (!reader.hasNext()) return false;
  checkRoom(reader, items.length, MAX_ARRAY_ELEMENTS);
  return true;
};

export const list = <T>(
  reader: CborReader,
  rule: string,
  readItem: (reader: CborReader) => T,
  min = 0,
  max = Infinity,
): T[] => {
  const items = listFor<T>(enterArray(reader, rule));
  let count = 0;
  while (count < max && hasMore(reader, items)) items[count++] = readItem(reader);
  if (count < min || reader.hasNext()) throw mismatch(reader, rule, between(min, max, 'item'));
  reader.readEndArray();
  return items;
};

export const entries = <K, V>(
  reader: CborReader,
  rule: string,
  readKey: (reader: CborReader) => K,
  readItem: (reader: CborReader) => V,
  min = 0,
  max = Infinity,
): [K, V][] => {
  const pairs = listFor<[K, V]>(enterMap(reader, rule));
  let count = 0;
  while (count < max && hasMore(reader, pairs)) pairs[count++] = [readKey(reader), readItem(reader)];
  if (count < min || reader.hasNext()) throw mismatch(reader, rule, between(min, max, 'pair'));
  reader.readEndMap();
  return pairs;
};

/** Reads the keys of a map that has been entered. */
export interface MatchKeys {
  /** Whether there is another pair. */
  hasNext(): boolean;
  /**
   * Consumes the next key if it equals `key`, and returns whether it did. Throws `duplicate-key` for a repeated key.
   */
  take(key: Constant | Uint8Array): boolean;
}

export class FixedKeys implements MatchKeys {
  readonly #reader: CborReader;
  /** The keys seen so far: a bit set for small integers, and a list for all others. */
  #seenBits = 0;
  #seen: unknown[] | undefined;
  #key: unknown;
  /** Whether the current key has been recorded as seen. After backtracking, the same key may be consumed again. */
  #isCounted = false;

  constructor(reader: CborReader, rule: string) {
    enterMap(reader, rule);
    this.#reader = reader;
  }

  hasNext(): boolean {
    if (!this.#reader.hasNext()) return false;
    this.#key = peekConstant(this.#reader);
    this.#isCounted = false;
    return true;
  }

  take(key: Constant | Uint8Array): boolean {
    // Most calls end here, and this method is small enough for an engine to inline.
    return (key === this.#key || typeof key === 'object') && this.#take(key);
  }

  #take(key: Constant | Uint8Array): boolean {
    const isBytes = typeof key === 'object' && key !== null;
    if (isBytes ? !this.#hasBytes(key) : key !== this.#key) return false;
    // A byte string key is recorded as a string that starts with a lone surrogate. No text key can equal that string,
    // because decoded text is always well-formed UTF-16.
    this.#count(isBytes ? `\ud800${key}` : key);
    if (isBytes || typeof key === 'string') this.#reader.skipValue();
    else takeHead(this.#reader);
    return true;
  }

  #hasBytes(key: Uint8Array): boolean {
    if (next(this.#reader) !== 'bytes') return false;
    const found = this.#reader.clone().readByteString();
    return found.length === key.length && compareBytes(found, 0, found.length, key, 0) === 0;
  }

  #count(identity: unknown): void {
    if (this.#isCounted) return;
    const bit = typeof identity === 'number' && identity >= 0 && identity < SMALL_KEYS ? 1 << identity : 0;
    if (bit === 0 ? this.#seen?.includes(identity) : this.#seenBits & bit) {
      const { bytes, offset, frames } = this.#reader[PLACE]();
      throw frames.explain(duplicateKey(bytes, offset), bytes);
    }
    if (bit === 0) (this.#seen ??= []).push(identity);
    this.#seenBits |= bit;
    this.#isCounted = true;
  }
}

export const openSequence = (reader: CborReader, rule: string, min = 0, max = Infinity): CborReader => {
  checkString(reader, rule, CborMajorType.ByteString, min, max);
  return consumeEmbedding(reader);
};

export const open = (reader: CborReader, rule: string, min?: number, max?: number): CborReader => {
  const inner = openSequence(reader, rule, min, max);
  requireItem(inner);
  return inner;
};
