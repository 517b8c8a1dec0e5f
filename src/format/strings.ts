// The content of byte and text strings. Each function takes the range of a string known to be well-formed.
import { QUICK_PATHS } from './build';
import { HEAD_SIZE, isIndefinite, tokenEnd } from './head';
import { checkUtf8, decodeUtf8 } from './utf8';

/** The method, which V8 would look up anew at each `bytes.slice()`. */
export const slice: Uint8Array['slice'] = /* @__PURE__ */ (() => Uint8Array.prototype.slice)();

const joinChunks = (bytes: Uint8Array, at: number, end: number, isText?: boolean): Uint8Array => {
  const joined = new Uint8Array(end - at);
  let length = 0;
  for (at++; at < end - 1;) {
    const head = at;
    const next = tokenEnd(bytes, at);
    at += HEAD_SIZE[bytes[at]];
    // Each chunk must be UTF-8 by itself (RFC 8949 §3.2.3).
    if (isText) checkUtf8(bytes, at, next, head);
    while (at < next) joined[length++] = bytes[at++];
  }
  return joined.slice(0, length);
};

/** A string's bytes: a view if that is asked for and it has no chunks, else a copy. */
export const bytesAt = (bytes: Uint8Array, at: number, end: number, view: boolean): Uint8Array => {
  if (isIndefinite(bytes[at])) return joinChunks(bytes, at, end);
  at += HEAD_SIZE[bytes[at]];
  return view ? bytes.subarray(at, end) : QUICK_PATHS ? slice.call(bytes, at, end) : bytes.slice(at, end);
};

/** A string's text. */
export const textAt = (bytes: Uint8Array, at: number, end: number): string => {
  if (!isIndefinite(bytes[at])) return decodeUtf8(bytes, at + HEAD_SIZE[bytes[at]], end, at);
  const joined = joinChunks(bytes, at, end, true);
  return decodeUtf8(joined, 0, joined.length, at);
};
