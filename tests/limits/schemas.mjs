// Schemas at the limits, and inputs that make their readers go back. limits.long.ts runs each case as it does cases.mjs.
import { spawnSync } from 'node:child_process';
import { transformSync } from 'esbuild';
import { generate as fromBlueprint } from '../../dist/blueprint.js';
import { generate } from '../../dist/cddl.js';
import * as library from '../../dist/index.js';

const many = (count, make, separator = ' / ') => Array.from({ length: count }, (_, i) => make(i)).join(separator);

function outcome(call) {
  try {
    call();
    return 'ok';
  } catch (error) {
    if (!['CddlError', 'BlueprintError', 'CborContentException'].includes(error.name)) throw error;
    return error.code ?? error.reason;
  }
}

const generating = (schema) => outcome(() => generate(schema));

const INT = { dataType: 'integer' };
const constr = (index, ...fields) => ({ dataType: 'constructor', index, fields });
const option = (value) => ({
  anyOf: [
    { ...constr(0, value), title: 'Some' },
    { ...constr(1), title: 'None' },
  ],
});
const table = (count, entry) => Object.fromEntries(Array.from({ length: count }, (_, i) => entry(i)));
const defining = (definitions) => outcome(() => fromBlueprint({ validators: [], definitions }));

function read(schema, input) {
  const module = { exports: {} };
  new Function('module', 'require', transformSync(generate(schema), { loader: 'ts', format: 'cjs' }).code)(
    module,
    () => library,
  );
  return module.exports.decodeA(input);
}

function depthOf(value, inner) {
  let depth = 0;
  for (let at = value; at; at = inner(at)) depth++;
  return depth;
}

const LONG = `c = "${'x'.repeat(100_000)}"`;
const TEXTS = many(30_000, (i) => `"t${i}"`);

