// The content of byte and text strings. Each function expects a string that is known to be well-formed.
import { MAX_STRING_LENGTH } from '../bytes/platform';
import { pluralize } from '../bytes/quote';
import { copyOf } from '../bytes/ranges';
import { decodeUtf8, decodeUtf8Lossy } from '../bytes/text';
import { validUtf8End } from '../bytes/utf8';
import { Initial } from './enums';
import { Fault, tooLarge } from './fault';
import { argumentAt, HEAD_SIZE, isIndefinite, tokenEnd } from './head';

/** Returns the fault for a text string at `at` that is not valid UTF-8. */
export const invalidUtf8 = (at: number): Fault => new Fault('invalid-utf8', 'UTF-8', 'other bytes', at);

/** Returns the fault for a byte string at `at` that does not have the expected length. */
export const wrongLength = (expected: number, found: number, at: number): Fault =>
  new Fault('out-of-range', pluralize(expected, 'byte'), found, at);

/** Throws unless a text string of definite length, or a chunk, is UTF-8. */
export const checkUtf8 = (bytes: Uint8Array, at: number, end: number): void => {
  if (validUtf8End(bytes, at + HEAD_SIZE[bytes[at]], end) < end) throw invalidUtf8(at);
};

/** Calls `visit` with the range of each chunk of the chunked string at `at`. */
export const forEachChunk = (bytes: Uint8Array, at: number, visit: (chunk: number, end: number) => void): void => {
  for (let chunk = at + 1; bytes[chunk] !== Initial.Break;) {
    const end = tokenEnd(bytes, chunk);
    visit(chunk, end);
    chunk = end;
  }
};

/** How many bytes a string holds, in all its chunks. */
export const contentLength = (bytes: Uint8Array, at: number): number => {
  if (!isIndefinite(bytes[at])) return argumentAt(bytes, at);
  let length = 0;
  forEachChunk(bytes, at, (chunk) => (length += argumentAt(bytes, chunk)));
  return length;
};

const joinChunks = (bytes: Uint8Array, at: number): Uint8Array => {
  const joined = new Uint8Array(contentLength(bytes, at));
  let filled = 0;
  forEachChunk(bytes, at, (chunk, end) => {
    for (let i = chunk + HEAD_SIZE[bytes[chunk]]; i < end; i++) joined[filled++] = bytes[i];
  });
  return joined;
};

/** Returns a string's bytes. They are a view if `asView` is set and the string has no chunks, and otherwise a copy. */
export const bytesAt = (bytes: Uint8Array, at: number, end: number, asView: boolean): Uint8Array => {
  if (isIndefinite(bytes[at])) return joinChunks(bytes, at);
  const start = at + HEAD_SIZE[bytes[at]];
  return asView ? bytes.subarray(start, end) : copyOf(bytes, start, end);
};

const chunkedTextAt = (bytes: Uint8Array, at: number, replacesInvalid: boolean): string => {
  // Each chunk must be UTF-8 by itself (RFC 8949 §3.2.3).
  if (replacesInvalid) {
    let text = '';
    forEachChunk(bytes, at, (chunk, end) => (text += textAt(bytes, chunk, end, replacesInvalid)));
    return text;
  }
  forEachChunk(bytes, at, (chunk, end) => checkUtf8(bytes, chunk, end));
  const joined = joinChunks(bytes, at);
  if (joined.length > MAX_STRING_LENGTH) throw tooLarge(at);
  return decodeUtf8Lossy(joined, 0, joined.length);
};

/** Returns a string's text. Invalid UTF-8 throws a `Fault`, or with `replacesInvalid` becomes U+FFFD. */
export const textAt = (bytes: Uint8Array, at: number, end: number, replacesInvalid = false): string => {
  if (isIndefinite(bytes[at])) return chunkedTextAt(bytes, at, replacesInvalid);
  const start = at + HEAD_SIZE[bytes[at]];
  if (end - start > MAX_STRING_LENGTH) throw tooLarge(at);
  const text = decodeUtf8(bytes, start, end);
  if (text !== undefined) return text;
  if (replacesInvalid) return decodeUtf8Lossy(bytes, start, end);
  throw invalidUtf8(at);
};
