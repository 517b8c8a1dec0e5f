// The expression that reads a scalar.
import { quote } from '../../bytes/quote';
import { oneOf } from '../../match/look';
import { isNumber } from '../plan/values';
import { INTEGERS, type Ranges, spanOf } from '../resolve/ranges';
import type { Comparison, Scalar, StringType } from '../resolve/schema';
import { integer, literal } from './code';
import { bounds, type Scope } from './scope';
import { listedIn, wordsOf } from './types';

/** Something that a value must pass after it has been read, and what a message calls that. */
interface Check {
  readonly test: string;
  readonly expected: string;
}

const WORDS: Readonly<Record<Comparison['operator'], string>> = {
  '<': 'below',
  '<=': 'at most',
  '>': 'above',
  '>=': 'at least',
  '===': 'equal to',
  '!==': 'other than',
};

const describeRanges = (ranges: Ranges): string =>
  oneOf(ranges.map(([min, max]) => (min === max ? `${min}` : `${min} to ${max}`)));

/** The arguments for the span of some sizes. */
export function sizeBounds(sizes: Ranges): string[] {
  const [min, max] = spanOf(sizes).map(Number);
  return bounds(min, Number.isSafeInteger(max) ? max : Infinity);
}

function rangeTest(value: string, ranges: Ranges, write: (bound: bigint) => string): string {
  const each = ranges.map(([min, max]) =>
    min === max ? `${value} === ${write(min)}` : `(${value} >= ${write(min)} && ${value} <= ${write(max)})`,
  );
  return `(${each.join(' || ')})`;
}

/** A `bigint` and a `number` are ordered exactly, but never identical. */
function comparisonCheck({ operator, value }: Comparison, isBig: boolean): Check {
  const bound = literal(isBig ? value : Number(value));
  const isMixed = isBig && typeof value === 'number' && operator.endsWith('==');
  const test = isMixed
    ? `${operator === '===' ? '' : '!'}(value >= ${bound} && value <= ${bound})`
    : `value ${operator} ${bound}`;
  return { test, expected: `a number ${WORDS[operator]} ${value}` };
}

function readInteger(scalar: Scalar & { kind: 'int' }, reader: string, scope: Scope): [string, Check[]] {
  const listed = listedIn(scalar);
  if (listed) return [scope.match('constant', reader, ...listed.map(literal)), []];
  const { ranges, bitMask } = scalar;
  const write = (bound: bigint): string => literal(isNumber(scalar) ? Number(bound) : bound);
  const checks: Check[] =
    ranges.length > 1 ? [{ test: rangeTest('value', ranges, write), expected: describeRanges(ranges) }] : [];
  if (bitMask !== undefined) {
    const mask = `0x${bitMask.toString(16)}`;
    checks.push({
      test: `(${isNumber(scalar) ? 'BigInt(value)' : 'value'} & ~${mask}n) === 0n`,
      expected: `only the bits of ${mask}`,
    });
  }
  const [min, max] = spanOf(ranges);
  if (isNumber(scalar)) return [scope.match('number', reader, write(min), write(max)), checks];
  const [least, most] = spanOf(INTEGERS);
  return [scope.match('bigint', reader, ...(max < most ? [min, max] : min > least ? [min] : []).map(integer)), checks];
}

function readString(scalar: StringType, reader: string, scope: Scope): [string, Check[]] {
  const { kind, sizes, values, excluded, patterns, bits } = scalar;
  if (kind === 'text' && values) return [scope.match('constant', reader, ...values.map(literal)), []];
  const { module } = scope;
  const isRaw = kind === 'bytes' && !module.plan.isHex;
  const comparable = (): string => (isRaw ? `${module.use('toHex')}(value)` : 'value');
  const shown = (value: string): string => (kind === 'text' ? quote(value) : `h'${value}'`);
  const checks: Check[] = [
    ...excluded.map((value) => ({
      test: `${comparable()} !== ${literal(value)}`,
      expected: `other than ${shown(value)}`,
    })),
    ...patterns.map((source) => ({
      test: `${module.patternOf(source)}(value)`,
      expected: `text that matches ${quote(source)}`,
    })),
  ];
  if (values) {
    checks.push({
      test: `[${values.map(literal).join(', ')}].includes(${comparable()})`,
      expected: oneOf(values.map(shown)),
    });
  }
  if (bits) {
    checks.push({
      test: `Match.hasOnlyBits(${['value', ...bits.flat().map(Number)].join(', ')})`,
      expected: `only the bits ${describeRanges(bits)}`,
    });
  }
  if (sizes.length > 1) {
    const size = isRaw
      ? 'value.length'
      : kind === 'bytes'
        ? 'value.length / 2'
        : "encodeURI(value).replace(/%../g, '.').length";
    checks.push({
      test: rangeTest(size, sizes, (bound) => `${Number(bound)}`),
      expected: `${describeRanges(sizes)} bytes`,
    });
  }
  return [scope.match(kind === 'text' ? 'text' : isRaw ? 'bytes' : 'hex', reader, ...sizeBounds(sizes)), checks];
}

function readUnchecked(scalar: Scalar, reader: string, scope: Scope): [string, Check[]] {
  switch (scalar.kind) {
    case 'any':
      return [scope.match('any', reader), []];
    case 'int':
      return readInteger(scalar, reader, scope);
    case 'bignum': {
      const sizes = sizeBounds(scalar.sizes);
      const sizeRule = sizes.length === 2 && scalar.sizeRule ? [literal(scalar.sizeRule)] : [];
      const checks = scalar.comparisons.map((each) => comparisonCheck(each, true));
      return [scope.match('bignum', reader, `${scalar.tag}`, ...sizes, ...sizeRule), checks];
    }
    case 'float':
      return [
        scope.match('float', reader, ...(scalar.width < 64 ? [`${scalar.width}`] : [])),
        scalar.comparisons.map((each) => comparisonCheck(each, false)),
      ];
    case 'simple': {
      const words = wordsOf(scalar.values);
      if (words) return [scope.match('constant', reader, ...words.map(literal)), []];
      // There are 24 simple values of one byte, and 224 of two.
      return [
        scope.match('simple', reader, ...(scalar.values.length === 24 + 224 ? [] : scalar.values.map(String))),
        [],
      ];
    }
    default:
      return readString(scalar, reader, scope);
  }
}

export function readScalar(scalar: Scalar, reader: string, scope: Scope): string {
  const [read, checks] = readUnchecked(scalar, reader, scope);
  if (checks.length === 0) return read;
  const expected = literal(checks.map((check) => check.expected).join(' and '));
  return scope.match(
    'where',
    reader,
    expected,
    `() => ${read}`,
    `(value) => ${checks.map(({ test }) => test).join(' && ')}`,
  );
}
