// IEEE 754 floats (RFC 8949 §3.3). `at` is always the offset of the float's head.
import { Initial } from './enums';
import { argumentAt, uint32At } from './head';

const enum Half {
  FractionBits = 10,
  FractionMask = 0x3ff,
  ExponentMask = 0x1f,
  Bias = 15,
  SignBit = 0x8000,
  Largest = 65504,
}

/** Turns bits into floats. One for all readers, since a `DataView` costs more to make than a reader does. */
const converter = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function halfToNumber(bits: number): number {
  const exponent = (bits >> Half.FractionBits) & Half.ExponentMask;
  const fraction = (bits & Half.FractionMask) / (1 << Half.FractionBits);
  const sign = bits & Half.SignBit ? -1 : 1;
  if (exponent === Half.ExponentMask) return fraction === 0 ? sign * Infinity : NaN;
  return (sign * (exponent === 0 ? 2 * fraction : (1 + fraction) * (1 << exponent))) / (1 << Half.Bias);
}

/** The value of a float of any width. */
export function floatAt(bytes: Uint8Array, at: number): number {
  const initial = bytes[at];
  if (initial === Initial.Half) return halfToNumber((bytes[at + 1] << 8) | bytes[at + 2]);
  converter.setUint32(0, uint32At(bytes, at + 1));
  if (initial === Initial.Single) return converter.getFloat32(0);
  converter.setUint32(4, uint32At(bytes, at + 5));
  return converter.getFloat64(0);
}

/** The significand of a NaN, widened with zeros on the right to the 52 bits of a double (RFC 8949 §4.1, §5.6.1). */
export function nanPayloadAt(bytes: Uint8Array, at: number): number {
  const initial = bytes[at];
  if (initial === Initial.Half) return (argumentAt(bytes, at) % 2 ** 10) * 2 ** 42;
  if (initial === Initial.Single) return (argumentAt(bytes, at) % 2 ** 23) * 2 ** 29;
  return (uint32At(bytes, at + 1) % 2 ** 20) * 2 ** 32 + uint32At(bytes, at + 5);
}

/** Whether no narrower float holds the same value, or for a NaN the same payload (§4.1). */
export function isShortestFloat(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] === Initial.Half) return true;
  const isDouble = bytes[at] === Initial.Double;
  const size = Math.abs(floatAt(bytes, at));
  if (Number.isNaN(size)) return nanPayloadAt(bytes, at) % (isDouble ? 2 ** 29 : 2 ** 42) !== 0;
  if (isDouble) return Math.fround(size) !== size;
  if (size > Half.Largest) return size !== Infinity;
  // A half is a whole number of its smallest steps, 2^-24, with at most 11 significant bits.
  let steps = size * 2 ** 24;
  while (steps >= 2 ** 11) steps /= 2;
  return !Number.isInteger(steps);
}
