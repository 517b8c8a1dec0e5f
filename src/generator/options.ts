// The options that every front end has.
import { quote } from '../bytes/quote';
import { badArgument, checkChoice, checkOptions } from '../reader/arguments';
import { OptionError } from './fault';
import type { Converter, Shape } from './shapes';

/** What `generate` makes, from any kind of schema. */
export interface GenerateOptions {
  /** The rules that get a `decode…` function. */
  rules?: readonly string[];
  /** The rules whose value comes with its original bytes, as from `readWithBytes`. */
  keepBytes?: readonly string[];
  /** The rules whose value is only a view of its original bytes. What is inside them is not matched. */
  skip?: readonly string[];
  /** By rule: a function to give its value to, as `./module.js#name`. The rule's type is what that returns. */
  convert?: Readonly<Record<string, string>>;
  /** With `'hex'`, byte strings are given as hex. By default they are `Uint8Array`s. */
  bytes?: 'hex';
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

export function checkGenerateOptions(options: GenerateOptions): void {
  const { rules, keepBytes, skip, convert, bytes } = checkOptions(options);
  for (const [name, value] of Object.entries({ rules, keepBytes, skip })) checkTexts(name, value);
  checkTable('convert', convert);
  if (bytes !== undefined) checkChoice('bytes', bytes, ['hex']);
}

function converterOf(reference: string): Converter {
  const [, module, name] = /^(.+)#([\p{ID_Start}_$][\p{ID_Continue}$]*)$/u.exec(reference) ?? [];
  if (!name) {
    throw new OptionError('convert', `a module and a function, as in ./mine.js#toBech32; not ${quote(reference)}`);
  }
  return { module, name };
}

/** What `keepBytes`, `skip` and `convert` ask of each rule. */
export class Treatments {
  readonly #kept: ReadonlySet<string>;
  readonly #skipped: ReadonlySet<string>;
  readonly #converters: ReadonlyMap<string, Converter>;

  /** `find` gives the rule that an option names, or throws an `OptionError`. */
  constructor(
    { keepBytes = [], skip = [], convert = {} }: GenerateOptions,
    find: (name: string, option: string) => string,
  ) {
    this.#kept = new Set(keepBytes.map((name) => find(name, 'keepBytes')));
    this.#skipped = new Set(skip.map((name) => find(name, 'skip')));
    this.#converters = new Map(Object.entries(convert).map(([name, to]) => [find(name, 'convert'), converterOf(to)]));
  }

  has(rule: string): boolean {
    return this.#kept.has(rule) || this.#skipped.has(rule) || this.#converters.has(rule);
  }

  isSkipped(rule: string): boolean {
    return this.#skipped.has(rule);
  }

  apply(rule: string, own: Shape): Shape {
    const read: Shape = this.#skipped.has(rule) ? { kind: 'skipped', shape: own } : own;
    const shape: Shape = this.#kept.has(rule) ? { kind: 'kept', shape: read } : read;
    const converter = this.#converters.get(rule);
    return converter ? { kind: 'converted', shape, converter } : shape;
  }
}
