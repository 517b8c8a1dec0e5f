// Decides, while generating, whether a scalar type accepts a constant. The answer must be the one that the generated
// code would reach if it read the constant's encoding.
import { fitsIn } from '../../core/format/float';
import { hasOnlyBits } from '../../toolkit/cursor/checks';
import { type Meter, meteredRegexp } from '../../toolkit/cursor/regexp';
import { sizeOfString } from './encoding';
import { isMember, type Ranges } from './ranges';
import type { Constant, Operator, Scalar, Test } from './scalars';

type Value = Constant['value'];

const COMPARISONS: Record<Operator, (value: Value, bound: Value) => boolean> = {
  '<': (value, bound) => value < bound,
  '<=': (value, bound) => value <= bound,
  '>': (value, bound) => value > bound,
  '>=': (value, bound) => value >= bound,
  '===': (value, bound) => value === bound,
  '!==': (value, bound) => value !== bound,
};

/** Caches the matcher of each pattern test, so that checking a long list of texts compiles the pattern only once. */
const matchers = /* @__PURE__ */ new WeakMap<Test, (text: string) => boolean>();

const hasSize = (constant: Constant, sizes: Ranges): boolean =>
  (constant.type === 'text' || constant.type === 'bytes') &&
  isMember(BigInt(sizeOfString(constant.type, constant.value)), sizes);

/** Whether a constant satisfies a test. The constant must be of the same kind as the scalar that has the test. */
function satisfiesTest(constant: Constant, test: Test, meter: Meter): boolean {
  const { value } = constant;
  switch (test.kind) {
    case 'comparison':
      return COMPARISONS[test.operator](value, test.bound);
    case 'mask':
      return (BigInt(value) & ~test.mask) === 0n;
    case 'multiple':
      return BigInt(value) % test.factor === 0n;
    case 'ranges':
      return isMember(BigInt(value), test.ranges);
    case 'sizes':
      return hasSize(constant, test.ranges);
    case 'bits':
      meter(`${value}`.length * test.ranges.length);
      return hasOnlyBits(`${value}`, test.ranges.flat().map(Number));
    case 'pattern':
      if (!matchers.has(test)) matchers.set(test, meteredRegexp(test.source, test.isLoose, meter));
      return matchers.get(test)!(`${value}`);
    case 'among':
    case 'simple':
      return test.values.some((each) => each === value);
    case 'other than':
      return value !== test.value;
  }
}

/** Expresses all of a scalar's constraints as tests, except for the width of a float. */
function constraintsOf(scalar: Exclude<Scalar, { kind: 'any' }>): readonly Test[] {
  if (scalar.kind === 'simple') return [scalar];
  if (scalar.kind === 'int') return [{ kind: 'ranges', ranges: scalar.ranges }, ...scalar.tests];
  if (scalar.kind !== 'text' && scalar.kind !== 'bytes') return scalar.tests;
  const { values, sizes, tests } = scalar;
  return values ? [{ kind: 'among', values }] : [{ kind: 'sizes', ranges: sizes }, ...tests];
}

/** Whether `scalar` accepts `constant`. The work is reported to `meter`, which may throw to stop it. */
export function isValueOf(scalar: Scalar, constant: Constant, meter: Meter): boolean {
  if (scalar.kind === 'any') return true;
  if (scalar.kind !== constant.type) return false;
  if (scalar.kind === 'float' && !fitsIn(Number(constant.value), scalar.width)) return false;
  meter(`${constant.value}`.length);
  return constraintsOf(scalar).every((test) => satisfiesTest(constant, test, meter));
}
