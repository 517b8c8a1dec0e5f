// Keys that V8 hashes alike.
import { decode, readBigInteger, readMap, readValue, toJsonValue } from 'cbor-reader';
import { compile } from 'cbor-reader/cddl';
import { bytes, head, reader, verdict } from '../support/helpers';

const digits = (i) => `${i}`.padStart(4, '0');
const mapOf = (count, keyAt) =>
  bytes(head(5, count) + Array.from({ length: count }, (_, i) => `${keyAt(i)}00`).join(''));
const bignums = (count) => mapOf(count, (i) => `c24a${digits(i + 1)}${'00'.repeat(8)}`);
const LONG = `${head(3, 16_384)}${'61'.repeat(16_380)}`;
const longTexts = (count) => mapOf(count, (i) => LONG + Buffer.from(digits(i)).toString('hex'));

test.each([
  ['decode', decode],
  ["maps: 'auto'", (input) => decode(input, { maps: 'auto' })],
  ['keys', (input) => decode(input, { keys: (key) => key })],
  ['readMap', (input) => readMap(reader(input), readBigInteger, readValue)],
  ['a table', compile('t = {* bigint => int}', { maps: 'map' }).decode],
])('%s takes 1,000 bignum keys with the same lowest bits, and no more', (_, read) =>
  expect([read(bignums(1000)).size, verdict(() => read(bignums(1001)))]).toEqual([1000, 'too-large']),
);

test('there is no limit on other bignum keys, or on pairs', () => {
  expect(decode(mapOf(3000, (i) => `c249${'01'.repeat(7)}${digits(i)}`)).size).toBe(3000);
  expect(decode(bignums(3000), { maps: 'entries' }).entries).toHaveLength(3000);
});

test('an object takes no more than 1,000 very long keys of one length', () => {
  const input = longTexts(1001);
  expect(verdict(() => decode(input, { maps: 'object' }))).toBe('too-large');
  expect(verdict(() => compile('t = {* text => int}', { maps: 'object' }).decode(input))).toBe('too-large');
  expect(() => toJsonValue(decode(input, { maps: 'entries' }))).toThrow(RangeError);
});
