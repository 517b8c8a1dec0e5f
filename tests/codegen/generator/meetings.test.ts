// Where features meet: options under controls, nested backtracking attempts, choices beside wildcards.
import { generate } from 'cbor-reader/cddl';
import { compile, run } from '../../support/generated';
import { bytes, head, outcome, text, thrown } from '../../support/helpers';

const MINE = {
  source: 'export const box = (value: unknown): { box: unknown } => ({ box: value });',
  box: (box) => ({ box }),
};
const converting = (name) => ({ convert: { [name]: './mine.js#box' } });
const sourceOf = (schema, options) => generate(schema, { edition: 2, ...options });
const decoderOf = (schema, options?) => run(sourceOf(schema, options), { './mine.js': MINE }).decodeT;

const REFUSED = 'non-conforming';
const IVS = 't = {? (5 => bstr // 6 => bstr), * int => any}';
const SPELT = 't = {("a" / 1) => int, ("a" / 2) => text}';
const BIG = 'big = [* uint]';
const ONE = { edition: 1 };

// prettier-ignore
const CASES = [
  // An option holds at every use of its rule.
  ['t = [b, b .size 1] b = bytes', converting('b'), '82 40 41ab', { item0: { box: bytes('') }, item1: { box: bytes('ab') } }],
  ['t = [b, b .size 1] b = bytes', converting('b'), '82 40 40', REFUSED],
  ['t = (a .size 1) .ne "x" a = b b = text', { keepBytes: ['b'] }, '6161', { value: 'a', bytes: bytes('6161') }],
  ['t = n .lt 5 n = uint', converting('n'), '04', { box: 4n }],
  ['t = n .and (1..2) n = uint', converting('n'), '02', { box: 2n }],
  ['t = n .and (1..2) n = uint', converting('n'), '03', REFUSED],
  ['t = s .hex bytes s = text', converting('s'), text('ab'), { box: 'ab' }],
  ['t = &(g) g = (x: n, (y: 7)) n = 1..2', converting('n'), '01', { kind: 'n', value: { box: 1 } }],
  ['t = #6.258([* int]) / b b = [* int]', { keepBytes: ['b'] }, '8101', { value: [1n], bytes: bytes('8101') }],
  ['t = s / [* int] s = #6.258([* int])', { skip: ['s'] }, 'd901028101', bytes('d901028101')],
  ['t = #6.2(b) b = bytes .size 1', { skip: ['b'] }, 'c2420102', bytes('420102')],
  ['t = {? 1 => (n .lt 5) .default 3} n = uint', converting('n'), 'a0', { n: { box: 3n } }],

  // A default is read as any value is.
  ['t = {? 1 => l .default []} l = [* int]', converting('l'), 'a0', { l: { box: [] } }],
  ['t = {? 1 => l .default []} l = [* int]', { keepBytes: ['l'] }, 'a0', { l: { value: [], bytes: bytes('80') } }],
  ['t = {? 1 => l .default {}} l = {* int => int}', { skip: ['l'] }, 'a0', { l: bytes('a0') }],
  ['t = [? l .default []] l = [* int]', { skip: ['l'] }, '80', { l: bytes('80') }],

  // What is skipped is matched only where nothing else decides.
  [`t = [big, 0] / [big, 1] ${BIG}`, { skip: ['big'] }, '82816000', { kind: 'option0', big: bytes('8160') }],
  [`t = [big, 0] / [big, 1] ${BIG}`, { skip: ['big'] }, '82816002', REFUSED],
  [`t = [big] / [big, nil] ${BIG}`, { skip: ['big'] }, '828160f6', { kind: 'option1', big: bytes('8160') }],
  [`t = [(big, 0 // big, 1)] ${BIG}`, { skip: ['big'] }, '82816001', { kind: 'option1', big: bytes('8160') }],
  [`t = {0: big, 1: 0} / {0: big, 1: 1} ${BIG}`, { skip: ['big'] }, 'a20081600101', { kind: 1, big: bytes('8160'), key1: 1 }],
  [`t = [big, 0] / [[* text], 0] ${BIG}`, { skip: ['big'] }, '82816000', { kind: 'option1', item0: [''] }],
  [`t = [x, 0] / [any, 0] x = [big, 0] / [big, 1] ${BIG}`, { skip: ['big'] }, '828281600000', { kind: 'option1', item0: [[''], 0] }],

  // Fields that share one spelling of their keys.
  [SPELT, {}, 'a201010260', { item0: 1n, item1: '' }],
  [SPELT, {}, `a2${text('a')}600101`, { item0: 1n, item1: '' }],
  [SPELT, {}, `a2${text('a')}010260`, { item0: 1n, item1: '' }],
  [SPELT, {}, `a2${text('a')}010101`, 'duplicate-key'],
  [SPELT, {}, `a301010260${text('a')}01`, 'duplicate-key'],

  // Of a choice beside a wildcard, one alternative has its fields, and the other pairs keep their places.
  [IVS, {}, 'a2054100064101', { key5: bytes('00'), rest: [[6n, bytes('01')]] }],
  [IVS, ONE, 'a4 0100 064101 0200 054100', { key5: bytes('00'), rest: [[1n, 0], [6n, bytes('01')], [2n, 0]] }],
  [IVS, {}, 'a20500064101', { key6: bytes('01'), rest: [[5n, 0]] }],
  ['t = {(1 => int, 2 => int // 3 => int), * int => any}', {}, 'a201010303', { key3: 3n, rest: [[1n, 1]] }],
  ['t = {(1 => int // 2 => t), * int => any}', {}, 'a102a202a00100', { t: { key1: 0n, rest: [[2n, expect.objectContaining({ entries: [] })]] }, rest: [] }],

  // An alternative that may be empty gives way where what follows it could not match.
  ['t = [(? int // text), bool]', {}, '826161f5', { item0: { kind: 'text', item0: 'a' }, item1: true }],

  // Edition 1 gives what its first release gave, unless that was wrong.
  ['t = {1: int // * int => any}', ONE, 'a10160', [[1n, '']]],
  ['t = {1: int // * int => any}', {}, 'a10160', REFUSED],
  ['t = u / uint u = #6.121(t) / bytes .cbor text', ONE, 'd87903', { kind: 121, value: 3n }],
  ['t = u / uint u = #6.121(t) / bytes .cbor text', {}, '03', { kind: 'uint', value: 3n }],
  ['t = 1 / number / 2', ONE, '02', { kind: 'number', value: 2n }],

  // A control holds of listed strings too.
  ['t = ("12" / "x") .size 2', {}, text('x'), REFUSED],
  ['t = ("12" / "x") .regexp "[0-9]+"', {}, text('x'), REFUSED],
  ["t = (h'01' / h'02') .bits 0", {}, '4102', REFUSED],
  ["t = (h'01' / h'02') .bits 0", {}, '4101', bytes('01')],

  // Each of these once failed to compile.
  ['t = [a: int, ( // b: any)]', {}, '820102', { a: 1n, item1: { kind: 'option1', b: 2 } }],
  ['t = [(0.0 / 1) .ne 1]', {}, '81f90000', { item0: 0 }],
  ['t = (0.0 .eq 0.0) .eq 1.0', {}, 'f90000', REFUSED],
  ['t = [a: int .feature "x", b: int]', { disableFeatures: ['x'] }, '820101', REFUSED],
  ['t = #6.1(bytes .cborseq [int .feature "x"])', { disableFeatures: ['x'] }, 'c14101', REFUSED],
];

