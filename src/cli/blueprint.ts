// `--blueprint`: a blueprint's file as a plan, with its faults in the command's words.
import { BlueprintError } from '../blueprint/error';
import { fromBlueprint } from '../blueprint/generate';
import { MOST_CHARACTERS } from '../blueprint/json';
import { listKeys, type Rule } from '../blueprint/rules';
import type { Planned } from '../generator/emit/emit';
import type { SchemaRequest } from './arguments';
import { printable } from './excerpt';
import { CommandError, Status } from './status';
import type { Environment } from './environment';
import { readSchema } from './schema-files';

function requireOne(roots: readonly Rule[]): void {
  if (roots.length === 1) return;
  throw new CommandError(Status.WrongCall, `give one --rule to check the input against: ${listKeys(roots)}`);
}

/** What `write` makes of the blueprint's plan. */
export async function fromBlueprintFile<T>(
  { files: [file], options, generates }: SchemaRequest,
  { stdin }: Environment,
  write: (planned: Planned) => T,
): Promise<T> {
  const text = await readSchema(file, stdin, 4 * MOST_CHARACTERS);
  try {
    return fromBlueprint(text, options, write, generates ? undefined : requireOne);
  } catch (error) {
    throw error instanceof BlueprintError
      ? new CommandError(Status.WrongCall, printable(`${file}: ${error.message}`))
      : error;
  }
}
