// How each control operator narrows a single leaf, which is a type that is neither a rule name nor a choice (RFC 8610
// §3.8).
import { isValueOf } from '../../generator/membership';
import {
  difference,
  INTEGERS,
  intersection,
  membersOf,
  type Ranges,
  singleton,
  spanOf,
  union,
  UNSIGNED,
} from '../../generator/ranges';
import { anyString, type Constant, isOnlySized, type Operator, type Test } from '../../generator/scalars';
import type { Meter } from '../../../toolkit/cursor/regexp';
import type { Type } from './types';

/** Returns the narrowed type, or `undefined` if the control does not apply to this kind of type. */
export type Narrowing = (type: Type) => Type | undefined;

const MAX_INTEGER_BYTES = 8n;

const nothing = ({ at }: Type): Type => ({ at, kind: 'choice', options: [] });

/** Returns a copy of a scalar type with one more run-time test. */
export const tested = <T extends { tests: readonly Test[] }>(type: T, test: Test): T => ({
  ...type,
  tests: [...type.tests, test],
});

/**
 * Filters each list of string literals by the sizes and tests that a control has added: `("12" / "x") .size 2` becomes
 * `"12"`. Later stages assume that such a list has no sizes or tests of its own.
 */
export function withLiteralsFiltered(type: Type, meter: Meter): Type {
  if (type.kind === 'choice') {
    const options = type.options.map((option) => withLiteralsFiltered(option, meter));
    return options.every((option, i) => option === type.options[i]) ? type : { ...type, options };
  }
  if (type.kind === 'both') return { ...type, type: withLiteralsFiltered(type.type, meter) };
  if (type.kind !== 'text' && type.kind !== 'bytes') return type;
  if (!type.values || (type.tests.length === 0 && type.sizes === UNSIGNED)) return type;
  const unlisted = { ...type, values: undefined };
  const values = type.values.filter((value) => isValueOf(unlisted, { type: type.kind, value }, meter));
  return { ...type, ...anyString(type.kind), values };
}

/**
 * Applies `.size`. Among integers, RFC 8610 defines it only for unsigned ones. Here, a negative integer must fit in the
 * same number of bytes as two's complement.
 */
export const bySize =
  (sizes: Ranges): Narrowing =>
  (type) => {
    if (type.kind === 'embedded' || type.kind === 'text' || type.kind === 'bytes') {
      return { ...type, sizes: intersection(type.sizes, sizes) };
    }
    if (type.kind !== 'int') return undefined;
    if (sizes.length === 0) return { ...type, ranges: [] };
    const [, largest] = spanOf(sizes);
    if (largest > MAX_INTEGER_BYTES) return type;
    return { ...type, ranges: intersection(type.ranges, [[-(256n ** largest) / 2n, 256n ** largest - 1n]]) };
  };

export const byBits =
  (bits: Ranges): Narrowing =>
  (type) => {
    if (type.kind === 'bytes') return tested(type, { kind: 'bits', ranges: bits });
    if (type.kind !== 'int' || type.ranges.some(([min]) => min < 0n)) return undefined;
    const mask = membersOf(intersection(bits, [[0n, 8n * MAX_INTEGER_BYTES - 1n]])).reduce(
      (sum, bit) => sum | (1n << bit),
      0n,
    );
    return tested(
      { ...type, ranges: intersection(type.ranges, [[0n, mask]]), isListed: false },
      { kind: 'mask', mask },
    );
  };

export const byPattern =
  (test: Test & { kind: 'pattern' }): Narrowing =>
  (type) =>
    type.kind === 'text' ? tested(type, test) : undefined;

/** Applies `.cbor` or `.cborseq`. */
export const byContent =
  (content: Type, isSequence: boolean): Narrowing =>
  (type) => {
    if (type.kind !== 'bytes') return undefined;
    const embedded: Type = { at: type.at, kind: 'embedded', sizes: type.sizes, content, isSequence };
    return isOnlySized(type) ? embedded : { at: type.at, kind: 'both', type: embedded, other: type, isNegated: false };
  };

/** Returns the floor and the ceiling of a bound. */
const integersAround = (bound: number | bigint): [bigint, bigint] =>
  typeof bound === 'bigint' ? [bound, bound] : [BigInt(Math.floor(bound)), BigInt(Math.ceil(bound))];

function compareIntegers(ranges: Ranges, operator: Operator, bound: number | bigint): Ranges {
  const [floor, ceiling] = integersAround(bound);
  if (operator === '!==') return floor === ceiling ? difference(ranges, singleton(floor)) : ranges;
  const [smallest, largest] = spanOf(INTEGERS);
  const min = operator === '>' ? floor + 1n : operator === '>=' || operator === '===' ? ceiling : smallest;
  const max = operator === '<' ? ceiling - 1n : operator === '<=' || operator === '===' ? floor : largest;
  return intersection(ranges, union([[min, max]]));
}

/** Rounds a bound to a value that a float, or else a bignum, can hold, and says on which side of the bound that is. */
function nearest(bound: number | bigint, isFloat: boolean): [number | bigint, 'below' | 'at' | 'above'] {
  const [floor, ceiling] = integersAround(bound);
  if (!isFloat) return [floor, floor === ceiling ? 'at' : 'below'];
  const rounded = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(bound)));
  if (typeof bound === 'number' || BigInt(rounded) === bound) return [rounded, 'at'];
  return [rounded, BigInt(rounded) < bound ? 'below' : 'above'];
}

/**
 * Applies a numeric comparison such as `.lt`. Integers and floats are compared by their exact values: the float 2^53 is
 * less than 2^53 + 1, although that integer rounds to the same float.
 */
export const byComparison =
  (operator: Operator, given: number | bigint): Narrowing =>
  (type) => {
    if (type.kind === 'int') return { ...type, ranges: compareIntegers(type.ranges, operator, given) };
    if (type.kind !== 'float' && type.kind !== 'bignum') return undefined;
    const [bound, side] = nearest(given, type.kind === 'float');
    if (side === 'at') return tested(type, { kind: 'comparison', operator, bound });
    if (operator === '===' || operator === '!==') return operator === '===' ? nothing(type) : type;
    const [lower, higher] = side === 'below' ? (['<=', '>'] as const) : (['<', '>='] as const);
    return tested(type, { kind: 'comparison', operator: operator.startsWith('<') ? lower : higher, bound });
  };

/** Applies `.eq` or `.ne` with a constant to a scalar type other than `any`. */
export const byEquality =
  (constant: Constant, isEqual: boolean): Narrowing =>
  (type) => {
    const passes = (value: unknown): boolean => (value === constant.value) === isEqual;
    if (constant.type === 'int' || constant.type === 'float') {
      const compared = byComparison(isEqual ? '===' : '!==', constant.value)(type);
      if (compared) return compared;
    } else if (type.kind === 'simple' && constant.type === 'simple') {
      return { ...type, values: type.values.filter(passes) };
    } else if ((type.kind === 'text' || type.kind === 'bytes') && type.kind === constant.type) {
      if (type.values) return { ...type, values: type.values.filter(passes) };
      return isEqual ? undefined : tested(type, { kind: 'other than', value: constant.value });
    }
    return isEqual ? nothing(type) : type;
  };
