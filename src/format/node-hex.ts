// Hex by way of Node's `Buffer`, for the common case of nothing but digits. The browser build leaves it out.
// tests/format/platform.test.ts holds it to the portable decoder in hex.ts.
import { IS_LITTLE_ENDIAN } from './byte-order';
import { NodeBuffer } from './node-buffer';

const enum Chars {
  /** From this length on, a table of pairs is quicker than Node's own decoder. */
  Many = 1024,
  /** How many are copied out of the string at a time. */
  Batch = 16384,
  /** How many one turn of the loop decodes. */
  Turn = 16,
}

/** Characters are decoded here in place. Nothing in it is read after the call that wrote it. */
const batch = /* @__PURE__ */ new Uint8Array(Chars.Batch);
const words = /* @__PURE__ */ (() => new Int32Array(batch.buffer))();

/** For two characters, the first in the low byte: the byte that they stand for, or -1. */
const BYTE_OF_PAIR = /* @__PURE__ */ (() => {
  const table = new Int16Array(1 << 16).fill(-1);
  const digits = '0123456789abcdefABCDEF';
  for (const high of digits) {
    for (const low of digits) table[high.charCodeAt(0) | (low.charCodeAt(0) << 8)] = parseInt(high + low, 16);
  }
  return table;
})();

/** The two bytes that a word of four characters stands for, or a negative number. */
const decodeWord = (word: number): number => BYTE_OF_PAIR[word & 0xffff] | (BYTE_OF_PAIR[word >>> 16] << 8);

/** Turns the first `count` characters of the batch, in whole turns, into bytes, and says whether all were digits. */
const decodeBatch = (count: number): boolean => {
  let all = 0;
  for (let i = 0; i < count; i += Chars.Turn) {
    // The mask changes nothing, but shows V8 that the indexes are in bounds.
    const at = (i & (Chars.Batch - Chars.Turn)) >> 2;
    const a = decodeWord(words[at]);
    const b = decodeWord(words[at + 1]);
    const c = decodeWord(words[at + 2]);
    const d = decodeWord(words[at + 3]);
    all |= a | b | c | d;
    words[at >> 1] = a | (b << 16);
    words[(at >> 1) + 1] = c | (d << 16);
  }
  return all >= 0;
};

/** The bytes of a string that is nothing but pairs of hex digits, or nothing if it is anything else. Only for Node. */
export const nodeFromHex = (hex: string): Uint8Array | undefined => {
  // Node reads only the low byte of each character, and so would take `İ` for `0`.
  if (hex.length % 2 !== 0 || /[\u0100-\uffff]/.test(hex)) return undefined;
  // Its decoder stops at a bad digit, and says so only by a short count.
  if (hex.length < Chars.Many || !IS_LITTLE_ENDIAN) {
    const bytes = NodeBuffer!.from(hex, 'hex');
    return 2 * bytes.length === hex.length ? bytes : undefined;
  }
  const bytes = NodeBuffer!.allocUnsafe(hex.length / 2);
  const writer = NodeBuffer!.from(batch.buffer);
  const tail = hex.length - (hex.length % Chars.Turn);
  for (let at = 0; at < tail; at += Chars.Batch) {
    const count = writer.write(hex.slice(at, Math.min(tail, at + Chars.Batch)), 'latin1');
    if (!decodeBatch(count)) return undefined;
    bytes.set(batch.subarray(0, count / 2), at / 2);
  }
  return tail + 2 * bytes.write(hex.slice(tail), tail / 2, 'hex') === hex.length ? bytes : undefined;
};
