import { constants } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { quote } from '../bytes/quote';
import { mayBeText, toText } from './encoding';
import { CommandError, Status } from './status';
import { formless, guessForm, type InputOptions, markedForm, readForm } from './forms/index';
import { causeOf } from './forms/causes';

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
async function* toCbor(pieces: AsyncGenerator<Buffer>, options: InputOptions): AsyncGenerator<Uint8Array> {
  const { from } = options;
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
  if (form === undefined) throw formless(text);
  yield form === 'raw' ? whole : readForm(form, text, options);
}

/** Text with no marks has no dot in it, unless something is wrong with it. */
const looksLikePath = (argument: string): boolean =>
  /^[^\s{'".]*\.[a-z]\w*$/i.test(argument) || (argument.includes('.') && !markedForm(argument) && !causeOf(argument));

/** The CBOR that an argument stands for: a file if there is one of that name, else the argument's own text. */
export async function* readInput(
  argument: string | undefined,
  options: InputOptions,
  stdin: AsyncIterable<Buffer>,
): AsyncGenerator<Uint8Array> {
  if (argument === undefined || argument === '-') return yield* toCbor(piecesOfFile('-', stdin), options);
  const isPath = existsSync(argument) || looksLikePath(argument);
  const form = isPath ? undefined : (options.from ?? guessForm(argument));
  if (form === undefined && !isPath && causeOf(argument)) throw formless(argument);
  // No hex has a slash.
  const isMissingFile = argument.includes('/') && form !== 'base64' && !markedForm(argument);
  if (form === undefined || form === 'raw' || isMissingFile) {
    return yield* toCbor(piecesOfFile(argument, stdin), options);
  }
  yield readForm(form, argument, options);
}

/** The same all at once. */
export async function readWhole(
  argument: string | undefined,
  options: InputOptions,
  stdin: AsyncIterable<Buffer>,
): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const piece of readInput(argument, options, stdin)) pieces.push(piece);
  return Buffer.concat(pieces);
}
