import { blake2b } from '@noble/hashes/blake2.js';
import { CborReader } from 'cbor-reader';
import * as cardano from 'cbor-reader/cardano';
import { command } from '../support/command';
import { bytes, facts, hex, outcome, pickerOf, text, thrown } from '../support/helpers';
import { BUILT } from './built';
import { bodyOf, bodyWith, DIJKSTRA_HEADER, HEADER, INPUT, KEY, OUTPUT, wrapped } from './fixtures';

const { decodeBlock, decodeTransaction, effectsOf, transactionId } = cardano;
const hash = (input) => hex(blake2b(bytes(input), { dkLen: 32 }));

// prettier-ignore
test.each([
  ['0dd9010280', { collateral: [] }],
  [`12d9010282${INPUT}${INPUT}`, { referenceInputs: Array(2).fill({ txId: 'aa', index: 0 }) }],
  ['09a2 41cca0 41dda240004101 3bffffffffffffffff', { mint: [{ policyId: 'dd', name: '', quantity: 0n }, { policyId: 'dd', name: '01', quantity: -(2n ** 64n) }] }],
  ['031bffffffffffffffff', { timeToLive: 2n ** 64n - 1n }],
  ['0a01', { unknown: [[10, bytes('01')]] }],
  ['18638100', { unknown: [[99, bytes('8100')]] }],
  ['0482 821300 8200820041bb', { certificates: [{ kind: 'unknown', bytes: bytes('821300') }, { kind: 'stakeRegistration', credential: KEY }] }],
  ['1481 84 01 41e1 820700 826040', { proposals: [{ deposit: 1n, rewardAddress: 'e1', action: { kind: 'unknown', bytes: bytes('820700') }, anchor: { url: '', hash: '' } }] }],
  ['0682 a141ee a4 0cd81e820102 0d820141ff 0f09 186300 05', { update: { epoch: 5n, proposals: [['ee', { decentralization: { numerator: 1n, denominator: 2n }, extraEntropy: { kind: 'nonce', hash: 'ff' }, minOutputCoin: 9n, unknown: [[99, bytes('00')]] }]] } }],
  ['10a4 0040 0101 028201d8185f41184107ff 03d8184682045f41aaff', { collateralReturn: { datum: bytes('1807'), script: { kind: 'plutusV4', bytes: bytes('aa') } } }],
  ['10a3 0040 0101 0900', { collateralReturn: { unknown: [[9, bytes('00')]] } }],
  ['0e82 41aa 820041bb', { requiredSigners: ['aa'], guards: [KEY] }],
  ['1818a2 820041bbf6 820041bb01', { requiredGuards: [[KEY, null], [KEY, bytes('01')]] }],
  ['1819a141e102', { directDeposits: [{ address: 'e1', coin: 2n }] }],
  ['181aa2 820041bb8201f6 820041bb03', { balanceIntervals: [[KEY, { atLeast: 1n, below: null }], [KEY, 3n]] }],
  ['181ba1 820041bb03', { startingBalanceIntervals: [[KEY, 3n]] }],
])('a body with %s is taken as it is', (pair, fields) => expect(bodyOf(pair)).toMatchObject(fields));

test('an empty list of witnesses is fine, and the validity flag may be missing', () => {
  for (const input of ['84a3008001800200a10380f5f6', '83a3008001800200a10380f6']) {
    expect(decodeTransaction(input)).toMatchObject({ isValid: true, auxiliaryData: null, witnesses: { scripts: [] } });
  }
});

test.each([
  ['84a200800180a0f5f6', { code: 'non-conforming', offset: 6, path: '/0' }],
  [`84${bodyWith('0208')}a0f5f6`, { code: 'duplicate-key', offset: 16, path: '/0' }],
  [`84${bodyWith('0481820000')}a0f5f6`, { code: 'non-conforming', offset: 20, path: '/0/4/0/1' }],
  [`84${bodyWith('10a30040010103d818428209')}a0f5f6`, { code: 'truncated', offset: 26, path: '/0/16/3' }],
  [`84${bodyWith()}a1038100f5f6`, { code: 'non-conforming', offset: 19, path: '/1/3/0' }],
  [`84${bodyWith()}a0f5a101f5`, { code: 'non-conforming', offset: 20, path: '/3/1' }],
  [`84${bodyWith()}a0f5a101bf00ff`, { code: 'malformed', offset: 22, path: '/3/1/0' }],
  [`84${bodyWith()}a0f5f600`, { code: 'trailing-bytes', offset: 19, path: '/' }],
])('%s is refused', (input, error) => expect(facts(thrown(() => decodeTransaction(input)))).toEqual(error));

