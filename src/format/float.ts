// IEEE 754 floats (RFC 8949 §3.3). `at` is always the offset of the float's head.
import { Initial } from './enums';
import { argumentAt, argumentBits, bigArgumentAt, converter } from './head';

const enum Half {
  /** How many fewer bits of fraction it has than a single. */
  MissingBits = 13,
  MovedMagnitude = 0x7fff << MissingBits,
  MovedExponent = 0x7c00 << MissingBits,
  MovedSign = 15 + MissingBits,
  BiasDifference = 127 - 15,
  SignificandLimit = 1 << 11,
  StepsInOne = 1 << 24,
  Largest = 65504,
}

const enum Single {
  Exponent = 0xff << 23,
  Sign = 31,
}

/** A double's bits of fraction, and how many more that is than each narrower width has. */
const enum Fraction {
  Double = 52,
  OverSingle = Double - 23,
  OverHalf = Double - 10,
}

/** The value of a float of any width. */
export const floatAt = (bytes: Uint8Array, at: number): number => {
  if (bytes[at] === Initial.Double) return argumentBits(bytes, at).getFloat64(0);
  if (bytes[at] === Initial.Single) return argumentBits(bytes, at).getFloat32(4);
  // Moved up to where a single has them, a half's bits make a single that is too small by the difference of the biases.
  const bits = argumentAt(bytes, at) << Half.MissingBits;
  // Infinity and NaN, whose exponent is all ones, must have the single's so too.
  const exponent = ~bits & Half.MovedExponent ? 0 : Single.Exponent;
  converter.setUint32(0, (bits & Half.MovedMagnitude) | exponent | ((bits >> Half.MovedSign) << Single.Sign));
  return converter.getFloat32(0) * 2 ** Half.BiasDifference;
};

/** A NaN's significand, shifted up to fill a double's 52 bits: by 42 for a half, 29 for a single (§5.6.1). */
export const nanPayloadAt = (bytes: Uint8Array, at: number): bigint =>
  BigInt.asUintN(Fraction.Double, bigArgumentAt(bytes, at) << [42n, 29n, 0n][bytes[at] - Initial.Half]);

/** Whether a narrower float holds the same value, or for a NaN the same payload (§4.1). */
export const fitsNarrower = (bytes: Uint8Array, at: number): boolean => {
  const initial = bytes[at];
  let size = Math.abs(floatAt(bytes, at));
  if (initial === Initial.Half) return false;
  if (!isFinite(size)) {
    return !BigInt.asUintN(
      initial === Initial.Double ? Fraction.OverSingle : Fraction.OverHalf,
      nanPayloadAt(bytes, at),
    );
  }
  if (initial === Initial.Double) return Math.fround(size) === size;
  if (size > Half.Largest) return false;
  // A half is a whole number of its smallest steps, with at most 11 significant bits.
  for (size *= Half.StepsInOne; size >= Half.SignificandLimit;) size /= 2;
  return size % 1 === 0;
};
