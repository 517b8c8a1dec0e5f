// Keys that have the same hash in V8.
import { decode, readBigInteger, readMap, readValue, toJsonValue } from 'cbor-reader';
import { compile } from 'cbor-reader/cddl';
import { bytes, head, reader, verdict } from '../../support/helpers';

const digits = (i) => `${i}`.padStart(4, '0');
const mapOf = (count, keyAt) =>
  bytes(head(5, count) + Array.from({ length: count }, (_, i) => `${keyAt(i)}00`).join(''));
const bignums = (count) => mapOf(count, (i) => `c24a${digits(i + 1)}${'00'.repeat(8)}`);
// These differ at their start, so that the engine compares them quickly.
const longText = (i) => Buffer.concat([bytes(head(3, 16_384)), Buffer.from(digits(i).padEnd(16_384))]);
const join = (start, count, partsAt) =>
  Buffer.concat([bytes(start), ...Array.from({ length: count }, (_, i) => partsAt(i)).flat()]);
const longTexts = (count) => join(head(5, count), count, (i) => [longText(i), bytes('00')]);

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

describe('very long keys in separate objects', () => {
  const after = (start) => (i) => [bytes(start), longText(i), bytes('00')];
  const mapWith = after('a1');
  const listOf = (count, itemAt) => join(head(4, count), count, itemAt);
  const generated = (schema) => compile(schema, { maps: 'object' }).decode;
  const embedded = after(`${head(2, longText(0).length + 2)}a1`);

  test.each([
    ["maps: 'object'", (input) => decode(input, { maps: 'object' }), mapWith],
    ["maps: 'auto'", (input) => decode(input, { maps: 'auto' }), mapWith],
    ['keys', (input) => decode(input, { maps: 'auto', keys: ({ value }) => value }), after('a1c6')],
    ['tables', generated('t = [* {* text => int}]'), mapWith],
    ['any', generated('t = [* any]'), mapWith],
    ['embedded tables', generated('t = [* bytes .cbor {* text => int}]'), embedded],
  ])('count together with %s, but the same one counts once', (_, read, itemAt) => {
    expect(verdict(() => read(listOf(1001, itemAt)))).toBe('too-large');
    expect(read(listOf(1001, () => itemAt(0)))).toHaveLength(1001);
  });

  test('count together in toJsonValue, and not in Maps', () => {
    const maps = decode(listOf(1001, mapWith));
    expect(maps).toHaveLength(1001);
    expect(() => toJsonValue(maps)).toThrow(RangeError);
  });
});
