import { QUICK_PATHS } from './build';
import { Fault, tooLarge } from './fault';
import { toHex } from './hex';
import { NodeBuffer } from './node-buffer';
import { Ascii, shortAscii } from './short-ascii';

/** Landmarks among UTF-8's bytes (RFC 3629 §4). */
export const enum Utf8 {
  Continuation = 0x80,
  ContinuationMask = 0xc0,
  PayloadBits = 6,
  PayloadMask = 0x3f,
  FirstLeadOfTwo = 0xc2,
  FirstLeadOfThree = 0xe0,
  FirstLeadOfFour = 0xf0,
  LongestSequence = 4,
}

/** Landmarks among code points. */
export const enum Unicode {
  FirstOfThreeBytes = 0x800,
  HighSurrogate = 0xd800,
  LowSurrogate = 0xdc00,
  LastSurrogate = 0xdfff,
  FirstOfFourBytes = 0x10000,
  Last = 0x10ffff,
}

const enum Text {
  /** The longest string that V8 makes. Its native decoders misbehave beyond this, so they are never asked. */
  Longest = 2 ** 29 - 24,
}

const REPLACEMENT = /\ufffd/;

const textDecoder = /* @__PURE__ */ (() => globalThis.TextDecoder && new TextDecoder('utf8', { ignoreBOM: true }))();

/** Where valid UTF-8 stops: `end`, or the start of the first sequence that is wrong or cut short. */
export const validUtf8End = (bytes: Uint8Array, at: number, end: number): number => {
  if (QUICK_PATHS) {
    // Most text starts with ASCII, or is nothing else.
    while (at + 4 <= end && (bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3]) < Utf8.Continuation) at += 4;
  }
  while (at < end) {
    let point = bytes[at];
    let next = at + 1;
    if (point >= Utf8.Continuation) {
      const more = point < Utf8.FirstLeadOfThree ? 1 : point < Utf8.FirstLeadOfFour ? 2 : 3;
      if (point < Utf8.FirstLeadOfTwo || next + more > end) return at;
      // One bit more than a lead's payload is kept, so that a lead of five bytes gives too great a code point.
      point &= 0x7f >> more;
      for (; next <= at + more; next++) {
        if ((bytes[next] & Utf8.ContinuationMask) !== Utf8.Continuation) return at;
        point = (point << Utf8.PayloadBits) | (bytes[next] & Utf8.PayloadMask);
      }
      // Too long a form (three bytes start at 2^11, four at 2^16), one of the 2^11 surrogates, or beyond Unicode.
      if (point >> (5 * more + 1) === 0 || point >> 11 === Unicode.HighSurrogate >> 11 || point > Unicode.Last) {
        return at;
      }
    }
    at = next;
  }
  return at;
};

/** The fault for a text string, whose head is at `item`, that is not UTF-8. */
export const invalidUtf8 = (item: number): Fault => new Fault('invalid-utf8', 'UTF-8', 'other bytes', item);

/** Throws unless the range is UTF-8. `item` is the offset to blame. */
export const checkUtf8 = (bytes: Uint8Array, start: number, end: number, item: number): void => {
  if (validUtf8End(bytes, start, end) < end) throw invalidUtf8(item);
};

/** Decodes a range, or throws a fault that blames `item`. A byte-order mark is part of the text. */
export const decodeUtf8 = (bytes: Uint8Array, start: number, end: number, item: number): string => {
  if (end - start > Text.Longest) throw tooLarge(item);
  if (QUICK_PATHS && end - start <= Ascii.Short) {
    let bits = 0;
    for (let at = start; at < end; at++) bits |= bytes[at];
    if (bits < Utf8.Continuation) return shortAscii(bytes, start, end);
  }
  if (NodeBuffer) {
    const text = NodeBuffer.prototype.utf8Slice.call(bytes, start, end);
    // Node marks bad bytes with U+FFFD, so text without one needs no check of ours.
    if (!REPLACEMENT.test(text)) return text;
  }
  checkUtf8(bytes, start, end, item);
  // Browsers refuse views of shared and resizable buffers, hence the copy. Without a `TextDecoder`, the language's
  // only UTF-8 decoder is the one for URIs.
  return textDecoder?.decode(bytes.slice(start, end)) ?? decodeURIComponent(toHex(bytes, start, end, '%'));
};
