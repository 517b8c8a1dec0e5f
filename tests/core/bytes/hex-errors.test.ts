import { fromHex, toHex } from 'cbor-reader';
import { thrown } from '../../support/helpers';

test.each([
  ['a short odd count', '010', 'an odd count at character 2'],
  ['a long odd count', '0'.repeat(1001), 'an odd count at character 1000'],
  ['a letter', '01g0', '"g" at character 2'],
  ['a prefix other than 0x', '1x01', '"x" at character 1'],
  // Long hex is decoded in batches of 16,384 characters, and this one does not fit at the end of the first.
  ['a wide character at the end of a batch', `${'0'.repeat(16_383)}é00`, '"é" at character 16383'],
])('hex with %s is rejected, and the message says why', (_, input, found) =>
  expect(thrown(() => fromHex(input))).toMatchObject({
    code: 'invalid-hex',
    message: `expected hex digits, found ${found}`,
  }),
);

test.each([[1], [undefined], [['01']]])('fromHex rejects %p, which is not a string', (input) =>
  expect(() => fromHex(input)).toThrow(new TypeError('hex must be a string')),
);

test('toHex rejects more bytes than a string can hold as hex', () =>
  expect(() => toHex(new Uint8Array(2 ** 28))).toThrow(RangeError));
