import { CborContentException, CborException, CborInvalidOperationException, readValue } from 'cbor-reader';
import { facts, reader, text, thrown } from '../../support/helpers';
import { skipAll, tokens } from '../../support/walk';

describe('an error gives the offset and the path of the item at fault, however it is reached', () => {
  test.each([
    ['1c', 0, '/'],
    ['821901', 1, '/0'],
    ['821801', 3, '/1'],
    ['01 82 00 1c', 3, '/1'],
    ['81 83 00 00 9f 00 1c', 6, '/0/2/1'],
    ['a2 00 00 07 c1 81 1c', 6, '/7/0'],
    ['bf 20 80 21 1c', 4, '/-2'],
    [`a1 ${text('fee')} 1c`, 5, '/fee'],
    ['a1 42abcd 1c', 4, "/h'abcd'"],
    ['a1 8101 1c', 3, '/<an array>'],
    ['81 a2 00 8100 07 82 8100 1c', 9, '/0/7/1'],
    ['a1 7f6161ff 1c', 5, '/<a text string of indefinite length>'],
    ['81 a1 81 1c 00', 3, '/0'],
    ['81 5f 4100 00', 4, '/0'],
    [`a1 ${text('\x1b[2J\u009b')} 1c`, 8, '/\\u001b[2J\\u009b'],
    [`a1 ${text(`a${'é'.repeat(50)}`)} 1c`, 104, `/a${'é'.repeat(15)}...`],
    [`a1 5821${'ab'.repeat(33)} 1c`, 36, `/h'${'ab'.repeat(32)}'...`],
  ])('%s', (input, offset, path) => {
    for (const way of [tokens, skipAll, (r) => [readValue(r), readValue(r)]]) {
      expect(thrown(() => way(reader(input)))).toMatchObject({ offset, path });
    }
  });

  test('a skip that starts inside containers has the whole path', () => {
    const r = reader('82 00 a1 05 82 00 1c');
    r.readStartArray();
    r.skipValue();
    r.readStartMap();
    r.skipValue();
    expect(facts(thrown(() => r.skipValue()))).toEqual({ code: 'malformed', offset: 6, path: '/1/5/1' });
  });

  test('a very long path is cut short', () => {
    const { path, message } = thrown(() => reader(`${'81'.repeat(50_000)}1c`).skipValue());
    expect(path).toMatch(/^(\/0){50,70}\/\.\.\.$/);
    expect(message.length).toBeLessThan(250);
  });
});

test.each([
  [
    '816161',
    (r) => [r.readStartArray(), r.readUInt()],
    'expected an unsigned integer, found a text string at byte 1 (/0)',
  ],
  ['80', (r) => [r.readStartArray(), r.readInt()], 'expected an integer, found the end of an array at byte 1 (/0)'],
  ['01', (r) => [r.readInt(), r.readDouble()], 'expected a float, found the end of the input at byte 1 (/)'],
  [
    'a10102',
    (r) => [r.readStartMap(), r.readEndMap()],
    'expected the end of a map, found an unsigned integer at byte 1 (/)',
  ],
  ['f6', (r) => r.readBoolean(), 'expected a boolean, found null at byte 0 (/)'],
  ['f93c00', (r) => r.readByteString(), 'expected a byte string, found a float at byte 0 (/)'],
  ['c200', (r) => r.readTag(1), 'expected tag 1, found tag 2 at byte 0 (/)'],
  ['4101', (r) => r.readFixedByteString(32), 'expected 32 bytes, found 1 at byte 0 (/)'],
  ['3903e7', (r) => r.readUInt32(), 'expected an integer from 0 to 4294967295, found -1000 at byte 0 (/)'],
  ['440102', skipAll, 'expected a byte string of length 4, found 2 bytes left at byte 0 (/)'],
  ['9bffffffffffffffff', skipAll, 'expected an array of length 18446744073709551615, found 0 bytes left at byte 0 (/)'],
  ['00440102', skipAll, 'expected a byte string of length 4, found 2 bytes left at byte 1 (/)'],
  ['811c', skipAll, 'expected an item, found the malformed head 1c at byte 1 (/0)'],
  ['8181ff', skipAll, 'expected an item, found a break at byte 2 (/0/0)'],
  ['1901', skipAll, 'expected an unsigned integer, found the end of the input at byte 0 (/)'],
  ['9f', skipAll, 'expected an item, found the end of the input at byte 1 (/0)'],
  ['81ff', skipAll, 'expected an item, found a break at byte 1 (/0)'],
  ['1c', skipAll, 'expected an item, found the malformed head 1c at byte 0 (/)'],
  ['f818', skipAll, 'expected an item, found the malformed head f818 at byte 0 (/)'],
  ['5f60', skipAll, 'expected a chunk of a byte string, found a text string at byte 1 (/)'],
  [
    '000102',
    (r) => [r.skipValue(), r.assertFinished()],
    'expected the end of the input, found 2 bytes left at byte 1 (/)',
  ],
])('the message for %s says what was expected and what was found', (input, call, message) => {
  expect(thrown(() => call(reader(input))).message).toBe(message);
});

test.each([
  ['readCborNegativeIntegerRepresentation', 'a negative integer'],
  ['readSafeInt', 'an integer'],
  ['readStartArray', 'an array'],
  ['readDefiniteLengthByteString', 'a byte string of definite length'],
  ['readStartIndefiniteLengthByteString', 'a byte string of indefinite length'],
  ['readTextString', 'a text string'],
  ['readTextStringBytes', 'a text string'],
  ['readDefiniteLengthTextString', 'a text string of definite length'],
  ['readStartIndefiniteLengthTextString', 'a text string of indefinite length'],
  ['peekTag', 'a tag'],
  ['readBigTag', 'a tag'],
  ['readSimpleValue', 'a simple value'],
  ['readNull', 'null'],
  ['readUndefined', 'undefined'],
])('%s says that it expected %s', (method, expected) => {
  expect(thrown(() => reader('a0')[method]()).message).toBe(`expected ${expected}, found a map at byte 0 (/)`);
});

test.each([
  [CborContentException, 'CborContentException', 'malformed'],
  [CborInvalidOperationException, 'CborInvalidOperationException', 'invalid-state'],
])('a deserializer can throw its own error with a reason alone, as with the SDK (%#)', (Class, name, code) => {
  const error = new Class('why');
  expect(error).toBeInstanceOf(CborException);
  expect(error).toBeInstanceOf(Error);
  expect(error).toMatchObject({ name, message: 'why', code, offset: 0, path: '' });
});
