import { CborException } from '../core/format/errors';
import { BUFFERED_BYTES } from '../toolkit/stream/internal';
import { CborStreamReader } from '../toolkit/stream/stream-reader';
import { parseRequest, type Request } from './arguments';
import { readCardano } from './cardano';
import { check } from './check';
import { printDiff } from './diff';
import type { Environment } from './environment';
import { describeError, otherFormatHint, SIGNATURE_BYTES } from './excerpt';
import { CommandError, Status } from './status';
import { HELP } from './help';
import { readInput, readWhole } from './input';
import { Output } from './output';
import { print, printNamed, printSequence } from './print';
import { Progress } from './progress';
import { compileReader, generate } from './schema';
import { rejectPrivateKey } from './view/named-part';
import { Viewer } from './view/viewer';

async function read(request: Request, environment: Environment, output: Output): Promise<void> {
  const { stderr } = environment;
  const rule = request.schema && (await compileReader(request.schema, environment));
  if (rule?.group !== undefined) {
    return printSequence(await readWhole(request.input, request, environment), rule, request, output);
  }
  const viewer = request.cardano === 'view' ? await Viewer.load(request, environment, output) : undefined;
  const onJson = request.cardano && rejectPrivateKey;
  const pieces = viewer ? await viewer.open() : readInput(request.input, { ...request, onJson }, environment);
  // The input was an address, which the viewer has printed.
  if (!pieces) return;
  const readNamed = request.cardano === 'model' ? readCardano : rule?.read;
  const progress = new Progress(stderr);
  let first = Buffer.alloc(0);
  async function* source(): AsyncGenerator<Uint8Array> {
    for await (const piece of pieces!) {
      if (first.length < SIGNATURE_BYTES) first = Buffer.concat([first, piece.subarray(0, SIGNATURE_BYTES)]);
      yield piece;
      if (request.check) progress.add(piece.length);
      await output.flush();
    }
  }

  const stream = new CborStreamReader(source(), { conformance: request.path.length === 0 ? request.check : 'lax' });
  try {
    if (request.check) await check(stream, request.check, request.path, output);
    else if (viewer) await viewer.print(stream);
    else if (readNamed) await printNamed(stream, readNamed, request, output);
    else await print(stream, request, output);
    // An empty input is a valid CBOR sequence, but it is more often the sign of a failed export.
    if (stream.offset === 0) stderr.write('cbor-reader: the input is empty\n');
  } catch (error) {
    const isBadData =
      error instanceof CborException || (error instanceof CommandError && error.status === Status.BadData);
    if (!isBadData) throw error;
    const cause = error instanceof CborException ? describeError(error, stream[BUFFERED_BYTES]()) : error.message;
    throw new CommandError(Status.BadData, cause + otherFormatHint(first));
  } finally {
    progress.erase();
    await stream.close();
  }
}

async function perform(request: Request, environment: Environment, output: Output): Promise<Status> {
  if (request.help) output.write(HELP);
  else if (request.version) output.write(`${environment.version}\n`);
  else if (request.diff) return printDiff(request.diff, request, environment, output);
  else if (request.schema?.generates) await generate(request.schema, environment, output);
  else await read(request, environment, output);
  return Status.Success;
}

/** Runs the command, and returns its exit status. */
export async function run(args: string[], environment: Environment): Promise<Status> {
  const { stdout, stderr, env } = environment;
  const output = new Output(stdout, stdout.isTTY === true && !env.NO_COLOR && env.TERM !== 'dumb');
  let status = Status.Success;
  let failure: NodeJS.ErrnoException | undefined;
  try {
    status = await perform(parseRequest(args, stdout.isTTY ?? false), environment, output);
  } catch (error) {
    failure = error as Error;
  }
  output.endLine();
  // The first failure decides the status, so a closed pipe does not hide a failed check.
  await output.flush().catch((error: Error) => (failure ??= error));
  // A closed pipe is not a failure: a consumer such as `head` has all that it wants.
  if (!failure || failure.code === 'EPIPE') return status;
  stderr.write(`cbor-reader: ${failure.message}\n`);
  return failure instanceof CommandError ? failure.status : Status.UsageError;
}
