// Hex may encode a private key, so it is never matched against a regular expression. The engine would keep the text of
// the last match in `RegExp.input`.
import { canDecodeInBatches, decodeInBatches } from './hex-batches';
import { hexSlice, nativeFromHex, nativeToHex } from './platform';
import { byteTable } from './ranges';

/** Describes why a text is not valid hex. */
export interface BadHex {
  /** The index of the first character that is not a digit, or of the last digit if their count is odd. */
  readonly at: number;
  readonly isOdd: boolean;
}

/** Maps a character code to its value as a hex digit, or to NaN. */
const DIGITS = /* @__PURE__ */ byteTable((code) => parseInt(String.fromCharCode(code), 16));

/** Maps a byte to its two hex digits. */
const PAIRS = /* @__PURE__ */ byteTable((byte) => byte.toString(16).padStart(2, '0'));

/** Longer ranges are converted this many bytes at a time. */
const PIECE_BYTES = 4096;

/** For fewer digits than this, a call into the platform costs more than it saves. */
const MIN_FAST_DIGITS = 64;

/** Returns the index of the first digit, after any white space and `0x`. */
const digitsStart = (hex: string): number => {
  const at = hex.length - hex.trimStart().length;
  return hex[at] === '0' && (hex[at + 1] === 'x' || hex[at + 1] === 'X') ? at + 2 : at;
};

/**
 * The fast path for text that has only pairs of hex digits. Returns `undefined` for other or short text, or if the
 * platform supports neither `Uint8Array.fromHex` nor `decodeInBatches`.
 */
const parseFast = (digits: string): Uint8Array | undefined => {
  if (digits.length < MIN_FAST_DIGITS) return undefined;
  if (!nativeFromHex) return canDecodeInBatches(digits) ? decodeInBatches(digits) : undefined;
  try {
    return nativeFromHex(digits);
  } catch {
    return undefined;
  }
};

const parsePortably = (hex: string, start: number): Uint8Array | BadHex => {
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

/** Decodes hex into a new buffer. It accepts upper and lower case, a leading `0x` and white space. */
export const parseHex = (hex: string): Uint8Array | BadHex => {
  const start = digitsStart(hex);
  return parseFast(hex.slice(start).trimEnd()) ?? parsePortably(hex, start);
};

/** Encodes a range as lower-case hex. The caller must ensure that the result fits in a string. */
export const hexOf = (bytes: Uint8Array, start: number, end: number): string => {
  if (hexSlice) return hexSlice.call(bytes, start, end);
  if (nativeToHex) return nativeToHex.call(bytes.subarray(start, end));
  if (end - start > PIECE_BYTES) return Array.from(hexPieces(bytes, start, end)).join('');
  // Joining creates one flat string, whereas concatenating would keep a rope node for each pair.
  const pairs: string[] = [];
  for (let at = start; at < end; at++) pairs.push(PAIRS[bytes[at]]);
  return pairs.join('');
};

/** Encodes a range of any length as hex, and yields it in short pieces. */
export function* hexPieces(bytes: Uint8Array, start: number, end: number): Generator<string> {
  for (let at = start; at < end; at += PIECE_BYTES) yield hexOf(bytes, at, Math.min(end, at + PIECE_BYTES));
}
