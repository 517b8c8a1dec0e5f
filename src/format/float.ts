// IEEE 754 floats (RFC 8949 §3.3). `at` is always the offset of the float's head.
import { Initial } from './enums';
import { argumentAt, argumentBits, bigArgumentAt } from './head';

const enum Half {
  FractionSteps = 0x400,
  FractionBits = 10,
  ExponentMask = 0x1f,
  SignBit = 0x8000,
  /** One over the smallest half above zero. */
  Scale = 2 ** 24,
  Largest = 65504,
}

/** The value of a float of any width. */
export const floatAt = (bytes: Uint8Array, at: number): number => {
  if (bytes[at] === Initial.Double) return argumentBits(bytes, at).getFloat64(0);
  if (bytes[at] === Initial.Single) return argumentBits(bytes, at).getFloat32(4);
  const bits = argumentAt(bytes, at);
  const exponent = (bits >> Half.FractionBits) & Half.ExponentMask;
  const fraction = bits % Half.FractionSteps;
  const steps = exponent ? (Half.FractionSteps + fraction) * 2 ** (exponent - 1) : fraction;
  const size = exponent < Half.ExponentMask ? steps / Half.Scale : fraction ? NaN : Infinity;
  return bits < Half.SignBit ? size : -size;
};

/** The significand of a NaN, widened with zeros on the right to the 52 bits of a double (§4.1, §5.6.1). */
export const nanPayloadAt = (bytes: Uint8Array, at: number): bigint =>
  BigInt.asUintN(52, bigArgumentAt(bytes, at) << [42n, 29n, 0n][bytes[at] - Initial.Half]);

/** Whether a narrower float holds the same value, or for a NaN the same payload (§4.1). */
export const fitsNarrower = (bytes: Uint8Array, at: number): boolean => {
  const initial = bytes[at];
  let size = Math.abs(floatAt(bytes, at));
  if (initial === Initial.Half) return false;
  if (!isFinite(size)) return !BigInt.asUintN(initial === Initial.Double ? 29 : 42, nanPayloadAt(bytes, at));
  if (initial === Initial.Double) return Math.fround(size) === size;
  if (size > Half.Largest) return false;
  // A half is a whole number of its smallest steps, with at most 11 significant bits.
  for (size *= Half.Scale; size >= 2 * Half.FractionSteps;) size /= 2;
  return Number.isInteger(size);
};
