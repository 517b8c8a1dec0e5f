// Small parts for the readers in this folder. They stand on the cursor, which is a quarter quicker than `CborReader`.
import { type CborCursor, CborReader, CborTag } from 'cbor-reader';
import { StringTable } from '../../bytes/string-table';
import type { Unknown, UnknownPair } from '../model/common';
import { readNewKey } from './repeats';

/** Reads one item. `rule` is what an error calls the part that it is in. */
export type Read<T> = (cursor: CborCursor, rule: string) => T;

const CHUNKED_BYTES = 0x5f;

export const readHex = (cursor: CborCursor, rule: string): string => cursor.hex(rule);

/** Twice the size of any hash. The model repeats such a hash for each token or vote, so a long one would cost a lot. */
const LONGEST_SHARED_HASH = 64;

export function readSharedHash(cursor: CborCursor, rule: string): string {
  const start = cursor.offset;
  const hash = cursor.hex(rule);
  if (hash.length <= 2 * LONGEST_SHARED_HASH) return hash;
  throw cursor.tooLargeSince(start, `a hash of at most ${LONGEST_SHARED_HASH} bytes`);
}

export const readCount = (cursor: CborCursor, rule: string): number => cursor.number(rule, 0, Number.MAX_SAFE_INTEGER);

export const readUnsigned = (cursor: CborCursor, rule: string): bigint => cursor.bigint(rule, 0);

/** Reads an integer or a bignum. */
export function readInteger(cursor: CborCursor, rule: string): bigint {
  const tag = cursor.peekTag();
  return tag === CborTag.UnsignedBigNum || tag === CborTag.NegativeBigNum
    ? cursor.bignum(rule, tag)
    : cursor.bigint(rule);
}

/** Reads a small integer as the word that it stands for. */
export const readWord = <Word>(cursor: CborCursor, rule: string, words: readonly Word[]): Word =>
  words[cursor.number(rule, 0, words.length - 1)];

export const orNull = <T>(cursor: CborCursor, rule: string, read: Read<T>): T | null =>
  cursor.tryNull() ? null : read(cursor, rule);

/** Reads an array, and adds its items to `items`. */
export function readList<T>(cursor: CborCursor, rule: string, read: Read<T>, items: T[] = []): T[] {
  const outer = cursor.startArray(rule);
  while (cursor.hasMore(items.length)) items.push(read(cursor, rule));
  cursor.endArray(rule, outer);
  return items;
}

/** The same, with or without the tag of a set. */
export function readSet<T>(cursor: CborCursor, rule: string, read: Read<T>, items?: T[]): T[] {
  cursor.tryTag(CborTag.Set);
  return readList(cursor, rule, read, items);
}

/** Reads a map as a list, with an element for each pair. */
export function readPairs<T>(cursor: CborCursor, rule: string, read: Read<T>): T[] {
  const items: T[] = [];
  const outer = cursor.startMap(rule);
  while (cursor.hasMore(items.length)) items.push(read(cursor, rule));
  cursor.endMap(rule, outer);
  return items;
}

/** The same, as `[key, value]`. */
export const readEntries = <K, V>(cursor: CborCursor, rule: string, readKey: Read<K>, readValue: Read<V>): [K, V][] =>
  readPairs(cursor, rule, () => [readKey(cursor, rule), readValue(cursor, rule)]);

/** Reads an array whose items `read` takes, all of them. */
export function inArray<T>(cursor: CborCursor, rule: string, read: Read<T>): T {
  const outer = cursor.startArray(rule);
  const value = read(cursor, rule);
  cursor.endArray(rule, outer);
  return value;
}

/** Reads tag 24 around the bytes of one item. `read` gets a cursor over those. */
export function embedded<T>(cursor: CborCursor, rule: string, read: Read<T>): T {
  cursor.tag(rule, CborTag.EncodedCborDataItem);
  const inner = cursor.open(rule);
  const value = read(inner, rule);
  inner.finish();
  return value;
}

/** The same if tag 24 is next, and else it reads the item as it is. */
export const maybeEmbedded = <T>(cursor: CborCursor, rule: string, read: Read<T>): T =>
  cursor.peekTag() === CborTag.EncodedCborDataItem ? embedded(cursor, rule, read) : read(cursor, rule);

/** The kind of the first item in the array or set that is next, if one is. */
export function peekFirst(cursor: CborCursor): string | undefined {
  const ahead = cursor.peekKind() === 'tag' ? cursor.inside() : cursor;
  ahead.tryTag(CborTag.Set);
  return ahead.peekKind() === 'array' ? ahead.inside().peekKind() : undefined;
}

/** Reads `[number, fields]`. If `read` does not know the number, it is an alternative that a later era has added. */
export function readAlternative<T>(
  cursor: CborCursor,
  rule: string,
  read: (cursor: CborCursor, number: number) => T | undefined,
): T | Unknown {
  const start = cursor.choice();
  const outer = cursor.startArray(rule);
  const known = read(cursor, Number(readUnsigned(cursor, rule)));
  if (known === undefined) {
    start.back();
    return { kind: 'unknown', bytes: cursor.skip(rule) };
  }
  cursor.endArray(rule, outer);
  return known;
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
  let seenBeyond: StringTable | undefined;
  while (cursor.hasMore(target.unknown?.length ?? 0)) {
    const key = cursor.peekInt();
    if (key >= 0 && key <= LAST_KEY) seen = cursor.takeKey(seen, key);
    else readNewKey(cursor, rule, (seenBeyond ??= new StringTable()), -Number.MAX_SAFE_INTEGER);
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
