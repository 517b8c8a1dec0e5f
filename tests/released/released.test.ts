// The modules in a release's folder were made by that release, and are never generated again. Where the generator
// now makes another text, `npm run golden` writes that to golden/, so that a change to the emitter shows in review.
import { isDeepStrictEqual } from 'node:util';
import { Match } from 'cbor-reader';
import { compile } from '../support/generated';
import { bytes, hex, MODES, outcome, verdict } from '../support/helpers';
import { CASES, CONVERTERS, generateCase } from './cases';
import { load, recordOf, RELEASES, resultOf, runtimeMembers, shown, sourceIn, sourcesOf, unusedOf } from './releases';

const NAMES = Object.keys(CASES);
const namesIn = (release) => Object.keys(recordOf(release).results);
const sourcesIn = (folder, names) => names.map((name) => sourceIn(folder, name));
const FROZEN = RELEASES.flatMap((release) => namesIn(release).map((name) => [release, name]));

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

test('between them, the oldest modules call every member of Match', () =>
  expect(unusedOf(Object.keys(Match), sourcesIn('cd953fe', namesIn('cd953fe')))).toEqual([]));

test.each(RELEASES)('the frozen modules call every member that %s had, and none of those has gone', (release) => {
  const { members } = recordOf(release);
  expect(
    unusedOf(
      members,
      FROZEN.map(([each, name]) => sourceIn(each, name)),
    ),
  ).toEqual([]);
  expect([...runtimeMembers(), ...Object.keys(Match)]).toEqual(expect.arrayContaining(members));
});

test("today's modules call every member that no release has pinned, so that freezing them pins all", () => {
  expect(runtimeMembers()).toEqual(expect.arrayContaining(['peekInt', 'fitsDeep', 'withHex', 'exactIndex']));
  const frozen = FROZEN.map(([release, name]) => sourceIn(release, name));
  expect(unusedOf(runtimeMembers(), [...frozen, ...NAMES.map((name) => generateCase(name))])).toEqual([]);
});

test.each(NAMES)('the module of %s is frozen or golden, and takes just the good inputs', (name) => {
  const [golden] = sourcesOf(name, ['golden']);
  const frozen = sourcesOf(name, RELEASES).find((source) => source === generateCase(name));
  expect(generateCase(name)).toBe(golden ?? frozen);
  expect(golden).not.toBe(frozen);
  const module = load(generateCase(name));
  for (const [decode, { good, bad }] of Object.entries(CASES[name].inputs)) {
    expect([...good, ...bad].filter((input) => verdict(() => module[decode](input)) === 'ok')).toEqual(good);
  }
});

describe.each(FROZEN)('%s: %s', (release, name) => {
  const frozen = load(sourceIn(release, name));
  const results = Object.entries(recordOf(release).results[name]).flatMap(([decode, byInput]) =>
    Object.entries(byInput).map(([input, result]) => ({ decode, input, result })),
  );
  const resultsIn = (module) => results.map((each) => ({ ...each, result: resultOf(module[each.decode], each.input) }));

  test('the frozen module gives what it gave at its release', () => expect(resultsIn(frozen)).toEqual(results));

  test('generating again keeps the names, the values with their order, and the errors', () => {
    const current = load(generateCase(name));
    expect(Object.keys(current)).toEqual(expect.arrayContaining(Object.keys(frozen)));
    expect(resultsIn(current)).toEqual(results);
    const settings = [...MODES.map((conformance) => ({ conformance })), { maxDepth: 2 }, { invalidUtf8: 'replace' }];
    for (const { decode, input: whole } of results) {
      [...damaged(whole)].forEach((input, index) => {
        const options = index % 2 === 0 ? undefined : settings[(index >> 1) % settings.length];
        const [now, then] = [current, frozen].map((module) => outcome(() => module[decode](input, options)));
        if (!isDeepStrictEqual(now, then) && !CASES[name].isCorrected?.(release, hex(input), options)) {
          expect([shown(input), options, now]).toEqual([shown(input), options, then]);
        }
      });
    }
  });
});

test('the frozen modules and the golden files compile, and generating again keeps the types', () => {
  const comparisons = FROZEN.flatMap(([release, name]) => {
    const frozen = sourceIn(release, name);
    const types = [...frozen.matchAll(/^export type (\w+)/gm)].map(([, type]) => `Then.${type}, Now.${type}`);
    const functions = Object.keys(load(frozen)).map((each) => `typeof Then.${each}, typeof Now.${each}`);
    const comparison = `import type * as Then from './${name}'; import type * as Now from '../golden/${name}';
      type Same<A, B> = [A, B] extends [B, A] ? true : false;
      export const all: true[] = [${[...types, ...functions].map((pair) => `true as Same<${pair}>`)}];`;
    return [
      [`${release}/${name}`, frozen],
      [`${release}/${name}-compared`, comparison],
    ];
  });
  const current = NAMES.map((name) => [`golden/${name}`, generateCase(name)]);
  expect(compile({ converters: CONVERTERS.source, ...Object.fromEntries([...comparisons, ...current]) })).toBe('');
});
