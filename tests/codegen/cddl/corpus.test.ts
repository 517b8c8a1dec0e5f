import { existsSync } from 'node:fs';
import { blake2b } from '@noble/hashes/blake2.js';
import { CborReader } from 'cbor-reader';
import { generate } from 'cbor-reader/cddl';
import { command } from '../../support/command';
import { corpusBytes, corpusFiles, corpusJson, corpusPath, corpusTest, corpusText } from '../../support/corpus';
import { compile, load, run } from '../../support/generated';
import { bytes, hex, outcome, text, thrown } from '../../support/helpers';
import { Cardano, Serialization } from '../../support/sdk';

const ERAS = ['shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway'];
const schemaOf = (era) => corpusText(`cddl/cardano/${era}.cddl`);
const suitSchema = () => ['manifest20', 'cose'].map((name) => corpusText(`cddl/suit/${name}.cddl`));
const rulesOf = (era) => (era === 'byron' ? ['ebblock', 'mainblock'] : ['block', 'transaction']);

const modules = new Map();
function moduleOf(era, override = '') {
  if (!modules.has(era + override)) {
    modules.set(era + override, load([schemaOf(era), override], { rules: rulesOf(era) }));
  }
  return modules.get(era + override);
}

/** Reads `[era, block]`. */
function readBlock(reader, override?) {
  reader.readStartArray();
  const era = reader.readUInt32();
  const module = moduleOf(era < 2 ? 'byron' : ERAS[era - 2], override);
  const block = module[['readEbblock', 'readMainblock'][era] ?? 'readBlock'](reader);
  reader.readEndArray();
  return block;
}

corpusTest('every schema compiles in a strict project', () => {
  const sources = Object.fromEntries(
    ['byron', ...ERAS].map((era) => [era, generate(schemaOf(era), { rules: rulesOf(era) })]),
  );
  expect(compile({ ...sources, cose: generate(corpusText('cddl/rfc9052.cddl')), suit: generate(suitSchema()) })).toBe(
    '',
  );
});

corpusTest.each(ERAS)("%s reads the ledger's own sample transaction", (era) => {
  expect(typeof moduleOf(era).decodeTransaction(corpusBytes(`cddl/cardano/${era}-tx.cbor`)).transactionBody).toBe(
    'object',
  );
});

corpusTest('every block reads, but for the four that stray from their schema', () => {
  const refused = {};
  for (const file of [...corpusFiles('cardano/block'), 'cardano/byron-boundary.block']) {
    const { code, path } = outcome(() => readBlock(new CborReader(corpusText(file))));
    if (code) refused[file.replace(/.*\/|\..*/g, '')] = [code, path];
  }
  expect(refused).toEqual({
    alonzo23: ['non-conforming', expect.any(String)],
    babbage8: ['non-conforming', expect.any(String)],
    byron5: ['non-conforming', '/1/1/3/0/0/1/1/0'],
    conway8: ['non-conforming', '/1/1/1/4/1/2'],
  });
  const overrides = { byron5: 'bigint = int / biguint / bignint', conway8: 'hash28 = bytes' };
  for (const [name, override] of Object.entries(overrides)) {
    expect(
      outcome(() => readBlock(new CborReader(corpusText(`cardano/block/${name}.block`)), override)).code,
    ).toBeUndefined();
  }
  for (const name of ['alonzo23', 'babbage8']) {
    const input = corpusText(`cardano/block/${name}.block`);
    expect(thrown(() => readBlock(new CborReader(input))).message).toMatch(/^bounded_bytes: /);
    expect(readBlock(new CborReader(input), 'bounded_bytes = bytes').transactionBodies.length).toBeGreaterThan(0);
  }
});

corpusTest('so do all of the chain file', () => {
  const reader = new CborReader(corpusBytes('cardano/chunk/01285.chunk'));
  const counts = [];
  while (reader.hasNext()) counts.push(readBlock(reader).transactionBodies.length);
  expect([counts.length, counts.reduce((sum, count) => sum + count)]).toEqual([864, 233]);
});

