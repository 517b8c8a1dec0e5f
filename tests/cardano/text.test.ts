// Addresses, ids and hashes, against cardano-serialization-lib, @scure/base and the CIPs' vectors.
import csl from '@emurgo/cardano-serialization-lib-nodejs';
import { base58, bech32 } from '@scure/base';
import * as cardano from 'cbor-reader/cardano';
import fc from 'fast-check';
import { createBLAKE2b } from 'hash-wasm';
import { toBech32 } from '../../src/cardano/bech32';
import { runs } from '../support/arbitraries';
import { corpusTest } from '../support/corpus';
import { bytes, verdict } from '../support/helpers';
import { ADDRESSES, BUILT } from './built';
import { corpusTransactions } from './fixtures';

const { addressHex, addressParts, addressText } = cardano;
const HASH = '22'.repeat(28);

const credentialOf = (given) =>
  given &&
  (given.has_script_hash()
    ? { kind: 'script', hash: given.to_scripthash().to_hex() }
    : { kind: 'key', hash: given.to_keyhash().to_hex() });

test.each(ADDRESSES.map((address) => [address.to_hex(), address]))(
  "the parts of %s are the library's",
  (input, address) => {
    const parts = addressParts(input);
    const [base, pointer, reward] = [csl.BaseAddress, csl.PointerAddress, csl.RewardAddress].map((type) =>
      type.from_address(address),
    );
    const stake = base?.stake_cred() ?? reward?.payment_cred();
    const place = pointer?.stake_pointer();
    expect(parts).toEqual({
      kind: csl.AddressKind[address.kind()].toLowerCase(),
      network:
        parts.kind === 'byron'
          ? Number(csl.ByronAddress.from_address(address).byron_protocol_magic() === 764824073)
          : address.network_id(),
      payment:
        parts.kind === 'byron'
          ? { kind: 'key', hash: input.slice(16, 72) }
          : reward
            ? undefined
            : credentialOf(address.payment_cred()),
      stake: credentialOf(stake),
      pointer: place && { slot: place.slot(), txIndex: place.tx_index(), certIndex: place.cert_index() },
      rewardAddress: stake && csl.RewardAddress.new(address.network_id(), stake).to_address().to_hex(),
    });
    expect(Object.values(parts)).not.toContain(undefined);
    expect(addressHex(` ${addressText(input)}\n`)).toBe(input);
  },
);

const BYRON = ADDRESSES.at(-1).to_hex();

test.each([
  '',
  '90',
  'd1',
  '61ab',
  `01${HASH}`,
  `41${HASH}0101`,
  `581d61${HASH}`,
  `65${HASH}`,
  '82',
  `82${'ab'.repeat(5000)}`,
  `${BYRON.slice(0, -2)}00`,
])('%# is no address', (address) => {
  for (const call of [addressText, addressParts]) expect(() => call(address)).toThrow(RangeError);
});

test('bytes after an address mean nothing, up to a length that has no text; a pointer may overflow', () => {
  for (const [address, most] of [
    [`61${HASH}`, 16_384],
    [BYRON, 2048],
  ]) {
    const longest = address.padEnd(2 * most, 'a');
    expect([addressParts(`${longest}aa`), addressHex(addressText(longest))]).toEqual([addressParts(address), longest]);
    expect(() => addressText(`${longest}aa`)).toThrow(RangeError);
  }
  const pointers = ['8fffffff7f83ff7f01', '90808080000101', '0184800001', `${'ff'.repeat(300)}000101`];
  expect(pointers.map((each) => Object.values(addressParts(`41${HASH}${each}`).pointer))).toEqual([
    [2 ** 32 - 1, 65_535, 1],
    ...Array(3).fill([0, 0, 0]),
  ]);
});

test.each([
  ['82808080808080808005 01 02', [5, 1, 2]],
  ['01 82808080808080808003 fe808080808080808004', [1, 3, 4]],
  [`${'ff'.repeat(100_000)}${'80'.repeat(9)}07 01 02`, [7, 1, 2]],
  ['81808080808080808005 01 02', [0, 0, 0]],
])("a pointer's numbers keep their low 64 bits (%#)", (numbers, [slot, txIndex, certIndex]) =>
  expect(addressParts(`41${HASH}${numbers}`).pointer).toEqual({ slot, txIndex, certIndex }),
);

