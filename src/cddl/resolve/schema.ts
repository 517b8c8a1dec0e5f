// What a schema means: names point at rules, generics are filled in, and controls are folded into what they control.
import type { At } from '../error';
import { type EntryOf, type GroupOf, isBare, type Literal, soleEntry } from '../parse/syntax';
import { only, type Ranges, UNSIGNED } from './ranges';

export interface Comparison {
  readonly operator: '<' | '<=' | '>' | '>=' | '===' | '!==';
  readonly value: number | bigint;
}

/** A text or a byte string. The values of byte strings are hex. */
export interface StringType {
  readonly kind: 'text' | 'bytes';
  readonly sizes: Ranges;
  /** The only values allowed, if they are listed, and those that are not allowed. */
  readonly values?: readonly string[];
  readonly excluded: readonly string[];
  readonly patterns: readonly string[];
  /** The only bits that may be set. */
  readonly bits?: Ranges;
}

/** A type whose reading involves no other. */
export type Scalar =
  | { readonly kind: 'any' }
  /** `isListed` says that its members were given one by one, and `isWide` that it is a `bigint` however small. */
  | {
      readonly kind: 'int';
      readonly ranges: Ranges;
      readonly isListed: boolean;
      readonly bitMask?: bigint;
      readonly isWide?: boolean;
    }
  | {
      readonly kind: 'bignum';
      readonly tag: 2 | 3;
      readonly sizeRule?: string;
      readonly sizes: Ranges;
      readonly comparisons: readonly Comparison[];
    }
  | { readonly kind: 'float'; readonly width: 16 | 32 | 64; readonly comparisons: readonly Comparison[] }
  | { readonly kind: 'simple'; readonly values: readonly number[] }
  | StringType;

/** A type or a group. `name` is that of the rule which a control has narrowed to make it, or of its entry in `&(…)`. */
export type Type = { readonly at: At; readonly name?: string } & (
  | Scalar
  | { readonly kind: 'rule'; readonly rule: Rule }
  | { readonly kind: 'choice'; readonly options: readonly Type[] }
  | { readonly kind: 'array' | 'map' | 'group'; readonly group: Group }
  | { readonly kind: 'tag'; readonly numbers: Ranges; readonly content: Type; readonly isOptional?: boolean }
  | { readonly kind: 'embedded'; readonly sizes: Ranges; readonly content: Type; readonly isSequence: boolean }
  /** An item of `type` that also matches `other`, or if negated, does not. */
  | { readonly kind: 'both'; readonly type: Type; readonly other: Type; readonly isNegated: boolean }
);

export type Entry = EntryOf<Type>;
export type Group = GroupOf<Type>;

/** A rule, or a generic one with its arguments. */
export interface Rule {
  readonly id: number;
  readonly name: string;
  readonly at: At;
  readonly origin: 'schema' | 'prelude' | 'generic';
  readonly args: readonly Type[];
  readonly source: string;
  /** The rules that it names where a value stands. */
  readonly uses: Set<Rule>;
  /** It has none only while it is being resolved. */
  body?: Type;
}

/** The rules that were asked for, and all that they reach. */
export interface Schema {
  readonly roots: readonly Rule[];
  readonly rules: readonly Rule[];
}

const SCALAR_KINDS = ['any', 'int', 'bignum', 'float', 'simple', 'text', 'bytes'];

export const isScalar = (type: Type): type is Type & Scalar => SCALAR_KINDS.includes(type.kind);

export const anyString = (kind: StringType['kind'], sizes = UNSIGNED): StringType => ({
  kind,
  sizes,
  excluded: [],
  patterns: [],
});

/** Whether nothing but its size limits a string. */
export const isOnlySized = ({ values, excluded, patterns, bits }: StringType): boolean =>
  !values && !bits && excluded.length + patterns.length === 0;

/** The type of one value. */
export function typeOfLiteral(literal: Literal, at: At): Type {
  if (literal.type === 'int') return { at, kind: 'int', ranges: only(literal.value), isListed: true };
  if (literal.type !== 'float') return { at, ...anyString(literal.type), values: [literal.value] };
  return { at, kind: 'float', width: 64, comparisons: [{ operator: '===', value: literal.value }] };
}

/** The one value of a type. */
export type Constant = Literal | { readonly type: 'simple'; readonly value: number };

/** The value of a type that is not a name and has just one. */
export function constantOf(type: Type | Scalar): Constant | undefined {
  if (
    type.kind === 'int' &&
    type.ranges.length === 1 &&
    type.ranges[0][0] === type.ranges[0][1] &&
    type.bitMask === undefined
  ) {
    return { type: 'int', value: type.ranges[0][0] };
  }
  if ((type.kind === 'text' || type.kind === 'bytes') && type.values?.length === 1) {
    return { type: type.kind, value: type.values[0] };
  }
  if (type.kind === 'simple' && type.values.length === 1) return { type: 'simple', value: type.values[0] };
  if (type.kind === 'float' && type.comparisons.length === 1 && type.comparisons[0].operator === '===') {
    return { type: 'float', value: Number(type.comparisons[0].value) };
  }
  return undefined;
}

/** What stands in parentheses that hold nothing else. */
export function parenthesized(type: Type): Type | undefined {
  const sole = type.kind === 'group' ? soleEntry(type.group) : undefined;
  return sole && isBare(sole) ? sole.value : undefined;
}

/** What a type of a finished schema is, behind any names and parentheses. */
export function meaningOf(type: Type): Type {
  let meaning = type;
  for (let inner; (inner = meaning.kind === 'rule' ? meaning.rule.body : parenthesized(meaning));) meaning = inner;
  return meaning;
}

/** Gives equal numbers to types that are written alike. */
export class Identities {
  readonly #ofType = new WeakMap<object, number>();
  readonly #ofText = new Map<string, number>();

  of(type: Type): number {
    if (!this.#ofType.has(type)) {
      const text = JSON.stringify(type, (key, value) => {
        if (key === 'at') return undefined;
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
