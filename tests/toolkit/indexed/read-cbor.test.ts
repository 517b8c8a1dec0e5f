import { runInNewContext } from 'node:vm';
import { ReadCbor } from 'cbor-reader';
import { bytes, head, outcome, thrown, verdict } from '../../support/helpers';

const NONE = Symbol('only the next index');
const DIGEST = `${'00'.repeat(31)}01`;
const cid = (codec = '71', digest = DIGEST) => `d82a58250001${codec}1220${digest}`;
const big = (tag, first, rest, length = 32) => `${tag}${head(2, length)}${first}${rest.repeat(length - 1)}`;

test('the caller carries the index through an array', () => {
  const data = bytes('84616103616102');
  const values = [];
  const [first, length] = ReadCbor.Array(data, 0);
  let index = first;
  for (let i = 0; i < length; i++) {
    expect(ReadCbor.isString(data, index)).toBe(!ReadCbor.isUInt(data, index));
    [index, values[i]] = ReadCbor.isString(data, index) ? ReadCbor.String(data, index) : ReadCbor.UInt(data, index);
  }
  expect([values, index]).toEqual([['a', 3n, 'a', 2n], 7]);
});

// prettier-ignore
const READS = [
  ['UInt', '00', 0n], ['UInt', '190001', 1n], ['UInt', '1bffffffffffffffff', 2n ** 64n - 1n],
  ['NInt', '20', -1n], ['NInt', '3bffffffffffffffff', -(2n ** 64n)],
  ['Int', '1bffffffffffffffff', 2n ** 64n - 1n], ['Int', '3bffffffffffffffff', -(2n ** 64n)],
  ['UInt8', '17', 23], ['UInt8', '1818', 24], ['UInt8', '18ff', 255], ['UInt16', '190000', 0], ['UInt16', '19ffff', 65535],
  ['UInt32', '1affffffff', 2 ** 32 - 1], ['UInt64', '1b0000000000000000', 0n], ['UInt64', '1bffffffffffffffff', 2n ** 64n - 1n],
  ['NInt8', '20', -1], ['NInt8', '38ff', -256], ['NInt16', '39ffff', -65536], ['NInt32', '3affffffff', -(2 ** 32)],
  ['NInt64', '3bffffffffffffffff', -(2n ** 64n)],
  ['String', '60', ''], ['Text', '62c3a9', 'é'], ['String1', '6161', 'a'], ['String32', `7820${'61'.repeat(32)}`, 'a'.repeat(32)],
  ['String32', '626162', 'ab', 2], ['skipString', '62c328', NONE],
  ['Bytes', '420102', bytes('0102')], ['Bytes32', `5820${DIGEST}`, bytes(DIGEST)], ['Bytes32', '40', bytes(''), 0], ['skipBytes', '420102', NONE],
  ['Array', '80', 0], ['Map', 'b90000', 0],
  ['Bool', 'f4', false], ['Bool', 'f5', true], ['Null', 'f6', NONE], ['Undefined', 'f7', NONE],
  ['Tag', 'c0', 0n], ['Tag', 'dbffffffffffffffff', 2n ** 64n - 1n], ['Tag', 'c0', NONE, 0], ['Tag', 'd90102', NONE, 258n],
  ['UInt256', 'c240', 0n], ['UInt256', big('c2', 'ff', 'ff'), 2n ** 256n - 1n],
  ['NInt256', 'c340', -1n], ['NInt256', big('c3', '7f', 'ff'), -(2n ** 255n)],
  ['Int256', big('c2', '7f', 'ff'), 2n ** 255n - 1n], ['Int256', big('c3', '7f', 'ff'), -(2n ** 255n)],
  ['Integer', '3903e7', -1000n], ['Integer', 'c34101', -2n],
  ['Cid', cid(), bytes(DIGEST)], ['Cid', cid('55'), bytes(DIGEST), 0x55],
  ['NullableCid', 'f6', null], ['NullableCid', cid(), bytes(DIGEST)], ['NullableCid', cid('55'), bytes(DIGEST), 0x55],
];

describe.each(READS.map(([name, input, value, extra]) => [name, input, { value, extra }]))(
  '%s of %s',
  (name, input, { value, extra }) => {
    const data = bytes(`ff${input}`);

    test('gives the next index and the value', () => {
      expect(ReadCbor[name](data, 1, extra)).toEqual(value === NONE ? data.length : [data.length, value]);
    });

    test('is truncated when cut short anywhere', () => {
      for (let end = 0; end < data.length; end++) {
        expect(verdict(() => ReadCbor[name](data.subarray(0, end), 1, extra))).toBe('truncated');
      }
    });
  },
);

