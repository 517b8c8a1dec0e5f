// The options, drawn together, on schemas with controls, defaults and merged choices.
import assert from 'node:assert/strict';
import { generate } from 'cbor-reader/cddl';
import fc from 'fast-check';
import { runs } from '../../support/arbitraries';
import { declaredIn } from '../../support/declared';
import { compile, run } from '../../support/generated';
import { head, outcome, pickerOf } from '../../support/helpers';
import { encode, meetingType, rivalMapsType, schemaType } from '../cddl/model';

const MINE = 'export const box = (value: unknown): { box: unknown } => ({ box: value });';
const maybe = (...values) => fc.constantFrom(undefined, ...values);

const drawnCase = fc
  .tuple(
    fc.oneof(meetingType, schemaType, rivalMapsType),
    fc.record({
      edition: fc.constantFrom(1, 2),
      bytes: maybe('hex'),
      maps: maybe('map', 'object'),
      integers: maybe('number'),
      unknownKeys: maybe('ignore'),
    }),
    fc.array(maybe(undefined, 'keepBytes', 'skip', 'convert'), { minLength: 4, maxLength: 4 }),
  )
  .map(([type, options, treatments]) => {
    // A rule in parentheses may be a group, which has no value. A constant in an array has none until it is treated.
    const rules = [...type.schema.matchAll(/^(r\d+) = (?![("01]|nil)/gm)].map(([, name]) => name);
    const named = (option) => rules.filter((_, i) => treatments[i % 4] === option);
    const convert = Object.fromEntries(named('convert').map((name) => [name, './mine.js#box']));
    return { type, options: { ...options, keepBytes: named('keepBytes'), skip: named('skip'), convert } };
  });

function moduleOf(schema, options) {
  const source = generate(schema, options);
  const { decodeT } = run(source, { './mine.js': { box: (box) => ({ box }) } });
  return { decodeT, leavesOf: declaredIn(source, 'T') };
}

test('with any options, a value fits its declared type and holds what the plain one does', () => {
  let compared = 0;
  const holds = ({ type, options }, seed) => {
    const pick = pickerOf(seed);
    const [plain, module] = [{ edition: options.edition }, options].map((each) => moduleOf(type.schema, each));
    const hidesValues = options.skip.length + Object.keys(options.convert).length > 0;
    const takesMore = options.skip.length > 0 || options.unknownKeys;
    for (let i = 0; i < 8; i++) {
      const input = encode(type.make(pick), pick);
      const about = `${type.schema}\nwith ${JSON.stringify(options)} on ${input}`;
      const [expected, found] = [plain, module].map(({ decodeT }) => outcome(() => decodeT(input)));
      if (!found.code) assert.ok(module.leavesOf(found.value), about);
      if (!expected.code || !takesMore) assert.equal(found.code, expected.code, about);
      const hasBignum = type.schema.includes('#6.2(') && options.keepBytes.length > 0;
      if (expected.code || found.code || hidesValues || hasBignum) continue;
      assert.deepEqual(module.leavesOf(found.value), plain.leavesOf(expected.value), about);
      compared++;
    }
  };
  fc.assert(fc.property(drawnCase, fc.nat(), holds), runs(1200));
  expect(compared).toBeGreaterThan(1000);
});

test('unknownKeys changes no value of exactly valid data, with any other options', () => {
  let compared = 0;
  const holds = ({ type: anyType, options }, rivals, seed) => {
    const pick = pickerOf(seed);
    const ownOptions = { ...options, keepBytes: [], skip: [], convert: {} };
    for (const [type, given] of [
      [anyType, options],
      [rivals, ownOptions],
    ]) {
      const [exact, lenient] = [undefined, 'ignore'].map((unknownKeys) =>
        moduleOf(type.schema, { ...given, unknownKeys }),
      );
      for (let i = 0; i < 8; i++) {
        const input = encode(type.make(pick), pick);
        const expected = outcome(() => exact.decodeT(input));
        if (expected.code) continue;
        assert.deepEqual(
          outcome(() => lenient.decodeT(input)),
          expected,
          `${type.schema}\nwith ${JSON.stringify(given)} on ${input}`,
        );
        compared++;
      }
    }
  };
  fc.assert(fc.property(drawnCase, rivalMapsType, fc.nat(), holds), runs(600));
  expect(compared).toBeGreaterThan(3000);
});

test('with any options, the module compiles in a strict project', () => {
  const sources = fc
    .sample(drawnCase, runs(400))
    .map(({ type, options }, i) => [`m${i}`, generate(type.schema, options)]);
  expect(compile({ mine: MINE, ...Object.fromEntries(sources) })).toBe('');
});

test('what is read once is read as often as it comes, also embedded and under a backtracking attempt', () => {
  const COUNT = 3000;
  const holds = (type, seed) => {
    const item = encode(type.make(pickerOf(seed)), () => 0);
    const schema = `many = [* bytes .cbor t, 0] / [* bytes .cbor t, 1]\n${type.schema}`;
    const { decodeMany, decodeT } = run(generate(schema, { edition: 2, rules: ['many', 't'] }));
    const { value, code } = outcome(() => decodeT(item));
    if (code) return;
    const [, items] = Object.values(
      decodeMany(`${head(4, COUNT + 1)}${(head(2, item.length / 2) + item).repeat(COUNT)}01`),
    );
    assert.deepEqual([items.length, items[COUNT - 1]], [COUNT, value]);
  };
  fc.assert(fc.property(schemaType, fc.nat(), holds), runs(60));
});
