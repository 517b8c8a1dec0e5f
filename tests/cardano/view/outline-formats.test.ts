// The outline shows amounts in ADA and quotes the author's text, so it tells apart formats that look alike in JSON.
import { decodeTransaction, viewOf } from 'cbor-reader/cardano';
import { command } from '../../support/command';
import { head, text } from '../../support/helpers';

/** The outline of a part, without the line of its hash or id. */
async function outline(part, input) {
  const { status, stdout, stderr } = await command(['--view', '--text', '--as', part, '-'], { stdin: input });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return stdout.replace(/^(hash|id) \w+\n/, '').trimEnd();
}

// A hash of one byte has no Bech32 text, so it is shown as it is.
const KEY = '820041aa';
const SHOWN_KEY = '(kind key  hash aa)';
const TWO_ADA = '1a001e8480';
const ANCHOR = `82${text('url')}41bb`;
const SHOWN_ANCHOR = '(url "url"  hash bb)';

// prettier-ignore
test.each([
  [`8307${KEY}${TWO_ADA}`, 'registration', 'deposit 2 ADA'],
  [`8308${KEY}${TWO_ADA}`, 'deregistration', 'deposit 2 ADA'],
  [`840c${KEY}8102${TWO_ADA}`, 'registrationAndVoteDelegation', 'drep drep_always_abstain\ndeposit 2 ADA'],
  [`8410${KEY}${TWO_ADA}${ANCHOR}`, 'drepRegistration', `deposit 2 ADA\nanchor ${SHOWN_ANCHOR}`],
  [`8311${KEY}${TWO_ADA}`, 'drepDeregistration', 'deposit 2 ADA'],
])('the certificate %s shows its deposit in ADA', async (input, kind, rest) =>
  expect(await outline('certificate', input)).toBe(`kind ${kind}\ncredential ${SHOWN_KEY}\n${rest}`),
);

test.each([
  [`8301f6${text('relay')}`, 'kind host  port none  name "relay"'],
  [`8202${text('relay')}`, 'kind service  name "relay"'],
])('the name of the relay %s is quoted, even if it is a plain word', async (relay, expected) =>
  expect((await outline('certificate', `8a03 41aa 41bb 00 00 d81e820001 41cc 80 81${relay} f6`)).split('\n')).toEqual([
    'kind poolRegistration',
    'pool aa',
    'vrfKeyHash bb',
    'pledge 0 ADA',
    'cost 0 ADA',
    'margin (numerator 0  denominator 1)',
    'rewardAddress cc',
    'relays',
    `  - ${expected}`,
    'metadata none',
  ]),
);

// prettier-ignore
test.each([
  [`8400f6 a2 05${TWO_ADA} 03${TWO_ADA} f6`,
    'action\n  kind parameterChange\n  previous none\n' +
    '  parameters (maxTransactionSize 2000000  stakeDeposit 2 ADA)\n  guardrails none'],
  [`8305f6 82${ANCHOR}f6`,
    `action\n  kind newConstitution\n  previous none\n  constitution (anchor ${SHOWN_ANCHOR}  guardrails none)`],
])('the action %s shows only amounts in ADA, and quotes its URL', async (action, expected) =>
  expect(await outline('proposal', `84 ${TWO_ADA} 41cc ${action} ${ANCHOR}`)).toBe(
    `deposit 2 ADA\nrewardAddress cc\n${expected}\nanchor ${SHOWN_ANCHOR}`,
  ),
);

test.each([
  [`0682a141aaa105${TWO_ADA}03`, 'update (proposals ((aa  (stakeDeposit 2 ADA)))  epoch 3)'],
  [`181aa1${KEY}82${TWO_ADA}f6`, `balanceIntervals ((${SHOWN_KEY}  (atLeast 2 ADA  below none)))`],
])("the body's field %s shows its amounts in ADA", async (field, expected) =>
  expect(await outline('body', `a3 0080 0180 ${field}`)).toBe(`body (${expected})`),
);

test('the target of a redeemer is shown as it is in the body', async () => {
  const transaction = `84 a4 0080 0180 0200 04818307${KEY}${TWO_ADA} a1 0581 840200 01 820203 f5 f6`;
  const certificate = `kind registration  credential ${SHOWN_KEY}  deposit 2 ADA`;
  expect((await outline('transaction', transaction)).match(/kind registration.*?ADA/g)).toEqual([
    certificate,
    certificate,
  ]);
});

test('a key or a policy of the wrong size has no hash or fingerprint property', () => {
  const { body, witnesses } = viewOf(
    decodeTransaction('84 a4 0080 0180 0200 09a141aaa141ff01 a1 0081 8241aa41bb f5 f6'),
  );
  expect([body.mint, witnesses.keys]).toStrictEqual([
    [{ policyId: 'aa', name: 'ff', quantity: '1' }],
    [{ publicKey: 'aa', signature: 'bb' }],
  ]);
});

test('a field that is set to undefined is left out of a view', () => {
  const transaction = decodeTransaction('84 a3 0080 0180 0207 a0 f5 f6');
  const body = { ...transaction.body, timeToLive: undefined };
  expect(viewOf({ ...transaction, body }).body).toStrictEqual({ fee: '7' });
});

describe('a list takes one line if that is at most 100 columns wide', () => {
  const word = (length) => head(2, length) + '61'.repeat(length);
  const quoted = (length) => `"${'a'.repeat(length)}"`;
  const pair = (length) => `82${word(40)}${word(length)}`;

  test.each([
    ['a field of 100 columns', pair(47), `data (${quoted(40)}  ${quoted(47)})`],
    ['a field of 101 columns', pair(48), `data\n  ${quoted(40)}  ${quoted(48)}`],
    ['an item of 100 columns', `81${pair(48)}`, `data\n  - (${quoted(40)}  ${quoted(48)})`],
    ['an item of 101 columns', `81${pair(49)}`, `data\n  -\n    ${quoted(40)}  ${quoted(49)}`],
  ])('%s', async (_, input, expected) => expect(await outline('datum', input)).toBe(expected));
});
