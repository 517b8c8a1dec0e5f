import { gzipSync } from 'node:zlib';
import { command } from '../support/command';
import { corpusPath, corpusTest } from '../support/corpus';
import { bytes, head, pieces, text } from '../support/helpers';

const printed = (stdout) => ({ status: 0, stdout, stderr: '' });
const EMBEDDED = '8243a1012644a1016178';

test.each([
  [['--json', 'a2011b0020000000000001613141ff01'], '{"1":"9007199254740993","1#2":"ff"}\n1\n'],
  [['--json', '--bytes', 'base64url', '--pretty', '8142fbff'], '[\n  "-_8"\n]\n'],
  [['--embedded', EMBEDDED], '[<<{1: -7}>>, <<{1: "x"}>>]\n'],
  [['--embedded', '--json', '--path', '/0', EMBEDDED], '{"embedded":{"1":-7}}\n'],
  [['--path', '/1/1', EMBEDDED + EMBEDDED], '"x"\n"x"\n'],
  [['--path', '/1', EMBEDDED], "h'a1016178'\n"],
  [['--path', '/0/0', '--hex', '81d8185f4143438118' + '20ff'], '1820\n'],
  [['--annotate', '--path', '/0/1', EMBEDDED], `     4  26${' '.repeat(34)}# negative -7\n`],
])('%j', async (args, stdout) => expect(await command(args)).toEqual(printed(stdout)));

test('--json gives the same however its input is cut', async () => {
  const input = bytes(`a2 82${head(2, 70_000)}${'ab'.repeat(70_000)}01 00 01 5f41814100ff`);
  const run = (stdin) => command(['--json', '--embedded', '--from', 'raw'], { stdin });
  const whole = await run(input);
  expect(Object.values(JSON.parse(whole.stdout))).toEqual([{ embedded: [0] }, 0]);
  expect(await run([...pieces(input, 999)].map((piece) => Buffer.from(piece)))).toEqual(whole);
});

test('--annotate shows printable bytes as text, and opens embedded items if asked', async () => {
  const { stdout } = await command(['--annotate', '--embedded', '83426869420a004180']);
  expect(stdout.match(/#.*/g)).toEqual([
    '# array, 3 items',
    '# byte string, 2 bytes "hi"',
    '# byte string, 2 bytes',
    '# byte string, 1 byte (embedded)',
    '# array, 0 items',
  ]);
});

test.each([
  [[], `["a\ufffd" / invalid UTF-8: h'61c3' /, 1]\n`],
  [['--json'], '["a\ufffd",1]\n'],
  [['--annotate'], expect.stringMatching(/\(invalid UTF-8\) "a\ufffd"\n[^]*unsigned 1\n$/)],
])('with %j, bad text is marked, all of the item is printed, and the command fails', async (args, stdout) => {
  const stderr = expect.stringMatching(
    /^cbor-reader: invalid-utf8: .* at byte 1 \(\/0\)\n {2}byte 0: 82 62 61 c3 01\n/,
  );
  expect(await command([...args, '826261c301'])).toEqual({ status: 1, stdout, stderr });
});

test('inside a byte string, errors have their place in the whole input', async () => {
  expect((await command(['--path', '/1/0', '8200438161ff'])).stderr).toContain('at byte 4 (/1/0)');
  expect((await command(['--path', '/1/2', EMBEDDED])).stderr).toContain('the map at byte 6 has no key "2"');
  expect((await command(['--path', '/0/0', '81428000'])).stderr).toContain(
    'the item at byte 1 is not an array or a map',
  );
});

test.each([
  ['a gzip file', gzipSync(bytes('820102'))],
  ['a CAR file', bytes(`3a a2${text('roots')}81d82a5825${'00'.repeat(37)}${text('version')}01 1c`)],
])('the error for %s says so', async (kind, stdin) => {
  expect(await command([], { stdin })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`seems to be ${kind}`),
  });
});

corpusTest('so it does for a real CAR file, and a real fee is where jq looks for it', async () => {
  expect((await command([corpusPath('atproto/fakermaker.repo.car')])).stderr).toContain('seems to be a CAR file');
  expect(JSON.parse((await command(['--json', corpusPath('cardano/tx/conway2.tx')])).stdout)[0]['2']).toBe(1143080);
});

test.each([
  [['--json', '--hex', '00'], /do not go together/],
  [['--bytes', 'hex', '00'], /goes with --json/],
  [['--json', '--bytes', 'base32', '00'], /--bytes takes/],
  [['--check', 'lax', '--json', '00'], /do not go together/],
])('%j is a wrong call', async (args, message) => {
  expect(await command(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
