import { constants } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { quote } from '../core/bytes/quote';
import { mayBeText, startOf, toText } from './encoding';
import type { Environment } from './environment';
import { hintFor } from './forms/hints';
import { convert, unknownFormError } from './forms/convert';
import { badText, type Field, type FormOptions } from './forms/form';
import { type Form, markedRule, ruleFor } from './forms/guess';
import { Sample } from './forms/sample';
import { CommandError, Status } from './status';
import { Terminal } from './terminal';

/** The flags that say how to read the input, and the callbacks that `--view` adds. */
export interface InputOptions {
  readonly from: Form | undefined;
  readonly field: Field | undefined;
  readonly onJson?: FormOptions['onJson'];
  readonly readAddress?: FormOptions['readAddress'];
}

/** Input that is text for this many bytes is treated as text throughout. */
const SNIFFED_BYTES = 4096;

const MAX_SHOWN_PATH_LENGTH = 200;

/** Yields the pieces of a file, or of standard input for `-`. On a terminal, the user is asked to paste `subject`. */
export async function* piecesOfFile(
  file: string,
  stdin: Environment['stdin'],
  subject = 'the input',
): AsyncGenerator<Buffer> {
  try {
    if (file !== '-') yield* createReadStream(file);
    else yield* stdin instanceof Terminal ? stdin.read(subject) : stdin;
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/** Returns the error for a file that cannot be read or written, with the system's description of the cause. */
export function fileError(verb: 'read' | 'write', file: string, error: unknown): CommandError {
  const { errno, message } = error as NodeJS.ErrnoException;
  const name = file === '-' ? 'standard input' : quote(file.slice(0, MAX_SHOWN_PATH_LENGTH));
  return new CommandError(
    Status.UsageError,
    `cannot ${verb} ${name}: ${getSystemErrorMap().get(errno!)?.[1] ?? message}`,
  );
}

/** Yields raw CBOR as it arrives. Text is buffered to its end and then converted. */
async function* toCbor(
  pieces: AsyncGenerator<Buffer>,
  from: Form | undefined,
  options: FormOptions,
): AsyncGenerator<Uint8Array> {
  if (from === 'raw') return yield* pieces;
  const gathered: Buffer[] = [];
  let size = 0;
  let isBinary = false;
  for (let next; !isBinary && !(next = await pieces.next()).done;) {
    gathered.push(next.value);
    isBinary = from === undefined && size < SNIFFED_BYTES && !mayBeText(Buffer.concat(gathered), false);
    size += next.value.length;
    if (size > constants.MAX_STRING_LENGTH) {
      throw badText('too-large: the input is more text than can be held; convert it to raw bytes');
    }
  }
  if (size === 0) return;
  const raw = Buffer.concat(gathered.splice(0));
  isBinary ||= from === undefined && size < SNIFFED_BYTES && !mayBeText(raw, true);
  const sample = new Sample(isBinary ? startOf(raw) : toText(raw), raw, isBinary);
  const address = from === undefined && !isBinary && options.readAddress?.(sample.text);
  if (address) return yield address;
  const rule = ruleFor(sample, from);
  if (!rule) throw unknownFormError(sample);
  if (rule.isUncertain) options.notify(`took ${rule.name} for raw CBOR; to choose the form, say --from raw or another`);
  try {
    yield rule.read ? convert(sample, rule, options) : raw;
    yield* pieces;
  } finally {
    await pieces.return(undefined);
  }
}

/**
 * Whether an argument is probably a file's name and not data. Text with a dot counts as a name unless it has the
 * markers of a known input form, or `hintFor` recognizes it as faulty data.
 */
const looksLikePath = (sample: Sample): boolean =>
  /^[^\s{'".]*\.[a-z]\w*$/i.test(sample.text) ||
  (sample.text.includes('.') && !markedRule(sample) && !hintFor(sample.text));

/** Yields the CBOR that an argument stands for: the file of that name if there is one, and otherwise its own text. */
export async function* readInput(
  argument = '-',
  { from, field, onJson, readAddress }: InputOptions,
  { stdin, stderr }: Environment,
): AsyncGenerator<Uint8Array> {
  const options: FormOptions = {
    isFormGiven: from !== undefined,
    field,
    onJson,
    readAddress,
    notify: (line) => stderr.write(`cbor-reader: ${line}\n`),
  };
  const sample = new Sample(argument);
  const isPath = argument === '-' || existsSync(argument) || looksLikePath(sample);
  const address = from === undefined && !isPath && readAddress?.(argument);
  if (address) return yield address;
  const rule = isPath ? undefined : ruleFor(sample, from);
  if (!rule && !isPath && hintFor(argument)) throw unknownFormError(sample);
  // Hex never has a slash, so such an argument is a path unless it is base64 or has a form's markers.
  const isMissingFile = argument.includes('/') && rule?.form !== 'base64' && !markedRule(sample);
  if (rule?.read && !isMissingFile) yield convert(sample, rule, options);
  else yield* toCbor(piecesOfFile(argument, stdin), from, options);
}

/** Reads an input as `readInput` does, and returns all of it in one array. */
export async function readWhole(...request: Parameters<typeof readInput>): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const piece of readInput(...request)) pieces.push(piece);
  return Buffer.concat(pieces);
}
