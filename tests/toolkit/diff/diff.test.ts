import { CborContentException, diff } from 'cbor-reader';
import { command } from '../../support/command';
import { bytes, head, text, thrown } from '../../support/helpers';

const lines = (left, right) => diff(left, right).map(({ path, kind, message }) => `${path} ${kind}: ${message}`);
const places = (left, right) => diff(left, right).map(({ path, kind }) => `${path} ${kind}`);

// prettier-ignore
test.each([
  ['8101', '811801', '/0 encoding: 1 with a head of 1 byte at byte 1, with a head of 2 bytes at byte 1'],
  ['8101', '980101', '/ encoding: an array with a head of 1 byte at byte 0, with a head of 2 bytes at byte 0'],
  ['8180', '819fff', '/0 encoding: an array of definite length at byte 1, of indefinite length at byte 1'],
  ['5f420102ff', '5f41014102ff', '/ encoding: a byte string of 2 bytes in 1 chunk (3 with their heads) at byte 0, of 2 bytes in 2 chunks (2 + 2 with their heads) at byte 0'],
  ['f93c00', 'fa3f800000', '/ encoding: the float 1 in 16 bits at byte 0, in 32 bits at byte 0'],
  ['f97e00', 'fa7fc00000', '/ encoding: the float NaN in 16 bits at byte 0, in 32 bits at byte 0'],
  ['c101', 'd80101', '/ encoding: tag 1 with a head of 1 byte at byte 0, with a head of 2 bytes at byte 0'],
  ['f90000', 'fa80000000', '/ value: the float 0 at byte 0, the float -0 at byte 0'],
  ['f97e00', 'f9fe00', '/ value: the float NaN at byte 0, the float NaN at byte 0'],
  ['01', 'f93c00', '/ value: 1 at byte 0, the float 1 at byte 0'],
  ['f6', 'f0', '/ value: null at byte 0, simple(16) at byte 0'],
  ['8101', 'a0', '/ value: an array of 1 item at byte 0, a map of 0 pairs at byte 0'],
  ['4161', text('\x1b"'), '/ value: h\'61\' at byte 0, "\\u001b\\"" at byte 0'],
  ['818101', '81d901028101', '/0 value: tag 258 only on the right, at byte 1'],
  ['d87980', 'd87a80', '/ value: tag 121 at byte 0, tag 122 at byte 0'],
  ['a201020304', 'a203040102', '/ order: the key 3 after 1 at byte 3, before it at byte 1'],
  ['a201020304', 'a10102', '/3 removed: the key 3 only on the left, at byte 3'],
  ['a201020103', 'a201020104', '/1 value: 3 at byte 4, 4 at byte 4'],
  ['a1810100', 'a181180100', '/ encoding: 1 with a head of 1 byte at byte 2, with a head of 2 bytes at byte 2'],
  ['0102', '010502', '/ added: 5 only on the right, at byte 1'],
  ['', '01', '/ added: 1 only on the right, at byte 0'],
  ['81428101', '8143811801', '/0/0 encoding: 1 with a head of 1 byte at byte 3, with a head of 2 bytes at byte 3'],
  ['5f41814101ff', '5f428102ff', '/0 value: 1 at byte 4, 2 at byte 3'],
  ['4101', '4102', "/ value: h'01' at byte 0, h'02' at byte 0"],
  ['428101', '428201', "/ value: h'8101' at byte 0, h'8201' at byte 0"],
])('%s against %s', (left, right, line) => expect(lines(left, right)).toEqual([line]));

test('a difference has the range of the item, or of the pair, on each side that has it', () => {
  const ranges = (left, right) => diff(left, right).map((each) => [each.left, each.right]);
  expect(ranges('8200c101', '8200c11802')).toEqual([
    [
      { start: 2, end: 4 },
      { start: 2, end: 5 },
    ],
  ]);
  expect(ranges('a0', 'a1018102')).toEqual([[undefined, { start: 1, end: 4 }]]);
});

test('under a tag on one side the contents are compared, and long strings say where they part', () => {
  expect(places('8101', 'd901028102')).toEqual(['/ value', '/0 value']);
  expect(lines(text(`${'a'.repeat(40)}b`), text('a'.repeat(42)))[0]).toContain(
    'the first 40 bytes of their 41 and 42 are the same',
  );
});

describe('one change is one difference', () => {
  const arrayOf = (numbers) => head(4, numbers.length) + numbers.map((each) => head(0, each)).join('');
  const count = (length, from = 0) => Array.from({ length }, (_, i) => from + i);

  test('also where the head grows with it', () =>
    expect(places(arrayOf(count(23)), arrayOf([99, ...count(23)]))).toEqual(['/0 added']));

  test.each([
    ['all different', count(5000)],
    ['few different', count(5000).map((i) => (i * i) % 7)],
  ])('among items that are %s', (_, numbers) => {
    const changed = numbers.with(4000, 9999).toSpliced(2000, 1).toSpliced(10, 0, 8888);
    expect(diff(arrayOf(numbers), arrayOf(changed)).map(({ kind }) => kind)).toEqual(['added', 'removed', 'value']);
  });

  test('and so are thousands of them', () => {
    const changed = count(10_000).flatMap((i) => (i % 3 === 0 ? [20_000 + i, i] : [i]));
    expect(places(arrayOf(count(10_000)), arrayOf(changed)).map((place) => place.split(' ')[1])).toEqual(
      Array(3334).fill('added'),
    );
    expect(diff(arrayOf(count(10_000)), arrayOf(count(10_000, 10_000)))).toHaveLength(10_000);
  });
});

