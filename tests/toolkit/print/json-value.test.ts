import { decode, standardTags, toJson, toJsonValue } from 'cbor-reader';
import { text } from '../../support/helpers';

test.each([
  '83 01 6161 41ff',
  '84 f97e00 f9fc00 f7 f0',
  'd879 81 dbffffffffffffffff 00',
  `a8 0100 613100 41ab00 820141ff00 a1f5f600 c6f93e0000 f700 ${text('__proto__')}00`,
  'c249010000000000000000',
])('%s is as from toJson', (input) => {
  for (const maps of ['map', 'entries', 'auto']) {
    expect(JSON.parse(JSON.stringify(toJsonValue(decode(input, { maps }))))).toEqual(JSON.parse(toJson(input)));
  }
});

test.each([
  [
    { fee: 5n, list: [1n] },
    { fee: '5', list: ['1'] },
  ],
  [-0, '-0'],
  [Buffer.from([1]), '01'],
  [new Set([1n]), ['1']],
  [decode('82c100d84142 0001', { tags: standardTags }), ['1970-01-01T00:00:00.000Z', [1]]],
  [{ toJSON: 1 }, { toJSON: 1 }],
])('%p becomes %j', (value, json) => expect(toJsonValue(value)).toStrictEqual(json));

test('it takes no stack, for values or for keys', () => {
  let depth = 0;
  for (let json = toJsonValue(decode(`${'81'.repeat(90_000)}00`)); json !== 0; json = json[0]) depth++;
  expect(depth).toBe(90_000);
  expect(Object.keys(toJsonValue(decode(`a1${'81'.repeat(90_000)}0000`)))[0]).toHaveLength(180_001);
});

test('a value may be there twice, and not inside itself', () => {
  const list = [];
  expect(toJsonValue([list, list])).toEqual([[], []]);
  list.push(list);
  for (const value of [list, new Map([[list, 1]]), [() => 1]]) expect(() => toJsonValue(value)).toThrow(TypeError);
});

test.each([
  ['a2c10001c10102', { '1970-01-01T00:00:00.000Z': 1, '1970-01-01T00:00:01.000Z': 2 }],
  ['a181c10001', { '["1970-01-01T00:00:00.000Z"]': 1 }],
  ['a2d90102810100d90102810200', { '[1]': 0, '[2]': 0 }],
  ['a1d841420001f6', { '[1]': null }],
])('a key that a handler has made is named as its value would be written: %s', (input, json) => {
  const tags = { ...standardTags, 258: (items) => new Set(items) };
  expect(toJsonValue(decode(input, { tags }))).toEqual(json);
});
