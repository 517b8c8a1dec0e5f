import { CborTag } from '../format/enums';
import { tooLarge } from '../format/fault';
import { argumentAt, bigIntegerAt, isInteger } from '../format/head';
import { hexPieces, toHex } from '../format/hex';
import { bytesAt } from '../format/strings';
import { READ_ITEM } from '../reader/item';
import type { CborReader } from '../reader/reader';
import { tagContent } from './content';

/** Tags 2 and 3 (RFC 8949 §3.4.3). */
export const BIGNUM_TAGS: readonly number[] = [CborTag.UnsignedBigNum, CborTag.NegativeBigNum];

/** V8's `bigint` stops at 2^30 bits. */
const enum Bignum {
  MostBytes = 2 ** 27,
  FewBytes = 64,
}

const longHex = (bytes: Uint8Array): string =>
  bytes.length <= Bignum.FewBytes ? toHex(bytes, 0, bytes.length) : [...hexPieces(bytes, 0, bytes.length)].join('');

/** The value of the well-formed bignum from `start` to `end`. */
export function bignumAt(bytes: Uint8Array, start: number, end: number): bigint {
  const digits = bytesAt(bytes, tagContent(bytes, start, BIGNUM_TAGS), end, true);
  if (digits.length >= Bignum.MostBytes) throw tooLarge(start);
  let magnitude: bigint;
  try {
    // Parsing hex takes linear time; shifting in one byte after another would take quadratic.
    magnitude = BigInt(`0x0${longHex(digits)}`);
  } catch {
    // Engines with a lower limit do not agree on what they throw.
    throw tooLarge(start);
  }
  return argumentAt(bytes, start) === CborTag.NegativeBigNum ? -1n - magnitude : magnitude;
}

/**
 * Reads a plain integer, or a bignum (tag 2 or 3) of any size, chunked or not.
 * @throws CborContentException `invalid-tag` for any other item, `too-large`, and what `skipValue` may
 */
export function readBigInteger(reader: CborReader): bigint {
  return reader[READ_ITEM]((bytes, start, end) =>
    isInteger(bytes[start]) ? bigIntegerAt(bytes, start) : bignumAt(bytes, start, end),
  );
}
