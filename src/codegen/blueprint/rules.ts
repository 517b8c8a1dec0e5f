// The rules of a blueprint, which are the schemas that options can name: its definitions, and each validator's datum,
// redeemer and parameters.
import { quote } from '../../core/bytes/quote';
import { closestFirst } from '../generator/closest';
import { OptionError } from '../generator/fault';
import { MAX_RULE_CHAIN } from '../generator/limits';
import { typeName } from '../generator/names';
import type { RuleFinder } from '../generator/options';
import type { Json } from './json';

export interface Rule {
  /** A definition's key, or `VALIDATOR.datum`, `VALIDATOR.redeemer` or `VALIDATOR.parameters.TITLE`. */
  readonly key: string;
  /** The shortest unique suffix of the key, from which the generated names are made. */
  readonly words: string;
  /** The rule's schema. A validator's argument may have several: one for each purpose, such as `spend` or `mint`. */
  readonly schemas: readonly Json[];
  readonly isDefinition: boolean;
}

const MAX_RULES = 10_000;
const MAX_NAME_LENGTH = 2000;
const MAX_TOTAL_KEY_LENGTH = 1_000_000;
const MAX_SUFFIX_SEGMENTS = 16;
const MAX_LISTED_KEYS = 20;

const REFERENCE = '#/definitions/';

/**
 * Keeps the last `count` segments of each path in a key. With a count of 1, `List$a/b/C` becomes `List$C`, and
 * `List<a/b/C>` becomes `List<C>`.
 */
const suffixOfKey = (key: string, count: number): string =>
  key.replace(/[^$<>,]+/g, (path) => path.split('/').slice(-count).join('/'));

const suffixOfTitle = (key: string, count: number): string => key.split('.').slice(-count).join('.');

/**
 * Shortens each key to its shortest suffix that produces a unique type name, which must also not be in `taken`. A key
 * that has no such suffix is returned whole.
 */
function shortestSuffixes(
  keys: readonly string[],
  suffixOf: (key: string, count: number) => string,
  taken: ReadonlySet<string>,
): string[] {
  const chosen: (string | undefined)[] = keys.map(() => undefined);
  for (let count = 1; count <= MAX_SUFFIX_SEGMENTS && chosen.includes(undefined); count++) {
    const suffixes = keys.map((key, i) => chosen[i] ?? suffixOf(key, count));
    const names = suffixes.map(typeName);
    const uses = new Map<string, number>();
    for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
    names.forEach((name, i) => (chosen[i] ??= uses.get(name) === 1 && !taken.has(name) ? suffixes[i] : undefined));
  }
  return keys.map((key, i) => chosen[i] ?? key);
}

/** Returns a key or a title unchanged, or throws if it is too long. */
export function checkName(name: string, at: Json): string {
  if (name.length > MAX_NAME_LENGTH) throw at.fault(`a name has more than ${MAX_NAME_LENGTH} characters`);
  return name;
}

function checkSize(keys: readonly string[], document: Json): void {
  if (keys.length > MAX_RULES) throw document.fault(`the blueprint has more than ${MAX_RULES} rules`);
  if (keys.reduce((sum, key) => sum + key.length, 0) > MAX_TOTAL_KEY_LENGTH) {
    throw document.fault(`the names of the rules have more than ${MAX_TOTAL_KEY_LENGTH} characters in all`);
  }
}

/** A validator's datum, redeemer or parameter. */
interface Argument {
  readonly key: string;
  readonly schemas: Json[];
}

function argumentOf(key: string, argument: Json | undefined): Argument[] {
  // OpShin writes `{}` for a redeemer that a script does not have.
  if (!argument?.keys().length) return [];
  const purposes = argument.get('schema') ? undefined : argument.get('oneOf')?.items();
  return [{ key, schemas: (purposes ?? [argument]).map((each) => each.getRequired('schema')) }];
}

const titleOf = (validator: Json): string => checkName(validator.getRequired('title').text(), validator);

function argumentsOf(validator: Json): Argument[] {
  const title = titleOf(validator);
  return ['datum', 'redeemer'].flatMap((role) => argumentOf(`${title}.${role}`, validator.get(role)));
}

/** Returns a validator's parameters. A parameter with no title is named by its index. */
const parametersOf = (validator: Json): Argument[] =>
  (validator.get('parameters')?.items() ?? []).flatMap((parameter, index) =>
    argumentOf(`${titleOf(validator)}.parameters.${parameter.get('title') ? titleOf(parameter) : index}`, parameter),
  );

/** Makes rules for validator arguments, with names that do not clash with those of `others`. */
function rulesOf(given: readonly Argument[], others: readonly Rule[]): Rule[] {
  const taken = new Set(others.map(({ words }) => typeName(words)));
  const titles = shortestSuffixes(
    given.map(({ key }) => key),
    suffixOfTitle,
    taken,
  );
  return given.map((each, i) => ({ ...each, words: titles[i], isDefinition: false }));
}

