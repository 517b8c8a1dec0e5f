// The options that the CDDL and blueprint generators share, and their validation.
import { quote } from '../../core/bytes/quote';
import { badArgument, checkChoice, checkFunction, checkOptions } from '../../core/reader/arguments';
import { OptionError } from './fault';
import { escapeText } from '../../toolkit/print/formatting';
import type { Converter, Shape } from './shapes';
import { didYouMean } from './spelling';

/** The options that `generate` accepts for both CDDL schemas and Plutus blueprints. */
export interface GenerateOptions {
  /** The root rules. Each one gets a `decode…` function. */
  rules?: readonly string[];
  /**
   * The rules, or fields written as `rule.field`, whose value is returned together with its original bytes, as
   * `readWithBytes` does.
   */
  keepBytes?: readonly string[];
  /**
   * The rules, or fields written as `rule.field`, that are not decoded. Their value is a view of their original bytes,
   * and their content is not validated against the schema.
   */
  skip?: readonly string[];
  /**
   * Maps a rule, or a field written as `rule.field`, to a function that converts its value. Write the function as
   * `./module.js#name`. The value's type becomes the function's return type.
   */
  convert?: Readonly<Record<string, string>>;
  /** With `'hex'`, byte strings are returned as hex strings. By default they are `Uint8Array`s. */
  bytes?: 'hex';
  /**
   * How the pairs of a map such as `{* K => V}` are returned.
   * - `'entries'`, the default, returns an array of `[key, value]` pairs.
   * - `'map'` returns a `Map` if the keys are primitives, and pairs otherwise.
   * - `'object'` returns a plain object if the keys are strings, and otherwise acts like `'map'`.
   */
  maps?: 'entries' | 'map' | 'object';
  /**
   * With `'number'`, every integer except a bignum is returned as a `number`, and reading one outside the safe range
   * throws `out-of-range`. With `'exact'`, the default, a type that allows integers beyond ±(2^53 − 1) is a `bigint`.
   */
  integers?: 'exact' | 'number';
  /**
   * Maps old names to new ones. To rename a field, write the key as `rule.field`, with the name that the field would
   * otherwise have. To rename a rule's type and functions, use the rule's name as the key.
   */
  rename?: Readonly<Record<string, string>>;
  /** Called with a message for each probable mistake in the schema or the options, such as a misspelled name. */
  onWarning?: (message: string) => void;
}

const isText = (value: unknown): boolean => typeof value === 'string';

export function checkStringArray(name: string, value: readonly string[] = []): readonly string[] {
  if (Array.isArray(value) && Array.from(value).every(isText)) return value;
  throw badArgument(name, 'an array of strings');
}

export function checkStringRecord(name: string, value: Readonly<Record<string, string>> = {}): [string, string][] {
  if ({}.toString.call(value) === '[object Object]' && Object.values(value).every(isText)) return Object.entries(value);
  throw badArgument(name, 'an object of strings');
}

export const CHOICES = { maps: ['entries', 'map', 'object'], integers: ['exact', 'number'] } as const;

export const OPTION_NAMES: readonly (keyof GenerateOptions)[] = [
  'rules',
  'keepBytes',
  'skip',
  'convert',
  'bytes',
  'maps',
  'integers',
  'rename',
  'onWarning',
];

/**
 * Validates the shared options, and returns a copy that has only the options listed in `names`. Any other option is
 * reported to `onWarning`.
 */
export function checkGenerateOptions<T extends GenerateOptions>(options: T, names: readonly string[]): T {
  const { rules, keepBytes, skip, convert, bytes, maps, integers, rename, onWarning } = checkOptions(options);
  for (const [name, value] of Object.entries({ rules, keepBytes, skip })) checkStringArray(name, value);
  checkStringRecord('convert', convert);
  checkStringRecord('rename', rename);
  if (bytes !== undefined) checkChoice('bytes', bytes, ['hex']);
  if (maps !== undefined) checkChoice('maps', maps, CHOICES.maps);
  if (integers !== undefined) checkChoice('integers', integers, CHOICES.integers);
  if (onWarning !== undefined) checkFunction('onWarning', onWarning);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || names.includes(name)) continue;
    onWarning?.(`there is no option ${escapeText(name)}${didYouMean(name, names)}`);
  }
  return Object.fromEntries(names.map((name) => [name, options[name as keyof T]])) as unknown as T;
}

function converterOf(reference: string): Converter {
  const [, module, name] = /^(.+)#([\p{ID_Start}_$][\p{ID_Continue}$]*)$/u.exec(reference) ?? [];
  if (!name) {
    throw new OptionError('convert', `a module and a function, as in ./mine.js#toBech32; not ${quote(reference)}`);
  }
  return { module, name };
}

/** Looks up a schema's rules by the names that options use for them. */
export interface RuleFinder {
  has(name: string): boolean;
  /**
   * Returns the rule's canonical name, which is stored in `Definition.key`. If there is no such rule, throws an
   * `OptionError` that lists the schema's rules.
   */
  keyOf(name: string, option: string): string;
}

/** What the options `keepBytes`, `skip` and `convert` request for one rule or field. */
interface Treatment {
  /** The first option that names the rule or field, for use in messages. */
  readonly option: string;
  isKept?: boolean;
  isSkipped?: boolean;
  converter?: Converter;
}

/** Groups the options `keepBytes`, `skip` and `convert` by the rule or field that they apply to. */
export class Treatments {
  /** The treatments of whole rules, by the rule's key. */
  readonly rules = new Map<string, Treatment>();
  /**
   * The treatments of fields, by `rule.field`. Any name that has a dot and is not a rule counts as a field. Whether
   * such a field exists is checked later.
   */
  readonly fields = new Map<string, Treatment>();

  constructor({ keepBytes = [], skip = [], convert = {} }: GenerateOptions, finder: RuleFinder) {
    const of = (name: string, option: string): Treatment => {
      const isField = name.includes('.') && !finder.has(name);
      const [table, key] = isField ? [this.fields, name] : [this.rules, finder.keyOf(name, option)];
      return table.get(key) ?? table.set(key, { option }).get(key)!;
    };
    for (const name of keepBytes) of(name, 'keepBytes').isKept = true;
    for (const name of skip) of(name, 'skip').isSkipped = true;
    for (const [name, reference] of Object.entries(convert)) of(name, 'convert').converter = converterOf(reference);
  }
}

/** Wraps a shape as a treatment requests: first `skip`, then `keepBytes`, and `convert` outermost. */
export function applyTreatment(own: Shape, { isSkipped, isKept, converter }: Partial<Treatment> = {}): Shape {
  const read: Shape = isSkipped ? { kind: 'skipped', shape: own } : own;
  const shape: Shape = isKept ? { kind: 'kept', shape: read } : read;
  return converter ? { kind: 'converted', shape, converter } : shape;
}
