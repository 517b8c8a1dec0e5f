// What the ledger does with data that its schemas refuse or leave open.
import * as cardano from 'cbor-reader/cardano';
import { corpusJson, corpusTest } from '../support/corpus';
import { bytes, head, hex, thrown, verdict } from '../support/helpers';
import { bodyOf, bodyWith, DIJKSTRA_HEADER, HEADER, INPUT, KEY, OUTPUT, withBody, wrapped } from './fixtures';
import { ADDRESS, BYRON_ADDRESS, HASH, REAL, string } from './real-parts';

const { decodeBlock, decodeTransaction, decodeValue, decodeWitnessSet } = cardano;

describe('a key that comes twice has its last value', () => {
  test.each([
    ['8200a241aaa1400141aaa1416102', [['aa', '61', 2n]]],
    ['8200a141aaa240014002', [['aa', '', 2n]]],
    ['8200a3 41bba14001 41aaa14000 41bba0', [['aa', '', 0n]]],
  ])('the tokens of %s', (input, assets) => expect(decodeValue(input).assets.map(Object.values)).toEqual(assets));

  // prettier-ignore
  test.each([
    ['09a141aaa240014020', { mint: [{ quantity: -1n }] }],
    ['05a241e10141e102', { withdrawals: [{ address: 'e1', coin: 2n }] }],
    ['048182068200a3 820041bb01 820141bb03 820041bb02', { certificates: [{ transfer: { to: [[KEY, 2n], [{ kind: 'script' }, 3n]] } }] }],
    ['0682a241aaa1000141aaa1000200', { update: { proposals: [['aa', { feePerByte: 2n }]] } }],
    ['0682a141aaa112a200810100810200', { update: { proposals: [['aa', { costModels: [{ costs: [2n] }] }]] } }],
    ['0482 8200820041bb 8200820041bb', { certificates: [{}, {}] }],
  ])('a body with %s', (pair, fields) => expect(bodyOf(pair)).toMatchObject(fields));

  test.each(['a105828400000182000084000002820000', 'a105a2 8200008201820000 8200008202820000'])(
    'the redeemers %s',
    (input) => expect(decodeWitnessSet(input).redeemers.map(({ data }) => hex(data))).toEqual(['02']),
  );

  test("a label, and a block's auxiliary data; but not a key inside metadata", () => {
    expect(cardano.decodeAuxiliaryData('a201010102').metadata).toEqual([[1n, 2n]]);
    expect(cardano.decodeAuxiliaryData('a101a201010102').metadata[0][1].map).toHaveLength(2);
    const block = decodeBlock(`8205 85 ${HEADER} 81${bodyWith()} 81a0 a200a1010100a10102 80`);
    expect([block.transactions[0].auxiliaryData.metadata, block.unmatched]).toEqual([[[1n, 2n]], undefined]);
  });

  test('among very many keys in no order', () => {
    const names = Array.from(
      { length: 20_000 },
      (_, i) => `42${head(0, 256 + ((i * 7919) % 10_000)).slice(2)}${head(0, i)}`,
    );
    const { assets } = decodeValue(`8200a141aa${head(5, names.length)}${names.join('')}`);
    expect(assets.map(({ quantity }) => quantity)).toEqual(
      Array.from({ length: 10_000 }, (_, i) => BigInt(10_000 + i)),
    );
  });

  test('an input is spent once, and stays twice in the body', () => {
    const transaction = decodeTransaction(`84 a4 0082${INPUT}${INPUT} 0180 0200 0d838241cc00${INPUT}8241cc00 a0f5f6`);
    expect(transaction.body.inputs).toHaveLength(2);
    const spent = (isValid) => cardano.effectsOf({ ...transaction, isValid }).spent.map(({ txId }) => txId);
    expect([spent(true), spent(false)]).toEqual([['aa'], ['cc', 'aa']]);
  });
});

