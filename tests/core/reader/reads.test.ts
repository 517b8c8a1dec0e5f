import { CborContentException, CborInvalidOperationException, CborReader, CborReaderState as State } from 'cbor-reader';
import { bytes, head, hex, reader, thrown, verdict } from '../../support/helpers';
import { skipAll, tokens } from '../../support/walk';

describe('a typed read takes the whole item and gives its value', () => {
  test.each([
    ['1805', 'readUInt', 5n],
    ['1bffffffffffffffff', 'readUInt', 2n ** 64n - 1n],
    ['1b0020000000000001', 'readInt', 2n ** 53n + 1n],
    ['1affffffff', 'readInt', 2n ** 32n - 1n],
    ['3b0000000100000000', 'readInt', -4294967297n],
    ['3863', 'readCborNegativeIntegerRepresentation', 99n],
    ['1a7fffffff', 'readInt32', 2 ** 31 - 1],
    ['3a7fffffff', 'readInt32', -(2 ** 31)],
    ['00', 'readUInt32', 0],
    ['1affffffff', 'readUInt32', 2 ** 32 - 1],
    ['1b001fffffffffffff', 'readSafeInt', Number.MAX_SAFE_INTEGER],
    ['3b001ffffffffffffe', 'readSafeInt', Number.MIN_SAFE_INTEGER],
    ['420102', 'readDefiniteLengthByteString', bytes('0102')],
    ['5f4101404102ff', 'readByteString', bytes('0102')],
    ['5fff', 'readByteString', bytes('')],
    ['64efbbbf61', 'readTextString', '\ufeffa'],
    ['7f63efbbbf6161ff', 'readTextString', '\ufeffa'],
    ['6161', 'readDefiniteLengthTextString', 'a'],
    ['7f61c361a9ff', 'readTextStringBytes', bytes('c3a9')],
    ['f903ff', 'readDouble', 1023 * 2 ** -24],
    ['f4', 'readBoolean', false],
    ['f5', 'readBoolean', true],
    ['f6', 'readNull', undefined],
    ['f6', 'tryReadNull', true],
    ['f7', 'readUndefined', undefined],
    ['f6', 'readSimpleValue', 22],
    ['f820', 'readSimpleValue', 32],
    ['1805', 'readEncodedValue', bytes('1805')],
    ['c1c29f5f4101ffff', 'readEncodedValue', bytes('c1c29f5f4101ffff')],
  ])('%s %s', (input, method, expected) => {
    const r = reader(input);
    expect(r[method]()).toEqual(expected);
    expect([r.peekState(), r.offset, r.getBytesRemaining()]).toEqual([State.Finished, input.length / 2, 0]);
  });
});

test.each([0, 23, 24, 255, 256, 65535, 65536])('a byte string of %i bytes is read only when whole', (length) => {
  const content = Uint8Array.from({ length }, (_, i) => i % 251);
  const data = bytes(head(2, length) + hex(content));
  for (const zeroCopy of [false, true]) {
    const whole = new CborReader(data, { zeroCopy });
    const value = whole.readByteString();
    expect([hex(value), value.buffer === data.buffer, whole.offset]).toEqual([hex(content), zeroCopy, data.length]);
    const cut = new CborReader(data.subarray(0, -1), { zeroCopy });
    expect([thrown(() => cut.readByteString()).code, cut.offset]).toEqual(['truncated', 0]);
  }
});

