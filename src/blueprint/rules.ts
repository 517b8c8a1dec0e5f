// The rules of a blueprint: its definitions, and each validator's datum and redeemer.
import { quote } from '../bytes/quote';
import { OptionError } from '../generator/fault';
import { LONGEST_CHAIN } from '../generator/limits';
import { typeName } from '../generator/names';
import type { Json } from './json';

export interface Rule {
  /** A definition's key, or `VALIDATOR.datum` or `VALIDATOR.redeemer`. */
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

function argumentsOf(validator: Json): { key: string; schemas: Json[] }[] {
  const title = checkName(validator.need('title').text(), validator);
  return ['datum', 'redeemer'].flatMap((role) => {
    const argument = validator.get(role);
    // OpShin writes `{}` for a redeemer that a script does not have.
    if (!argument?.keys().length) return [];
    const purposes = argument.get('schema') ? undefined : argument.get('oneOf')?.items();
    return [{ key: `${title}.${role}`, schemas: (purposes ?? [argument]).map((each) => each.need('schema')) }];
  });
}

export class Rules {
  readonly all: readonly Rule[];
  readonly #definitions: ReadonlyMap<string, Rule>;

  constructor(document: Json) {
    if (!document.isObject || !document.get('validators')) {
      throw document.fault('this is not a Plutus blueprint: it has no "validators"');
    }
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
    const titles = shortestEnds(givenKeys, endOfTitle, new Set(words.map(typeName)));
    this.all = [...defined, ...given.map((each, i) => ({ ...each, words: titles[i], isDefinition: false }))];
    this.#definitions = new Map(defined.map((rule) => [rule.key, rule]));
  }

  /** The rule that an option names: by its key, or a definition by the last part of that. */
  find(name: string, option: string): Rule {
    const exact = this.all.filter(({ key }) => key === name);
    const found =
      exact.length > 0 ? exact : this.all.filter(({ key, isDefinition }) => isDefinition && endOfKey(key, 1) === name);
    if (found.length === 1) return found[0];
    const which = found.length > 1 ? `in which ${quote(name)} could be` : `which has no ${quote(name)}, but`;
    throw new OptionError(option, `rules of the blueprint, ${which} ${listKeys(found.length > 1 ? found : this.all)}`);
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
