// Writes chain.ts, which reads a block of any era, with one name for a field in all of them.
// Usage: npx tsx generate-chain.ts, with the published schemas in cddl/
import { readFileSync, writeFileSync } from 'node:fs';
import { generate } from 'cbor-reader/cddl';

const ERAS = ['shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway', 'dijkstra'];

/** A rule in each era from `first` on. */
const since = (first: string, rule: string): string[] => ERAS.slice(ERAS.indexOf(first)).map((era) => `${era}.${rule}`);

const published = (name: string): string => readFileSync(`cddl/${name}.cddl`, 'utf8');

// Byron's update proposals have plain integers where the schema has bignums.
const overrides = 'byron.bigint = int / bigint';

const source = generate([published('block'), overrides], {
  edition: 2,
  modules: published,
  rules: ['cardanoBlock'],
  keepBytes: ['byron.tx', ...since('shelley', 'transaction_body')],
  skip: [
    ...since('shelley', 'transaction_witness_set'),
    'shelley.metadata',
    ...since('allegra', 'auxiliary_data'),
    ...since('babbage', 'plutus_data'),
  ],
  rename: Object.fromEntries([
    ...['shelley', 'allegra', 'mary'].map((era) => [`${era}.transaction_body.coin`, 'fee']),
    ...since('babbage', 'babbage_transaction_output.value').map((field) => [field, 'amount']),
  ]),
});
writeFileSync('chain.ts', source);
