// `--diff`: prints a line for each difference between two inputs.
import { pluralize } from '../core/bytes/quote';
import { type CborDifference, differencesOf } from '../toolkit/diff/diff';
import { CborException } from '../core/format/errors';
import type { Role } from '../toolkit/print/printer';
import { CborReader } from '../core/reader/reader';
import type { DiffRequest, Request } from './arguments';
import { describeError, otherFormatHint, SIGNATURE_BYTES } from './excerpt';
import { CommandError, Status } from './status';
import { readWhole } from './input';
import type { Output } from './output';
import type { Environment } from './environment';

const MAX_SHOWN_DIFFERENCES = 100;

/** The column of paths is at most this wide. A longer path overflows it. */
const MAX_PATH_WIDTH = 40;

const ROLES: Readonly<Record<CborDifference['kind'], Role>> = {
  value: 'tag',
  removed: 'bytes',
  added: 'text',
  encoding: 'number',
  order: 'number',
};

/**
 * Reads one input, and checks that it is well-formed. As with the Unix `diff`, exit status 1 means that the inputs
 * differ, so bad data gets status 2.
 */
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
        ? describeError(error, { bytes, origin: 0 }) + otherFormatHint(bytes.subarray(0, SIGNATURE_BYTES))
        : (error as Error).message;
    throw new CommandError(Status.UsageError, `on the ${side}: ${cause}`);
  }
}

/** Prints the differences, and returns the exit status. */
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
    throw new CommandError(Status.UsageError, '--field is for JSON, and neither input is that');
  }
  // The differences are iterated twice, first to count and measure them, so that they are never all in memory.
  const limit = showsAll ? Infinity : MAX_SHOWN_DIFFERENCES;
  let [count, width, shown] = [0, 0, 0];
  let verdict = 'The bytes are the same.';
  for (const { kind, path } of differences()) {
    if (kind !== 'encoding' && kind !== 'order') verdict = 'They differ in meaning.';
    else if (count === 0) verdict = 'They mean the same, in other bytes.';
    if (count++ < limit) width = Math.max(width, Math.min(MAX_PATH_WIDTH, path.length));
  }
  for (const difference of differences()) {
    if (shown++ === limit) break;
    if (request.view === 'json') {
      output.write(`${JSON.stringify(difference, (_, value) => value ?? null)}\n`);
    } else {
      output.write(`${difference.path.padEnd(width)}  `);
      output.write(difference.kind.padEnd('encoding'.length), ROLES[difference.kind]);
      output.write(`  ${difference.message}\n`);
    }
  }
  const rest = count > limit ? `and ${pluralize(count - limit, 'more difference')}; --all prints them\n` : '';
  if (request.view !== 'json') output.write(`${rest}${verdict}\n`);
  else if (rest) environment.stderr.write(`cbor-reader: ${rest}`);
  return count > 0 ? Status.Different : Status.Success;
}
