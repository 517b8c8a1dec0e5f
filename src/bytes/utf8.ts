// Which bytes are UTF-8 (RFC 3629 §4).

export const FIRST_NON_ASCII = 0x80;
export const LONGEST_SEQUENCE = 4;

const LAST_CONTINUATION = 0xbf;
const LARGEST_PAYLOAD = 0x3f;

/** What `pointAt` gives for a sequence that is wrong. */
export const NO_POINT = -1;

/** How many bytes a sequence has, by a first byte beyond ASCII. */
export const sequenceSize = (lead: number): number => (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** The code point of the sequence at `at`, whose first byte is beyond ASCII and whose size is at hand. */
export const pointAt = (bytes: Uint8Array, at: number): number => {
  const lead = bytes[at];
  // With its top bit flipped, a continuation byte is its payload, and any other byte is too great for one.
  const second = bytes[at + 1] ^ FIRST_NON_ASCII;
  if (lead < 0xe0) return lead < 0xc2 || second > LARGEST_PAYLOAD ? NO_POINT : ((lead - 0xc0) << 6) | second;
  const third = bytes[at + 2] ^ FIRST_NON_ASCII;
  if (lead < 0xf0) {
    const point = ((lead - 0xe0) << 12) | (second << 6) | third;
    const isSurrogate = point >= 0xd800 && point <= 0xdfff;
    return (second | third) > LARGEST_PAYLOAD || point < 0x800 || isSurrogate ? NO_POINT : point;
  }
  const fourth = bytes[at + 3] ^ FIRST_NON_ASCII;
  const point = ((lead - 0xf0) << 18) | (second << 12) | (third << 6) | fourth;
  return (second | third | fourth) > LARGEST_PAYLOAD || point < 0x10000 || point > 0x10ffff ? NO_POINT : point;
};

/** How many bytes of a wrong sequence stand for one U+FFFD: as many as could start a right one, and at least one. */
export const wrongSize = (bytes: Uint8Array, at: number, end: number): number => {
  const lead = bytes[at];
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : FIRST_NON_ASCII;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : LAST_CONTINUATION;
  const isIn = (index: number, min: number, max: number): boolean =>
    index < end && bytes[index] >= min && bytes[index] <= max;
  if (lead < 0xe0 || lead > 0xf4 || !isIn(at + 1, least, most)) return 1;
  return lead >= 0xf0 && isIn(at + 2, FIRST_NON_ASCII, LAST_CONTINUATION) ? 3 : 2;
};

/** Where ASCII stops: `end`, or the first byte beyond it. */
export const asciiEnd = (bytes: Uint8Array, start: number, end: number): number => {
  let at = start;
  while (at + 4 <= end && (bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3]) < FIRST_NON_ASCII) at += 4;
  while (at < end && bytes[at] < FIRST_NON_ASCII) at++;
  return at;
};

/** Where valid UTF-8 stops: `end`, or the start of the first sequence that is wrong or cut short. */
export const validUtf8End = (bytes: Uint8Array, start: number, end: number): number => {
  let at = asciiEnd(bytes, start, end);
  while (at < end) {
    const size = bytes[at] < FIRST_NON_ASCII ? 1 : sequenceSize(bytes[at]);
    if (size > 1 && (at + size > end || pointAt(bytes, at) === NO_POINT)) break;
    at += size;
  }
  return at;
};
