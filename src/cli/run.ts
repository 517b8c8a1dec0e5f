import { Annotation } from '../diagnostic/annotation';
import { Notation } from '../diagnostic/notation';
import { type Printer, writeHex } from '../diagnostic/printer';
import { CborException } from '../format/errors';
import { drivers } from '../stream/driver';
import { printItem } from '../stream/print-item';
import { CborStreamReader } from '../stream/stream-reader';
import { HELP, parseRequest, type Request } from './arguments';
import { excerpt } from './excerpt';
import { Failure, Status } from './failure';
import { readInput } from './input';
import { Output, type Sink } from './output';
import { Progress } from './progress';
import { select } from './select';

/** All that the command knows of the world but files. */
export interface Environment {
  readonly stdin: AsyncIterable<Buffer> & { readonly isTTY?: boolean };
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly version: string;
}

function printerFor(view: Request['view'], { write }: Output, isTerminal: boolean): Printer {
  if (view === 'hex') return { print: ({ bytes, start, end }) => writeHex(write, bytes, start, end) };
  return view === 'annotate' ? new Annotation(write) : new Notation(write, view === 'pretty' || isTerminal);
}

async function print(stream: CborStreamReader, request: Request, output: Output, isTerminal: boolean): Promise<void> {
  while (await stream.hasNext()) {
    await select(stream, request.path, () =>
      printItem(drivers.get(stream)!, printerFor(request.view, output, isTerminal)),
    );
    output.endLine();
  }
}

async function check(stream: CborStreamReader, mode: string, output: Output): Promise<void> {
  let items = 0;
  try {
    for (; await stream.hasNext(); items++) await stream.skipValue();
  } catch (error) {
    if (error instanceof CborException && error.code !== 'invalid-hex') {
      output.write(`does not conform to ${mode}: ${error.code} at byte ${error.offset}\n`);
    }
    throw error;
  }
  output.write(`conforms to ${mode}: ${items} ${items === 1 ? 'item' : 'items'}, ${stream.offset} bytes\n`);
}

async function read(request: Request, { stdin, stdout, stderr }: Environment, output: Output): Promise<void> {
  const progress = new Progress(stderr);
  async function* source(): AsyncGenerator<Uint8Array> {
    for await (const piece of readInput(request.input, request.from, stdin)) {
      yield piece;
      if (request.check) progress.add(piece.length);
      await output.flush();
    }
  }

  const stream = new CborStreamReader(source(), { conformance: request.check });
  try {
    await (request.check
      ? check(stream, request.check, output)
      : print(stream, request, output, stdout.isTTY ?? false));
    // No items are a valid sequence, but more often the sign of a failed export.
    if (stream.offset === 0) stderr.write('cbor-reader: the input is empty\n');
  } catch (error) {
    if (!(error instanceof CborException)) throw error;
    const around = error.code === 'invalid-hex' ? '' : excerpt(drivers.get(stream)!.window, error.offset);
    throw new Failure(Status.BadData, `${error.code}: ${error.message}\n${around}`.trimEnd());
  } finally {
    progress.erase();
    await stream.close();
  }
}

/** Runs the command, and returns its exit status. */
export async function run(args: string[], environment: Environment): Promise<Status> {
  const { stdin, stdout, stderr, env } = environment;
  const output = new Output(stdout, stdout.isTTY === true && !env.NO_COLOR && env.TERM !== 'dumb');
  try {
    try {
      const request = parseRequest(args);
      if (request.help) output.write(HELP);
      else if (request.version) output.write(`${environment.version}\n`);
      else {
        if (request.input === undefined && stdin.isTTY) {
          stderr.write('cbor-reader: paste the input, then press Ctrl-D\n');
        }
        await read(request, environment, output);
      }
    } finally {
      output.endLine();
      await output.flush();
    }
    return Status.Success;
  } catch (error) {
    // Whoever was reading has seen enough, as `head` does.
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return Status.Success;
    stderr.write(`cbor-reader: ${(error as Error).message}\n`);
    return error instanceof Failure ? error.status : Status.WrongCall;
  }
}
