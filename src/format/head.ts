// The head decoder (RFC 8949 §3). Nothing here checks bounds: callers first compare `HEAD_SIZE` with what is left.
import { QUICK_PATHS } from './build';
import { CborAdditionalInfo, CborMajorType, Initial } from './enums';
import { quickBigInt } from './quick-bigint';

/** How the initial byte is split. */
export const enum Bits {
  MajorShift = 5,
  InfoMask = 0x1f,
}

/** The major type of an initial byte. */
export const majorOf = (initial: number): CborMajorType => initial >> Bits.MajorShift;

/** The additional information of an initial byte. */
export const infoOf = (initial: number): number => initial & Bits.InfoMask;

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

/** A table with an entry for each value of a byte. */
export const byByte = <T>(entry: (byte: number) => T): T[] => Array.from({ length: 256 }, (_, byte) => entry(byte));

/** The same for small numbers, packed. */
export const byInitial = (entry: (initial: number) => number): Uint8Array => new Uint8Array(byByte(entry));

/** The bytes that a head takes, by its initial byte. */
export const HEAD_SIZE: Uint8Array = /* @__PURE__ */ byInitial(
  (initial) => [2, 3, 5, 9][infoOf(initial) - CborAdditionalInfo.Additional8BitData] ?? 1,
);

/** Four bytes, most significant first. */
const uint32At = (bytes: Uint8Array, at: number): number =>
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

/** Turns bits into a `bigint` or a float. One serves all readers, since it costs more to make than a reader does. */
export const converter: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Most integers are small, and a `bigint` costs an allocation. */
const SMALL_BIGINTS = /* @__PURE__ */ byByte(BigInt);

/** The argument of a head as eight bytes, most significant first. They last until the next call. */
export const argumentBits = (bytes: Uint8Array, at: number): DataView => {
  const isWide = infoOf(bytes[at]) === CborAdditionalInfo.Additional64BitData;
  converter.setUint32(0, isWide ? uint32At(bytes, at + 1) : 0);
  converter.setUint32(4, isWide ? uint32At(bytes, at + 5) : argumentAt(bytes, at));
  return converter;
};

/** What `argumentBits` gives, as a `bigint`, for an argument of two bytes or more. */
const quickArgumentAt = (bytes: Uint8Array, at: number): bigint => {
  const info = infoOf(bytes[at]);
  if (info === CborAdditionalInfo.Additional16BitData) return quickBigInt(0, (bytes[at + 1] << 8) | bytes[at + 2]);
  const first = uint32At(bytes, at + 1);
  return info === CborAdditionalInfo.Additional32BitData
    ? quickBigInt(0, first)
    : quickBigInt(first, uint32At(bytes, at + 5));
};

/** The exact argument of a head. */
export const bigArgumentAt = (bytes: Uint8Array, at: number): bigint => {
  const info = infoOf(bytes[at]);
  if (info <= CborAdditionalInfo.Additional8BitData) {
    return SMALL_BIGINTS[info < CborAdditionalInfo.Additional8BitData ? info : bytes[at + 1]];
  }
  return QUICK_PATHS ? quickArgumentAt(bytes, at) : argumentBits(bytes, at).getBigUint64(0);
};

/** The exact value of an integer of either sign. */
export const bigIntegerAt = (bytes: Uint8Array, at: number): bigint =>
  majorOf(bytes[at]) === CborMajorType.NegativeInteger ? ~bigArgumentAt(bytes, at) : bigArgumentAt(bytes, at);

/** The value of an integer of either sign, rounded as by `argumentAt`. */
export const integerAt = (bytes: Uint8Array, at: number): number =>
  majorOf(bytes[at]) === CborMajorType.NegativeInteger ? -1 - argumentAt(bytes, at) : argumentAt(bytes, at);

/** Whether no shorter head could hold the same argument (§4.2.1). */
export const isShortestHead = (bytes: Uint8Array, at: number): boolean => {
  const width = HEAD_SIZE[bytes[at]] - 1;
  // Each width is twice the one before, so the upper half of the bits must be in use.
  return !width || argumentAt(bytes, at) >= (width > 1 ? 16 ** width : CborAdditionalInfo.Additional8BitData);
};

/** Where a head ends, or for a string of definite length, where its content does. */
export const tokenEnd = (bytes: Uint8Array, at: number): number =>
  at + HEAD_SIZE[bytes[at]] + (isString(bytes[at]) && !isIndefinite(bytes[at]) ? argumentAt(bytes, at) : 0);

/** What messages call an item of each major type. */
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

/** What messages call the item that an initial byte starts. */
export const describe = (initial: number): string => {
  if (initial === Initial.Break) return 'a break';
  if (isFloat(initial)) return 'a float';
  return (
    ['false', 'true', 'null', 'undefined'][initial - Initial.False] ??
    MAJOR_NAMES[majorOf(initial)] + (isIndefinite(initial) ? ' of indefinite length' : '')
  );
};