test.each(CASES)('%s with %j on %s', (schema, options, input, expected) => {
  const { value, code } = outcome(() => decoderOf(schema, options)(input));
  expect(code ?? value).toStrictEqual(expected);
});

test('all of them compile', () => {
  const sources = CASES.map(([schema, options], i) => [`m${i}`, sourceOf(schema, options)]);
  expect(compile({ mine: MINE.source, ...Object.fromEntries(sources) })).toBe('');
});

test.each([
  ['t = [b, b .cbor int] b = bytes', { skip: ['b'] }, /^b has no value of its own before \.cbor, .* column 9$/],
  ['t = [b, bytes .cborseq b] b = [* int]', { skip: ['b'] }, /^b has no value of its own after \.cborseq/],
  ['t = [b, ~b] b = [int]', { keepBytes: ['b'] }, /^b has no value of its own after ~/],
  ['t = int b = int', { keepBytes: ['b'] }, /^keepBytes names b, whose value no root reads$/],
  ['t = int', { editon: 2 }, /^there is no option editon; did you mean edition\?$/],
])('%s with %j says what does not apply', (schema, options, warning) => {
  const warnings = [];
  expect(generate(schema, { ...options, onWarning: (each) => warnings.push(each) })).not.toContain('editon');
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

const FORMATS = Array.from({ length: 12 }, (_, i) => `{fmt: ${i}}`).join(' / ');

test.each([
  ['t = {fmt: "x", v: int} / {fmt: "y", v: tstr}', 't: expected "x" or "y", found "z"'],
  ['t = a / b a = {fmt: "x"} b = {fmt: "y"} / {fmt: 1}', 't: expected "x", "y" or 1, found "z"'],
  [`t = ${FORMATS}`, 't: expected 0, 1, 2, 3, 4, 5, 6 or others, found "z"'],
])('the error of %s names all that could have stood there', (schema, message) =>
  expect(thrown(() => decoderOf(schema)(`a1${text('fmt')}${text('z')}`)).message).toBe(`${message} at byte 5 (/fmt)`),
);

test('an alternative that is known to fail still gives its error', () => {
  const decode = decoderOf('t = [x, 0] / [x, 1] x = [int, [0]] / [int, 1]');
  expect(thrown(() => decode('82 82 00 8102 01')).message).toBe('x: expected 0, found 2 at byte 4 (/0/1/0)');
});

test('backtracking attempts inside embedded items are allowed for by all that has been read', () => {
  const item = `825860${'00'.repeat(96)}60`;
  const input = head(4, 50_000) + `${head(2, item.length / 2)}${item}`.repeat(50_000);
  expect(decoderOf('t = [* bytes .cbor x] x = [bytes, int] / [bytes, text]')(input)).toHaveLength(50_000);
});

test('held pairs take no stack, and no more work at each level', () => {
  const decode = decoderOf('t = {? (1 => t // 2 => t), * int => any}');
  let depth = 0;
  for (let value = decode(`${'a202a001'.repeat(20_000)}a0`); value.key1; value = value.key1) depth += value.rest.length;
  expect(depth).toBe(20_000);
});

describe('the code', () => {
  const SCRIPT = 't = [0, a: [* t] // 1, a: [* t] // 2, n: int, a: [* t]]';

  test('has equal helpers once, and keeps the names of their types', () => {
    const source = sourceOf(SCRIPT, {});
    expect(source.match(/^function matchTA\w*/gm)).toEqual(['function matchTA']);
    expect(source).toContain('export type TA3 = TA;');
  });

  test('does not spell out a member of a union again', () =>
    expect(sourceOf(SCRIPT, {})).not.toMatch(/const value: \{/));

  test('has the text of the schema as doc comments, and says that it is generated', () => {
    const source = sourceOf('t = {\n  1: uint, ; total\n}', {});
    expect(source).toMatch(/^\/\/ @generated\n/);
    expect(source.match(/ \* t = \{\n.*\n.*\n \*\/\nexport \w+ \w+/g).map((each) => each.split(' ').pop())).toEqual([
      'T',
      'decodeT',
      'readT',
    ]);
    expect(source).toContain('  /** 1: uint ; total */\n  total: bigint;');
  });

  test('joins no two literals on one line', () => {
    const source = sourceOf(
      `t = [any / nil] / {${'long'.repeat(40)}: int} / ${'"word" / '.repeat(3)} [( // b: any), int]`,
      {},
    );
    expect(source).toMatch(/' \+\n/);
    expect(source).not.toMatch(/' \+ '/);
  });
});
