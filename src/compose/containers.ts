import { duplicateKey } from '../conformance/keys';
import { tooLarge } from '../format/fault';
import { checkFunction } from '../reader/arguments';
import { bytesOf, explain, PLACE, RESUME } from '../reader/inside';
import type { CborReader } from '../reader/reader';
import { callOnItem } from './callback';
import { crowded, isCrowdedBy } from './crowding';

/** Beyond these V8 ends the process for an array, and throws for a `Map`. */
export const MOST_ELEMENTS = 100_000_000;
export const MOST_MAP_KEYS = 0x100_0000;

/** Throws `too-large` if a collection that holds `size` of at most `most` has no room for the next item. */
export const checkRoom = (reader: CborReader, size: number, most: number): void => {
  if (size >= most) throw explain(reader, tooLarge(reader.offset));
};

const startMap = (reader: CborReader, readKey: unknown, readItem: unknown): void => {
  bytesOf(reader);
  checkFunction('readKey', readKey);
  checkFunction('readItem', readItem);
  reader.readStartMap();
};

/**
 * Reads an array of definite or indefinite length, calling `readItem` for each item.
 * @throws CborInvalidOperationException `invalid-state` if `readItem` takes no item or leaves a container open
 * @throws `too-large`, and what `readStartArray` and `readItem` may
 */
export function readArray<T>(reader: CborReader, readItem: (reader: CborReader) => T): T[] {
  bytesOf(reader);
  checkFunction('readItem', readItem);
  const items: T[] = [];
  reader.readStartArray();
  while (reader.hasNext()) {
    checkRoom(reader, items.length, MOST_ELEMENTS);
    items.push(callOnItem(reader, readItem));
  }
  reader.readEndArray();
  return items;
}

/**
 * Reads a map as its pairs, in their order and with any repeated keys.
 * @throws CborInvalidOperationException `invalid-state` unless each callback takes exactly one item
 * @throws `too-large`, and what `readStartMap` and the callbacks may
 */
export function readEntries<K, V>(
  reader: CborReader,
  readKey: (reader: CborReader) => K,
  readItem: (reader: CborReader) => V,
): [K, V][] {
  const entries: [K, V][] = [];
  startMap(reader, readKey, readItem);
  while (reader.hasNext()) {
    checkRoom(reader, entries.length, MOST_ELEMENTS);
    entries.push([callOnItem(reader, readKey, 1), callOnItem(reader, readItem, 1)]);
  }
  reader.readEndMap();
  return entries;
}

/**
 * Reads a map as a `Map`. That tells objects apart by identity, so read byte keys with `readHex`.
 * @throws CborContentException `duplicate-key` if one key would overwrite another, and what `readEntries` may
 */
export function readMap<K, V>(
  reader: CborReader,
  readKey: (reader: CborReader) => K,
  readItem: (reader: CborReader) => V,
): Map<K, V> {
  const map = new Map<K, V>();
  startMap(reader, readKey, readItem);
  while (reader.hasNext()) {
    checkRoom(reader, map.size, MOST_MAP_KEYS);
    const place = reader[PLACE]();
    const frames = place.frames.copy();
    const key = callOnItem(reader, readKey, 1);
    const isRepeat = map.has(key);
    if (isRepeat || isCrowdedBy(map, key)) {
      reader[RESUME]({ ...place, frames });
      throw frames.explain(isRepeat ? duplicateKey(place.bytes, place.offset) : crowded(place.offset), place.bytes);
    }
    map.set(key, callOnItem(reader, readItem, 1));
  }
  reader.readEndMap();
  return map;
}
