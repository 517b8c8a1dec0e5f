import { hexOf } from './hex';
import { IS_LITTLE_ENDIAN } from './platform';
import { byByte } from './ranges';

/** Most integers are small, and a `bigint` costs an allocation. */
export const SMALL_BIGINTS: readonly bigint[] = /* @__PURE__ */ byByte(BigInt);

// V8 compiles a load from a `BigUint64Array` in line, where `BigInt(n)` and `DataView` each cost a call.
const whole = /* @__PURE__ */ new BigUint64Array(1);
const halves = /* @__PURE__ */ (() => new Uint32Array(whole.buffer))();

/** The unsigned integer with these upper and lower 32 bits. */
export const bigIntOfHalves = (high: number, low: number): bigint => {
  halves[IS_LITTLE_ENDIAN ? 1 : 0] = high;
  halves[IS_LITTLE_ENDIAN ? 0 : 1] = low;
  return whole[0];
};

/** The unsigned integer with these bytes, most significant first. Parsing hex is linear, where shifting is not. */
export const bigIntOfBytes = (bytes: Uint8Array): bigint => BigInt(`0x0${hexOf(bytes, 0, bytes.length)}`);
