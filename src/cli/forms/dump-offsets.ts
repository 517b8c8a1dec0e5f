// Joins the lines of a dump, and checks that their offsets agree with their bytes.
import { constants } from 'node:buffer';
import { withCapacity } from '../../core/bytes/string-table';
import { badText, shown } from './form';

/** A line of a dump. */
export interface Row {
  readonly number: number;
  readonly offset: string;
  readonly bytes: Uint8Array;
  /**
   * Whether a `*` line follows, which repeats this row up to the next offset. It is set before the next row is yielded.
   */
  repeats: boolean;
}

/** The size limit of a dump's bytes, which is as many as the engine's longest string could hold as hex. */
const MAX_DUMP_BYTES = constants.MAX_STRING_LENGTH / 2;

const valueOf = ({ offset }: Row, radix: number): number =>
  [...offset].every((digit) => parseInt(digit, 16) < radix) ? parseInt(offset, radix) : NaN;

/** The result of reading the offsets in one of the radixes that the dump might use. */
interface RadixCandidate {
  readonly radix: number;
  /** How many bytes each `*` stands for. */
  readonly gaps: number[];
  /** The first row whose offset does not agree with the bytes before it. */
  firstMismatch?: Row;
}

/** Checks in one radix that `row` starts where `last` ends, or records the gap that a `*` between them fills. */
function checkOffset(candidate: RadixCandidate, last: Row, row: Row): void {
  const { length } = last.bytes;
  const gap = valueOf(row, candidate.radix) - valueOf(last, candidate.radix) - length;
  if (last.repeats ? !(gap > 0 && gap % length === 0) : gap !== 0) candidate.firstMismatch ??= row;
  else if (last.repeats) candidate.gaps.push(gap);
}

/**
 * Returns the gaps for a radix in which all the offsets agree. Throws if there is no such radix, or if two of them
 * imply different gaps.
 */
function gapsOf(candidates: readonly RadixCandidate[]): number[] {
  const [fitting, ...others] = candidates.filter(({ firstMismatch }) => !firstMismatch);
  if (!fitting) {
    const { offset, number } = candidates
      .map(({ firstMismatch }) => firstMismatch!)
      .sort((a, b) => b.number - a.number)[0];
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

/** Returns `bytes` with each of the `repeated` ranges repeated to fill its gap. */
function expand(bytes: Uint8Array, repeated: readonly [number, number][], gaps: readonly number[]): Uint8Array {
  const size = gaps.reduce((total, gap) => total + gap, bytes.length);
  if (size > MAX_DUMP_BYTES) throw badText('too-large: the dump stands for more than can be held; give the raw bytes');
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
 * Returns the bytes of the rows, whose offsets must agree in one of `radixes`. The first offset must be 0 unless
 * `mayStartLate` is set. The rows are not kept, because they would need many times the memory of their text.
 */
export function joinRows(rows: Iterable<Row>, radixes: readonly number[], mayStartLate: boolean): Uint8Array {
  const candidates = radixes.map((radix): RadixCandidate => ({ radix, gaps: [] }));
  const repeated: [number, number][] = [];
  let [bytes, size] = [new Uint8Array(0), 0];
  let first: Row | undefined;
  let last: Row | undefined;
  for (const row of rows) {
    if (last) for (const candidate of candidates) checkOffset(candidate, last, row);
    if (last?.repeats) repeated.push([size - last.bytes.length, size]);
    bytes = withCapacity(bytes, size + row.bytes.length);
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
  return expand(bytes.subarray(0, size), repeated, gapsOf(candidates));
}
