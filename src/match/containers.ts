// Entering and leaving arrays, maps and byte strings that hold CBOR.
import { compareBytes } from '../bytes/ranges';
import { checkRoom, MOST_ELEMENTS } from '../compose/containers';
import { readerInside } from '../compose/embedding';
import { duplicateKey } from '../conformance/keys';
import { ADVANCE, ITEM_END, parseAt, PLACE } from '../reader/inside';
import { requireItem } from '../reader/nested';
import type { CborReader } from '../reader/reader';
import { between, mismatch, next } from './look';
import { checkString, type Constant, peekConstant } from './scalars';

export const startArray = (reader: CborReader, rule: string): void => {
  if (next(reader) !== 'array') throw mismatch(reader, rule, 'an array');
  reader.readStartArray();
};

export const endArray = (reader: CborReader, rule: string): void => {
  if (reader.hasNext()) throw mismatch(reader, rule, 'the end of the array');
  reader.readEndArray();
};

const startMap = (reader: CborReader, rule: string): void => {
  if (next(reader) !== 'map') throw mismatch(reader, rule, 'a map');
  reader.readStartMap();
};

export const hasMore = (reader: CborReader, items: readonly unknown[]): boolean => {
  if (!reader.hasNext()) return false;
  checkRoom(reader, items.length, MOST_ELEMENTS);
  return true;
};

export const list = <T>(
  reader: CborReader,
  rule: string,
  readItem: (reader: CborReader) => T,
  min = 0,
  max = Infinity,
): T[] => {
  const items: T[] = [];
  startArray(reader, rule);
  while (items.length < max && hasMore(reader, items)) items.push(readItem(reader));
  if (items.length < min || reader.hasNext()) throw mismatch(reader, rule, between(min, max, 'item'));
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
  const pairs: [K, V][] = [];
  startMap(reader, rule);
  while (pairs.length < max && hasMore(reader, pairs)) pairs.push([readKey(reader), readItem(reader)]);
  if (pairs.length < min || reader.hasNext()) throw mismatch(reader, rule, between(min, max, 'pair'));
  reader.readEndMap();
  return pairs;
};

/** The keys of an open map. */
export interface MatchKeys {
  /** Whether there is another pair. */
  hasNext(): boolean;
  /** Takes the next key if it is this one, and says whether it was. The second time in a map is `duplicate-key`. */
  take(key: Constant | Uint8Array): boolean;
}

export class FixedKeys implements MatchKeys {
  readonly #reader: CborReader;
  readonly #seen: unknown[] = [];
  #key: unknown;
  /** Whether the pair under way has been counted. After going back, its key may be taken again. */
  #isCounted = false;

  constructor(reader: CborReader, rule: string) {
    startMap(reader, rule);
    this.#reader = reader;
  }

  hasNext(): boolean {
    if (!this.#reader.hasNext()) return false;
    this.#key = peekConstant(this.#reader);
    this.#isCounted = false;
    return true;
  }

  take(key: Constant | Uint8Array): boolean {
    if (key === this.#key) this.#count(key);
    // No text key has this form, since it is not well-formed UTF-16.
    else if (typeof key === 'object' && key !== null && this.#hasBytes(key)) this.#count(`\ud800${key}`);
    else return false;
    this.#reader.skipValue();
    return true;
  }

  #hasBytes(key: Uint8Array): boolean {
    if (next(this.#reader) !== 'bytes') return false;
    const found = this.#reader.clone().readByteString();
    return found.length === key.length && compareBytes(found, 0, found.length, key, 0) === 0;
  }

  #count(identity: unknown): void {
    if (this.#isCounted) return;
    if (this.#seen.includes(identity)) {
      const { bytes, offset, frames } = this.#reader[PLACE]();
      throw frames.explain(duplicateKey(bytes, offset), bytes);
    }
    this.#seen.push(identity);
    this.#isCounted = true;
  }
}

export const openSequence = (reader: CborReader, rule: string, min = 0, max = Infinity): CborReader => {
  checkString(reader, rule, 'bytes', min, max);
  const place = reader[PLACE]();
  const end = reader[ITEM_END]();
  const inner = parseAt(place, end, (_, start) => readerInside(place, start, end));
  reader[ADVANCE](end);
  return inner;
};

export const open = (reader: CborReader, rule: string, min?: number, max?: number): CborReader => {
  const inner = openSequence(reader, rule, min, max);
  requireItem(inner);
  return inner;
};