test.each([10, 29, 30, 40, 99, 2 ** 40])('the unknown field %i is refused if it comes twice', (key) => {
  const twice = `${head(0, key)}00`.repeat(2);
  const reads = [
    () => cardano.decodeBody(`a5 008001800200 ${twice}`),
    () => cardano.decodeOutput(`a4 00400100 ${twice}`),
    () => decodeWitnessSet(`a2${twice}`),
    () => cardano.decodeAuxiliaryData(`d90103a2${twice}`),
    ...(key >= 40 ? [() => bodyOf(`0682a141aaa2${twice}00`)] : []),
  ];
  expect(reads.map(verdict)).toEqual(reads.map(() => 'duplicate-key'));
});

describe('beyond its schema, it takes', () => {
  test.each([
    ['d81e82c24101c24164', 1n, 100n],
    ['d81e82203863', -1n, -100n],
    ['d81e820020', 0n, -1n],
  ])('the ratio %s', (ratio, numerator, denominator) => {
    expect(cardano.decodeCertificate(`8a03 4040 0000 ${ratio} 40 8080f6`).margin).toEqual({ numerator, denominator });
    expect(bodyOf(`0682a141aaa109${ratio}00`).update.proposals[0][1].pledgeInfluence).toEqual({
      numerator,
      denominator,
    });
  });

  test('an instant reward as a bignum', () =>
    expect(cardano.decodeCertificate('82068200a1820041bbc34104').transfer.to).toEqual([[KEY, -5n]]));
});

const TRANSACTION = `84${bodyWith()}a0f5f6`;
const BYRON_OUTPUT = `82 82${wrapped('8341aaa000')}05 09`;
const BYRON_BODY = `83 818200${wrapped(INPUT)} 81${BYRON_OUTPUT} a0`;
const BYRON = `82 ${BYRON_BODY} 80`;
const SHELLEY_BLOCK = `84 ${HEADER} 81${bodyWith()} 81a0 a0`;
const CONWAY_BLOCK = `85${SHELLEY_BLOCK.slice(2)} 80`;
const PROPOSAL = '84 1903e8 41e1 8106 826040';
const VOTES = 'a1 820241bb a1 8241aa00 8201f6';

