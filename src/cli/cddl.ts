// `--cddl`: a schema's files as a plan, with its faults and warnings in the command's words.
import { planCddl } from '../cddl/generate';
import type { Warn } from '../cddl/modules/reach';
import { Texts } from '../cddl/modules/texts';
import { LINE_BREAK } from '../cddl/parse/syntax';
import type { Planned } from '../generator/emit/emit';
import { type At, catchingFaults } from '../generator/fault';
import type { SchemaRequest } from './arguments';
import { printable } from './excerpt';
import { CommandError, Status } from './status';
import type { Environment } from './environment';
import { moduleFinder, readSchema } from './schema-files';

/** How much of a line is shown on each side of a fault. */
const REACH = 60;

function placeOf(at: At, texts: Texts): string {
  const { text, line, column } = texts.placeOf(at);
  return `${printable(text.file!)}:${line}:${column}`;
}

/** The line of a fault, with a caret under it. */
function excerptAt(at: At, texts: Texts): string {
  const { text, line, column } = texts.placeOf(at);
  const start = Math.max(0, column - 1 - REACH);
  const shown = Array.from(text.source.split(LINE_BREAK)[line - 1]).slice(start, column + REACH);
  return `  ${printable(shown.join('')).trimEnd()}\n  ${' '.repeat(column - 1 - start)}^`;
}

/** What `write` makes of the schema's plan. `textOf` is the code in that, by which two editions are compared. */
export async function fromCddl<T>(
  { files, includes, options }: SchemaRequest,
  { stdin, stderr, env }: Environment,
  write: (planned: Planned) => T,
  textOf: (written: T) => string,
): Promise<T> {
  const sources: string[] = [];
  for (const file of files) sources.push(await readSchema(file, stdin));
  const texts = new Texts(sources, moduleFinder(includes, env.CDDL_INCLUDE_PATH), files);
  const inEdition = (edition: 1 | 2 | undefined, warn: Warn): T =>
    catchingFaults(
      () => write({ ...planCddl(texts, { ...options, edition }, warn), options }),
      ({ message, at }) =>
        new CommandError(Status.WrongCall, `${placeOf(at, texts)}: ${printable(message)}\n${excerptAt(at, texts)}`),
    );
  const written = inEdition(options.edition, (message, at) =>
    stderr.write(`cbor-reader: ${at ? `${placeOf(at, texts)}: ` : ''}warning: ${message}\n`),
  );
  const differs = (): boolean => {
    try {
      return textOf(inEdition(2, () => undefined)) !== textOf(written);
    } catch {
      // What only edition 2 refuses is no reason to move to it.
      return false;
    }
  };
  if (options.edition === undefined && differs()) {
    stderr.write(
      'cbor-reader: --edition 2 would give something else for this schema; --edition 1 keeps this, and is silent\n',
    );
  }
  return written;
}
