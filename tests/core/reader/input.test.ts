import { runInNewContext } from 'node:vm';
import { CborReader, CborReaderState } from 'cbor-reader';
import { bytes, hex, reader, thrown } from '../../support/helpers';

describe('bytes are read in place, whatever holds them', () => {
  const padded = () => bytes('ff420102ff');
  test.each([
    ['a Uint8Array', () => bytes('420102')],
    ['a Buffer', () => Buffer.from('420102', 'hex')],
    ['a subarray', () => padded().subarray(1, 4)],
    ['an ArrayBuffer', () => bytes('420102').buffer],
    ['a DataView', () => new DataView(padded().buffer, 1, 3)],
    ['an Int8Array', () => new Int8Array(padded().buffer, 1, 3)],
    ['a Uint8Array of another realm', () => runInNewContext('Uint8Array.of(0x42, 1, 2)')],
    ['an ArrayBuffer of another realm', () => runInNewContext('Uint8Array.of(0x42, 1, 2).buffer')],
    ['a SharedArrayBuffer', () => Object.assign(new Uint8Array(new SharedArrayBuffer(3)), [0x42, 1, 2]).buffer],
  ])('%s', (_, make) => {
    const data = make();
    const memory = data.buffer ?? data;
    const copy = reader(data).readByteString();
    expect([copy.constructor, hex(copy), copy.buffer.byteLength]).toEqual([Uint8Array, '0102', 2]);
    for (const view of [reader(data, { zeroCopy: true }).readByteString(), reader(data).readEncodedValue()]) {
      expect(view.constructor).toBe(Uint8Array);
      expect(view.buffer).toBe(memory);
    }
    expect(reader(data).getBytesRemaining()).toBe(3);
  });

  test('numbers are read from the subarray, not from the start of its buffer', () => {
    expect(reader(bytes('ff1903e8').subarray(1)).readInt()).toBe(1000n);
    expect(reader(bytes('fffb3ff199999999999a').subarray(1)).readDouble()).toBe(1.1);
  });
});

describe('hex', () => {
  test.each(['42abcd', '42ABcd', '0x42abcd', '0X42ABCD', ' \n0x42 ab\r\n\tc\u00a0d\n'])('%j is read', (input) => {
    const r = reader(input);
    const value = r.readByteString();
    expect([value.constructor, hex(value), r.getBytesRemaining()]).toEqual([Uint8Array, 'abcd', 0]);
  });

  test.each([
    ['01zz02', 2],
    ['010', 2],
    ['0x010 ', 4],
    ['010x02', 3],
    ['01\u0130\u0131', 2],
    ['01-02', 2],
    ['0g', 1],
    ['01\x1b', 2],
  ])('%j is refused at character %i', (input, offset) => {
    expect(thrown(() => reader(input))).toMatchObject({
      code: 'invalid-hex',
      offset,
      message: expect.stringMatching(new RegExp(`^[ -~\u0130]+ at character ${offset}$`)),
    });
  });

  test.each(['', '0x', ' '])('%j is an empty input', (input) => {
    expect(reader(input).peekState()).toBe(CborReaderState.Finished);
  });
});

test('offset starts further in, and offsets stay those of the data', () => {
  const r = reader('ffff811c', { offset: 2 });
  expect([r.offset, r.readStartArray()]).toEqual([2, 1]);
  expect(thrown(() => r.skipValue())).toMatchObject({ offset: 3, path: '/0' });
  expect(reader('40', { offset: 0, maxDepth: 0 }).readFixedByteString(0)).toHaveLength(0);
  expect(reader('ffff', { offset: 2 }).hasNext()).toBe(false);
});

test.each([
  ['data', TypeError, () => reader(undefined)],
  ['data', TypeError, () => reader(null)],
  ['data', TypeError, () => reader(5)],
  ['data', TypeError, () => reader([1])],
  ['options', TypeError, () => reader('00', null)],
  ['options', TypeError, () => reader('00', 1)],
  ['offset', RangeError, () => reader('00', { offset: 2 })],
  ['offset', RangeError, () => reader('00', { offset: -1 })],
  ['offset', TypeError, () => reader('00', { offset: '0' })],
  ['maxDepth', RangeError, () => reader('00', { maxDepth: 1.5 })],
  ['maxDepth', RangeError, () => reader('00', { maxDepth: NaN })],
  ['zeroCopy', TypeError, () => reader('00', { zeroCopy: 1 })],
  ['conformance', RangeError, () => reader('00', { conformance: 'toString' })],
  ['conformance', TypeError, () => reader('00', { conformance: true })],
  ['length', RangeError, () => new CborReader('40').readFixedByteString(-1)],
  ['tag', TypeError, () => new CborReader('c100').tryReadTag('1')],
  ['tag', RangeError, () => new CborReader('c100').readTag(-1)],
  ['tag', RangeError, () => new CborReader('c100').tryReadTag(2 ** 53)],
])('a bad %s is named (%#)', (name, type, call) => {
  expect(call).toThrow(type);
  expect(call).toThrow(new RegExp(`^${name} must be \\w`));
});

describe.each(['8201', '01', '4101', '6161', 'f6', 'c101', 'f93c00', 'a0'])(
  'once the buffer of %s is transferred',
  (input) => {
    const READS = [
      'readInt',
      'readByteString',
      'readTextString',
      'readNull',
      'readTag',
      'readDouble',
      'readStartArray',
      'skipValue',
      'readEncodedValue',
    ];

    test.each([false, true])('every read names that cause (after a peek: %s)', (hasPeeked) => {
      for (const read of READS) {
        const data = bytes(`${input}00`);
        const before = reader(data);
        if (hasPeeked) before.peekState();
        structuredClone(data.buffer, { transfer: [data.buffer] });
        for (const each of [before, reader(data)]) {
          expect([read, thrown(() => each[read]())]).toMatchObject([
            read,
            { code: 'invalid-state', message: expect.stringContaining('transferred') },
          ]);
        }
      }
    });
  },
);
