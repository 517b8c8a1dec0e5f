// `--blueprint`: turns a blueprint file into the generator's plan, and reports its errors as the command's.
import { BlueprintError } from '../codegen/blueprint/error';
import { fromBlueprint } from '../codegen/blueprint/generate';
import { MAX_BLUEPRINT_LENGTH } from '../codegen/blueprint/json';
import type { Planned } from '../codegen/generator/emit/emit';
import type { SchemaRequest } from './arguments';
import { printable } from './excerpt';
import { CommandError, Status } from './status';
import type { Environment } from './environment';
import { readSchema } from './schema-files';

/** Reads and plans the blueprint, and returns the result of calling `write` on the plan. */
export async function fromBlueprintFile<T>(
  { files: [file], options, generates }: SchemaRequest,
  { stdin, stderr }: Environment,
  write: (planned: Planned) => T,
): Promise<T> {
  const text = await readSchema(file, stdin, 4 * MAX_BLUEPRINT_LENGTH);
  try {
    const onWarning = (message: string): void => void stderr.write(`cbor-reader: warning: ${message}\n`);
    return fromBlueprint(text, { ...options, onWarning }, write, !generates);
  } catch (error) {
    throw error instanceof BlueprintError
      ? new CommandError(Status.UsageError, printable(`${file}: ${error.message}`))
      : error;
  }
}
