import type { CddlOptions } from '../codegen/cddl/generate';
import { type CborConformance, CONFORMANCES } from '../core/conformance/modes';
import { quote } from '../core/bytes/quote';
import { CHOICES } from '../codegen/generator/options';
import { BYTE_STYLES, type ByteStyle } from '../toolkit/print/json-writer';
import { type Flag, parseFlags, usageError, type Values } from './flags';
import { FORMS } from './forms/guess';
import type { InputOptions } from './input';
import { parsePath, type PathStep } from './select';
import { PART_CHOICES } from './view/named-part';

/** What the command was asked to do with a schema. */
export interface SchemaRequest {
  readonly language: 'cddl' | 'blueprint';
  readonly files: string[];
  readonly includes: string[];
  readonly options: CddlOptions;
  readonly generates: boolean;
  /** The file that `--out` names. */
  readonly out: string | undefined;
  /** Whether that file is only compared with the generated code, and not written. */
  readonly verifies: boolean;
}

/** The two inputs of `--diff`. */
export interface DiffRequest {
  readonly sides: readonly string[];
  readonly showsAll: boolean;
}

/** What the command was asked to do. */
export interface Request extends InputOptions {
  readonly help: boolean;
  readonly version: boolean;
  readonly input: string | undefined;
  readonly check: CborConformance | undefined;
  readonly path: PathStep[];
  readonly view: 'notation' | 'json' | 'annotate' | 'hex';
  readonly pretty: boolean;
  readonly embedded: boolean;
  readonly text: boolean;
  readonly bytes: ByteStyle | undefined;
  readonly cardano: 'model' | 'view' | undefined;
  /** The part of the ledger that `--as` names. */
  readonly part: string | undefined;
  /** Whether `--view` prints an outline and not JSON. */
  readonly isOutline: boolean;
  readonly schema: SchemaRequest | undefined;
  readonly diff: DiffRequest | undefined;
}

function oneOf<T extends string>(flag: string, value: string | undefined, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw usageError(`${flag} takes ${choices.join(', ')}; not ${quote(value)}`);
}

const VIEWS = ['annotate', 'hex', 'json'] as const;

/** The flag that stands for each option of `generate`. */
export const FLAG_OF_OPTION: Readonly<Record<string, Flag>> = {
  rules: 'rule',
  keepBytes: 'keep-bytes',
  skip: 'skip',
  convert: 'convert',
  rename: 'rename',
};

function pairsOf(flag: string, values: string[] | undefined, example: string): Record<string, string> | undefined {
  const pairOf = (value: string): [string, string] => {
    const at = value.indexOf('=');
    if (at < 1) throw usageError(`--${flag} takes two things with = between, as in ${example}; not ${quote(value)}`);
    return [value.slice(0, at), value.slice(at + 1)];
  };
  return values && Object.fromEntries(values.map(pairOf));
}

function optionsOf(values: Values): CddlOptions {
  const edition = oneOf('--edition', values.edition, ['1', '2']);
  return {
    rules: values.rule,
    keepBytes: values['keep-bytes'],
    skip: values.skip,
    convert: pairsOf('convert', values.convert, 'address=./mine.js#toBech32'),
    // When data is read, --bytes only formats the JSON. With --maps it also decides whether byte strings can be keys.
    bytes: (values.generate || values.maps) && values.bytes === 'hex' ? 'hex' : undefined,
    maps: oneOf('--maps', values.maps, CHOICES.maps),
    integers: oneOf('--integers', values.integers, CHOICES.integers),
    unknownKeys: oneOf('--unknown-keys', values['unknown-keys'], ['ignore'] as const),
    edition: edition && (Number(edition) as 1 | 2),
    rename: pairsOf('rename', values.rename, 'transaction.item2=isValid'),
    disableFeatures: values['disable-feature'],
    unchecked: values.unchecked,
  };
}

function schemaOf(values: Values, input: string | undefined): SchemaRequest | undefined {
  const language = values.blueprint === undefined ? 'cddl' : 'blueprint';
  const files = values.blueprint === undefined ? values.cddl : [values.blueprint];
  const { rule: rules = [], include: includes = [], generate: generates = false } = values;
  if (!files) return undefined;
  if (generates && input !== undefined) {
    throw usageError(`--generate takes no input; give each schema with --${language}`);
  }
  if (generates && values.bytes === 'base64url') throw usageError('with --generate, --bytes takes hex');
  if (values.out === '' || values.out === '-') {
    throw usageError('--out takes a file; without it, the module goes to standard output');
  }
  if (!generates && rules.length > 1) throw usageError('give one --rule to check the input against');
  if (!generates && files.includes('-') && (input ?? '-') === '-') {
    throw usageError('the schema and the input cannot both be standard input');
  }
  return {
    language,
    files,
    includes,
    options: optionsOf(values),
    generates,
    out: values.out,
    verifies: values.verify ?? false,
  };
}

function diffOf(values: Values, sides: string[]): DiffRequest | undefined {
  if (!values.diff || values.help || values.version) return undefined;
  if (sides.length !== 2) throw usageError('--diff takes two inputs; put hex that has spaces in quotes');
  if (sides.every((side) => side === '-')) throw usageError('the two inputs cannot both be standard input');
  return { sides, showsAll: values.all ?? false };
}

function inputOptionsOf({ from: name, field: pointer, diff }: Values): InputOptions {
  const from = oneOf('--from', name, FORMS);
  if (pointer === undefined) return { from, field: undefined };
  if ((from ?? 'json') !== 'json') throw usageError(`--field and --from ${from} do not go together`);
  // `--field` implies JSON, except with `--diff`, where one of the two inputs may be in another form.
  return { from: diff ? from : 'json', field: { pointer, isUsed: false } };
}

/**
 * Whether `--view` prints an outline. That is the default on a terminal, unless `--json` or `--pretty` asks for JSON.
 */
function wantsOutline({ view, text, json, pretty }: Values, isTerminal: boolean): boolean {
  if (!view) return false;
  if (text && pretty) throw usageError('with --view, --text and --pretty do not go together');
  return text ?? (isTerminal && !json && !pretty);
}

/** Parses the command line, or throws a `CommandError`. */
export function parseRequest(args: string[], isTerminal: boolean): Request {
  const { values, positionals } = parseFlags(args);
  const diff = diffOf(values, positionals);
  if (positionals.length > 1 && !values.diff) throw usageError('give one input; put hex that has spaces in quotes');
  const path = parsePath(values.path ?? '/');
  if (!path) throw usageError(`--path takes array indexes and map keys, as in /0/2; not ${quote(values.path!)}`);
  return {
    help: values.help ?? false,
    version: values.version ?? false,
    input: positionals[0],
    ...inputOptionsOf(values),
    check: oneOf('--check', values.check, CONFORMANCES),
    path,
    view: VIEWS.find((view) => values[view]) ?? 'notation',
    pretty: values.pretty ?? isTerminal,
    embedded: values.embedded ?? false,
    text: values.text ?? false,
    bytes: oneOf('--bytes', values.bytes, BYTE_STYLES),
    cardano: values.view ? 'view' : values.cardano ? 'model' : undefined,
    part: oneOf('--as', values.as, PART_CHOICES),
    isOutline: wantsOutline(values, isTerminal),
    schema: schemaOf(values, positionals[0]),
    diff,
  };
}
