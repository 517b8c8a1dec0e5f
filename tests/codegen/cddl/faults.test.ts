// Small odd schemas, each of a kind that once gave a wrong value. tests/limits has those that took too long.
import { CborReader, decode, standardTags } from 'cbor-reader';
import { generate } from 'cbor-reader/cddl';
import { transformSync } from 'esbuild';
import { compile, decoderOf, load, run } from '../../support/generated';
import { bytes, head, outcome, text, thrown, verdict } from '../../support/helpers';

const REFUSED = Symbol('refused');
const SETS = 'ints = [* int] anys = [* any]';

// prettier-ignore
const CASES = [
  ['a = {* int => b, * text => b} b = a / int', 'a101a10203', [[1n, [[2n, 3n]]]]],
  ['a = {* int => a / int, * text => a / nil, * bytes => a}', 'a101a10203', [[1n, [[2n, 3n]]]]],
  ['t = {? (1: int, 2: int), * int => any}', 'a201600201', REFUSED],
  ['t = {? (1: int, 2: int), * int => any}', 'a10101', REFUSED],
  ['t = {? (1: int, 2: int), * int => any}', 'a10301', [[3n, 1]]],
  ['t = {? (1 => int, 2 => int), * int => any}', 'a201600201', { rest: [[1n, '']], key2: 1n }],
  ['t = {* $$s, * int => any} $$s //= (1: int, 2: int)', 'a201600201', REFUSED],
  ['t = {(1: int // 2: int), * int => any}', 'a201010260', { kind: 1, key1: 1n, rest: [[2n, '']] }],
  [`t = ints / anys / #6.258(ints) ${SETS}`, '8101', { kind: 'ints', value: [1n] }],
  [`t = #6.258(ints) / anys / ints ${SETS}`, '8101', { kind: 'anys', value: [1] }],
  [`t = ints / text / #6.258(ints) ${SETS}`, 'd901028101', [1n]],
  ['t = 0..9 / any / 10..99', '0a', { kind: 'any', value: 10 }],
  ['t = 0..9 / any / 10..99', '09', { kind: 'int', value: 9 }],
  ['t = 0 / odd / 1..9 odd = uint .bits 0', '01', 1],
  ['t = "a" / [] / any / "b"', text('b'), { kind: 'any', value: 'b' }],
  ['t = true / any / nil', 'f6', { kind: 'any', value: null }],
  ['t = #6.258(s) / s s = #6.258([* int])', 'd901028101', { kind: 's', value: [1n] }],
  ['t = float .ge 9007199254740993', 'fa5a000000', REFUSED],
  ['t = float .lt 9007199254740993', 'fa5a000000', 2 ** 53],
  ['t = float .ne 9007199254740993', 'fa5a000000', 2 ** 53],
  ['t = float .eq 9007199254740993', 'fa5a000000', REFUSED],
  ['t = float .le 9007199254740995', 'fb4340000000000002', REFUSED],
  ['t = biguint .gt 1.5', 'c24101', REFUSED],
  ['t = biguint .gt 1.5', 'c24102', 2n],
  ['t = 0x10p-1078', 'fb0000000000000001', 5e-324],
  ['t = 0x0.0001p1030', 'fb7f50000000000000', 2 ** 1014],
];

test.each(CASES)('%s on %s', (schema, input, value) => {
  const result = outcome(() => decoderOf(schema)(input));
  expect(value === REFUSED ? result.code : result.value).toStrictEqual(value === REFUSED ? 'non-conforming' : value);
});

const INHERITED = 't = { ? constructor: int, ? toString: text } / u u = [id: int, ? valueOf: int]';

test('all of them compile', () => {
  const schemas = [...new Set([INHERITED, ...CASES.map(([schema]) => schema)])];
  expect(compile(Object.fromEntries(schemas.map((schema, i) => [`m${i}`, generate(schema)])))).toBe('');
});

test.each([
  ['a = {* int => b, * text => b}', 'b = a / int', 'a101a10203'],
  ['a = {0: nil, * int => b, * text => b}', 'b = a / int', 'a200f601a100f6'],
  ['a = #6.7(b) / int', 'b = #6.8(a) / text', 'c7c801'],
])('the value of %s does not depend on whether %s comes first', (a, b, input) => {
  const [one, other] = [`${a} ${b}`, `${b} ${a}`].map((schema) => load(schema, { rules: ['a'] }).decodeA(input));
  expect(one).toStrictEqual(other);
});

test('a missing property is undefined, though Object.prototype has one of its name', () => {
  const read = decoderOf(INHERITED);
  const [none, some, array] = ['a0', `a1${text('constructor')}01`, '8101'].map((input) => read(input));
  expect([none.constructor, none.toString, some.constructor, some.toString, array.valueOf]).toEqual([
    undefined,
    undefined,
    1n,
    undefined,
    undefined,
  ]);
  expect([Object.keys(none), Object.keys(array)]).toEqual([['kind'], ['kind', 'id']]);
});

