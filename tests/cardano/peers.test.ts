// Against cardano-serialization-lib: on what its constructors build, and on the corpus.
import { blake2b } from '@noble/hashes/blake2.js';
import csl from '@emurgo/cardano-serialization-lib-nodejs';
import { CborReader } from 'cbor-reader';
import * as cardano from 'cbor-reader/cardano';
import { corpusBytes, corpusFiles, corpusJson, corpusTest, corpusText } from '../support/corpus';
import { hex } from '../support/helpers';
import { ADDRESSES, BUILT, NATIVE } from './built';
import { comparable, ours, theirs } from './oracle';

const ofLibrary = (each) => theirs(each.body(), each.witness_set(), each.auxiliary_data(), each.is_valid());
const hash = (bytes) => hex(blake2b(bytes, { dkLen: 32 }));

/** The library rewrites such an address. Three numbers of 64 bits take at most 30 bytes. */
const hasOverflowingPointer = ({ address }) => /^[45]/.test(address) && address.length > 2 * (29 + 30);

function attempt(call) {
  try {
    return call();
  } catch {
    return undefined;
  }
}

test.each(BUILT)('a transaction with one of everything is read back (%#)', (input) => {
  const transaction = cardano.decodeTransaction(input);
  expect(ours(transaction)).toEqual(ofLibrary(csl.Transaction.from_hex(input)));
  expect(cardano.transactionId(transaction)).toBe(csl.FixedTransaction.from_hex(input).transaction_hash().to_hex());
  const kinds = (list) => new Set(list.map(({ kind }) => kind)).size;
  const { certificates, proposals } = transaction.body;
  expect([kinds(certificates), kinds(proposals.map(({ action }) => action))]).toEqual([19, 7]);
});

test('every type of address has its text', () => {
  const textOf = (address) => csl.ByronAddress.from_address(address)?.to_base58() ?? address.to_bech32();
  expect(ADDRESSES.map((each) => cardano.addressText(each.to_hex()))).toEqual(ADDRESSES.map(textOf));
  expect(new Set(ADDRESSES.map((each) => each.to_hex().slice(0, 2))).size).toBe(21);
});

test("the hashes of scripts and datums, and a wallet's replies", () => {
  const library = csl.Transaction.from_hex(BUILT[0]);
  const { body, witnesses } = cardano.decodeTransaction(BUILT[0]);
  const set = library.witness_set();
  const scripts = [NATIVE, ...[0, 1, 2].map((i) => set.plutus_scripts().get(i))];
  expect(witnesses.scripts.map(cardano.scriptHash)).toEqual(scripts.map((each) => each.hash().to_hex()));
  expect(cardano.datumHash(witnesses.datums[0])).toBe(csl.hash_plutus_data(set.plutus_data().get(0)).to_hex());
  expect(hex(witnesses.redeemersBytes)).toBe(set.redeemers().to_hex());
  expect(cardano.decodeWitnessSet(set.to_hex())).toEqual(witnesses);
  const output = library.body().collateral_return();
  const utxo = csl.TransactionUnspentOutput.new(library.body().inputs().get(0), output);
  expect(cardano.decodeUtxo(utxo.to_hex())).toEqual({ input: body.inputs[0], output: body.collateralReturn });
  expect(body.collateralReturn).toMatchObject(cardano.decodeValue(output.amount().to_hex()));
});

corpusTest('every transaction decodes, and agrees with the library where that reads it', () => {
  const inputs = [
    ...corpusFiles('cardano/tx').map(corpusText),
    ...corpusFiles('cddl/cardano', '.cbor').map((file) => hex(corpusBytes(file))),
  ];
  let compared = 0;
  for (const input of inputs) {
    const transaction = cardano.decodeTransaction(input);
    const expected = attempt(() => ofLibrary(csl.Transaction.from_hex(input)));
    if (!expected) continue;
    expect(ours(transaction)).toEqual(expected);
    compared++;
  }
  expect(compared).toBeGreaterThanOrEqual(22);
});

const blockFiles = () => [
  ...corpusFiles('cardano/block'),
  ...corpusFiles('cardano/strays'),
  'cardano/byron-boundary.block',
];

function chain() {
  const reader = new CborReader(corpusBytes('cardano/chunk/01285.chunk'));
  const items = [];
  while (reader.hasNext()) items.push(hex(reader.readEncodedValue()));
  return items;
}

