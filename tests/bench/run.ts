// Usage: npm run bench [-- FOLDER] [--only PATTERN] [--engine PATTERN]. See docs/performance.md.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { isNativeAccelerationEnabled } from 'cbor-x';
import { loadData } from './data';
import { ENGINES, inOwnProcess } from './engines';
import { WORKLOADS } from './scaling';
import { measureStartUp } from './start-up';

const PEERS = `@cardano-sdk/core @emurgo/cardano-serialization-lib-nodejs cbor-x @atcute/cbor @jsonjoy.com/json-pack
  @ipld/dag-cbor cborg cbor2 @emurgo/cardano-serialization-lib-browser @lucid-evolution/plutus
  @dcspark/cardano-multiplatform-lib-nodejs hash-wasm`.split(/\s+/);

/** Rounds whose ratios differ by more than this factor are given as a range. */
const STEADY = 1.25;

const { values, positionals } = parseArgs({
  options: { only: { type: 'string', default: '' }, engine: { type: 'string', default: '' } },
  allowPositionals: true,
});
const isWanted = (name) => new RegExp(values.only).test(name);
const line = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const table = (...titles) => [console.log(), line(...titles), line(...titles.map(() => '---'))];
const round = (value) => Number(value.toPrecision(value >= 100 ? 3 : 2 + Number(value >= 1 && value < 10)));
const megabytes = (bytes) => round(bytes / 1e6);

/** Whether an engine slows down after a program has kept values differs from one process to the next. */
async function worstOf(count, run) {
  const results = [];
  while (results.length < count) results.push(...(await run()));
  return results.sort((a, b) => a.ratio - b.ratio)[0];
}

async function printRatios(scratch) {
  const engines = ENGINES.filter(({ name }) => new RegExp(values.engine, 'i').test(name));
  for (const { name, version } of engines) if (!version) console.log(`${name} is not installed, and is left out.`);
  const installed = engines.filter(({ version }) => version);
  const rows = new Map();
  const notes = new Set();
  for (const [column, { run }] of installed.entries()) {
    const [works] = await run(scratch, '');
    const results = [];
    for (const work of works.filter(isWanted)) {
      if (!work.includes('worst of eight')) results.push(...(await run(scratch, work)));
      else results.push(await worstOf(8, () => run(scratch, work)));
    }
    for (const { work, against, ratio, range, ours, leftOut } of results) {
      if (leftOut.length > 0) {
        notes.add(
          `Left out of "${work}" against ${against}, as one side refuses: ${leftOut.length > 8 ? `${leftOut.length} inputs` : leftOut.join(', ')}.`,
        );
      }
      if (!ratio) continue;
      const title = `${work} | ${against}`;
      if (!rows.has(title)) {
        rows.set(
          title,
          installed.map(() => ''),
        );
      }
      const isSteady = range[1] / range[0] <= STEADY;
      rows.get(title)[column] = `${isSteady ? round(ratio) : range.map(round).join('–')}× (${round(ours)})`;
    }
  }
  table('Work', 'Against', ...installed.map(({ name, version }) => `${name} ${version}`));
  for (const [title, cells] of rows) line(title, ...cells);
  console.log(`\nIn brackets: our MB/s.\n${[...notes].join('\n')}`);
}

function printStartUp() {
  const { ours, peer, ratio, range } = measureStartUp();
  table('Work', 'Against', 'Ratio', 'Its quartiles', 'Our time, ms', "The peer's time, ms");
  line('import in a new process', 'cbor-x', `${round(ratio)}×`, range.map(round).join('–'), round(ours), round(peer));
}

function printScaling() {
  table('Workload', 'Time, ms', 'At 10× the size', 'Input and result, MB', 'At 10× the size', 'Peak resident, MB');
  for (const name of Object.keys(WORKLOADS)) {
    const [[small], [large]] = ['1', '10'].map((scale) => inOwnProcess('scaling.ts', name, scale));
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
  console.error(`There is no folder ${folder}.`);
  process.exit(2);
}
const { generated, modules, ...data } = loadData(folder);
const versions = PEERS.map(
  (name) => `${name} ${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`,
);
console.log(`${cpus().length} × ${cpus()[0].model}; ${versions.join(', ')}.`);
console.log(
  `cbor-x's native add-on is ${isNativeAccelerationEnabled ? 'on' : 'OFF'}. Generated data: ${generated.join(', ') || 'none'}.`,
);
if (!modules.conway) console.log("The folder lacks Conway's schema, so the generated deserializer is left out.");

const scratch = mkdtempSync(join(tmpdir(), 'cbor-bench-'));
try {
  const asHex = (list) => list.map(({ name, bytes }) => ({ name, hex: bytes.toString('hex') }));
  const lists = Object.entries(data).map(([kind, list]) => [kind, asHex(list)]);
  writeFileSync(join(scratch, 'data.json'), JSON.stringify(Object.fromEntries(lists)));
  mkdirSync(join(scratch, 'node_modules'));
  symlinkSync(resolve('.'), join(scratch, 'node_modules/cbor-reader'));
  for (const [name, code] of Object.entries(modules)) writeFileSync(join(scratch, `${name}.mjs`), code);
  const index = Object.keys(modules).map((name) => `export * as ${name} from './${name}.mjs';`);
  writeFileSync(join(scratch, 'generated.mjs'), `${index.join('\n')} export {};`);
  await printRatios(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
if (isWanted('import in a new process')) printStartUp();
if (isWanted('scaling')) printScaling();
if (isWanted('huge array')) {
  const [{ bytes, items, ms, peak }] = inOwnProcess('scaling.ts', 'huge');
  console.log(
    `\nAn array of ${round(bytes / 1e9)} GB and ${items} items: ${round(ms / 1000)} s, ${megabytes(peak)} MB resident at most.`,
  );
}
