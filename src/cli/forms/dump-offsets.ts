// Joining the lines of a dump, if their offsets agree with their bytes.
import { constants } from 'node:buffer';
import { badText, shown } from './form';

/** A line of a dump. */
export interface Row {
  readonly number: number;
  readonly offset: string;
  readonly bytes: Uint8Array;
  /** Whether `*` follows, for as many copies as reach the next offset. */
  repeats: boolean;
}

/** As much as the longest text could hold in hex. */
const MOST_BYTES = constants.MAX_STRING_LENGTH / 2;

const valueOf = ({ offset }: Row, radix: number): number =>
  [...offset].every((digit) => parseInt(digit, 16) < radix) ? parseInt(offset, radix) : NaN;

/** How many bytes each row stands for, up to the first that the next offset does not agree with. */
function sizesOf(rows: readonly Row[], radix: number): number[] {
  const sizes: number[] = [];
  for (const [index, row] of rows.entries()) {
    const { length } = row.bytes;
    const size = index + 1 < rows.length ? valueOf(rows[index + 1], radix) - valueOf(row, radix) : length;
    if (row.repeats ? !(size > length && size % length === 0) : size !== length) break;
    sizes.push(size);
  }
  return sizes;
}

const sum = (sizes: readonly number[]): number => sizes.reduce((total, size) => total + size, 0);

/** The bytes of rows whose offsets are in one of `radixes`. Only with `mayStartLate` can the first be other than 0. */
export function joinRows(rows: readonly Row[], radixes: readonly number[], mayStartLate: boolean): Uint8Array {
  if (rows.length === 0) throw badText('expected a dump, found no line of one');
  if (rows.at(-1)!.repeats) throw badText('expected an offset after the last * of the dump, found none; it was cut');
  if (!mayStartLate && /[^0]/.test(rows[0].offset)) {
    throw badText(
      `the dump starts at offset ${rows[0].offset}, so its first lines are missing; to read it from there, say --from dump`,
    );
  }
  const readings = radixes.map((radix) => sizesOf(rows, radix)).sort((a, b) => b.length - a.length);
  const [sizes] = readings;
  if (sizes.length < rows.length) {
    const { offset, number } = rows[sizes.length + 1];
    throw badText(
      `the offset ${shown(offset)} on line ${number} of the dump does not agree with the bytes before it; some are missing or repeated`,
    );
  }
  if (readings.some((other) => other.length === rows.length && other.some((size, index) => size !== sizes[index]))) {
    throw badText(
      'the offsets do not show their radix, so * may be any count of lines; dump every line, as od -v does',
    );
  }
  if (sum(sizes) > MOST_BYTES) {
    throw badText('too-large: the dump stands for more than can be held; give the raw bytes');
  }
  return Buffer.concat(rows.map(({ bytes, repeats }, index) => (repeats ? Buffer.alloc(sizes[index], bytes) : bytes)));
}
