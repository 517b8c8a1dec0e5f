// Emits the code that reads a scalar and checks its constraints.
import { quote } from '../../../core/bytes/quote';
import { CborSimpleValue } from '../../../core/format/enums';
import { oneOf } from '../../../toolkit/cursor/messages';
import { INTEGERS, type Ranges, spanOf } from '../ranges';
import type { ScalarForm } from '../representation';
import {
  type Constant,
  type IntScalar,
  isPrimitiveSimple,
  listedIn,
  type Operator,
  primitiveOf,
  type Scalar,
  type Test,
  testsOf,
} from '../scalars';
import {
  and,
  array,
  call,
  cast,
  constant,
  type Expression,
  integer,
  literal,
  not,
  operation,
  or,
  property,
  type Value,
  when,
  word,
} from './nodes';
import { bounds, type Code, type Scope } from './scope';

/** Up to this many allowed values are emitted as an inline array. A longer list becomes a shared `Set`. */
const MAX_INLINE_VALUES = 8;

const WORDS: Readonly<Record<Operator, string>> = {
  '<': 'below',
  '<=': 'at most',
  '>': 'above',
  '>=': 'at least',
  '===': 'equal to',
  '!==': 'other than',
};

export const describeRanges = (ranges: Ranges): string =>
  oneOf(ranges.map(([min, max]) => (min === max ? `${min}` : `${min} to ${max}`)));

export function describeConstant({ type, value }: Constant): string {
  if (type === 'simple') return isPrimitiveSimple(value) ? `${primitiveOf(value)}` : `simple(${value})`;
  return type === 'text' ? quote(value) : type === 'bytes' ? `h'${value}'` : `${value}`;
}

/** Returns the `min` and `max` arguments that span a set of sizes. */
export function sizeBounds(sizes: Ranges): Expression[] {
  const [min, max] = spanOf(sizes).map(Number);
  return bounds(min, Number.isSafeInteger(max) ? max : Infinity);
}

export const isInRanges = (
  value: Expression,
  ranges: Ranges,
  write: (bound: bigint) => Expression = integer,
): Expression =>
  or(
    ranges.map(([min, max]) =>
      min === max
        ? operation(value, '===', write(min))
        : and([operation(value, '>=', write(min)), operation(value, '<=', write(max))]),
    ),
  );

const setOf = (values: readonly Value[], scope: Scope): Expression =>
  scope.module.shared('VALUES', values, () => call('new Set', cast(array(values.map(literal)), word('const'))));

/**
 * Reads one of a list of values. Without `as const`, TypeScript would widen the literals wherever the result is
 * expected to have a wider type.
 */
const readListed = (values: readonly Value[], scope: Scope): Expression =>
  scope.read(
    'oneOf',
    values.length > MAX_INLINE_VALUES ? setOf(values, scope) : cast(array(values.map(literal)), word('const')),
  );

const formOf = (scalar: Scalar, { module }: Scope): ScalarForm | undefined =>
  scalar.kind === 'any' || scalar.kind === 'simple' ? undefined : module.plan.representation.ofScalar(scalar);

/** Returns the `min` and `max` arguments for an integer type, omitting trailing ones that every integer satisfies. */
function integerBounds({ ranges }: IntScalar): Expression[] {
  const [min, max] = spanOf(ranges);
  const [lowest, highest] = spanOf(INTEGERS);
  return (max < highest ? [min, max] : min > lowest ? [min] : []).map(integer);
}

/** Reads an integer as a `number` if that is its form, and otherwise as a `bigint`. */
export function readInteger(scalar: IntScalar, scope: Scope): Expression {
  const isNumber = formOf(scalar, scope) === 'number';
  const listed = listedIn(scalar);
  if (listed) return readListed(isNumber ? listed.map(Number) : listed, scope);
  return isNumber
    ? scope.read('number', ...spanOf(scalar.ranges).map(integer))
    : scope.read('bigint', ...integerBounds(scalar));
}

function readAny(scope: Scope): Expression {
  const { module } = scope;
  const { maps, isHex } = module.plan.representation.any;
  let value = scope.read('any');
  if (maps !== 'entries') value = scope.callForms('any', scope.rule, literal(maps), ...(isHex ? [literal(true)] : []));
  else if (isHex) value = call(`${module.use('CborChecks')}.withHex`, value);
  return module.emitOptions.isForCommand ? call(module.use('anyItem'), word(scope.cursor), scope.offset, value) : value;
}

/**
 * Reads an integer that has no tests and may be unsafe as a `number`. Unless its values are listed, this avoids
 * creating a `bigint` on the way.
 */
function readNarrowed(scalar: Scalar, scope: Scope): Expression {
  if (scalar.kind !== 'int') return scope.callForms('anyInteger', scope.rule);
  if (listedIn(scalar)) return scope.integerAs('narrowed', readInteger(scalar, scope));
  return scope.callForms('integer', scope.rule, ...integerBounds(scalar));
}