test('what is hashed is a view of the input, and the options of the reader hold', () => {
  const input = bytes(`84${bodyWith()} a2 049f1801ff 05a1820600820182 0203 f5 d90103a2 058141aa 0900`);
  const { body, witnesses, auxiliaryData } = decodeTransaction(input);
  const views = [
    body.bytes,
    witnesses.datums[0],
    witnesses.datumsBytes,
    witnesses.redeemersBytes,
    auxiliaryData.bytes,
    auxiliaryData.scripts[0].bytes,
  ];
  expect(views.filter((view) => view.buffer !== input.buffer)).toEqual([]);
  expect(views.slice(1, 3).map(hex)).toEqual(['1801', '9f1801ff']);
  expect(witnesses.redeemers).toEqual([
    { purpose: 'guard', index: 0, data: bytes('01'), units: { memory: 2n, steps: 3n } },
  ]);
  expect(auxiliaryData.unknown).toEqual([[9, bytes('00')]]);
  expect(outcome(() => decodeTransaction(input, { conformance: 'deterministic' })).code).toBe('non-conforming');
  expect(outcome(() => decodeTransaction(input, { maxDepth: 3 })).code).toBe('too-deep');
});

test('a read moves its reader, unless it fails', () => {
  const reader = new CborReader(`83 ${OUTPUT} 83${bodyWith()}a0f6 84${bodyWith('0481820000')}a0f5f6`);
  reader.readStartArray();
  expect([cardano.readOutput(reader).coin, cardano.readTransaction(reader).body.fee]).toEqual([5n, 7n]);
  expect([thrown(() => cardano.readTransaction(reader)).path, reader.path]).toEqual(['/2/0/4/0/1', '/2']);
});

test('depth takes no stack', () => {
  const depthOf = (root, inner) => {
    let depth = 0;
    for (let at = inner(root); at; at = inner(at)) depth++;
    return depth;
  };
  const script = `${'820181'.repeat(20_000)}820400`;
  const datum = `${'d87981'.repeat(50_000)}80`;
  const { witnesses, auxiliaryData } = decodeTransaction(
    `84${bodyWith()} a2 0181${script} 0481${datum} f5 a101${'81a100'.repeat(30_000)}80`,
  );
  expect(depthOf(cardano.decodeNativeScript(witnesses.scripts[0].bytes), (each) => each.scripts?.[0])).toBe(20_000);
  expect(depthOf(cardano.decodePlutusData(witnesses.datums[0]), (each) => each.fields?.[0])).toBe(50_000);
  expect(depthOf(auxiliaryData.metadata[0][1], (each) => each[0]?.map[0][1])).toBe(30_000);
});

test('Plutus data has its bytes as hex', () =>
  expect(cardano.decodePlutusData('d87a82 41ab a101c24102')).toEqual({
    constr: 1n,
    fields: ['ab', { map: [[1n, 2n]] }],
  }));

const COLLATERAL = ['0d818241cc01', '1082416103'];
const SUB_BODY = `a2 00818241dd02 0181${OUTPUT}`;
const output = (coin) => ({ address: '61', coin, assets: [] });

test('a block gives each transaction its parts, and an invalid one spends only its collateral', () => {
  const body = bodyWith(...COLLATERAL);
  const input = `8207 85 ${HEADER} 82${body}${body} 82a0a1008182 41aa41bb a101a10102 8101`;
  const block = decodeBlock(input);
  expect(decodeBlock(wrapped(input))).toEqual(block);
  expect(block).toMatchObject({ era: 'conway', header: { number: 1n, slot: 2n, previousHash: null } });
  expect(cardano.blockHash(block)).toBe(hash(HEADER));
  const [first, second] = block.transactions;
  expect([first.auxiliaryData, second.auxiliaryData.metadata, second.witnesses.keys.length]).toEqual([
    null,
    [[1n, 2n]],
    1,
  ]);
  expect(block.transactions.map(effectsOf)).toEqual([
    { spent: [{ txId: 'aa', index: 0 }], made: [{ txId: hash(body), index: 0, output: output(5n) }] },
    { spent: [{ txId: 'cc', index: 1 }], made: [{ txId: hash(body), index: 1, output: output(3n) }] },
  ]);
});

test('what a block holds for no transaction is kept', () =>
  expect(decodeBlock(`8205 85 ${HEADER} 80 81a0 a103a0 8104`).unmatched).toMatchObject({
    witnesses: [{}],
    auxiliaryData: [[3, {}]],
    invalid: [4],
  }));

test("Dijkstra's sub-transactions have outputs of their own, unless the whole is invalid", () => {
  const body = bodyWith(`17d9010281 83${SUB_BODY}a0f6`);
  const blockWith = (invalid) =>
    decodeBlock(`8208 82 ${DIJKSTRA_HEADER} 84 ${invalid} 8183${body}a0f6 8241014102 4103`);
  expect(blockWith('f6')).toMatchObject({
    era: 'dijkstra',
    header: { leios: { hasCertificate: true, announced: { hash: 'ee', size: 3 } } },
    leiosCertificate: { signers: '01', signature: '02' },
    perasCertificate: '03',
  });
  const { spent, made } = effectsOf(blockWith('f6').transactions[0]);
  expect([spent.map(({ txId }) => txId), made.map(({ txId }) => txId)]).toEqual([
    ['dd', 'aa'],
    [hash(SUB_BODY), hash(body)],
  ]);
  const [invalid] = blockWith('d901028100').transactions;
  expect([invalid, ...invalid.body.subTransactions].map(effectsOf)).toEqual(Array(2).fill({ spent: [], made: [] }));
});

