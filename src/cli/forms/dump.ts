import { commented } from './commented';
import { bytesOfLine, SPACED_PAIRS } from './dump-line';
import { joinRows, type Row } from './dump-offsets';
import { badText, linesOf, replaceEach, shown, type TextForm } from './form';

interface Line {
  readonly number: number;
  readonly text: string;
  /** Empty if the line has none. */
  readonly offset: string;
  readonly hasColon: boolean;
  readonly rest: string;
}

const OFFSET = /^\s*(?:0x)?([\da-f]{4,16})(:?)(?= |$)/i;

/** od's octal and decimal offsets have this many digits. */
const OD_DIGITS = 7;

function* linesWithContent(dump: string): Generator<Line> {
  for (const [line, number] of linesOf(dump)) {
    const text = replaceEach(line, /\t/g, () => ' ');
    const [{ length }, offset, colon] = OFFSET.exec(text) ?? ['', '', ''];
    if (!/^\s*(#|$)/.test(text)) yield { number, text, offset, hasColon: colon !== '', rest: text.slice(length) };
  }
}

/** Hex in groups must stay hex, so a first number is an offset only if it stands apart from what follows. */
function isMarked(text: string, isNamed = false): boolean {
  const [first, second] = linesWithContent(text);
  if (!first?.offset || first.rest === '') return false;
  if (isNamed && !commented.isMarked(text)) return true;
  const { offset, hasColon, rest } = first;
  if (hasColon) return /^0+$/.test(offset) || /^ +[\da-f]{2}/i.test(rest);
  const hasPairs = /^ +[\da-f]{2}( |$)/i.test(rest);
  const hasSecond = second?.offset.length === offset.length;
  if (!offset.startsWith('00')) {
    const step = hasSecond ? parseInt(second.offset, 16) - parseInt(offset, 16) : 0;
    return hasPairs && (step === 16 || /\|$/.test(rest)) && bytesOfLine(rest, false)?.length === 16;
  }
  // What is left are the words of hexdump and od, which must be refused and not read as hex.
  const word = rest.trimStart().split(' ', 1)[0];
  return (
    hasPairs || (word.length !== offset.length && (offset.length === OD_DIGITS || (offset.length === 6 && !!second)))
  );
}

/** A radix that the tool does not use is not tried: a missing line can make hex offsets agree as octal. */
function radixesOf({ offset, hasColon, rest }: Line): number[] {
  if (hasColon) return [16, 10];
  if (offset.length !== OD_DIGITS) return [16];
  return SPACED_PAIRS.test(rest) ? [8, 10, 16] : [8, 10];
}

function bytesOf({ number, text, offset, hasColon, rest }: Line, isNamed: boolean): Uint8Array {
  if (offset !== '' && rest === '') return new Uint8Array(0);
  if (offset !== '' && !hasColon && /^ +([\da-f]{3}|\d( |$))/i.test(rest)) {
    throw badText(
      `line ${number} of the dump has words or other numbers, not bytes in hex. Plain hexdump and od print swapped words; use hexdump -C or od -t x1`,
    );
  }
  if (hasColon && !isNamed && /^ {3}|^ +[\da-f]{5}/i.test(rest)) {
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

/** `od -t u1` pads a number of two digits with a space, and then it looks like hex. */
const mayBeDecimal = ({ offset, hasColon, rest }: Line): boolean =>
  !hasColon && [6, OD_DIGITS].includes(offset.length) && /^( {2,}[1-9]\d)*$/.test(rest);

function* rowsOf(text: string, isNamed: boolean): Generator<Row> {
  let isDoubtful = !isNamed;
  let row: Row | undefined;
  for (const line of linesWithContent(text)) {
    if (line.text.trim() === '*' && row) {
      row.repeats = true;
    } else {
      yield (row = { number: line.number, offset: line.offset, bytes: bytesOf(line, isNamed), repeats: false });
      isDoubtful &&= mayBeDecimal(line);
    }
  }
  if (isDoubtful) throw badText('the dump may be in decimal, as from od -t u1; if it is in hex, say --from dump');
}

/** What xxd, `hexdump -C`, `od -t x1` and Wireshark print. */
export const dump: TextForm = {
  isMarked,

  read(text, { isNamed }) {
    const [first] = linesWithContent(text);
    return joinRows(rowsOf(text, isNamed), first ? radixesOf(first) : [], isNamed);
  },
};
