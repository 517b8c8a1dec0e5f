// The functions in the guide, on more inputs than the guide has room for.
import * as fs from 'node:fs';
import csl from '@emurgo/cardano-serialization-lib-nodejs';
import * as cardano from 'cbor-reader/cardano';
import { transformSync } from 'esbuild';
import { bytes, head } from '../support/helpers';
import { wrapped } from './fixtures';

/** Runs the guide's program that defines `name`, and returns that function. */
function recipe(name) {
  const blocks = fs.readFileSync('docs/cardano.md', 'utf8').split('```');
  const { code } = transformSync(blocks.find((block) => block.includes(` ${name}(`)).slice('ts'.length), {
    loader: 'ts',
    format: 'cjs',
  });
  const modules = {
    'cbor-reader/cardano': cardano,
    'node:fs': { readFileSync: (file) => fs.readFileSync(`docs/examples/${file}`, 'utf8') },
  };
  return new Function('require', 'console', `${code}; return ${name};`)((id) => modules[id], { log() {} });
}

const mapOf = (fields) =>
  head(5, Object.keys(fields).length) +
  Object.entries(fields).reduce((all, [key, value]) => all + head(0, +key) + value, '');
const bodyOf = (fields) => mapOf({ 0: '80', 1: '80', 2: '00', ...fields });

describe('what leaves and arrives', () => {
  const changeOf = recipe('changeOf');
  const [ME, OTHER] = ['11', '22'].map((byte) => byte.repeat(28));
  const owned = new Map([['aa#0', { coin: 20n, assets: [{ policyId: 'cc', name: '61', quantity: 3n }] }]]);
  const proposal = (account) => `81 840a581d${account}8106826040`;

  // prettier-ignore
  test.each([
    ['an input that is listed twice', { 0: '82 8241aa00 8241aa00' }, { lovelace: -20n, cc61: -3n }, 0n],
    ['outputs to both', { 1: `82 82581d61${ME}8205a141cca1416102 82581d61${OTHER}07` }, { lovelace: 5n, cc61: 2n }, 0n],
    ['an output that only stakes to me', { 1: `81 82583901${OTHER}${ME}07` }, { lovelace: 0n }, 0n],
    ['withdrawals of both', { 5: `a2 581de1${ME}04 581de1${OTHER}09` }, { lovelace: -4n }, 0n],
    ['direct deposits to both', { 25: `a2 581de1${ME}04 581de1${OTHER}09` }, { lovelace: 4n }, 0n],
    ['my proposal', { 20: proposal(`e1${ME}`) }, { lovelace: 0n }, 10n],
    ['a proposal that refunds someone else', { 20: proposal(`e1${OTHER}`) }, { lovelace: 0n }, 0n],
    ['a proposal that refunds a script', { 20: proposal(`f1${ME}`) }, { lovelace: 0n }, 0n],
    ['my registrations', { 4: `83 83078200581c${ME}02 84108200581c${ME}05f6 840c8200581c${ME}810201` }, { lovelace: 0n }, 8n],
    ['my refunds', { 4: `82 83088200581c${ME}02 83118200581c${ME}05` }, { lovelace: 0n }, -7n],
    ["others' certificates", { 4: `83 83078200581c${OTHER}02 83088200581c${OTHER}05 83078201581c${ME}09` }, { lovelace: 0n }, 0n],
    ['a sub-transaction', { 23: `81 83${bodyOf({ 0: '818241aa00', 20: proposal(`e1${ME}`) })}a0f6` }, { lovelace: -20n, cc61: -3n }, 10n],
  ])('%s', (_, fields, change, deposits) =>
    expect(changeOf(cardano.decodeBody(bodyOf(fields)), [ME], owned)).toEqual({ change, deposits }),
  );
});

describe('the script data hash has the language of the script that runs, and of no other', () => {
  const expectedHash = recipe('expectedHash');
  const PROGRAM = '4746010000224981';
  const V2 = '919d4c2c9455016289341b1a14dedf697687af31751170d56a31466e';
  const COSTS = { plutusV1: [1], plutusV2: [2], plutusV3: [3] };
  const outputWith = (language) =>
    cardano.decodeOutput(`a3 00581d71${V2} 0100 03${wrapped(`820${language}${PROGRAM}`)}`);

  function oracle(redeemers) {
    const [models, model] = [csl.Costmdls.new(), csl.CostModel.new()];
    model.set(0, csl.Int.new_i32(2));
    models.insert(csl.Language.new_plutus_v2(), model);
    return csl.hash_script_data(csl.Redeemers.from_bytes(bytes(redeemers)), models).to_hex();
  }

  test.each([
    ['spend', 0, {}],
    ['mint', 1, { 9: `a1581c${V2}a14001` }],
    ['certificate', 2, { 4: `81 82018201581c${V2}` }],
    ["a committee's certificate", 2, { 4: `81 830f8201581c${V2}f6` }],
    ['withdrawal', 3, { 5: `a1581df1${V2}00` }],
    ['vote', 4, { 19: `a1 8203581c${V2} a18241aa008201f6` }],
    ['proposal', 5, { 20: `81 840040 8302a0581c${V2} 826040` }],
  ])('%s', (_, purpose, fields) => {
    const redeemers = `a1820${purpose}00 82d87980820102`;
    const body = bodyOf({ 0: '818241aa00', 18: '818241bb00', ...fields });
    // The V2 script is in the spent output, in the referenced output, or in the witnesses. The other scripts are unused.
    const hashes = [
      [{ aa: 2, bb: 3 }, {}],
      [{ aa: 1, bb: 2 }, {}],
      [{ aa: 1, bb: 3 }, { 6: `81${PROGRAM}` }],
    ].map(([languages, scripts]) => {
      const transaction = cardano.decodeTransaction(`84${body}${mapOf({ 5: redeemers, ...scripts })}f5f6`);
      return expectedHash(transaction, ({ txId }) => outputWith(languages[txId]), COSTS);
    });
    expect(hashes).toEqual(Array(3).fill(oracle(redeemers)));
  });
});
