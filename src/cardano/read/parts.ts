// Small parts for the readers in this folder. Those stand on the cursor, as generated code does, so that the two can
// call each other, and have the same errors.
import { type CborCursor, CborReader, CborTag } from 'cbor-reader';
import type { Unknown, UnknownPair } from '../model/common';

/** Reads one item. */
export type Read<T> = (cursor: CborCursor) => T;

const CHUNKED_BYTES = 0x5f;

/** A generated `readName` as a part. `CborCursor.read`, which is all that it calls, takes a cursor for a reader. */
export const generated = <T>(read: (reader: CborReader) => T): Read<T> => read as unknown as Read<T>;

export const readCount = (cursor: CborCursor, rule: string): number => cursor.number(rule, 0, Number.MAX_SAFE_INTEGER);

export const readUnsigned = (cursor: CborCursor, rule: string): bigint => cursor.bigint(rule, 0);

/** Reads a small integer as the word that it stands for. */
export const readWord = <Word>(cursor: CborCursor, rule: string, words: readonly Word[]): Word =>
  words[cursor.number(rule, 0, words.length - 1)];

/** Reads an array, with or without the tag of a set, and adds its items to `items`. */
export function readList<T>(cursor: CborCursor, rule: string, read: Read<T>, items: T[] = []): T[] {
  cursor.tryTag(CborTag.Set);
  const outer = cursor.startArray(rule);
  while (cursor.hasMore(items.length)) items.push(read(cursor));
  cursor.endArray(rule, outer);
  return items;
}

/** Reads a map as a list, with an element for each pair. */
export function readPairs<T>(cursor: CborCursor, rule: string, read: Read<T>): T[] {
  const items: T[] = [];
  const outer = cursor.startMap(rule);
  while (cursor.hasMore(items.length)) items.push(read(cursor));
  cursor.endMap(rule, outer);
  return items;
}

/** Reads an array whose items `read` takes, all of them. */
export function inArray<T>(cursor: CborCursor, rule: string, read: Read<T>): T {
  const outer = cursor.startArray(rule);
  const value = read(cursor);
  cursor.endArray(rule, outer);
  return value;
}

/** The greatest key of which a bit can say that it has come. All that the ledger has so far are below it. */
const LAST_KEY = 29;

/**
 * Reads a map with integer keys into `target`. `readField` reads the value of a key that it knows, and says whether it
 * did. Any other pair goes to `unknown`. A map without one of the `required` keys is refused.
 */
export function readFields<T extends { unknown?: UnknownPair[] }>(
  cursor: CborCursor,
  rule: string,
  target: T,
  readField: (cursor: CborCursor, key: number, target: T) => boolean,
  required: readonly number[] = [],
): T {
  const outer = cursor.startMap(rule);
  let seen = 0;
  while (cursor.hasMore(target.unknown?.length ?? 0)) {
    const key = cursor.peekInt();
    if (key >= 0 && key <= LAST_KEY) seen = cursor.takeKey(seen, key);
    else cursor.number(rule, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    if (!readField(cursor, key, target)) (target.unknown ??= []).push([key, cursor.skip(rule)]);
  }
  for (const key of required) if ((seen & (1 << key)) === 0) throw cursor.mismatch(rule, `the key ${key}`);
  cursor.endMap(rule, outer);
  return target;
}

/** Reads a byte string as a view of its content, or if it has chunks, as a copy. */
export function readContent(cursor: CborCursor, rule: string): Uint8Array {
  if (cursor.peekKind() !== 'bytes') throw cursor.mismatch(rule, 'a byte string');
  const start = cursor.offset;
  const item = cursor.skip(rule);
  return item[0] === CHUNKED_BYTES
    ? new CborReader(item).readByteString()
    : item.subarray(item.length - cursor.sizeAt(start));
}

/** Takes an array that starts with a number above `last`, if one is next: an alternative that a later era has added. */
export const tryUnknown = (cursor: CborCursor, rule: string, last: number): Unknown | undefined =>
  cursor.peekKind() === 'array' && cursor.inside().peekInt() > last
    ? { kind: 'unknown', bytes: cursor.skip(rule) }
    : undefined;
