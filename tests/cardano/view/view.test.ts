// Signers, redeemers, metadata and the view.
import { readFileSync } from 'node:fs';
import csl from '@emurgo/cardano-serialization-lib-nodejs';
import * as cardano from 'cbor-reader/cardano';
import { corpusTest } from '../../support/corpus';
import { bytes, head, hex, pickerOf, text } from '../../support/helpers';
import { BUILT } from '../built';
import { drawerOf, ERAS, schemaOf, typeOf } from '../drawer';
import { bodyOf, bodyWith, corpusTransactions, DIJKSTRA_HEADER, HEADER, withBody, wrapped } from '../fixtures';

const { decodeBlock, decodeTransaction, metadataOf, redeemerTarget, signersOf, transactionBytes, viewOf } = cardano;
const HASH = '22'.repeat(28);
const withMetadata = (item) => decodeTransaction(`84${bodyWith()}a0f5a101${item}`);

describe('signersOf', () => {
  test.each([
    ['0484 8200820041aa 8201820041bb 8307820041cc00 8201820141dd', ['bb', 'cc']],
    ['0482 8a03 41aa40 0000 d81e820001 40 8241bb41aa 80f6 830441cc00', ['aa', 'bb', 'cc']],
    ['0483 840541aa41bb40 82068200a1820041cc01 830e820041dd820041ee', ['aa', 'dd']],
    ['05a2 42e1aa00 42f1bb00', ['aa']],
    ['13a2 820441aa a18241cc008201f6 820341bb a18241cc008201f6', ['aa']],
    ['0e83 41aa 820041bb 820141cc', ['aa', 'bb']],
  ])('%s', (pair, keys) => expect(signersOf(bodyOf(pair))).toEqual(keys));

  test('takes known inputs and collateral, and neither scripts nor reference inputs', () => {
    const addresses = { aa: `71${HASH}`, cc: `61${'cc'.repeat(28)}`, ee: `61${HASH}` };
    const body = bodyOf('0d82 8241cc00 8241dd00', '1281 8241ee00');
    expect(signersOf(body, ({ txId }) => addresses[txId] && { address: addresses[txId] })).toEqual(['cc'.repeat(28)]);
  });
});

describe('redeemerTarget', () => {
  const all = (transaction, purpose, nameOf) =>
    [0, 1, 2, 3]
      .map((index) => redeemerTarget(transaction, { purpose, index }))
      .map((target) => target && nameOf(target));

  test('counts distinct inputs by id, and then by the index as a number', () => {
    const transaction = decodeTransaction('84 a3 0084 8241bb00 8241aa0a 8241aa02 8241aa0a 0180 0200 a0f5f6');
    expect(all(transaction, 'spend', ({ input }) => input.txId + input.index)).toEqual([
      'aa2',
      'aa10',
      'bb0',
      undefined,
    ]);
  });

  const VOTE = 'a2 8241cc008201f6 8241cc018201f6';

  // prettier-ignore
  test.each([
    ['mint', '09a3 41cca24001410101 41aaa14000 41bba14020', ({ policyId }) => policyId, ['bb', 'cc']],
    ['withdrawal', '05a4 42e1aa00 42f1bb00 42e0cc00 42e10000', ({ withdrawal }) => withdrawal.address, ['e0cc', 'f1bb', 'e100', 'e1aa']],
    ['vote', `13a4 820441aa${VOTE} 820241bb${VOTE} 820341cc${VOTE} 820041dd${VOTE}`, ({ voter }) => voter.credential.hash, ['dd', 'cc', 'bb', 'aa']],
    ['certificate', '0482 8201820041bb 8200820041aa', ({ certificate }) => certificate.credential.hash, ['bb', 'aa']],
    ['proposal', '1482 8402408106826040 8401408106826040', ({ proposal }) => proposal.deposit, [2n, 1n]],
    ['guard', '0e82 820041bb 820141aa', ({ guard }) => guard.hash, ['bb', 'aa']],
  ])('%s', (purpose, pair, nameOf, expected) =>
    expect(all(withBody(pair), purpose, nameOf)).toEqual([0, 1, 2, 3].map((i) => expected[i])),
  );
});

