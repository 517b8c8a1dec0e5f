// UTF-8 to strings, by whichever way is quickest for the length. A byte-order mark is part of the text.
import { IS_LITTLE_ENDIAN, NodeBuffer, textDecoder } from './platform';
import { asciiEnd, FIRST_NON_ASCII, rightBytes, sequenceSize, validUtf8End } from './utf8';

/** Up to this length, building ASCII by hand is quicker than a call into the platform. */
const SHORT_ASCII = 12;
/** Beyond this many bytes, the platform's decoder wins on any text. */
const LONG_TEXT = 2048;

const REPLACEMENT = 0xfffd;
const FIRST_OF_TWO_UNITS = 0x10000;
const HIGH_SURROGATE = 0xd800;
const LOW_SURROGATE = 0xdc00;

/** Where UTF-16 is gathered before it becomes a string, with room for a last surrogate. It is cleared after use. */
const units = /* @__PURE__ */ new Uint16Array(LONG_TEXT + 1);

/** Node makes a string of them with one copy, but takes them to be little-endian. */
const unitBytes = /* @__PURE__ */ (() => (IS_LITTLE_ENDIAN ? NodeBuffer?.from(units.buffer) : undefined))();

/** A string with a character for each byte of a short range. */
export const charsOf = (bytes: Uint8Array, start: number, end: number): string => {
  let text = '';
  let at = start;
  for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  if (at + 2 <= end) text += String.fromCharCode(bytes[at++], bytes[at++]);
  return at < end ? text + String.fromCharCode(bytes[at]) : text;
};

const takeUnits = (count: number): string => {
  const text =
    unitBytes?.toString('utf16le', 0, 2 * count) ?? Reflect.apply(String.fromCharCode, null, units.subarray(0, count));
  units.fill(0, 0, count);
  return text;
};

const decodeByHand = (bytes: Uint8Array, start: number, end: number): string => {
  let text = '';
  let count = 0;
  for (let at = start; at < end;) {
    let point = bytes[at];
    if (point < FIRST_NON_ASCII) {
      at++;
    } else {
      const size = sequenceSize(point);
      const next = at + rightBytes(bytes, at, end, size);
      if (next === at + size) {
        // The lead keeps the bits after its run of ones, and each byte after it adds six.
        for (point &= 0x7f >> size; ++at < next;) point = (point << 6) | (bytes[at] & 0x3f);
      } else {
        point = REPLACEMENT;
        at = next;
      }
      if (point >= FIRST_OF_TWO_UNITS) {
        units[count++] = HIGH_SURROGATE + ((point - FIRST_OF_TWO_UNITS) >> 10);
        point = LOW_SURROGATE + (point & 0x3ff);
      }
    }
    units[count++] = point;
    if (count >= LONG_TEXT) {
      text += takeUnits(count);
      count = 0;
    }
  }
  return text + takeUnits(count);
};

/** The text of a range, with U+FFFD for bad bytes as `TextDecoder` gives it. */
export const decodeLoosely = (bytes: Uint8Array, start: number, end: number): string => {
  if (end - start <= LONG_TEXT) return decodeByHand(bytes, start, end);
  if (NodeBuffer) return NodeBuffer.prototype.utf8Slice.call(bytes, start, end);
  // Browsers refuse views of shared and resizable buffers, hence the copy.
  return textDecoder?.decode(bytes.slice(start, end)) ?? decodeByHand(bytes, start, end);
};

/** The text of a range, or nothing if it is not UTF-8. */
export const decodeUtf8 = (bytes: Uint8Array, start: number, end: number): string | undefined => {
  if (end - start <= LONG_TEXT && asciiEnd(bytes, start, end) === end) {
    if (end - start <= SHORT_ASCII) return charsOf(bytes, start, end);
    return NodeBuffer ? NodeBuffer.prototype.latin1Slice.call(bytes, start, end) : decodeByHand(bytes, start, end);
  }
  const text = decodeLoosely(bytes, start, end);
  return text.includes('\ufffd') && validUtf8End(bytes, start, end) < end ? undefined : text;
};
