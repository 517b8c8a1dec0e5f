import { CborException } from 'cbor-reader';
import { generate } from 'cbor-reader/cddl';
import { compile, run } from '../../support/generated';
import { bytes, facts, hex, text, thrown, verdict } from '../../support/helpers';

const load = (schema, options, mine = {}) => run(generate(schema, options), { './mine.js': mine });

describe('skip', () => {
  const SCHEMA = 't = [id: int, w, extra: w / nil] w = { 0: [* key] } key = bytes .size 77';

  test('the value is a view of the bytes, and what is inside is not matched and gets no code', () => {
    const module = load(SCHEMA, { skip: ['w'], bytes: 'hex' });
    const input = bytes('83 01 9f61ffff f6');
    const value = module.decodeT(input);
    expect(value).toEqual({ id: 1n, w: bytes('9f61ffff'), extra: null });
    expect(value.w.buffer).toBe(input.buffer);
    expect(Object.keys(module).sort()).toEqual(['decodeT', 'readT', 'readW']);
    expect(generate(SCHEMA, { skip: ['w'] })).not.toContain('77');
  });

  test.each([
    ['8301811cf6', {}, { code: 'malformed', offset: 3, path: '/1/0' }],
    ['8301811801f6', { conformance: 'deterministic' }, { code: 'non-conforming', offset: 3, path: '/1/0' }],
    ['83018180f6', { maxDepth: 2 }, { code: 'too-deep', offset: 3, path: '/1/0' }],
    ['8101', {}, { code: 'non-conforming', offset: 2, path: '/1' }],
  ])('%s with %j is still refused', (input, options, error) =>
    expect(facts(thrown(() => load(SCHEMA, { skip: ['w'] }).decodeT(input, options)))).toEqual(error),
  );

  test('where a choice needs it, it is matched, and only there', () => {
    const { decodeT } = load('t = [first: a / b, second: a] a = [int, int] b = [int, text]', { skip: ['a'] });
    expect(decodeT('82 820160 f6')).toEqual({ first: { kind: 'b', item0: 1n, item1: '' }, second: bytes('f6') });
    expect(decodeT('82 820102 f6').first).toEqual({ kind: 'a', value: bytes('820102') });
  });

  test('a rule that holds itself can be skipped, at any depth', () => {
    const { decodeT } = load('t = [d] d = [* d]', { skip: ['d'] });
    expect(decodeT(`${'81'.repeat(50_000)}80`).d).toHaveLength(50_000);
  });
});

describe('convert', () => {
  const options = { convert: { address: './mine.js#show' } };
  const SCHEMA = 't = { to: address, ? change: address / nil } address = bytes';
  const INPUT = `a2 ${text('to')}41ab ${text('change')}f6`;

  test("the rule's value and type are what the function returns", () => {
    expect(load(SCHEMA, options, { show: hex }).decodeT(INPUT)).toEqual({ to: 'ab', change: null });
    const mine = 'export const show = (bytes: Uint8Array): { size: number } => ({ size: bytes.length });';
    const use =
      "import { decodeT } from './t'; const t = decodeT(''); export const all: [number, { size: number } | null | undefined] = [t.to.size, t.change];";
    expect(compile({ t: generate(SCHEMA, options), mine, use })).toBe('');
  });

  test('with skip it gets the bytes, and with keepBytes both', () => {
    expect(load(SCHEMA, { ...options, skip: ['address'] }, { show: hex }).decodeT(INPUT).to).toBe('41ab');
    expect(load(SCHEMA, { ...options, keepBytes: ['address'] }, { show: Object.keys }).decodeT(INPUT).to).toEqual([
      'value',
      'bytes',
    ]);
  });

  test('one that returns undefined still counts as there', () =>
    expect(load(SCHEMA, options, { show() {} }).decodeT(INPUT)).toStrictEqual({ to: undefined, change: null }));

  test.each([new Error('mine'), new CborException('mine', 'non-conforming'), new RangeError('mine')])(
    'what it throws passes through a choice, at any depth: %s',
    (error) => {
      const show = () => {
        throw error;
      };
      const { decodeT } = load('t = [address, 0] / [any, any] / [t] address = bytes', options, { show });
      for (const depth of [0, 200]) expect(() => decodeT(`${'81'.repeat(depth)}824000`)).toThrow(error);
    },
  );

  test('it is not called for an alternative that turns out not to match', () => {
    const calls = [];
    const { decodeT } = load('t = [address, 0] / [bytes, 1] address = bytes', options, {
      show: (value) => calls.push(value),
    });
    expect([verdict(() => decodeT('824001')), calls.length, verdict(() => decodeT('824000')), calls.length]).toEqual([
      'ok',
      0,
      'ok',
      1,
    ]);
  });

  test('a default goes through it too, but not in an alternative that loses', () => {
    const calls = [];
    const schema = 't = [m, 0] / [any, 1] m = {? 1: address .default 7} address = uint';
    const { decodeT } = load(schema, { ...options, edition: 2 }, { show: (value) => calls.push(value) && `#${value}` });
    decodeT('82a001');
    expect(calls).toEqual([]);
    expect([decodeT('82a000').m, calls]).toEqual([{ address: '#7' }, [7n]]);
  });

  test.each([
    [{ convert: { address: './mine.js' } }, RangeError],
    [{ convert: { address: "./mine.js#a as b } from 'x'; //" } }, RangeError],
    [{ convert: { nope: './mine.js#show' } }, RangeError],
    [{ convert: ['address'] }, TypeError],
    [{ skip: 'address' }, TypeError],
  ])('%j is a bad argument', (bad, Class) => expect(() => generate(SCHEMA, bad)).toThrow(Class));
});
