// Node's V8 compiles a load from a `BigUint64Array` in line, where `BigInt(n)` and `DataView` each cost a call.

const whole = /* @__PURE__ */ new BigUint64Array(1);
const halves = /* @__PURE__ */ (() => new Uint32Array(whole.buffer))();

/** Which half is the low one on this machine. The other stays 0. */
const LOW = /* @__PURE__ */ (() => {
  whole[0] = 1n;
  return halves.indexOf(1);
})();

/** An integer from 0 to 2^32 − 1 as a `bigint`. */
export const quickBigInt = (value: number): bigint => {
  halves[LOW] = value;
  return whole[0];
};