test("transactionBytes has its era's form", () => {
  const [body, witnesses, data] = [bodyWith(), 'bf0080ff', 'a1180101'];
  const sub = `83a200800180a0f6`;
  const first = (block) => decodeBlock(block).transactions[0];
  const rows = [
    [decodeTransaction(`8206${wrapped(`9f${body}a0f6ff`)}`), `9f${body}a0f6ff`],
    [first(`8204 84 ${HEADER} 81${body} 81${witnesses} a100${data}`), `83${body}${witnesses}${data}`],
    [first(`8207 85 ${HEADER} 81${body} 81${witnesses} a0 8100`), `84${body}${witnesses}f4f6`],
    [first(`8208 82 ${DIJKSTRA_HEADER} 83 8184${body}${witnesses}${data}f5 f6f6`), `83${body}${witnesses}${data}`],
    [bodyOf(`1781${sub}`).subTransactions[0], sub],
  ];
  for (const [transaction, whole] of rows) expect(hex(transactionBytes(transaction))).toBe(hex(bytes(whole)));
});

describe('metadataOf', () => {
  // prettier-ignore
  test.each([
    [`a1${text('msg')}81${text('hi')}`, { msg: ['hi'] }],
    ['84 41ab 1b001fffffffffffff 1b0020000000000000 3bffffffffffffffff', ['0xab', 2 ** 53 - 1, '9007199254740992', '-18446744073709551616']],
    ['a3 0000 6001 41ab02', { 0: 0, '': 1, '0xab': 2 }],
    ['a2 0100 613101', [{ key: 1, value: 0 }, { key: '1', value: 1 }]],
    ['a1 8100 a0', [{ key: [0], value: {} }]],
    [`a1${text('__proto__')}a1616101`, JSON.parse('{"__proto__": {"a": 1}}')],
  ])('%s', (item, expected) => expect(JSON.stringify(metadataOf(withMetadata(item))[1])).toBe(JSON.stringify(expected)));

  test('what is deeper than 100 levels is one string, and nothing is lost', () => {
    let part = metadataOf(withMetadata(`${'81'.repeat(8000)}07`))[1];
    for (let i = 0; i < 100; i++) [part] = part;
    expect([part, metadataOf(withBody())]).toEqual([`${'['.repeat(7900)}7${']'.repeat(7900)}`, {}]);
  });
});

const SAMPLE = readFileSync('docs/examples/payment.hex', 'utf8').trim();

