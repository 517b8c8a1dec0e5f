import * as library from 'cbor-reader';
import {
  fromHex,
  readArray,
  readEmbedded,
  readEntries,
  readHex,
  readInside,
  readMap,
  readValue,
  readWithBytes,
  seek,
  toHex,
} from 'cbor-reader';
import { bytes, head, outcome, reader, text, thrown, verdict } from '../../support/helpers';
import { SdkReader } from '../../support/sdk';

const int = (r) => r.readInt32();
const failure = (code, offset, path) => ({ code, offset, path });

describe('containers', () => {
  test.each(['820102', '9f0102ff', '98020102'])('readArray reads %s', (input) => {
    const r = reader(input);
    expect([readArray(r, int), r.getBytesRemaining(), r.depth]).toEqual([[1, 2], 0, 0]);
  });

  test('a callback gets the reader and nothing else', () =>
    expect(readArray(reader('8241ab42cdef'), readHex)).toEqual(['ab', 'cdef']));

  test('readEntries keeps repeats, and readMap refuses them at the key', () => {
    expect(readEntries(reader('bf0102180103ff'), int, int)).toEqual([
      [1, 2],
      [1, 3],
    ]);
    expect(readMap(reader('a201020304'), int, int)).toEqual(
      new Map([
        [1, 2],
        [3, 4],
      ]),
    );
    const r = reader('81bf0102180103ff');
    expect([outcome(() => readArray(r, (inner) => readMap(inner, int, int))), r.offset]).toEqual([
      failure('duplicate-key', 4, '/0'),
      4,
    ]);
  });

  const misreads = {
    'takes nothing': () => 0,
    'takes only a tag': (r) => r.readTag(),
    'leaves a container open': (r) => [r.readTag(), r.readStartArray()],
    'leaves its container': (r) => r.skipToParent(),
  };
  test.each(Object.keys(misreads))('a callback that %s is invalid-state', (name) => {
    const read = misreads[name];
    const entered = () => {
      const r = reader('81c68100');
      r.readStartArray();
      return r;
    };
    const calls = [
      () => readArray(reader('9fc68100ff'), read),
      () => readMap(reader('a1c6810000'), read, int),
      () => readEntries(reader('a100c68100'), int, read),
      () => readWithBytes(entered(), read),
      () => readEmbedded(reader('d81843c68100'), read),
    ];
    expect(calls.map(verdict)).toEqual(calls.map(() => 'invalid-state'));
  });

  test("a key's callback that also takes the value is too", () => {
    expect(verdict(() => readEntries(reader('a201020304'), (r) => [int(r), int(r)], int))).toBe('invalid-state');
  });

  test('after a callback throws, the reader stands at the fault', () => {
    const r = reader('8201816161');
    const error = new RangeError('mine');
    expect(() =>
      readArray(r, (inner) =>
        inner.offset === 1
          ? int(inner)
          : readArray(inner, () => {
              throw error;
            }),
      ),
    ).toThrow(error);
    expect([r.offset, r.path, r.readTextString()]).toEqual([3, '/1/0', 'a']);
  });
});

describe('hex and original bytes', () => {
  test.each([
    ['40', undefined, { value: '' }],
    ['42AB01', 2, { value: 'ab01' }],
    ['5f41ab4041cdff', 2, { value: 'abcd' }],
    ['42ab01', 3, failure('out-of-range', 0, '/')],
    ['5f41abff', 2, failure('out-of-range', 0, '/')],
    ['6161', undefined, failure('type-mismatch', 0, '/')],
    ['42ab', undefined, failure('truncated', 0, '/')],
  ])('readHex of %s with the length %s', (input, length, expected) => {
    const r = reader(input);
    expect([outcome(() => readHex(r, length)), r.offset]).toEqual([expected, expected.code ? 0 : input.length / 2]);
  });

  test('toHex and fromHex are inverses, and what fromHex gives has a buffer of its own', () => {
    for (const length of [0, 1, 31, 32, 700, 10_000]) {
      const data = Uint8Array.from({ length }, (_, i) => i * 7);
      expect(toHex(data)).toBe(Buffer.from(data).toString('hex'));
      expect([fromHex(`0x${toHex(data)}`), fromHex(toHex(data)).buffer.byteLength]).toEqual([data, length]);
    }
    expect(verdict(() => fromHex('0g'))).toBe('invalid-hex');
  });

  test('readWithBytes gives a view of the item as it was written', () => {
    const input = bytes('00c69f1801ff00');
    const r = reader(input, { offset: 1 });
    const { value, bytes: original } = readWithBytes(r, (inner) => inner.readTag() && readArray(inner, int));
    expect([value, original, original.buffer === input.buffer]).toEqual([[1], bytes('c69f1801ff'), true]);
  });
});

