// What a schema means: names point at rules, generics are filled in, and controls are folded into what they control.
import type { At, SchemaFault } from '../../generator/fault';
import { only, type Ranges } from '../../generator/ranges';
import { anyString, type Constant, constantOfScalar, type Scalar } from '../../generator/scalars';
import type { TextEncoding } from '../../match/encodings';
import { type EntryOf, type GroupOf, isBare, type Literal, soleEntry } from '../parse/syntax';

/** What any type may carry. */
interface Notes {
  readonly at: At;
  /** The rule which a control has narrowed to make it, or its entry in `&(…)`. */
  readonly name?: string;
  /** Its `.default`, where that is filled in. */
  readonly fallback?: Type;
  /** The entries of the `&(…)` that it is. */
  readonly names?: readonly (readonly [name: string, value: Type])[];
}

/** A type or a group. */
export type Type = Notes &
  (
    | Scalar
    /** `written` is its name where it stands, without the prefix that the module around it was imported with. */
    | { readonly kind: 'rule'; readonly rule: Rule; readonly written: string }
    /** One that is disabled is what a feature that is switched off has left, and has no options. */
    | { readonly kind: 'choice'; readonly options: readonly Type[]; readonly isDisabled?: boolean }
    /** What is not supported. It is a fault only if a value needs it. */
    | { readonly kind: 'refused'; readonly fault: SchemaFault }
    | { readonly kind: 'encoded'; readonly encoding: TextEncoding; readonly content: Type }
    | { readonly kind: 'array' | 'map' | 'group'; readonly group: Group }
    | { readonly kind: 'tag'; readonly numbers: Ranges; readonly content: Type; readonly isOptional?: boolean }
    | { readonly kind: 'embedded'; readonly sizes: Ranges; readonly content: Type; readonly isSequence: boolean }
    /**
     * An item of `type` that also matches `other`, or if negated, does not. With `convert` on `b`, `b .size 1` is `b` for
     * its value, and the narrowed bytes as `other`. That says all there is to match, and so `isOtherAll`.
     */
    | {
        readonly kind: 'both';
        readonly type: Type;
        readonly other: Type;
        readonly isNegated: boolean;
        readonly isOtherAll?: boolean;
      }
  );

export type Entry = EntryOf<Type>;
export type Group = GroupOf<Type>;

/** A rule, or a generic one with its arguments. */
export interface Rule {
  readonly id: number;
  readonly name: string;
  /** Its name without any module's prefix. */
  readonly localName: string;
  readonly at: At;
  readonly origin: 'schema' | 'prelude' | 'generic';
  readonly args: readonly Type[];
  readonly source: string;
  /** The rules that it names where a value stands. */
  readonly uses: Set<Rule>;
  /** It has none only while it is being resolved. */
  body?: Type;
}

const SCALAR_KINDS = ['any', 'int', 'bignum', 'float', 'simple', 'text', 'bytes'];

export const isScalar = (type: Type): type is Type & Scalar => SCALAR_KINDS.includes(type.kind);

/** The type of one value. */
export function typeOfLiteral(literal: Literal, at: At): Type {
  if (literal.type === 'int') return { at, kind: 'int', ranges: only(literal.value), isListed: true, tests: [] };
  if (literal.type !== 'float') return { at, ...anyString(literal.type), values: [literal.value] };
  return { at, kind: 'float', width: 64, tests: [{ kind: 'comparison', operator: '===', bound: literal.value }] };
}

/** The value of a type that is not a name and has just one. */
export const constantOf = (type: Type): Constant | undefined => (isScalar(type) ? constantOfScalar(type) : undefined);

export const isDisabled = (type: Type): boolean => type.kind === 'choice' && type.isDisabled === true;

/** How many parts a type counts for: a long constant or a long list of them is as much work as many. */
export function weightOf(type: Type): number {
  if (type.kind === 'int') return 1 + (type.ranges.length >> 2);
  const values = type.kind === 'text' || type.kind === 'bytes' ? (type.values ?? []) : [];
  return 1 + (values.reduce((sum, { length }) => sum + 4 + length, 0) >> 3);
}

/** The types directly inside one, where values stand. */
export function typesIn(type: Type): readonly Type[] {
  if (type.kind === 'choice') return type.options;
  if (type.kind === 'both') return [type.type, type.other];
  if ('group' in type) return type.group.flat().flatMap(({ key, value }) => (key ? [key, value] : [value]));
  return 'content' in type ? [type.content] : [];
}

/** What stands in parentheses that hold nothing else. */
export function parenthesized(type: Type): Type | undefined {
  const sole = type.kind === 'group' ? soleEntry(type.group) : undefined;
  return sole && isBare(sole) ? sole.value : undefined;
}

/** What a type that is not a name stands for, if it is only a wrapping. */
export const unwrapped = (type: Type): Type | undefined =>
  type.kind === 'both' && type.isOtherAll ? type.other : parenthesized(type);

/** What a type of a finished schema is, behind any names and parentheses. */
export function meaningOf(type: Type): Type {
  let meaning = type;
  for (let inner; (inner = meaning.kind === 'rule' ? meaning.rule.body : unwrapped(meaning));) meaning = inner;
  return meaning;
}

/** Gives equal numbers to types that are written alike. */
export class Identities {
  readonly #ofType = new WeakMap<object, number>();
  readonly #ofText = new Map<string, number>();

  of(type: Type): number {
    if (!this.#ofType.has(type)) {
      const text = JSON.stringify(type, (key, value) => {
        if (['at', 'names', 'origin', 'source', 'written'].includes(key)) return undefined;
        if (key === 'rule') return value.id;
        if (typeof value === 'bigint') return `${value}n`;
        return value !== type && typeof value?.kind === 'string' ? this.of(value) : value;
      });
      if (!this.#ofText.has(text)) this.#ofText.set(text, this.#ofText.size);
      this.#ofType.set(type, this.#ofText.get(text)!);
    }
    return this.#ofType.get(type)!;
  }
}
