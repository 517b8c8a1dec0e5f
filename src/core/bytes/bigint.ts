import { hexOf } from './hex';
import { IS_LITTLE_ENDIAN } from './platform';
import { byteTable } from './ranges';

/** The bigints from 0 to 255. Most integers are small, and creating a `bigint` costs an allocation. */
export const SMALL_BIGINTS: readonly bigint[] = /* @__PURE__ */ byteTable(BigInt);

// V8 inlines a load from a `BigUint64Array`, whereas `BigInt(n)` and `DataView` each cost a call.
const uint64 = /* @__PURE__ */ new BigUint64Array(1);
const halves = /* @__PURE__ */ (() => new Uint32Array(uint64.buffer))();

/** Returns the unsigned 64-bit integer that has these upper and lower 32 bits. */
export const bigIntOfHalves = (high: number, low: number): bigint => {
  halves[IS_LITTLE_ENDIAN ? 1 : 0] = high;
  halves[IS_LITTLE_ENDIAN ? 0 : 1] = low;
  return uint64[0];
};

/** Converts big-endian bytes to an unsigned integer. Parsing hex takes linear time, and shifting would not. */
export const bigIntOfBytes = (bytes: Uint8Array): bigint => BigInt(`0x0${hexOf(bytes, 0, bytes.length)}`);
