// IEEE 754 floats (RFC 8949 §3.3). `at` is always the offset of the float's head.
import { Initial } from './enums';
import { argumentAt, bigArgumentAt, uint32At } from './head';

/** How many bits of fraction each width has. */
const HALF_FRACTION = 10;
const SINGLE_FRACTION = 23;
const DOUBLE_FRACTION = 52;

const MAX_HALF_VALUE = 65504;
/** Every finite half is a multiple of 2^-24. */
const HALF_STEPS_IN_ONE = 0x100_0000;
const HALF_TOP_EXPONENT = 31;

/** Converts bits to a float. All readers share it, since creating a `DataView` costs more than creating a reader. */
const converter = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Returns the value of a half-precision float's 16 bits (Appendix D). */
const halfOf = (bits: number): number => {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> HALF_FRACTION) & HALF_TOP_EXPONENT;
  const fraction = bits % (1 << HALF_FRACTION);
  if (exponent === HALF_TOP_EXPONENT) return fraction === 0 ? sign * Infinity : NaN;
  const steps = exponent === 0 ? fraction : ((1 << HALF_FRACTION) + fraction) * (1 << (exponent - 1));
  return (sign * steps) / HALF_STEPS_IN_ONE;
};

/** Returns the value of a float of any width. */
export const floatAt = (bytes: Uint8Array, at: number): number => {
  if (bytes[at] === Initial.Half) return halfOf(argumentAt(bytes, at));
  converter.setUint32(0, uint32At(bytes, at + 1));
  if (bytes[at] === Initial.Single) return converter.getFloat32(0);
  converter.setUint32(4, uint32At(bytes, at + 5));
  return converter.getFloat64(0);
};

const fractionBits = (initial: number): number =>
  initial === Initial.Half ? HALF_FRACTION : initial === Initial.Single ? SINGLE_FRACTION : DOUBLE_FRACTION;

/**
 * Returns a NaN's fraction, shifted left to the width of a double's, so that NaNs of any width can be compared
 * (§5.6.1).
 */
export const nanPayloadAt = (bytes: Uint8Array, at: number): bigint =>
  BigInt.asUintN(DOUBLE_FRACTION, bigArgumentAt(bytes, at) << BigInt(DOUBLE_FRACTION - fractionBits(bytes[at])));

/** Whether a half-precision float can hold a finite number exactly. */
export const isHalf = (value: number): boolean => {
  if (Math.abs(value) > MAX_HALF_VALUE) return false;
  // A half is an integer multiple of 2^-24 with at most 11 significant bits: its fraction, and the implicit one.
  let steps = Math.abs(value) * HALF_STEPS_IN_ONE;
  while (steps >= 2 << HALF_FRACTION) steps /= 2;
  return Number.isInteger(steps);
};

/** Whether a float of 16, 32 or 64 bits holds a number exactly. */
export const fitsIn = (value: number, bits: number): boolean =>
  bits === 64 || !isFinite(value) || (bits === 32 ? Math.fround(value) === value : isHalf(value));

/** Whether a narrower float holds the same value, or for a NaN the same payload (§4.1). */
export const fitsNarrower = (bytes: Uint8Array, at: number): boolean => {
  const initial = bytes[at];
  if (initial === Initial.Half) return false;
  const size = Math.abs(floatAt(bytes, at));
  if (!isFinite(size)) {
    const droppedBits = DOUBLE_FRACTION - (initial === Initial.Double ? SINGLE_FRACTION : HALF_FRACTION);
    return BigInt.asUintN(droppedBits, nanPayloadAt(bytes, at)) === 0n;
  }
  return initial === Initial.Double ? Math.fround(size) === size : isHalf(size);
};
