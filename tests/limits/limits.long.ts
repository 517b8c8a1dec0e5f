import { spawnSync } from 'node:child_process';

const HEAP_MB = 256;

/** Far more than any case needs, and far less than a quadratic one would. */
const TIME_OUT_MS = 90_000;

const lengths = (integer) => [integer, integer, 'truncated', 'truncated', 'truncated', 'truncated', 'ok'];
const AT = 6 + 2 ** 31;

test.each([
  ['50 MB of 9f', 'too-deep'],
  ['a length of 2^32', lengths('ok')],
  ['a length of 2^64 - 1', lengths('ok')],
  ['lengths for decode', [lengths('trailing-bytes'), lengths('trailing-bytes')]],
  ['nested claims', 'truncated'],
  ['nested claims that could be reserved', 'truncated'],
  ['empty chunks', ['ok', 'ok']],
  ['tags in a row', ['ok', 'ok']],
  ['JSON of much of one thing', ['too-deep', 'ok', 'ok', 'too-deep']],
  ['a text string too long', ['too-large', 'too-large', 'too-large', 'ok']],
  ['a Map too large', 'too-large'],
  ['an object too large', 'too-large'],
  ['an array too large', 'too-large'],
  ['a bignum too large', 'too-large'],
  ['beyond 2^31', [AT - 1, { a: 1000 }, '水', [AT + 6, 1000], [AT + 11, '/3/0'], [AT + 11, '/3/0']]],
  ['a million keys', ['ok', 'duplicate-key']],
  ['maps deep inside keys', ['ok', 'duplicate-key']],
  ['long keys with one start', 'ok'],
  ['a bignum of a megabyte', true],
  ['one byte at a time', 290_005],
  ['an error at every item', 100_000],
  ['a skip holds nothing', [true, true]],
])(`in a heap of ${HEAP_MB} MB: %s`, (name, expected) => {
  const args = [`--max-old-space-size=${HEAP_MB}`, 'tests/limits/cases.mjs', name];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: TIME_OUT_MS });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(JSON.parse(stdout)).toEqual(expected);
});
