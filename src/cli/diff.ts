// `--diff`: a line for each way in which two inputs differ.
import { counted } from '../bytes/quote';
import { type CborDifference, diff } from '../diff/diff';
import { CborException } from '../format/errors';
import type { Role } from '../print/view';
import { CborReader } from '../reader/reader';
import type { DiffRequest, Request } from './arguments';
import { describeError, lookalike, TELLING_BYTES } from './excerpt';
import { CommandError, Status } from './status';
import { readWhole } from './input';
import type { Output } from './output';
import type { Environment } from './environment';

const MOST_SHOWN = 100;

/** A longer path is not given room on every line. */
const WIDEST_PATH = 40;

const ROLES: Readonly<Record<CborDifference['kind'], Role>> = {
  value: 'tag',
  removed: 'bytes',
  added: 'text',
  encoding: 'number',
  order: 'number',
};

/** As with `diff`, status 1 says that the two differ, so bad data has 2. */
async function readSide(argument: string, side: string, request: Request, { stdin }: Environment): Promise<Uint8Array> {
  let bytes: Uint8Array = new Uint8Array(0);
  try {
    bytes = await readWhole(argument, request, stdin);
    for (const reader = new CborReader(bytes); reader.hasNext();) reader.skipValue();
    return bytes;
  } catch (error) {
    const cause =
      error instanceof CborException
        ? describeError(error, { bytes, origin: 0 }) + lookalike(bytes.subarray(0, TELLING_BYTES))
        : (error as Error).message;
    throw new CommandError(Status.WrongCall, `on the ${side}: ${cause}`);
  }
}

function verdictOf(differences: readonly CborDifference[]): string {
  if (differences.length === 0) return 'The bytes are the same.';
  return differences.every(({ kind }) => kind === 'encoding' || kind === 'order')
    ? 'They mean the same, in other bytes.'
    : 'They differ in meaning.';
}

/** Prints the differences, and returns the status. */
export async function printDiff(
  { sides, showsAll }: DiffRequest,
  request: Request,
  environment: Environment,
  output: Output,
): Promise<Status> {
  const differences = diff(
    await readSide(sides[0], 'left', request, environment),
    await readSide(sides[1], 'right', request, environment),
  );
  if (request.field?.isUsed === false) {
    throw new CommandError(Status.WrongCall, '--field is for JSON, and neither input is that');
  }
  const shown = showsAll ? differences : differences.slice(0, MOST_SHOWN);
  const rest =
    shown.length < differences.length
      ? `and ${counted(differences.length - shown.length, 'more difference')}; --all prints them\n`
      : '';
  if (request.view === 'json') {
    for (const difference of shown) output.write(`${JSON.stringify(difference, (_, value) => value ?? null)}\n`);
    if (rest) environment.stderr.write(`cbor-reader: ${rest}`);
  } else {
    const width = shown.reduce((most, { path }) => Math.max(most, Math.min(WIDEST_PATH, path.length)), 0);
    for (const { path, kind, message } of shown) {
      output.write(`${path.padEnd(width)}  `);
      output.write(kind.padEnd('encoding'.length), ROLES[kind]);
      output.write(`  ${message}\n`);
    }
    output.write(`${rest}${verdictOf(differences)}\n`);
  }
  return differences.length > 0 ? Status.Different : Status.Success;
}
