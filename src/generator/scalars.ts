// The types of items that hold no others.
import { CborSimpleValue } from '../format/enums';
import { membersOf, type Ranges, sizeOf, soleMember, UNSIGNED } from './ranges';

export type Operator = '<' | '<=' | '>' | '>=' | '===' | '!==';

/** What a value must pass once it has been read. Byte strings are given as hex. */
export type Test =
  /** The bound is a `number` for a float, and else a `bigint`. */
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
  /** Whether its members were given one by one, as in `1 / 2`, so that its type is their union. */
  readonly isListed: boolean;
  /** Whether it is a `bigint` however small, as beside a bignum. */
  readonly isWide?: boolean;
  readonly tests: readonly Test[];
}

export interface StringScalar {
  readonly kind: 'text' | 'bytes';
  readonly sizes: Ranges;
  /** The only values allowed, if they are listed. */
  readonly values?: readonly string[];
  readonly tests: readonly Test[];
}

export type Scalar =
  | IntScalar
  | StringScalar
  | { readonly kind: 'any' }
  | { readonly kind: 'float'; readonly width: 16 | 32 | 64; readonly tests: readonly Test[] }
  | { readonly kind: 'simple'; readonly values: readonly number[] }
  /** `sizeRule` is the rule that limits its bytes. */
  | {
      readonly kind: 'bignum';
      readonly tag: 2 | 3;
      readonly sizeRule?: string;
      readonly sizes: Ranges;
      readonly tests: readonly Test[];
    }
  /** Plutus has these two: an integer or a bignum, and text in a byte string. */
  | { readonly kind: 'integer' | 'utf8'; readonly tests: readonly Test[] };

/** One value. Bytes are held as lower-case hex. */
export type Constant =
  | { readonly type: 'int'; readonly value: bigint }
  | { readonly type: 'float'; readonly value: number }
  | { readonly type: 'simple'; readonly value: number }
  | { readonly type: 'text' | 'bytes'; readonly value: string };

/** Equal just for equal constants. */
export const identityOf = ({ type, value }: Constant): string => `${type} ${value}`;

export const anyString = (kind: StringScalar['kind'], sizes = UNSIGNED): StringScalar => ({ kind, sizes, tests: [] });

/** Whether nothing but its size limits a string. */
export const isOnlySized = ({ values, tests }: StringScalar): boolean => !values && tests.length === 0;

/** The value of a scalar that has just one. */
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

/** The members of an integer type, if they are listed. */
export function listedIn(scalar: IntScalar): bigint[] | undefined {
  if (scalar.tests.length > 0 || (!scalar.isListed && sizeOf(scalar.ranges) > 1n)) return undefined;
  return membersOf(scalar.ranges);
}

/** Whether JavaScript has a word for a simple value: `false`, `true`, `null` or `undefined`. */
export const isWord = (value: number): boolean => value >= CborSimpleValue.False && value <= CborSimpleValue.Undefined;

export const wordOf = (value: number): boolean | null | undefined =>
  [false, true, null, undefined][value - CborSimpleValue.False];

/** There are 24 simple values of one byte, and 224 of two. */
const ALL_SIMPLE_VALUES = 24 + 224;

/** A scalar's own tests, and those for what one call of the cursor cannot check. */
export function testsOf(scalar: Scalar): readonly Test[] {
  switch (scalar.kind) {
    case 'any':
      return [];
    case 'simple': {
      const { values } = scalar;
      return values.every(isWord) || values.length === ALL_SIMPLE_VALUES ? [] : [{ kind: 'simple', values }];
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
