// The options that give values which an application can use as they are.
import { spawnSync } from 'node:child_process';
import { CborReader, CborTagged } from 'cbor-reader';
import { compile as compileBlueprint, generate as fromBlueprint } from 'cbor-reader/blueprint';
import { compile as compileCddl, generate } from 'cbor-reader/cddl';
import { compile, run } from '../../support/generated';
import { bytes, facts, outcome, text, thrown } from '../../support/helpers';

const MINE = {
  source: 'export const box = (value: unknown): { box: unknown } => ({ box: value });',
  box: (box) => ({ box }),
};
const load = (source) => run(source, { './mine.js': MINE });
const mapOf = (...pairs) => new Map(pairs);

const [A, B] = ['a', 'b'].map(text);
const UNSAFE = '1b0020000000000000';
const REFUSED = 'non-conforming';
const [MAP, OBJECT] = [{ maps: 'map' }, { maps: 'object' }];
const NUMBER = { integers: 'number' };
const IGNORE = { unknownKeys: 'ignore' };
const HEX = { bytes: 'hex', edition: 2 };

// prettier-ignore
const CASES = [
  ['t = {* text => uint}', MAP, `a2${A}01${B}02`, mapOf(['a', 1n], ['b', 2n])],
  ['t = {* text => uint}', MAP, `a2${A}01${A}02`, 'duplicate-key'],
  ['t = {* text => uint}', OBJECT, `a1${A}01`, { a: 1n }],
  ['t = {* text => uint}', OBJECT, `a2${A}01${A}02`, 'duplicate-key'],
  ['t = {* text => nil}', OBJECT, `a1${text('__proto__')}f6`, JSON.parse('{"__proto__": null}')],
  ['t = {* (int / text) => nil}', OBJECT, `a201f6${A}f6`, mapOf([1n, null], ['a', null])],
  ['t = {* bytes => nil}', MAP, 'a141abf6', [[bytes('ab'), null]]],
  ['t = {* bytes => nil}', { ...OBJECT, ...HEX }, 'a141abf6', { ab: null }],
  ['t = {* [int] => nil}', MAP, 'a18101f6', [[{ item0: 1n }, null]]],
  ['t = {1*1 int => nil}', MAP, 'a201f602f6', REFUSED],
  ['t = {+ int => nil, + text => bool}', MAP, `a201f6${A}f5`, mapOf([1n, null], ['a', true])],
  ['t = {1: nil, * int => bool}', MAP, 'a201f602f5', { key1: null, rest: mapOf([2n, true]) }],
  ['t = {* text => int, * text => nil}', OBJECT, `a2${A}01${A}f6`, 'duplicate-key'],
  ['t = {? (5 => int // 6 => int), * int => any}', MAP, 'a206010500', { key5: 0n, rest: mapOf([6n, 1]) }],
  ['t = {* text => t}', OBJECT, `a1${A}a0`, { a: {} }],
  ['t = {* (t / int) => nil}', MAP, 'a0', []],
  ['t = {? 1: {* int => int} .default {}}', { ...MAP, edition: 2 }, 'a0', { key1: mapOf() }],
  ['t = [map] map = {* int => int}', MAP, '81a0', { map: mapOf() }],
  ['t = {* text => int} / [a: int]', OBJECT, 'a0', { kind: 'map', value: {} }],
  ['t = {* int => int} / any', MAP, 'a201010101', 'duplicate-key'],
  ['t = any', MAP, `a1${A}a10101`, mapOf(['a', mapOf([1, 1])])],
  ['t = any', OBJECT, `a1${A}a10101`, { a: mapOf([1, 1]) }],
  ['t = any', { ...OBJECT, ...HEX }, 'a141abc6a1814101 41cd', { ab: new CborTagged(6, mapOf([['01'], 'cd'])) }],
  ['t = any', { ...MAP, ...HEX }, 'a241ab0041ab00', 'duplicate-key'],

  ['t = [uint, nint]', NUMBER, '821b001fffffffffffff20', { item0: 2 ** 53 - 1, item1: -1 }],
  ['t = uint', NUMBER, UNSAFE, 'out-of-range'],
  ['t = int', NUMBER, '3b001fffffffffffff', 'out-of-range'],
  ['t = uint', NUMBER, '20', REFUSED],
  ['t = [uint, 0] / [any, 0]', NUMBER, `82${UNSAFE}00`, 'out-of-range'],
  ['t = [uint, 0] / [bytes / uint .ge 5, 1] / [any, 2]', NUMBER, `82${UNSAFE}02`, { kind: 'option2', item0: 2n ** 53n }],
  ['t = [* integer]', NUMBER, '8201c24101', [1, 1n]],
  ['t = number', NUMBER, '01', { kind: 'int', value: 1 }],
  ['t = uint .bits (0 / 63)', NUMBER, '01', 1],
  ['t = uint .bits (0 / 63)', NUMBER, '1b8000000000000000', 'out-of-range'],
  ['t = 1 / 18446744073709551615', NUMBER, '01', 1],
  ['t = [9007199254740992, a: int]', NUMBER, `82${UNSAFE}01`, { a: 1 }],
  ['t = {? a: uint .default 7}', { ...NUMBER, edition: 2 }, 'a0', { a: 7 }],
  ['t = {* uint => nil}', { ...NUMBER, ...MAP }, 'a101f6', mapOf([1, null])],

  ['t = {a: int}', IGNORE, `a3 8101a0 ${A}01 ${B}f6`, { a: 1n }],
  ['t = {a: int}', IGNORE, `a1${A}f6`, REFUSED],
  ['t = {a: int}', IGNORE, `a2${A}01${B}1c`, 'malformed'],
  ['t = {}', IGNORE, 'a10101', {}],
  ['t = {? "a" => int, * uint => nil}', IGNORE, `a1${A}f6`, REFUSED],
  ['t = {* uint => nil}', IGNORE, 'a2200001f6', [[1n, null]]],
  ['t = {* uint => nil}', IGNORE, 'a10100', REFUSED],
  ['t = {0*1 uint => nil}', IGNORE, 'a201f602f6', REFUSED],
  ['t = {* (text .size 1) => nil}', IGNORE, `a26000${A}f6`, [['a', null]]],
  ['t = {a: 0, 1: int // a: 1, 2: int}', IGNORE, `a3${A}0001010202`, REFUSED],
  ['t = {a: int} / {b: int}', IGNORE, `a20000${B}01`, { kind: 'b', b: 1n }],
  ['t = {1: int} / {1: int, 2: int}', IGNORE, 'a201010202', { kind: 'option1', key1: 1n, key2: 2n }],
  ['t = {* int => int} .ne {}', IGNORE, 'a10101', [[1n, 1n]]],

  ['t = [a: int, b: int]', { keepBytes: ['t.b'] }, '820102', { a: 1n, b: { value: 2n, bytes: bytes('02') } }],
  ['t = {? a: [int]}', { skip: ['t.a'], rename: { 't.a': 'raw' } }, `a1${A}f6`, { raw: bytes('f6') }],
  ['t = [g, ? c: int] g = (a: int)', { convert: { 'g.a': './mine.js#box', 't.c': './mine.js#box' } }, '820102', { a: { box: 1n }, c: { box: 2n } }],
  ['t = {? a: uint .default 1}', { convert: { 't.a': './mine.js#box' }, edition: 2 }, 'a0', { a: { box: 1n } }],
  ['t = [a: int, b: t.a] t.a = int', { skip: ['t.a'] }, '820102', { a: 1n, b: bytes('02') }],
  ['t = [a: int, b: t.a] t.a = int', { rename: { 't.a': 'X' } }, '820102', { X: 1n, b: 2n }],
];

