// A second, quicker way to what `decodeUtf8` returns, kept here to add nothing to a bundle of the reader alone.
// tests/format/platform.test.ts holds both to `TextDecoder`.
import { IS_LITTLE_ENDIAN } from '../format/byte-order';
import { NodeBuffer } from '../format/node-buffer';
import { Ascii, shortAscii } from '../format/short-ascii';
import { decodeUtf8, Unicode, Utf8 } from '../format/utf8';

const enum Text {
  /** Beyond this, the platform's decoder wins on any text. */
  Long = 2048,
  /** The top bit of each of four bytes. */
  NotAscii = 0x80808080 | 0,
}

/** Where UTF-16 is gathered before it becomes a string. Nothing in it outlasts a call. */
const units = /* @__PURE__ */ new Uint16Array(Text.Long);

/** Node makes a string of them with one copy, but takes them to be little-endian. */
const unitBytes = /* @__PURE__ */ (() =>
  NodeBuffer && IS_LITTLE_ENDIAN ? NodeBuffer.from(units.buffer) : undefined)();

const isAscii = (bytes: Uint8Array, view: DataView, at: number, end: number): boolean => {
  for (; at + 4 <= end; at += 4) if (view.getInt32(at, true) & Text.NotAscii) return false;
  for (; at < end; at++) if (bytes[at] >= Utf8.Continuation) return false;
  return true;
};

/** Fills `units`, and returns how many there are, or -1 if the bytes are not UTF-8. */
const toUnits = (bytes: Uint8Array, at: number, end: number): number => {
  let count = 0;
  while (at < end) {
    let point = bytes[at++];
    if (point >= Utf8.Continuation) {
      if (point < Utf8.FirstLeadOfTwo) return -1;
      // With its top bit flipped, a continuation byte is its payload, and any other byte is too great for one.
      let payloads = bytes[at++] ^ Utf8.Continuation;
      if (point < Utf8.FirstLeadOfThree) {
        point = ((point - Utf8.ContinuationMask) << 6) | payloads;
      } else {
        const third = bytes[at++] ^ Utf8.Continuation;
        if (point < Utf8.FirstLeadOfFour) {
          point = ((point - Utf8.FirstLeadOfThree) << 12) | (payloads << 6) | third;
          if (point < Unicode.FirstOfThreeBytes || (point >= Unicode.HighSurrogate && point <= Unicode.LastSurrogate)) {
            return -1;
          }
        } else {
          const fourth = bytes[at++] ^ Utf8.Continuation;
          point = ((point - Utf8.FirstLeadOfFour) << 18) | (payloads << 12) | (third << 6) | fourth;
          if (point < Unicode.FirstOfFourBytes || point > Unicode.Last) return -1;
          units[count++] = Unicode.HighSurrogate + ((point - Unicode.FirstOfFourBytes) >> 10);
          point = Unicode.LowSurrogate + (point % (1 << 10));
          payloads |= fourth;
        }
        payloads |= third;
      }
      if (payloads > Utf8.PayloadMask) return -1;
    }
    units[count++] = point;
  }
  return at === end ? count : -1;
};

/** Decodes a range of `bytes`, of which `view` is a view, or throws a fault. */
export const quickText = (bytes: Uint8Array, view: DataView, start: number, end: number): string => {
  if (end - start > Text.Long) return decodeUtf8(bytes, start, end, start);
  if (isAscii(bytes, view, start, end)) {
    if (end - start <= Ascii.Short) return shortAscii(bytes, start, end);
    if (NodeBuffer) return NodeBuffer.prototype.latin1Slice.call(bytes, start, end);
  }
  const count = toUnits(bytes, start, end);
  if (count < 0) return decodeUtf8(bytes, start, end, start);
  if (unitBytes) return unitBytes.toString('utf16le', 0, 2 * count);
  return String.fromCharCode.apply(null, units.subarray(0, count) as unknown as number[]);
};
