// V8 compiles a load from a `BigUint64Array` in line, where `BigInt(n)` and `DataView` each cost a call.
import { IS_LITTLE_ENDIAN } from './byte-order';

const whole = /* @__PURE__ */ new BigUint64Array(1);
const halves = /* @__PURE__ */ (() => new Uint32Array(whole.buffer))();

/** The unsigned integer with these upper and lower 32 bits. */
export const quickBigInt = (high: number, low: number): bigint => {
  halves[IS_LITTLE_ENDIAN ? 1 : 0] = high;
  halves[IS_LITTLE_ENDIAN ? 0 : 1] = low;
  return whole[0];
};
