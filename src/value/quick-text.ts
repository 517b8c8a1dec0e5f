// A second, quicker way to what `decodeUtf8` returns, kept here so that it adds nothing to a bundle of the reader alone.
// tests/properties holds the two together.
import { NodeBuffer } from '../format/node-buffer';
import { checkUtf8, decodeUtf8, Utf8 } from '../format/utf8';

/** The top bit of each of four bytes. */
const NOT_ASCII = 0x80808080;

/** Up to this length, building an ASCII string by hand is quicker than a call into the platform. */
const SHORT_TEXT = 12;

/** Beyond this, the platform's decoder wins on any text. */
const LONGEST_BY_HAND = 1024;

const isAscii = (bytes: Uint8Array, view: DataView, at: number, end: number): boolean => {
  let seen = 0;
  for (; at + 4 <= end; at += 4) seen |= view.getInt32(at, true);
  for (; at < end; at++) seen |= bytes[at];
  return (seen & NOT_ASCII) === 0;
};

const shortAscii = (bytes: Uint8Array, at: number, end: number): string => {
  let text = '';
  for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  if (at + 2 <= end) text += String.fromCharCode(bytes[at++], bytes[at++]);
  return at < end ? text + String.fromCharCode(bytes[at]) : text;
};

/** Decodes valid UTF-8. */
const byHand = (bytes: Uint8Array, at: number, end: number): string => {
  const units = new Array<number>(end - at);
  let count = 0;
  while (at < end) {
    let point = bytes[at++];
    if (point >= Utf8.Continuation) {
      const more = point < Utf8.FirstLeadOfThree ? 1 : point < Utf8.FirstLeadOfFour ? 2 : 3;
      point &= Utf8.PayloadMask >> more;
      for (let i = 0; i < more; i++) point = (point << Utf8.PayloadBits) | (bytes[at++] & Utf8.PayloadMask);
      if (more === 3) {
        units[count++] = 0xd800 + ((point - 0x10000) >> 10);
        point = 0xdc00 + (point & 0x3ff);
      }
    }
    units[count++] = point;
  }
  units.length = count;
  return String.fromCharCode(...units);
};

/** Decodes a range of `bytes`, of which `view` is a view, or throws a fault. */
export const quickText = (bytes: Uint8Array, view: DataView, start: number, end: number): string => {
  if (end - start > LONGEST_BY_HAND) return decodeUtf8(bytes, start, end, start);
  if (isAscii(bytes, view, start, end)) {
    if (end - start <= SHORT_TEXT) return shortAscii(bytes, start, end);
    return NodeBuffer ? NodeBuffer.prototype.utf8Slice.call(bytes, start, end) : byHand(bytes, start, end);
  }
  checkUtf8(bytes, start, end, start);
  return byHand(bytes, start, end);
};
