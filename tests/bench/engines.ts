// Running the rows in each engine. `scratch` holds data.json, and generated.mjs, which exports the generated modules.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { findBrowser, inBrowser } from '../support/browsers';

/** What a script of this folder prints, as JSON on each line, when it runs in a process of its own. */
export function inOwnProcess(script, ...args) {
  const env = { ...process.env, TSX_TSCONFIG_PATH: 'tests/bench/tsconfig.json' };
  const flags = ['--expose-gc', '--import', 'tsx', `tests/bench/${script}`];
  const lines = execFileSync(process.execPath, [...flags, ...args], { encoding: 'utf8', env }).split('\n');
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** Some peers are quicker on a `Buffer`, and some on a plain `Uint8Array`. Each row takes the better for its peer. */
function inNode(scratch, work) {
  if (!work) return inOwnProcess('in-node.ts', scratch, 'Uint8Array', '');
  const [plain, buffers] = ['Uint8Array', 'Buffer'].map((form) => inOwnProcess('in-node.ts', scratch, form, work));
  return plain.map((result, i) => (buffers[i].ratio < result.ratio ? buffers[i] : result));
}

async function inPage(name, scratch, work) {
  const [{ text }] = buildSync({
    entryPoints: ['tests/bench/in-browser.ts'],
    tsconfig: 'tests/bench/tsconfig.json',
    alias: { generated: join(scratch, 'generated.mjs') },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  const files = {
    'main.js': text,
    'data.json': readFileSync(join(scratch, 'data.json')),
    'cardano_serialization_lib.wasm': readFileSync(
      'node_modules/@emurgo/cardano-serialization-lib-browser/cardano_serialization_lib_bg.wasm',
    ),
    'cardano_multiplatform_lib.wasm': readFileSync(
      'node_modules/@dcspark/cardano-multiplatform-lib-browser/cardano_multiplatform_lib_bg.wasm',
    ),
  };
  const results = [];
  await inBrowser(name, files, work, (result) => results.push(result));
  return results;
}

const browser = (name) => ({ name, version: findBrowser(name)?.version, run: (...args) => inPage(name, ...args) });

/**
 * One that is not installed has no version. Each work runs in a fresh engine, since what that has learnt from one can
 * make a peer several times slower at the next.
 */
export const ENGINES = [
  { name: 'Node', version: process.versions.node.split('.')[0], run: inNode },
  browser('Chromium'),
  browser('Firefox'),
];
