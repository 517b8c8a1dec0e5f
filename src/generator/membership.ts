// Whether a constant of the schema is a value of a scalar: the answer that the emitted code would give of its encoding.
import { fitsIn } from '../format/float';
import { hasOnlyBits } from '../match/checks';
import { type Meter, meteredRegexp } from '../match/regexp';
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

/** By test. A long list of texts is held to one expression, which is compiled once. */
const matchers = /* @__PURE__ */ new WeakMap<Test, (text: string) => boolean>();

const hasSize = (constant: Constant, sizes: Ranges): boolean =>
  (constant.type === 'text' || constant.type === 'bytes') &&
  isMember(BigInt(sizeOfString(constant.type, constant.value)), sizes);

/** `constant` is of the kind of the scalar that has this test. */
function passes(constant: Constant, test: Test, meter: Meter): boolean {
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

/** All that a scalar asks of a value of its kind, but for a float's width. */
function demandsOf(scalar: Exclude<Scalar, { kind: 'any' }>): readonly Test[] {
  if (scalar.kind === 'simple') return [scalar];
  if (scalar.kind === 'int') return [{ kind: 'ranges', ranges: scalar.ranges }, ...scalar.tests];
  if (scalar.kind !== 'text' && scalar.kind !== 'bytes') return scalar.tests;
  const { values, sizes, tests } = scalar;
  return values ? [{ kind: 'among', values }] : [{ kind: 'sizes', ranges: sizes }, ...tests];
}

export function isValueOf(scalar: Scalar, constant: Constant, meter: Meter): boolean {
  if (scalar.kind === 'any') return true;
  if (scalar.kind !== constant.type) return false;
  if (scalar.kind === 'float' && !fitsIn(Number(constant.value), scalar.width)) return false;
  meter(`${constant.value}`.length);
  return demandsOf(scalar).every((test) => passes(constant, test, meter));
}