test.each(CASES)('%s with %j on %s', (schema, options, input, expected) => {
  const decoders = [1, 2].map((edition) => load(generate(schema, { edition, ...options })).decodeT);
  for (const decode of options.convert ? decoders : [...decoders, compileCddl(schema, options).decode]) {
    const { value, code } = outcome(() => decode(input));
    expect(code ?? value).toStrictEqual(expected);
  }
});

test('all of them compile', () => {
  const sources = CASES.map(([schema, options], i) => [`m${i}`, generate(schema, options)]);
  expect(compile({ mine: MINE.source, ...Object.fromEntries(sources) })).toBe('');
});

test.each([
  ['t = [{* int => [int]}]', MAP, '81 a2 018101 18018102', { code: 'duplicate-key', offset: 5, path: '/0' }],
  ['t = {a: bytes .cbor [uint]}', NUMBER, `a1${A}4a81${UNSAFE}`, { code: 'out-of-range', offset: 5, path: '/a/0' }],
])('the error of %s with %j has its place, and leaves the reader', (schema, options, input, error) => {
  const reader = new CborReader(input);
  expect([facts(thrown(() => compileCddl(schema, options).read(reader))), reader.offset]).toEqual([error, 0]);
});

test('all of them hold in deep data', () => {
  const { decode } = compileCddl('t = {* text => t / uint}', { ...OBJECT, ...NUMBER, ...IGNORE });
  let value = decode(`${`a20000${A}`.repeat(30_000)}07`);
  let depth = 0;
  for (; typeof value === 'object'; value = value.a) depth++;
  expect([depth, value]).toEqual([30_000, 7]);
});

test('a rule can be given its name, which wins over another', () => {
  const source = generate('t = [order] order = [[int, int, int, int, int, int, int, int, int]]', {
    edition: 2,
    rename: { t: 'Order' },
  });
  expect(source.match(/(?<=^export \w+ )\w+/gm)).toEqual([
    'Order',
    'decodeOrder',
    'readOrder',
    'Order2',
    'readOrder2',
    'OrderItem0',
  ]);
});

