// The package as users get it, installed outside the checkout. `npm run test:platforms` runs this; `npm test` does not.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { TRANSACTION } from '../support/forms';
import { output, TSC } from '../support/programs';

const scratch = mkdtempSync(join(tmpdir(), 'cbor-platforms-'));
afterAll(() => rmSync(scratch, { recursive: true }));

function install(name, specifier) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  output(project, 'npm', 'install', specifier);
  return project;
}

function fromTarball() {
  const [{ filename }] = JSON.parse(output('.', 'npm', 'pack', '--json', '--silent', '--pack-destination', scratch));
  return install('tarball', join(scratch, filename));
}

const projects = {};
beforeAll(() => {
  projects['a tarball'] = fromTarball();
  projects['a git URL'] = install('git', `git+${pathToFileURL(resolve('.'))}`);
}, 900_000);

describe.each(['a tarball', 'a git URL'])('installed from %s', (source) => {
  const node = (...args) => output(projects[source], process.execPath, ...args);

  test('it brings no other package, and only its build', () => {
    const modules = join(projects[source], 'node_modules');
    expect(readdirSync(modules).filter((name) => !name.startsWith('.'))).toEqual(['cbor-reader']);
    expect(readdirSync(join(modules, 'cbor-reader')).sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
  });

  test('import works', () => {
    const program = "import { CborReader } from 'cbor-reader'; console.log(new CborReader('1903e8').readInt())";
    expect(node('--input-type=module', '--eval', program)).toBe('1000n\n');
  });

  test('require works', () => {
    expect(node('--no-experimental-require-module', '--print', "require('cbor-reader').decode('820102')")).toBe(
      '[ 1, 2 ]\n',
    );
  });

  test('the command works', () => {
    expect(output(projects[source], 'node_modules/.bin/cbor-reader', '820102')).toBe('[1, 2]\n');
  });

  test.each([
    ['nodenext', 'nodenext', 'consumer.mts'],
    ['nodenext', 'nodenext', 'consumer.cts'],
    ['bundler', 'esnext', 'consumer.ts'],
  ])(
    "under %s resolution (%s, %s), code for the SDK's reader compiles with one import changed",
    (moduleResolution, module, file) => {
      const project = join(projects[source], file.replace('.', '-'));
      mkdirSync(join(project, 'node_modules'), { recursive: true });
      symlinkSync(resolve('node_modules/@cardano-sdk'), join(project, 'node_modules/@cardano-sdk'));
      const forSdk = readFileSync('tests/platforms/for-the-sdk.ts', 'utf8');
      const compilerOptions = {
        strict: true,
        noEmit: true,
        isolatedModules: true,
        target: 'es2022',
        types: [],
        module,
        moduleResolution,
      };
      const compile = (code, more) => {
        writeFileSync(join(project, file), code);
        writeFileSync(
          join(project, 'tsconfig.json'),
          JSON.stringify({ compilerOptions: { ...compilerOptions, ...more }, files: [file] }),
        );
        return output(project, process.execPath, TSC);
      };
      const changed = forSdk.replace(
        /^import \{ Serialization \}.*$/m,
        "import * as Serialization from 'cbor-reader';",
      );
      expect(changed).not.toBe(forSdk);
      expect(compile(`${changed}\n${readFileSync('tests/platforms/beyond-the-sdk.ts', 'utf8')}`)).toBe('');
      // The SDK's own declarations pass only unchecked, and resolve only as CommonJS or for a bundler.
      if (file.endsWith('.mts')) return;
      expect(compile(forSdk, { skipLibCheck: true })).toBe('');
      const mixed = `import { CborReader } from 'cbor-reader';\n${forSdk.replaceAll('Serialization.CborReader(', 'CborReader(').replaceAll(': Serialization.CborReader)', ': CborReader)')}`;
      expect(compile(mixed, { skipLibCheck: true })).toBe('');
    },
  );
});

function bundle(contents, options = {}) {
  const stdin = { contents, resolveDir: projects['a tarball'] };
  return buildSync({ stdin, bundle: true, minify: true, platform: 'browser', format: 'esm', write: false, ...options })
    .outputFiles[0].text;
}

test('a browser bundle of CborReader alone is at most 7 KB, minified and gzipped', () => {
  const size = gzipSync(bundle("export { CborReader } from 'cbor-reader'"), { level: 9 }).length;
  process.stderr.write(`CborReader alone: ${size} bytes\n`);
  expect(size).toBeLessThanOrEqual(7 * 1024);
});

const wholeLibrary = () => bundle("export * from 'cbor-reader'", { format: 'iife', globalName: 'cbor' });

/** Runs where there is nothing but the library, so it is source text, and its result is JSON. */
const READ_TRANSACTION = `(() => {
  const reader = new cbor.CborReader('${TRANSACTION}', { conformance: 'deterministic' });
  reader.readStartArray();
  const fee = cbor.readValue(reader).get(2);
  reader.skipValue();
  reader.readBoolean();
  const note = cbor.readValue(reader.clone()).get(674);
  reader.readStartMap();
  reader.readInt();
  return JSON.stringify([fee, note, reader.readTextString()]);
})()`;
const TRANSACTION_FACTS = JSON.stringify([170_000, '水', '水']);

test.each([
  ['the browser build', wholeLibrary],
  [
    'the CommonJS build',
    () =>
      `var cbor = {}; (function (exports) { ${readFileSync(join(projects['a tarball'], 'node_modules/cbor-reader/dist/index.cjs'))} })(cbor)`,
  ],
])('%s reads a transaction in a bare engine, with no Buffer, TextDecoder or eval', (_, code) => {
  const run = (program) =>
    runInNewContext(`${code()};\n${program}`, {}, { contextCodeGeneration: { strings: false, wasm: false } });
  expect(run('typeof Buffer + typeof TextDecoder')).toBe('undefinedundefined');
  expect(run(READ_TRANSACTION)).toBe(TRANSACTION_FACTS);
});

test('the bundle reads a transaction and a web stream in Chromium', async () => {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('there is no chromium on PATH');
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: wholeLibrary() });
    expect(await page.evaluate(READ_TRANSACTION)).toBe(TRANSACTION_FACTS);
    const streamed = await page.evaluate(`(async () => {
      const source = new Blob([Uint8Array.of(0x82, 1), Uint8Array.of(2, 0x61, 0x61)]).stream();
      const items = [];
      for await (const bytes of new cbor.CborStreamReader(source)) items.push(cbor.diagnose(bytes));
      const resizable = new Uint8Array(new ArrayBuffer(3, { maxByteLength: 8 }));
      resizable.set([0x62, 0xc3, 0xa9]);
      return [...items, new cbor.CborReader(resizable).readTextString()];
    })()`);
    expect(streamed).toEqual(['[1, 2]', '"a"', 'é']);
  } finally {
    await browser.close();
  }
});
