// One line of a dump, after its offset: bytes, and perhaps the same bytes as text.

const GROUPS = /^ *((?:[\da-f]{2})+(?: (?:[\da-f]{2})+)*)(?= |$)/i;
const PAIRS = /^ *([\da-f]{2}(?: [\da-f]{2})*)(?= |$)/i;
const PAIRS_WITH_GAP = /^ *((?:[\da-f]{2} ){8}(?: [\da-f]{2})+)(?= |$)/i;

/** The od of BSD and macOS. */
export const SPACED_PAIRS = /^ {2,}([\da-f]{2}(?: {2}[\da-f]{2})+)$/i;

/** A longer line is no dump's, and would be too much for the patterns above. */
const LONGEST_LINE = 10_000;

const SPACE = 0x20;

const lettersAndDigits = (text: string): string => text.replace(/[^\da-z]/gi, '');

/** Whether `column` is nothing, or shows `bytes`. Tools agree only on letters and digits, and on one character a byte. */
function isColumnOf(column: string, bytes: Buffer): boolean {
  if (column === '') return true;
  if (lettersAndDigits(column) !== lettersAndDigits(bytes.toString('latin1'))) return false;
  const marks = column.replaceAll(' ', '').length;
  const visible = bytes.filter((byte) => byte !== SPACE).length;
  const borders = /^\|.*\|$|^>.*<$/.test(column) ? [0, 2] : [0];
  return borders.some((count) => marks - count >= visible && marks - count <= bytes.length);
}

/** The bytes of a line, or nothing if it is not hex with a text column that agrees. Only xxd puts bytes in groups. */
export function bytesOfLine(line: string, hasGroups: boolean): Buffer | undefined {
  if (line.length > LONGEST_LINE) return undefined;
  for (const pattern of hasGroups ? [GROUPS, PAIRS_WITH_GAP] : [SPACED_PAIRS, PAIRS_WITH_GAP, PAIRS]) {
    const match = pattern.exec(line);
    if (!match) continue;
    const bytes = Buffer.from(match[1].replaceAll(' ', ''), 'hex');
    if (isColumnOf(line.slice(match[0].length).trim(), bytes)) return bytes;
  }
  return undefined;
}
