import { quote } from '../../core/bytes/quote';
import { CborAdditionalInfo, CborMajorType } from '../../core/format/enums';
import { bigIntegerAt, describeAt, integerAt, isInteger, majorOf, MAX_SAFE } from '../../core/format/head';
import { contentLength } from '../../core/format/strings';
import { badArgument } from '../../core/reader/arguments';
import { BYTES, ITEM_END } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import { MAX_SHOWN_BYTES } from '../../core/scan/path';
import { nonConforming } from './fields';
import { MAX_BYTES_PER_CODE_UNIT, validTextAt } from './seek';

/** The key of a struct's field, or the first item of a variant's case: an integer or a text. */
export type FieldKey = number | bigint | string;

/** How many of the known keys a message lists. */
const MAX_LISTED_KEYS = 12;

/** Returns a key as messages show it. Text is quoted, so that `1` and `"1"` differ. */
export const showKey = (key: FieldKey): string => (typeof key === 'string' ? quote(key) : `${key}`);

/** Whether a value is a string, or an integer that is exact and fits in a CBOR head. */
const isFieldKey = (key: unknown): key is FieldKey =>
  typeof key === 'bigint' ? BigInt.asIntN(65, key) === key : typeof key === 'string' || Number.isSafeInteger(key);

/** Returns a safe integer as a `number`, so that `1` and `1n` are the same key of a `Map`. */
const normalized = (key: FieldKey): FieldKey =>
  typeof key === 'bigint' && Number.isSafeInteger(Number(key)) ? Number(key) : key;

/** Returns the well-formed item from `at` to `end` as a key, if it is an integer or valid text within `maxBytes`. */
const keyAt = (bytes: Uint8Array, at: number, end: number, maxBytes: number): FieldKey | undefined => {
  if (isInteger(bytes[at])) {
    const value = integerAt(bytes, at);
    return Math.abs(value) <= MAX_SAFE ? value : bigIntegerAt(bytes, at);
  }
  if (majorOf(bytes[at]) !== CborMajorType.Utf8String) return undefined;
  return contentLength(bytes, at) > maxBytes ? undefined : validTextAt(bytes, at, end);
};

/** Returns where the reader's next item ends. Most keys are a small integer, which is one byte and needs no scan. */
export const endOfKey = (reader: CborReader): number =>
  reader[BYTES]()[reader.offset] < CborAdditionalInfo.Additional8BitData ? reader.offset + 1 : reader[ITEM_END]();

/** The fields of a struct or the cases of a variant, by their keys. A key matches however it is encoded. */
export class KeyTable<T extends { readonly label: string }> {
  readonly #entries = new Map<FieldKey | undefined, T>();
  /** A longer text cannot be one of the keys, so it is not decoded. */
  #maxTextBytes = 0;

  /** Adds an entry. Throws a `TypeError` if `key` is not a valid key, or is already in use. */
  add(key: FieldKey, entry: T): void {
    if (!isFieldKey(key)) {
      throw badArgument(`the key of ${entry.label}`, 'a string, a safe integer or a bigint from -2^64 to 2^64 - 1');
    }
    const other = this.#entries.get(normalized(key));
    if (other) throw new TypeError(`${other.label} and ${entry.label} have the same key, ${showKey(key)}`);
    this.#entries.set(normalized(key), entry);
    if (typeof key === 'string') {
      this.#maxTextBytes = Math.max(this.#maxTextBytes, MAX_BYTES_PER_CODE_UNIT * key.length);
    }
  }

  /** Returns the entry whose key is the reader's next item, which ends at `end`. The reader does not move. */
  find(reader: CborReader, end: number): T | undefined {
    return this.#entries.get(keyAt(reader[BYTES](), reader.offset, end, this.#maxTextBytes));
  }

  /** Returns the exception for a next item that is none of the keys. `expected` says what the keys stand for. */
  unknown(reader: CborReader, expected: string): Error {
    const keys = [...this.#entries.keys()].map((key) => showKey(key!));
    const listed = keys.length > MAX_LISTED_KEYS ? [...keys.slice(0, MAX_LISTED_KEYS), '...'] : keys;
    const bytes = reader[BYTES]();
    const key = keyAt(bytes, reader.offset, reader[ITEM_END](), MAX_SHOWN_BYTES);
    const found = key === undefined ? describeAt(bytes, reader.offset) : showKey(key);
    return nonConforming(reader, `${expected} (${listed.join(', ') || 'it has none'})`, found, reader.offset);
  }
}

/** Returns the definition of a field or a case, if it is an array of two elements. Otherwise throws a `TypeError`. */
export function checkPair<T>(label: string, pair: readonly [FieldKey, T], second: string): readonly [FieldKey, T] {
  if (Array.isArray(pair) && pair.length === 2) return pair;
  throw badArgument(label, `[key, ${second}]`);
}
