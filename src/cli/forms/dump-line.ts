// Parses the part of a dump's line that follows the offset: bytes in hex, and optionally the same bytes as text.

const GROUPS = /^ *((?:[\da-f]{2})+(?: (?:[\da-f]{2})+)*)(?= |$)/i;
const PAIRS = /^ *([\da-f]{2}(?: [\da-f]{2})*)(?= |$)/i;
const PAIRS_WITH_GAP = /^ *((?:[\da-f]{2} ){8}(?: [\da-f]{2})+)(?= |$)/i;

/** Matches bytes that are two spaces apart, as od prints them on BSD and macOS. */
export const SPACED_PAIRS = /^ {2,}([\da-f]{2}(?: {2}[\da-f]{2})+)$/i;

/** No dump has a longer line, and one would be too costly for the patterns above. */
const MAX_LINE_LENGTH = 10_000;

const SPACE = 0x20;

const lettersAndDigits = (text: string): string => text.replace(/[^\da-z]/gi, '');

/**
 * Returns whether the text column is absent or agrees with `bytes`. Dump tools agree only on how they show letters and
 * digits, and on showing one character for each byte.
 */
function isColumnOf(column: string, bytes: Buffer): boolean {
  if (column === '') return true;
  if (lettersAndDigits(column) !== lettersAndDigits(bytes.toString('latin1'))) return false;
  const shownCount = column.replaceAll(' ', '').length;
  const visible = bytes.filter((byte) => byte !== SPACE).length;
  const borders = /^\|.*\|$|^>.*<$/.test(column) ? [0, 2] : [0];
  return borders.some((count) => shownCount - count >= visible && shownCount - count <= bytes.length);
}

/**
 * Returns the bytes of a line, or `undefined` if it is not hex or its text column disagrees. `hasGroups` allows groups
 * of several bytes, which only xxd prints.
 */
export function bytesOfLine(line: string, hasGroups: boolean): Buffer | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  for (const pattern of hasGroups ? [GROUPS, PAIRS_WITH_GAP] : [SPACED_PAIRS, PAIRS_WITH_GAP, PAIRS]) {
    const match = pattern.exec(line);
    if (!match) continue;
    const bytes = Buffer.from(match[1].replaceAll(' ', ''), 'hex');
    if (isColumnOf(line.slice(match[0].length).trim(), bytes)) return bytes;
  }
  return undefined;
}
