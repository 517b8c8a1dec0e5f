import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diagnose } from 'cbor-reader';
import { FORMS, TRANSACTION } from '../support/forms';
import { requireBuild } from '../support/build';

beforeAll(requireBuild);

const folder = mkdtempSync(join(tmpdir(), 'cbor-command-'));
afterAll(() => rmSync(folder, { recursive: true }));

function built(args, input?) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', ...args], { input, encoding: 'utf8' });
  return { status, stdout, stderr };
}

test.each(FORMS)('the built command gives one answer for %s: in a file, piped in, or as an argument', (_, content) => {
  const expected = { status: 0, stdout: `${diagnose(TRANSACTION)}\n`, stderr: '' };
  writeFileSync(join(folder, 'input'), content);
  expect(built([join(folder, 'input')])).toEqual(expected);
  expect(built([], content)).toEqual(expected);
  if (typeof content === 'string') expect(built([content])).toEqual(expected);
});

test.each([
  [['8201'], 1],
  [['820'], 1],
  [['--nope'], 2],
  [['missing.cbor'], 2],
])('%j ends with status %i and no stack trace', (args, status) => {
  expect(built(args)).toMatchObject({ status, stderr: expect.stringMatching(/^cbor-reader: (?![^]*\n\s+at )/) });
});

test("--version is the package's", () => {
  expect(built(['--version']).stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
});

test('it ends quietly when its reader has seen enough', async () => {
  writeFileSync(join(folder, 'zeros'), Buffer.alloc(20_000_000));
  const child = spawn(process.execPath, ['dist/cli.js', join(folder, 'zeros')]);
  const stderr = child.stderr.toArray();
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([await once(child, 'close'), await stderr]).toEqual([[0, null], []]);
});

test('it prints raw items as they come, and ends at bad data although its input stays open', async () => {
  const child = spawn(process.execPath, ['dist/cli.js']);
  child.stdin.write(Buffer.of(0x81, 0x01));
  expect(`${await once(child.stdout, 'data')}`).toBe('[1]\n');
  child.stdin.write(Buffer.of(0xff));
  expect(await once(child, 'exit')).toEqual([1, null]);
  child.stdin.destroy();
});
