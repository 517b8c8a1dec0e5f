// cbor-reader/cardano from the packed tarball, with each major of its two optional peers.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import CSL from '@emurgo/cardano-serialization-lib-nodejs';
import { buildSync } from 'esbuild';
import { inBrowser } from '../support/browsers';
import { CARDANO_TRANSACTION } from '../support/forms';
import { output, TSC } from '../support/programs';
import { installTarball, scratchFolder, TOOLS, writeFiles } from './support';

const scratch = scratchFolder();

const CLI = 'node_modules/cbor-reader/dist/cli.js';

const NAMES = '{ addressText, decodeTransaction, transactionId }';
const FACTS = `((tx) => [transactionId(tx), tx.body.fee, addressText(tx.body.outputs[0].address)].join())(decodeTransaction('${CARDANO_TRANSACTION}'))`;

const theirs = CSL.FixedTransaction.from_hex(CARDANO_TRANSACTION);
const EXPECTED = [
  theirs.transaction_hash().to_hex(),
  170_000,
  theirs.body().outputs().get(0).address().to_bech32(),
].join();

describe.each([
  [1, join(TOOLS, 'node_modules/noble1'), join(TOOLS, 'node_modules/scure1')],
  [2, 'node_modules/@noble/hashes', 'node_modules/@scure/base'],
])('with major %i of its peers', (major, noble, scure) => {
  const project = join(scratch, `${major}`);
  const bundle = (contents) =>
    buildSync({ stdin: { contents, resolveDir: project }, bundle: true, minify: true, format: 'esm', write: false })
      .outputFiles[0].text;

  beforeAll(() => {
    installTarball(project);
    cpSync(noble, join(project, 'node_modules/@noble/hashes'), { recursive: true });
    cpSync(scure, join(project, 'node_modules/@scure/base'), { recursive: true });
  });

  test.each(['mts', 'cts'])('a .%s program compiles and runs', (extension) => {
    const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [] };
    writeFiles(project, {
      [`main.${extension}`]: `import ${NAMES} from 'cbor-reader/cardano'; console.log(${FACTS});`,
      'tsconfig.json': JSON.stringify({ compilerOptions, files: [`main.${extension}`] }),
    });
    expect(output(project, process.execPath, TSC)).toBe('');
    expect(output(project, process.execPath, `main.${extension.replace('t', 'j')}`)).toBe(`${EXPECTED}\n`);
  });

  test('useBlake2b holds for import and require alike', () => {
    cpSync('node_modules/hash-wasm', join(project, 'node_modules/hash-wasm'), { recursive: true });
    writeFiles(project, {
      'both.mjs': `import { createRequire } from 'node:module';
        import { createBLAKE2b } from 'hash-wasm';
        import { useBlake2b } from 'cbor-reader/cardano';
        let calls = 0;
        await useBlake2b((bits) => createBLAKE2b(bits).then((hasher) => ({ ...hasher, init: () => (calls++, hasher.init()) })));
        calls = 0;
        const ${NAMES} = createRequire(import.meta.url)('cbor-reader/cardano');
        console.log(${FACTS}, calls);`,
    });
    expect(output(project, process.execPath, 'both.mjs')).toBe(`${EXPECTED} 1\n`);
  });

  test('--view finds the peers', () =>
    expect(output(project, process.execPath, CLI, '--view', CARDANO_TRANSACTION)).toContain(EXPECTED.split(',')[2]));

  test.each(['Chromium', 'Firefox'])('a bundle runs in %s', async (name) => {
    const main = bundle(
      `import ${NAMES} from 'cbor-reader/cardano'; export const main = (report) => report(${FACTS});`,
    );
    const results = [];
    await inBrowser(name, { 'main.js': main }, null, (result) => results.push(result));
    expect(results).toEqual([EXPECTED]);
  });

  test.each([
    ['{ decodeTransaction }', 40],
    [NAMES, 46],
    ['*', 56],
  ])('a bundle of %s is at most %i KB, minified and gzipped', (names, limit) => {
    const size = gzipSync(bundle(`export ${names} from 'cbor-reader/cardano'`), { level: 9 }).length;
    process.stderr.write(`cbor-reader/cardano, ${names}: ${size} bytes\n`);
    expect(size).toBeLessThanOrEqual(limit * 1024);
  });
});

test('without the peers, only --view fails, and says what to install', () => {
  const project = join(scratch, 'alone');
  installTarball(project);
  const run = (flag) =>
    spawnSync(process.execPath, [CLI, flag, CARDANO_TRANSACTION], { cwd: project, encoding: 'utf8' });
  expect(run('--cardano')).toMatchObject({ status: 0, stderr: '' });
  expect(run('--view')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('npm install @noble/hashes @scure/base'),
  });
});
