export const enum Ascii {
  /** Up to this length, building a string by hand is quicker than a call into the platform. */
  Short = 12,
}

/** The string of a range that is short, and known to be ASCII. */
export const shortAscii = (bytes: Uint8Array, at: number, end: number): string => {
  let text = '';
  for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  if (at + 2 <= end) text += String.fromCharCode(bytes[at++], bytes[at++]);
  return at < end ? text + String.fromCharCode(bytes[at]) : text;
};
