import { jest } from '@jest/globals';
import { decode } from 'cbor-reader';
import { bytes, head, outcome, reader } from '../../support/helpers';

const invalid = (offset, path) => ({ code: 'invalid-utf8', offset, path });

// The empty array after each string is the byte 80, which would complete its last character.
test.each(['c3', 'e282', 'f09f98'])('the character %s is not completed by the item after its string', (content) => {
  const input = `82${head(3, content.length / 2)}${content}80`;
  expect(outcome(() => decode(input))).toEqual(invalid(1, '/0'));
  expect(outcome(() => reader(input, { offset: 1 }).readTextString())).toEqual(invalid(1, '/'));
});

test('a character is not completed by the next chunk', () =>
  expect(outcome(() => reader('7f 61c3 61a9 ff').readTextString())).toEqual(invalid(1, '/')));

test.each([0, 1, 2, 3, 4, 5, 6, 7])('one bad byte at index %i of ASCII text is found', (index) => {
  const input = `68${'61'.repeat(index)}ff${'61'.repeat(7 - index)}`;
  expect(outcome(() => reader(input).readTextString())).toEqual(invalid(0, '/'));
  expect(outcome(() => reader(input, { conformance: 'strict' }).skipValue())).toEqual(invalid(0, '/'));
});

test('text that is longer than a string can be is too-large', () => {
  const input = new Uint8Array(5 + 2 ** 29);
  input.set(bytes(head(3, 2 ** 29)));
  expect(outcome(() => reader(input).readTextString())).toEqual({ code: 'too-large', offset: 0, path: '/' });
});

describe('in an engine with no decoder of its own', () => {
  let library;
  beforeAll(async () => {
    const { Buffer, TextDecoder } = globalThis;
    jest.resetModules();
    Object.assign(globalThis, { Buffer: undefined, TextDecoder: undefined });
    try {
      library = await import('cbor-reader');
    } finally {
      Object.assign(globalThis, { Buffer, TextDecoder });
    }
  });

  test.each(['e1', 'e180', 'e1bf', 'e18061', 'f1', 'f180', 'f18061', 'f180bf', 'f48f', 'f48f80'])(
    'the incomplete character in %s becomes one U+FFFD, as with TextDecoder',
    (content) =>
      expect(library.decode(`82${head(3, content.length / 2)}${content}80`, { invalidUtf8: 'replace' })).toEqual([
        new TextDecoder().decode(bytes(content)),
        [],
      ]),
  );
});
