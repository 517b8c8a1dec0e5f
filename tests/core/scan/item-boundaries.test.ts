import { toJson } from 'cbor-reader';
import { hex, outcome, reader, verdict } from '../../support/helpers';

const BYTES_24 = `5818${'00'.repeat(24)}`;

// prettier-ignore
const ITEMS = [
  '80', 'a0', '9800', 'b800', '8180', '828000', '9f80ff', '9f9800ff', '9fa0ff', '818100', '82810000', '9801980100',
  '9802980100980100', '829fff00', '829f9fffff00', '829fff5f4100ff', '825900010000', '827f6161ff00', '81c600',
  'a10000', 'a200000100', '9fa10000ff', 'bf0000ff', 'a100a0', `a100${BYTES_24}`, `a1${BYTES_24}00`, 'a10080',
  'a1008100',
];

/** Bytes that an item could be mistaken to include: more items, breaks, or a pair and then a break. */
const TAILS = ['', '00'.repeat(80), 'ff'.repeat(80), '0200ff', '00ff00ff', `${'00'.repeat(80)}ff`];

describe.each(['lax', 'strict'])('in %s', (conformance) => {
  test.each(ITEMS)('%s ends at its last byte, whatever follows it', (item) =>
    expect(TAILS.map((tail) => hex(reader(item + tail, { conformance }).readEncodedValue()))).toEqual(
      TAILS.map(() => item),
    ),
  );

  test.each(ITEMS)('%s in an array is truncated wherever it is cut', (item) => {
    const prefixes = Array.from({ length: item.length / 2 }, (_, i) => item.slice(0, 2 * i));
    const inputs = prefixes.map((prefix) => `81${prefix}`);
    expect(inputs.map((input) => verdict(() => reader(input, { conformance }).skipValue()))).toEqual(
      inputs.map(() => 'truncated'),
    );
  });

  test.each(['9b000000010000000100', '9b0000000100000000', 'ba8000000100 00', '9affffffff00ff'])(
    'the length of %s does not wrap around at 32 bits',
    (input) =>
      expect(outcome(() => reader(input, { conformance }).skipValue())).toEqual({
        code: 'truncated',
        offset: 0,
        path: '/',
      }),
  );

  test.each([
    ['81980100', 1, '/0'],
    ['81b800', 1, '/0'],
    ['98018100', 2, '/0'],
    ['9801980100', 2, '/0'],
  ])('a container with a long head counts towards maxDepth: %s', (input, offset, path) =>
    expect([1, 2].map((maxDepth) => outcome(() => reader(input, { conformance, maxDepth }).skipValue()))).toEqual([
      { code: 'too-deep', offset, path },
      { value: undefined },
    ]),
  );
});

test('an embedded item that is too deep is an error, and is not shown as plain bytes', () =>
  expect([3, 2, 1].map((maxDepth) => verdict(() => toJson('43818100', { embedded: true, maxDepth })))).toEqual([
    'ok',
    'too-deep',
    'too-deep',
  ]));