test('an address has the same parts in every spelling of hex, and as bytes', () => {
  for (const address of ADDRESSES.map((each) => each.to_hex())) {
    const spellings = [address.toUpperCase(), `0x${address}`, ` ${address}\n`, `${address}\n\n`, bytes(address)];
    expect(spellings.map((each) => addressParts(each))).toEqual(spellings.map(() => addressParts(address)));
    const damaged = [`${address}a`, `${address}ag`, `${address.slice(0, -1)}x`];
    expect(damaged.map((each) => verdict(() => addressParts(each)))).toEqual(Array(3).fill('invalid-hex'));
  }
});

test('text is refused unless its checksum and prefix are right', () => {
  const text = addressText(`61${HASH}`);
  expect(addressHex(text.toUpperCase())).toBe(`61${HASH}`);
  const wrong = [
    '',
    `61${HASH}`,
    text.replace(/.$/, 'q'),
    text.replace('a', 'A'),
    ...['addr_test', 'stake', 'pool'].map((prefix) => toBech32(prefix, bytes(`61${HASH}`))),
    toBech32('addr', bytes(BYRON)),
    base58.encode(bytes(`61${HASH}`)),
    base58.encode(bytes(`${BYRON.slice(0, -2)}00`)),
  ];
  for (const each of wrong) expect(() => addressHex(each)).toThrow(RangeError);
  expect(verdict(() => addressText(text))).toBe('invalid-hex');
});

test('Bech32 is written as @scure/base writes it', () =>
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z_]{1,12}$/), fc.uint8Array({ maxLength: 300, size: 'max' }), (prefix, data) => {
      expect(toBech32(prefix, data)).toBe(bech32.encode(prefix, bech32.toWords(data), false));
    }),
    runs(2000),
  ));

const ZEROS = '00'.repeat(28);
const POLICY = '7eae28af2208be856f7a119668ae52a49b73725e326dc16579dcc373';

// The first seven are the vectors of CIP-14 and CIP-129.
// prettier-ignore
test.each([
  ['assetFingerprint', [{ policyId: POLICY, name: '' }], 'asset1rjklcrnsdzqp65wjgrg55sy9723kw09mlgvlc3'],
  ['assetFingerprint', [{ policyId: POLICY, name: '504154415445' }], 'asset13n25uv0yaf5kus35fm2k86cqy60z58d9xmde92'],
  ['assetFingerprint', [{ policyId: POLICY, name: '00'.repeat(32) }], 'asset1pkpwyknlvul7az0xx8czhl60pyel45rpje4z8w'],
  ['committeeText', [{ kind: 'key', hash: ZEROS }, 'hot'], 'cc_hot1qgqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqvcdjk7'],
  ['committeeText', [{ kind: 'script', hash: ZEROS }, 'cold'], 'cc_cold1zvqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq6kflvs'],
  ['drepText', [{ kind: 'key', hash: ZEROS }], 'drep1ygqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq7vlc9n'],
  ['actionText', [{ txId: '00'.repeat(32), index: 17 }], 'gov_action1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqpzklpgpf'],
  ['drepText', [{ kind: 'script', hash: HASH }], csl.DRep.new_script_hash(csl.ScriptHash.from_hex(HASH)).to_bech32(true)],
  ['drepText', [{ kind: 'alwaysAbstain' }], 'drep_always_abstain'],
  ['drepText', [{ kind: 'alwaysNoConfidence' }], 'drep_always_no_confidence'],
  ['poolText', [HASH], csl.Ed25519KeyHash.from_hex(HASH).to_bech32('pool')],
  ['keyHash', ['33'.repeat(32)], csl.PublicKey.from_hex('33'.repeat(32)).hash().to_hex()],
  ['scriptHash', [{ kind: 'plutusV2', bytes: '46010000224981' }], '919d4c2c9455016289341b1a14dedf697687af31751170d56a31466e'],
  ['scriptHash', [{ kind: 'plutusV2', bytes: '4746010000224981' }], csl.PlutusScript.new_v2(bytes('4746010000224981')).hash().to_hex()],
  ['scriptHash', [{ kind: 'plutusV2', bytes: bytes('46010000224981') }], '919d4c2c9455016289341b1a14dedf697687af31751170d56a31466e'],
])('%s of %j', (name, args, expected) => expect(cardano[name](...args)).toBe(expected));

test.each([
  ['poolText', HASH + HASH],
  ['keyHash', HASH],
  ['drepText', { kind: 'key', hash: 'aa' }],
  ['drepText', { kind: 'pool', hash: HASH }],
  ['committeeText', { kind: 'key', hash: HASH }],
  ['actionText', { txId: '00'.repeat(32), index: 256 }],
  ['actionText', { txId: HASH, index: 0 }],
  ['assetFingerprint', { policyId: 'aa', name: '' }],
  ['assetFingerprint', { policyId: HASH, name: HASH + HASH }],
])('%s refuses %j', (name, argument) => expect(() => cardano[name](argument)).toThrow(RangeError));

