// Joining the lines of a dump, if their offsets agree with their bytes.
import { constants } from 'node:buffer';
import { withRoom } from '../../bytes/string-table';
import { badText, shown } from './form';

/** A line of a dump. */
export interface Row {
  readonly number: number;
  readonly offset: string;
  readonly bytes: Uint8Array;
  /** Whether `*` follows, for as many copies as reach the next offset. It is set before the next row comes. */
  repeats: boolean;
}

/** As much as the longest text could hold in hex. */
const MOST_BYTES = constants.MAX_STRING_LENGTH / 2;

const valueOf = ({ offset }: Row, radix: number): number =>
  [...offset].every((digit) => parseInt(digit, 16) < radix) ? parseInt(offset, radix) : NaN;

/** The offsets, taken in one radix. */
interface Reading {
  readonly radix: number;
  /** How many bytes each `*` stands for. */
  readonly gaps: number[];
  /** The first row whose offset does not agree with the bytes before it. */
  misfit?: Row;
}

function follow(reading: Reading, last: Row, row: Row): void {
  const { length } = last.bytes;
  const gap = valueOf(row, reading.radix) - valueOf(last, reading.radix) - length;
  if (last.repeats ? !(gap > 0 && gap % length === 0) : gap !== 0) reading.misfit ??= row;
  else if (last.repeats) reading.gaps.push(gap);
}

/** The gaps of the readings that fit. They must be the same. */
function gapsOf(readings: readonly Reading[]): number[] {
  const [fitting, ...others] = readings.filter(({ misfit }) => !misfit);
  if (!fitting) {
    const { offset, number } = readings.map(({ misfit }) => misfit!).sort((a, b) => b.number - a.number)[0];
    throw badText(
      `the offset ${shown(offset)} on line ${number} of the dump does not agree with the bytes before it; some are missing or repeated`,
    );
  }
  if (others.some(({ gaps }) => gaps.some((gap, index) => gap !== fitting.gaps[index]))) {
    throw badText(
      'the offsets do not show their radix, so * may be any count of lines; dump every line, as od -v does',
    );
  }
  return fitting.gaps;
}

/** Some bytes, with each of the `repeated` ranges going on for its gap. */
function expand(bytes: Uint8Array, repeated: readonly [number, number][], gaps: readonly number[]): Uint8Array {
  const size = gaps.reduce((total, gap) => total + gap, bytes.length);
  if (size > MOST_BYTES) throw badText('too-large: the dump stands for more than can be held; give the raw bytes');
  const whole = Buffer.alloc(size);
  let [from, to] = [0, 0];
  for (const [index, [start, end]] of repeated.entries()) {
    whole.set(bytes.subarray(from, end), to);
    to += end - from;
    whole.fill(bytes.subarray(start, end), to, (to += gaps[index]));
    from = end;
  }
  whole.set(bytes.subarray(from), to);
  return whole;
}

/**
 * The bytes of rows whose offsets are in one of `radixes`. Only with `mayStartLate` can the first be other than 0. The rows
 * are not kept, as they would take many times the size of their text.
 */
export function joinRows(rows: Iterable<Row>, radixes: readonly number[], mayStartLate: boolean): Uint8Array {
  const readings = radixes.map((radix): Reading => ({ radix, gaps: [] }));
  const repeated: [number, number][] = [];
  let [bytes, size] = [new Uint8Array(0), 0];
  let first: Row | undefined;
  let last: Row | undefined;
  for (const row of rows) {
    if (last) for (const reading of readings) follow(reading, last, row);
    if (last?.repeats) repeated.push([size - last.bytes.length, size]);
    bytes = withRoom(bytes, size + row.bytes.length);
    bytes.set(row.bytes, size);
    size += row.bytes.length;
    first ??= row;
    last = row;
  }
  if (!first) throw badText('expected a dump, found no line of one');
  if (last!.repeats) throw badText('expected an offset after the last * of the dump, found none; it was cut');
  if (!mayStartLate && /[^0]/.test(first.offset)) {
    throw badText(
      `the dump starts at offset ${first.offset}, so its first lines are missing; to read it from there, say --from dump`,
    );
  }
  return expand(bytes.subarray(0, size), repeated, gapsOf(readings));
}
