// Detects which part of the ledger an item is (a transaction, an output and so on), by trying each part's reader on it.
import { CborCursor, CborException, CborMajorType, type CborReader } from 'cbor-reader';
import { majorOf } from '../../core/format/head';
import { MAX_FIELD_KEY, PART_NAMES, type PartName, PARTS, type PartValues } from './part-table';

/** An item that a part's reader has accepted, and its value. */
export interface Reading<Name extends PartName = PartName> {
  readonly name: Name;
  readonly value: PartValues[Name];
}

/** An item that a part's reader has rejected, and its error. */
export interface Rejection {
  readonly name: PartName;
  readonly error: CborException;
}

export interface Detection {
  /** The first part that fits the item and that its `mayBeChosen` test allows. */
  chosen?: Reading;
  /** The other parts that fit. */
  readonly alternatives: PartName[];
  /** The parts whose readers accept the item but whose `flawOf` check fails, as for a hash of the wrong size. */
  readonly flawed: { readonly name: PartName; readonly flaw: string }[];
  /** The rejection whose error has the highest offset, among the parts that `mayExplain` allows. */
  furthest?: Rejection;
}

function tryPart(reader: CborReader, name: PartName): Reading | Rejection {
  try {
    return { name, value: CborCursor.read<PartValues[PartName]>(reader.clone(), PARTS[name].read) };
  } catch (error) {
    if (error instanceof CborException) return { name, error };
    throw error;
  }
}

const further = (earlier: Rejection | undefined, later: Rejection): Rejection =>
  earlier && earlier.error.offset >= later.error.offset ? earlier : later;

/**
 * Reads the next item as the first of `names` whose reader accepts it. If none does, it returns the rejection whose
 * error has the highest offset. The reader does not move.
 */
export function readAsOneOf(reader: CborReader, names: readonly PartName[]): Reading | Rejection {
  let furthest: Rejection | undefined;
  for (const name of names) {
    const result = tryPart(reader, name);
    if ('value' in result) return result;
    furthest = further(furthest, result);
  }
  return furthest!;
}

const flawIn = <Name extends PartName>({ name, value }: Reading<Name>): string | undefined =>
  PARTS[name].flawOf?.(value);

/**
 * Runs one of a part's optional tests on the next item. Returns true if there is no such test, and false if the test
 * throws a `CborException`.
 */
function holds(reader: CborReader, test: ((cursor: CborCursor) => boolean) | undefined): boolean {
  try {
    return !test || CborCursor.read(reader.clone(), test);
  } catch (error) {
    if (error instanceof CborException) return false;
    throw error;
  }
}

const familyOf = (name: PartName): string => PARTS[name].family ?? PARTS[name].as;

/** Tries every part on the next item. The reader does not move. */
export function detectPart(reader: CborReader): Detection {
  const detection: Detection = { alternatives: [], flawed: [] };
  for (const name of PART_NAMES) {
    // Once a part is chosen, its other forms are not reported as alternatives.
    if (detection.chosen && familyOf(detection.chosen.name) === familyOf(name)) continue;
    const result = tryPart(reader, name);
    if ('error' in result) {
      if (holds(reader, PARTS[name].mayExplain)) detection.furthest = further(detection.furthest, result);
      continue;
    }
    const isCandidate = holds(reader, PARTS[name].mayBeChosen);
    const flaw = flawIn(result);
    if (flaw) {
      if (isCandidate) detection.flawed.push({ name, flaw });
    } else if (isCandidate && !detection.chosen) {
      detection.chosen = result;
    } else {
      detection.alternatives.push(name);
    }
  }
  return detection;
}

export const isPart = <Name extends PartName>(reading: Reading, name: Name): reading is Reading<Name> =>
  reading.name === name;

/**
 * Whether an item that was read as auxiliary data may really be a damaged body, output or witness set. Most maps with
 * integer keys are valid metadata, so a map is suspect if all its labels are small enough to be the keys of fields.
 */
export const mayBeDamagedRecord = (reading: Reading): boolean =>
  isPart(reading, 'auxiliaryData') &&
  majorOf(reading.value.bytes[0]) === CborMajorType.Map &&
  reading.value.metadata.every(([label]) => label <= MAX_FIELD_KEY);