test.each([
  ['20', '{"int":-1}'],
  ['c249010000000000000001', '{"int":18446744073709551617}'],
  ['42abcd', '{"bytes":"abcd"}'],
  ['83 80 a0 d87a80', '{"list":[{"list":[]},{"map":[]},{"constructor":1,"fields":[]}]}'],
  ['a2 0140 018102', '{"map":[{"k":{"int":1},"v":{"bytes":""}},{"k":{"int":1},"v":{"list":[{"int":2}]}}]}'],
  ['d8799f0102ff', '{"constructor":0,"fields":[{"int":1},{"int":2}]}'],
])('the datum %s is written in the detailed schema', (datum, json) => expect(cardano.plutusDataJson(datum)).toBe(json));

test("the library reads a datum's JSON back to the same data", () => {
  const datums = [
    'd8799f c249010000000000000001 3bffffffffffffffff a2 40 80 40 d9050180 ff',
    `d86682 1bffffffffffffffff 80`,
    ...cardano.decodeTransaction(BUILT[0]).witnesses.datums,
  ];
  for (const datum of datums) {
    const back = csl.PlutusData.from_json(cardano.plutusDataJson(datum), csl.PlutusDatumSchema.DetailedSchema);
    expect(cardano.decodePlutusData(back.to_bytes())).toEqual(cardano.decodePlutusData(datum));
  }
  expect(cardano.plutusDataJson(`${'81'.repeat(50_000)}01`)).toBe(
    `${'{"list":['.repeat(50_000)}{"int":1}${']}'.repeat(50_000)}`,
  );
});

corpusTest(
  'every address has parts and a text, every named key has signed, and all auxiliary data has its hash',
  () => {
    const made = new Map(
      corpusTransactions()
        .flatMap((each) => cardano.effectsOf(each).made)
        .map((each) => [`${each.txId}#${each.index}`, each.output]),
    );
    let [named, inputs] = [0, 0];
    // A transaction that came alone may be one that is still to be signed.
    for (const { body, witnesses, auxiliaryData, original } of corpusTransactions()) {
      for (const { address } of body.outputs) expect(addressHex(addressText(address))).toBe(address);
      if (original instanceof Uint8Array) continue;
      expect(auxiliaryData ? cardano.auxiliaryDataHash(auxiliaryData) : undefined).toBe(body.auxiliaryDataHash);
      const outputOf = ({ txId, index }) => made.get(`${txId}#${index}`);
      const signers = cardano.signersOf(body, outputOf);
      if (witnesses.bootstraps.length === 0) {
        expect(witnesses.keys.map(({ publicKey }) => cardano.keyHash(publicKey))).toEqual(
          expect.arrayContaining(signers),
        );
      }
      named += signers.length;
      inputs += signers.length - cardano.signersOf(body).length;
    }
    expect(Math.min(named - inputs, inputs)).toBeGreaterThan(20);
  },
);

describe('useBlake2b', () => {
  const hashes = () => [
    cardano.transactionId(cardano.decodeTransaction(BUILT[0])),
    cardano.scriptHash({ kind: 'native', bytes: bytes('820400') }),
    cardano.assetFingerprint({ policyId: POLICY, name: '' }),
  ];
  const counting =
    (calls) =>
    async (...args) => {
      const hasher = await createBLAKE2b(...args);
      return { ...hasher, digest: (encoding) => (calls.push(args), hasher.digest(encoding)) };
    };

  test('gives the same hashes, from the hasher that it got', async () => {
    const [expected, calls] = [hashes(), []];
    await cardano.useBlake2b(counting(calls));
    calls.length = 0;
    expect([hashes(), calls]).toEqual([expected, [[256], [224], [160]]]);
  });

  test.each([
    ['ignores the size', () => createBLAKE2b(256)],
    ['is wrong for one size', (bits) => createBLAKE2b(bits, bits === 224 ? 'key' : undefined)],
    ['gives nothing', () => undefined],
    ['fails', () => Promise.reject(new Error('no'))],
  ])('changes nothing if create %s', async (_, create) => {
    const calls = [];
    await cardano.useBlake2b(counting(calls));
    await expect(cardano.useBlake2b(create)).rejects.toThrow();
    calls.length = 0;
    expect([cardano.datumHash('00'), calls]).toEqual([
      csl.hash_plutus_data(csl.PlutusData.from_hex('00')).to_hex(),
      [[256]],
    ]);
  });
});
