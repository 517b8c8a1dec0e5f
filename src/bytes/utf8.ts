// Which bytes are UTF-8 (RFC 3629 §4).

export const FIRST_NON_ASCII = 0x80;
export const LONGEST_SEQUENCE = 4;

const LAST_CONTINUATION = 0xbf;

/** How many bytes a sequence that starts with a byte beyond ASCII has, or 0 if none may start with it. */
export const sequenceSize = (lead: number): number => {
  if (lead < 0xc2 || lead > 0xf4) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
};

/** How many bytes of the sequence of `size` at `at` are right. Fewer than all stand for one U+FFFD, as do none. */
export const rightBytes = (bytes: Uint8Array, at: number, end: number, size: number): number => {
  const lead = bytes[at];
  // The second byte's range rules out long forms, surrogates, and what lies beyond U+10FFFF.
  let least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : FIRST_NON_ASCII;
  let most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : LAST_CONTINUATION;
  let count = 1;
  for (; count < size && at + count < end; count++) {
    const byte = bytes[at + count];
    if (byte < least || byte > most) break;
    least = FIRST_NON_ASCII;
    most = LAST_CONTINUATION;
  }
  return count;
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
    if (bytes[at] < FIRST_NON_ASCII) {
      at++;
      continue;
    }
    const size = sequenceSize(bytes[at]);
    if (rightBytes(bytes, at, end, size) !== size) break;
    at += size;
  }
  return at;
};
