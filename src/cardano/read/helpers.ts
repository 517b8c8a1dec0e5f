// Helpers for the readers in this folder. They use `CborCursor`, which is about 25% faster than `CborReader`.
import { type CborCursor, CborReader, CborTag } from 'cbor-reader';
import { StringTable } from '../../core/bytes/string-table';
import type { Unknown, UnknownPair } from '../model/common';
import { readNewKey } from './duplicates';

/** A function that reads one item. `rule` names the enclosing structure in error messages. */
export type Read<T> = (cursor: CborCursor, rule: string) => T;

const CHUNKED_BYTES = 0x5f;

export const readHex = (cursor: CborCursor, rule: string): string => cursor.hex(rule);

/**
 * The size limit of a policy id or a voter's hash, which is twice the size of any real hash. The model copies a policy
 * id into each token and a voter into each vote, so a very long hash would multiply the size of anything that is made
 * from the model.
 */
const MAX_SHARED_HASH_BYTES = 64;

export function readSharedHash(cursor: CborCursor, rule: string): string {
  const start = cursor.offset;
  const hash = cursor.hex(rule);
  if (hash.length <= 2 * MAX_SHARED_HASH_BYTES) return hash;
  throw cursor.tooLargeSince(start, `a hash of at most ${MAX_SHARED_HASH_BYTES} bytes`);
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

/** Reads a small integer, and returns the element of `names` at that index. */
export const readEnum = <Name>(cursor: CborCursor, rule: string, names: readonly Name[]): Name =>
  names[cursor.number(rule, 0, names.length - 1)];

export const orNull = <T>(cursor: CborCursor, rule: string, read: Read<T>): T | null =>
  cursor.tryNull() ? null : read(cursor, rule);

/** Reads an array, appends its items to `items`, and returns that list. */
export function readList<T>(cursor: CborCursor, rule: string, read: Read<T>, items: T[] = []): T[] {
  const outer = cursor.startArray(rule);
  while (cursor.hasMore(items.length)) items.push(read(cursor, rule));
  cursor.endArray(rule, outer);
  return items;
}

/** Reads an array that may have tag 258, which marks a set. Duplicates are kept. */
export function readSet<T>(cursor: CborCursor, rule: string, read: Read<T>, items?: T[]): T[] {
  cursor.tryTag(CborTag.Set);
  return readList(cursor, rule, read, items);
}

/** Reads a map into a list. `read` consumes one key and its value, and returns one element. */
export function readPairs<T>(cursor: CborCursor, rule: string, read: Read<T>): T[] {
  const items: T[] = [];
  const outer = cursor.startMap(rule);
  while (cursor.hasMore(items.length)) items.push(read(cursor, rule));
  cursor.endMap(rule, outer);
  return items;
}

/** Reads a map into a list of `[key, value]`. Duplicate keys are kept. */
export const readEntries = <K, V>(cursor: CborCursor, rule: string, readKey: Read<K>, readValue: Read<V>): [K, V][] =>
  readPairs(cursor, rule, () => [readKey(cursor, rule), readValue(cursor, rule)]);

/** Enters an array, calls `read` once to consume all of its items, and leaves the array. */
export function inArray<T>(cursor: CborCursor, rule: string, read: Read<T>): T {
  const outer = cursor.startArray(rule);
  const value = read(cursor, rule);
  cursor.endArray(rule, outer);
  return value;
}

/** Reads tag 24 and the byte string in it. `read` gets a cursor over the one item that the string holds. */
export function embedded<T>(cursor: CborCursor, rule: string, read: Read<T>): T {
  cursor.tag(rule, CborTag.EncodedCborDataItem);
  const inner = cursor.open(rule);
  const value = read(inner, rule);
  inner.finish();
  return value;
}

/** Reads an item that is either bare or embedded in tag 24. */
export const maybeEmbedded = <T>(cursor: CborCursor, rule: string, read: Read<T>): T =>
  cursor.peekTag() === CborTag.EncodedCborDataItem ? embedded(cursor, rule, read) : read(cursor, rule);

/** Returns the kind of the first item in the next array or set, or `undefined` if neither is next. */
export function peekFirst(cursor: CborCursor): string | undefined {
  const ahead = cursor.peekKind() === 'tag' ? cursor.inside() : cursor;
  ahead.tryTag(CborTag.Set);
  return ahead.peekKind() === 'array' ? ahead.inside().peekKind() : undefined;
}

/**
 * Reads `[number, ...fields]`. If `read` returns `undefined`, the number is taken to be an alternative that a later era
 * has added, and the whole array is kept as bytes.
 */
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

/**
 * Keys up to this one are tracked in a bit mask to find duplicates. Every key that the ledger uses so far is below it.
 */
const MAX_BIT_MASK_KEY = 29;

/**
 * Reads a map with integer keys into `target`. `readField` reads the value of a key that it knows, and returns whether
 * it did. Any other pair is added to `target.unknown`. A duplicate key, or a missing `required` key, is rejected.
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
  let seenOutsideMask: StringTable | undefined;
  while (cursor.hasMore(target.unknown?.length ?? 0)) {
    const key = cursor.peekInt();
    if (key >= 0 && key <= MAX_BIT_MASK_KEY) seen = cursor.takeKey(seen, key);
    else readNewKey(cursor, rule, (seenOutsideMask ??= new StringTable()), -Number.MAX_SAFE_INTEGER);
    if (!readField(cursor, key, target)) (target.unknown ??= []).push([key, cursor.skip(rule)]);
  }
  for (const key of required) if ((seen & (1 << key)) === 0) throw cursor.mismatch(rule, `the key ${key}`);
  cursor.endMap(rule, outer);
  return target;
}

/** Reads a byte string. The result shares the input's memory, unless the string has chunks that must be joined. */
export function readContent(cursor: CborCursor, rule: string): Uint8Array {
  if (cursor.peekKind() !== 'bytes') throw cursor.mismatch(rule, 'a byte string');
  const start = cursor.offset;
  const item = cursor.skip(rule);
  return item[0] === CHUNKED_BYTES
    ? new CborReader(item).readByteString()
    : item.subarray(item.length - cursor.sizeAt(start));
}
