import { CborMapEntries, CborTagged, decode, readValue } from 'cbor-reader';
import { bytes, head, hex, outcome, reader, text, thrown, verdict } from '../../support/helpers';

const DEEP = 300;

/** Decodes an item by itself, and also nested so deeply that the fast builder bails out. */
function bothWays(input, options?) {
  const shallow = outcome(() => decode(input, options));
  const deep = outcome(() => decode(`${'81'.repeat(DEEP)}${input}`, options));
  for (let i = 0; i < DEEP && !deep.code; i++) deep.value = deep.value[0];
  expect([deep.code, deep.value]).toEqual([shallow.code, shallow.value]);
  return shallow.code ?? shallow.value;
}

test.each([
  ['1b001fffffffffffff', Number.MAX_SAFE_INTEGER],
  ['1b0020000000000000', 2n ** 53n],
  ['3b001ffffffffffffe', Number.MIN_SAFE_INTEGER],
  ['3b001fffffffffffff', -(2n ** 53n)],
  ['c24101', 1n],
  ['c6c35f4101ff', new CborTagged(6, -2n)],
  ['dbffffffffffffffff00', new CborTagged(2n ** 64n - 1n, 0)],
  ['c682c700c8c980', new CborTagged(6, [new CborTagged(7, 0), new CborTagged(8, new CborTagged(9, []))])],
  ['9b000000000000000101', [1]],
  ['5b000000000000000101', bytes('01')],
  ['c201', 'invalid-tag'],
  ['62c328', 'invalid-utf8'],
])('the value of %s', (input, expected) => expect(bothWays(input)).toStrictEqual(expected));

describe('maps', () => {
  test.each([
    ['a201020103', 'map'],
    ['a20102f93c0003', 'map'],
    ['a2f97e0000fa7fc0000000', 'map'],
    ['a26161016161 02', 'object'],
    ['bf6161017f6161ff02ff', 'object'],
    [`a2${text('__proto__')}00${text('__proto__')}00`, 'object'],
  ])("in %s as %s one key would overwrite another, and the message names 'entries'", (input, maps) => {
    expect(bothWays(input, { maps })).toBe('duplicate-key');
    expect(thrown(() => decode(input, { maps })).message).toContain("'entries'");
  });

  test('entries lose nothing', () => {
    expect(bothWays('a201020103', { maps: 'entries' })).toStrictEqual(
      new CborMapEntries([
        [1, 2],
        [1, 3],
      ]),
    );
  });

  test('equal byte strings are different keys of a Map', () => {
    expect(decode('a2410100410101').size).toBe(2);
  });

  test.each(['a10100', 'a1c6616100', 'a1416100'])('an object cannot have the key of %s', (input) => {
    expect(bothWays(input, { maps: 'object' })).toBe('type-mismatch');
  });

  test.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary own key, every time', (key) => {
    for (let i = 0; i < 2; i++) {
      const object = bothWays(`a1${text(key)}a1${text('x')}01`, { maps: 'object' });
      expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
      expect(Object.getOwnPropertyDescriptor(object, key)).toEqual({
        value: { x: 1 },
        writable: true,
        enumerable: true,
        configurable: true,
      });
    }
  });

  test('keys that have been seen before never stand in for others', () => {
    // Of every length around the cache's words and its limit, and differing in one character at each place.
    for (let length = 0; length < 70; length++) {
      const keys = ['a'.repeat(length), ...Array.from({ length }, (_, at) => `${'a'.repeat(at)}b`.padEnd(length, 'a'))];
      for (const key of [...keys, ...keys]) {
        expect(decode(`a1${text(key)}00`, { maps: 'object' })).toEqual({ [key]: 0 });
      }
    }
  });

  test('a key that was new after other keys is still a duplicate after itself', () => {
    const object = (...keys) =>
      verdict(() => decode(`${head(5, keys.length)}${keys.map(text).join('00')}00`, { maps: 'object' }));
    expect([object('p', 'q', 'r'), object('r', 'q', 'r'), object('p', 'q', 'r'), object('p', 'q', 'r', 'p')]).toEqual([
      'ok',
      'duplicate-key',
      'ok',
      'duplicate-key',
    ]);
  });

  test('objects with many keys are alike each time, also once their shape is kept', () => {
    for (const count of [...Array(70).keys(), 200]) {
      const keys = Array.from({ length: 13 + count }, (_, i) => `field${i}`);
      const input = `${head(5, keys.length)}${keys.map(text).join('01')}01`;
      for (let i = 0; i < 3; i++) {
        expect(Object.entries(decode(input, { maps: 'object' }))).toEqual(keys.map((key) => [key, 1]));
      }
    }
  });

  test('more keys than the cache holds are all right', () => {
    const keys = Array.from({ length: 20_000 }, (_, i) => `k${i}`);
    const input = `9f${keys
      .map((key) => `a2${text(key)}00${text('z')}00`)
      .join('')
      .repeat(2)}ff`;
    expect(decode(input, { maps: 'object' }).map((object) => Object.keys(object).join())).toEqual(
      [...keys, ...keys].map((key) => `${key},z`),
    );
  });
});

