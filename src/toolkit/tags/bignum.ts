import { bigIntOfBytes } from '../../core/bytes/bigint';
import { CborTag } from '../../core/format/enums';
import { tooLarge } from '../../core/format/fault';
import { argumentAt, bigIntegerAt, isInteger } from '../../core/format/head';
import { bytesAt } from '../../core/format/strings';
import { readItem } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import { tagContent } from './content';

/** The tags of an unsigned and a negative bignum, which are 2 and 3 (RFC 8949 §3.4.3). */
export const BIGNUM_TAGS: readonly number[] = /* @__PURE__ */ (() => [
  CborTag.UnsignedBigNum,
  CborTag.NegativeBigNum,
])();

/** The length in bytes from which a bignum is rejected as too large, because V8 limits a `bigint` to 2^30 bits. */
const MAX_BIGNUM_BYTES = 0x800_0000;

/** Returns the value of a bignum, given its tag and its bytes. A fault is reported at the offset `at`. */
export function bignumOf(tag: number, digits: Uint8Array, at: number): bigint {
  if (digits.length >= MAX_BIGNUM_BYTES) throw tooLarge(at);
  try {
    const magnitude = bigIntOfBytes(digits);
    return tag === CborTag.NegativeBigNum ? -1n - magnitude : magnitude;
  } catch {
    // Engines with a lower limit throw different kinds of error.
    throw tooLarge(at);
  }
}

/** Returns the value of the well-formed bignum from `start` to `end`. */
export function bignumAt(bytes: Uint8Array, start: number, end: number): bigint {
  const digits = bytesAt(bytes, tagContent(bytes, start, BIGNUM_TAGS), end, true);
  return bignumOf(argumentAt(bytes, start), digits, start);
}

/**
 * Reads a plain integer, or a bignum (tag 2 or 3) of any size, whose byte string may be chunked.
 * @throws CborContentException `invalid-tag` for any other item, `too-large`, and what `skipValue` throws
 */
export function readBigInteger(reader: CborReader): bigint {
  return readItem(reader, (bytes, start, end) =>
    isInteger(bytes[start]) ? bigIntegerAt(bytes, start) : bignumAt(bytes, start, end),
  );
}
