// UTF-8 validation (RFC 3629 §4).

export const FIRST_NON_ASCII = 0x80;
export const MAX_SEQUENCE_BYTES = 4;

const LAST_CONTINUATION = 0xbf;
const MAX_PAYLOAD = 0x3f;

/** What `codePointAt` returns for an invalid sequence. */
export const NO_CODE_POINT = -1;

/** Returns the length in bytes of the sequence that starts with this lead byte, which must not be ASCII. */
export const sequenceSize = (lead: number): number => (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** Decodes the multi-byte sequence at `at`, all of whose bytes must be present. */
export const codePointAt = (bytes: Uint8Array, at: number): number => {
  const lead = bytes[at];
  // Flipping the top bit turns a continuation byte into its payload, and any other byte into a larger number.
  const second = bytes[at + 1] ^ FIRST_NON_ASCII;
  if (lead < 0xe0) return lead < 0xc2 || second > MAX_PAYLOAD ? NO_CODE_POINT : ((lead - 0xc0) << 6) | second;
  const third = bytes[at + 2] ^ FIRST_NON_ASCII;
  if (lead < 0xf0) {
    const point = ((lead - 0xe0) << 12) | (second << 6) | third;
    const isSurrogate = point >= 0xd800 && point <= 0xdfff;
    return (second | third) > MAX_PAYLOAD || point < 0x800 || isSurrogate ? NO_CODE_POINT : point;
  }
  const fourth = bytes[at + 3] ^ FIRST_NON_ASCII;
  const point = ((lead - 0xf0) << 18) | (second << 12) | (third << 6) | fourth;
  return (second | third | fourth) > MAX_PAYLOAD || point < 0x10000 || point > 0x10ffff ? NO_CODE_POINT : point;
};

/**
 * Returns how many bytes of an invalid sequence become one U+FFFD. That is its longest prefix that could start a valid
 * sequence, and at least one byte.
 */
export const invalidSequenceSize = (bytes: Uint8Array, at: number, end: number): number => {
  const lead = bytes[at];
  const minSecond = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : FIRST_NON_ASCII;
  const maxSecond = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : LAST_CONTINUATION;
  const isIn = (index: number, min: number, max: number): boolean =>
    index < end && bytes[index] >= min && bytes[index] <= max;
  if (lead < 0xe0 || lead > 0xf4 || !isIn(at + 1, minSecond, maxSecond)) return 1;
  return lead >= 0xf0 && isIn(at + 2, FIRST_NON_ASCII, LAST_CONTINUATION) ? 3 : 2;
};

/** Returns the offset of the first byte that is not ASCII, or `end` if there is none. */
export const asciiEnd = (bytes: Uint8Array, start: number, end: number): number => {
  let at = start;
  while (at + 4 <= end && (bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3]) < FIRST_NON_ASCII) at += 4;
  while (at < end && bytes[at] < FIRST_NON_ASCII) at++;
  return at;
};

/** Returns the offset of the first invalid or truncated sequence, or `end` if the whole range is valid UTF-8. */
export const validUtf8End = (bytes: Uint8Array, start: number, end: number): number => {
  let at = asciiEnd(bytes, start, end);
  while (at < end) {
    const size = bytes[at] < FIRST_NON_ASCII ? 1 : sequenceSize(bytes[at]);
    if (size > 1 && (at + size > end || codePointAt(bytes, at) === NO_CODE_POINT)) break;
    at += size;
  }
  return at;
};
