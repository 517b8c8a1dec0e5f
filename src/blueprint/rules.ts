// The rules of a blueprint: its definitions, and each validator's datum and redeemer.
import { quote } from '../bytes/quote';
import { closestFirst } from '../generator/closest';
import { OptionError } from '../generator/fault';
import { LONGEST_CHAIN } from '../generator/limits';
import { typeName } from '../generator/names';
import type { RuleFinder } from '../generator/options';
import type { Json } from './json';

export interface Rule {
  /** A definition's key, or `VALIDATOR.datum`, `VALIDATOR.redeemer` or `VALIDATOR.parameters.TITLE`. */
  readonly key: string;
  /** The shortest end of that which is unique. */
  readonly words: string;
  /** Its schema; or several, if a validator has one for each purpose. */
  readonly schemas: readonly Json[];
  readonly isDefinition: boolean;
}

const MOST_RULES = 10_000;
const LONGEST_NAME = 2000;
const ALL_KEYS = 1_000_000;
const MOST_PARTS = 16;
const MOST_LISTED = 20;

const REFERENCE = '#/definitions/';

/** The last `count` parts of each path in a key, so that `List$a/b/C` and `List<a/b/C>` end in `List$C` and `List<C>`. */
const endOfKey = (key: string, count: number): string =>
  key.replace(/[^$<>,]+/g, (path) => path.split('/').slice(-count).join('/'));

const endOfTitle = (key: string, count: number): string => key.split('.').slice(-count).join('.');

/** For each key, its shortest end that gives a name which is not `taken`, and which no other key's end of that length gives. */
function shortestEnds(
  keys: readonly string[],
  endOf: (key: string, count: number) => string,
  taken: ReadonlySet<string>,
): string[] {
  const chosen: (string | undefined)[] = keys.map(() => undefined);
  for (let count = 1; count <= MOST_PARTS && chosen.includes(undefined); count++) {
    const ends = keys.map((key, i) => chosen[i] ?? endOf(key, count));
    const names = ends.map(typeName);
    const uses = new Map<string, number>();
    for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
    names.forEach((name, i) => (chosen[i] ??= uses.get(name) === 1 && !taken.has(name) ? ends[i] : undefined));
  }
  return keys.map((key, i) => chosen[i] ?? key);
}

/** A key or a title, which must not be too long. */
export function checkName(name: string, at: Json): string {
  if (name.length > LONGEST_NAME) throw at.fault(`a name has more than ${LONGEST_NAME} characters`);
  return name;
}

function checkSize(keys: readonly string[], document: Json): void {
  if (keys.length > MOST_RULES) throw document.fault(`the blueprint has more than ${MOST_RULES} rules`);
  if (keys.reduce((sum, key) => sum + key.length, 0) > ALL_KEYS) {
    throw document.fault(`the names of the rules have more than ${ALL_KEYS} characters in all`);
  }
}

interface Argument {
  readonly key: string;
  readonly schemas: Json[];
}

function argumentOf(key: string, argument: Json | undefined): Argument[] {
  // OpShin writes `{}` for a redeemer that a script does not have.
  if (!argument?.keys().length) return [];
  const purposes = argument.get('schema') ? undefined : argument.get('oneOf')?.items();
  return [{ key, schemas: (purposes ?? [argument]).map((each) => each.need('schema')) }];
}

const titleOf = (validator: Json): string => checkName(validator.need('title').text(), validator);

function argumentsOf(validator: Json): Argument[] {
  const title = titleOf(validator);
  return ['datum', 'redeemer'].flatMap((role) => argumentOf(`${title}.${role}`, validator.get(role)));
}

/** One with no title goes by its index. */
const parametersOf = (validator: Json): Argument[] =>
  (validator.get('parameters')?.items() ?? []).flatMap((parameter, index) =>
    argumentOf(`${titleOf(validator)}.parameters.${parameter.get('title') ? titleOf(parameter) : index}`, parameter),
  );

