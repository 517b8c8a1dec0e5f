import { CborMajorType } from '../../core/format/enums';
import { Fault } from '../../core/format/fault';
import { truncatedItem } from '../../core/format/grammar';
import { argumentAt } from '../../core/format/head';
import { bytesAt, textAt } from '../../core/format/strings';
import { checkCount } from '../../core/reader/arguments';
import { type Indexed, majorEnd, readAt } from './head';

/** The size of an EVM word, which is the most that `String32`, `Bytes32` and the bignum functions read. */
export const WORD_BYTES = 32;

/** Returns where the string at `at` ends. Throws if it is truncated or has another major type. */
export function stringEnd(bytes: Uint8Array, at: number, major: CborMajorType): number {
  const end = majorEnd(bytes, at, major) + argumentAt(bytes, at);
  if (end > bytes.length) throw truncatedItem(bytes, at, bytes.length);
  return end;
}

function read<T>(
  data: Uint8Array,
  index: number,
  major: CborMajorType,
  valueAt: (bytes: Uint8Array, at: number, end: number) => T,
  min = 0,
  max = Infinity,
): Indexed<T> {
  return readAt(data, index, (bytes) => {
    const end = stringEnd(bytes, index, major);
    const length = argumentAt(bytes, index);
    if (length < min || length > max) {
      throw new Fault('out-of-range', `a length of ${min === max ? '' : 'at most '}${max}`, length, index);
    }
    return [end, valueAt(bytes, index, end)];
  });
}

function copyAt(bytes: Uint8Array, at: number, end: number): Uint8Array {
  return bytesAt(bytes, at, end, false);
}

/**
 * Reads a text string. `String` and `Text` are the same function.
 * @throws `invalid-utf8`, `too-large`; and `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Text(bytes: Uint8Array, index: number): Indexed<string> {
  return read(bytes, index, CborMajorType.Utf8String, textAt);
}

/**
 * Reads a text string of exactly one byte.
 * @throws `out-of-range` for another length, `invalid-utf8`; and `truncated`, `malformed`, `type-mismatch`,
 *   `non-conforming`
 */
export function String1(bytes: Uint8Array, index: number): Indexed<string> {
  return read(bytes, index, CborMajorType.Utf8String, textAt, 1, 1);
}

/**
 * Reads a text string of at most `maxLength` bytes.
 * @throws `out-of-range` for a longer one, `invalid-utf8`; a `RangeError` if `maxLength` is above 32; and `truncated`,
 *   `malformed`, `type-mismatch`, `non-conforming`
 */
export function String32(bytes: Uint8Array, index: number, maxLength: number = WORD_BYTES): Indexed<string> {
  return read(bytes, index, CborMajorType.Utf8String, textAt, 0, checkCount('maxLength', maxLength, WORD_BYTES));
}

/**
 * Skips a text string without decoding it, and returns the index after it.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function skipString(bytes: Uint8Array, index: number): number {
  return readAt(bytes, index, (data) => stringEnd(data, index, CborMajorType.Utf8String));
}

/**
 * Reads a copy of a byte string.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Bytes(bytes: Uint8Array, index: number): Indexed<Uint8Array> {
  return read(bytes, index, CborMajorType.ByteString, copyAt);
}

/**
 * Reads a copy of a byte string of at most `maxLength` bytes, without padding.
 * @throws `out-of-range` for a longer one; a `RangeError` if `maxLength` is above 32; and `truncated`, `malformed`,
 *   `type-mismatch`, `non-conforming`
 */
export function Bytes32(bytes: Uint8Array, index: number, maxLength: number = WORD_BYTES): Indexed<Uint8Array> {
  return read(bytes, index, CborMajorType.ByteString, copyAt, 0, checkCount('maxLength', maxLength, WORD_BYTES));
}

/**
 * Skips a byte string, and returns the index after it.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function skipBytes(bytes: Uint8Array, index: number): number {
  return readAt(bytes, index, (data) => stringEnd(data, index, CborMajorType.ByteString));
}