describe('readEmbedded with a callback', () => {
  const read = (input, options?) =>
    outcome(() => readArray(reader(input, options), (r) => readEmbedded(r, (inner) => readArray(inner, int))));

  test.each([
    ['81d81843820102', { value: [[1, 2]] }],
    ['81d8185f4182420102ff', { value: [[1, 2]] }],
    ['81d818438201f6', failure('type-mismatch', 6, '/0/1')],
    ['81d8185f4182404201f6ff', failure('type-mismatch', 9, '/0/1')],
    ['82d8184282010000', failure('truncated', 4, '/0')],
    ['81d81840', failure('truncated', 4, '/0')],
    ['81d818428000', failure('trailing-bytes', 5, '/0')],
    ['814180', failure('invalid-tag', 1, '/0')],
  ])('%s', (input, expected) => expect(read(input)).toEqual(expected));

  test('the mode and maxDepth hold inside', () => {
    expect(read('81d81843811801', { conformance: 'deterministic' })).toEqual(failure('non-conforming', 5, '/0/0'));
    expect([2, 3].map((maxDepth) => read('81d8184180', { maxDepth }).code)).toEqual(['too-deep', undefined]);
  });

  test('path and fail count on through several levels', () => {
    const r = reader('a107d81846 81d81842 8100');
    const fail = (inner) => readArray(inner, (deepest) => deepest.fail('no'));
    const error = thrown(() =>
      readMap(r, int, (a) => readEmbedded(a, (b) => readArray(b, (c) => readEmbedded(c, fail)))),
    );
    expect([error.message, r.offset]).toEqual(['no at byte 10 (/7/0/0)', 2]);
  });
});

describe('seek', () => {
  const INPUT = `d90102 83 00 bf 1801 02 ${text('1')}03 7f6161 6162ff c68104 20 05 1bffffffffffffffff 06 c607 08 01 09 ff 41a0`;

  test.each([
    [[], 0, undefined],
    [[0], 1, 0],
    [[1, 1], 2, 2],
    [[1, '1'], 2, 3],
    [[1, 'ab', 0], 3, 4],
    [[1n, -1], 2, 5],
    [[1, 2n ** 64n - 1n], 2, 6],
    [[1, 7], 2, 8],
  ])('case %#', (path, depth, value) => {
    const r = reader(INPUT);
    expect([seek(r, path), r.depth]).toEqual([true, depth]);
    if (value !== undefined) expect(int(r)).toBe(value);
    else r.skipValue();
    while (r.depth > 0) r.skipToParent();
    r.assertFinished();
  });

  test.each([[[3]], [[-1]], [['0']], [[0, 0]], [[1, 2]], [[1, 'a']], [[2, 0]]])(
    '%j is not there, and the reader stays',
    (path) => {
      const r = reader(INPUT);
      expect([seek(r, path), r.offset, r.depth]).toEqual([false, 0, 0]);
    },
  );

  test('bad data on the way throws, and the reader stays', () => {
    const r = reader('821c00');
    expect([verdict(() => seek(r, [1])), r.offset]).toEqual(['malformed', 0]);
    expect(verdict(() => seek(reader('a201000100', { conformance: 'strict' }), [2]))).toBe('duplicate-key');
  });

  test.each(['/0', [1.5], [null], undefined].map((path) => [path]))('%j is no path', (path) => {
    expect(() => seek(reader('80'), path)).toThrow(/^path must be/);
  });
});

test('path and fail say where the reader stands', () => {
  const r = reader(`a1${text('a')}820000`);
  expect([r.path, seek(r, ['a', 1]), r.path]).toEqual(['/', true, '/a/1']);
  expect(thrown(() => r.fail('too low'))).toMatchObject({
    name: 'CborContentException',
    message: 'too low at byte 5 (/a/1)',
    ...failure('non-conforming', 5, '/a/1'),
  });
});

test('a path costs the same at any depth', () => {
  const r = reader(`${'81'.repeat(90_000)}${head(4, 50_000)}${'00'.repeat(50_000)}`);
  while (r.depth <= 90_000) r.readStartArray();
  const paths = new Set(Array.from({ length: 5000 }, () => [r.clone().path, r.skipValue()][0]));
  expect([...paths]).toEqual([`${'/0'.repeat(61)}/...`]);
});

const TAKE_A_READER =
  'readArray readBigInteger readCid readDate readEmbedded readEntries readHex readInside readMap readValue readWithBytes seek';

test.each(TAKE_A_READER.split(' '))('%s names a first argument that is not our reader', (name) => {
  for (const wrong of ['01', undefined, null, bytes('01')]) {
    expect(() => library[name](wrong)).toThrow(
      new TypeError('reader must be a CborReader of this copy of cbor-reader'),
    );
  }
  expect(() => library[name](new SdkReader('01'))).toThrow("the Cardano SDK's class");
});

describe('readInside reads the one item in a byte string', () => {
  test.each(['43a10126', '5f41a1420126ff'])('%s', (input) => {
    const from = reader(`${input}00`);
    expect([readInside(from, readValue), from.readInt()]).toEqual([new Map([[1, -7]]), 0n]);
  });

  test.each([
    ['d8184100', 'type-mismatch', 0],
    ['6100', 'type-mismatch', 0],
    ['40', 'truncated', 1],
    ['420000', 'trailing-bytes', 2],
    ['42811c', 'malformed', 2],
  ])('%s is %s, and the reader stays', (input, code, offset) => {
    const from = reader(input);
    expect([thrown(() => readInside(from, readValue)), from.offset]).toMatchObject([{ code, offset }, 0]);
  });
});
