import { readBigInteger, readCid, readDate, readEmbedded } from 'cbor-reader';
import { bytes, head, hex, outcome, reader, text, verdict } from '../../support/helpers';

const DIGEST = 'ab'.repeat(32);
const link = (content) => `d82a${head(2, content.length / 2)}${content}`;

/** Reads the middle item of three, and checks that the reader is after it, or still before it if that failed. */
function inArray(read, input) {
  const r = reader(`83f6${input}f5`);
  r.readStartArray();
  r.readNull();
  const result = outcome(() => read(r));
  if (result.code) {
    expect([r.offset, result.path]).toEqual([2, '/1']);
    r.skipValue();
  }
  expect([r.readBoolean(), r.hasNext()]).toEqual([true, false]);
  return result.code ?? result.value;
}

test.each([
  ['01', 1n],
  ['3bffffffffffffffff', -(2n ** 64n)],
  ['c34101', -2n],
  ['c25f41014102ff', 258n],
  ['c240', 0n],
  ['c340', -1n],
  ['d802430000ff', 255n],
  ['c249010000000000000000', 2n ** 64n],
  [`c2${head(2, 5000)}${'ff'.repeat(5000)}`, 2n ** 40000n - 1n],
  ['c201', 'invalid-tag'],
  ['c26101', 'invalid-tag'],
  ['c2c24101', 'invalid-tag'],
  ['c44101', 'invalid-tag'],
  ['420102', 'invalid-tag'],
])('readBigInteger of case %#', (input, expected) => expect(inArray(readBigInteger, input)).toBe(expected));

describe('readCid', () => {
  test.each([
    [`01711220${DIGEST}`, 1, 0x71, 0x12, DIGEST],
    [`1220${DIGEST}`, 0, 0x70, 0x12, DIGEST],
    ['01550000', 1, 0x55, 0, ''],
    ['01a902a0e402020102', 1, 0x129, 0xb220, '0102'],
    [`01ffffffffffffff0f008001${'00'.repeat(128)}`, 1, 2 ** 53 - 1, 0, '00'.repeat(128)],
  ])('reads %s', (cid, version, codec, hashCode, digest) => {
    const expected = { version, codec, hashCode, digest: bytes(digest), bytes: bytes(cid) };
    expect(inArray(readCid, link(`00${cid}`))).toEqual(expected);
    expect(inArray(readCid, `d82a5f4100${head(2, cid.length / 2)}${cid}ff`)).toEqual(expected);
  });

  test.each([
    ['no bytes', link('')],
    ['only the prefix', link('00')],
    ['no prefix', link(`01711220${DIGEST}`)],
    ['another prefix', link(`0101711220${DIGEST}`)],
    ['version 2', link(`0002711220${DIGEST}`)],
    ['version 0 written out', link(`0000701220${DIGEST}`)],
    ['a short digest', link(`0001711221${DIGEST}`)],
    ['bytes after the digest', link(`0001711220${DIGEST}00`)],
    ['version 0 with another length', link('001201ab')],
    ['version 0 with another hash', link(`001320${DIGEST}`)],
    ['a padded varint', link(`0001f1001220${DIGEST}`)],
    ['a varint cut short', link('00017180')],
    ['a varint above 2^53', link('000180808080808080100000')],
    ['an endless varint', link(`0001${'80'.repeat(300)}010000`)],
    ['text', 'd82a6100'],
    ['another tag', `d82b5825${`0001711220${DIGEST}`}`],
    ['no tag', 'f6'],
  ])('refuses %s', (_, input) => expect(inArray(readCid, input)).toBe('invalid-tag'));

  test.each([true, false])('shares memory with the input just when zeroCopy is %s', (zeroCopy) => {
    const data = bytes(link(`001220${DIGEST}`));
    const cid = readCid(reader(data, { zeroCopy }));
    expect([cid.bytes.buffer === data.buffer, cid.digest.buffer === data.buffer]).toEqual([zeroCopy, zeroCopy]);
  });
});

describe('readDate', () => {
  test.each([
    ['2013-03-21T20:04:00Z', '2013-03-21T20:04:00.000Z'],
    ['2013-03-21T20:04:00.5+01:30', '2013-03-21T18:34:00.500Z'],
    ['2013-12-31T23:59:59.999999-00:01', '2014-01-01T00:00:59.999Z'],
    ['2000-02-29T00:00:00Z', '2000-02-29T00:00:00.000Z'],
    ['0001-01-01T00:00:00Z', '0001-01-01T00:00:00.000Z'],
    ['1990-12-31T15:59:60-08:00', '1991-01-01T00:00:00.000Z'],
  ])('tag 0 of %s', (input, iso) => expect(inArray(readDate, `c0${text(input)}`).toISOString()).toBe(iso));

  test.each([
    ...['2023-02-29', '1900-02-29', '2023-04-31', '2023-13-01', '2023-00-10', '2023-01-00', '2023-1-1'].map(
      (day) => `${day}T00:00:00Z`,
    ),
    ...[
      '24:00:00Z',
      '12:60:00Z',
      '12:00:60Z',
      '23:59:60Z',
      '12:00:00',
      '12:00Z',
      '12:00:00.Z',
      '12:00:00+24:00',
      '12:00:00z',
      '12:00:00Z\n',
    ].map((time) => `2023-01-02T${time}`),
    '2023-01-02 12:00:00Z',
    '2023-01-02',
    'March 21, 2013',
  ])('tag 0 of %j is invalid-tag', (input) => expect(inArray(readDate, `c0${text(input)}`)).toBe('invalid-tag'));

  test.each([
    ['c11a514b67b0', 1363896240000],
    ['c1fb41d452d9ec200000', 1363896240500],
    ['c1fb3ff004189374bc6a', 1001],
    ['c120', -1000],
    [`c1${head(0, 8.64e12)}`, 8.64e15],
  ])('tag 1 in %s', (input, time) => expect(inArray(readDate, input).getTime()).toBe(time));

  test.each(['c1f97e00', 'c1f97c00', `c1${head(0, 8.64e12 + 1)}`, 'c16131', 'c1c24101', 'c001', 'c24101', '01'])(
    '%s is invalid-tag',
    (input) => expect(inArray(readDate, input)).toBe('invalid-tag'),
  );
});

describe('readEmbedded', () => {
  test.each(['d81844a1180102', 'd8185f42a118420102ff'])(
    '%s gives a reader over exactly the enclosed bytes',
    (input) => {
      const inner = inArray(readEmbedded, input);
      expect([inner.offset, inner.getBytesRemaining(), hex(inner.readEncodedValue())]).toEqual([0, 4, 'a1180102']);
    },
  );

  test.each([
    [{ conformance: 'deterministic' }, 'non-conforming'],
    [{ maxDepth: 0 }, 'too-deep'],
  ])('the new reader keeps %j', (options, code) => {
    const inner = readEmbedded(reader('00d81844a1180102', { ...options, offset: 1 }));
    expect(verdict(() => inner.skipValue())).toBe(code);
  });

  test.each(['d81860', 'd81940', '40'])('%s is invalid-tag', (input) =>
    expect(inArray(readEmbedded, input)).toBe('invalid-tag'),
  );
});

test.each([readBigInteger, readCid, readDate, readEmbedded])('%p obeys the mode, and needs a whole item', (read) => {
  expect(verdict(() => read(reader('c24101', { conformance: 'ctap2' })))).toBe('non-conforming');
  expect(verdict(() => read(reader('c24201')))).toBe('truncated');
  expect(verdict(() => read(reader('00', { offset: 1 })))).toBe('invalid-state');
});
