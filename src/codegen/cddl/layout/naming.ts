// Chooses candidate names for properties, in the order that docs/cddl-reference.md lists under "Names".
import { CborSimpleValue } from '../../../core/format/enums';
import { hasLoneSurrogate, LONE_SURROGATE_MESSAGE, SchemaFault } from '../../generator/fault';
import { camelCase } from '../../generator/names';
import type { Edition } from '../edition';
import { LINE_BREAK, soleEntry } from '../parse/syntax';
import { constantOf, type Entry, parenthesized, type Type, underlyingType } from '../resolve/types';
import { constantsOf } from './overlap';

/** A trailing comment with more words than this is prose, and is not used as a name. */
const MAX_COMMENT_WORDS = 5;

/** Limits the search for a rule name, because a generic rule can be a list of itself. */
const MAX_NAME_HOPS = 8;

/** The possible names of a property, best first. */
export type Candidates = readonly (string | undefined)[];

function isNull(type: Type): boolean {
  const constant = constantOf(underlyingType(type));
  return constant?.type === 'simple' && constant.value === CborSimpleValue.Null;
}

/** Returns the name of the schema rule that supplies a type's value. For a list, it is the element's name in plural. */
export function ruleNameOf(type: Type, edition: Edition, hops = MAX_NAME_HOPS): string | undefined {
  if (type.name !== undefined || hops === 0) return type.name;
  const of = (inner: Type | undefined): string | undefined => inner && ruleNameOf(inner, edition, hops - 1);
  switch (type.kind) {
    case 'rule':
      if (type.rule.origin === 'generic') return of(type.rule.body) ?? type.rule.localName;
      return type.rule.origin === 'schema' ? type.rule.localName : undefined;
    case 'choice': {
      // Two alternatives may share a name, as in a set that is the same list with or without its tag.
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

/** Returns the name that the schema gives to a non-text key, as in `alg = 1` or `&(alg: 1)`. */
export function constantNameOf(key: Type): string | undefined {
  if (constantOf(underlyingType(key))?.type === 'text') return undefined;
  return key.name ?? (key.kind === 'rule' && key.rule.origin === 'schema' ? key.rule.localName : undefined);
}

/** Returns the name that a constant key suggests. With `isFixed`, the key may also be a choice of constants. */
function keyNameOf(key: Type | undefined, isFixed: boolean): string | undefined {
  if (!key || (!isFixed && !constantOf(underlyingType(key)))) return undefined;
  return constantNameOf(key) ?? (constantsOf(key)?.find((each) => each.type === 'text')?.value as string | undefined);
}

/** What the caller knows about an entry from its context. */
interface Hints {
  readonly defaultName: string;
  /** Whether the property holds a list of all the entry's occurrences. */
  readonly isList?: boolean;
  /** Whether the entry is a field of a map. */
  readonly isFixed?: boolean;
  /** The name of its key without the suffix that most keys of the map share. */
  readonly shortKey?: string;
}

export function candidatesOf({ at, key, value, comment = '' }: Entry, hints: Hints, edition: Edition): Candidates {
  const byAnnotation = /@name\s+(\S+)/.exec(comment)?.[1];
  const byComment =
    byAnnotation === undefined && comment.split(/\s+/).length <= MAX_COMMENT_WORDS ? comment : undefined;
  const byKey = keyNameOf(key, hints.isFixed ?? false);
  if (hasLoneSurrogate(byAnnotation ?? byKey ?? byComment ?? '')) {
    throw new SchemaFault(`the comment that names this field holds ${LONE_SURROGATE_MESSAGE}`, at);
  }
  const rule = ruleNameOf(value, edition);
  const byType = hints.isList && rule ? edition.pluralOf(rule) : rule;
  return [...[byAnnotation, hints.shortKey, byKey, byComment, byType].map(camelCase), hints.defaultName];
}

const MAX_COMMENT_LENGTH = 100;

/** Returns an entry's source text, shortened to one line, for the doc comment of its property. */
export function commentOf({ source, comment }: Entry): string | undefined {
  if (source === undefined) return undefined;
  const [line] = source.slice(0, MAX_COMMENT_LENGTH).split(LINE_BREAK);
  return (line === source ? line : `${line} ...`) + (comment ? ` ; ${comment.slice(0, MAX_COMMENT_LENGTH)}` : '');
}