const CASES = {
  'any at every level of a choice': () =>
    depthOf(
      read('a = [b, int] / [a, text] / nil b = [any, int] / [any, text]', `${'82'.repeat(3000)}f6${'60'.repeat(3000)}`),
      ({ a }) => a,
    ) - 1,
  'a choice at every item of a backtracking attempt': () =>
    [10, 40].map((count) => {
      const schema = `a = [* x] / [* any] x = ${many(count, (i) => `[int, ${i}]`)}`;
      return read(schema, `9f${`820018${(count - 1).toString(16).padStart(2, '0')}`.repeat(150_000)}ff`).value.length;
    }),
  '40,000 warnings': () => {
    let count = 0;
    generate(`a = int\n${';# import a b\n'.repeat(40_000)}`, { onWarning: () => count++ });
    return count;
  },
  'any beside every level': () =>
    depthOf(read('a = ([* a] / nil) .and any', `${'81'.repeat(8000)}f6`), ([inner]) => inner),
  'a repeat that goes back from every item': () =>
    outcome(() => read('a = [* (+ int, text // int)]', `9f${'00'.repeat(200_000)}ff`)),
  'a recursive rule that every level tries': () =>
    outcome(() =>
      read('a = [b, int] / [a, text] / nil b = [* b] / text / nil', `${'82'.repeat(30_000)}f6${'60'.repeat(30_000)}`),
    ),
  '35,000 constants': () =>
    generating(`a = ${many(35_000, (i) => `c${i}`)}\n${many(35_000, (i) => `c${i} = ${2 * i}`, '\n')}`),
  '35,000 constants in each of two choices': () =>
    generating(`a = [${many(35_000, (i) => `"a${i}"`)}] / [${many(35_000, (i) => `"b${i}"`)}]`),
  '66,000 texts in the command': () =>
    spawnSync(process.execPath, ['dist/cli.js', '--cddl', '-', '66743635393939'], {
      input: `a = ${many(66_000, (i) => `"t${i}"`)}`,
      encoding: 'utf8',
    }).stdout,
  '100,000 spaces in a rule': () => generating(`a = [int${' '.repeat(100_000)}, text${' '.repeat(100_000)}]`),
  '30,000 group alternatives': () => generating(`a = [${many(30_000, (i) => `${i}, int`, ' // ')}]`),
  '30,000 plugs of a socket': () => generating(`a = {* $$s}\n${many(30_000, (i) => `$$s //= (${i}: int)`, '\n')}`),
  'a long constant used 5,000 times': () =>
    ['c', '{c => int}', 'c .size (0..200000)', 'text .ne c'].map((use) =>
      generating(`a = [${many(5000, () => use, ', ')}] ${LONG}`),
    ),
  '990 alternatives in a map': () => generate(`a = {0: 0, (${many(990, (i) => `${i + 1}: 0`, ' // ')})}`).length < 2e6,
  '1,000 arrays that each need a backtracking attempt': () => generating(`a = ${many(1000, (i) => `[int, ${i}]`)}`),
  'large choices that meet many times': () =>
    generating(
      `a = [${many(5000, () => '[odd] / [even]', ', ')}] odd = ${many(20_000, (i) => 2 * i + 1)} even = ${many(20_000, (i) => 2 * i)}`,
    ),
  'long constants against large patterns': () =>
    [
      `a = "${'a'.repeat(20_000)}" .regexp "(a*){3000}"`,
      `a = "${'a'.repeat(100)}" .regexp "([${'b'.repeat(50_000)}a]*){3000}"`,
      `a = {? 1: (text .regexp "(a*){3000}") .default "${'a'.repeat(20_000)}"}`,
      `a = [${many(20_000, (i) => `text .regexp "a{9000}${i}"`, ', ')}]`,
    ].map((schema) => outcome(() => generate(schema, { edition: 2 }))),
  'a large rule in 5,000 places': () =>
    [
      ['{? 1: d}', TEXTS, 1],
      ['{* int => d}', TEXTS, 2],
      ['{? 1: d}', TEXTS, 2],
      ['{? 1: d}', `(text .size (1..1000000)) .default "${'é'.repeat(300_000)}"`, 2],
      ['(d / [d])', `[${many(20_000, (i) => `k${i}: int`, ', ')}]`, 2],
    ].map(([use, d, edition]) => outcome(() => generate(`a = [${many(5000, () => use, ', ')}] d = ${d}`, { edition }))),
  '30,000 tags, and as many spellings of a key': () => [
    generating(`a = ${many(30_000, (i) => `#6.${2 * i + 10}(int)`)}`),
    outcome(() => generate(`a = {? (${TEXTS}) => int, * any => any}`, { edition: 2 })),
  ],
  '20,000 rules': () => generating(`${many(20_000, (i) => `t${i} = [t${i + 1}]`, '\n')} t20000 = int`),
  'a blueprint that doubles at each level'() {
    let schema = {};
    for (let level = 0; level < 60; level++) schema = { dataType: 'list', items: [schema, schema] };
    return defining({ schema });
  },
  'a oneOf inside another, at each level'() {
    let schema = INT;
    for (let minimum = 0; minimum < 40; minimum++) schema = { oneOf: [schema, { ...INT, minimum }] };
    return [defining({ schema }), defining({ field: constr(0, schema) })];
  },
  'large definitions that many refer to': () =>
    [
      { anyOf: Array.from({ length: 900 }, (_, i) => constr(i)) },
      { ...INT, ...table(200_000, (i) => [`x-${i}`, 0]) },
      { ...INT, description: '/'.repeat(1e7) },
    ].map((T) => defining({ T, ...table(9000, (i) => [`u${i}`, option({ $ref: '#/definitions/T' })]) })),
  'many rules, and long names': () => [
    defining(table(300_000, (i) => [`T${i}`, INT])),
    defining(table(9000, (i) => [`${i}/${'a/'.repeat(990)}T`, INT])),
    defining({ T: constr(0, { ...INT, title: 'a '.repeat(4e6) }) }),
  ],
  'a blueprint at its limits': () =>
    defining(table(10_000, (i) => [`a/T${i}`, constr(0, INT, INT, { $ref: `#/definitions/a~1T${i >> 1}` })])),
  'a string of 2,000,000 escapes': () =>
    outcome(() => fromBlueprint(JSON.stringify({ validators: [], definitions: { INT }, x: '\n'.repeat(2e6) }))),
};

console.log(JSON.stringify(await CASES[process.argv[2]]()));
