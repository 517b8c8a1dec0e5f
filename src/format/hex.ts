import { CborContentException } from './errors';
import { byInitial } from './head';
import { quote } from './quote';

const enum Hex {
  Base = 16,
  /** Strings are joined from batches of this many bytes, since adding one pair at a time makes a large rope. */
  Batch = 4096,
}

/** For each Latin-1 character, one more than its value as a hex digit, or 0 if it is none. */
const DIGITS = /* @__PURE__ */ byInitial((code) => parseInt(String.fromCharCode(code), Hex.Base) + 1);

/** Node's own `Buffer`, if there is one. Its polyfills, which have no `hexWrite`, read bad hex as good. */
const NodeBuffer = /* @__PURE__ */ (() => globalThis.Buffer?.prototype.hexWrite && globalThis.Buffer)();

/** Node reads only the low byte of each character, and so would take `İ` for `0`. */
const BEYOND_LATIN1 = /[\u0100-\uffff]/;

const invalidHex = (found: string, at: number): CborContentException =>
  new CborContentException(`expected pairs of hex digits, found ${found} at character ${at}`, 'invalid-hex', at);

/** The bytes that hex stands for. Either case, a leading `0x` and white space are fine; all else is `invalid-hex`. */
export const fromHex = (hex: string): Uint8Array => {
  if (NodeBuffer && !BEYOND_LATIN1.test(hex)) {
    const bytes = NodeBuffer.from(hex, 'hex');
    if (2 * bytes.length === hex.length) return bytes;
  }
  const bytes = new Uint8Array(hex.length >> 1);
  let digits = 0;
  for (let at = /^\s*(0x)?/i.exec(hex)![0].length; at < hex.length; at++) {
    const digit = DIGITS[hex.charCodeAt(at)];
    if (digit) bytes[digits >> 1] |= (digit - 1) << (digits++ & 1 ? 0 : 4);
    else if (hex[at].trim()) throw invalidHex(quote(hex[at]), at);
  }
  if (digits & 1) throw invalidHex('an odd count', hex.trimEnd().length - 1);
  return bytes.subarray(0, digits >> 1);
};

/** A range as lower-case hex, with `prefix` before each pair of digits. */
export const toHex = (bytes: Uint8Array, start: number, end: number, prefix = ''): string => {
  let hex = '';
  for (let at = start; at < end; at += Hex.Batch) {
    const batch = bytes.subarray(at, Math.min(end, at + Hex.Batch));
    hex += Array.from(batch, (byte) => prefix + byte.toString(Hex.Base).padStart(2, '0')).join('');
  }
  return hex;
};