// prettier-ignore
test.each([
  ['UInt', '20', 'type-mismatch'], ['NInt', '00', 'type-mismatch'], ['Int', 'c240', 'type-mismatch'],
  ['UInt8', '190001', 'type-mismatch'], ['UInt16', '01', 'type-mismatch'], ['UInt32', '19ffff', 'type-mismatch'],
  ['UInt64', '1affffffff', 'type-mismatch'], ['NInt8', '390001', 'type-mismatch'], ['NInt16', '38ff', 'type-mismatch'],
  ['NInt32', '3b0000000000000000', 'type-mismatch'], ['NInt64', '20', 'type-mismatch'],
  ['String', '40', 'type-mismatch'], ['Bytes', '60', 'type-mismatch'], ['skipString', '40', 'type-mismatch'],
  ['skipBytes', '60', 'type-mismatch'], ['Array', 'a0', 'type-mismatch'], ['Map', '80', 'type-mismatch'],
  ['Bool', 'f6', 'type-mismatch'], ['Null', 'f7', 'type-mismatch'], ['Undefined', 'f6', 'type-mismatch'],
  ['Tag', '00', 'type-mismatch'], ['Integer', '60', 'type-mismatch'],
  ['UInt', '1817', 'non-conforming'], ['NInt8', '3800', 'non-conforming'], ['Tag', 'd801', 'non-conforming'],
  ['String', '780161', 'non-conforming'], ['String', '7fff', 'non-conforming'], ['Bytes', '5fff', 'non-conforming'],
  ['Array', '9fff', 'non-conforming'], ['Map', 'bfff', 'non-conforming'], ['UInt256', 'c25f4101ff', 'non-conforming'],
  ['UInt', '1c', 'malformed'], ['Null', 'ff', 'malformed'], ['String', '62c328', 'invalid-utf8'], ['String1', '61c3', 'invalid-utf8'],
  ['Array', '8201', 'truncated'], ['Map', 'a20101', 'truncated'], ['Bytes', '5bffffffffffffffff', 'truncated'],
  ['String1', '60', 'out-of-range'], ['String1', '62c3a9', 'out-of-range'], ['String32', `7821${'61'.repeat(33)}`, 'out-of-range'],
  ['Bytes32', `5821${DIGEST}00`, 'out-of-range'], ['Bytes32', '420102', 'out-of-range', 1],
  ['UInt256', big('c2', '01', '00', 33), 'out-of-range'], ['NInt256', big('c3', '80', '00'), 'out-of-range'],
  ['Int256', big('c2', '80', '00'), 'out-of-range'], ['Integer', big('c3', '80', '00'), 'out-of-range'],
  ['Tag', 'c1', 'invalid-tag', 2], ['Tag', '02', 'invalid-tag', 2], ['UInt256', 'c340', 'invalid-tag'], ['NInt256', 'c240', 'invalid-tag'],
  ['Int256', '01', 'invalid-tag'], ['Int256', 'c201', 'invalid-tag'], ['Integer', 'c100', 'invalid-tag'],
  ['Cid', cid('55'), 'invalid-tag'], ['Cid', cid('71', '00'.repeat(32)), 'invalid-tag'], ['Cid', `d82a5823001220${DIGEST}`, 'invalid-tag', 0x70],
  ['Cid', `d82a58250001711320${DIGEST}`, 'invalid-tag'], ['Cid', 'd82a46000171120101', 'invalid-tag'],
  ['Cid', cid().replace('d82a', 'd9002a'), 'invalid-tag'], ['Cid', cid().replace('5825', '590025'), 'invalid-tag'],
  ['Cid', 'f6', 'invalid-tag'], ['NullableCid', 'f7', 'invalid-tag'],
].map(([name, input, code, extra]) => [name, input, code, extra]))('%s of %s is %s', (name, input, code, extra) => {
  expect(verdict(() => ReadCbor[name](bytes(input), 0, extra))).toBe(code);
});

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const PREDICATES = [
  ['isUInt', range(0x00, 0x1f)],
  ['isNInt', range(0x20, 0x3f)],
  ['isInt', range(0x00, 0x3f)],
  ['isBytes', range(0x40, 0x5f)],
  ['isString', range(0x60, 0x7f)],
  ['isArray', range(0x80, 0x9f)],
  ['isMap', range(0xa0, 0xbf)],
  ['isTag', range(0xc0, 0xdf)],
  ['isBool', [0xf4, 0xf5]],
  ['isNull', [0xf6]],
  ['isUndefined', [0xf7]],
];

