// Making source, or a reader, of a schema.
import { compileFunction } from 'node:vm';
import { emit, emitScript, type Planned } from '../generator/emit/emit';
import { OptionError } from '../generator/fault';
import { CborChecks } from '../match/checks';
import { CborCursor } from '../match/cursor';
import { CborPlutus } from '../match/plutus';
import { toHex } from '../reader/input';
import type { CborReader } from '../reader/reader';
import { FLAG_OF_OPTION, type SchemaRequest } from './arguments';
import { fromBlueprintFile } from './blueprint';
import { fromCddl } from './cddl';
import { CommandError, Status } from './status';
import { AnyItem } from './named-json';
import type { Environment } from './environment';

/** The generated reader of the rule that is asked for. */
export interface RuleReader {
  read(reader: CborReader): unknown;
  /** The rule's name, if it is a group, which takes all of the input as a sequence. */
  readonly group: string | undefined;
}

/** What a schema leaves open is kept as its bytes, to be printed as `--json` would. */
function anyItem(cursor: CborCursor, rule: string): AnyItem {
  const start = cursor.offset;
  cursor.any(rule);
  return new AnyItem(cursor.bytesSince(start));
}

const RUNTIME: Readonly<Record<string, unknown>> = { anyItem, CborChecks, CborCursor, CborPlutus, toHex };

async function fromSchema<T>(
  request: SchemaRequest,
  environment: Environment,
  write: (planned: Planned) => T,
  textOf: (written: T) => string,
): Promise<T> {
  try {
    if (request.language === 'blueprint') return await fromBlueprintFile(request, environment, write);
    return await fromCddl(request, environment, write, textOf);
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    throw new CommandError(Status.WrongCall, `--${FLAG_OF_OPTION[error.option]} takes ${error.expected}`);
  }
}

/** The TypeScript that `--generate` prints. */
export const generateSource = (request: SchemaRequest, environment: Environment): Promise<string> =>
  fromSchema(request, environment, emit, (source) => source);

/** What the generator emits, less the types. */
export async function compileReader(request: SchemaRequest, environment: Environment): Promise<RuleReader> {
  const { body, parameters, group } = await fromSchema(request, environment, emitScript, (script) => script.body);
  const read = compileFunction(
    body,
    parameters.map(({ as }) => as),
  )(...parameters.map(({ name }) => RUNTIME[name]));
  return { read, group };
}
