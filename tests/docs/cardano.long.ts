// The commands of docs/cardano.md, as they stand there, in a fresh project.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { blake2b } from '@noble/hashes/blake2.js';
import { scratchFolder } from '../platforms/support';
import { corpusBytes, corpusFiles, corpusJson, corpusPath, corpusTest, corpusText } from '../support/corpus';
import { bytes, hex } from '../support/helpers';
import { output, TSC } from '../support/programs';
import { Serialization } from '../support/sdk';

const project = scratchFolder();
const [WALLET, DATUM, INDEXER] = [...readFileSync('docs/cardano.md', 'utf8').matchAll(/^```sh\n([^]*?)^```$/gm)].map(
  ([, code]) => code,
);
const shell = (code) =>
  output(
    project,
    'sh',
    '-ec',
    code
      .replaceAll('npx cbor-reader', 'node node_modules/cbor-reader/dist/cli.js')
      .replaceAll('npx tsx', 'node --import tsx'),
  );
const runWith = (program, content) => (
  writeFileSync(join(project, 'input'), content),
  shell(`npx tsx ${program} input`)
);
const hash = (input) => hex(blake2b(bytes(input), { dkLen: 32 }));

const INPUT = `825820${'11'.repeat(32)}00`;
const COLLATERAL = `825820${'22'.repeat(32)}01`;
const ADDRESS = `581d61${'33'.repeat(28)}`;
const DATUM_BYTES = 'd8799f42abcd1903e8ff';
const BODY = `a5 0081${INPUT} 0181a300${ADDRESS}0105028201d8184a${DATUM_BYTES} 0207 0d81${COLLATERAL} 1082${ADDRESS}03`;

corpusTest('its commands run, and its programs compile', () => {
  cpSync('docs/examples/cardano', project, { recursive: true });
  cpSync('docs/examples/vesting.json', join(project, 'vesting.json'));
  for (const file of [...corpusFiles('cddl/cardano', '.cddl'), 'cddl/consensus/block.cddl']) {
    cpSync(corpusPath(file), join(project, 'cddl', basename(file)));
  }
  cpSync(corpusPath('cardano/tx/conway2.tx'), join(project, 'transaction.hex'));
  cpSync(corpusPath('cardano/chunk/01285.chunk'), join(project, 'blocks.chunk'));
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(resolve('.'), join(project, 'node_modules/cbor-reader'));
  for (const name of ['@noble', '@scure', '@types', 'tsx']) {
    symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name));
  }
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');

  const { id, body } = Serialization.Transaction.fromCbor(corpusText('cardano/tx/conway2.tx')).toCore();
  const expected = [
    `id ${id}`,
    ...body.inputs.map(({ txId, index }) => `from ${txId}#${index}`),
    ...body.outputs.flatMap(({ address, value }) => [
      `to ${address} ${value.coins}`,
      ...[...(value.assets ?? [])].map(([asset, count]) => `  + ${count} ${asset.slice(0, 56)}.${asset.slice(56)}`),
    ]),
    `fee ${body.fee}`,
  ];
  expect(
    shell(WALLET)
      .trim()
      .split('\n')
      .filter((line) => !line.startsWith('  datum')),
  ).toEqual(expected);
  expect(shell(DATUM)).toBe('abcd may take it from 1000\n');
  expect(shell(INDEXER).match(/ fee /g)).toHaveLength(233);

  const compilerOptions = {
    strict: true,
    noEmit: true,
    noUnusedLocals: true,
    module: 'nodenext',
    types: ['node'],
    skipLibCheck: true,
  };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(output(project, process.execPath, TSC)).toBe('');
});

corpusTest("the wallet hashes a datum without its wrapper, and shows an invalid transaction's collateral", () => {
  expect(runWith('wallet.ts', `84${BODY}a0f5f6`)).toMatch(
    new RegExp(`from 1{64}#0\nto addr1\\w+ 5\n  datum ${hash(DATUM_BYTES)}\nfee 7\n$`),
  );
  expect(runWith('wallet.ts', `84${BODY}a0f4f6`)).toMatch(/^id \w+\nfrom 2{64}#1\nto addr1\w+ 3\nits scripts fail/);
});

corpusTest('the indexer gives an invalid transaction only its collateral return', () => {
  const { Header_Conway: wrapped } = corpusJson('cddl/consensus/samples.json');
  const header = wrapped.slice('8206d818590351'.length);
  const blockWith = (invalid) => bytes(`8207 85 ${header} 81${BODY} 81a0 a0 ${invalid}`);
  expect(runWith('indexer.ts', blockWith('80'))).toBe(`${hash(BODY)} fee 7\n${hash(BODY)}#0 5\n`);
  expect(runWith('indexer.ts', blockWith('8100'))).toBe(`${hash(BODY)}#1 3\n`);
});

corpusTest('every block of every era goes through the one module, but for one stray', () => {
  const files = [...corpusFiles('cardano/block'), 'cardano/byron-boundary.block'].filter(
    (file) => !file.includes('conway8'),
  );
  const all = Buffer.concat([
    ...files.map((file) => bytes(corpusText(file))),
    corpusBytes('cardano/chunk/01285.chunk'),
  ]);
  expect(runWith('indexer.ts', all).match(/ fee /g).length).toBeGreaterThan(233);
});
