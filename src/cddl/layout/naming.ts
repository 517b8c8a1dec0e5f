// Names for properties, by the order that docs/cddl.md gives.
import { CborSimpleValue } from '../../format/enums';
import { DAMAGE, isDamaged, SchemaFault } from '../../generator/fault';
import { camelCase } from '../../generator/names';
import type { Edition } from '../edition';
import { LINE_BREAK, soleEntry } from '../parse/syntax';
import { constantOf, type Entry, meaningOf, parenthesized, type Type } from '../resolve/types';
import { constantsOf } from './overlap';

const MOST_WORDS = 5;

/** A generic rule can be a list of itself. */
const MOST_HOPS = 8;

/** The names that a property could have, best first. */
export type Candidates = readonly (string | undefined)[];

function isNull(type: Type): boolean {
  const constant = constantOf(meaningOf(type));
  return constant?.type === 'simple' && constant.value === CborSimpleValue.Null;
}

/** The name of the schema's rule that gives a type its value. A list has the plural of its element's. */
export function ruleNameOf(type: Type, edition: Edition, hops = MOST_HOPS): string | undefined {
  if (type.name !== undefined || hops === 0) return type.name;
  const of = (inner: Type | undefined): string | undefined => inner && ruleNameOf(inner, edition, hops - 1);
  switch (type.kind) {
    case 'rule':
      if (type.rule.origin === 'generic') return of(type.rule.body) ?? type.rule.localName;
      return type.rule.origin === 'schema' ? type.rule.localName : undefined;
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
      const element = sole && sole.max > 1 ? of(sole.value) : undefined;
      return element && edition.pluralOf(element);
    }
    default:
      return of(parenthesized(type));
  }
}

/** The name that the schema has given to a key which is not just a text, as `alg = 1` and `&(alg: 1)` do. */
export function constantNameOf(key: Type): string | undefined {
  if (constantOf(meaningOf(key))?.type === 'text') return undefined;
  return key.name ?? (key.kind === 'rule' && key.rule.origin === 'schema' ? key.rule.localName : undefined);
}

/** `isFixed` says that the key may be a choice of constants. */
function keyNameOf(key: Type | undefined, isFixed: boolean): string | undefined {
  if (!key || (!isFixed && !constantOf(meaningOf(key)))) return undefined;
  return constantNameOf(key) ?? (constantsOf(key)?.find((each) => each.type === 'text')?.value as string | undefined);
}

/** What is known of an entry beyond its text. */
interface Hints {
  readonly lastResort: string;
  /** Whether the property holds all of the entry's repeats. */
  readonly isList?: boolean;
  /** Whether it is a field of a map, and its key's name without the ending that its siblings share. */
  readonly isFixed?: boolean;
  readonly shortKey?: string;
}

export function candidatesOf({ at, key, value, comment = '' }: Entry, hints: Hints, edition: Edition): Candidates {
  const given = /@name\s+(\S+)/.exec(comment)?.[1];
  const remark = given === undefined && comment.split(/\s+/).length <= MOST_WORDS ? comment : undefined;
  const byKey = keyNameOf(key, hints.isFixed ?? false);
  if (isDamaged(given ?? byKey ?? remark ?? '')) {
    throw new SchemaFault(`the comment that names this field holds ${DAMAGE}`, at);
  }
  const rule = ruleNameOf(value, edition);
  const byType = hints.isList && rule ? edition.pluralOf(rule) : rule;
  return [...[given, hints.shortKey, byKey, remark, byType].map(camelCase), hints.lastResort];
}

const LONGEST_COMMENT = 100;

/** An entry's text on one line, for the doc comment of its property. */
export function commentOf({ source, comment }: Entry): string | undefined {
  if (source === undefined) return undefined;
  const [line] = source.slice(0, LONGEST_COMMENT).split(LINE_BREAK);
  return (line === source ? line : `${line} ...`) + (comment ? ` ; ${comment.slice(0, LONGEST_COMMENT)}` : '');
}
