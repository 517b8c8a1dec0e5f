import { CborException, CborReader } from 'cbor-reader';

export const MODES = ['lax', 'strict', 'deterministic', 'ctap2', 'dag-cbor', 'length-first'];

export const bytes = (hex) => new Uint8Array(Buffer.from(hex.replace(/\s/g, ''), 'hex'));
export const hex = (data) => Buffer.from(data).toString('hex');
export const reader = (data, options?) => new CborReader(data, options);

/** The hex of a head in its shortest form, or with an argument of `width` bytes. */
export function head(major, argument, width = [0, 1, 2, 4, 8].find((w) => argument < (w ? 256n ** BigInt(w) : 24))) {
  const initial = (major << 5) | (width === 0 ? Number(argument) : 24 + Math.log2(width));
  return hex([initial]) + (width === 0 ? '' : argument.toString(16).padStart(2 * width, '0'));
}

/** The hex of a text string. */
export const text = (string) => head(3, Buffer.byteLength(string)) + hex(Buffer.from(string));

/** The `CborException` that a call throws. Anything else, or nothing, fails the test. */
export function thrown(call) {
  try {
    call();
  } catch (error) {
    if (error instanceof CborException) return error;
    throw error;
  }
  throw new Error('nothing was thrown');
}

/** What a test compares of an error. Only a `CborException` is let through. */
export function facts(error) {
  if (!(error instanceof CborException)) throw error;
  return { code: error.code, offset: error.offset, path: error.path };
}

/** `{ value }` or `{ code, offset, path }`. */
export function outcome(call) {
  try {
    return { value: call() };
  } catch (error) {
    return facts(error);
  }
}

/** `'ok'`, or the code that a call throws. */
export const verdict = (call) => outcome(call).code ?? 'ok';

/** Pieces of `size` bytes. */
export function* pieces(data, size) {
  for (let at = 0; at < data.length; at += size) yield data.subarray(at, at + size);
}

/** A seeded source of numbers, each below the count that it is asked with. */
export function pickerOf(seed) {
  let state = seed;
  return (count) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % count;
}
