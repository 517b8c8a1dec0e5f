// Helpers that copy, view and compare ranges of bytes.
import { IS_SLICE_SLOW } from './platform';

/** Up to this length, a loop copies faster than a call to `slice`. */
const MAX_LOOP_COPY_BYTES = 12;

/** The method is cached because V8 would look it up again on each `bytes.slice()`. */
const slice = /* @__PURE__ */ (() => Uint8Array.prototype.slice)();

/** Builds a lookup table with an entry for each of the 256 values of a byte. */
export const byteTable = <T>(entry: (byte: number) => T): T[] => Array.from({ length: 256 }, (_, byte) => entry(byte));

/** Copies a range into a new buffer. */
export const copyOf = (bytes: Uint8Array, start: number, end: number): Uint8Array<ArrayBuffer> => {
  const length = end - start;
  if (length > MAX_LOOP_COPY_BYTES && !IS_SLICE_SLOW) return slice.call(bytes, start, end);
  const copy = new Uint8Array(length);
  if (length > MAX_LOOP_COPY_BYTES) copy.set(bytes.subarray(start, end));
  else for (let i = 0; i < length; i++) copy[i] = bytes[start + i];
  return copy;
};

/**
 * Compares a range with the same number of bytes from `otherStart`. The result is negative if the range sorts first,
 * zero if the two are equal, and positive otherwise.
 */
export const compareBytes = (
  bytes: Uint8Array,
  start: number,
  end: number,
  other: Uint8Array,
  otherStart: number,
): number => {
  for (let at = start, otherAt = otherStart; at < end; at++, otherAt++) {
    if (bytes[at] !== other[otherAt]) return bytes[at] - other[otherAt];
  }
  return 0;
};

/**
 * Returns a plain `Uint8Array` of this realm over the same memory as `view`. Slices of a `Buffer` would be `Buffer`s,
 * and every loop in the package is faster when it sees only one class.
 */
export const plainView = (view: ArrayBufferView): Uint8Array => {
  if (view.constructor === Uint8Array) return view as Uint8Array;
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
};

/** Returns whether the buffer of `bytes` has been detached by a transfer, which makes the array look empty. */
export const isTransferred = (bytes: Uint8Array): boolean => {
  if (bytes.length > 0) return false;
  try {
    new Uint8Array(bytes.buffer, 0, 0);
    return false;
  } catch {
    return true;
  }
};

/** Counts the numbers in an ascending list that are at most `limit`, by binary search. */
export function countAtMost(ascending: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
