// Prints each root item in the requested format.
import { pluralize } from '../core/bytes/quote';
import { CborException } from '../core/format/errors';
import type { Fault } from '../core/format/fault';
import { AnnotationPrinter } from '../toolkit/print/annotation';
import { JsonPrinter } from '../toolkit/print/json';
import { JsonWriter } from '../toolkit/print/json-writer';
import { mismatch } from '../toolkit/cursor/lookahead';
import { NotationPrinter } from '../toolkit/print/notation';
import { writeHex } from '../toolkit/print/formatting';
import { visitItem } from '../toolkit/print/visit';
import type { Head, HeadVisitor, Printer, Write } from '../toolkit/print/printer';
import { Walk } from '../toolkit/print/walk';
import { CborReader } from '../core/reader/reader';
import { BUFFERED_BYTES, SHOW_ITEM } from '../toolkit/stream/internal';
import type { CborStreamReader } from '../toolkit/stream/stream-reader';
import type { Request } from './arguments';
import { describeError } from './excerpt';
import { CommandError, Status } from './status';
import { writeNamedJson } from './named-json';
import type { Output } from './output';
import type { RuleReader } from './schema';
import { readerOf, select } from './select';

function viewOf({ view, pretty, bytes, text }: Request, write: Write): Printer {
  if (view === 'annotate') return new AnnotationPrinter(write);
  return view === 'json'
    ? new JsonPrinter(new JsonWriter(write, pretty, bytes ?? 'hex'))
    : new NotationPrinter(write, pretty, text);
}

/** Prints the whole input. A text string that is not valid UTF-8 is marked, and fails the command only at the end. */
export async function print(stream: CborStreamReader, request: Request, output: Output): Promise<void> {
  let firstCause = '';
  let badStrings = 0;
  const badText = (fault: Fault, { frames, bytes }: Head): void => {
    if (badStrings++ === 0) firstCause = describeError(frames.explain(fault, bytes), stream[BUFFERED_BYTES]());
  };
  const newShow = (): HeadVisitor =>
    request.view === 'hex'
      ? ({ bytes, start, end }) => writeHex(output.write, bytes, start, end)
      : new Walk(viewOf(request, output.write), { embedded: request.embedded, badText }).visit;

  while (await stream.hasNext()) {
    await select(stream, request.path, async (source) =>
      source instanceof CborReader ? visitItem(source, newShow()) : source[SHOW_ITEM](newShow()),
    );
    output.endLine();
  }
  if (badStrings === 0) return;
  throw new CommandError(
    Status.BadData,
    firstCause + (badStrings > 1 ? `\nand ${pluralize(badStrings - 1, 'more such string')}` : ''),
  );
}

export function printValue(value: unknown, { pretty, bytes, embedded }: Request, output: Output): void {
  writeNamedJson(value, new JsonWriter(output.write, pretty, bytes ?? 'hex'), embedded);
}

/** Reads the whole input with the reader for a CDDL group, and prints its value. */
export function printSequence(bytes: Uint8Array, { read, group }: RuleReader, request: Request, output: Output): void {
  if (request.path.length > 0) {
    throw new CommandError(Status.UsageError, `${group} is a group, which reads all of the input and takes no --path`);
  }
  try {
    const reader = new CborReader(bytes);
    const value = read(reader);
    if (reader.hasNext()) throw mismatch(reader, group!, 'no more items');
    printValue(value, request, output);
  } catch (error) {
    throw error instanceof CborException
      ? new CommandError(Status.BadData, describeError(error, { bytes, origin: 0 }))
      : error;
  }
}

/**
 * Calls `printItem` with a reader at each root item, or at the item that `--path` selects in it. Throws if the input is
 * empty.
 */
export async function forEachItem(
  stream: CborStreamReader,
  request: Request,
  output: Output,
  printItem: (reader: CborReader) => void,
): Promise<void> {
  if (!(await stream.hasNext())) {
    throw new CommandError(Status.BadData, 'truncated: expected an item, found an empty input');
  }
  while (await stream.hasNext()) {
    await select(stream, request.path, async (source) => printItem(await readerOf(source)));
    output.endLine();
  }
}

/** Reads each root item with a schema's reader, and prints its value. */
export const printNamed = (
  stream: CborStreamReader,
  read: (reader: CborReader) => unknown,
  request: Request,
  output: Output,
): Promise<void> => forEachItem(stream, request, output, (reader) => printValue(read(reader), request, output));
