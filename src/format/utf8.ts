import { Fault, tooLarge } from './fault';
import { toHex } from './hex';

/** Landmarks among UTF-8's bytes (RFC 3629 §4). */
export const enum Utf8 {
  Continuation = 0x80,
  ContinuationMask = 0xc0,
  PayloadBits = 6,
  PayloadMask = 0x3f,
  FirstLeadOfTwo = 0xc2,
  FirstLeadOfThree = 0xe0,
  SurrogateLead = 0xed,
  FirstLeadOfFour = 0xf0,
  LastLead = 0xf4,
  LongestSequence = 4,
}

export const enum TextLength {
  /** Up to this length, building an ASCII string by hand is quicker than a call into the platform. */
  Short = 12,
  /** The longest string that V8 makes. Its native decoders misbehave beyond this, so they are never asked. */
  Longest = 2 ** 29 - 24,
}

const decoder = /* @__PURE__ */ (() =>
  globalThis.TextDecoder && new globalThis.TextDecoder('utf-8', { ignoreBOM: true }))();

/** Where valid UTF-8 stops: `end`, or the start of the first sequence that is wrong or cut short. */
export const validUtf8End = (bytes: Uint8Array, at: number, end: number): number => {
  while (at < end) {
    const lead = bytes[at];
    let next = at + 1;
    if (lead >= Utf8.Continuation) {
      next = at + (lead < Utf8.FirstLeadOfThree ? 2 : lead < Utf8.FirstLeadOfFour ? 3 : 4);
      if (lead < Utf8.FirstLeadOfTwo || lead > Utf8.LastLead || next > end) return at;
      // The second byte's range rules out overlong forms, surrogates and all above U+10FFFF.
      if (bytes[at + 1] < (lead === Utf8.FirstLeadOfThree ? 0xa0 : lead === Utf8.FirstLeadOfFour ? 0x90 : 0)) return at;
      if (bytes[at + 1] > (lead === Utf8.SurrogateLead ? 0x9f : lead === Utf8.LastLead ? 0x8f : 0xff)) return at;
      for (let i = at + 1; i < next; i++) if ((bytes[i] & Utf8.ContinuationMask) !== Utf8.Continuation) return at;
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
  let text = '';
  if (end - start <= TextLength.Short) {
    while (start < end && bytes[start] < Utf8.Continuation) text += String.fromCharCode(bytes[start++]);
    if (start === end) return text;
  }
  if (end - start > TextLength.Longest) throw tooLarge(item);
  checkUtf8(bytes, start, end, item);
  // Browsers refuse views of shared and resizable buffers, hence the copy. Without a `TextDecoder`, the language's
  // only UTF-8 decoder is the one for URIs.
  return text + (decoder?.decode(bytes.slice(start, end)) ?? decodeURIComponent(toHex(bytes, start, end, '%')));
};
