// `--cddl`: reading a schema's files, and making source or a reader of them.
import { compileFunction } from 'node:vm';
import { emitFunctionBody } from '../cddl/emit/emit';
import { CddlError, LINE_BREAK } from '../cddl/error';
import { compile, generate, MOST_CHARACTERS } from '../cddl/generate';
import { type CborMatch, Match } from '../match/match';
import { isUnsafe } from '../print/pieces';
import { fromHex, toHex } from '../reader/input';
import type { CborReader } from '../reader/reader';
import type { SchemaRequest } from './arguments';
import { toText } from './encoding';
import { Failure, Status } from './failure';
import { piecesOfFile } from './input';
import { AnyItem } from './named-json';

/** How much of a line is shown on each side of a fault. */
const REACH = 60;

/** Enough for the generator to refuse a text as too long, in any encoding. */
const MOST_BYTES = 4 * MOST_CHARACTERS + 8;

const printable = (chars: readonly string[]): string =>
  chars.map((char) => (char < ' ' || isUnsafe(char.charCodeAt(0)) ? ' ' : char)).join('');

async function readText(file: string, stdin: AsyncIterable<Buffer>): Promise<string> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of piecesOfFile(file, stdin)) {
    pieces.push(piece);
    size += piece.length;
    if (size > MOST_BYTES) break;
  }
  return toText(Buffer.concat(pieces));
}

/** The file and the reason, then the line with a caret under the fault. */
function describeFault({ reason, line, column }: CddlError, file: string, text: string): string {
  const chars = Array.from(text.split(LINE_BREAK)[line - 1]);
  const start = Math.max(0, column - 1 - REACH);
  const shown = printable(chars.slice(start, column + REACH)).trimEnd();
  return `${printable([...file])}:${line}:${column}: ${reason}\n  ${shown}\n  ${' '.repeat(column - 1 - start)}^`;
}

async function withTexts<T>(
  { files }: SchemaRequest,
  stdin: AsyncIterable<Buffer>,
  use: (texts: string[]) => T,
): Promise<T> {
  const texts: string[] = [];
  for (const file of files) texts.push(await readText(file, stdin));
  try {
    return use(texts);
  } catch (error) {
    if (error instanceof CddlError) {
      throw new Failure(Status.WrongCall, describeFault(error, files[error.textIndex], texts[error.textIndex]));
    }
    throw new Failure(
      Status.WrongCall,
      (error as Error).message
        .replace(/^rules must be/, '--rule takes')
        .replace(/^keepBytes must be/, '--keep-bytes takes'),
    );
  }
}

/** The TypeScript that `--generate` prints. */
export function generateSource(request: SchemaRequest, isHex: boolean, stdin: AsyncIterable<Buffer>): Promise<string> {
  const { rules, keepBytes } = request;
  return withTexts(request, stdin, (texts) => generate(texts, { rules, keepBytes, bytes: isHex ? 'hex' : undefined }));
}

/** The reader of the rule that is asked for. It is what the generator emits, less the types. */
export function compileReader(
  request: SchemaRequest,
  stdin: AsyncIterable<Buffer>,
): Promise<(reader: CborReader) => unknown> {
  // What a schema leaves open is kept as its bytes, to be printed as `--json` would.
  const any = (reader: CborReader, rule: string): AnyItem => {
    const start = reader.offset;
    Match.any(reader, rule);
    return new AnyItem(Match.bytesSince(reader, start));
  };
  const runtime: Record<keyof CborMatch, unknown> = { ...Match, any };
  const { rules, keepBytes } = request;
  return withTexts(request, stdin, (texts) => {
    const body = compile(texts, { rules, keepBytes }, (plan, [root]) => emitFunctionBody(plan, root));
    return compileFunction(body, ['Match', 'fromHex', 'toHex'])(runtime, fromHex, toHex);
  });
}
