// A stream discards bytes as it skips. Each input here is longer than the 64 KiB that it holds at first.
import { bytes, head, pieces } from '../../support/helpers';
import { skipped } from '../../support/streams';
import { resultsOfEveryWay } from '../../support/ways';

const SIZE = 200_000;
const CONTENT = '61'.repeat(SIZE);
const LONG = head(2, SIZE) + CONTENT;
const AFTER_LONG = LONG.length / 2;
const CHUNKED = `5f${`${head(2, 1000)}${'61'.repeat(1000)}`.repeat(SIZE / 1000)}ff`;
const LONG_CID = `d82a ${head(2, SIZE + 7)} 00015500c09a0c${CONTENT}`;

const error = (code, offset, path = '/') => ({ code, offset, path });

test.each([
  ['sorted keys around it', `a2 01${LONG} 0200`, 'deterministic', 'ok'],
  ['unsorted keys around it', `a2 02${LONG} 0100`, 'deterministic', error('non-conforming', 2 + AFTER_LONG)],
  ['distinct keys around it', `a3 0200 03${LONG} 0100`, 'strict', 'ok'],
  ['the greatest key repeated', `a2 01${LONG} 0100`, 'strict', error('duplicate-key', 2 + AFTER_LONG)],
  ['a smaller key repeated', `a3 0100 02${LONG} 0100`, 'strict', error('duplicate-key', 4 + AFTER_LONG)],
  ['a key of an outer map repeated', `a3 0100 02a100${LONG} 0100`, 'strict', error('duplicate-key', 6 + AFTER_LONG)],
  ['a padded head', `81 ${head(2, SIZE, 8)}${CONTENT}`, 'deterministic', error('non-conforming', 1, '/0')],
  ['a padded integer after it', `82 81${LONG} 1801`, 'deterministic', error('non-conforming', 2 + AFTER_LONG, '/1')],
  ['a tag that needs a number', `81 c1${LONG}`, 'strict', error('invalid-tag', 1, '/0')],
  ['a text key before it', `a1 6161${LONG}`, 'dag-cbor', 'ok'],
  ['a long CID', LONG_CID, 'dag-cbor', 'ok'],
])('a mode holds across a long string, with %s', async (_, input, conformance, expected) =>
  expect(await resultsOfEveryWay(input, { conformance })).toEqual([expected]),
);

test.each([
  ['a string', LONG, LONG],
  ['a string in an array', `81${LONG}`, `81${LONG}`],
  ['a string in chunks', LONG, CHUNKED],
])('a long key is compared whole if it is %s', async (_, first, second) => {
  const before = `a3 00${LONG} ${first}00`;
  const offset = before.replaceAll(' ', '').length / 2;
  const changed = second.replace(/61(ff)?$/, '62$1');
  expect(await resultsOfEveryWay(`${before} ${second}00`, { conformance: 'strict' })).toEqual([
    error('duplicate-key', offset),
  ]);
  expect(await resultsOfEveryWay(`${before} ${changed}00`, { conformance: 'strict' })).toEqual(['ok']);
});

test.each([
  ['a byte string', LONG, AFTER_LONG],
  ['a CID', LONG_CID, error('too-large', 2)],
])('maxItemBytes limits a skipped item only if the mode must check it whole: %s', async (_, input, expected) =>
  expect(await skipped(pieces(bytes(input), 1000), { conformance: 'dag-cbor', maxItemBytes: 100 })).toEqual([expected]),
);
