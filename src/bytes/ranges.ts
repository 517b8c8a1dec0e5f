// Ranges of bytes: copies, views and order.
import { SLICES_SLOWLY } from './platform';

/** Up to this length, a loop copies sooner than `slice` returns. */
const FEW_BYTES = 12;

/** The method, which V8 would look up anew at each `bytes.slice()`. */
const slice = /* @__PURE__ */ (() => Uint8Array.prototype.slice)();

/** A table with an entry for each value of a byte. */
export const byByte = <T>(entry: (byte: number) => T): T[] => Array.from({ length: 256 }, (_, byte) => entry(byte));

/** A copy of a range, with a buffer of its own. */
export const copyOf = (bytes: Uint8Array, start: number, end: number): Uint8Array<ArrayBuffer> => {
  const length = end - start;
  if (length > FEW_BYTES && !SLICES_SLOWLY) return slice.call(bytes, start, end);
  const copy = new Uint8Array(length);
  if (length > FEW_BYTES) copy.set(bytes.subarray(start, end));
  else for (let i = 0; i < length; i++) copy[i] = bytes[start + i];
  return copy;
};

/** Negative, zero or positive as a range sorts before, with or after as many bytes from `otherStart`. */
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
 * A plain `Uint8Array` of this realm over the same memory as `view`. Slices of a `Buffer` would be `Buffer`s, and every
 * loop in the package is quicker for seeing one class only.
 */
export const plainView = (view: ArrayBufferView): Uint8Array => {
  if (view.constructor === Uint8Array) return view as Uint8Array;
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
};

/** Whether the buffer of some bytes has been transferred, which leaves them looking empty. */
export const isTransferred = (bytes: Uint8Array): boolean => {
  if (bytes.length > 0) return false;
  try {
    new Uint8Array(bytes.buffer, 0, 0);
    return false;
  } catch {
    return true;
  }
};

/** How many of some rising numbers are at most `limit`. */
export function countUpTo(rising: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
