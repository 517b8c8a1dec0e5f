// The content of byte and text strings. `at` is the head of a string already known to be well-formed.
import { Initial } from './enums';
import { HEAD_SIZE, isIndefinite, tokenEnd } from './head';
import { checkUtf8, decodeUtf8 } from './utf8';

/** Calls `visit` with the content and the head of each chunk, and returns the offset after the break. */
export function forEachChunk(
  bytes: Uint8Array,
  at: number,
  visit?: (start: number, end: number, head: number) => void,
): number {
  let head = at + 1;
  while (bytes[head] !== Initial.Break) {
    const end = tokenEnd(bytes, head);
    visit?.(head + HEAD_SIZE[bytes[head]], end, head);
    head = end;
  }
  return head + 1;
}

function joinChunks(bytes: Uint8Array, at: number): Uint8Array {
  let length = 0;
  forEachChunk(bytes, at, (start, end) => (length += end - start));
  const joined = new Uint8Array(length);
  let filled = 0;
  forEachChunk(bytes, at, (start, end) => {
    joined.set(bytes.subarray(start, end), filled);
    filled += end - start;
  });
  return joined;
}

/** The bytes of a string that ends at `end`: a view if that is asked for and it has no chunks, else a copy. */
export function bytesAt(bytes: Uint8Array, at: number, end: number, view: boolean): Uint8Array {
  if (isIndefinite(bytes[at])) return joinChunks(bytes, at);
  const start = at + HEAD_SIZE[bytes[at]];
  return view ? bytes.subarray(start, end) : bytes.slice(start, end);
}

/** The text of a string that ends at `end`. Each chunk must be UTF-8 by itself (RFC 8949 §3.2.3). */
export function textAt(bytes: Uint8Array, at: number, end: number): string {
  if (!isIndefinite(bytes[at])) return decodeUtf8(bytes, at + HEAD_SIZE[bytes[at]], end, at);
  forEachChunk(bytes, at, (start, stop, head) => checkUtf8(bytes, start, stop, head));
  const joined = joinChunks(bytes, at);
  return decodeUtf8(joined, 0, joined.length, at);
}

/** Where an item ends that is not an array, a map or a tag. */
export function leafEnd(bytes: Uint8Array, at: number): number {
  return isIndefinite(bytes[at]) ? forEachChunk(bytes, at) : tokenEnd(bytes, at);
}
