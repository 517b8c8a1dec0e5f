import { duplicateKey } from '../../core/conformance/keys';
import { tooLarge } from '../../core/format/fault';
import { checkFunction } from '../../core/reader/arguments';
import { bytesOf, explain, PLACE, RESUME } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import { callOnItem } from './callback';
import { isFloodedByKey, tooManyCollisions } from './hash-flooding';

/** V8 ends the process if an array grows much beyond the first limit, and throws if a `Map` exceeds the second. */
export const MAX_ARRAY_ELEMENTS = 100_000_000;
export const MAX_MAP_KEYS = 0x100_0000;

/** Throws `too-large` at the next item if a collection of `size` elements has already reached `maxSize`. */
export const checkRoom = (reader: CborReader, size: number, maxSize: number): void => {
  if (size >= maxSize) throw explain(reader, tooLarge(reader.offset));
};

const startMap = (reader: CborReader, readKey: unknown, readItem: unknown): void => {
  bytesOf(reader);
  checkFunction('readKey', readKey);
  checkFunction('readItem', readItem);
  reader.readStartMap();
};

/**
 * Reads an array of definite or indefinite length, calling `readItem` for each item.
 * @throws CborInvalidOperationException `invalid-state` if `readItem` consumes no item or leaves a container open
 * @throws `too-large`, the errors of `readStartArray`, and whatever `readItem` throws
 */
export function readArray<T>(reader: CborReader, readItem: (reader: CborReader) => T): T[] {
  bytesOf(reader);
  checkFunction('readItem', readItem);
  const items: T[] = [];
  reader.readStartArray();
  while (reader.hasNext()) {
    checkRoom(reader, items.length, MAX_ARRAY_ELEMENTS);
    items.push(callOnItem(reader, readItem));
  }
  reader.readEndArray();
  return items;
}

/**
 * Reads a map as a list of `[key, value]` pairs, in their order and with repeated keys kept.
 * @throws CborInvalidOperationException `invalid-state` unless each callback consumes exactly one item
 * @throws `too-large`, the errors of `readStartMap`, and whatever the callbacks throw
 */
export function readEntries<K, V>(
  reader: CborReader,
  readKey: (reader: CborReader) => K,
  readItem: (reader: CborReader) => V,
): [K, V][] {
  const entries: [K, V][] = [];
  startMap(reader, readKey, readItem);
  while (reader.hasNext()) {
    checkRoom(reader, entries.length, MAX_ARRAY_ELEMENTS);
    entries.push([callOnItem(reader, readKey, 1), callOnItem(reader, readItem, 1)]);
  }
  reader.readEndMap();
  return entries;
}

/**
 * Reads a map as a `Map`. A `Map` compares objects by identity, so read byte-string keys with `readHex`.
 * @throws CborContentException `duplicate-key` if one key would overwrite another, and the errors of `readEntries`
 */
export function readMap<K, V>(
  reader: CborReader,
  readKey: (reader: CborReader) => K,
  readItem: (reader: CborReader) => V,
): Map<K, V> {
  const map = new Map<K, V>();
  startMap(reader, readKey, readItem);
  while (reader.hasNext()) {
    checkRoom(reader, map.size, MAX_MAP_KEYS);
    const place = reader[PLACE]();
    const frames = place.frames.copy();
    const key = callOnItem(reader, readKey, 1);
    const isRepeat = map.has(key);
    if (isRepeat || isFloodedByKey(map, key)) {
      reader[RESUME]({ ...place, frames });
      throw frames.explain(
        isRepeat ? duplicateKey(place.bytes, place.offset) : tooManyCollisions(place.offset),
        place.bytes,
      );
    }
    map.set(key, callOnItem(reader, readItem, 1));
  }
  reader.readEndMap();
  return map;
}
