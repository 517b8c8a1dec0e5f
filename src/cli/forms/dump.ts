// Detects and reads hex dumps, whose lines start with an offset.
import { commented } from './commented';
import { bytesOfLine, SPACED_PAIRS } from './dump-line';
import { joinRows, type Row } from './dump-offsets';
import { badText, linesOf, replaceEach, shown, type TextForm } from './form';

interface Line {
  readonly number: number;
  readonly text: string;
  /** The offset's digits, or an empty string if the line has no offset. */
  readonly offset: string;
  /** Whether a colon follows the offset, as in xxd. */
  readonly hasColon: boolean;
  /** The text after the offset. */
  readonly rest: string;
}

const OFFSET = /^\s*(?:0x)?([\da-f]{4,16})(:?)(?= |$)/i;

/** The number of digits in od's octal and decimal offsets. */
const OD_DIGITS = 7;

/** The number of digits in od's hexadecimal offsets. */
const OD_HEX_DIGITS = 6;

const BYTES_PER_ROW = 16;

const isBlankOrComment = (text: string): boolean => /^\s*(#|$)/.test(text);

function* linesWithContent(dump: string): Generator<Line> {
  for (const [line, number] of linesOf(dump)) {
    const text = replaceEach(line, /\t/g, () => ' ');
    const [{ length }, offset, colon] = OFFSET.exec(text) ?? ['', '', ''];
    if (!isBlankOrComment(text)) yield { number, text, offset, hasColon: colon !== '', rest: text.slice(length) };
  }
}

/** Whether the line's bytes start with a single pair of digits, as in `hexdump -C`, `od -t x1` and Wireshark. */
const startsWithPair = ({ rest }: Line): boolean => /^ +[\da-f]{2}( |$)/i.test(rest);

/** Whether a line whose offset ends in a colon is from xxd: the offset is zero, or hex follows it. */
function isXxdLine({ offset, rest }: Line): boolean {
  const isAtZero = /^0+$/.test(offset);
  const startsWithHex = /^ +[\da-f]{2}/i.test(rest);
  return isAtZero || startsWithHex;
}

/** Whether `first` is a full row from the middle of a dump, as shown by the next offset or by its `|text|` column. */
function isRowFromMiddle(first: Line, second: Line | undefined): boolean {
  const isNextRowAdjacent =
    second?.offset.length === first.offset.length &&
    parseInt(second.offset, 16) - parseInt(first.offset, 16) === BYTES_PER_ROW;
  const hasTextColumn = first.rest.endsWith('|');
  return (
    startsWithPair(first) &&
    (isNextRowAdjacent || hasTextColumn) &&
    bytesOfLine(first.rest, false)?.length === BYTES_PER_ROW
  );
}

/** Whether `first` has the multi-byte words that plain hexdump and od print. They must be rejected, not read as hex. */
function isRowOfWords({ offset, rest }: Line, second: Line | undefined): boolean {
  const isOffsetLikeAGroup = rest.trimStart().split(' ', 1)[0].length === offset.length;
  const hasOdOffset = offset.length === OD_DIGITS || (offset.length === OD_HEX_DIGITS && second !== undefined);
  return hasOdOffset && !isOffsetLikeAGroup;
}

/**
 * Whether the text is a dump. Plain hex that is written in groups must not be mistaken for one, so the first number
 * counts as an offset only if it differs in form from what follows.
 */
function isMarked(text: string, isFormGiven = false): boolean {
  const [first, second] = linesWithContent(text);
  if (!first?.offset || first.rest === '') return false;
  if (isFormGiven && !commented.isMarked(text)) return true;
  if (first.hasColon) return isXxdLine(first);
  const isNearStart = first.offset.startsWith('00');
  return isNearStart ? startsWithPair(first) || isRowOfWords(first, second) : isRowFromMiddle(first, second);
}

/**
 * Returns the radixes in which the tool that printed this line writes offsets. No other radix is tried, because a
 * missing line can make hexadecimal offsets agree when they are read as octal.
 */
function radixesOf({ offset, hasColon, rest }: Line): number[] {
  if (hasColon) return [16, 10];
  if (offset.length !== OD_DIGITS) return [16];
  return SPACED_PAIRS.test(rest) ? [8, 10, 16] : [8, 10];
}

/** Whether the first number after the offset has one digit or more than two, and so is not a byte in hex. */
const startsWithNonByte = ({ rest }: Line): boolean => /^ +([\da-f]{3}|\d( |$))/i.test(rest);

/** Whether the first group has more than four digits, or is padded on the left as `xxd -e` pads a short one. */
const startsWithLongGroup = ({ rest }: Line): boolean => /^ {3}|^ +[\da-f]{5}/i.test(rest);

function bytesOf(line: Line, isFormGiven: boolean): Uint8Array {
  const { number, text, offset, hasColon, rest } = line;
  if (offset !== '' && rest === '') return new Uint8Array(0);
  if (offset !== '' && !hasColon && startsWithNonByte(line)) {
    throw badText(
      `line ${number} of the dump has words or other numbers, not bytes in hex. Plain hexdump and od print swapped words; use hexdump -C or od -t x1`,
    );
  }
  if (hasColon && !isFormGiven && startsWithLongGroup(line)) {
    throw badText(
      `line ${number} of the dump has long groups, which xxd -e swaps and xxd -b writes in binary; if they are hex in order, say --from dump`,
    );
  }
  const bytes = offset === '' ? undefined : bytesOfLine(rest, hasColon);
  if (bytes) return bytes;
  throw badText(
    `expected an offset, bytes and at most their text on line ${number} of the dump, found ${shown(text.trim())}`,
  );
}

/** Whether the line could be from `od -t u1`, whose padded two-digit decimal numbers look like hex. */
function mayBeDecimal({ offset, hasColon, rest }: Line): boolean {
  const hasOdOffset = !hasColon && [OD_HEX_DIGITS, OD_DIGITS].includes(offset.length);
  const hasOnlyPaddedDecimals = /^( {2,}[1-9]\d)*$/.test(rest);
  return hasOdOffset && hasOnlyPaddedDecimals;
}

function* rowsOf(text: string, isFormGiven: boolean): Generator<Row> {
  let mayAllBeDecimal = !isFormGiven;
  let row: Row | undefined;
  for (const line of linesWithContent(text)) {
    if (line.text.trim() === '*' && row) {
      row.repeats = true;
    } else {
      yield (row = { number: line.number, offset: line.offset, bytes: bytesOf(line, isFormGiven), repeats: false });
      mayAllBeDecimal &&= mayBeDecimal(line);
    }
  }
  if (mayAllBeDecimal) throw badText('the dump may be in decimal, as from od -t u1; if it is in hex, say --from dump');
}

/** Reads the output of xxd, `hexdump -C`, `od -t x1` and Wireshark. */
export const dump: TextForm = {
  isMarked,

  read(text, { isFormGiven }) {
    const [first] = linesWithContent(text);
    return joinRows(rowsOf(text, isFormGiven), first ? radixesOf(first) : [], isFormGiven);
  },
};
