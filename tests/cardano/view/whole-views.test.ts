// The whole view of each certificate, governance action and other field. The texts come from @scure/base's Bech32.
import { bech32 } from '@scure/base';
import { blake2b } from '@noble/hashes/blake2.js';
import { decodeTransaction, viewOf } from 'cbor-reader/cardano';
import { bytes, hex } from '../../support/helpers';
import { bodyWith, withBody, wrapped } from '../fixtures';
import { ADDRESS, ADDRESS_TEXT, HASH, ID, OTHER_HASH, REAL, string } from '../real-parts';

const text = (prefix, data) => bech32.encode(prefix, bech32.toWords(bytes(data)), false);
const hashOf = (data, size = 32) => hex(blake2b(bytes(data), { dkLen: size }));

const { key, script, anchor, account } = REAL;
const KEY = { kind: 'key', hash: HASH };
const ANCHOR = { url: 'u', hash: ID };
const ACCOUNT = text('stake', `e1${HASH}`);
const [pool, POOL] = [string(OTHER_HASH), text('pool', OTHER_HASH)];
const DREP = text('drep', `23${OTHER_HASH}`);
const [COLD, HOT] = [text('cc_cold', `12${HASH}`), text('cc_hot', `03${OTHER_HASH}`)];
const [ratio, RATIO] = ['d81e820102', { numerator: '1', denominator: '2' }];
const [action, ACTION] = [REAL.input, text('gov_action', `${ID}01`)];

// prettier-ignore
test.each([
  [`8200${key}`, { kind: 'stakeRegistration', credential: KEY }],
  [`8201${key}`, { kind: 'stakeDeregistration', credential: KEY }],
  [`8302${key}${pool}`, { kind: 'stakeDelegation', credential: KEY, pool: POOL }],
  [`8a03${pool}${string(ID)}0708${ratio}${account}81${string(HASH)} 83 8400014101f6 8301f66161 82026162 ${anchor}`, {
    kind: 'poolRegistration', pool: POOL, vrfKeyHash: ID, pledge: '7', cost: '8', margin: RATIO, rewardAddress: ACCOUNT, owners: [HASH],
    relays: [{ kind: 'address', port: 1, ipv4: '01', ipv6: null }, { kind: 'host', port: null, name: 'a' }, { kind: 'service', name: 'b' }],
    metadata: ANCHOR,
  }],
  [`8b03${pool}${string(ID)}8241aa41bb0708${ratio}${account}8080f6`, {
    kind: 'poolRegistration', pool: POOL, vrfKeyHash: ID, blsKey: { publicKey: 'aa', proof: 'bb' }, pledge: '7', cost: '8', margin: RATIO,
    rewardAddress: ACCOUNT, metadata: null,
  }],
  [`8304${pool}09`, { kind: 'poolRetirement', pool: POOL, epoch: '9' }],
  [`8405${string(HASH)}${pool}${string(ID)}`, { kind: 'genesisDelegation', genesisKeyHash: HASH, delegateKeyHash: OTHER_HASH, vrfKeyHash: ID }],
  [`82068200a1${key}24`, { kind: 'instantRewards', transfer: { from: 'reserves', to: [[KEY, '-5']] } }],
  ['8206820107', { kind: 'instantRewards', transfer: { from: 'treasury', to: '7' } }],
  [`8307${key}02`, { kind: 'registration', credential: KEY, deposit: '2' }],
  [`8308${key}02`, { kind: 'deregistration', credential: KEY, deposit: '2' }],
  [`8309${key}8102`, { kind: 'voteDelegation', credential: KEY, drep: 'drep_always_abstain' }],
  [`840a${key}${pool}8103`, { kind: 'stakeAndVoteDelegation', credential: KEY, pool: POOL, drep: 'drep_always_no_confidence' }],
  [`840b${key}${pool}02`, { kind: 'registrationAndStakeDelegation', credential: KEY, pool: POOL, deposit: '2' }],
  [`840c${key}${script}02`, { kind: 'registrationAndVoteDelegation', credential: KEY, drep: DREP, deposit: '2' }],
  [`850d${key}${pool}${script}02`, { kind: 'registrationAndStakeAndVoteDelegation', credential: KEY, pool: POOL, drep: DREP, deposit: '2' }],
  [`830e${key}${script}`, { kind: 'committeeAuthorization', cold: COLD, hot: HOT }],
  [`830f${key}${anchor}`, { kind: 'committeeResignation', cold: COLD, anchor: ANCHOR }],
  [`8410${script}02f6`, { kind: 'drepRegistration', credential: DREP, deposit: '2', anchor: null }],
  [`8311${script}02`, { kind: 'drepDeregistration', credential: DREP, deposit: '2' }],
  [`8312${script}${anchor}`, { kind: 'drepUpdate', credential: DREP, anchor: ANCHOR }],
  ['821300', { kind: 'unknown', bytes: '821300' }],
  // A hash of another size has no text.
  ['830e820041aa820141bb', { kind: 'committeeAuthorization', cold: { kind: 'key', hash: 'aa' }, hot: { kind: 'script', hash: 'bb' } }],
  [`840a${key}41aa820041bb`, { kind: 'stakeAndVoteDelegation', credential: KEY, pool: 'aa', drep: { kind: 'key', hash: 'bb' } }],
])('the certificate %s', (certificate, expected) =>
  expect(viewOf(withBody(`0481${certificate}`)).body.certificates).toEqual([expected]),
);

