import { spawnSync } from 'node:child_process';
import { requireBuild } from '../support/build';

beforeAll(requireBuild);

const HEAP_MB = 256;

/** Far more than any case needs, and far less than a quadratic one would. */
const TIME_OUT_MS = 90_000;

function resultOf(file, name) {
  const args = [`--max-old-space-size=${HEAP_MB}`, `tests/limits/${file}.mjs`, name];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: TIME_OUT_MS });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const lengths = (integer) => [integer, integer, 'truncated', 'truncated', 'truncated', 'truncated', 'ok'];
const AT = 6 + 2 ** 31;
const TOO_MUCH = expect.stringContaining('more than 10000000 comparisons');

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
  ['JSON of long keys that differ at the end', 'k0#2":0}'],
  ['a long policy id or voter with very many entries', ['too-large', 'too-large']],
  ['one transaction marked invalid two million times', false],
  ['long names of tokens that differ at the end', 4000],
  ['a skip holds nothing', [true, true]],
])(`in a heap of ${HEAP_MB} MB: %s`, (name, expected) => expect(resultOf('cases', name)).toEqual(expected));

test.each([
  ['any at every level of a choice', 3000],
  ['a choice at every item of a backtracking attempt', [150_000, 150_000]],
  ['40,000 warnings', 40_000],
  ['any beside every level', 8000],
  ['a repeat that goes back from every item', 'too-large'],
  ['a recursive rule that every level tries', 'ok'],
  ['35,000 constants', 'ok'],
  ['35,000 constants in each of two choices', 'ok'],
  ['66,000 texts in the command', '"t65999"\n'],
  ['100,000 spaces in a rule', 'ok'],
  ['long constants against large patterns', Array(4).fill(TOO_MUCH)],
  ['a large rule in 5,000 places', ['ok', 'ok', TOO_MUCH, TOO_MUCH, TOO_MUCH]],
  ['30,000 tags, and as many spellings of a key', ['ok', 'ok']],
  ['30,000 group alternatives', expect.stringContaining('more than 1000 alternatives')],
  ['30,000 plugs of a socket', expect.stringContaining('more than 10000 entries')],
  ['a long constant used 5,000 times', Array(4).fill(expect.stringContaining('expands to more than'))],
  ['990 alternatives in a map', true],
  ['1,000 arrays that each need a backtracking attempt', 'ok'],
  ['large choices that meet many times', expect.stringContaining('expands to more than')],
  ['20,000 rules', 'ok'],
  ['a blueprint that doubles at each level', expect.stringContaining('expands to more than')],
  ['a oneOf inside another, at each level', Array(2).fill(expect.stringContaining('more than 50000 parts'))],
  ['large definitions that many refer to', Array(3).fill(expect.stringContaining('more than 2000000 looks'))],
  [
    'many rules, and long names',
    ['10000 rules', '1000000 characters', '2000 characters'].map((limit) => expect.stringContaining(limit)),
  ],
  ['a blueprint at its limits', 'ok'],
  ['a string of 2,000,000 escapes', 'ok'],
])(`generating and reading in a heap of ${HEAP_MB} MB: %s`, (name, expected) =>
  expect(resultOf('schemas', name)).toEqual(expected),
);