corpusTest('COSE reads its messages, and SUIT its envelopes', () => {
  const { decodeCoseMessages } = load(corpusText('cddl/rfc9052.cddl'), { rules: ['COSE_Messages'] });
  const kinds = corpusJson('cose/messages.json').map((message) => decodeCoseMessages(message.hex).value.kind);
  expect(kinds).toHaveLength(22);
  expect(kinds[0]).toBe('COSE_Encrypt_Tagged');
  const { decodeSuitEnvelopeTagged } = load(suitSchema());
  const manifests = corpusFiles('cddl/suit', '.cborhex').map(
    (file) => decodeSuitEnvelopeTagged(corpusText(file)).suitManifest,
  );
  expect(manifests.map((manifest) => manifest.suitManifestSequenceNumber)).toEqual([0n, 1n, 2n]);
});

/** A datum in the SDK's plain form. */
function toSdkDatum({ kind, value }) {
  if (kind === 'array') return value.map(toSdkDatum);
  if (kind === 'map') return new Map(value.map((pair) => pair.map(toSdkDatum)));
  if (kind !== 'constr') return value;
  const index = value.kind === 102 ? value.item0 : BigInt(value.kind < 1280 ? value.kind - 121 : value.kind - 1273);
  return { index, fields: (value.value ?? value.plutusDatas).map(toSdkDatum) };
}

function fromSdkDatum(datum) {
  if (typeof datum === 'bigint') return datum;
  if (ArrayBuffer.isView(datum)) return hex(datum);
  if (datum.items) return datum.items.map(fromSdkDatum);
  if (datum.data) return new Map([...datum.data].map((pair) => pair.map(fromSdkDatum)));
  return { index: datum.constructor, fields: fromSdkDatum(datum.fields) };
}

/** Whose certificate it is, and the pool and the deposit that it names. */
function factsOfCertificate(certificate) {
  const credential = Object.entries(certificate).find(([name]) => name.endsWith('Credential'))?.[1];
  return [
    credential?.addrKeyhash ?? credential?.scriptHash,
    certificate.poolKeyhash ?? certificate.operator,
    certificate.coin,
  ];
}

function factsOfSdkCertificate({ stakeCredential, dRepCredential, coldCredential, poolId, poolParameters, deposit }) {
  const pool = poolId ?? poolParameters?.id;
  return [(stakeCredential ?? dRepCredential ?? coldCredential)?.hash, pool && Cardano.PoolId.toKeyHash(pool), deposit];
}

