// `--diff`: a line for each way in which two inputs differ.
import { counted } from '../bytes/quote';
import { type CborDifference, differencesOf } from '../diff/diff';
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
async function readSide(
  argument: string,
  side: string,
  request: Request,
  environment: Environment,
): Promise<Uint8Array> {
  let bytes: Uint8Array = new Uint8Array(0);
  try {
    bytes = await readWhole(argument, request, environment);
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

/** Prints the differences, and returns the status. */
export async function printDiff(
  { sides, showsAll }: DiffRequest,
  request: Request,
  environment: Environment,
  output: Output,
): Promise<Status> {
  const differences = differencesOf(
    await readSide(sides[0], 'left', request, environment),
    await readSide(sides[1], 'right', request, environment),
  );
  if (request.field?.isUsed === false) {
    throw new CommandError(Status.WrongCall, '--field is for JSON, and neither input is that');
  }
  // The differences are gone through twice, and never held.
  const most = showsAll ? Infinity : MOST_SHOWN;
  let [count, width, shown] = [0, 0, 0];
  let verdict = 'The bytes are the same.';
  for (const { kind, path } of differences()) {
    if (kind !== 'encoding' && kind !== 'order') verdict = 'They differ in meaning.';
    else if (count === 0) verdict = 'They mean the same, in other bytes.';
    if (count++ < most) width = Math.max(width, Math.min(WIDEST_PATH, path.length));
  }
  for (const difference of differences()) {
    if (shown++ === most) break;
    if (request.view === 'json') {
      output.write(`${JSON.stringify(difference, (_, value) => value ?? null)}\n`);
    } else {
      output.write(`${difference.path.padEnd(width)}  `);
      output.write(difference.kind.padEnd('encoding'.length), ROLES[difference.kind]);
      output.write(`  ${difference.message}\n`);
    }
  }
  const rest = count > most ? `and ${counted(count - most, 'more difference')}; --all prints them\n` : '';
  if (request.view !== 'json') output.write(`${rest}${verdict}\n`);
  else if (rest) environment.stderr.write(`cbor-reader: ${rest}`);
  return count > 0 ? Status.Different : Status.Success;
}