test.each(PREDICATES)('%s looks at one byte, which must be there', (name, initials) => {
  const all = Uint8Array.from(range(0, 255));
  expect(range(0, 255).filter((index) => ReadCbor[name](all, index))).toEqual(initials);
  expect(verdict(() => ReadCbor[name](all, 256))).toBe('truncated');
});

test.each([
  ['d82a', 42, { value: true }],
  ['d82a', 43n, { value: false }],
  ['182a', 42, { value: false }],
  ['dc', 28, { value: false }],
  ['d8', 42, { code: 'truncated' }],
])('isTag of %s with %p', (input, tag, expected) => {
  expect(outcome(() => ReadCbor.isTag(bytes(input), 0, tag))).toMatchObject(expected);
});

test('the tables here cover every function', () => {
  expect(new Set([...[...READS, ...PREDICATES].map(([name]) => name), 'header', 'header8', 'header32'])).toEqual(
    new Set(Object.keys(ReadCbor)),
  );
});

test('a container gives its size and the index of its first item', () => {
  expect(ReadCbor.Map(bytes('a201020304'), 0)).toEqual([1, 2]);
});

test.each([Buffer.from('4101', 'hex'), runInNewContext('Uint8Array.of(0x41, 1)')])(
  'bytes come back as a plain copy',
  (data) => {
    const [, value] = ReadCbor.Bytes(data, 0);
    expect([value.constructor, value.buffer.byteLength]).toEqual([Uint8Array, 1]);
  },
);

test('an error has the index, and no path', () => {
  expect(thrown(() => ReadCbor.UInt(bytes('8160'), 1))).toMatchObject({
    message: 'expected an unsigned integer, found a text string at byte 1',
    offset: 1,
    path: '',
  });
});

test.each([
  [/^bytes/, () => ReadCbor.UInt('00', 0)],
  [/^index/, () => ReadCbor.UInt(bytes('00'), -1)],
  [/^index/, () => ReadCbor.isUInt(bytes('00'))],
  [/^maxLength/, () => ReadCbor.String32(bytes('60'), 0, 33)],
  [/^codec/, () => ReadCbor.Cid(bytes(cid()), 0, 256)],
  [/^tag/, () => ReadCbor.Tag(bytes('c0'), 0, -1)],
])('a bad argument is named: %p', (name, call) => expect(call).toThrow(name));

describe('header, header8 and header32', () => {
  test.each([
    ['header', '17', [], [2, 23n, 0]],
    ['header', '3bffffffffffffffff', [], [10, 2n ** 64n - 1n, 1]],
    ['header', 'f93c00', [], [4, 0x3c00n, 7]],
    ['header', '590100', [2], [4, 256n]],
    ['header', 'd82a', [6, 24], [3, 42n]],
    ['header8', '77', [3], [2, 23]],
    ['header8', '78ff', [3], [3, 255]],
    ['header32', '9affffffff', [4], [6, 2 ** 32 - 1]],
    ['header32', 'b90000', [5], [4, 0]],
  ])('%s of %s with %j', (name, input, rest, result) => {
    const data = bytes(`00${input}`);
    expect(ReadCbor[name](data, 1, ...rest)).toEqual(result);
    expect(verdict(() => ReadCbor[name](data.subarray(0, -1), 1, ...rest))).toBe('truncated');
  });

  test.each([
    ['header', '1c', [], 'malformed'],
    ['header', 'ff', [], 'malformed'],
    ['header', '9f', [], 'non-conforming'],
    ['header', '1817', [], 'non-conforming'],
    ['header', '01', [1], 'type-mismatch'],
    ['header', '190018', [0, 24], 'type-mismatch'],
    ['header', '17', [0, 24], 'type-mismatch'],
    ['header8', '190018', [0], 'type-mismatch'],
    ['header8', '5800', [2], 'non-conforming'],
    ['header32', '5f', [2], 'non-conforming'],
    ['header32', '1b0000000000000001', [0], 'type-mismatch'],
  ])('%s refuses %s with %j', (name, input, rest, code) =>
    expect(verdict(() => ReadCbor[name](bytes(input), 0, ...rest))).toBe(code),
  );

  test('a major type and additional information must be such', () => {
    expect(() => ReadCbor.header(bytes('00'), 0, 8)).toThrow(RangeError);
    expect(() => ReadCbor.header(bytes('00'), 0, 0, 32)).toThrow(RangeError);
    expect(() => ReadCbor.header8(bytes('00'), 0)).toThrow(TypeError);
  });
});
