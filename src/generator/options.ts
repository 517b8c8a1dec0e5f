// The options that every front end has.
import { quote } from '../bytes/quote';
import { badArgument, checkChoice, checkFunction, checkOptions } from '../reader/arguments';
import { OptionError } from './fault';
import { asText } from '../print/pieces';
import type { Converter, Shape } from './shapes';
import { nearMiss } from './spelling';

/** What `generate` makes, from any kind of schema. */
export interface GenerateOptions {
  /** The rules that get a `decode…` function. */
  rules?: readonly string[];
  /** The rules, or fields as `rule.field`, whose value comes with its original bytes, as from `readWithBytes`. */
  keepBytes?: readonly string[];
  /** The rules or fields whose value is only a view of its original bytes. What is inside them is not matched. */
  skip?: readonly string[];
  /** By rule or field: a function to give its value to, as `./module.js#name`. Its type is what that returns. */
  convert?: Readonly<Record<string, string>>;
  /** With `'hex'`, byte strings are given as hex. By default they are `Uint8Array`s. */
  bytes?: 'hex';
  /** What a table `{* K => V}` is: pairs (the default), a `Map` if its keys are primitives, or an object if they are strings. */
  maps?: 'entries' | 'map' | 'object';
  /** With `'number'`, every integer but a bignum is a `number`, and one that is not safe is `out-of-range`. */
  integers?: 'exact' | 'number';
  /** New names: for a field, by `rule.field` with the name that it would have had; or for a rule's type and functions. */
  rename?: Readonly<Record<string, string>>;
  /** Hears of what is probably a slip. */
  onWarning?: (message: string) => void;
}

const isText = (value: unknown): boolean => typeof value === 'string';

export function checkTexts(name: string, value: readonly string[] = []): readonly string[] {
  if (Array.isArray(value) && Array.from(value).every(isText)) return value;
  throw badArgument(name, 'an array of strings');
}

export function checkTable(name: string, value: Readonly<Record<string, string>> = {}): [string, string][] {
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

/** Checks the options that every front end has, and returns those that are among `names`. It warns of any other. */
export function checkGenerateOptions<T extends GenerateOptions>(options: T, names: readonly string[]): T {
  const { rules, keepBytes, skip, convert, bytes, maps, integers, rename, onWarning } = checkOptions(options);
  for (const [name, value] of Object.entries({ rules, keepBytes, skip })) checkTexts(name, value);
  checkTable('convert', convert);
  checkTable('rename', rename);
  if (bytes !== undefined) checkChoice('bytes', bytes, ['hex']);
  if (maps !== undefined) checkChoice('maps', maps, CHOICES.maps);
  if (integers !== undefined) checkChoice('integers', integers, CHOICES.integers);
  if (onWarning !== undefined) checkFunction('onWarning', onWarning);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || names.includes(name)) continue;
    onWarning?.(`there is no option ${asText(name)}${nearMiss(name, names)}`);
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

/** The rules of a schema, as options name them. */
export interface RuleFinder {
  has(name: string): boolean;
  /** The key of the rule's definitions. It throws an `OptionError` that lists the rules if there is none. */
  keyOf(name: string, option: string): string;
}

interface Treatment {
  /** The first option that names it. */
  readonly option: string;
  isKept?: boolean;
  isSkipped?: boolean;
  converter?: Converter;
}

/** What `keepBytes`, `skip` and `convert` ask of each rule and field. */
export class Treatments {
  /** By a rule's key; and by what is no rule, and so should be a field. */
  readonly rules = new Map<string, Treatment>();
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

/** A shape as some options ask for it. */
export function treated(own: Shape, { isSkipped, isKept, converter }: Partial<Treatment> = {}): Shape {
  const read: Shape = isSkipped ? { kind: 'skipped', shape: own } : own;
  const shape: Shape = isKept ? { kind: 'kept', shape: read } : read;
  return converter ? { kind: 'converted', shape, converter } : shape;
}
