import { constants } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { quote } from '../bytes/quote';
import { CborException } from '../format/errors';
import { mayBeText, toText } from './encoding';
import { CommandError, Status } from './status';
import { type Form, guessForm, READ_FORM } from './forms';

/** Text that has lasted this long is taken to be text throughout. */
const SNIFFED_BYTES = 4096;

const SHOWN_ARGUMENT = 200;

/** The pieces of a file, or for `-` of standard input, with the system's errors in plain words. */
export async function* piecesOfFile(file: string, stdin: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* file === '-' ? stdin : createReadStream(file);
  } catch (error) {
    throw cannot('read', file, error);
  }
}

export function cannot(verb: 'read' | 'write', file: string, error: unknown): CommandError {
  const { errno, message } = error as NodeJS.ErrnoException;
  const name = file === '-' ? 'standard input' : quote(file.slice(0, SHOWN_ARGUMENT));
  return new CommandError(
    Status.WrongCall,
    `cannot ${verb} ${name}: ${getSystemErrorMap().get(errno!)?.[1] ?? message}`,
  );
}

/** Passes raw CBOR on as it comes. Text is gathered and converted. */
async function* toCbor(pieces: AsyncGenerator<Buffer>, from: Form | undefined): AsyncGenerator<Uint8Array> {
  if (from === 'raw') return yield* pieces;
  const gathered: Buffer[] = [];
  let size = 0;
  for await (const piece of pieces) {
    const isSniffing = from === undefined && size < SNIFFED_BYTES;
    gathered.push(piece);
    size += piece.length;
    if (isSniffing && !mayBeText(Buffer.concat(gathered), false)) {
      yield* gathered;
      return yield* pieces;
    }
    if (size > constants.MAX_STRING_LENGTH) {
      throw new CommandError(
        Status.BadData,
        'too-large: the input is more text than can be held; convert it to raw bytes',
      );
    }
  }
  const whole = Buffer.concat(gathered);
  if (size === 0 || (from === undefined && size < SNIFFED_BYTES && !mayBeText(whole, true))) return yield whole;
  const text = toText(whole);
  const form = from ?? guessForm(text, whole);
  if (form === undefined) {
    throw new CommandError(
      Status.BadData,
      'the input is text, but not hex, base64 or an envelope; if it is CBOR, say --from raw',
    );
  }
  yield form === 'raw' ? whole : READ_FORM[form](text);
}

/** The CBOR that an argument stands for: a file if there is one of that name, else the argument's own text. */
export async function* readInput(
  argument: string | undefined,
  from: Form | undefined,
  stdin: AsyncIterable<Buffer>,
): AsyncGenerator<Uint8Array> {
  if (argument === undefined || argument === '-') return yield* toCbor(piecesOfFile('-', stdin), from);
  // No form of text has a dot in it but an envelope, and no hex has a slash.
  const isPath = existsSync(argument) || /^[^{]*\./.test(argument);
  const form = isPath ? undefined : (from ?? guessForm(argument));
  if (form === undefined || form === 'raw' || (form === 'hex' && argument.includes('/'))) {
    return yield* toCbor(piecesOfFile(argument, stdin), from);
  }
  yield READ_FORM[form](argument);
}

/** The same all at once. */
export async function readWhole(
  argument: string | undefined,
  from: Form | undefined,
  stdin: AsyncIterable<Buffer>,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  try {
    for await (const piece of readInput(argument, from, stdin)) pieces.push(piece);
  } catch (error) {
    throw error instanceof CborException ? new CommandError(Status.BadData, `${error.code}: ${error.message}`) : error;
  }
  return Buffer.concat(pieces);
}
