// `--cddl`: turns schema files into the generator's plan, and reports errors and warnings with their file and line.
import { planCddl } from '../codegen/cddl/generate';
import type { Warn } from '../codegen/cddl/modules/reachability';
import { Texts } from '../codegen/cddl/modules/texts';
import { LINE_BREAK } from '../codegen/cddl/parse/syntax';
import type { Planned } from '../codegen/generator/emit/emit';
import { catchingFaults, type SchemaPosition } from '../codegen/generator/fault';
import type { SchemaRequest } from './arguments';
import { printable } from './excerpt';
import { CommandError, Status } from './status';
import type { Environment } from './environment';
import { moduleFinder, readSchema } from './schema-files';

/** How many characters of a line are shown on each side of an error. */
const CONTEXT_CHARACTERS = 60;

function placeOf(at: SchemaPosition, texts: Texts): string {
  const { text, line, column } = texts.locationOf(at);
  return `${printable(text.file!)}:${line}:${column}`;
}

/** Returns the schema's line at `at`, with a caret under the column. */
function excerptAt(at: SchemaPosition, texts: Texts): string {
  const { text, line, column } = texts.locationOf(at);
  const start = Math.max(0, column - 1 - CONTEXT_CHARACTERS);
  const shown = Array.from(text.source.split(LINE_BREAK)[line - 1]).slice(start, column + CONTEXT_CHARACTERS);
  return `  ${printable(shown.join('')).trimEnd()}\n  ${' '.repeat(column - 1 - start)}^`;
}

/**
 * Reads and plans the schema, and returns the result of calling `write` on the plan. `textOf` extracts the generated
 * code from that result. If no edition was chosen, it is used to tell the user when edition 2 would differ.
 */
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
        new CommandError(Status.UsageError, `${placeOf(at, texts)}: ${printable(message)}\n${excerptAt(at, texts)}`),
    );
  const written = inEdition(options.edition, (message, at) =>
    stderr.write(`cbor-reader: ${at ? `${placeOf(at, texts)}: ` : ''}warning: ${message}\n`),
  );
  const differs = (): boolean => {
    try {
      return textOf(inEdition(2, () => undefined)) !== textOf(written);
    } catch {
      // If edition 2 rejects the schema, there is no point in recommending it.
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