describe('each part is read as it is handed over', () => {
  test('a transaction as a node wraps it', () => {
    for (const era of [1, 6, 7]) {
      expect(decodeTransaction(`820${era}${wrapped(TRANSACTION)}`)).toEqual(decodeTransaction(TRANSACTION));
    }
    expect(decodeTransaction(`8200 8200 ${BYRON}`)).toEqual(decodeTransaction(BYRON));
    expect(thrown(() => decodeTransaction(`8200 8202 ${BYRON}`)).message).toContain('no transactions');
  });

  test('a block with no era needs one, which must agree with it', () => {
    expect(decodeBlock(CONWAY_BLOCK, { era: 'babbage' })).toEqual(
      decodeBlock(`8206${CONWAY_BLOCK}`, { era: 'babbage' }),
    );
    expect(thrown(() => decodeBlock(CONWAY_BLOCK)).message).toContain('name the era');
    const wrong = [
      [`8207${CONWAY_BLOCK}`, 'babbage'],
      [CONWAY_BLOCK, 'mary'],
      [SHELLEY_BLOCK, 'conway'],
      [CONWAY_BLOCK, 'byron'],
      [CONWAY_BLOCK, 'dijkstra'],
    ];
    expect(wrong.map(([input, era]) => verdict(() => decodeBlock(input, { era })))).toEqual(
      wrong.map(() => 'non-conforming'),
    );
    expect(() => decodeBlock(CONWAY_BLOCK, { era: 'Conway' })).toThrow(RangeError);
  });

  test("a body and an output of any era, and no more is needed for an id or a block's hash", () => {
    for (const [body, whole] of [
      [bodyWith(), TRANSACTION],
      [BYRON_BODY, BYRON],
    ]) {
      expect(cardano.transactionId({ body: cardano.decodeBody(body) })).toBe(
        cardano.transactionId(decodeTransaction(whole)),
      );
    }
    expect([OUTPUT, BYRON_OUTPUT].map((each) => cardano.decodeOutput(each).coin)).toEqual([5n, 9n]);
    expect(cardano.blockHash({ header: cardano.decodeHeader(HEADER) })).toBe(
      cardano.blockHash(decodeBlock(`8207${CONWAY_BLOCK}`)),
    );
  });

  test("cardano-cli's files", () => {
    expect(cardano.decodeProposal(PROPOSAL)).toEqual(bodyOf(`1481${PROPOSAL}`).proposals[0]);
    expect(cardano.decodeVotes(VOTES)).toMatchObject([{ voter: { kind: 'drep' }, vote: 'yes' }]);
    for (const file of ['8241aa41bb', '82008241aa41bb']) {
      expect(decodeWitnessSet(file)).toEqual(decodeWitnessSet('a100818241aa41bb'));
    }
    for (const file of ['84410141024103 41a0', '9f410141024103 41a0ff', '8201 84410141024103 41a0']) {
      expect(decodeWitnessSet(file)).toEqual(decodeWitnessSet('a10281 84410141024103 41a0'));
    }
    const wrongCounts = ['814101', '83410141024103', '85410141024103 41a0 40'];
    expect(wrongCounts.map((file) => verdict(() => decodeWitnessSet(file)))).toEqual(Array(3).fill('non-conforming'));
  });

  corpusTest("each era's block with its era cut off, and its header as a node wraps it", () => {
    const samples = corpusJson('cddl/consensus/samples.json');
    const names = Object.keys(samples).filter((name) => name.startsWith('Block'));
    for (const name of names) {
      const block = decodeBlock(samples[name]);
      const bare = samples[name].replace(/^d818(58..|59....)82../, '');
      expect(decodeBlock(bare, { era: block.era })).toEqual(block);
      expect(cardano.decodeHeader(samples[name.replace('Block', 'Header')])).toEqual(block.header);
      expect(thrown(() => decodeTransaction(samples[name])).message).toContain('read by decodeBlock');
      expect(thrown(() => decodeBlock(bare)).message).toContain('name the era');
    }
    expect(names).toHaveLength(8);
  });

  const PARTS = [
    ['decodeTransaction', TRANSACTION, BYRON, `8206${wrapped(TRANSACTION)}`, `82008200${BYRON}`],
    ['decodeBlock', `8207${CONWAY_BLOCK}`, wrapped(`8202${SHELLEY_BLOCK}`), CONWAY_BLOCK],
    ['decodeHeader', HEADER, `8206${wrapped(HEADER)}`],
    ['decodeBody', bodyWith(), 'a3008001800200', BYRON_BODY],
    ['decodeUtxo', `82${REAL.input}${REAL.output}`],
    ['decodeOutput', REAL.output, `a200${string(ADDRESS)}0105`, `82${BYRON_ADDRESS}05`],
    ['decodeValue', '05', `821903e8a1${string(HASH)}a14001`],
    ['decodeWitnessSet', `a10081${REAL.keyWitness}`, `8200${REAL.keyWitness}`, REAL.keyWitness],
    ['decodeAuxiliaryData', 'a11902a260', 'd90103a0'],
    ['decodeCertificate', `8200${REAL.key}`, `8304${string(HASH)}01`, `8309${REAL.key}8102`],
    ['decodeProposal', `841903e8${REAL.account}8106${REAL.anchor}`],
    ['decodeVotes', `a18202${string(HASH)}a1${REAL.input}8201f6`],
    ['decodeNativeScript', `820181${REAL.key}`, REAL.key],
    ['decodePlutusData', 'd87980'],
  ];

  test.each(PARTS)('what %s reads is refused by the others with its name', (name, ...inputs) => {
    for (const input of inputs) {
      // These take nearly any map or array.
      const others = PARTS.filter(([other]) => ![name, 'decodePlutusData', 'decodeAuxiliaryData'].includes(other));
      const messages = others.flatMap(([other]) =>
        verdict(() => cardano[other](input)) === 'ok' ? [] : thrown(() => cardano[other](input)).message,
      );
      expect(messages.filter((message) => !message.includes(`is read by ${name}`))).toEqual([]);
      expect(messages.length).toBeGreaterThanOrEqual(others.length - 1);
    }
  });

  test.each([
    ['decodeTransaction', '82024746010000224981', 'a script, which is read by decodeScript'],
    ['decodeValue', REAL.input, 'an input'],
    // These fit no part. The second is valid metadata, but more likely a damaged body.
    ['decodeTransaction', `82${REAL.output}${REAL.output}`, undefined],
    ['decodeBody', 'a300800180026161', undefined],
  ])('%s of %s says that the data seems to be %s', (name, input, part) =>
    expect(thrown(() => cardano[name](input)).message.split('. The data seems to be ')[1]).toBe(part),
  );
});

