// One suite in every engine, from the packed tarball. Each must answer as Node does.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'cbor-reader/cddl';
import { buildSync, transformSync } from 'esbuild';
import { inBrowser } from '../support/browsers';
import { output } from '../support/programs';
import { installTarball, scratchFolder, tool, TOOLS, writeFiles } from './support';

const project = scratchFolder();
const run = (program, ...args) => output(project, program, ...args).trim();
let expected;

beforeAll(() => {
  installTarball(project);
  writeFiles(project, {
    'package.json': JSON.stringify({
      ...JSON.parse(readFileSync(join(project, 'package.json'), 'utf8')),
      type: 'module',
    }),
    'suite.js': readFileSync('tests/platforms/suite.js'),
    'order.js': transformSync(
      generate('order = [id: bytes, tree] tree = -9007199254740993..9223372036854775807 / [* tree]'),
      { loader: 'ts' },
    ).code,
    'print.js': "import { answers } from './suite.js'; console.log(await answers());",
  });
  expected = run(process.execPath, 'print.js');
});

function bundle(code, format = 'iife') {
  const stdin = { contents: `import { answers } from './suite.js'; ${code}`, resolveDir: project };
  return buildSync({ stdin, bundle: true, format, write: false }).outputFiles[0].text;
}

/** Runs a script that can use the packages of the tools. */
const withTools = (script, ...args) =>
  output(TOOLS, process.execPath, '--input-type=module', '--eval', script, ...args).trim();

const PRINTING = 'answers().then(print, (error) => print(`${error}\\n${error.stack}`));';

async function inPage(name) {
  const results = [];
  const main = bundle('export const main = async (report) => report(await answers());', 'esm');
  await inBrowser(name, { 'main.js': main }, null, (result) => results.push(result));
  return results[0];
}

const ENGINES = {
  'the current Node': () => run(tool('node'), 'print.js'),
  Bun: () => run(tool('bun'), '--no-install', 'print.js'),
  Deno: () => run(tool('deno'), 'run', '--quiet', '--no-remote', '--allow-read', 'print.js'),
  Chromium: () => inPage('Chromium'),
  Firefox: () => inPage('Firefox'),
  workerd() {
    writeFiles(project, {
      'worker.js': bundle('export default { async test() { console.log(await answers()); } };', 'esm'),
      'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [(name = "suite", worker = (
          modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2025-01-01"))]);`,
    });
    return run(tool('workerd'), 'test', 'config.capnp');
  },
  QuickJS() {
    writeFiles(project, { 'quickjs.js': bundle(PRINTING) });
    const script = `import { readFileSync } from 'node:fs'; import { getQuickJS } from 'quickjs-emscripten';
      const vm = (await getQuickJS()).newContext();
      vm.setProp(vm.global, 'print', vm.newFunction('print', (text) => console.log(vm.getString(text))));
      vm.unwrapResult(vm.evalCode(readFileSync(process.argv[1], 'utf8')));
      vm.runtime.executePendingJobs();`;
    return withTools(script, join(project, 'quickjs.js'));
  },
  'Hermes, after the React Native preset'() {
    writeFiles(project, { 'modern.js': bundle(PRINTING) });
    const script = `import { writeFileSync } from 'node:fs'; import { transformFileSync } from '@babel/core';
      const presets = [['module:@react-native/babel-preset', { enableBabelRuntime: false }]];
      writeFileSync(process.argv[2], transformFileSync(process.argv[1], { presets, configFile: false, babelrc: false }).code);`;
    withTools(script, join(project, 'modern.js'), join(project, 'hermes.js'));
    const folder = { linux: 'linux64-bin', darwin: 'osx-bin' }[process.platform];
    return run(join(TOOLS, 'node_modules/hermes-engine-cli', folder, 'hermes'), '-w', 'hermes.js');
  },
};

test("Node's own answers are right", () => {
  const { tokens, objects, errors, generated, stream } = JSON.parse(expected);
  expect(tokens.slice(0, 9)).toEqual([2, 'fee', '18446744073709551615n', 'é水😀', null, '0102', 'ab', '-1000n', 1.5]);
  expect(Object.keys(objects[1])).toEqual(['fee', 'é水😀']);
  expect(errors.map(([, isOurs, code]) => isOurs && code).join(' ')).toBe(
    'truncated invalid-hex duplicate-key non-conforming invalid-utf8 type-mismatch non-conforming',
  );
  expect(generated).toEqual({ id: 'ab', tree: ['1n', ['2n']] });
  expect([stream[0], stream[2], stream[3]]).toEqual([2, '01', expect.stringContaining('the end of the input')]);
});

test.each(Object.keys(ENGINES))('%s gives the same', async (name) => {
  const answers = await ENGINES[name]();
  expect(answers.startsWith('{') ? JSON.parse(answers) : answers).toEqual(JSON.parse(expected));
});