export class Rules implements RuleFinder {
  /** Every rule except the validators' parameters. */
  readonly all: readonly Rule[];
  readonly #document: Json;
  #parameters: readonly Rule[] | undefined;
  readonly #definitions: ReadonlyMap<string, Rule>;

  constructor(document: Json) {
    if (!document.isObject || !document.get('validators')) {
      throw document.fault('this is not a Plutus blueprint: it has no "validators"');
    }
    this.#document = document;
    const definitions = document.get('definitions');
    const keys = definitions?.keys().map((key) => checkName(key, definitions)) ?? [];
    const given = document.getRequired('validators').items().flatMap(argumentsOf);
    const givenKeys = given.map(({ key }) => key);
    checkSize([...keys, ...givenKeys], document);
    const words = shortestSuffixes(keys, suffixOfKey, new Set());
    const defined = keys.map((key, i) => ({
      key,
      words: words[i],
      schemas: [definitions!.getRequired(key)],
      isDefinition: true,
    }));
    // Definitions are named first, so that adding a validator never renames one.
    this.all = [...defined, ...rulesOf(given, defined)];
    this.#definitions = new Map(defined.map((rule) => [rule.key, rule]));
  }

  /**
   * The validators' parameters, once an option has named one. Until then they are not read, so an invalid parameter
   * causes no error.
   */
  get parameters(): readonly Rule[] {
    return this.#parameters ?? [];
  }

  has(name: string): boolean {
    return this.#named(name).length > 0;
  }

  keyOf(name: string, option: string): string {
    return this.find(name, option).key;
  }

  /** Returns the rule that an option names by its key. A definition may also be named by its key's last segment. */
  find(name: string, option: string): Rule {
    const found = this.#named(name);
    if (found.length === 1) return found[0];
    const which = found.length > 1 ? `in which ${quote(name)} could be` : `which has no ${quote(name)}, but`;
    // List the validator's own parameters first, because the list is truncated.
    const owner = name.slice(0, name.lastIndexOf('.') + 1);
    const others = [...this.parameters.filter(({ key }) => key.startsWith(owner)), ...this.all];
    const shown = found.length > 1 ? found : closestFirst(name, others, ({ key }) => [key, suffixOfKey(key, 1)]);
    throw new OptionError(option, `rules of the blueprint, ${which} ${listKeys(shown)}`);
  }

  #named(name: string): Rule[] {
    const exact = this.all.filter(({ key }) => key === name);
    if (exact.length > 0) return exact;
    const bySuffix = this.all.filter(({ key, isDefinition }) => isDefinition && suffixOfKey(key, 1) === name);
    if (bySuffix.length > 0 || !name.includes('.parameters.')) return bySuffix;
    if (!this.#parameters) {
      const given = this.#document.getRequired('validators').items().flatMap(parametersOf);
      checkSize(
        given.map(({ key }) => key),
        this.#document,
      );
      this.#parameters = rulesOf(given, this.all);
    }
    return this.#parameters.filter(({ key }) => key === name);
  }

  /** Returns the definition that a `$ref` points to. */
  referredBy(reference: Json): Rule {
    const text = reference.text();
    if (!text.startsWith(REFERENCE)) {
      throw reference.fault(`${quote(text)} leads outside the blueprint's own definitions`);
    }
    const unescape = (part: string): string => part.replaceAll('~1', '/').replaceAll('~0', '~');
    const written = text.slice(REFERENCE.length);
    const rule = this.#definitions.get(unescape(written)) ?? this.#definitions.get(unescape(percentDecoded(written)));
    if (!rule) throw reference.fault(`${quote(text)} leads nowhere`);
    return rule;
  }

  /** Follows a schema's chain of `$ref`s. Returns the final schema, and the definition that it belongs to, if any. */
  dereference(schema: Json, own?: Rule): { schema: Json; rule?: Rule } {
    let found = { schema, rule: own };
    for (let hops = 0, reference; (reference = found.schema.get('$ref')); hops++) {
      if (hops > MAX_RULE_CHAIN) {
        throw schema.fault(`this $ref leads only to itself, or through more than ${MAX_RULE_CHAIN} others`);
      }
      const rule = this.referredBy(reference);
      found = { schema: rule.schemas[0], rule };
    }
    return found;
  }
}

export function listKeys(rules: readonly Rule[]): string {
  const shown =
    rules
      .slice(0, MAX_LISTED_KEYS)
      .map(({ key }) => quote(key))
      .join(', ') || 'none';
  return rules.length > MAX_LISTED_KEYS ? `${shown} and ${rules.length - MAX_LISTED_KEYS} more` : shown;
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