// prettier-ignore
test.each([
  [`8400${action}a4 0001 0302 09${ratio} 186301 ${pool}`, {
    kind: 'parameterChange', previous: ACTION, guardrails: OTHER_HASH,
    parameters: { feePerByte: '1', maxTransactionSize: '2', pledgeInfluence: RATIO, unknown: [[99, '01']] },
  }],
  ['8301f6820a01', { kind: 'hardFork', previous: null, protocolVersion: { major: 10, minor: 1 } }],
  [`8302a1${account}07f6`, { kind: 'treasuryWithdrawals', withdrawals: [{ address: ACCOUNT, coin: '7' }], guardrails: null }],
  [`8203${action}`, { kind: 'noConfidence', previous: ACTION }],
  [`8504${action}81${key}a1${script}09${ratio}`, {
    kind: 'committeeUpdate', previous: ACTION, removed: [COLD], added: [[text('cc_cold', `13${OTHER_HASH}`), '9']], threshold: RATIO,
  }],
  [`8305${action}82${anchor}${pool}`, { kind: 'newConstitution', previous: ACTION, constitution: { anchor: ANCHOR, guardrails: OTHER_HASH } }],
  ['8106', { kind: 'info' }],
  ['820700', { kind: 'unknown', bytes: '820700' }],
])('the action %s', (given, expected) =>
  expect(viewOf(withBody(`14818403${account}${given}${anchor}`)).body.proposals).toEqual([
    { deposit: '3', rewardAddress: ACCOUNT, action: expected, anchor: ANCHOR },
  ]),
);

test.each([
  [`8200${string(HASH)}`, text('cc_hot', `02${HASH}`)],
  [`8201${pool}`, HOT],
  [`8203${pool}`, DREP],
  [`8204${pool}`, POOL],
  ['820441aa', { kind: 'pool', credential: { kind: 'key', hash: 'aa' } }],
])('the voter %s', (given, voter) =>
  expect(viewOf(withBody(`13a1${given}a1${action}8202${anchor}`)).body.votes).toEqual([
    { voter, action: ACTION, vote: 'abstain', anchor: ANCHOR },
  ]),
);

const native = `83030283 ${key} 820405 820282 820506 8206${script}`.replaceAll(' ', '');
const NATIVE = {
  kind: 'atLeast',
  required: '2',
  scripts: [
    { kind: 'signature', keyHash: HASH },
    { kind: 'validFrom', slot: '5' },
    {
      kind: 'oneOf',
      scripts: [
        { kind: 'timeToLive', slot: '6' },
        { kind: 'guard', credential: { kind: 'script', hash: OTHER_HASH } },
      ],
    },
  ],
};
const datum = 'd87983' + '41ab' + 'a10120' + '80';

