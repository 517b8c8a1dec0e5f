// Usage: npm run bench [-- FOLDER] [--only PATTERN]. See docs/performance.md.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { isNativeAccelerationEnabled } from 'cbor-x';
import { loadData } from './data';
import { accepted, compare } from './measure';
import { makeRows } from './rows';
import { WORKLOADS } from './scaling';

const { values, positionals } = parseArgs({
  options: { only: { type: 'string', default: '' } },
  allowPositionals: true,
});
const isWanted = (name) => new RegExp(values.only).test(name);
const line = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const table = (...titles) => [console.log(), line(...titles), line(...titles.map(() => '---'))];
const round = (value) => Number(value.toPrecision(value >= 100 ? 3 : 2 + Number(value >= 1 && value < 10)));
const megabytes = (bytes) => round(bytes / 1e6);

async function printRatios(data, scratch) {
  const notes = [];
  table('Work', 'Against', 'Ours, MB/s', 'Theirs, MB/s', 'Ratio', 'Target');
  for (const { work, target, inputs, ours, peers, others } of makeRows(data, scratch)) {
    if (!isWanted(work)) continue;
    const readable = await accepted(ours, inputs);
    for (const [name, peer] of Object.entries({ ...peers, ...others })) {
      const shared = await accepted(peer, readable);
      const missing = inputs.filter((input) => !shared.includes(input));
      const refused = missing.map((input) => input.name);
      if (missing.length > 0) {
        notes.push(`Left out of "${work}" against ${name}, as one side refuses: ${refused.join(', ')}.`);
      }
      if (shared.length === 0) continue;
      const result = await compare(ours, peer, shared);
      const goal = target && name in peers ? `${target}×${result.ratio < target ? ', missed' : ''}` : '';
      line(work, name, round(result.ours), round(result.peer), `${round(result.ratio)}×`, goal);
    }
  }
  console.log(`\n${notes.join('\n')}`);
}

function inOwnProcess(...args) {
  const flags = ['--expose-gc', '--import', 'tsx', 'tests/bench/scaling.ts'];
  return JSON.parse(execFileSync(process.execPath, [...flags, ...args], { encoding: 'utf8' }));
}

function printScaling() {
  table('Workload', 'Time, ms', 'At 10× the size', 'Input and result, MB', 'At 10× the size', 'Peak resident, MB');
  for (const name of Object.keys(WORKLOADS)) {
    const [small, large] = ['1', '10'].map((scale) => inOwnProcess(name, scale));
    const growth = (key) => `${round(large[key] / small[key])}×`;
    line(
      name,
      round(small.ms),
      growth('ms'),
      megabytes(small.bytes),
      growth('bytes'),
      `${megabytes(small.peak)}, ${megabytes(large.peak)}`,
    );
  }
}

const folder = positionals[0]
  ? resolve(process.env.INIT_CWD ?? '', positionals[0])
  : (process.env.CBOR_CORPUS ?? '../shared/corpus');
if (positionals[0] && !existsSync(folder)) {
  console.error(`There is no folder ${folder}`);
  process.exit(2);
}
const data = loadData(folder);
const versions = ['@cardano-sdk/core', 'cbor-x', '@atcute/cbor', '@ipld/dag-cbor', 'cborg', 'cbor2'].map(
  (name) => `${name} ${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`,
);
console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}; ${versions.join(', ')}.`);
console.log(
  `cbor-x's native add-on is ${isNativeAccelerationEnabled ? 'on' : 'OFF'}. Generated data: ${data.generated.join(', ') || 'none'}.`,
);

const scratch = mkdtempSync(join(tmpdir(), 'cbor-bench-'));
try {
  await printRatios(data, scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
if (isWanted('scaling')) printScaling();
if (isWanted('huge array')) {
  const { bytes, items, ms, peak } = inOwnProcess('huge');
  console.log(
    `\nAn array of ${round(bytes / 1e9)} GB and ${items} items: ${round(ms / 1000)} s, ${megabytes(peak)} MB resident at most.`,
  );
}
