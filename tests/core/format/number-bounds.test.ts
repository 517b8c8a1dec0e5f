import { CborCursor } from 'cbor-reader';
import { outcome } from '../../support/helpers';

/** The value that a cursor's method returns, or the code that it throws. */
function read(input, call) {
  const { value, code } = outcome(() => CborCursor.decode(input, undefined, call));
  return code ?? value;
}

const NO = 'non-conforming';

test.each([
  ['fb3ff8000000000000', [1.5, 1.5, 1.5]],
  ['fb40f86a0000000000', [NO, 100_000, 100_000]],
  ['fb3ff199999999999a', [NO, NO, 1.1]],
  ['fb7ff0000000000000', [Infinity, Infinity, Infinity]],
  ['fb7ff8000000000000', [NaN, NaN, NaN]],
  ['fc', ['malformed', 'malformed', 'malformed']],
])('%s is a float of 16, 32 or 64 bits only if that width holds its value exactly', (input, expected) =>
  expect([16, 32, 64].map((bits) => read(input, (cursor) => cursor.float('f', bits)))).toEqual(expected),
);

const BIG = 2n ** 60n;

test.each([
  ['04', 5, 7, NO],
  ['05', 5, 7, 5n],
  ['07', 5, 7, 7n],
  ['08', 5, 7, NO],
  // These integers all round to the same number.
  ['1b1000000000000000', BIG + 1n, BIG + 3n, NO],
  ['1b1000000000000001', BIG + 1n, BIG + 3n, BIG + 1n],
  ['1b1000000000000003', BIG + 1n, BIG + 3n, BIG + 3n],
  ['1b1000000000000004', BIG + 1n, BIG + 3n, NO],
])('%s is compared exactly with the inclusive bounds %s and %s', (input, min, max, expected) =>
  expect(read(input, (cursor) => cursor.bigint('i', min, max))).toBe(expected),
);