// prettier-ignore
test.each([
  [`10a4 00${string(ADDRESS)} 018205a1${pool}a145000de1404102 028201${wrapped(datum)} 03${wrapped(`8200${native}`)}`, { collateralReturn: {
    address: ADDRESS_TEXT, coin: '5', inlineDatumHash: hashOf(datum),
    assets: [{ policyId: OTHER_HASH, name: '000de14041', label: 222, nameText: 'A', fingerprint: text('asset', hashOf(`${OTHER_HASH}000de14041`, 20)), quantity: '2' }],
    datum: { constr: '0', fields: ['0xab', { map: [['1', '-1']] }, []] },
    script: { kind: 'native', hash: hashOf(`00${native}`, 28), size: native.length / 2, script: NATIVE },
  } }],
  [`1083416105${string(ID)}`, { collateralReturn: { address: '61', coin: '5', datumHash: ID } }],
  [`05a1${account}03`, { withdrawals: [{ address: ACCOUNT, coin: '3' }] }],
  [`0682a1${pool}a1050403`, { update: { proposals: [[OTHER_HASH, { stakeDeposit: '4' }]], epoch: '3' } }],
  [`1818a2${key}f6${script}01`, { requiredGuards: [[KEY, null], [{ kind: 'script', hash: OTHER_HASH }, '1']] }],
  [`1819a1${account}03`, { directDeposits: [{ address: ACCOUNT, coin: '3' }] }],
  [`181aa1${key}8201f6`, { balanceIntervals: [[KEY, { atLeast: '1', below: null }]] }],
  [`181aa1${account}03`, { balanceIntervals: [[{ ...KEY, rewardAddress: ACCOUNT }, '3']] }],
  [`181ba1${string(`e0${HASH}`)}03`, { startingBalanceIntervals: [[{ ...KEY, rewardAddress: text('stake_test', `e0${HASH}`) }, '3']] }],
])('the field %s', (pair, expected) =>
  expect(viewOf(withBody(pair)).body).toEqual({
    inputs: [{ txId: 'aa', index: 0 }], outputs: [{ address: '61', coin: '5' }], fee: '7', ...expected,
  }),
);

test('a transaction has its id, its size, the hash of each key and the target of each redeemer', () => {
  const body = bodyWith(
    `0481 8200${key}`,
    `05a1${account}03`,
    `09a1${pool}a14001`,
    `0e81${script}`,
    `13a18203${pool}a1${action}8201f6`,
    `14818403${account}8106${anchor}`,
  );
  const redeemers = ['0000', '0100', '0200', '0300', '0400', '0500', '0600', '0001'].map((each) => `84${each}01820203`);
  const whole = `84${body} a4 0082${REAL.keyWitness}8241aa41bb 048102 0588${redeemers.join('')} 06814100 f4 a10102`;
  const { body: shownBody, ...view } = viewOf(decodeTransaction(whole));
  const targets = [
    { kind: 'spend', input: { txId: 'aa', index: 0 } },
    { kind: 'mint', policyId: OTHER_HASH },
    { kind: 'certificate', certificate: { kind: 'stakeRegistration', credential: KEY } },
    { kind: 'withdrawal', withdrawal: { address: ACCOUNT, coin: '3' } },
    { kind: 'vote', voter: DREP },
    { kind: 'proposal', proposal: shownBody.proposals[0] },
    { kind: 'guard', guard: { kind: 'script', hash: OTHER_HASH } },
  ];
  const spent = { data: '1', units: { memory: '2', steps: '3' } };
  expect(view).toEqual({
    id: hashOf(body),
    size: bytes(whole).length,
    witnesses: {
      keys: [
        { hash: hashOf(ID, 28), publicKey: ID, signature: ID + ID },
        { publicKey: 'aa', signature: 'bb' },
      ],
      scripts: [{ kind: 'plutusV2', hash: hashOf('0200', 28), size: 1 }],
      datums: [{ hash: hashOf('02'), data: '2' }],
      redeemers: [
        ...targets.map((target) => ({ purpose: target.kind, index: 0, ...spent, target })),
        { purpose: 'spend', index: 1, ...spent, target: null },
      ],
    },
    isValid: false,
    auxiliaryData: {
      warning: "This is not what the body's auxiliaryDataHash names, so no signature covers it.",
      hash: hashOf('a10102'),
      metadata: { 1: 2 },
    },
  });
});

test('a field that the model does not declare is shown, and a transaction without its original bytes has no size', () => {
  const transaction = withBody();
  const view = viewOf({ ...transaction, original: undefined, body: { ...transaction.body, later: [1n, bytes('ab')] } });
  expect([view.body.later, 'size' in view]).toEqual([['1', 'ab'], false]);
});

test.each([[bodyWith()], [withBody().body], [undefined]])('viewOf says what to pass in place of %p', (given) =>
  expect(() => viewOf(given)).toThrow(
    new TypeError('transaction must be the result of decodeTransaction, or a transaction of a decoded block'),
  ),
);
