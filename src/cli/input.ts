import { constants } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { quote } from '../bytes/quote';
import { mayBeText, startOf, toText } from './encoding';
import type { Environment } from './environment';
import { causeOf } from './forms/causes';
import { convert, formless } from './forms/convert';
import { badText, type Field, type Told } from './forms/form';
import { type Form, markedRule, ruleFor } from './forms/guess';
import { Sample } from './forms/sample';
import { CommandError, Status } from './status';
import { Terminal } from './terminal';

/** What the flags say about the input. */
export interface InputOptions {
  readonly from: Form | undefined;
  readonly field: Field | undefined;
  readonly onJson?: Told['onJson'];
  readonly readAddress?: Told['readAddress'];
}

/** Text that has lasted this long is taken to be text throughout. */
const SNIFFED_BYTES = 4096;

const SHOWN_ARGUMENT = 200;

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
async function* toCbor(pieces: AsyncGenerator<Buffer>, from: Form | undefined, told: Told): AsyncGenerator<Uint8Array> {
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
  const address = from === undefined && !isBinary && told.readAddress?.(sample.text);
  if (address) return yield address;
  const rule = ruleFor(sample, from);
  if (!rule) throw formless(sample);
  if (rule.isUncertain) told.notify(`took ${rule.name} for raw CBOR; to choose the form, say --from raw or another`);
  try {
    yield rule.read ? convert(sample, rule, told) : raw;
    yield* pieces;
  } finally {
    await pieces.return(undefined);
  }
}

/** Text with no marks has no dot in it, unless something is wrong with it. */
const looksLikePath = (sample: Sample): boolean =>
  /^[^\s{'".]*\.[a-z]\w*$/i.test(sample.text) ||
  (sample.text.includes('.') && !markedRule(sample) && !causeOf(sample.text));

/** The CBOR that an argument stands for: a file if there is one of that name, else the argument's own text. */
export async function* readInput(
  argument = '-',
  { from, field, onJson, readAddress }: InputOptions,
  { stdin, stderr }: Environment,
): AsyncGenerator<Uint8Array> {
  const told: Told = {
    isNamed: from !== undefined,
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
  if (!rule && !isPath && causeOf(argument)) throw formless(sample);
  // No hex has a slash.
  const isMissingFile = argument.includes('/') && rule?.form !== 'base64' && !markedRule(sample);
  if (rule?.read && !isMissingFile) yield convert(sample, rule, told);
  else yield* toCbor(piecesOfFile(argument, stdin), from, told);
}

/** The same all at once. */
export async function readWhole(...request: Parameters<typeof readInput>): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const piece of readInput(...request)) pieces.push(piece);
  return Buffer.concat(pieces);
}