describe('viewOf', () => {
  test('starts with the id, and has text for what has one', () => {
    const view = viewOf(decodeTransaction(SAMPLE));
    const theirs = csl.FixedTransaction.from_hex(SAMPLE);
    expect(Object.entries(view)[0]).toEqual(['id', theirs.transaction_hash().to_hex()]);
    expect(view.body.outputs[0]).toMatchObject({
      address: theirs.body().outputs().get(0).address().to_bech32(),
      assets: [{ nameText: 'Sunflower', quantity: '25' }],
      datum: { constr: '0' },
    });
    expect(view.auxiliaryData).toEqual({
      hash: view.body.auxiliaryDataHash,
      metadata: metadataOf(decodeTransaction(SAMPLE)),
    });
    const vote = `13a18204581c${HASH}a1825820${'00'.repeat(32)}118201f6`;
    expect(viewOf(withBody(vote)).body.votes[0].action).toBe(cardano.actionText({ txId: '00'.repeat(32), index: 17 }));
    const everything = JSON.stringify(viewOf(decodeTransaction(BUILT[0])));
    for (const start of ['pool1', 'drep1', 'drep_always_abstain', 'cc_hot1', 'cc_cold1', 'stake1', 'asset1']) {
      expect(everything).toContain(`"${start}`);
    }
  });

  test.each([
    ['000de140526f7365', { label: 222, nameText: 'Rose' }],
    ['000de150526f7365', {}],
    ['e280ae41', {}],
    ['ff', {}],
  ])('the name %s', (name, shown) => {
    const [{ label, nameText }] = viewOf(withBody(`09a141aaa1${head(2, name.length / 2)}${name}01`)).body.mint;
    expect({ label, nameText }).toEqual(shown);
  });

  test('says where no signature covers the auxiliary data', () => {
    const warnings = [withMetadata('01'), withBody('0741aa'), decodeTransaction(SAMPLE.replace(/6e67$/, '6e68'))];
    for (const each of warnings) expect(viewOf(each).auxiliaryData.warning).toEqual(expect.any(String));
  });

  test('shows what has no text, or cannot be opened, as hex', () => {
    const pairs = [
      `10a3 0040 0100 028201${wrapped('f6')}`,
      `0482 83045838${HASH}${HASH}00 821300`,
      `13a18204581c${HASH}a1825820${'00'.repeat(32)}1901008201f6`,
      '186301',
    ];
    expect(viewOf(withBody(...pairs)).body).toMatchObject({
      collateralReturn: { address: '', datum: { cbor: 'f6' } },
      certificates: [{ pool: HASH + HASH }, { kind: 'unknown', bytes: '821300' }],
      votes: [{ voter: cardano.poolText(HASH), action: { index: 256 } }],
      unknown: [[99, '01']],
    });
  });

  test('can be given to JSON.stringify at any depth', () => {
    const deep = `84${bodyWith()} a2 0181${'820181'.repeat(8000)}820400 0481${'d87981'.repeat(8000)}80 f5 a101${'81a180'.repeat(8000)}00`;
    expect(JSON.stringify(viewOf(decodeTransaction(deep))).length).toBeGreaterThan(400_000);
  });

  /** Changes each field of the model in turn. Original bytes stay, so the id does not give a change away. */
  function expectEveryFieldShown(transaction) {
    const before = JSON.stringify(viewOf(transaction));
    const hidden = [];
    const visit = (holder, path) => {
      for (const [name, value] of Object.entries(holder)) {
        const isOriginal =
          ['original', 'datumsBytes', 'redeemersBytes'].includes(name) ||
          (name === 'bytes' && value instanceof Uint8Array && !holder.kind);
        if (isOriginal || value === null || name === 'purpose') continue;
        if (typeof value === 'object' && !(value instanceof Uint8Array)) {
          visit(value, `${path}/${name}`);
          continue;
        }
        const kinds = { key: 'script', script: 'key', plutusV1: 'plutusV2', drep: 'committee', committee: 'drep' };
        if (name === 'kind' && !kinds[value]) continue;
        const isHex = typeof value === 'string' && /^([\da-f]{2})*$/.test(value);
        const others = {
          boolean: () => !value,
          number: () => value - 1,
          bigint: () => value + 1n,
          object: () => Uint8Array.of(0x81, ...value),
        };
        holder[name] =
          name === 'kind'
            ? kinds[value]
            : isHex
              ? value.slice(0, -2) + (value.endsWith('00') ? '01' : '00')
              : (others[typeof value]?.() ?? `${value}x`);
        if (JSON.stringify(viewOf(transaction)) === before) hidden.push(`${path}/${name}`);
        holder[name] = value;
      }
    };
    visit(transaction, '');
    expect(hidden).toEqual([]);
  }

  test('changes with any one field, whatever isValid says', () => {
    expectEveryFieldShown({ ...decodeTransaction(BUILT[0]), isValid: false });
    expectEveryFieldShown(decodeTransaction(SAMPLE));
  });

  corpusTest.each(ERAS)("changes with any one field of what is drawn from %s's schema", (era) => {
    const [draw, type] = [drawerOf(pickerOf(36)), typeOf(schemaOf(era), 'transaction')];
    for (let i = 0; i < 12; i++) expectEveryFieldShown(decodeTransaction(draw(type)));
  });

  corpusTest(
    'is plain data for every transaction, whose redeemers all have a target, and whose bytes give it again',
    () => {
      for (const transaction of corpusTransactions()) {
        const view = viewOf(transaction);
        expect(JSON.stringify(viewOf(decodeTransaction(transactionBytes(transaction))))).toBe(JSON.stringify(view));
        expect((view.witnesses.redeemers ?? []).filter(({ target }) => !target)).toEqual([]);
      }
    },
  );
});
