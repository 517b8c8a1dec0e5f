import { readCid } from 'cbor-reader';
import { bytes, head, outcome, reader, thrown } from '../../support/helpers';

const link = (content) => `d82a${head(2, bytes(content).length)}${content}`;

test("a CID's codec may take two bytes, even if the second looks like a one-byte field", () =>
  expect(readCid(reader(link('00 01 8001 02 01 aa')))).toEqual({
    version: 1,
    codec: 128,
    hashCode: 2,
    digest: bytes('aa'),
    bytes: bytes('01 8001 02 01 aa'),
  }));

test.each([
  ['a padded varint', '00 01 8000 00'],
  ['a digest that is too short', '00 01 55 12 0b aa'],
  ['a digest that is too long', '00 01 55 12 01 aabb'],
])('a CID with %s is invalid-tag', (_, content) =>
  expect(outcome(() => readCid(reader(link(content))))).toEqual({ code: 'invalid-tag', offset: 0, path: '/' }),
);

test.each([
  ['c200', 'expected tag 1, found tag 2 at byte 0 (/)'],
  ['02', 'expected tag 1, found an unsigned integer at byte 0 (/)'],
])('readTag says what it found instead of the expected tag: %s', (input, message) =>
  expect(thrown(() => reader(input).readTag(1)).message).toBe(message),
);