describe('a read that does not fit throws and stays', () => {
  const [data, call] = [CborContentException, CborInvalidOperationException];
  test.each([
    ['6161', 'readInt', call, 'type-mismatch'],
    ['01', 'readCborNegativeIntegerRepresentation', call, 'type-mismatch'],
    ['01', 'readDouble', call, 'type-mismatch'],
    ['f93c00', 'readSimpleValue', call, 'type-mismatch'],
    ['5fff', 'readDefiniteLengthByteString', call, 'type-mismatch'],
    ['7fff', 'readDefiniteLengthTextString', call, 'type-mismatch'],
    ['40', 'readStartIndefiniteLengthByteString', call, 'type-mismatch'],
    ['60', 'readStartIndefiniteLengthTextString', call, 'type-mismatch'],
    ['40', 'readTextStringBytes', call, 'type-mismatch'],
    ['a0', 'readStartArray', call, 'type-mismatch'],
    ['80', 'readStartMap', call, 'type-mismatch'],
    ['01', 'peekTag', call, 'type-mismatch'],
    ['01', 'readTag', call, 'type-mismatch'],
    ['01', 'readBoolean', call, 'type-mismatch'],
    ['f6', 'readBoolean', data, 'type-mismatch'],
    ['f3', 'readBoolean', data, 'type-mismatch'],
    ['f93c00', 'readNull', data, 'type-mismatch'],
    ['f6', 'readUndefined', data, 'type-mismatch'],
    ['01', 'readEndArray', call, 'invalid-state'],
    ['01', 'skipToParent', call, 'invalid-state'],
    ['', 'skipValue', call, 'invalid-state'],
    ['', 'readInt', data, 'truncated'],
    ['20', 'readUInt', data, 'out-of-range'],
    ['20', 'readUInt32', data, 'out-of-range'],
    ['1b0000000100000000', 'readUInt32', data, 'out-of-range'],
    ['1a80000000', 'readInt32', data, 'out-of-range'],
    ['3a80000000', 'readInt32', data, 'out-of-range'],
    ['1b0020000000000000', 'readSafeInt', data, 'out-of-range'],
    ['3b001fffffffffffff', 'readSafeInt', data, 'out-of-range'],
    ['63eda080', 'readTextString', data, 'invalid-utf8'],
    ['a20001', 'readStartMap', data, 'truncated'],
    ['4201', 'readByteString', data, 'truncated'],
    ['5f4101', 'readByteString', data, 'truncated'],
  ])('%s %s', (input, method, type, code) => {
    const r = reader(input);
    const error = thrown(() => r[method]());
    expect([error.constructor, error.code, r.offset, r.depth]).toEqual([type, code, 0, 0]);
  });

  test('text that is not UTF-8 can then be read as bytes', () => {
    const r = reader('63eda080');
    expect(verdict(() => r.readTextString())).toBe('invalid-utf8');
    expect(r.readTextStringBytes()).toEqual(bytes('eda080'));
  });

  test('there is no reading past the end of a container', () => {
    const r = reader('8280f5');
    r.readStartArray();
    r.readStartArray();
    for (const method of ['readBoolean', 'readInt', 'skipValue', 'readEndMap']) {
      expect(verdict(() => r[method]())).toBe('invalid-state');
    }
  });
});

describe('containers', () => {
  test('chunks are joined inside a container', () => {
    const r = reader('8201c25f41014102ff');
    expect([r.readStartArray(), r.readInt(), r.readTag(), r.readByteString()]).toEqual([2, 1n, 2, bytes('0102')]);
    r.readEndArray();
    r.assertFinished();
  });

  test('one hasNext loop reads definite and indefinite lengths', () => {
    const r = reader('82019f820400ff');
    const read = () => {
      if (r.peekState() !== State.StartArray) return r.readInt32();
      const items = [];
      for (r.readStartArray(); r.hasNext();) items.push(read());
      r.readEndArray();
      return items;
    };
    expect(read()).toEqual([1, [[4, 0]]]);
    expect(r.hasNext()).toBe(false);
  });

  test.each([
    ['80', 'readStartArray', 0],
    ['9fff', 'readStartArray', null],
    ['a0', 'readStartMap', 0],
    ['bfff', 'readStartMap', null],
  ])('%s %s gives the length %p', (input, method, length) => expect(reader(input)[method]()).toBe(length));

  test('a repeated key gives both pairs', () => {
    expect(tokens(reader('a201020103')).map(([, value]) => value)).toEqual([2, 1n, 2n, 1n, 3n, undefined]);
  });

  test('several items at the root are a sequence', () => {
    const r = reader('a10102a1616101');
    r.skipValue();
    expect([r.offset, r.getBytesRemaining(), r.peekState()]).toEqual([3, 4, State.StartMap]);
  });

  test.each([
    ['83010203f6', 'readStartArray'],
    ['9f01c19f02ffff f6', 'readStartArray'],
    ['8101f6', 'readStartArray'],
    ['a201020304f6', 'readStartMap'],
    ['bf0102fff6', 'readStartMap'],
    ['5f41014102fff6', 'readStartIndefiniteLengthByteString'],
  ])('skipToParent leaves %s after its first item', (input, start) => {
    const r = reader(`82${input}`);
    r.readStartArray();
    r[start]();
    r.skipValue();
    r.skipToParent();
    expect([r.depth, r.tryReadNull(), r.peekState()]).toEqual([1, true, State.EndArray]);
  });

  test('10,767 levels are walked and skipped', () => {
    const input = `${'820181'.repeat(5383)}820400`;
    expect(tokens(reader(input))).toHaveLength(2 * 10767 + 5383 + 2);
    expect(hex(reader(input).readEncodedValue())).toBe(input);
  });

  test.each(['818180', '81a10080', '81815fff', '9f9f7f60ffffff'])('maxDepth counts the three levels of %s', (input) => {
    for (const way of [tokens, skipAll]) {
      expect([3, 2].map((maxDepth) => verdict(() => way(reader(input, { maxDepth }))))).toEqual(['ok', 'too-deep']);
    }
  });

  test('maxDepth is 100,000 unless given, and tags do not count', () => {
    expect(verdict(() => reader(`${'81c1'.repeat(100_000)}00`).skipValue())).toBe('ok');
    expect(verdict(() => reader(`${'81'.repeat(100_001)}00`).skipValue())).toBe('too-deep');
  });
});

