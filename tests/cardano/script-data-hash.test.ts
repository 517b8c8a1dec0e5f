import csl from '@emurgo/cardano-serialization-lib-nodejs';
import { blake2b } from '@noble/hashes/blake2.js';
import { decodeBlock, decodeTransaction, decodeWitnessSet, scriptDataHash } from 'cbor-reader/cardano';
import fc from 'fast-check';
import { runs } from '../support/arbitraries';
import { corpusJson, corpusTest, corpusText } from '../support/corpus';
import { bytes, hex } from '../support/helpers';

const hashOf = (preimage) => hex(blake2b(bytes(preimage), { dkLen: 32 }));
const withWitnesses = (input) => ({ witnesses: decodeWitnessSet(input) });

const REDEEMERS = '81 840000d87980820102';
const DATUMS = '81d87980';

// prettier-ignore
test.each([
  [`a105${REDEEMERS}`, { plutusV2: [1, -1] }, undefined, `${REDEEMERS} a1 01820120`],
  [`a105${REDEEMERS}`, { plutusV1: [24] }, undefined, `${REDEEMERS} a1 4100 449f1818ff`],
  [`a105${REDEEMERS}`, { plutusV1: [], plutusV4: [4], plutusV3: [3n], plutusV2: [2] }, undefined, `${REDEEMERS} a4 018102 028103 038104 4100429fff`],
  [`a105${REDEEMERS}`, { plutusV1: undefined, plutusV3: [-0] }, undefined, `${REDEEMERS} a1 028100`],
  [`a2 05${REDEEMERS} 04${DATUMS}`, { plutusV3: [] }, 'alonzo', `${REDEEMERS} ${DATUMS} a10280`],
  ['a2 05bf82001800 8200820102ff 04d901029f1801ff', { plutusV3: [] }, undefined, 'bf82001800 8200820102ff d901029f1801ff a10280'],
  [`a2 05${REDEEMERS} 0480`, { plutusV3: [] }, undefined, `${REDEEMERS} a10280`],
  [`a104${DATUMS}`, {}, undefined, `a0 ${DATUMS} a0`],
  [`a104${DATUMS}`, {}, 'dijkstra', `a0 ${DATUMS} a0`],
  [`a104${DATUMS}`, {}, 'babbage', `80 ${DATUMS} a0`],
  [`a104${DATUMS}`, {}, 'alonzo', `80 ${DATUMS} a0`],
  [`a2 059fff 04${DATUMS}`, {}, 'conway', `9fff ${DATUMS} a0`],
  ['a0', { plutusV2: [] }, undefined, 'a0 a10180'],
])('the hash covers the original bytes of %s, and then the cost models (%#)', (witnesses, costModels, era, preimage) =>
  expect(scriptDataHash(withWitnesses(witnesses), costModels, { era })).toBe(hashOf(preimage)),
);

test.each([
  [23, '17'],
  [255, '18ff'],
  [256, '190100'],
  [65_536, '1a00010000'],
  [2 ** 32 - 1, '1affffffff'],
  [2 ** 32, '1b0000000100000000'],
  [-24, '37'],
  [-25, '3818'],
  [2n ** 63n - 1n, '1b7fffffffffffffff'],
  [-(2n ** 63n), '3b7fffffffffffffff'],
])('the cost %s has its shortest head', (cost, encoded) =>
  expect(scriptDataHash(withWitnesses('a0'), { plutusV2: [cost] })).toBe(hashOf(`a0 a10181${encoded}`)),
);

test('a very long cost model does not overflow the stack', () =>
  expect(scriptDataHash(withWitnesses('a0'), { plutusV1: Array(200_000).fill(1) })).toBe(
    hashOf(`a0 a14100 5a00030d42 9f${'01'.repeat(200_000)}ff`),
  ));

test.each(['a0', 'a10480', 'a20480 0580', 'a105a0', 'a100818241aa41bb'])('the witnesses %s need no hash', (input) =>
  expect(scriptDataHash(withWitnesses(input), {})).toBeUndefined(),
);