describe('Byron', () => {
  const ADDRESS = `82${wrapped('8341aaa000')}05`;
  const BODY = `83 9f 8200${wrapped(INPUT)} 8207${wrapped('00')} ff 9f82${ADDRESS}09ff a0`;
  const WITNESSES = `84 8200${wrapped('8241014102')} 8201${wrapped('8282004101820040')} 8202${wrapped('824040')} 8203${wrapped('')}`;
  const TRANSACTION = `82${BODY}${WITNESSES}`;

  test('a transaction has the same fields as any other', () => {
    const transaction = decodeTransaction(TRANSACTION);
    expect(transaction.body).toMatchObject({
      inputs: [{ txId: 'aa', index: 0 }],
      outputs: [{ address: ADDRESS, coin: 9n }],
      unknown: [[7, bytes('00')]],
      mint: [],
    });
    expect(transaction.body).not.toHaveProperty('fee');
    expect(transaction.witnesses.byron.map(({ kind }) => kind)).toEqual(['key', 'script', 'redeem', 'unknown']);
    expect(transactionId(transaction)).toBe(hash(BODY));
  });

  test('a block has its payloads, in the forms of the chain and of the published schema', () => {
    const header = `85 01 41aa 84 83014040 83024040 4040 84 820203 40 8104 820040 84 83000100 826000 a0 40`;
    const proposal = `87 83000200 8e 8101 81c24102 ${'80'.repeat(10)} 818200${wrapped('820102')} 80 826000 a0 a0 4040`;
    const randomness = '83 02 a2 40a141aa8141bb 408241aa8141bb d9010282 8440014102 4103 8440 4103 01 4102';
    const block = decodeBlock(`8201 83 ${header} 84 81${TRANSACTION} ${randomness} 80 8281${proposal}80 81a0`);
    expect(block.header).toMatchObject({ kind: 'byron', number: 4n, slot: 43_203n, previousHash: 'aa' });
    expect(cardano.blockHash(block)).toBe(hash(`8201${header}`));
    expect(block.byron.randomness).toEqual({
      kind: 'shares',
      shares: Array(2).fill(['', [['aa', ['bb']]]]),
      certificates: Array(2).fill({ vssKey: '', epoch: 1n, signature: '02', publicKey: '03' }),
    });
    expect(block.byron.update.proposals[0].parameters).toStrictEqual({
      scriptVersion: 1n,
      slotDuration: 2n,
      feePolicy: { kind: 'linear', fee: { constant: 1n, perByte: 2n } },
    });
  });

  test('a boundary block starts an epoch', () => {
    const header = '85 01 41aa 40 82028104 81a0';
    const block = decodeBlock(`8200 83 ${header} 9f41bbff 81a0`);
    expect(block).toMatchObject({
      header: { kind: 'boundary', number: 4n, slot: 43_200n },
      transactions: [],
      boundary: { leaders: ['bb'] },
    });
    expect(cardano.blockHash(block)).toBe(hash(`8200${header}`));
  });
});

test('damaged data throws nothing but a CborException', () => {
  const pick = pickerOf(27);
  const codes = new Set();
  for (let i = 0; i < 1500; i++) {
    const input = bytes(BUILT[2]);
    for (let edits = 0; edits < 3; edits++) input[pick(input.length)] = pick(256);
    codes.add(outcome(() => decodeTransaction(input.subarray(0, input.length - pick(2) * pick(50)))).code);
  }
  expect([...codes]).toEqual(expect.arrayContaining([undefined, 'non-conforming', 'truncated']));
});

describe('--cardano', () => {
  const linesOf = async (...args) =>
    (await command(['--cardano', ...args])).stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const BLOCK = `8207 85 ${HEADER} 81${bodyWith()} 81a0 a0 80`;

  test('prints a transaction, or each block', async () => {
    expect(await linesOf(`84${bodyWith()}a0f5a101${text('hi')}`)).toMatchObject([
      { body: { fee: 7, inputs: [{ txId: 'aa' }] }, auxiliaryData: { metadata: [[1, 'hi']] } },
    ]);
    expect(await linesOf(BLOCK + wrapped(BLOCK))).toMatchObject([{ era: 'conway' }, { era: 'conway' }]);
    expect(await linesOf('--path', '/1', `8200${BLOCK}`)).toMatchObject([{ era: 'conway' }]);
  });

  test('prints a wrapped transaction as it does a bare one, and neither has its whole bytes', async () => {
    const input = `84${bodyWith(`1781 83${SUB_BODY}a0f6`)}a0f5f6`;
    expect(await linesOf(`8206${wrapped(input)}`)).toEqual(await linesOf(input));
    expect(JSON.stringify(await linesOf(input + BLOCK))).not.toContain('original');
  });

  test('says what is wrong', async () => {
    expect(await command(['--cardano', '84a200800180a0f5f6'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('body: expected the key 2'),
    });
    expect(await command(['--cardano', '--annotate', '00'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('do not go together'),
    });
  });
});
