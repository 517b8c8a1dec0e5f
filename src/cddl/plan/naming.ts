// Names for properties, by the order that docs/cddl.md gives.
import { CborSimpleValue } from '../../format/enums';
import { soleEntry } from '../parse/syntax';
import { constantOf, type Entry, meaningOf, parenthesized, type Type } from '../resolve/schema';
import type { Named } from './shapes';

const MOST_WORDS = 5;

/** A generic rule can be a list of itself. */
const MOST_HOPS = 8;

const capitalized = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** A word in capitals, such as `COSE`, counts as a plain one. */
const wordsOf = (text: string): string[] =>
  (text.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));

export const pascalCase = (text: string): string => wordsOf(text).map(capitalized).join('');

/** Nothing, if the text has no letter or digit. */
export const camelCase = (text: string | undefined): string | undefined =>
  pascalCase(text ?? '').replace(/^./u, (first) => first.toLowerCase()) || undefined;

/** Gives each of some siblings the first of its candidates that no other has or shares, if there is one. */
export function firstUnshared<T>(siblings: readonly (readonly (T | undefined)[])[]): (T | undefined)[] {
  const chosen: (T | undefined)[] = siblings.map(() => undefined);
  for (let level = 0; siblings.some((candidates) => level < candidates.length); level++) {
    const claims = new Map<T | undefined, number>();
    const wanted = siblings.map((candidates, i) => chosen[i] ?? candidates[level]);
    for (const name of wanted) claims.set(name, (claims.get(name) ?? 0) + 1);
    wanted.forEach((name, i) => (chosen[i] ??= claims.get(name) === 1 ? name : undefined));
  }
  return chosen;
}

/** `name`, or if that is taken, the same with the least number from 2 that is not. It is then taken. */
export function claim(name: string, taken: Set<string>): string {
  let unique = name;
  for (let number = 2; taken.has(unique); number++) unique = `${name}${/\d$/.test(name) ? '_' : ''}${number}`;
  taken.add(unique);
  return unique;
}

/** Names the properties of one object. */
export function nameSiblings(siblings: readonly Named[], reserved: readonly string[] = []): void {
  const free = siblings.map(({ candidates }) =>
    candidates.map((name) => (reserved.includes(name!) ? undefined : name)),
  );
  const chosen = firstUnshared(free);
  const taken = new Set(chosen.filter((name) => name !== undefined));
  siblings.forEach(
    (sibling, i) => (sibling.name = chosen[i] ?? claim(sibling.candidates[sibling.candidates.length - 1]!, taken)),
  );
}

const plural = (name: string | undefined): string | undefined => name && `${name}s`;

function isNull(type: Type): boolean {
  const constant = constantOf(meaningOf(type));
  return constant?.type === 'simple' && constant.value === CborSimpleValue.Null;
}

/** The name of the schema's rule that gives a type its value. A list has its element's, with an `s`. */
export function ruleNameOf(type: Type, hops = MOST_HOPS): string | undefined {
  if (type.name !== undefined || hops === 0) return type.name;
  const of = (inner: Type | undefined): string | undefined => inner && ruleNameOf(inner, hops - 1);
  switch (type.kind) {
    case 'rule':
      if (type.rule.origin === 'generic') return of(type.rule.body) ?? type.rule.name;
      return type.rule.origin === 'schema' ? type.rule.name : undefined;
    case 'choice': {
      // As for a set, which is the same list with or without its tag.
      const options = type.options.filter((option) => !isNull(option));
      const names = options.length <= 2 ? new Set(options.map(of)) : new Set([]);
      return names.size === 1 ? [...names][0] : undefined;
    }
    case 'tag':
    case 'embedded':
      return of(type.content);
    case 'both':
      return of(type.type);
    case 'array': {
      const sole = soleEntry(type.group);
      return sole && sole.max > 1 ? plural(of(sole.value)) : undefined;
    }
    default:
      return of(parenthesized(type));
  }
}

function keyNameOf(key: Type | undefined): string | undefined {
  const constant = key && constantOf(meaningOf(key));
  if (!key || !constant) return undefined;
  if (constant.type === 'text') return constant.value;
  return key.name ?? (key.kind === 'rule' && key.rule.origin === 'schema' ? key.rule.name : undefined);
}

/** An unnamed property for an entry. `isList` says that it holds all the entry's repeats. */
export function namedFor({ key, value, comment = '' }: Entry, lastResort: string, isList = false): Named {
  const given = /@name\s+(\S+)/.exec(comment)?.[1];
  const isShort = given === undefined && comment.split(/\s+/).length <= MOST_WORDS;
  const byType = isList ? plural(ruleNameOf(value)) : ruleNameOf(value);
  return {
    name: '',
    candidates: [...[given, keyNameOf(key), isShort ? comment : undefined, byType].map(camelCase), lastResort],
  };
}
