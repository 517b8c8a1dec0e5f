// The Cardano SDK on our reader, from the packed tarball: under Node's flag, in each bundler and in Jest.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { corpusFiles, corpusTest, corpusText } from '../support/corpus';
import { output } from '../support/programs';
import { PROGRAMS, REPLACED, UNCHANGED } from './sdk-app';
import { installTarball, scratchFolder, tool, TOOLS, writeFiles } from './support';

const scratch = scratchFolder();
const app = join(scratch, 'app');
const inApp = (...path) => join(app, 'node_modules', ...path);
const copySdk = (to) => cpSync('node_modules/@cardano-sdk/core', to, { recursive: true });

/** How many changed copies of the SDK have been made. */
let changes = 0;

beforeAll(() => {
  installTarball(app);
  // The copies of the SDK find its dependencies here.
  symlinkSync(resolve('node_modules'), join(scratch, 'node_modules'));
  copySdk(inApp('@cardano-sdk/core'));
  copySdk(inApp('aliased'));
  // As pnpm lays it out: from where this one really stands, cbor-reader cannot be found.
  copySdk(join(scratch, 'store/node_modules/@cardano-sdk/core'));
  symlinkSync(join(scratch, 'store/node_modules/@cardano-sdk/core'), inApp('linked'));
  symlinkSync(join(TOOLS, 'node_modules/sdk47'), inApp('sdk47'));
  for (const name of ['vite', 'vite7', 'webpack', '@rspack']) {
    symlinkSync(join(TOOLS, 'node_modules', name), inApp(name));
  }
  symlinkSync(join(TOOLS, 'node_modules/@rollup'), inApp('@rollup'));
  writeFiles(app, {
    'main.mjs': `${PROGRAMS.import('@cardano-sdk/core')} console.log(report);`,
    'main.cjs': `${PROGRAMS.require('@cardano-sdk/core')} console.log(report);`,
  });
}, 600_000);

