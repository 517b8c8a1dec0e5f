import { Fault, tooLarge } from './fault';
import { nativeDecodeUtf8 } from './platform';

/** Landmarks among UTF-8's bytes (RFC 3629 §4). */
const enum Utf8 {
  Continuation = 0x80,
  ContinuationMask = 0xc0,
  PayloadMask = 0x3f,
  FirstLeadOfTwo = 0xc2,
  FirstLeadOfThree = 0xe0,
  SurrogateLead = 0xed,
  FirstLeadOfFour = 0xf0,
  LastLead = 0xf4,
}

/** The longest string that V8 makes. Its native decoders misbehave beyond this, so they are never asked. */
const MAX_TEXT_BYTES = 2 ** 29 - 24;

/** Up to this length, building a string here is quicker than a call into the platform. */
const SHORT_TEXT = 24;

/** How many code units go to one call of `String.fromCharCode`, well below any engine's limit on arguments. */
export const BATCH = 4096;

function sequenceSize(lead: number): number {
  return lead < Utf8.FirstLeadOfThree ? 2 : lead < Utf8.FirstLeadOfFour ? 3 : 4;
}

/** Where valid UTF-8 stops: `end`, or the start of the first sequence that is wrong or cut short. */
export function validUtf8End(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end) {
    const lead = bytes[at];
    if (lead < Utf8.Continuation) {
      at++;
      continue;
    }
    const next = at + sequenceSize(lead);
    if (lead < Utf8.FirstLeadOfTwo || lead > Utf8.LastLead || next > end) return at;
    // The second byte's range rules out overlong forms, surrogates and all above U+10FFFF.
    const lowest = lead === Utf8.FirstLeadOfThree ? 0xa0 : lead === Utf8.FirstLeadOfFour ? 0x90 : 0x80;
    const highest = lead === Utf8.SurrogateLead ? 0x9f : lead === Utf8.LastLead ? 0x8f : 0xbf;
    if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return at;
    for (let i = at + 2; i < next; i++) if ((bytes[i] & Utf8.ContinuationMask) !== Utf8.Continuation) return at;
    at = next;
  }
  return at;
}

/** The fault for a text string, whose head is at `item`, that is not UTF-8. */
export function invalidUtf8(item: number): Fault {
  return new Fault('invalid-utf8', 'UTF-8', 'other bytes in a text string', item);
}

/** Throws unless the range is UTF-8. `item` is the offset to blame. */
export function checkUtf8(bytes: Uint8Array, start: number, end: number, item: number): void {
  if (validUtf8End(bytes, start, end) !== end) throw invalidUtf8(item);
}

/** Decodes a range that `validUtf8End` has passed. */
export function decodeValidUtf8(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end;) {
    const units: number[] = [];
    while (at < end && units.length < BATCH) {
      let point = bytes[at++];
      if (point >= Utf8.Continuation) {
        const size = sequenceSize(point);
        point &= 0x7f >> size;
        for (let i = 1; i < size; i++) point = (point << 6) | (bytes[at++] & Utf8.PayloadMask);
      }
      if (point > 0xffff) units.push(0xd800 + ((point - 0x10000) >> 10), 0xdc00 + (point & 0x3ff));
      else units.push(point);
    }
    text += String.fromCharCode(...units);
  }
  return text;
}

/** Decodes a range, or throws a fault that blames `item`. A byte-order mark is part of the text. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, item: number): string {
  if (end - start > MAX_TEXT_BYTES) throw tooLarge(item);
  if (end - start > SHORT_TEXT && nativeDecodeUtf8 !== undefined) {
    const text = nativeDecodeUtf8(bytes, start, end);
    // U+FFFD is either the platform's mark for bad bytes or really in the text.
    if (text.includes('\ufffd')) checkUtf8(bytes, start, end, item);
    return text;
  }
  checkUtf8(bytes, start, end, item);
  return decodeValidUtf8(bytes, start, end);
}
