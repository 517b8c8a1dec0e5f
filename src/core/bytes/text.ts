// Decodes UTF-8 by whichever method is fastest for the length. A byte-order mark is kept as part of the text.
import { IS_LITTLE_ENDIAN, latin1Slice, NodeBuffer, textDecoder } from './platform';
import {
  asciiEnd,
  codePointAt,
  FIRST_NON_ASCII,
  invalidSequenceSize,
  NO_CODE_POINT,
  sequenceSize,
  validUtf8End,
} from './utf8';

/** Up to this length, concatenation is fastest. V8 would keep a longer result as a rope of its pieces. */
const MAX_CONCAT_LENGTH = 12;
/** Up to this length, decoding ASCII in JavaScript is faster than a call to a browser's decoder. */
const MAX_JS_ASCII_BYTES = 96;
/**
 * Up to this many bytes, text that is not ASCII is decoded in JavaScript. The limit is higher in Node, whose decoder is
 * slow on such text, and which can create a string from UTF-16 quickly.
 */
const MAX_JS_DECODE_BYTES = NodeBuffer ? 2048 : 256;
/** For this many UTF-16 code units or more, Node's conversion is faster than `String.fromCharCode`. */
const MIN_NATIVE_UNITS = 24;

const REPLACEMENT = '\ufffd';
const FIRST_SUPPLEMENTARY = 0x10000;
const HIGH_SURROGATE = 0xd800;
const LOW_SURROGATE = 0xdc00;

/** The buffer in which UTF-16 code units are collected before they become a string. It is cleared after use. */
const units = /* @__PURE__ */ (() => new Uint16Array(MAX_JS_DECODE_BYTES))();

/** A `Buffer` over `units`. Node reads UTF-16 only as little-endian. */
const unitBytes = /* @__PURE__ */ (() => (IS_LITTLE_ENDIAN ? NodeBuffer?.from(units.buffer) : undefined))();

const shortLatin1 = (bytes: Uint8Array, start: number, end: number): string => {
  let text = '';
  let at = start;
  for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  if (at + 2 <= end) text += String.fromCharCode(bytes[at++], bytes[at++]);
  return at < end ? text + String.fromCharCode(bytes[at]) : text;
};

/** Returns a string with one character for each byte (Latin-1). The range must not exceed a few thousand bytes. */
export const latin1Of = (bytes: Uint8Array, start: number, end: number): string => {
  if (end - start <= MAX_CONCAT_LENGTH) return shortLatin1(bytes, start, end);
  if (latin1Slice) return latin1Slice.call(bytes, start, end);
  const codes = new Array<number>(end - start);
  for (let i = 0; i < codes.length; i++) codes[i] = bytes[start + i];
  return String.fromCharCode(...codes);
};

/** Creates a string from the first `count` code units in `units`, and clears them. */
const flushUnits = (count: number): string => {
  if (unitBytes && count >= MIN_NATIVE_UNITS) {
    const text = unitBytes.toString('utf16le', 0, 2 * count);
    units.fill(0, 0, count);
    return text;
  }
  const codes = new Array<number>(count);
  for (let i = 0; i < count; i++) {
    codes[i] = units[i];
    units[i] = 0;
  }
  return String.fromCharCode(...codes);
};

/** Decodes at most `MAX_JS_DECODE_BYTES` bytes. Returns `undefined` if they are not valid UTF-8. */
const decodeInJs = (bytes: Uint8Array, start: number, end: number): string | undefined => {
  let count = 0;
  for (let at = start; at < end;) {
    let point = bytes[at];
    if (point < FIRST_NON_ASCII) {
      at++;
    } else {
      const size = sequenceSize(point);
      point = at + size <= end ? codePointAt(bytes, at) : NO_CODE_POINT;
      at += size;
      if (point === NO_CODE_POINT) {
        units.fill(0, 0, count);
        return undefined;
      }
      if (point >= FIRST_SUPPLEMENTARY) {
        units[count++] = HIGH_SURROGATE + ((point - FIRST_SUPPLEMENTARY) >> 10);
        point = LOW_SURROGATE + (point & 0x3ff);
      }
    }
    units[count++] = point;
  }
  return flushUnits(count);
};

/** The fallback for engines that have no native decoder. */
const decodeInPieces = (bytes: Uint8Array, start: number, end: number): string => {
  let text = '';
  for (let at = start; at < end;) {
    const validEnd = validUtf8End(bytes, at, Math.min(end, at + MAX_JS_DECODE_BYTES));
    text += validEnd > at ? decodeInJs(bytes, at, validEnd) : REPLACEMENT;
    at = validEnd > at ? validEnd : at + invalidSequenceSize(bytes, at, end);
  }
  return text;
};

/** Decodes UTF-8, and replaces invalid bytes with U+FFFD just as `TextDecoder` does. */
export const decodeUtf8Lossy = (bytes: Uint8Array, start: number, end: number): string => {
  if (NodeBuffer) return NodeBuffer.prototype.utf8Slice.call(bytes, start, end);
  if (!textDecoder) return decodeInPieces(bytes, start, end);
  try {
    return textDecoder.decode(bytes.subarray(start, end));
  } catch {
    // Browsers reject views of shared and resizable buffers.
    return textDecoder.decode(bytes.slice(start, end));
  }
};

/** Decodes UTF-8. Returns `undefined` if the range is not valid UTF-8. */
export const decodeUtf8 = (bytes: Uint8Array, start: number, end: number): string | undefined => {
  if (end - start <= MAX_JS_DECODE_BYTES) {
    if (asciiEnd(bytes, start, end) < end) return decodeInJs(bytes, start, end);
    return NodeBuffer || end - start <= MAX_JS_ASCII_BYTES
      ? latin1Of(bytes, start, end)
      : decodeUtf8Lossy(bytes, start, end);
  }
  const text = decodeUtf8Lossy(bytes, start, end);
  return text.includes(REPLACEMENT) && validUtf8End(bytes, start, end) < end ? undefined : text;
};
