// Reads an item as the part of the ledger that was named or detected, and explains the choice or why no part fits.
import { type Detection, detectPart, mayBeDamagedRecord, readAsOneOf, type Reading } from '../../cardano/detect/detect';
import { programFlaw } from '../../cardano/detect/flaws';
import { type PartName, PARTS } from '../../cardano/detect/part-table';
import type { Script } from '../../cardano/model/transaction';
import { CborContentException, type CborException } from '../../core/format/errors';
import type { CborReader } from '../../core/reader/reader';
import { CommandError, Status } from '../status';
import type { NamedPart } from './named-part';

/** An item's value, and a line for standard error that says which part of the ledger it was read as. */
export interface Choice {
  readonly reading: Reading;
  readonly remark?: string;
}

/**
 * Describes a part together with the `--as` flag that selects it. An output's datum field has no such flag, because
 * `--as datum` would read its `[0, hash]` as the datum itself.
 */
const withFlag = (name: PartName): string =>
  name === 'outputDatum' ? PARTS[name].description : `${PARTS[name].description} (--as ${PARTS[name].as})`;

function listOf(names: readonly PartName[], type: 'conjunction' | 'disjunction' = 'conjunction'): string {
  const parts = names.map((name) =>
    name.startsWith('plutus') ? 'a Plutus script (--as plutus-v1 to plutus-v4)' : withFlag(name),
  );
  return new Intl.ListFormat('en', { type }).format(new Set(parts));
}

export const withAdvice = (error: CborException, advice: string): CborException =>
  new CborContentException(`${error.message}\n${advice}`, error.code, error.offset, error.path);

function noPartError({ alternatives, flawed, furthest }: Detection): Error {
  const advice =
    alternatives.length > 0
      ? `The data alone does not show which part it is. It could be ${listOf(alternatives, 'disjunction')}.`
      : 'The data fits no part of the ledger. To read it as one part, name that with --as.';
  if (flawed.length === 0) {
    const { name, error } = furthest!;
    return withAdvice(
      error,
      `That is the error of ${PARTS[name].description}, and no other part was read further. ${advice}`,
    );
  }
  // These parts were read to the end, so their flaws are more informative than another part's error.
  const flaws = flawed.map(({ name, flaw }) => `as ${withFlag(name)}, ${flaw}`);
  return new CommandError(Status.BadData, `non-conforming: ${flaws.join('; ')}\n${advice}`);
}

function remarkOn(chosen: Reading, { alternatives, flawed }: Detection): string {
  const clauses = [`took the input for ${withFlag(chosen.name)}`];
  if (alternatives.length > 0) clauses.push(`it also fits ${listOf(alternatives)}`);
  else clauses.push('to choose another part, use --as');
  if (mayBeDamagedRecord(chosen)) {
    const nearMisses = flawed.map(({ name, flaw }) => `it would fit ${withFlag(name)}, but ${flaw}`);
    clauses.push(
      ...(flawed.length > 0 ? nearMisses : ['its labels are so small that it may be another part, damaged']),
    );
  }
  return clauses.join('; ');
}

/** Returns a warning if a Plutus script holds no program. It then has one byte string too many or too few around it. */
export function warningAbout(reading: Reading): string | undefined {
  const script = PARTS[reading.name].family === 'script' ? (reading.value as Script) : undefined;
  if (!script || script.kind === 'native' || !programFlaw(script)) return undefined;
  return 'warning: the script is not a Plutus program in exactly one byte string, so check where it came from before you use its hash';
}

/** Reads the next item as the first part that it fits. `previous` is the part of the item before it, if any. */
export function chooseByData(reader: CborReader, previous: PartName | undefined): Choice {
  // An item that is a block fits no other part, so after one block the other readers are tried only if this one fails.
  const block = previous === 'block' && readAsOneOf(reader, [previous]);
  if (block && 'value' in block) return { reading: block };
  const detection = detectPart(reader);
  if (!detection.chosen) throw noPartError(detection);
  return { reading: detection.chosen, remark: remarkOn(detection.chosen, detection) };
}

/**
 * Reads the next item as the part that `--as` or the surrounding JSON names. Unlike detection, it accepts hashes of any
 * size and unknown fields.
 */
export function chooseByName(reader: CborReader, { names, evidence }: NamedPart): Choice {
  const result = readAsOneOf(reader, names);
  if ('value' in result) {
    return { reading: result, remark: evidence && `took the input for ${withFlag(result.name)}, because ${evidence}` };
  }
  const { chosen, alternatives } = detectPart(reader);
  const fitting = chosen ? [chosen.name] : alternatives;
  const reason = evidence ? `because ${evidence}` : 'as --as says';
  const hint = fitting.length > 0 ? ` It fits ${listOf(fitting)}.` : '';
  throw withAdvice(result.error, `The input was read as ${PARTS[result.name].description}, ${reason}.${hint}`);
}
