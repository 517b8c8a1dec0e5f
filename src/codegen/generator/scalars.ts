// Scalar types and their constraints. A scalar is read as one value, and has no nested types.
import { CborSimpleValue } from '../../core/format/enums';
import { membersOf, type Ranges, sizeOf, soleMember, UNSIGNED } from './ranges';

export type Operator = '<' | '<=' | '>' | '>=' | '===' | '!==';

/** A constraint that is checked after a value has been read. Byte strings in a test are written as hex. */
export type Test =
  /** The bound is a `number` for a float, and a `bigint` otherwise. */
  | { readonly kind: 'comparison'; readonly operator: Operator; readonly bound: number | bigint }
  | { readonly kind: 'mask'; readonly mask: bigint }
  | { readonly kind: 'multiple'; readonly factor: bigint }
  | { readonly kind: 'ranges' | 'sizes' | 'bits'; readonly ranges: Ranges }
  | { readonly kind: 'pattern'; readonly source: string; readonly isLoose: boolean }
  | { readonly kind: 'among'; readonly values: readonly string[] }
  | { readonly kind: 'other than'; readonly value: string }
  | { readonly kind: 'simple'; readonly values: readonly number[] };

export interface IntScalar {
  readonly kind: 'int';
  readonly ranges: Ranges;
  /** Whether the schema lists the members one by one, as in `1 / 2`. The TypeScript type is then a literal union. */
  readonly isListed: boolean;
  /** Whether the value is a `bigint` even if its range is small, as when it shares a choice with a bignum. */
  readonly isWide?: boolean;
  readonly tests: readonly Test[];
}

export interface StringScalar {
  readonly kind: 'text' | 'bytes';
  readonly sizes: Ranges;
  /** The allowed values, if the schema lists them. Byte strings are written as hex. */
  readonly values?: readonly string[];
  readonly tests: readonly Test[];
}

export type Scalar =
  | IntScalar
  | StringScalar
  | { readonly kind: 'any' }
  | { readonly kind: 'float'; readonly width: 16 | 32 | 64; readonly tests: readonly Test[] }
  | { readonly kind: 'simple'; readonly values: readonly number[] }
  /** `sizeRule` names the rule that limits the size of the bignum's byte string, for error messages. */
  | {
      readonly kind: 'bignum';
      readonly tag: 2 | 3;
      readonly sizeRule?: string;
      readonly sizes: Ranges;
      readonly tests: readonly Test[];
    }
  /** These are only for Plutus data: `integer` is an integer or a bignum, and `utf8` is text in a byte string. */
  | { readonly kind: 'integer' | 'utf8'; readonly tests: readonly Test[] };

/** A single value that is written in a schema. A byte string is stored as lower-case hex. */
export type Constant =
  | { readonly type: 'int'; readonly value: bigint }
  | { readonly type: 'float'; readonly value: number }
  | { readonly type: 'simple'; readonly value: number }
  | { readonly type: 'text' | 'bytes'; readonly value: string };

/** Returns a string that is equal for two constants exactly when they are equal, for use as a map key. */
export const identityOf = ({ type, value }: Constant): string => `${type} ${value}`;

export const anyString = (kind: StringScalar['kind'], sizes = UNSIGNED): StringScalar => ({ kind, sizes, tests: [] });

/** Whether a string type has no constraint other than its size. */
export const isOnlySized = ({ values, tests }: StringScalar): boolean => !values && tests.length === 0;

/** Returns the only value that a scalar accepts, or `undefined` if the scalar is not a constant. */
export function constantOfScalar(scalar: Scalar): Constant | undefined {
  if (scalar.kind === 'int') {
    const value = scalar.tests.length === 0 ? soleMember(scalar.ranges) : undefined;
    return value === undefined ? undefined : { type: 'int', value };
  }
  if ((scalar.kind === 'text' || scalar.kind === 'bytes') && scalar.values?.length === 1) {
    return { type: scalar.kind, value: scalar.values[0] };
  }
  if (scalar.kind === 'simple' && scalar.values.length === 1) return { type: 'simple', value: scalar.values[0] };
  const [test, ...others] = scalar.kind === 'float' ? scalar.tests : [];
  const isOne = test?.kind === 'comparison' && test.operator === '===' && others.length === 0;
  return isOne ? { type: 'float', value: Number(test.bound) } : undefined;
}

/** Returns the members of an integer type that is a constant or a list of constants, and otherwise `undefined`. */
export function listedIn(scalar: IntScalar): bigint[] | undefined {
  if (scalar.tests.length > 0 || (!scalar.isListed && sizeOf(scalar.ranges) > 1n)) return undefined;
  return membersOf(scalar.ranges);
}

/** Whether a simple value has a JavaScript primitive: `false`, `true`, `null` or `undefined`. */
export const isPrimitiveSimple = (value: number): boolean =>
  value >= CborSimpleValue.False && value <= CborSimpleValue.Undefined;

/** Returns the JavaScript primitive for a simple value. Check first with `isPrimitiveSimple` that it has one. */
export const primitiveOf = (value: number): boolean | null | undefined =>
  [false, true, null, undefined][value - CborSimpleValue.False];

/** There are 24 simple values that are encoded in one byte, and 224 that are encoded in two. */
const ALL_SIMPLE_VALUES = 24 + 224;

/**
 * Returns the tests that generated code runs in addition to the `CborCursor` call that reads a scalar. These are the
 * scalar's own tests, and one for any constraint that the call cannot check, such as ranges with gaps.
 */
export function testsOf(scalar: Scalar): readonly Test[] {
  switch (scalar.kind) {
    case 'any':
      return [];
    case 'simple': {
      const { values } = scalar;
      return values.every(isPrimitiveSimple) || values.length === ALL_SIMPLE_VALUES ? [] : [{ kind: 'simple', values }];
    }
    case 'int': {
      const { ranges, tests, isListed } = scalar;
      return ranges.length > 1 && (!isListed || tests.length > 0) ? [{ kind: 'ranges', ranges }, ...tests] : tests;
    }
    case 'text':
    case 'bytes': {
      const { kind, sizes, values, tests } = scalar;
      if (values) return kind === 'text' ? [] : [{ kind: 'among', values }];
      return sizes.length > 1 ? [...tests, { kind: 'sizes', ranges: sizes }] : tests;
    }
    case 'float':
    case 'bignum':
    case 'integer':
    case 'utf8':
      return scalar.tests;
  }
}
