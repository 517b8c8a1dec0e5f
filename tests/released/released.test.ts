// The modules in a release's folder were made by that release, and are never generated again. Those in golden/ are what
// the generator makes today: `npm run golden` writes them, so that a change to the emitter shows in review.
import { readFileSync } from 'node:fs';
import { inspect, isDeepStrictEqual } from 'node:util';
import { Match } from 'cbor-reader';
import { compile, run } from '../support/generated';
import { bytes, hex, MODES, outcome } from '../support/helpers';
import { CASES, generateCase } from './cases';

const NAMES = Object.keys(CASES);
const sourceIn = (folder, name) => readFileSync(`tests/released/${folder}/${name}.ts`, 'utf8');
const shown = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });

/** An input, each start of it, and each change of one of its bytes to one of some telling heads. */
function* damaged(input) {
  const whole = bytes(input);
  yield whole;
  for (let at = 0; at < whole.length; at++) {
    yield whole.subarray(0, at);
    for (const byte of [0x00, 0x18, 0x1c, 0x41, 0x61, 0x7f, 0x81, 0x9f, 0xa1, 0xc2, 0xf6, 0xff]) {
      yield whole.with(at, byte);
    }
  }
}

test('between them, the frozen modules call every member of Match', () => {
  const all = NAMES.map((name) => sourceIn('cd953fe', name)).join();
  expect(Object.keys(Match).filter((member) => !all.includes(`Match.${member}(`))).toEqual([]);
});

describe.each(NAMES)('%s', (name) => {
  const frozen = run(sourceIn('cd953fe', name));
  const functions = Object.entries(CASES[name].inputs);

  test('the frozen module gives what it gave at its release', () => {
    for (const [decode, { good, bad }] of functions) {
      expect(good.map((input) => shown(frozen[decode](input)))).toMatchSnapshot(`${decode} takes`);
      const refusals = bad.map((input) => outcome(() => frozen[decode](input)));
      expect(refusals.filter(({ code }) => !code)).toEqual([]);
      expect(refusals.map(shown)).toMatchSnapshot(`${decode} refuses`);
    }
  });

  test('the golden file is what the generator makes', () => expect(generateCase(name)).toBe(sourceIn('golden', name)));

  test('generating again keeps the names, the values with their order, and the errors', () => {
    const current = run(generateCase(name));
    expect(Object.keys(current)).toEqual(expect.arrayContaining(Object.keys(frozen)));
    for (const [decode, { good, bad }] of functions) {
      for (const input of good) expect(shown(current[decode](input))).toBe(shown(frozen[decode](input)));
      const settings = [...MODES.map((conformance) => ({ conformance })), { maxDepth: 2 }, { invalidUtf8: 'replace' }];
      [...good, ...bad]
        .flatMap((input) => [...damaged(input)])
        .forEach((input, index) => {
          const options = index % 2 === 0 ? undefined : settings[(index >> 1) % settings.length];
          const [now, then] = [current, frozen].map((module) => outcome(() => module[decode](input, options)));
          if (!isDeepStrictEqual(now, then) && !CASES[name].isCorrected?.(hex(input), options)) {
            expect([shown(input), options, now]).toEqual([shown(input), options, then]);
          }
        });
    }
  });
});

test('the frozen modules compile, and generating again keeps their types', () => {
  const modules = NAMES.flatMap((name) => {
    const frozen = sourceIn('cd953fe', name);
    const types = [...frozen.matchAll(/^export type (\w+)/gm)].map(([, type]) => `Then.${type}, Now.${type}`);
    const functions = Object.keys(run(frozen)).map((each) => `typeof Then.${each}, typeof Now.${each}`);
    const comparison = `import type * as Then from './${name}-then'; import type * as Now from './${name}-now';
      type Same<A, B> = [A, B] extends [B, A] ? true : false;
      export const all: true[] = [${[...types, ...functions].map((pair) => `true as Same<${pair}>`)}];`;
    return [
      [`${name}-then`, frozen],
      [`${name}-now`, generateCase(name)],
      [name, comparison],
    ];
  });
  expect(compile(Object.fromEntries(modules))).toBe('');
});