corpusTest('on every transaction after Byron, the generated reader agrees with the SDK', () => {
  // Conway's schema covers the earlier eras, but for a flag, a kind of certificate, and what they let be empty.
  const override = `transaction = [transaction_body, transaction_witness_set, ? bool, auxiliary_data / nil]
    nonempty_list<a> = set<a> nonempty_set<a> = set<a> nonempty_oset<a> = set<a> withdrawals = {* reward_account => coin}
    drep_update_cert //= (6, instant_rewards: any) mint = any redeemers = any bounded_bytes = bytes value = coin / [coin, {* policy_id => {* asset_name => coin}}]`;
  const { decodeTransaction } = load([schemaOf('conway'), override], {
    rules: ['transaction'],
    keepBytes: ['transaction_body'],
    bytes: 'hex',
  });
  const files = corpusFiles('cardano/tx').filter((file) => !file.includes('byron'));
  const seen = { certificates: 0, datums: 0 };
  for (const input of files.map(corpusText)) {
    const theirs = Serialization.Transaction.fromCbor(input);
    const { id, body, witness } = theirs.toCore();
    const { transactionBody, transactionWitnessSet } = decodeTransaction(input);
    const ours = transactionBody.value;
    expect(hex(blake2b(transactionBody.bytes, { dkLen: 32 }))).toBe(id);
    expect(ours.fee).toBe(body.fee);
    expect(ours.transactionInputs.map(({ transactionId, index }) => ({ txId: transactionId, index }))).toEqual(
      body.inputs,
    );
    expect(
      ours.transactionOutputs.map((output) => {
        const amount = output.amount ?? output.value;
        const [coin, policies = []] = typeof amount === 'bigint' ? [amount] : Object.values(amount);
        const assets = policies.flatMap(([policy, names]) => names.map(([name, count]) => [policy + name, count]));
        const { hash32, data } = output.datumOption ?? {};
        return [output.address, coin, new Map(assets), output.datumHash ?? hash32, data && toSdkDatum(data)];
      }),
    ).toEqual(
      body.outputs.map(({ address, value, datumHash, datum }) => [
        Cardano.Address.fromString(address).toBytes(),
        value.coins,
        value.assets ?? new Map(),
        datumHash,
        datum === undefined ? undefined : fromSdkDatum(datum),
      ]),
    );
    const certificates = (body.certificates ?? []).map((each) => (each.__typename === 'MirCertificate' ? {} : each));
    expect((ours.certificates ?? []).map(factsOfCertificate)).toEqual(certificates.map(factsOfSdkCertificate));
    expect((transactionWitnessSet.plutusDatas ?? []).map(toSdkDatum)).toEqual((witness.datums ?? []).map(fromSdkDatum));
    seen.certificates += certificates.length;
    seen.datums += witness.datums?.length ?? 0;
  }
  expect([files.length, seen.certificates > 0, seen.datums > 0]).toEqual([22, true, true]);
});

