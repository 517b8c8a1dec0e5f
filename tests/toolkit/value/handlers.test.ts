import {
  CborMapEntries,
  CborTagged,
  decode,
  diagnose,
  readCid,
  readValue,
  standardTags,
  toHex,
  toJson,
} from 'cbor-reader';
import { MAX_RECURSION_DEPTH } from '../../../src/toolkit/value/fast-builder';
import { bytes, head, outcome, reader, text, verdict } from '../../support/helpers';

describe('tags', () => {
  test('a handler is called once for each tag, inner ones first, even where the input turns out deep', () => {
    const calls = [];
    const handler = (content, tag) => calls.push([tag, content]) && `<${tag}>`;
    const value = decode(`83c6c701c802${'81'.repeat(MAX_RECURSION_DEPTH)}00`, { tags: { 6: handler, 7: handler } });
    expect(calls).toEqual([
      [7, 1],
      [6, '<7>'],
    ]);
    expect(value.slice(0, 2)).toEqual(['<6>', new CborTagged(8, 2)]);
  });

  test('one for a bignum gets its bytes, and one may have any number', () => {
    expect(decode('82c24101c34101', { tags: { 2: toHex } })).toEqual(['01', -2n]);
    expect(decode('dbffffffffffffffff00', { tags: { '18446744073709551615': (_, tag) => tag } })).toBe(2n ** 64n - 1n);
  });

  test.each([new RangeError('mine'), new TypeError('mine'), 'mine'])(
    "a handler's own %p passes through, and the reader stays",
    (error) => {
      const fail = () => {
        throw error;
      };
      for (const options of [{ tags: { 6: fail } }, { keys: fail }]) {
        const r = reader('81a101c600');
        let caught;
        try {
          readValue(r, options);
        } catch (thrown) {
          caught = thrown;
        }
        expect([caught === error, r.offset]).toEqual([true, 0]);
      }
    },
  );

  test.each([{ tags: 1 }, { tags: { 1: 'date' } }, { tags: new Map() }, { keys: 'hex' }])(
    '%p is a bad option',
    (options) => {
      expect(() => decode('00', options)).toThrow(TypeError);
    },
  );
});

describe('keys', () => {
  test('it converts each key that is not text', () => {
    expect(decode('a142686901', { keys: toHex }).get('6869')).toBe(1);
    expect(decode('a20102616103', { keys: String, maps: 'object' })).toEqual({ 1: 2, a: 3 });
    expect(decode('a20102613103', { keys: String, maps: 'entries' })).toEqual(
      new CborMapEntries([
        ['1', 2],
        ['1', 3],
      ]),
    );
    expect(
      decode('d9d9f7a141616162', { tags: standardTags, keys: (key) => Buffer.from(key).toString(), maps: 'object' }),
    ).toEqual({ a: 'b' });
  });

  test.each(['map', 'object'])('a collision is duplicate-key with maps: %s', (maps) => {
    expect(outcome(() => decode('81a20102613103', { keys: String, maps }))).toEqual({
      code: 'duplicate-key',
      offset: 4,
      path: '/0',
    });
  });
});

describe('standardTags', () => {
  const CID = 'd82a450001550000';
  const string = (content) => head(2, content.length / 2) + content;

  test.each([
    [`c0${text('2013-03-21T20:04:00Z')}`, new Date('2013-03-21T20:04:00Z')],
    ['c1fb41d452d9ec200000', new Date('2013-03-21T20:04:00.5Z')],
    ['d8643929b3', new Date('1940-10-09T00:00:00Z')],
    ['d903ec6a323032342d30322d3239', new Date('2024-02-29T00:00:00Z')],
    [CID, readCid(reader(CID))],
    ['d855480000803f00000040', Float32Array.of(1, 2)],
    ['d851483f80000040000000', Float32Array.of(1, 2)],
    ['d8555f4300008045 3f00000040ff', Float32Array.of(1, 2)],
    ['d9d9f701', 1],
  ])('%s', (input, value) => {
    for (const zeroCopy of [false, true]) {
      expect(decode(`81${input}`, { tags: standardTags, zeroCopy })).toStrictEqual([value]);
    }
  });

  test.each([
    [64, 'Uint8'],
    [65, 'Uint16'],
    [66, 'Uint32'],
    [67, 'BigUint64'],
    [69, 'Uint16'],
    [70, 'Uint32'],
    [71, 'BigUint64'],
    [72, 'Int8'],
    [73, 'Int16'],
    [74, 'Int32'],
    [75, 'BigInt64'],
    [77, 'Int16'],
    [78, 'Int32'],
    [79, 'BigInt64'],
    [82, 'Float64'],
    [86, 'Float64'],
  ])('tag %i is what a DataView reads as %s', (tag, type) => {
    const content = '8102030405060708090a0b0c0d0e0f90';
    const Class = globalThis[`${type}Array`];
    const view = new DataView(bytes(content).buffer);
    const expected = Class.from({ length: 16 / Class.BYTES_PER_ELEMENT }, (_, i) =>
      view[`get${type}`](i * Class.BYTES_PER_ELEMENT, Boolean(tag & 4)),
    );
    expect(decode(head(6, tag) + string(content), { tags: standardTags })).toStrictEqual(expected);
  });

  test.each([
    `d903ec${text('2024-02-30')}`,
    `d903ec${text('2024-02-29T00:00:00Z')}`,
    'd903ec01',
    `c0${text('today')}`,
    'c16161',
    'c1f97e00',
    'c1c24101',
    'd864f93e00',
    'd82a4101',
    `d855${string('00'.repeat(7))}`,
    'd85580',
  ])('%s is invalid-tag, with its place', (input) => {
    expect(outcome(() => decode(`8200${input}`, { tags: { ...standardTags } }))).toEqual({
      code: 'invalid-tag',
      offset: 2,
      path: '/1',
    });
  });
});

describe("invalidUtf8: 'replace'", () => {
  const options = { invalidUtf8: 'replace' };

  test('it holds for the reader, values, notation and JSON', () => {
    expect(reader('6261c3', options).readTextString()).toBe('a\ufffd');
    expect(decode('826261c301', options)).toEqual(['a\ufffd', 1]);
    expect(decode('a161ff01', { ...options, maps: 'object' })).toEqual({ '\ufffd': 1 });
    expect([diagnose('826261c301', options), toJson('826261c301', options)]).toEqual([
      '["a\ufffd", 1]',
      '["a\ufffd",1]',
    ]);
  });

  test('each chunk stands by itself, and keys that become equal are duplicates', () => {
    expect(decode('7f61c361a9ff', options)).toBe('\ufffd\ufffd');
    expect(verdict(() => decode('a261fe0161ff02', options))).toBe('duplicate-key');
  });

  test.each(['6261c3', '7a0000000261c3', '7f61c3ff'])('a mode still refuses %s', (input) => {
    expect(verdict(() => decode(input, { ...options, conformance: 'strict' }))).toBe('invalid-utf8');
  });
});
