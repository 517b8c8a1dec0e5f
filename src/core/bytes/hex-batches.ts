// Decodes long hex on engines that lack `Uint8Array.fromHex`. The characters are copied to a buffer in batches and
// looked up two at a time. This is several times as fast as `charCodeAt`, and faster than Node's own decoder.
import { IS_LITTLE_ENDIAN, textEncoder } from './platform';

const BATCH_CHARS = 16384;
/** One iteration decodes two 32-bit words of characters into one word of bytes. */
const CHARS_PER_ITERATION = 8;
const ZERO_DIGIT = 0x30;

/** The buffer in which characters are decoded in place. It is cleared after use, since the hex may be a secret. */
const batch = /* @__PURE__ */ new Uint8Array(BATCH_CHARS);
const words = /* @__PURE__ */ (() => new Int32Array(batch.buffer))();

/** Maps two characters, with the first in the low byte, to the byte that they encode, or to -1 if they are not hex. */
const BYTE_OF_PAIR = /* @__PURE__ */ (() => {
  const table = new Int16Array(1 << 16).fill(-1);
  const digits = '0123456789abcdefABCDEF';
  for (const high of digits) {
    for (const low of digits) table[high.charCodeAt(0) | (low.charCodeAt(0) << 8)] = parseInt(high + low, 16);
  }
  return table;
})();

/** Returns the two bytes that a word of four characters encodes, or a negative number if they are not hex. */
const decodeWord = (word: number): number => BYTE_OF_PAIR[word & 0xffff] | (BYTE_OF_PAIR[word >>> 16] << 8);

/** Decodes the first `count` characters of the batch in place, and returns whether all were hex digits. */
const decodeBatch = (count: number): boolean => {
  const iterations = Math.ceil(count / CHARS_PER_ITERATION);
  batch.fill(ZERO_DIGIT, count, iterations * CHARS_PER_ITERATION);
  let signs = 0;
  for (let i = 0; i < iterations; i++) {
    const low = decodeWord(words[2 * i]);
    const high = decodeWord(words[2 * i + 1]);
    signs |= low | high;
    words[i] = low | (high << 16);
  }
  return signs >= 0;
};

/** Returns whether `decodeInBatches` supports this platform and the length of this text. */
export const canDecodeInBatches = (hex: string): boolean =>
  textEncoder !== undefined && IS_LITTLE_ENDIAN && hex.length % 2 === 0;

/** Decodes a string of hex digits. Returns `undefined` if it contains any other character. */
export const decodeInBatches = (hex: string): Uint8Array | undefined => {
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < hex.length; at += BATCH_CHARS) {
    const chars = hex.slice(at, at + BATCH_CHARS);
    const { written } = textEncoder!.encodeInto(chars, batch);
    const areDigits = written === chars.length && decodeBatch(written);
    if (areDigits) bytes.set(batch.subarray(0, written / 2), at / 2);
    batch.fill(0, 0, written);
    if (!areDigits) return undefined;
  }
  return bytes;
};
