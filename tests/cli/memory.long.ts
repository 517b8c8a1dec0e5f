// Large inputs, in a heap of 512 MB and into a real pipe.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { requireBuild } from '../support/build';
import { head } from '../support/helpers';

beforeAll(requireBuild);

const folder = mkdtempSync(join(tmpdir(), 'cbor-memory-'));
afterAll(() => rmSync(folder, { recursive: true }));

const after = (hex, bytes) => Buffer.concat([Buffer.from(hex, 'hex'), bytes]);

/** An array or a map of distinct integers of five bytes. A map's values are 0. */
function integers(major, count, first) {
  const size = major === 4 ? 5 : 6;
  const bytes = Buffer.alloc(size * count);
  for (let i = 0; i < count; i++) bytes.writeUInt32BE(first + i, bytes.writeUInt8(0x1a, size * i));
  return after(head(major, count), bytes);
}

test.each([
  ['64 MB of hex with spaces', '--check lax', () => [`9f ${'01 '.repeat(21e6)}ff`], /21000002 bytes/],
  ['hex with spaces that do not break', '--check lax', () => [`9f ${'01\u00a0'.repeat(16e6)}ff`], /16000002 bytes/],
  ['34 MB of 0x bytes', '--check lax', () => [`0x9f, ${'0x01, '.repeat(5.7e6)}0xff`], /5700002 bytes/],
  ['13 MB of base64', '--check lax', () => [after(head(4, 1e7), Buffer.alloc(1e7, 0xa0)).toString('base64')], /1 item/],
  ['a string of 100 MB', '--annotate', () => [after(head(2, 1e8), Buffer.alloc(1e8, 0xab))], /^99999989 +(ab){16}$/m],
  [
    'two arrays that differ in all',
    '--diff',
    () => [1e6, 1e7].map((first) => integers(4, 1.5e6, first)),
    /1499900 more/,
  ],
  ['a map of 10 million keys', '--json', () => [integers(5, 1e7, 0)], /"9999999":0}$/m],
])('%s, with %s', (_, flags, make, end) => {
  const files = make().map((content, i) => (writeFileSync(join(folder, `${i}`), content), i));
  const line = `"${process.execPath}" --max-old-space-size=512 "${resolve('dist/cli.js')}" ${flags} ${files.join(' ')}`;
  expect(spawnSync('sh', ['-c', `${line} | tail -c 200`], { cwd: folder, encoding: 'utf8' })).toMatchObject({
    stdout: expect.stringMatching(end),
    stderr: '',
  });
});
