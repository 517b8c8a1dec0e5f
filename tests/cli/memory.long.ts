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

function runOn(flags, contents) {
  const files = contents.map((content, i) => (writeFileSync(join(folder, `${i}`), content), i));
  const line = `"${process.execPath}" --max-old-space-size=512 "${resolve('dist/cli.js')}" ${flags} ${files.join(' ')}`;
  return spawnSync('sh', ['-c', `${line} | tail -c 200`], { cwd: folder, encoding: 'utf8' });
}

test.each([
  ['64 MB of hex with spaces', '--check lax', () => [`9f ${'01 '.repeat(21e6)}ff`], /21000002 bytes/],
  ['hex with spaces that do not break', '--check lax', () => [`9f ${'01\u00a0'.repeat(16e6)}ff`], /16000002 bytes/],
  ['34 MB of 0x bytes', '--check lax', () => [`0x9f, ${'0x01, '.repeat(5.7e6)}0xff`], /5700002 bytes/],
  ['13 MB of base64', '--check lax', () => [after(head(4, 1e7), Buffer.alloc(1e7, 0xa0)).toString('base64')], /1 item/],
  ['base64 on each of 5 million lines', '--check lax', () => ['gQE=\n'.repeat(5e6)], /5000000 items/],
  ['hex with 10 million comments', '--check lax', () => ['01 #\n'.repeat(1e7)], /10000000 items/],
  [
    'a dump of 2.5 million lines',
    '--check lax',
    () => [Array.from({ length: 2.5e6 }, (_, i) => `${i.toString(16).padStart(8, '0')}: 01  .\n`).join('')],
    /2500000 items/,
  ],
  ['a string of 100 MB', '--annotate', () => [after(head(2, 1e8), Buffer.alloc(1e8, 0xab))], /^99999989 +(ab){16}$/m],
  [
    'two arrays that differ in all',
    '--diff',
    () => [1e6, 1e7].map((first) => integers(4, 1.5e6, first)),
    /1499900 more/,
  ],
  ['a map of 10 million keys', '--json', () => [integers(5, 1e7, 0)], /"9999999":0}$/m],
])('%s, with %s', (_, flags, make, end) =>
  expect(runOn(flags, make())).toMatchObject({ stdout: expect.stringMatching(end), stderr: '' }),
);

test.each([
  ['strings that may be CBOR', (count) => `{"a":[${'"ab",'.repeat(count)}0]}`, /strings in the JSON may be CBOR/],
  ['levels', (count) => `${'{"a":'.repeat(count)}0${'}'.repeat(count)}`, /found no "cborHex"/],
  ['keys', (count) => `{${Array.from({ length: count }, (_, i) => `"k${i}":0`)}}`, /found no "cborHex"/],
])('JSON of very many %s is searched up to the limit, and refused beyond it', (_, make, answer) => {
  expect(runOn('', [make(999_990)]).stderr).toMatch(answer);
  expect(runOn('', [make(1_000_010)]).stderr).toMatch(/^cbor-reader: too-large/);
});