/** Builds the call that reads a scalar's exact value, without running its tests. */
function readUntested(scalar: Scalar, scope: Scope): Expression {
  switch (scalar.kind) {
    case 'any':
      return readAny(scope);
    case 'int':
      return readInteger(scalar, scope);
    case 'bignum': {
      const sizes = sizeBounds(scalar.sizes);
      const sizeRule = sizes.length === 2 && scalar.sizeRule ? [literal(scalar.sizeRule)] : [];
      return scope.read('bignum', literal(scalar.tag), ...sizes, ...sizeRule);
    }
    case 'integer':
    case 'utf8':
      return scope.readPlutus(scalar.kind);
    case 'float':
      return scope.read('float', ...(scalar.width < 64 ? [literal(scalar.width)] : []));
    case 'simple': {
      const { values } = scalar;
      const isBoolean =
        values.length === 2 &&
        values.every((value) => value === CborSimpleValue.False || value === CborSimpleValue.True);
      if (isBoolean) return scope.read('boolean');
      return values.every(isPrimitiveSimple) ? readListed(values.map(primitiveOf), scope) : scope.read('simple');
    }
    case 'text':
      return scalar.values ? readListed(scalar.values, scope) : scope.read('text', ...sizeBounds(scalar.sizes));
    case 'bytes':
      return scope.read(formOf(scalar, scope) === 'hex' ? 'hex' : 'bytes', ...sizeBounds(scalar.sizes));
  }
}

/** Returns the condition for a test of `value`, which was read at `start`, and its description for an error message. */
function codeOfTest(
  test: Test,
  scalar: Scalar,
  value: Expression,
  start: Expression,
  scope: Scope,
): [Expression, string] {
  const { module } = scope;
  const isSmall = formOf(scalar, scope) === 'number';
  const asText = (): Expression => (formOf(scalar, scope) === 'bytes' ? call(module.use('toHex'), value) : value);
  const shown = (each: string): string =>
    describeConstant({ type: scalar.kind === 'bytes' ? 'bytes' : 'text', value: each });
  switch (test.kind) {
    case 'comparison': {
      // After `value === 0`, TypeScript narrows the value, and would reject a comparison with any other number.
      const operators =
        test.operator === '===' && testsOf(scalar).length > 1 ? (['>=', '<='] as const) : [test.operator];
      const code = and(operators.map((operator) => operation(value, operator, literal(test.bound))));
      return [code, `a number ${WORDS[test.operator]} ${test.bound}`];
    }
    case 'mask': {
      const others = operation(isSmall ? call('BigInt', value) : value, '&', {
        kind: 'prefix',
        operator: '~',
        operand: literal(test.mask),
      });
      return [operation(others, '===', literal(0n)), `only the bits of 0x${test.mask.toString(16)}`];
    }
    case 'multiple':
      return [
        operation(operation(value, '%', literal(test.factor)), '===', literal(0n)),
        `a multiple of ${test.factor}`,
      ];
    case 'ranges':
      return [isInRanges(value, test.ranges, isSmall ? integer : literal), describeRanges(test.ranges)];
    case 'sizes':
      return [
        isInRanges(scope.callCursor('sizeAt', start), test.ranges, (bound) => literal(Number(bound))),
        `${describeRanges(test.ranges)} bytes`,
      ];
    case 'bits': {
      const bits = array(test.ranges.flat().map((bit) => literal(Number(bit))));
      return [
        call(`${module.use('CborChecks')}.hasOnlyBits`, value, bits),
        `only the bits ${describeRanges(test.ranges)}`,
      ];
    }
    case 'pattern': {
      const args = [literal(test.source), ...(test.isLoose ? [literal(true)] : [])];
      const pattern = module.shared('PATTERN', test.source, () => call(`${module.use('CborChecks')}.regexp`, ...args));
      return [call(pattern, value), `text that matches ${quote(test.source)}`];
    }
    case 'among': {
      const set = module.shared('VALUES', test.values, () => call('new Set', array(test.values.map(literal))));
      return [call(property(set, 'has'), asText()), oneOf(test.values.map(shown))];
    }
    case 'other than':
      return [operation(asText(), '!==', literal(test.value)), `other than ${shown(test.value)}`];
    case 'simple':
      // This test runs before the item is consumed, so it can peek at the number in the head.
      return [
        call(property(array(test.values.map(literal)), 'includes'), scope.callCursor('peekSimple')),
        oneOf(test.values.map((each) => `simple(${each})`)),
      ];
  }
}

export function readScalar(scalar: Scalar, scope: Scope): Code {
  const tests = testsOf(scalar);
  const form = formOf(scalar, scope);
  if (tests.length === 0) {
    return { before: [], value: (form === 'narrowed' ? readNarrowed : readUntested)(scalar, scope) };
  }
  const read = readUntested(scalar, scope);
  const [start, value] = [word(scope.variable('start')), word(scope.variable('value'))];
  const codes = tests.map((test) => codeOfTest(test, scalar, value, start, scope));
  const fails = not(and(codes.map(([code]) => code)));
  const expected = codes.map(([, words]) => words).join(' and ');
  if (scalar.kind === 'simple') return { before: [when(fails, scope.throwMismatch(expected))], value: read };
  return {
    before: [
      constant(start.text, scope.offset),
      constant(value.text, read),
      when(fails, scope.throwMismatch(expected, start)),
    ],
    value: form ? scope.integerAs(form, value, start) : value,
  };
}