test('any depth that the reader takes, also of byte strings', () => {
  expect(places(`${'81'.repeat(100_000)}00`, `${'81'.repeat(100_000)}01`)).toEqual([`${'/0'.repeat(61)}/... value`]);
  expect(thrown(() => diff('00', '818100', { maxDepth: 1 })).code).toBe('too-deep');
  const wrapped = (inner) => {
    const heads = [];
    for (let size = 2; heads.length < 10_000; size += heads.at(-1).length / 2) heads.push(`81${head(2, size)}`);
    return heads.reverse().join('') + inner;
  };
  expect(diff(wrapped('8100'), wrapped('8101')).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^0 at byte/),
  ]);
});

test('ill-formed input gets its usual error, which says the side', () => {
  expect(thrown(() => diff('00', '82001c'))).toMatchObject({
    code: 'malformed',
    offset: 2,
    path: '/1',
    message: expect.stringMatching(/^on the right: /),
  });
  expect(() => diff('81', '81')).toThrow(CborContentException);
  expect(thrown(() => diff('0z', '00')).message).toMatch(/^on the left: expected hex/);
});

describe('the command', () => {
  test.each([
    [['8101', '0x8101'], 0, 'The bytes are the same.\n'],
    [
      ['a201020304', '-'],
      1,
      '/  order     the key 3 after 1 at byte 3, before it at byte 1\nThey mean the same, in other bytes.\n',
    ],
    [['8101', 'gQI='], 1, '/0  value     1 at byte 1, 2 at byte 1\nThey differ in meaning.\n'],
    [
      ['--json', '80', '8101'],
      1,
      '{"kind":"added","path":"/0","left":null,"right":{"start":1,"end":2},"message":"1 only on the right, at byte 1"}\n',
    ],
  ])('%j', async (args, status, stdout) =>
    expect(await command(['--diff', ...args], { stdin: bytes('a203040102') })).toEqual({ status, stdout, stderr: '' }),
  );

  test('it prints the first 100 and counts the rest, unless asked for all', async () => {
    const args = ['--diff', '00'.repeat(150), '01'.repeat(150)];
    expect((await command(args)).stdout.split('\n').slice(100)).toEqual([
      'and 50 more differences; --all prints them',
      'They differ in meaning.',
      '',
    ]);
    expect((await command([...args, '--all'])).stdout.split('\n')).toHaveLength(152);
    expect(await command([...args, '--json'])).toMatchObject({ stderr: expect.stringContaining('50 more') });
  });

  test('on a terminal it is in colour', async () =>
    expect((await command(['--diff', '00', '01'], { terminal: true })).stdout).toContain('\x1b[35mvalue'));

  test.each([
    [['--diff', '00', '81'], /on the right: truncated/],
    [['--diff', '0x0z', '00'], /on the left: invalid-hex/],
    [['--diff', 'missing.cbor', '00'], /on the left: cannot read/],
    [['--diff', '00'], /two inputs/],
    [['--diff', '-', '-'], /both be standard input/],
    [['--diff', '--hex', '00', '00'], /do not go together/],
    [['--all', '00'], /goes with --diff/],
  ])('%j is trouble', async (args, message) =>
    expect(await command(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) }),
  );
});

test.each([
  ['c2428101', 'c243811801', 'value'],
  ['d840428101', 'd84043811801', 'value'],
  ['d818428101', 'd81843811801', 'encoding'],
  ['4381f83b', '449ff83bff', 'encoding'],
])('bytes are compared as CBOR unless their tag says that they are not: %s and %s', (left, right, kind) =>
  expect(diff(left, right).map((each) => each.kind)).toEqual([kind]),
);

test.each([
  ['d81843a10001', '46d81843a10001', ['a byte string around the right side, at byte 0']],
  ['46d81843a10001', 'd81843a10001', ['a byte string around the left side, at byte 0']],
  ['d81843a10001', 'd81846d81843a10001', ['a tagged byte string around the right side, at byte 0']],
  ['81a10001', '8143a10001', ['a byte string around the right side, at byte 1']],
  ['d81843a10001', '46d81843a10002', ['a byte string around the right side, at byte 0', '1 at byte 5, 2 at byte 6']],
])('what was encoded twice is one difference: %s and %s', (left, right, messages) =>
  expect(diff(left, right).map(({ message }) => message)).toEqual(messages),
);
