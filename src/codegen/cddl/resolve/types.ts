// The resolved form of a schema: names point to their rules, generic rules are instantiated, and each control operator
// has been applied to its target.
import type { SchemaFault, SchemaPosition } from '../../generator/fault';
import { type Ranges, singleton } from '../../generator/ranges';
import { anyString, type Constant, constantOfScalar, type Scalar } from '../../generator/scalars';
import type { TextEncoding } from '../../../toolkit/cursor/encodings';
import { type EntryOf, type GroupOf, isBare, type Literal, soleEntry } from '../parse/syntax';

/** The properties that every type may have. */
interface TypeMetadata {
  readonly at: SchemaPosition;
  /** The name of the rule that a control narrowed to make this type, or the type's key in `&(…)`. */
  readonly name?: string;
  /** The controller of its `.default`, in an edition that fills in defaults. */
  readonly fallback?: Type;
  /** The named entries of the `&(…)` that this type came from. */
  readonly names?: readonly (readonly [name: string, value: Type])[];
}

/**
 * A resolved type or group. The `kind` of a generic rule's argument can become part of a generated name, so renaming a
 * kind changes generated code.
 */
export type Type = TypeMetadata &
  (
    | Scalar
    /** A reference to a rule. `written` is the name as it appears in the source, without its module's import prefix. */
    | { readonly kind: 'rule'; readonly rule: Rule; readonly written: string }
    /** A type choice. A disabled `.feature` leaves an empty choice with `isDisabled` set. */
    | { readonly kind: 'choice'; readonly options: readonly Type[]; readonly isDisabled?: boolean }
    /** An unsupported construct. Its fault is thrown only if the type is actually needed. */
    | { readonly kind: 'refused'; readonly fault: SchemaFault }
    | { readonly kind: 'encoded'; readonly encoding: TextEncoding; readonly content: Type }
    | { readonly kind: 'array' | 'map' | 'group'; readonly group: Group }
    | { readonly kind: 'tag'; readonly numbers: Ranges; readonly content: Type; readonly isOptional?: boolean }
    | { readonly kind: 'embedded'; readonly sizes: Ranges; readonly content: Type; readonly isSequence: boolean }
    /**
     * An item that matches `type` and also matches `other`, or with `isNegated`, does not match `other`. The value
     * comes from `type`.
     *
     * `isOtherSufficient` means that `other` alone decides whether an item matches. For example, with `convert` on `b`,
     * `b .size 1` has `b` as `type`, for its value, and the narrowed byte string as `other`.
     */
    | {
        readonly kind: 'both';
        readonly type: Type;
        readonly other: Type;
        readonly isNegated: boolean;
        readonly isOtherSufficient?: boolean;
      }
  );

export type Entry = EntryOf<Type>;
export type Group = GroupOf<Type>;

/** A rule, or one instance of a generic rule. */
export interface Rule {
  readonly id: number;
  readonly name: string;
  /** The rule's name without any module prefix. */
  readonly localName: string;
  readonly at: SchemaPosition;
  readonly origin: 'schema' | 'prelude' | 'generic';
  readonly args: readonly Type[];
  readonly source: string;
  /** The rules that it refers to in positions that are read from the data. */
  readonly uses: Set<Rule>;
  /** It is `undefined` only until the resolver has finished this rule. */
  body?: Type;
}

const SCALAR_KINDS = ['any', 'int', 'bignum', 'float', 'simple', 'text', 'bytes'];

export const isScalar = (type: Type): type is Type & Scalar => SCALAR_KINDS.includes(type.kind);

/** Returns the type that contains only the given value. */
export function typeOfLiteral(literal: Literal, at: SchemaPosition): Type {
  if (literal.type === 'int') return { at, kind: 'int', ranges: singleton(literal.value), isListed: true, tests: [] };
  if (literal.type !== 'float') return { at, ...anyString(literal.type), values: [literal.value] };
  return { at, kind: 'float', width: 64, tests: [{ kind: 'comparison', operator: '===', bound: literal.value }] };
}

/** Returns a scalar type's value if it has exactly one. It does not follow rule names. */
export const constantOf = (type: Type): Constant | undefined => (isScalar(type) ? constantOfScalar(type) : undefined);

export const isDisabled = (type: Type): boolean => type.kind === 'choice' && type.isDisabled === true;

/**
 * Returns a type's cost against a size budget. A long constant, or a long list of them, costs as much as many types.
 */
export function weightOf(type: Type): number {
  if (type.kind === 'int') return 1 + (type.ranges.length >> 2);
  const values = type.kind === 'text' || type.kind === 'bytes' ? (type.values ?? []) : [];
  return 1 + (values.reduce((sum, { length }) => sum + 4 + length, 0) >> 3);
}

/** Returns the direct children of a type: its alternatives, operands, keys, values or content. */
export function typesIn(type: Type): readonly Type[] {
  if (type.kind === 'choice') return type.options;
  if (type.kind === 'both') return [type.type, type.other];
  if ('group' in type) return type.group.flat().flatMap(({ key, value }) => (key ? [key, value] : [value]));
  return 'content' in type ? [type.content] : [];
}

/** If a type is a group that only puts parentheses around one value, returns that value. */
export function parenthesized(type: Type): Type | undefined {
  const sole = type.kind === 'group' ? soleEntry(type.group) : undefined;
  return sole && isBare(sole) ? sole.value : undefined;
}

/** If a type is only a wrapper, returns the type that decides what it matches. It does not follow rule names. */
export const unwrapped = (type: Type): Type | undefined =>
  type.kind === 'both' && type.isOtherSufficient ? type.other : parenthesized(type);

/** Follows rule names and wrappers to the type that they stand for. The schema must be fully resolved. */
export function underlyingType(type: Type): Type {
  let underlying = type;
  for (let inner; (inner = underlying.kind === 'rule' ? underlying.rule.body : unwrapped(underlying));) {
    underlying = inner;
  }
  return underlying;
}

/** Numbers types so that structurally equal types get the same number. */
export class TypeIds {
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
