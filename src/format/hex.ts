import { CborContentException } from './errors';
import { byInitial } from './head';
import { nativeWriteHex } from './platform';
import { quote } from './quote';
import { BATCH } from './utf8';

const DIGITS = '0123456789abcdef';
const NOT_A_DIGIT = 0xff;

/** The value of each Latin-1 character as a hex digit. */
const DIGIT_VALUE = /* @__PURE__ */ byInitial((code) => {
  const value = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(value) ? NOT_A_DIGIT : value;
});

/** Node reads only the low byte of each character, and so would take `İ` for `0`. */
const BEYOND_LATIN1 = /[\u0100-\uffff]/;

function invalidHex(expected: string, found: string, at: number): CborContentException {
  return new CborContentException(`expected ${expected}, found ${found} at character ${at}`, 'invalid-hex', at);
}

/** The bytes that hex stands for. Either case, a leading `0x` and white space are fine; all else is `invalid-hex`. */
export function fromHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length >> 1);
  if (nativeWriteHex !== undefined && !BEYOND_LATIN1.test(hex) && nativeWriteHex(bytes, hex) * 2 === hex.length) {
    return bytes;
  }
  let count = 0;
  let high = 0;
  let highAt = -1;
  for (let at = /^\s*(0x)?/i.exec(hex)![0].length; at < hex.length; at++) {
    const digit = DIGIT_VALUE[hex.charCodeAt(at)] ?? NOT_A_DIGIT;
    if (digit === NOT_A_DIGIT) {
      if (hex[at].trim() !== '') throw invalidHex('a hex digit', quote(hex[at]), at);
    } else if (highAt < 0) {
      high = digit;
      highAt = at;
    } else {
      bytes[count++] = (high << 4) | digit;
      highAt = -1;
    }
  }
  if (highAt >= 0) throw invalidHex('an even count of hex digits', 'one left over', highAt);
  return count === bytes.length ? bytes : bytes.subarray(0, count);
}

/** A range as lower-case hex. */
export function toHex(bytes: Uint8Array, start: number, end: number): string {
  let hex = '';
  for (let at = start; at < end;) {
    const codes: number[] = [];
    for (const stop = Math.min(end, at + BATCH); at < stop; at++) {
      codes.push(DIGITS.charCodeAt(bytes[at] >> 4), DIGITS.charCodeAt(bytes[at] & 0xf));
    }
    hex += String.fromCharCode(...codes);
  }
  return hex;
}
