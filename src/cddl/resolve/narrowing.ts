// What each control makes of one type that is not a name or a choice (RFC 8610 §3.8). It gives nothing for a type that
// the control does not apply to.
import { regexp } from '../../match/regexp';
import { textToHex } from '../parse/literals';
import { INTEGERS, intersection, membersOf, only, overlap, type Ranges, spanOf, union, without } from './ranges';
import { type Comparison, type Constant, isOnlySized, type StringType, type Type } from './schema';

export type Narrowing = (type: Type) => Type | undefined;

const WIDEST_INTEGER = 8n;

const isUnsigned = (ranges: Ranges): boolean => ranges.every(([min]) => min >= 0n);

/** A listed string keeps the values that pass `test`. Any other gets `change`. */
function narrowString(type: Type & StringType, test: (value: string) => boolean, change: Partial<StringType>): Type {
  return type.values ? { ...type, values: type.values.filter(test) } : { ...type, ...change };
}

export const bySize =
  (sizes: Ranges): Narrowing =>
  (type) => {
    if (type.kind === 'embedded') return { ...type, sizes: intersection(type.sizes, sizes) };
    if (type.kind === 'text' || type.kind === 'bytes') {
      const fits = (value: string): boolean =>
        overlap(sizes, only(BigInt((type.kind === 'text' ? textToHex(value) : value).length / 2)));
      return narrowString(type, fits, { sizes: intersection(type.sizes, sizes) });
    }
    if (type.kind !== 'int' || !isUnsigned(type.ranges)) return undefined;
    if (sizes.length === 0) return { ...type, ranges: [] };
    const [, most] = spanOf(sizes);
    return most >= WIDEST_INTEGER ? type : { ...type, ranges: intersection(type.ranges, [[0n, 256n ** most - 1n]]) };
  };

export const byBits =
  (bits: Ranges): Narrowing =>
  (type) => {
    if (type.kind === 'bytes' && !type.values) return { ...type, bits: intersection(type.bits ?? bits, bits) };
    if (type.kind !== 'int' || !isUnsigned(type.ranges)) return undefined;
    const mask = membersOf(intersection(bits, [[0n, 8n * WIDEST_INTEGER - 1n]])).reduce(
      (sum, bit) => sum | (1n << bit),
      0n,
    );
    return {
      ...type,
      ranges: intersection(type.ranges, [[0n, mask]]),
      isListed: false,
      bitMask: mask & (type.bitMask ?? mask),
    };
  };

export const byPattern =
  (pattern: string): Narrowing =>
  (type) =>
    type.kind === 'text' ? narrowString(type, regexp(pattern), { patterns: [...type.patterns, pattern] }) : undefined;

export const byContent =
  (content: Type, isSequence: boolean): Narrowing =>
  (type) => {
    if (type.kind !== 'bytes') return undefined;
    const embedded: Type = { at: type.at, kind: 'embedded', sizes: type.sizes, content, isSequence };
    return isOnlySized(type) ? embedded : { at: type.at, kind: 'both', type: embedded, other: type, isNegated: false };
  };

function compareIntegers(ranges: Ranges, { operator, value }: Comparison): Ranges {
  const floor = typeof value === 'bigint' ? value : BigInt(Math.floor(value));
  const ceiling = typeof value === 'bigint' ? value : BigInt(Math.ceil(value));
  if (operator === '!==') return floor === ceiling ? without(ranges, floor) : ranges;
  const [least, most] = spanOf(INTEGERS);
  const min = operator === '>' ? floor + 1n : operator === '>=' || operator === '===' ? ceiling : least;
  const max = operator === '<' ? ceiling - 1n : operator === '<=' || operator === '===' ? floor : most;
  return intersection(ranges, union([[min, max]]));
}

/** Integers and floats are compared by their value. */
export const byComparison =
  (comparison: Comparison): Narrowing =>
  (type) => {
    if (type.kind === 'int') return { ...type, ranges: compareIntegers(type.ranges, comparison) };
    if (type.kind === 'float' || type.kind === 'bignum') {
      return { ...type, comparisons: [...type.comparisons, comparison] };
    }
    return undefined;
  };

/** `.eq` or `.ne` with a constant, for a scalar other than `any`. */
export const byEquality =
  (constant: Constant, isEqual: boolean): Narrowing =>
  (type) => {
    if (constant.type === 'int' || constant.type === 'float') {
      const compared = byComparison({ operator: isEqual ? '===' : '!==', value: constant.value })(type);
      if (compared) return compared;
    } else if (type.kind === 'simple' && constant.type === 'simple') {
      return { ...type, values: type.values.filter((value) => (value === constant.value) === isEqual) };
    } else if (type.kind === constant.type && constant.type !== 'simple' && type.kind !== 'simple') {
      if (isEqual && !type.values) return undefined;
      return narrowString(type, (value) => (value === constant.value) === isEqual, {
        excluded: [...type.excluded, constant.value],
      });
    }
    return isEqual ? { at: type.at, kind: 'choice', options: [] } : type;
  };
