// UTF-8 to strings, by whichever way is quickest for the length. A byte-order mark is part of the text.
import { IS_LITTLE_ENDIAN, latin1Slice, NodeBuffer, textDecoder } from './platform';
import { asciiEnd, FIRST_NON_ASCII, NO_POINT, pointAt, sequenceSize, validUtf8End, wrongSize } from './utf8';

/** Up to this length, adding pieces is quickest. V8 would keep a longer sum as its pieces. */
const SHORT_ASCII = 12;
/** Up to this length, ASCII is built by hand sooner than a browser's decoder returns. */
const MEDIUM_ASCII = 96;
/** Up to this many bytes, so is other text. Node's decoder is slow on that, and it has a quick way from UTF-16. */
const MEDIUM_TEXT = NodeBuffer ? 2048 : 256;
/** From this many units on, that way is quicker than passing them as arguments. */
const MANY_UNITS = 24;

const REPLACEMENT = '\ufffd';
const FIRST_OF_TWO_UNITS = 0x10000;
const HIGH_SURROGATE = 0xd800;
const LOW_SURROGATE = 0xdc00;

/** Where UTF-16 is gathered before it becomes a string. It is cleared after use. */
const units = /* @__PURE__ */ (() => new Uint16Array(MEDIUM_TEXT))();

/** Node takes them to be little-endian. */
const unitBytes = /* @__PURE__ */ (() => (IS_LITTLE_ENDIAN ? NodeBuffer?.from(units.buffer) : undefined))();

const shortChars = (bytes: Uint8Array, start: number, end: number): string => {
  let text = '';
  let at = start;
  for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  if (at + 2 <= end) text += String.fromCharCode(bytes[at++], bytes[at++]);
  return at < end ? text + String.fromCharCode(bytes[at]) : text;
};

/** A string with a character for each byte of a range, which may have up to some thousands. */
export const charsOf = (bytes: Uint8Array, start: number, end: number): string => {
  if (end - start <= SHORT_ASCII) return shortChars(bytes, start, end);
  if (latin1Slice) return latin1Slice.call(bytes, start, end);
  const codes = new Array<number>(end - start);
  for (let i = 0; i < codes.length; i++) codes[i] = bytes[start + i];
  return String.fromCharCode(...codes);
};

const takeUnits = (count: number): string => {
  if (unitBytes && count >= MANY_UNITS) {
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

/** The text of up to `MEDIUM_TEXT` bytes, or nothing if they are not UTF-8. */
const decodeByHand = (bytes: Uint8Array, start: number, end: number): string | undefined => {
  let count = 0;
  for (let at = start; at < end;) {
    let point = bytes[at];
    if (point < FIRST_NON_ASCII) {
      at++;
    } else {
      const size = sequenceSize(point);
      point = at + size <= end ? pointAt(bytes, at) : NO_POINT;
      at += size;
      if (point === NO_POINT) {
        units.fill(0, 0, count);
        return undefined;
      }
      if (point >= FIRST_OF_TWO_UNITS) {
        units[count++] = HIGH_SURROGATE + ((point - FIRST_OF_TWO_UNITS) >> 10);
        point = LOW_SURROGATE + (point & 0x3ff);
      }
    }
    units[count++] = point;
  }
  return takeUnits(count);
};

/** For an engine with no decoder of its own. */
const decodeInPieces = (bytes: Uint8Array, start: number, end: number): string => {
  let text = '';
  for (let at = start; at < end;) {
    const validEnd = validUtf8End(bytes, at, Math.min(end, at + MEDIUM_TEXT));
    text += validEnd > at ? decodeByHand(bytes, at, validEnd) : REPLACEMENT;
    at = validEnd > at ? validEnd : at + wrongSize(bytes, at, end);
  }
  return text;
};

/** The text of a range, with U+FFFD for bad bytes as `TextDecoder` gives it. */
export const decodeLoosely = (bytes: Uint8Array, start: number, end: number): string => {
  if (NodeBuffer) return NodeBuffer.prototype.utf8Slice.call(bytes, start, end);
  if (!textDecoder) return decodeInPieces(bytes, start, end);
  try {
    return textDecoder.decode(bytes.subarray(start, end));
  } catch {
    // Browsers refuse views of shared and resizable buffers.
    return textDecoder.decode(bytes.slice(start, end));
  }
};

/** The text of a range, or nothing if it is not UTF-8. */
export const decodeUtf8 = (bytes: Uint8Array, start: number, end: number): string | undefined => {
  if (end - start <= MEDIUM_TEXT) {
    if (asciiEnd(bytes, start, end) < end) return decodeByHand(bytes, start, end);
    return NodeBuffer || end - start <= MEDIUM_ASCII ? charsOf(bytes, start, end) : decodeLoosely(bytes, start, end);
  }
  const text = decodeLoosely(bytes, start, end);
  return text.includes(REPLACEMENT) && validUtf8End(bytes, start, end) < end ? undefined : text;
};
