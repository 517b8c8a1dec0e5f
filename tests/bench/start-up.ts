// How long `await import(…)` takes in a new Node process, for the package as it is installed and for cbor-x.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { median } from './measure';

const ROUNDS = 41;

/** It times only the import, since Node's own start is the same for both sides. */
const PROGRAM = `const start = performance.now();
await import(process.argv[2]);
const end = performance.now();
console.log(end - start);`;

function millisecondsToImport(project, name) {
  // A loader or a compile cache from the environment would change what is measured.
  const env = { ...process.env, NODE_OPTIONS: '', NODE_DISABLE_COMPILE_CACHE: '1' };
  return Number(execFileSync(process.execPath, ['main.mjs', name], { cwd: project, env, encoding: 'utf8' }));
}

/**
 * Imports the two packages in turns. Returns each one's median time in milliseconds, the median of the rounds' ratios,
 * and the quartiles of those ratios as `range`.
 */
export function measureStartUp() {
  const project = mkdtempSync(join(tmpdir(), 'cbor-start-up-'));
  try {
    for (const name of ['package.json', 'dist']) {
      cpSync(name, join(project, 'node_modules/cbor-reader', name), { recursive: true });
    }
    symlinkSync(resolve('node_modules/cbor-x'), join(project, 'node_modules/cbor-x'));
    writeFileSync(join(project, 'main.mjs'), PROGRAM);
    const round = () => ['cbor-reader', 'cbor-x'].map((name) => millisecondsToImport(project, name));
    // The first round fills the system's file cache.
    round();
    const rounds = Array.from({ length: ROUNDS }, round);
    const ratios = rounds.map(([ours, peer]) => peer / ours).sort((a, b) => a - b);
    return {
      ours: median(rounds.map(([ours]) => ours)),
      peer: median(rounds.map(([, peer]) => peer)),
      ratio: median(ratios),
      range: [ratios[ROUNDS >> 2], ratios.at(-1 - (ROUNDS >> 2))],
    };
  } finally {
    rmSync(project, { recursive: true });
  }
}