describe("Conway's rules", () => {
  const RULES = [
    'ex_units',
    'transaction_input',
    'certificate',
    'native_script',
    'value',
    'transaction_body',
    'plutus_data',
  ];
  let conway;
  const decode = (name, input) => (conway ??= load(schemaOf('conway'), { rules: RULES }))[`decode${name}`](input);
  const HASH = '11'.repeat(28);

  corpusTest.each([
    ['ExUnits', '9f0102ff', { mem: 1n, steps: 2n }],
    ['TransactionInput', `9f5820${'11'.repeat(32)}00ff`, { transactionId: bytes('11'.repeat(32)), index: 0 }],
    [
      'Certificate',
      `9f008200581c${HASH}ff`,
      { kind: 'account_registration_cert', stakeCredential: { kind: 0, addrKeyhash: bytes(HASH) } },
    ],
    ['NativeScript', '9f0405ff', { kind: 'script_invalid_before', slot: 5n }],
    ['Value', '9f05a0ff', { coin: 5n, multiasset: [] }],
    ['TransactionBody', 'a3020501800080', { transactionInputs: [], transactionOutputs: [], fee: 5n }],
  ])('%s reads %s', (name, input, value) => expect(decode(name, input)).toStrictEqual(value));

  corpusTest.each([
    ['TransactionInput', `82581f${'11'.repeat(31)}00`, 'non-conforming', /^hash32: .* \(\/0\)$/],
    ['TransactionBody', 'a0', 'non-conforming', /transactionInputs \(key 0\)/],
    ['TransactionBody', 'a4008001800205186302', 'non-conforming', /found 99/],
    ['TransactionBody', 'a40080018002010205', 'duplicate-key', /2 again/],
    ['TransactionBody', 'a3008001800220', 'non-conforming', /^coin: .* \(\/2\)$/],
  ])('%s refuses %s', (name, input, code, message) => {
    expect(thrown(() => decode(name, input))).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  corpusTest.each([
    ['native_script', `${'820181'.repeat(10_767)}820405`, '"script_all"'],
    ['plutus_data', `${'d87981'.repeat(10_767)}00`, '"constr"'],
  ])('a %s that is 10,767 levels deep prints as JSON', async (rule, input, kind) => {
    const { status, stdout } = await command(['--cddl', corpusPath('cddl/cardano/conway.cddl'), '--rule', rule], {
      stdin: input,
    });
    expect([status, stdout.split(kind).length - 1]).toEqual([0, 10_767]);
  });
});

describe('published families, unedited', () => {
  const FOLDERS = ['', 'cardano/', 'consensus/', 'network/', 'corim/'];
  const modules = (name) =>
    FOLDERS.map((folder) => `cddl/${folder}${name}.cddl`)
      .filter((file) => existsSync(corpusPath(file)))
      .map(corpusText)[0];
  const FAMILIES = {
    block: [['consensus/block'], {}],
    header: [['consensus/header'], {}],
    chainSync: [['network/chain-sync'], {}],
    handshake: [['network/handshake-node-to-node-v14'], {}],
    corim: [['corim/corim'], { rules: ['corim', 'concise-mid-tag'] }],
    eat: [['rfc9393', 'eat/eat'], { rules: ['Claims-Set'] }],
    eatInCbor: [['rfc9393', 'eat/eat'], { rules: ['Claims-Set'], disableFeatures: ['json'] }],
    dates: [['rfc9165'], { unchecked: ['abnf'] }],
    edhoc: [['rfc9528'], { rules: ['message_1', 'error'] }],
    addresses: [['rfc9164'], {}],
  };
  const sourceOf = (name, edition = 2) =>
    generate(
      FAMILIES[name][0].map((file) => corpusText(`cddl/${file}.cddl`)),
      { ...FAMILIES[name][1], modules, edition },
    );
  const samplesOf = (folder) => Object.entries(corpusJson(`cddl/${folder}/samples.json`));

  corpusTest('each compiles in a strict project', () =>
    expect(compile(Object.fromEntries(Object.keys(FAMILIES).map((name) => [name, sourceOf(name)])))).toBe(''),
  );

  corpusTest('a block and a header of each era match', () => {
    const { decodeSerialisedCardanoBlock } = run(sourceOf('block'));
    const { decodeHeader } = run(sourceOf('header'));
    const kinds = samplesOf('consensus').map(
      ([name, input]) => (name.startsWith('Block') ? decodeSerialisedCardanoBlock : decodeHeader)(input).kind,
    );
    expect(kinds).toEqual([3, 5, 6, 'byron.block', 'byron.block', 7, 4, 2, 2, 4, 5, 0, 0, 6, 3, 1]);
  });

  corpusTest.each([1, 2])("CoRIM's and EAT's samples match in edition %i", (edition) => {
    const { decodeCorim, decodeConciseMidTag } = run(sourceOf('corim', edition));
    const results = [
      ...samplesOf('corim').map(([name, input]) =>
        outcome(() => (name.startsWith('corim') ? decodeCorim : decodeConciseMidTag)(input)),
      ),
      ...['eat', 'eatInCbor']
        .map((name) => run(sourceOf(name, edition)))
        .flatMap((eat) => samplesOf('eat').map(([, input]) => outcome(() => eat.decodeClaimsSet(input)))),
    ];
    expect(results.map(({ code }) => code)).toEqual(Array(21).fill(undefined));
  });

  corpusTest('a token has claims.nonce, only once, and without JSON no trace of that', () => {
    const { decodeClaimsSet } = run(sourceOf('eatInCbor'));
    const nonce = `48${'ab'.repeat(8)}`;
    expect(decodeClaimsSet(`a10a${nonce}`)).toEqual({ nonce: bytes('ab'.repeat(8)), rest: [] });
    expect(thrown(() => run(sourceOf('eat')).decodeClaimsSet(`a20a${nonce}${text('eat_nonce')}${nonce}`)).code).toBe(
      'duplicate-key',
    );
    expect(
      sourceOf('eatInCbor')
        .match(/^export type [^]*?;$/gm)
        .join(),
    ).not.toMatch(/Base64|Jc|JsonOid|JsonOnly|'eat_nonce'/);
  });

  corpusTest("EDHOC's first message is a sequence", () =>
    expect(run(sourceOf('edhoc')).decodeMessage1('03 02 4101 37')).toEqual({
      method: 3n,
      suitesI: 2n,
      gX: bytes('01'),
      cI: -24,
    }),
  );
});