describe('tags', () => {
  test.each([
    ['d901028101', true],
    ['8101', false],
  ])('tryReadTag makes the tag of %s optional', (input, isTagged) => {
    const r = reader(input);
    expect([r.tryReadTag(258), r.readStartArray(), r.readInt()]).toEqual([isTagged, 1, 1n]);
  });

  test('tryReadTag tells apart tags that round to one number', () => {
    const r = reader(`${head(6, 2n ** 64n - 1n)}00`);
    expect([r.tryReadTag(1), r.tryReadTag(2n ** 64n - 2n), r.tryReadTag(2n ** 64n - 1n)]).toEqual([false, false, true]);
  });

  test.each([
    ['c100', 'ok'],
    ['c200', 'invalid-tag'],
    ['01', 'invalid-tag'],
    ['d8', 'truncated'],
  ])('readTag(1) of %s is %s', (input, expected) => {
    expect(verdict(() => reader(input).readTag(1))).toBe(expected);
  });

  test('the greatest safe tag is read, and peekTag does not move', () => {
    const r = reader(`${head(6, 2 ** 53 - 1)}00`);
    expect([r.peekTag(), r.offset, r.readTag()]).toEqual([2 ** 53 - 1, 0, 2 ** 53 - 1]);
  });

  test('at the end of a container there is no tag or null to try', () => {
    const r = reader('8280f6');
    r.readStartArray();
    r.readStartArray();
    expect([r.tryReadTag(22), r.tryReadNull(), verdict(() => r.readTag(22))]).toEqual([false, false, 'invalid-state']);
  });
});

test.each([
  ['420102', 'ok'],
  ['5f41014102ff', 'ok'],
  ['4101', 'out-of-range'],
  ['43010203', 'out-of-range'],
  ['620102', 'type-mismatch'],
])('readFixedByteString(2) of %s is %s', (input, expected) => {
  const r = reader(input);
  expect(verdict(() => expect(r.readFixedByteString(2)).toEqual(bytes('0102')))).toBe(expected);
  expect(r.offset).toBe(expected === 'ok' ? input.length / 2 : 0);
});

test.each([
  ['01', 'skipValue', 'ok'],
  ['0102', 'skipValue', 'trailing-bytes'],
  ['80', 'readStartArray', 'invalid-state'],
  ['8101', 'readStartArray', 'invalid-state'],
  ['c1', 'readTag', 'truncated'],
])('assertFinished in %s after %s is %s', (input, method, expected) => {
  const r = reader(input);
  r[method]();
  expect(verdict(() => r.assertFinished())).toBe(expected);
});

test('a clone goes its own way, with the same options', () => {
  const data = bytes('8281410081818102');
  const r = reader(data, { zeroCopy: true, maxDepth: 3 });
  r.readStartArray();
  r.readStartArray();
  const clone = r.clone();
  expect(clone.readByteString().buffer).toBe(data.buffer);
  clone.readEndArray();
  clone.readStartArray();
  expect(verdict(() => clone.skipValue())).toBe('too-deep');
  r.skipToParent();
  expect([r.offset, r.depth, r.hasNext()]).toEqual([4, 1, true]);
});

test('a clone can leave every container that the original is in', () => {
  const r = reader('82 82 82 82 01 02 03 04 05');
  while (r.depth < 4) r.readStartArray();
  expect(tokens(r.clone())).toEqual(tokens(r));
});

test('the static methods', () => {
  expect([2, 3].map((count) => verdict(() => CborReader.ensureReadCapacityInArray(bytes('0000'), count)))).toEqual([
    'ok',
    'truncated',
  ]);
  expect([22, 23, 27].map(CborReader.mapSimpleValueDataToReaderState)).toEqual([
    State.Null,
    State.SimpleValue,
    State.DoublePrecisionFloat,
  ]);
});

test('a reader has no state that can be reached from outside', () => {
  expect(Reflect.ownKeys(new CborReader('00'))).toEqual([]);
});

describe('readNumber reads an integer or a float, and never rounds', () => {
  test.each([
    ['00', 0],
    ['3863', -100],
    ['f93e00', 1.5],
    ['f98000', -0],
    ['f97e00', NaN],
    ['1b0020000000000000', 2 ** 53],
    ['3b001fffffffffffff', -(2 ** 53)],
    ['3b0020000000000001', -(2 ** 53) - 2],
    ['3bffffffffffffffff', -(2 ** 64)],
  ])('%s', (input, value) => {
    const from = reader(input);
    expect([from.readNumber(), from.hasNext()]).toEqual([value, false]);
  });

  test.each([
    ['1b0020000000000001', 'out-of-range'],
    ['3b0020000000000000', 'out-of-range'],
    ['1bffffffffffffffff', 'out-of-range'],
    ['c24101', 'type-mismatch'],
    ['f5', 'type-mismatch'],
    ['fa0000', 'truncated'],
    ['1801', 'non-conforming'],
  ])('%s is %s', (input, code) => {
    const from = reader(input, { conformance: 'deterministic' });
    expect([verdict(() => from.readNumber()), from.offset]).toEqual([code, 0]);
  });
});
