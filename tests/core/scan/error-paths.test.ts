import { bytes, head, pieces, text } from '../../support/helpers';
import { skipped, taken } from '../../support/streams';
import { resultsOfEveryWay } from '../../support/ways';

/** A byte string so long that a stream has discarded the keys before it by the time that it ends. */
const LONG = head(2, 200_000) + '00'.repeat(200_000);

// Each input ends in the reserved head 1c.
test.each([
  ['one key', `a1${text('a')} 82${LONG} 1c`, '/a/1'],
  ['nested keys', `a1${text('a')} a2 0000 07 82${LONG} 1c`, '/a/7/1'],
  ['a key after the discarded bytes', `a2${text('a')}${LONG} ${text('b')} 82${LONG} 1c`, '/b/1'],
  ['a key after the last discarded byte', `a2${text('a')}${LONG} ${text('b')} 1c`, '/b'],
  ['200 keys', `${`a1${text('k')}`.repeat(200)} 82${LONG} 1c`, `${'/k'.repeat(61)}/...`],
  ['200 indexes', `${'8200'.repeat(200)} 82${LONG} 1c`, `${'/1'.repeat(61)}/...`],
  ['200 levels after the discarded bytes', `82${LONG} ${'81'.repeat(200)} 1c`, `/1${'/0'.repeat(60)}/...`],
])('a path through %s is the same in memory and in a stream', async (_, input, path) =>
  expect(await resultsOfEveryWay(input, {})).toEqual([{ code: 'malformed', offset: bytes(input).length - 1, path }]),
);

test('the path of an item that is too large for a stream does not lead into the item', async () =>
  expect(await taken(pieces(bytes('82 8200 00 8400000000'), 1), { maxItemBytes: 6 })).toEqual([
    { code: 'too-large', offset: 0, path: '/' },
  ]));

test.each([
  ['~', '~'],
  ['\x7f', '\\u007f'],
  ['\x9f', '\\u009f'],
  ['\xa0', '\xa0'],
  ['\u2000', '\\u2000'],
  ['\u202e', '\\u202e'],
  ['\u206f', '\\u206f'],
  ['\u2070', '\u2070'],
])('a path escapes a key only if it could control a terminal or reorder text: %#', async (key, label) => {
  const input = `a1${text(key)}1c`;
  expect(await resultsOfEveryWay(input, {})).toEqual([
    { code: 'malformed', offset: bytes(input).length - 1, path: `/${label}` },
  ]);
});

// A stream keeps 64 bytes before its position when it discards the rest.
test.each([58, 59, 60])(
  'a path names a key near the first byte that a stream keeps, with %i bytes after it',
  async (gap) => {
    const before = bytes(`a2 00${LONG} ${text('b')} 83 ${head(2, gap)}${'00'.repeat(gap)}`);
    for (const [rest, path] of [
      ['1c', '/b/1'],
      [`${LONG}1c`, '/b/2'],
    ]) {
      const after = bytes(rest);
      expect(await skipped([before, ...pieces(after, 1000)])).toEqual([
        { code: 'malformed', offset: before.length + after.length - 1, path },
      ]);
    }
  },
);