/** Rules whose names are the shortest ends of their keys that are not those of `others`. */
function rulesOf(given: readonly Argument[], others: readonly Rule[]): Rule[] {
  const taken = new Set(others.map(({ words }) => typeName(words)));
  const titles = shortestEnds(
    given.map(({ key }) => key),
    endOfTitle,
    taken,
  );
  return given.map((each, i) => ({ ...each, words: titles[i], isDefinition: false }));
}

export class Rules implements RuleFinder {
  /** All but the parameters. */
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
    const given = document.need('validators').items().flatMap(argumentsOf);
    const givenKeys = given.map(({ key }) => key);
    checkSize([...keys, ...givenKeys], document);
    const words = shortestEnds(keys, endOfKey, new Set());
    const defined = keys.map((key, i) => ({
      key,
      words: words[i],
      schemas: [definitions!.need(key)],
      isDefinition: true,
    }));
    // A definition has the first pick, so that adding a validator renames none.
    this.all = [...defined, ...rulesOf(given, defined)];
    this.#definitions = new Map(defined.map((rule) => [rule.key, rule]));
  }

  /** The validators' parameters, if an option has asked for one. Until then they are not looked at, and may be wrong. */
  get parameters(): readonly Rule[] {
    return this.#parameters ?? [];
  }

  has(name: string): boolean {
    return this.#named(name).length > 0;
  }

  keyOf(name: string, option: string): string {
    return this.find(name, option).key;
  }

  /** The rule that an option names: by its key, or a definition by the last part of that. */
  find(name: string, option: string): Rule {
    const found = this.#named(name);
    if (found.length === 1) return found[0];
    const which = found.length > 1 ? `in which ${quote(name)} could be` : `which has no ${quote(name)}, but`;
    // The validator's own parameters come first, as the list is cut short.
    const owner = name.slice(0, name.lastIndexOf('.') + 1);
    const others = [...this.parameters.filter(({ key }) => key.startsWith(owner)), ...this.all];
    const shown = found.length > 1 ? found : closestFirst(name, others, ({ key }) => [key, endOfKey(key, 1)]);
    throw new OptionError(option, `rules of the blueprint, ${which} ${listKeys(shown)}`);
  }

  #named(name: string): Rule[] {
    const exact = this.all.filter(({ key }) => key === name);
    if (exact.length > 0) return exact;
    const byEnd = this.all.filter(({ key, isDefinition }) => isDefinition && endOfKey(key, 1) === name);
    if (byEnd.length > 0 || !name.includes('.parameters.')) return byEnd;
    if (!this.#parameters) {
      const given = this.#document.need('validators').items().flatMap(parametersOf);
      checkSize(
        given.map(({ key }) => key),
        this.#document,
      );
      this.#parameters = rulesOf(given, this.all);
    }
    return this.#parameters.filter(({ key }) => key === name);
  }

  /** The definition that a `$ref` names. */
  referredBy(reference: Json): Rule {
    const text = reference.text();
    if (!text.startsWith(REFERENCE)) {
      throw reference.fault(`${quote(text)} leads outside the blueprint's own definitions`);
    }
    const unescape = (part: string): string => part.replaceAll('~1', '/').replaceAll('~0', '~');
    const written = text.slice(REFERENCE.length);
    const rule = this.#definitions.get(unescape(written)) ?? this.#definitions.get(unescape(withoutPercents(written)));
    if (!rule) throw reference.fault(`${quote(text)} leads nowhere`);
    return rule;
  }

  /** A schema behind its references, and the definition that it is, if any. */
  behind(schema: Json, own?: Rule): { schema: Json; rule?: Rule } {
    let found = { schema, rule: own };
    for (let hops = 0, reference; (reference = found.schema.get('$ref')); hops++) {
      if (hops > LONGEST_CHAIN) {
        throw schema.fault(`this $ref leads only to itself, or through more than ${LONGEST_CHAIN} others`);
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
      .slice(0, MOST_LISTED)
      .map(({ key }) => quote(key))
      .join(', ') || 'none';
  return rules.length > MOST_LISTED ? `${shown} and ${rules.length - MOST_LISTED} more` : shown;
}

function withoutPercents(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