test.each([
  [{}, undefined, RangeError, 'costModels must have a language'],
  [{ plutusV2: undefined }, undefined, RangeError, 'costModels must have a language'],
  [{ PlutusV2: [1] }, undefined, RangeError, 'plutusV1,plutusV2,plutusV3,plutusV4, and not "PlutusV2"'],
  [{ plutusV2: [1], native: [] }, undefined, RangeError, 'and not "native"'],
  [{ plutusV2: [1, 0.5] }, undefined, RangeError, 'costModels.plutusV2[1] must be a safe integer'],
  [{ plutusV2: [2 ** 53] }, undefined, RangeError, 'costModels.plutusV2[0]'],
  [{ plutusV2: [2n ** 63n] }, undefined, RangeError, 'costModels.plutusV2[0]'],
  [{ plutusV2: ['1'] }, undefined, TypeError, 'costModels.plutusV2[0]'],
  [{ plutusV2: Array(1) }, undefined, TypeError, 'costModels.plutusV2[0]'],
  [{ plutusV2: { addInteger: 1 } }, undefined, TypeError, 'costModels.plutusV2 must be an array'],
  [new Map([['plutusV2', [1]]]), undefined, TypeError, 'costModels must be an object'],
  [[1], undefined, TypeError, 'costModels must be an object'],
  [undefined, undefined, TypeError, 'costModels must be an object'],
  [{ plutusV2: [1] }, { era: 'Conway' }, RangeError, 'era must be one of'],
  [{ plutusV2: [1] }, 'babbage', TypeError, 'options must be an object'],
])('bad cost models and options are rejected (%#)', (costModels, options, type, message) => {
  const call = () => scriptDataHash(withWitnesses(`a105${REDEEMERS}`), costModels, options);
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});

test('cardano-serialization-lib computes the same hash for any cost models', () => {
  const costs = fc.array(fc.oneof(fc.bigInt(-(2n ** 63n) + 1n, 2n ** 63n - 1n), fc.integer(), fc.nat(300)), {
    maxLength: 300,
    size: 'max',
  });
  const models = fc.dictionary(fc.constantFrom('plutusV1', 'plutusV2', 'plutusV3'), costs, { minKeys: 1 });
  const sets = fc.constantFrom(`a105${REDEEMERS}`, `a2 04d90102${DATUMS} 05a1820000 82d87980820102`);
  fc.assert(
    fc.property(models, sets, (costModels, input) => {
      const theirs = csl.Costmdls.new();
      for (const [language, list] of Object.entries(costModels)) {
        const model = csl.CostModel.new();
        list.forEach((cost, i) => model.set(i, csl.Int.from_str(`${cost}`)));
        theirs.insert(csl.Language[`new_plutus_v${language.at(-1)}`](), model);
      }
      const set = csl.TransactionWitnessSet.from_bytes(bytes(input));
      expect(scriptDataHash(withWitnesses(input), costModels)).toBe(
        csl.hash_script_data(set.redeemers(), theirs, set.plutus_data()).to_hex(),
      );
    }),
    runs(100),
  );
});

corpusTest.each([
  ['conway2', ['plutusV1']],
  ['hydra-init', ['plutusV2']],
  ['conway5', ['plutusV3']],
  ['conway6', ['plutusV3']],
  ['conway9', ['plutusV1', 'plutusV2', 'plutusV3']],
  ['datum-only', []],
])('the transaction %s has the hash that is computed for %j', (name, languages) => {
  const all = corpusJson('cardano/cost-models.json');
  const transaction = decodeTransaction(corpusText(`cardano/tx/${name}.tx`));
  const costModels = Object.fromEntries(languages.map((language) => [language, all[language]]));
  expect(transaction.body.scriptDataHash).toHaveLength(64);
  expect(scriptDataHash(transaction, costModels)).toBe(transaction.body.scriptDataHash);
});

corpusTest.each(['alonzo12', 'alonzo27'])('each transaction of %s that has no redeemers has its hash', (name) => {
  const { era, transactions } = decodeBlock(corpusText(`cardano/block/${name}.block`));
  const plain = transactions.filter(({ witnesses }) => witnesses.redeemers.length === 0);
  expect(plain.map((each) => scriptDataHash(each, {}, { era }))).toEqual(plain.map(({ body }) => body.scriptDataHash));
  expect(plain.some(({ body }) => body.scriptDataHash)).toBe(true);
});