test('two items need two calls of readValue, and are too many for decode', () => {
  const r = reader('a1626f7001a0');
  expect([readValue(r, { maps: 'object' }), readValue(r), r.hasNext()]).toEqual([{ op: 1 }, new Map(), false]);
  expect(outcome(() => decode('a1626f7001a0'))).toEqual({ code: 'trailing-bytes', offset: 5, path: '/' });
  expect(verdict(() => decode(''))).toBe('truncated');
});

test('readValue works wherever the reader stands, and stays there if it fails', () => {
  const r = reader('83 c68101 5f41014102ff 81a107a201020103');
  r.readStartArray();
  r.readTag();
  expect(readValue(r)).toEqual([1]);
  r.readStartIndefiniteLengthByteString();
  expect(readValue(r)).toEqual(bytes('01'));
  r.skipToParent();
  expect(outcome(() => readValue(r))).toEqual({ code: 'duplicate-key', offset: 16, path: '/2/0/7' });
  expect(hex(r.readEncodedValue())).toBe('81a107a201020103');
  expect(verdict(() => readValue(r))).toBe('invalid-state');
});

test.each(['818180', '8181a0', '81815fff', '8181c25fff', '81c6c6819fff'])(
  'maxDepth counts the open containers around %s',
  (input) => {
    const within = (maxDepth) => {
      const r = reader(`81${input}`, { maxDepth });
      r.readStartArray();
      return verdict(() => readValue(r));
    };
    expect([within(4), within(3)]).toEqual(['ok', 'too-deep']);
  },
);

test.each([
  ['81', (value) => value[0]],
  ['a100', (value) => value.get(0)],
  ['c6', (value) => value.value],
])('100,000 levels of %s do not overflow the stack', (level, inner) => {
  let value = decode(`${level.repeat(100_000)}07`);
  for (let i = 0; i < 100_000; i++) value = inner(value);
  expect(value).toBe(7);
});

test.each([true, false])('zeroCopy: %s decides whether byte strings are views', (zeroCopy) => {
  for (const levels of [0, DEEP]) {
    const data = bytes(`${'81'.repeat(levels)}4101`);
    expect([decode(data, { zeroCopy })].flat(Infinity)[0].buffer === data.buffer).toBe(zeroCopy);
  }
});

test.each([0, 1, 2, 3, 4, 1024, 1025])('an array of %i doubles, and one that only starts so', (length) => {
  const doubles = Array.from({ length }, (_, i) => i + 0.1);
  const items = doubles.map((value) => `fb${hex(Buffer.from(Float64Array.of(value).buffer).reverse())}`).join('');
  expect(decode(head(4, length) + items)).toStrictEqual(doubles);
  expect(decode(`${head(4, length + 1)}${items}f6`)).toStrictEqual([...doubles, null]);
  expect(verdict(() => decode(`${head(4, length + 1)}${items}fb00`))).toBe('truncated');
});

test('a bad option is named', () => {
  expect(() => decode('00', { maps: 'Map' })).toThrow(new RangeError('maps must be one of map,object,entries,auto'));
  expect(() => readValue(reader('00'), null)).toThrow(TypeError);
});

test.each([
  ['a0', {}],
  ['a1616101', { a: 1 }],
  ['a10101', new Map([[1, 1]])],
  [
    'bf 616200 613100 0100 ff',
    new Map([
      ['b', 0],
      ['1', 0],
      [1, 0],
    ]),
  ],
  [
    'a2 6161a0 01a16162f6',
    new Map([
      ['a', {}],
      [1, { b: null }],
    ]),
  ],
  [`${'81'.repeat(300)}a1616101`, JSON.parse(`${'['.repeat(300)}{"a":1}${']'.repeat(300)}`)],
])("maps: 'auto' gives an object just where all keys are text (%#)", (input, value) => {
  const found = decode(input, { maps: 'auto' });
  expect(found).toStrictEqual(value);
  if (value instanceof Map) expect([...found.keys()]).toEqual([...value.keys()]);
});