describe("Dijkstra's later draft", () => {
  const blockWith = (body) => decodeBlock(`8208 82 ${DIJKSTRA_HEADER} ${body}`);

  test.each([
    [`83 82 84${bodyWith()}a0f6f5 84${bodyWith()}a0f6f4 f6f6`, [true, false]],
    [`84 8101 82 83${bodyWith()}a0f6 83${bodyWith()}a0f6 f6f6`, [true, false]],
    [`84 80 81 83${bodyWith()}a0f6 f6f6`, [true]],
    ...['8380f6f6', '8380 824040 f6', '848080f6f6', '84f680f6f6', '9f80f6f6ff'].map((body) => [body, []]),
  ])('the body %s', (body, flags) => expect(blockWith(body).transactions.map(({ isValid }) => isValid)).toEqual(flags));

  test.each([
    `83 81 84${bodyWith()}a0a10102f5 f6f6`,
    `83 81 84${bodyWith()}a0a10102f4 f6f6`,
    `84 f6 81 83${bodyWith()}a0a10102 f6f6`,
    `84 8100 81 83${bodyWith()}a0a10102 f6f6`,
  ])('transactionBytes writes no validity flag for the transaction of %s', (body) =>
    expect(cardano.transactionBytes(blockWith(body).transactions[0])).toEqual(bytes(`83${bodyWith()}a0a10102`)),
  );

  test.each([
    ['820041bb', KEY],
    ['42e0bb', { ...KEY, rewardAddress: 'e0bb' }],
    ['42e1bb', { ...KEY, rewardAddress: 'e1bb' }],
  ])('the account %s keeps any network that it has', (key, account) => {
    const { balanceIntervals, startingBalanceIntervals } = bodyOf(`181aa1${key}03`, `181ba1${key}04`);
    expect([balanceIntervals, startingBalanceIntervals]).toStrictEqual([[[account, 3n]], [[account, 4n]]]);
  });

  test('accounts are reward addresses, and new parameters are unknown', () => {
    expect(bodyOf('181aa142e1bb03', '181ba142f0bb04')).toMatchObject({
      balanceIntervals: [[KEY, 3n]],
      startingBalanceIntervals: [[{ kind: 'script', hash: 'bb' }, 4n]],
    });
    expect(verdict(() => bodyOf('181aa14261bb03'))).toBe('non-conforming');
    expect(cardano.decodeProposal('84 00 40 8400f6a1183001f6 826040').action.parameters).toEqual({
      unknown: [[48, bytes('01')]],
    });
  });
});

test('a hash that the model repeats may have 64 bytes', () => {
  const reads = (size) => {
    const hash = head(2, size) + 'aa'.repeat(size);
    return [
      () => decodeValue(`8200a1${hash}a0`),
      () => withBody(`09a1${hash}a0`),
      () => cardano.decodeVotes(`a18200${hash}a0`),
    ];
  };
  expect([64, 65].map((size) => reads(size).map(verdict))).toEqual([Array(3).fill('ok'), Array(3).fill('too-large')]);
});
