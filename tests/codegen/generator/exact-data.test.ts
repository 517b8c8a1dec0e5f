// An option does not change whether, or how, exactly valid data is read.
import { generate } from 'cbor-reader/cddl';
import { compile, decoderOf } from '../../support/generated';
import { bytes, text, verdict } from '../../support/helpers';

const IGNORING = { unknownKeys: 'ignore' };
const [A, B] = ['a', 'b'].map((key) => `a1${text(key)}01`);
const B_AND_MORE = `a2${text('b')}01${text('z')}00`;

describe('unknownKeys', () => {
  test.each([
    ['r = [? opts: {? a: int}, * items: {b: int}]', `82${B}a1616202`],
    ['r = [? {? a: int}, {b: int}]', `81${B}`],
    ['r = [* {? a: int}, * {b: int}]', `83${A}${B}${B}`],
    ['r = [* (? {? a: int}, {b: int})]', `83${B}${A}${B}`],
    ['r = [(? int // {a: int}), {b: int}]', `82${A}${B}`],
    ['r = {? 1 => {? a: int}, * int => any}', `a101${B}`],
    ['r = {* int => {? a: int}, * uint => {b: int}}', `a101${B}`],
    ['r = bytes .cborseq [? {? a: int}, {b: int}]', `44${B}`],
    ['r = (? {? a: int}, * {b: int})', B + B],
  ])('%s reads %s as it does without', (schema, input) =>
    expect(decoderOf(schema, IGNORING)(input)).toStrictEqual(decoderOf(schema)(input)),
  );

  test('an unknown key elsewhere does not change how an array is read', () =>
    expect(
      decoderOf('r = {list: [? opts: {? a: int}, * items: {b: int}]}', IGNORING)(`a2${text('list')}81${B}0000`),
    ).toEqual({ list: { items: [{ b: 1n }] } }));

  test('a group reads on past an item with an unknown key', () =>
    expect(decoderOf('r = (? opts: {a: int}, * items: {b: int})', IGNORING)(B + B_AND_MORE)).toEqual({
      items: [{ b: 1n }, { b: 1n }],
    }));

  test.each([B, B_AND_MORE])('20,000 levels that end in %s stay within the limit on going back', (last) => {
    const decode = decoderOf('r = [? opts: {a: int}, * items: {b: int, ? c: r}]', IGNORING);
    expect(verdict(() => decode(`${`81a2${text('b')}01${text('c')}`.repeat(10_000)}81${last}`))).toBe('ok');
  });
});

describe('skip', () => {
  test.each([
    ['a = [s, 0] / [a, 1] / int  s = [* any]', '82'],
    ['a = [s, 0] / [#6.7(a), 1] / int  s = #6.7([* any])', '82c7'],
  ])('%s is read at 2,500 levels', (schema, level) => {
    const input = `${level.repeat(2500)}00${'01'.repeat(2500)}`;
    expect([{}, { skip: ['s'] }].map((options) => verdict(() => decoderOf(schema, options)(input)))).toEqual([
      'ok',
      'ok',
    ]);
  });

  test.each([
    { skip: ['a'], keepBytes: ['a'] },
    { skip: ['a'], keepBytes: ['a'], unknownKeys: 'ignore' },
  ])('with %j, a rule has the same value in a choice as outside', (options) => {
    const schema = 'r = [a] / [a, int]  a = int';
    expect(decoderOf(schema, options)('8101').a).toEqual({ value: bytes('01'), bytes: bytes('01') });
    expect(compile({ module: generate(schema, options) })).toBe('');
  });
});
