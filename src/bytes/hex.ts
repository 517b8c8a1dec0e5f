// Hex may be a private key, so no regular expression sees it: the last one to match keeps its text in `RegExp.input`.
import { canDecodeInBatches, decodeInBatches } from './hex-batches';
import { hexSlice, nativeFromHex, nativeToHex } from './platform';
import { byByte } from './ranges';

/** Why some text is not hex. */
export interface BadHex {
  /** The index of the first character that is no digit, or of the last digit of an odd count. */
  readonly at: number;
  readonly isOdd: boolean;
}

/** By character: its value as a digit, or NaN. */
const DIGITS = /* @__PURE__ */ byByte((code) => parseInt(String.fromCharCode(code), 16));

/** By byte: its two digits. */
const PAIRS = /* @__PURE__ */ byByte((byte) => byte.toString(16).padStart(2, '0'));

/** Longer ranges are converted this many bytes at a time. */
const PIECE_BYTES = 4096;

/** Below this many, a call into the platform costs more than it saves. */
const FEW_DIGITS = 64;

/** Where the digits start, after any white space and `0x`. */
const digitsStart = (hex: string): number => {
  const at = hex.length - hex.trimStart().length;
  return hex[at] === '0' && (hex[at + 1] === 'x' || hex[at + 1] === 'X') ? at + 2 : at;
};

/** The bytes of nothing but pairs of digits, if the platform has a quick way to them. */
const parseQuickly = (digits: string): Uint8Array | undefined => {
  if (digits.length < FEW_DIGITS) return undefined;
  if (!nativeFromHex) return canDecodeInBatches(digits) ? decodeInBatches(digits) : undefined;
  try {
    return nativeFromHex(digits);
  } catch {
    return undefined;
  }
};

const parseByHand = (hex: string, start: number): Uint8Array | BadHex => {
  const bytes = new Uint8Array((hex.length - start) >> 1);
  let count = 0;
  for (let at = start; at < hex.length; at++) {
    const digit = DIGITS[hex.charCodeAt(at)];
    if (digit >= 0) {
      bytes[count >> 1] |= count % 2 === 0 ? digit << 4 : digit;
      count++;
    } else if (hex[at].trim() !== '') {
      return { at, isOdd: false };
    }
  }
  if (count % 2 === 1) return { at: hex.trimEnd().length - 1, isOdd: true };
  return count === 2 * bytes.length ? bytes : bytes.slice(0, count / 2);
};

/** The bytes that hex stands for, in a buffer of their own. Either case, a leading `0x` and white space are fine. */
export const parseHex = (hex: string): Uint8Array | BadHex => {
  const start = digitsStart(hex);
  return parseQuickly(hex.slice(start).trimEnd()) ?? parseByHand(hex, start);
};

/** A range as lower-case hex, which must be no longer than a string can be. */
export const hexOf = (bytes: Uint8Array, start: number, end: number): string => {
  if (hexSlice) return hexSlice.call(bytes, start, end);
  if (nativeToHex) return nativeToHex.call(bytes.subarray(start, end));
  if (end - start > PIECE_BYTES) return Array.from(hexPieces(bytes, start, end)).join('');
  // Joining makes one flat string, where adding would keep a node for each pair.
  const pairs: string[] = [];
  for (let at = start; at < end; at++) pairs.push(PAIRS[bytes[at]]);
  return pairs.join('');
};

/** A range of any length as hex, in short pieces. */
export function* hexPieces(bytes: Uint8Array, start: number, end: number): Generator<string> {
  for (let at = start; at < end; at += PIECE_BYTES) yield hexOf(bytes, at, Math.min(end, at + PIECE_BYTES));
}