test.each([
  [{ skip: ['ordr'] }, /has no "ordr", but order, one, pair, t; did you mean order\?/],
  [{ keepBytes: ['order.totl'] }, /keepBytes must be .* "order" has total, lines$/],
  [{ skip: ['order.lines'] }, /is a run of several/],
  [{ rename: { order: 'lower' } }, /start with a capital/],
  [{ rename: { order: 'Map' } }, /are free/],
  [{ rename: { order: 'X', t: 'X' } }, /are free/],
  [{ rename: { pair: 'X' } }, /is generic/],
  [{ rename: { one: 'X' } }, /is a constant/],
  [{ maps: 'auto' }, /maps must be one of entries,map,object/],
  [{ integers: 'bigint' }, /integers must be/],
  [{ unknownKeys: true }, /unknownKeys must be/],
])('%j is refused', (options, message) => {
  const schema = 't = [order, pair<int>, pair<nil>, one] order = [total: int, * lines: text] pair<a> = [a, a] one = 1';
  expect(() => generate(schema, options)).toThrow(message);
});

describe('a blueprint', () => {
  const INT = { dataType: 'integer' };
  const DATUM = {
    dataType: 'constructor',
    index: 0,
    fields: [INT, { dataType: 'map', keys: { dataType: 'bytes' }, values: {} }],
  };
  const pool = {
    title: 'pool.pool.spend',
    datum: { schema: DATUM },
    parameters: [{ title: 'limit', schema: INT }, { schema: INT }],
  };
  const BLUEPRINT = { validators: [pool] };
  const INPUT = 'd87982 c24101 a141ab d87a8102';

  test('takes the options', () => {
    const options = { ...OBJECT, ...NUMBER, bytes: 'hex', rename: { 'pool.pool.spend.datum.field0': 'fee' } };
    expect(compileBlueprint(BLUEPRINT, options).decode(INPUT)).toStrictEqual({
      fee: 1,
      field1: { ab: { constr: 1, fields: [2] } },
    });
    expect(compileBlueprint(BLUEPRINT, { skip: ['pool.pool.spend.datum.field0'] }).decode(INPUT).field0).toEqual(
      bytes('c24101'),
    );
    expect(outcome(() => compileBlueprint(BLUEPRINT, NUMBER).decode('d87982 c249010000000000000000 a0')).code).toBe(
      'out-of-range',
    );
    expect(compile({ pool: fromBlueprint(BLUEPRINT, options) })).toBe('');
    expect(() => fromBlueprint(BLUEPRINT, IGNORE)).toThrow(/unknownKeys must be left out/);
  });

  test('keeps a name that is pinned when a validator is added', () => {
    const options = { rename: { 'pool.pool.spend.datum': 'PoolDatum' } };
    for (const validators of [[pool], [{ ...pool, title: 'order.order.spend' }, pool]]) {
      expect(Object.keys(load(fromBlueprint({ validators }, options)))).toContain('decodePoolDatum');
    }
  });

  test('has its parameters as roots when they are asked for', () => {
    expect(Object.keys(load(fromBlueprint(BLUEPRINT))).sort()).toEqual(['decodeDatum', 'readDatum']);
    expect(load(fromBlueprint(BLUEPRINT, { rules: ['pool.pool.spend.parameters.limit'] })).decodeLimit('05')).toBe(5n);
    expect(compileBlueprint(BLUEPRINT, { rules: ['pool.pool.spend.parameters.1'] }).decode('06')).toBe(6n);
    expect(() => fromBlueprint(BLUEPRINT, { rules: ['pool.pool.spend.parameters.limt'] })).toThrow(
      /but "pool.pool.spend.parameters.limit"/,
    );
  });
});

describe('compile', () => {
  test('takes the options of the reader, and reads a group as a sequence', () => {
    expect(outcome(() => compileCddl('t = int').decode('1801', { conformance: 'deterministic' })).code).toBe(REFUSED);
    expect(compileCddl('t = (a: int, b: int)').decode('0102')).toEqual({ a: 1n, b: 2n });
  });

  test.each([
    [() => compileCddl('t = int', { convert: { t: './a.js#b' } }), /use generate/],
    [() => compileCddl('t = int u = int', { rules: ['t', 'u'] }), /one rule/],
    [() => compileBlueprint({ validators: [], definitions: { A: {}, B: {} } }), /one of "A", "B"/],
  ])('refuses what only a module can have (%#)', (call, message) => expect(call).toThrow(message));

  test.each([
    ['commonjs', "const { compile } = require('cbor-reader/cddl'), { CborReader } = require('cbor-reader');"],
    ['module', "import { compile } from 'cbor-reader/cddl'; import { CborReader } from 'cbor-reader';"],
  ])("in a %s, reads from the package's own readers, or says to use generate", (type, imports) => {
    const program = [
      `--input-type=${type}`,
      '-e',
      `${imports} console.log(compile('t = int').read(new CborReader('01')))`,
    ];
    const node = (...flags) => spawnSync(process.execPath, [...flags, ...program], { encoding: 'utf8' });
    expect(node().stdout).toBe('1n\n');
    expect(node('--disallow-code-generation-from-strings').stderr).toContain('forbidden here; use generate');
  });
});
