// Generates TypeScript from a CDDL schema or a blueprint, or compiles one of its rules into a reader.
import { emit, emitScript, type Planned } from '../codegen/generator/emit/emit';
import { OptionError } from '../codegen/generator/fault';
import { link } from '../codegen/generator/link';
import { CborChecks } from '../toolkit/cursor/checks';
import { CborCursor } from '../toolkit/cursor/cursor';
import { CborForms } from '../toolkit/cursor/forms';
import { CborPlutus } from '../toolkit/cursor/plutus';
import { toHex } from '../core/reader/input';
import type { CborReader } from '../core/reader/reader';
import { FLAG_OF_OPTION, type SchemaRequest } from './arguments';
import { fromBlueprintFile } from './blueprint';
import { fromCddl } from './cddl';
import { CommandError, Status } from './status';
import { readDatum } from './inline-datum';
import { AnyItem } from './named-json';
import { rejectOverwriting, verify, writeWhole } from './out-file';
import type { Output } from './output';
import type { Environment } from './environment';

/** The compiled reader for the requested rule. */
export interface RuleReader {
  read(reader: CborReader): unknown;
  /**
   * The rule's name if it is a group, and otherwise `undefined`. A group consumes the whole input as a CBOR sequence.
   */
  readonly group: string | undefined;
}

/**
 * Generated code calls this after it has skipped an item of any type, which began at `start`. The item is kept as
 * bytes, so that it is printed as `--json` would print it.
 */
const anyItem = (cursor: CborCursor, start: number): AnyItem => new AnyItem(cursor.bytesSince(start));

const RUNTIME: Readonly<Record<string, unknown>> = { anyItem, CborChecks, CborCursor, CborForms, CborPlutus, toHex };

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
    throw new CommandError(Status.UsageError, `--${FLAG_OF_OPTION[error.option]} takes ${error.expected}`);
  }
}

/** Runs `--generate`: prints the module, writes it to `--out`, or verifies that file. */
export async function generate(request: SchemaRequest, environment: Environment, output: Output): Promise<void> {
  const { out, verifies, files } = request;
  if (out !== undefined) rejectOverwriting(out, files);
  const source = await fromSchema(request, environment, emit, (text) => text);
  if (out === undefined) output.write(source);
  else if (verifies) verify(out, source);
  else writeWhole(out, source);
}

/** Generates the rule's code as JavaScript, and evaluates it. */
export async function compileReader(request: SchemaRequest, environment: Environment): Promise<RuleReader> {
  const script = await fromSchema(
    request,
    environment,
    (planned) => emitScript(planned, true),
    ({ body }) => body,
  );
  const { read } = link<RuleReader>(script, RUNTIME);
  return { read: request.language === 'blueprint' ? (reader) => readDatum(reader, read) : read, group: script.group };
}
