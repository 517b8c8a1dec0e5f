// The package as users get it, installed outside the checkout. `npm run test:platforms` runs this; `npm test` does not.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { inBrowser } from '../support/browsers';
import { corpusPath, corpusTest } from '../support/corpus';
import { CARDANO_TRANSACTION, TRANSACTION } from '../support/forms';
import { output, TSC } from '../support/programs';
import { install, installTarball, scratchFolder, tool, writeFiles } from './support';

const scratch = scratchFolder();
const projects = {};
beforeAll(() => {
  projects['a tarball'] = installTarball(join(scratch, 'tarball'));
  projects['a git URL'] = install(join(scratch, 'git'), `git+${pathToFileURL(resolve('.'))}`);
}, 900_000);

describe.each(['a tarball', 'a git URL'])('installed from %s', (source) => {
  const node = (...args) => output(projects[source], process.execPath, ...args);

  test('it brings no other package, and only its build, source and manual', () => {
    const modules = join(projects[source], 'node_modules');
    expect(readdirSync(modules).filter((name) => !name.startsWith('.'))).toEqual(['cbor-reader']);
    expect(readdirSync(join(modules, 'cbor-reader')).sort()).toEqual([
      'LICENSE',
      'README.md',
      'dist',
      'docs',
      'package.json',
      'src',
    ]);
  });

  test('the links of its manual and the sources of its maps are in it', () => {
    const root = join(projects[source], 'node_modules/cbor-reader');
    const targets = readdirSync(root, { recursive: true }).flatMap((name) => {
      const text = () => readFileSync(join(root, name), 'utf8');
      const links = () => [...text().matchAll(/(?<!\w)\[[^\]]+\]\(([^)#]+)/g)].map(([, link]) => link);
      const paths = name.endsWith('.map') ? JSON.parse(text()).sources : name.endsWith('.md') ? links() : [];
      return paths.map((path) => join(root, dirname(name), path));
    });
    expect(targets).toEqual(
      expect.arrayContaining([join(root, 'src/core/reader/reader.ts'), join(root, 'docs/examples/datum.ts')]),
    );
    expect(targets.filter((path) => !path.startsWith(root) || !existsSync(path))).toEqual([]);
  });

  test('--cardano needs no other package', () => {
    const printed = output(projects[source], 'node_modules/.bin/cbor-reader', '--cardano', CARDANO_TRANSACTION);
    expect(JSON.parse(printed).body.fee).toBe(170_000);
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

test('a browser bundle of CborReader alone is at most 14 KB, minified and gzipped', () => {
  const size = gzipSync(bundle("export { CborReader } from 'cbor-reader'"), { level: 9 }).length;
  process.stderr.write(`CborReader alone: ${size} bytes\n`);
  expect(size).toBeLessThanOrEqual(14 * 1024);
});

test('a bundle holds nothing of what it does not import', () => {
  const project = projects['a tarball'];
  const generated = (...args) => output(project, 'node_modules/.bin/cbor-reader', ...args, '--generate');
  writeFiles(project, {
    'order.ts': generated('--cddl', resolve('docs/examples/order.cddl')),
    'lock.ts': generated('--blueprint', resolve('docs/examples/vesting.json')),
  });
  // Each is in just one part of the package.
  const MARKS = {
    cursor: 'go back over each byte',
    match: 'one of its tags',
    plutus: 'a constructor',
    checks: 'closes nothing',
    diff: 'only on the',
  };
  const partsOf = (contents) => Object.keys(MARKS).filter((part) => bundle(contents).includes(MARKS[part]));
  expect(partsOf("export * from 'cbor-reader'")).toEqual(Object.keys(MARKS));
  expect(partsOf("export { CborReader, decode } from 'cbor-reader'")).toEqual([]);
  expect(partsOf("export * from './order.ts'")).toEqual(['cursor']);
  expect(partsOf("export * from './lock.ts'")).toEqual(['cursor', 'plutus']);
  expect(partsOf("export { Match } from 'cbor-reader'")).toEqual(['match', 'checks']);
});

test('await using closes a stream reader, in an engine that has it and as TypeScript compiles it', () => {
  const project = join(projects['a tarball'], 'using');
  const program = `import { CborStreamReader } from 'cbor-reader';
    const source = new ReadableStream({ pull: (to) => to.enqueue(Uint8Array.of(1)), cancel: () => console.log('closed') });
    {
      await using stream = new CborStreamReader(source);
      console.log(await stream.hasNext());
    }`;
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', lib: ['esnext', 'dom'], types: [] };
  writeFiles(project, {
    'native.mjs': program,
    'typed.mts': program,
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  expect(output(project, tool('node'), 'native.mjs')).toBe('true\nclosed\n');
  expect(output(project, process.execPath, TSC)).toBe('');
  expect(output(project, process.execPath, 'typed.mjs')).toBe('true\nclosed\n');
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
  ['a bundle', wholeLibrary],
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

test.each(['Chromium', 'Firefox'])(
  'the bundle reads a transaction, a web stream and a resizable buffer in %s',
  async (name) => {
    const main = `${wholeLibrary()}
    export async function main(report) {
      const source = new Blob([Uint8Array.of(0x82, 1), Uint8Array.of(2, 0x61, 0x61)]).stream();
      const items = [];
      for await (const bytes of new cbor.CborStreamReader(source)) items.push(cbor.diagnose(bytes));
      const resizable = new Uint8Array(new ArrayBuffer(303, { maxByteLength: 400 })).fill(0x61);
      resizable.set([0x79, 1, 44, 0xc3, 0xa9]);
      await report([${READ_TRANSACTION}, ...items, new cbor.CborReader(resizable).readTextString()]);
    }`;
    const results = [];
    await inBrowser(name, { 'main.js': main }, null, (result) => results.push(result));
    expect(results).toEqual([[TRANSACTION_FACTS, '[1, 2]', '"a"', `é${'a'.repeat(298)}`]]);
  },
);

corpusTest('a TypeScript project generates the Conway module, compiles it, and prints the id of a transaction', () => {
  const project = join(projects['a tarball'], 'conway');
  const args = [
    '--cddl',
    corpusPath('cddl/cardano/conway.cddl'),
    '--rule',
    'transaction',
    '--keep-bytes',
    'transaction_body',
  ];
  writeFiles(project, {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, noUnusedLocals: true, module: 'nodenext', types: ['node'] },
    }),
    'conway.ts': output(projects['a tarball'], 'node_modules/.bin/cbor-reader', ...args, '--generate'),
    'main.ts': `import { readFileSync } from 'node:fs';
      import { blake2b } from '@noble/hashes/blake2.js';
      import { toHex } from 'cbor-reader';
      import { decodeTransaction } from './conway.js';
      const { value, bytes } = decodeTransaction(readFileSync(process.argv[2], 'utf8')).transactionBody;
      console.log(value.fee + 0n, toHex(blake2b(bytes, { dkLen: 32 })));`,
  });
  mkdirSync(join(project, 'node_modules'));
  for (const scope of ['@noble', '@types']) {
    symlinkSync(resolve('node_modules', scope), join(project, 'node_modules', scope));
  }
  expect(output(project, process.execPath, TSC)).toBe('');
  expect(output(project, process.execPath, 'main.js', corpusPath('cardano/tx/conway2.tx'))).toBe(
    '1143080n 987eca3e8b64f1abc4110dcf4720fe33786f28efd0990359463eefb5cd10bb19\n',
  );
  const size = gzipSync(bundle("export { decodeTransaction } from './conway/conway.js'"), { level: 9 }).length;
  process.stderr.write(`Conway's decodeTransaction: ${size} bytes\n`);
  expect(size).toBeLessThanOrEqual(32 * 1024);
});
