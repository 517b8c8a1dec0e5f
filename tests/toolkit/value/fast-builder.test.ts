import { decode } from 'cbor-reader';
import { toSettings } from '../../../src/core/reader/options';
import { rethrowUnexpected } from '../../../src/core/scan/bail-out';
import { fastBuild, MAX_RECURSION_DEPTH } from '../../../src/toolkit/value/fast-builder';
import { BuildOptions } from '../../../src/toolkit/value/build-options';
import { bytes } from '../../support/helpers';

const build = (input, options = new BuildOptions()) =>
  fastBuild(bytes(input), 0, toSettings({}), options, undefined, 1000);
const nested = (levels) => `${'81'.repeat(levels)}00`;

test('the fast builder accepts items up to its depth limit, and bails out beyond it', () => {
  expect([build(nested(MAX_RECURSION_DEPTH))?.end, build(nested(MAX_RECURSION_DEPTH + 1))]).toEqual([
    MAX_RECURSION_DEPTH + 1,
    undefined,
  ]);
});

test.each(['81', '1c', '61ff', 'c200', 'a201000100'])('the fast builder bails out of the bad input %s', (input) => {
  expect(build(input)).toBeUndefined();
});

test('a bug in the fast builder is thrown, and does not become a silent fallback', () => {
  const broken = Object.assign(new BuildOptions({ tags: {} }), { handlerOf: undefined });
  expect(() => build('c600', broken)).toThrow(TypeError);
});

test('a stack overflow in Firefox or QuickJS counts as expected', () => {
  const overflow = Object.assign(new Error('too much recursion'), { name: 'InternalError' });
  expect(() => rethrowUnexpected(overflow)).not.toThrow();
});

test('when the caller has left too little stack for the fast builder, the general builder takes over', () => {
  const input = bytes(nested(MAX_RECURSION_DEPTH));
  const expected = decode(input);
  // Compiling takes stack too, so the general builder must have run before.
  decode(nested(MAX_RECURSION_DEPTH + 1));
  // Recurses until the stack overflows, and then tries at each level on the way back until `decode` succeeds.
  const nearStackLimit = () => {
    try {
      return nearStackLimit();
    } catch {
      return { value: decode(input), built: build(nested(MAX_RECURSION_DEPTH)) };
    }
  };
  expect(nearStackLimit()).toEqual({ value: expected, built: undefined });
});
