// Long hex without `Uint8Array.fromHex`: its characters are copied out in batches, and looked up two at a time. This is
// several times as quick as `charCodeAt`, and quicker than Node's own decoder.
import { IS_LITTLE_ENDIAN, textEncoder } from './platform';

const BATCH_CHARS = 16384;
/** One turn of the loop decodes two words of four characters into one word of four bytes. */
const TURN_CHARS = 8;
const ZERO_DIGIT = 0x30;

/** Characters are decoded here in place. It is cleared after use. */
const batch = /* @__PURE__ */ new Uint8Array(BATCH_CHARS);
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

/** Turns the first `count` characters of the batch into bytes, and says whether all were digits. */
const decodeBatch = (count: number): boolean => {
  const turns = Math.ceil(count / TURN_CHARS);
  batch.fill(ZERO_DIGIT, count, turns * TURN_CHARS);
  let signs = 0;
  for (let turn = 0; turn < turns; turn++) {
    const low = decodeWord(words[2 * turn]);
    const high = decodeWord(words[2 * turn + 1]);
    signs |= low | high;
    words[turn] = low | (high << 16);
  }
  return signs >= 0;
};

/** Whether `decodeInBatches` may be given this text. */
export const canDecodeInBatches = (hex: string): boolean =>
  textEncoder !== undefined && IS_LITTLE_ENDIAN && hex.length % 2 === 0;

/** The bytes of a string that is nothing but digits, or nothing if it holds anything else. */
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