test.each([
  '#__NO_SIDE_EFFECTS__',
  '@__NO_SIDE_EFFECTS__',
  '#__PURE__',
  '@license',
  '//# sourceMappingURL=x',
  '/* c8 ignore next */',
])('the comment %s is no order to a minifier', (comment) => {
  const source = generate(`a = [* int] .and b\nb = [ ; ${comment}\n 1]`);
  const { code } = transformSync(source, { loader: 'ts', minify: true, treeShaking: true, format: 'esm' });
  expect(verdict(() => run(code).decodeA('8102'))).toBe('non-conforming');
  expect([source.includes(comment), code.includes('/*')]).toEqual([false, false]);
});

test.each(['t = text .size (1 / 3)', 't = text .size 1'])(
  '%s measures the bytes, and not the replaced text',
  (schema) => {
    expect(decoderOf(schema)('61ff', { invalidUtf8: 'replace' })).toBe('\ufffd');
    expect(verdict(() => decoderOf(schema)('6261ff', { invalidUtf8: 'replace' }))).toBe('non-conforming');
    expect(verdict(() => decoderOf('t = text .size (3 / 5)')('61ff', { invalidUtf8: 'replace' }))).toBe(
      'non-conforming',
    );
  },
);

test.each(['d864f93c00', 'd864fb3ff0000000000000', 'd90064f98000'])(
  'standardTags refuses %s, whose content only looks right',
  (input) =>
    expect(outcome(() => decode(input, { tags: standardTags }))).toMatchObject({ code: 'invalid-tag', offset: 0 }),
);

test('a failed read leaves the reader where it was, whatever has failed', () => {
  const { readT } = load('t = [a: int, b: bytes .cbor [* bool], c: [0] / [1, text]]');
  for (const input of [
    '83 f6',
    '83 01 428101 8100',
    '83 01 4180 8201f6',
    '83 01 4180 8100 ',
    '84 01 4180 8100 00',
    '83 01 4180 82011c',
  ]) {
    const reader = new CborReader(`82 00 ${input} 000000`, {
      conformance: input.endsWith(' ') ? 'strict' : 'lax',
      maxDepth: input.endsWith(' ') ? 2 : 9,
    });
    reader.readStartArray();
    reader.readInt();
    thrown(() => readT(reader));
    expect([reader.offset, reader.depth, reader.path]).toEqual([2, 1, '/1']);
  }
});

test('of several wildcards a pair goes to the first with room, so there the order of keys matters', () => {
  const read = decoderOf('t = {int => int, uint => uint}');
  expect([verdict(() => read('a220010101')), verdict(() => read('a201012001'))]).toEqual(['ok', 'non-conforming']);
});

test('a long chain of containers gives its value', () => {
  const rules = Array.from({ length: 30 }, (_, i) => `t${i} = ${'[* '.repeat(90)}t${i + 1}${']'.repeat(90)}`);
  let value = decoderOf(`${rules.join('\n')} t30 = int`)(`${'81'.repeat(2700)}00`);
  for (let depth = 0; depth < 2700; depth++) [value] = value;
  expect(value).toBe(0n);
});

test('going back has a budget, which a choice of many alternatives is within', () => {
  expect(thrown(() => decoderOf('t = [* (+ int, text // int)]')(head(4, 20_000) + '00'.repeat(20_000)))).toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('go back over each byte at most 128 times'),
  });
  const alternatives = Array.from({ length: 400 }, (_, i) => `1: ${i}, ${i + 2}: nil`);
  const input = `a3 00${head(2, 50_000)}${'00'.repeat(50_000)} 01${head(0, 399)} ${head(0, 401)}f6`;
  expect(decoderOf(`t = { 0: bytes, (${alternatives.join(' // ')}) }`)(input).kind).toBe(399);
});

test('1,001 byte constants are one type', () => {
  const read = decoderOf(`t = ${Array.from({ length: 1001 }, (_, i) => `h'${head(0, i, 2)}'`).join(' / ')}`);
  expect([read('431903e8'), verdict(() => read('431903e9'))]).toEqual([bytes('1903e8'), 'non-conforming']);
});

test('emitted lines fit in 120 columns, and the header names the options', () => {
  const fields = Array.from(
    { length: 40 },
    (_, i) => `? a-field-with-a-long-name-${i}: ${i} / "${'x'.repeat(30)}" / [* t]`,
  );
  const source = generate(`t = { ${fields.join(', ')} } ; ${'a remark '.repeat(40)}`, {
    keepBytes: ['t'],
    edition: 2,
    onWarning() {},
  });
  expect(source.split('\n').filter((line) => line.length > 120)).toEqual([]);
  expect(source.split('\n').slice(2, 6)).toEqual(['// Options:', '//   edition: 2', '//   keepBytes: "t"', '']);
});
