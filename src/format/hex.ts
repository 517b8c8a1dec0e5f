import { CborContentException } from './errors';
import { byByte } from './head';
import { NodeBuffer } from './node-buffer';
import { nodeFromHex } from './node-hex';
import { quote } from './quote';

/** The value of a character that is known to be a hex digit. Letters of either case have bit 6 set. */
const digitAt = (hex: string, at: number): number => (hex.charCodeAt(at) & 0xf) + 9 * (hex.charCodeAt(at) >> 6);

/** Each byte as two digits. */
const PAIRS = /* @__PURE__ */ byByte((byte) => (256 + byte).toString(16).slice(1));

/** The bytes that hex stands for. Either case, a leading `0x` and white space are fine; all else is `invalid-hex`. */
export const fromHex = (hex: string): Uint8Array => {
  if (NodeBuffer) {
    const bytes = nodeFromHex(hex);
    if (bytes) return bytes;
  }
  const valid = /^\s*(0x)?[\s\da-f]*/i.exec(hex)![0].length;
  const digits = hex.replace(/0x|\s/gi, '');
  if (valid < hex.length || digits.length & 1) {
    const at = Math.min(valid, hex.trimEnd().length - 1);
    const message = `expected hex digits, found ${at < valid ? 'an odd count' : quote(hex[at])} at character ${at}`;
    throw new CborContentException(message, 'invalid-hex', at);
  }
  const bytes = new Uint8Array(digits.length / 2);
  for (let at = 0; at < digits.length; at += 2) bytes[at / 2] = (digitAt(digits, at) << 4) | digitAt(digits, at + 1);
  return bytes;
};

/** A range as lower-case hex, with `prefix` before each pair of digits. While it is made it takes 32 bytes a byte. */
export const toHex = (bytes: Uint8Array, at: number, end: number, prefix = ''): string => {
  let hex = '';
  while (at < end) hex += prefix + PAIRS[bytes[at++]];
  return hex;
};

/** A range of any length as hex, in pieces that each take no more room than their characters. */
export function* hexPieces(bytes: Uint8Array, at: number, end: number): Generator<string> {
  const pieceBytes = 4096;
  for (; at < end; at += pieceBytes) {
    yield Array.from(bytes.subarray(at, Math.min(end, at + pieceBytes)), (byte) => PAIRS[byte]).join('');
  }
}