corpusTest('every block decodes, and agrees with the library where that reads it', () => {
  const compared = { headers: 0, transactions: 0, all: 0 };
  for (const input of [...blockFiles().map(corpusText), ...chain()]) {
    const block = cardano.decodeBlock(input);
    expect(block.unmatched).toBeUndefined();
    for (const { body, auxiliaryData } of block.transactions) {
      expect(auxiliaryData && hash(auxiliaryData.bytes)).toBe(body.auxiliaryDataHash ?? null);
    }
    const library = block.era === 'byron' ? undefined : attempt(() => csl.VersionedBlock.from_hex(input).block());
    compared.all += block.era === 'byron' ? 0 : block.transactions.length;
    if (!library) continue;
    const head = library.header().header_body();
    const vrf = (given) => given && { output: hex(given.output()), proof: hex(given.proof()) };
    const json = JSON.parse(head.to_json());
    const { hot_vkey, sequence_number, kes_period, sigma } = json.operational_cert;
    expect(comparable({ ...block.header, bytes: undefined })).toEqual(
      comparable({
        kind: 'praos',
        number: json.block_number,
        slot: json.slot,
        previousHash: json.prev_hash,
        issuerKey: head.issuer_vkey().public_key().to_hex(),
        vrfKey: json.vrf_vkey,
        vrf: vrf(head.vrf_result_or_nothing() ?? head.leader_vrf_or_nothing()),
        nonceVrf: vrf(head.nonce_vrf_or_nothing()),
        bodySize: json.block_body_size,
        bodyHash: json.block_body_hash,
        operationalCertificate: { hotKey: hot_vkey, counter: sequence_number, kesPeriod: kes_period, signature: sigma },
        protocolVersion: json.protocol_version,
        signature: hex(library.header().body_signature().to_bytes()),
      }),
    );
    compared.headers++;
    const [bodies, sets, data, invalid] = [
      'transaction_bodies',
      'transaction_witness_sets',
      'auxiliary_data_set',
      'invalid_transactions',
    ].map((part) => library[part]());
    block.transactions.forEach((transaction, i) => {
      const expected = attempt(() => theirs(bodies.get(i), sets.get(i), data.get(i), !invalid.includes(i)));
      if (!expected || transaction.body.outputs.some(hasOverflowingPointer)) return;
      expect(ours(transaction)).toEqual(expected);
      compared.transactions++;
    });
  }
  expect(compared.headers).toBeGreaterThan(880);
  expect(compared.transactions / compared.all).toBeGreaterThan(0.95);
});

corpusTest("the chain file's hashes link", () => {
  const blocks = chain().map((each) => cardano.decodeBlock(each));
  expect(blocks.slice(1).map(({ header }) => header.previousHash)).toEqual(blocks.slice(0, -1).map(cardano.blockHash));
  expect([blocks.length, blocks.flatMap(({ transactions }) => transactions).length]).toEqual([864, 233]);
});

corpusTest('a block of each era decodes as a node sends it', () => {
  const samples = Object.entries(corpusJson('cddl/consensus/samples.json')).filter(([name]) =>
    name.startsWith('Block'),
  );
  expect(samples.map(([, input]) => cardano.decodeBlock(input).era)).toEqual(
    samples.map(([name]) => name.split('_')[1].toLowerCase()),
  );
});

corpusTest("Byron's blocks have the hashes that their own fields give", () => {
  const blocks = blockFiles()
    .map((file) => cardano.decodeBlock(corpusText(file)))
    .filter(({ era }) => era === 'byron');
  for (const { header, transactions, byron } of blocks.filter(({ header }) => header.kind === 'byron')) {
    expect([header.proofs.transactions.count, header.proofs.randomness.phase]).toEqual([
      BigInt(transactions.length),
      byron.randomness.kind,
    ]);
    // The root of a tree with one leaf.
    if (transactions.length === 1) {
      expect(hash(Uint8Array.of(0, ...transactions[0].body.bytes))).toBe(header.proofs.transactions.bodiesRoot);
    }
  }
  // Mainnet's first block, as every explorer shows it.
  expect(cardano.blockHash(blocks.at(-1))).toBe('89d9b5a5b8ddc8d7e5a6795e9774d97faf1efea59b2caf7eaf9f8c5b32059df4');
});
