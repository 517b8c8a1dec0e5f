// The head decoder (RFC 8949 §3). Nothing here checks bounds: callers first compare `HEAD_SIZE` with what is left.
import { bigIntOfHalves, SMALL_BIGINTS } from '../bytes/bigint';
import { byteTable } from '../bytes/ranges';
import { CborAdditionalInfo, CborMajorType, Initial } from './enums';

/** The major type of an initial byte. */
export const majorOf = (initial: number): CborMajorType => initial >> 5;

/** The additional information of an initial byte. */
export const infoOf = (initial: number): number => initial & 0x1f;

/** Returns the initial byte for a major type and its additional information. */
export const initialOf = (major: CborMajorType, info: number): number => (major << 5) + info;

/** Whether an initial byte opens an item of indefinite length, or is the break that ends one. */
export const isIndefinite = (initial: number): boolean => infoOf(initial) === CborAdditionalInfo.IndefiniteLength;

/** Whether an initial byte starts a byte or text string. */
export const isString = (initial: number): boolean =>
  majorOf(initial) === CborMajorType.ByteString || majorOf(initial) === CborMajorType.Utf8String;

/** Whether an initial byte other than a break opens an array, a map or a chunked string. */
export const isContainer = (initial: number): boolean =>
  majorOf(initial) === CborMajorType.Array || majorOf(initial) === CborMajorType.Map || isIndefinite(initial);

/** Whether an initial byte starts an integer of either sign. */
export const isInteger = (initial: number): boolean => majorOf(initial) <= CborMajorType.NegativeInteger;

/** Whether an initial byte starts a float of any width. */
export const isFloat = (initial: number): boolean => initial >= Initial.Half && initial <= Initial.Double;

/** Builds a lookup table with one byte for each initial byte. */
export const byInitial = (entry: (initial: number) => number): Uint8Array => new Uint8Array(byteTable(entry));

/** The size of a head in bytes, indexed by its initial byte. */
export const HEAD_SIZE: Uint8Array = /* @__PURE__ */ byInitial(
  (initial) => [2, 3, 5, 9][infoOf(initial) - CborAdditionalInfo.Additional8BitData] ?? 1,
);

/** Reads a big-endian unsigned integer of 32 bits. */
export const uint32At = (bytes: Uint8Array, at: number): number =>
  ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;

/** The argument of a head of definite length. Above 2^53 it is rounded, but never down to a safe integer. */
export const argumentAt = (bytes: Uint8Array, at: number): number => {
  const info = infoOf(bytes[at]);
  if (info < CborAdditionalInfo.Additional8BitData) return info;
  if (info === CborAdditionalInfo.Additional8BitData) return bytes[at + 1];
  if (info === CborAdditionalInfo.Additional16BitData) return (bytes[at + 1] << 8) | bytes[at + 2];
  if (info === CborAdditionalInfo.Additional32BitData) return uint32At(bytes, at + 1);
  return uint32At(bytes, at + 1) * 2 ** 32 + uint32At(bytes, at + 5);
};

/** The greatest safe integer. */
export const MAX_SAFE = 0x1f_ffff_ffff_ffff;

/** The exact argument of a head. */
export const bigArgumentAt = (bytes: Uint8Array, at: number): bigint => {
  const info = infoOf(bytes[at]);
  if (info < CborAdditionalInfo.Additional8BitData) return SMALL_BIGINTS[info];
  if (info === CborAdditionalInfo.Additional8BitData) return SMALL_BIGINTS[bytes[at + 1]];
  if (info === CborAdditionalInfo.Additional16BitData) return BigInt((bytes[at + 1] << 8) | bytes[at + 2]);
  if (info === CborAdditionalInfo.Additional32BitData) return bigIntOfHalves(0, uint32At(bytes, at + 1));
  return bigIntOfHalves(uint32At(bytes, at + 1), uint32At(bytes, at + 5));
};

/** The exact value of an integer of either sign. */
export const bigIntegerAt = (bytes: Uint8Array, at: number): bigint =>
  majorOf(bytes[at]) === CborMajorType.NegativeInteger ? ~bigArgumentAt(bytes, at) : bigArgumentAt(bytes, at);

/** The value of an integer of either sign. Beyond the safe integers it is rounded, as in `argumentAt`. */
export const integerAt = (bytes: Uint8Array, at: number): number =>
  majorOf(bytes[at]) === CborMajorType.NegativeInteger ? -1 - argumentAt(bytes, at) : argumentAt(bytes, at);

/** The value of an integer of either sign, if a `number` holds it exactly. */
export const exactNumberAt = (bytes: Uint8Array, at: number): number | undefined => {
  const value = integerAt(bytes, at);
  if (Math.abs(value) <= MAX_SAFE) return value;
  const exact = bigIntegerAt(bytes, at);
  // They are compared as text, since Hermes can convert a large bigint to a number wrongly.
  const nearest = Number(`${exact}`);
  return nearest.toFixed() === `${exact}` ? nearest : undefined;
};

/**
 * Whether an integer is from `min` to `max`. It is passed both as a bigint and rounded to a number. Comparing numbers
 * is much faster, and is exact for a bound that is a safe integer, since rounding never crosses such a bound.
 */
export const isBetween = (exact: bigint, rounded: number, min: number | bigint, max: number | bigint): boolean =>
  (typeof min === 'number' ? rounded >= min : exact >= min) &&
  (typeof max === 'number' ? rounded <= max : exact <= max);

/** Whether no shorter head could hold the same argument (§4.2.1). */
export const isShortestHead = (bytes: Uint8Array, at: number): boolean => {
  const width = HEAD_SIZE[bytes[at]] - 1;
  if (width <= 1) return width === 0 || bytes[at + 1] >= CborAdditionalInfo.Additional8BitData;
  // Each width is twice the one before, so the upper half of the bytes must be in use.
  for (let i = 1; i <= width / 2; i++) if (bytes[at + i] !== 0) return true;
  return false;
};

/** Returns where a head ends. For a string of definite length, it returns where the content ends. */
export const tokenEnd = (bytes: Uint8Array, at: number): number =>
  at + HEAD_SIZE[bytes[at]] + (isString(bytes[at]) && !isIndefinite(bytes[at]) ? argumentAt(bytes, at) : 0);

/** Returns the offset of the first head that is not a tag, in the item that starts at `at`. */
export const untagged = (bytes: Uint8Array, at: number): number => {
  let head = at;
  while (majorOf(bytes[head]) === CborMajorType.Tag) head += HEAD_SIZE[bytes[head]];
  return head;
};

/** How messages describe an item of each major type. */
export const MAJOR_NAMES: readonly string[] = [
  'an unsigned integer',
  'a negative integer',
  'a byte string',
  'a text string',
  'an array',
  'a map',
  'a tag',
  'a simple value',
];

/** Describes the item that an initial byte starts, for a message. */
export const describe = (initial: number): string => {
  if (initial === Initial.Break) return 'a break';
  if (isFloat(initial)) return 'a float';
  return (
    ['false', 'true', 'null', 'undefined'][initial - Initial.False] ??
    MAJOR_NAMES[majorOf(initial)] + (isIndefinite(initial) ? ' of indefinite length' : '')
  );
};

/** Describes the item at `at` for a message. A tag is described with its number, unless its head is truncated. */
export const describeAt = (bytes: Uint8Array, at: number): string =>
  majorOf(bytes[at]) === CborMajorType.Tag && at + HEAD_SIZE[bytes[at]] <= bytes.length
    ? `tag ${bigArgumentAt(bytes, at)}`
    : describe(bytes[at]);