describe.each([
  ['this Node', process.execPath],
  ['the current Node', tool('node')],
])('--import cbor-reader/register in %s', (_, node) => {
  function run(code, way) {
    const file = way === 'import' ? 'program.mjs' : 'program.cjs';
    writeFiles(app, { [file]: code });
    return spawnSync(node, ['--import', 'cbor-reader/register', file], { cwd: app, encoding: 'utf8' });
  }

  test('without it, the SDK has its own reader', () => expect(output(app, node, 'main.mjs')).toBe(UNCHANGED));

  test.each(
    ['import', 'require'].flatMap((way) =>
      ['@cardano-sdk/core', 'aliased', 'linked', 'sdk47'].map((sdk) => [way, sdk]),
    ),
  )('%s of %s', (way, sdk) =>
    expect(run(`${PROGRAMS[way](sdk)} console.log(report);`, way)).toMatchObject({
      stdout: REPLACED,
      stderr: expect.not.stringContaining('cbor-reader'),
    }),
  );

  test('all copies in one process have the one class', () => {
    const code = `import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      const copies = [await import('@cardano-sdk/core'), require('@cardano-sdk/core'), await import('linked'), require('aliased')];
      console.log(new Set([...copies.map((sdk) => sdk.Serialization.CborReader), require('cbor-reader').CborReader]).size);`;
    expect(run(code, 'import').stdout).toBe('1\n');
  });

  const CHANGES = {
    'a new method': (folder) =>
      writeFiles(folder, {
        'CborReader.js': readFileSync(join(folder, 'CborReader.js'), 'utf8').replace(
          '    peekTag() {',
          '    readMore() {\n    }\n$&',
        ),
      }),
    'a moved file': (folder) => {
      renameSync(join(folder, 'CborReader.js'), join(folder, 'Reader.js'));
      writeFiles(folder, {
        'index.js': readFileSync(join(folder, 'index.js'), 'utf8').replace(/\/CborReader(?=\.js|")/, '/Reader'),
      });
    },
  };

  test.each(Object.keys(CHANGES))('an SDK with %s is left alone, with a warning', (change) => {
    const name = `changed-${++changes}`;
    const root = join(scratch, name, 'node_modules/@cardano-sdk/core');
    copySdk(root);
    symlinkSync(root, inApp(name));
    for (const format of ['esm', 'cjs']) CHANGES[change](join(root, 'dist', format, 'Serialization/CBOR'));
    for (const way of ['import', 'require']) {
      const { stdout, stderr } = run(`${PROGRAMS[way](name)} console.log(report);`, way);
      expect([stdout, stderr.match(/cbor-reader leaves the @cardano-sdk\/core in .* alone/g)?.length]).toEqual([
        UNCHANGED,
        1,
      ]);
    }
  });
});

corpusTest('real transactions read the same with the flag as without', () => {
  const inputs = corpusFiles('cardano/tx')
    .filter((file) => !file.includes('byron'))
    .map(corpusText);
  writeFiles(app, {
    'inputs.json': JSON.stringify(inputs),
    'corpus.cjs': `const { Serialization } = require('@cardano-sdk/core');
      const all = require('./inputs.json').map((hex) => Serialization.Transaction.fromCbor(hex).toCore());
      const text = require('node:util').inspect(all, { depth: null, maxArrayLength: null, maxStringLength: null });
      console.log(all.length, require('node:crypto').createHash('sha256').update(text).digest('hex'));`,
  });
  const without = output(app, process.execPath, 'corpus.cjs');
  expect(without).toMatch(/^22 /);
  expect(output(app, process.execPath, '--import', 'cbor-reader/register', 'corpus.cjs')).toBe(without);
});

describe('bundlers', () => {
  /** Runs a script in the app, and returns its output. */
  function script(code) {
    writeFiles(app, { 'script.mjs': code });
    return output(app, process.execPath, 'script.mjs');
  }

  const withVite =
    (vite) => (entry) => `import { build } from '${vite}'; import { vitePlugin } from 'cbor-reader/plugins';
    const rollupOptions = { output: { format: 'cjs', entryFileNames: 'bundle.cjs' } };
    await build({ logLevel: 'error', plugins: [vitePlugin()], ssr: { noExternal: true }, build: { ssr: '${entry}', outDir: 'out', rollupOptions } });`;

  const withWebpack =
    (bundler) => (entry) => `import webpack from '${bundler}'; import { webpackPlugin } from 'cbor-reader/plugins';
      const options = { entry: './${entry}', mode: 'production', optimization: { minimize: false }, target: 'node' };
      webpack({ ...options, output: { path: process.cwd() + '/out', filename: 'bundle.cjs' }, plugins: [webpackPlugin()] }, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
      });`;

  const BUILDS = {
    esbuild: (entry) => `import { build } from 'esbuild'; import { esbuildPlugin } from 'cbor-reader/plugins';
      await build({ entryPoints: ['${entry}'], bundle: true, platform: 'node', outfile: 'out/bundle.cjs', plugins: [esbuildPlugin()] });`,
    webpack: withWebpack('webpack'),
    Rspack: withWebpack('@rspack/core'),
    Rollup: (entry) => `import { rollup } from 'rollup'; import { vitePlugin } from 'cbor-reader/plugins';
      import commonjs from '@rollup/plugin-commonjs'; import json from '@rollup/plugin-json'; import resolve from '@rollup/plugin-node-resolve';
      const bundle = await rollup({ input: '${entry}', logLevel: 'silent', plugins: [vitePlugin(), resolve({ exportConditions: ['node'] }), commonjs(), json()] });
      await bundle.write({ file: 'out/bundle.cjs', format: 'cjs', inlineDynamicImports: true });`,
    Vite: withVite('vite'),
    'Vite 7': withVite('vite7'),
  };

  test.each(Object.keys(BUILDS).flatMap((name) => ['main.mjs', 'main.cjs'].map((entry) => [name, entry])))(
    '%s bundles %s',
    (name, entry) => {
      mkdirSync(join(app, 'out'), { recursive: true });
      writeFiles(app, { 'out/bundle.cjs': '' });
      script(BUILDS[name](entry));
      expect(output(app, process.execPath, 'out/bundle.cjs')).toBe(REPLACED);
    },
  );

  test.each(Object.keys(BUILDS))('%s gives import and require one copy of the package', (name) => {
    writeFiles(app, {
      'other.cjs': "module.exports = require('cbor-reader');",
      'both.mjs':
        "import { readValue } from 'cbor-reader'; import other from './other.cjs'; console.log(readValue(new other.CborReader('01')));",
    });
    script(BUILDS[name]('both.mjs'));
    expect(output(app, process.execPath, 'out/bundle.cjs')).toBe('1\n');
  });

  test.each(['vite', 'vite7'])("%s's development server bundles the SDK with the app's copy of our reader", (vite) => {
    const served = script(`import { createServer } from '${vite}'; import { vitePlugin } from 'cbor-reader/plugins';
      const options = { logLevel: 'silent', optimizeDeps: { entries: ['main.mjs'], force: true }, server: { host: '127.0.0.1', port: 0 } };
      const server = await (await createServer({ ...options, plugins: [vitePlugin()] })).listen();
      const urls = new Set([new URL('main.mjs', server.resolvedUrls.local[0]).href]);
      let all = '';
      for (const url of urls) {
        const code = await (await fetch(url)).text();
        for (const [, path] of code.matchAll(/from "(\\/node_modules[^"]*)"/g)) urls.add(new URL(path, url).href);
        all += code;
      }
      await server.close();
      console.log(['readFixedByteString(length)', '_CborReader_nestedItems', 'fromFlattenedCbor'].map((mark) => Math.min(2, all.split(mark).length - 1)).join());`);
    expect(served).toBe('1,0,2\n');
  });
});

test('Jest takes the resolver, and can require the package', () => {
  writeFiles(app, {
    'jest.config.json': JSON.stringify({
      resolver: 'cbor-reader/jest-resolver',
      transform: {},
      testMatch: ['<rootDir>/*.spec.cjs'],
    }),
    'sdk.spec.cjs': `${PROGRAMS.require('@cardano-sdk/core')} test('sdk', () => process.stdout.write(report + '\\n') && undefined);`,
  });
  expect(output(app, process.execPath, resolve('node_modules/jest/bin/jest.js'))).toBe(REPLACED);
});

/** The command that the manual gives for a host. */
const commandFor = (host) =>
  new RegExp(`^\\| ${host} \\| \`(.*)\` \\|$`, 'm').exec(readFileSync('docs/migrating.md', 'utf8'))[1];

function runLine(line) {
  const [program, ...args] = line.split(' ');
  return spawnSync(tool(program), args, {
    cwd: app,
    encoding: 'utf8',
    env: { ...process.env, DENO_NO_UPDATE_CHECK: '1' },
  });
}

describe.each(['Bun', 'Deno'])("%s, with the manual's command", (host) => {
  beforeAll(() => cpSync(join(app, 'main.mjs'), join(app, 'app.js')));

  test('without the flag, the SDK has its own reader', () =>
    expect(runLine(commandFor(host).replace(/--preload \S+ /, '')).stdout).toBe(UNCHANGED));

  test.each(['app.js', 'main.cjs'])('with it, %s has ours', (file) =>
    expect(runLine(commandFor(host).replace('app.js', file))).toMatchObject({
      stdout: REPLACED,
      stderr: expect.not.stringContaining('cbor-reader'),
    }),
  );
});

test('Deno warns where it may not read the SDK', () =>
  expect(runLine(commandFor('Deno').replace(/--allow-read\S* /, '')).stderr).toMatch(
    /cbor-reader leaves .* --allow-read/,
  ));

test.each([
  ['metroResolver()', 'esm', REPLACED],
  ['metroResolver((context, ...rest) => context.resolveRequest(context, ...rest))', 'cjs', REPLACED],
  ['null', 'cjs', UNCHANGED],
])('Metro with resolveRequest: %s, on the build in %s', (resolveRequest, format, report) => {
  // Metro maps every file in sight, so this project has just the reader's part of the SDK.
  const project = join(scratch, 'metro');
  const sdk = '@cardano-sdk/core';
  const part = `${sdk}/dist/${format}/Serialization/CBOR`;
  for (const path of ['cbor-reader', part]) {
    cpSync(inApp(path), join(project, 'node_modules', path), { recursive: true });
  }
  const inTools = (name) => JSON.stringify(join(TOOLS, 'node_modules', name));
  writeFiles(project, {
    'package.json': '{}',
    [`node_modules/${sdk}/package.json`]: JSON.stringify({
      name: sdk,
      main: `dist/${format}/Serialization/CBOR/index.js`,
    }),
    'main.js': `import * as sdk from '${sdk}'; import * as ours from 'cbor-reader';
      const same = (name) => sdk[name] === ours[name];
      console.log([same('CborReader'), Number(new sdk.CborReader('1a00029810').readInt()), same('CborContentException')].join());`,
    'build.cjs': `const Metro = require(${inTools('metro')}); const { metroResolver } = require('cbor-reader/plugins');
      const isOutside = (request) => /^(@cardano-sdk\\/util|buffer|ts-custom-error)$/.test(request);
      const swap = ${resolveRequest};
      const resolveRequest = (context, request, platform) =>
        isOutside(request) ? { type: 'sourceFile', filePath: __dirname + '/outside.js' } : (swap ?? context.resolveRequest)(context, request, platform);
      require(${inTools('metro-config')}).getDefaultConfig(__dirname).then((defaults) => {
        const config = require(${inTools('metro-config')}).mergeConfig(defaults, {
          watchFolders: [__dirname, ${inTools('metro-runtime')}], cacheStores: [], maxWorkers: 1, reporter: { update() {} },
          resolver: { resolveRequest, useWatchman: false, nodeModulesPaths: [${inTools('')}] },
          transformer: { getTransformOptions: async () => ({ transform: { experimentalImportSupport: true } }) },
        });
        return Metro.runBuild(config, { entry: 'main.js', out: 'bundle.js', minify: false, platform: 'ios' });
      });`,
    'outside.js': 'module.exports = { CustomError: Error, Buffer };',
  });
  output(project, process.execPath, 'build.cjs');
  expect(output(project, process.execPath, 'bundle.js')).toBe(report);
});

describe.each([
  ['Vitest 4 in this Node', 'vitest', process.execPath],
  ['Vitest 5 in the current Node', 'vitest5', tool('node')],
])('%s', (_, vitest, node) => {
  const project = join(app, vitest);
  const include = ['sdk.vitest.mjs'];

  beforeAll(() => {
    mkdirSync(join(project, 'node_modules'), { recursive: true });
    symlinkSync(join(TOOLS, 'node_modules', vitest), join(project, 'node_modules/vitest'));
  });

  function run(plugins, options, ...flags) {
    const config = (list, test) =>
      `import { vitePlugin } from 'cbor-reader/plugins'; export default { plugins: ${list}, test: ${JSON.stringify(test)} };`;
    writeFiles(project, {
      'vitest.config.mjs': config(plugins, { include, ...options }),
      'vitest.plain.config.mjs': config('[]', { include }),
      'vitest.plugged.config.mjs': config('[vitePlugin()]', { include }),
      'setup.mjs': "import '@cardano-sdk/core';",
      'global.mjs': 'export function setup() {}',
      'plain.vitest.mjs': "import { expect, test } from 'vitest'; test('plain', () => expect(1).toBe(1));",
      'sdk.vitest.mjs': `import { writeFileSync } from 'node:fs'; import { test } from 'vitest';
        ${PROGRAMS.import('@cardano-sdk/core')} test('sdk', () => writeFileSync('report.txt', report + '\\n'));`,
      'report.txt': '',
    });
    const { status, stderr } = spawnSync(node, ['node_modules/vitest/vitest.mjs', 'run', ...flags], {
      cwd: project,
      encoding: 'utf8',
    });
    return { status, report: readFileSync(join(project, 'report.txt'), 'utf8'), stderr };
  }

  const SWAPPED = { status: 0, report: REPLACED, stderr: expect.not.stringContaining('cbor-reader') };

  test('without the plug-in, the SDK has its own reader', () => expect(run('[]', {}).report).toBe(UNCHANGED));

  test.each([
    {},
    { pool: 'threads', setupFiles: 'setup.mjs', globalSetup: 'global.mjs' },
    { projects: [{ test: { name: 'a', include } }] },
    { projects: [{ extends: true, test: { name: 'a' } }] },
    { projects: ['vitest.plain.config.mjs'] },
  ])('with it and %j, ours', (options) => expect(run('[vitePlugin()]', options)).toEqual(SWAPPED));

  test('with it in a project alone, ours', () =>
    expect(run('[]', { projects: ['vitest.plugged.config.mjs'] })).toEqual(SWAPPED));

  test.each([
    [{ pool: 'vmThreads' }, []],
    [{}, ['--pool=vmForks']],
  ])('in a pool that the hooks cannot reach (%j %j), it warns and tests still run', (options, flags) =>
    expect(run('[vitePlugin()]', { ...options, include: ['plain.vitest.mjs'] }, ...flags)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('cannot reach the Cardano SDK'),
    }),
  );
});
