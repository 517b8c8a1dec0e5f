// `--view`: which part an input is taken for, and how it is printed.
import { readFileSync } from 'node:fs';
import { jest } from '@jest/globals';
import { CborCursor } from 'cbor-reader';
import * as cardano from 'cbor-reader/cardano';
import { PART_CHOICES } from '../../../src/cli/view/named-part';
import { bodyWith, HEADER, withBody, wrapped } from '../../cardano/fixtures';
import {
  ADDRESS,
  ADDRESS_TEXT,
  BYRON_ADDRESS,
  BYRON_ADDRESS_TEXT,
  HASH,
  ID,
  REAL,
  string,
} from '../../cardano/real-parts';
import { command } from '../../support/command';
import { corpusFiles, corpusPath, corpusTest, corpusText } from '../../support/corpus';
import { bytes, pieces, text } from '../../support/helpers';

const view = (input, ...flags) => command(['--view', ...flags, '-'], { stdin: input });
const envelope = (type, cborHex) => JSON.stringify({ type, description: '', cborHex: cborHex.replaceAll(' ', '') });
const json = (value) => `${JSON.stringify(value)}\n`;
const said = (...lines) => lines.map((line) => `cbor-reader: ${line}\n`).join('');

async function shown(input, ...flags) {
  const { status, stdout, stderr } = await view(input, ...flags);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return JSON.parse(stdout);
}

const SAMPLE = readFileSync('docs/examples/payment.hex', 'utf8').trim();
const SAMPLE_VIEW = cardano.viewOf(cardano.decodeTransaction(SAMPLE));
const BARE = `85 ${HEADER} 81${bodyWith()} 81a0 a0 80`;
const BLOCK = cardano.decodeBlock(`8207${BARE}`);

const V2 = { kind: 'plutusV2', hash: '919d4c2c9455016289341b1a14dedf697687af31751170d56a31466e', size: 7 };
const V3 = { kind: 'plutusV3', hash: '186e32faa80a26810392fda6d559c7ed4721a65ce1c9d4ef3e1c87b4', size: 6 };
const NATIVE = {
  kind: 'native',
  hash: cardano.scriptHash({ kind: 'native', bytes: '820405' }),
  size: 3,
  script: { kind: 'validFrom', slot: '5' },
};
const UNIT = {
  hash: '923918e403bf43c34b4ef6b48eb2ee04babed17320d8d1b9ff9ad086e86f44ec',
  data: { constr: '0', fields: [] },
};
const datumOf = (hex, data) => ({ hash: cardano.datumHash(hex), data });
const INPUT = { txId: ID, index: 1 };
const OUTPUT = { address: ADDRESS_TEXT, coin: '5' };
const addressView = (hex) => ({ address: cardano.addressText(hex), hex, ...cardano.addressParts(hex) });
const BODY = { id: cardano.transactionId(withBody()), body: cardano.viewOf(withBody()).body };
const KEYS = { keys: [{ hash: cardano.keyHash(ID), publicKey: ID, signature: ID + ID }] };
const HEADER_VIEW = {
  hash: cardano.blockHash(BLOCK),
  kind: 'praos',
  number: '1',
  slot: '2',
  previousHash: null,
  issuerKey: '',
  vrfKey: '',
  vrf: { output: '', proof: '' },
  bodySize: 0,
  bodyHash: '',
  operationalCertificate: { hotKey: '', counter: '0', kesPeriod: '0', signature: '' },
  protocolVersion: { major: 9, minor: 0 },
  signature: '',
};
const BLOCK_VIEW = { era: 'conway', header: HEADER_VIEW, transactions: BLOCK.transactions.map(cardano.viewOf) };
const BOUNDARY_HEADER = '85 01 41aa 41bb 82028103 81a0';

const NO_OTHER = 'to choose another part, use --as';
const NO_PROGRAM =
  'warning: the script is not a Plutus program in exactly one byte string, so check where it came from before you use its hash';
const DATUM_TOO = 'it also fits a datum (--as datum)';

describe('the data decides the part', () => {
  // prettier-ignore
  const ROWS = [
    [SAMPLE, 'transaction', `a transaction (--as transaction); ${NO_OTHER}`, SAMPLE_VIEW],
    ['83a200800180a0f6', 'transaction', `a sub-transaction (--as transaction); ${NO_OTHER}`, {
      id: cardano.datumHash('a200800180'), size: 8, body: {}, witnesses: {}, isValid: true, auxiliaryData: null,
    }],
    [`8207${BARE}`, 'block', `a block (--as block); ${NO_OTHER}`, BLOCK_VIEW],
    [wrapped(BARE), 'block', `a block with no era around it (--as block); ${NO_OTHER}`, { ...BLOCK_VIEW, era: 'alonzo or babbage or conway' }],
    [`8207 85 ${HEADER} 80 81a1058184000001820203 a107a10102 8103`, 'block', `a block (--as block); ${NO_OTHER}`, {
      era: 'conway', header: HEADER_VIEW, unmatched: {
        witnesses: [{ redeemers: [{ purpose: 'spend', index: 0, data: '1', units: { memory: '2', steps: '3' } }] }],
        auxiliaryData: [[7, { metadata: { 1: 2 } }]], invalid: [3],
      },
    }],
    [HEADER, 'header', `a header (--as header); ${NO_OTHER}`, HEADER_VIEW],
    [BOUNDARY_HEADER, 'header', `a header (--as header); ${DATUM_TOO}`, {
      hash: cardano.datumHash(`8200${BOUNDARY_HEADER}`.replaceAll(' ', '')), kind: 'boundary', number: '3', slot: '43200', epoch: '2',
      protocolMagic: '1', previousHash: 'aa', bodyHash: 'bb', attributes: 'a0',
    }],
    [bodyWith(), 'body', "a transaction's body (--as body); it also fits auxiliary data (--as auxiliary-data) and a datum (--as datum)", BODY],
    [REAL.input, 'input', `an input (--as input); ${DATUM_TOO}`, INPUT],
    [`8200${wrapped(REAL.input)}`, 'input', `an input (--as input); ${NO_OTHER}`, INPUT],
    [`82${REAL.input}${REAL.output}`, 'utxo', `a UTxO (--as utxo); ${DATUM_TOO}`, { input: INPUT, output: OUTPUT }],
    [`a1${REAL.input}${REAL.output}`, 'utxos', `a map of UTxOs (--as utxos); ${DATUM_TOO}`, [{ input: INPUT, output: OUTPUT }]],
    [REAL.output, 'output', `an output (--as output); ${DATUM_TOO}`, OUTPUT],
    [`82${BYRON_ADDRESS}05`, 'output', `an output (--as output); ${NO_OTHER}`, { ...OUTPUT, address: BYRON_ADDRESS_TEXT }],
    ['182a', 'value', `a value (--as value); ${DATUM_TOO}`, { coin: '42' }],
    [ADDRESS, 'address', 'an address (--as address)', addressView(ADDRESS)],
    [`01${HASH}${HASH}`, 'address', 'an address (--as address)', addressView(`01${HASH}${HASH}`)],
    [`41${HASH}81000203`, 'address', 'an address (--as address)', addressView(`41${HASH}81000203`)],
    [`e0${HASH}`, 'address', 'an address (--as address)', addressView(`e0${HASH}`)],
    [` "${ADDRESS_TEXT.toUpperCase()}"\r\n`, 'address', 'an address (--as address)', addressView(ADDRESS)],
    [string(ADDRESS), 'address', `an address (--as address); ${DATUM_TOO}`, addressView(ADDRESS)],
    [BYRON_ADDRESS, 'address', `an address (--as address); ${NO_OTHER}`, addressView(BYRON_ADDRESS)],
    [BYRON_ADDRESS_TEXT, 'address', 'an address (--as address), because it is the text of one', addressView(BYRON_ADDRESS)],
    [REAL.keyWitness, 'witnesses', `witnesses (--as witnesses); ${DATUM_TOO}`, KEYS],
    [`818200${wrapped('8241aa41bb')}`, 'witnesses', `a Byron transaction's witnesses (--as witnesses); ${NO_OTHER}`, {
      byron: [{ kind: 'key', publicKey: 'aa', signature: 'bb' }],
    }],
    [`a18204${string(HASH)}a1${REAL.input}8201f6`, 'votes', `votes (--as votes); ${NO_OTHER}`, [
      { voter: cardano.poolText(HASH), action: cardano.actionText(INPUT), vote: 'yes', anchor: null },
    ]],
    [`8200${REAL.key}`, 'certificate', 'a certificate (--as certificate); it also fits a script (--as script), a native script (--as native-script), and a datum (--as datum)', {
      kind: 'stakeRegistration', credential: { kind: 'key', hash: HASH },
    }],
    [`8403${REAL.account}8106${REAL.anchor}`, 'proposal', `a proposal (--as proposal); ${NO_OTHER}`, {
      deposit: '3', rewardAddress: cardano.addressText(`e1${HASH}`), action: { kind: 'info' }, anchor: { url: 'u', hash: ID },
    }],
    ['82024746010000224981', 'script', `a script (--as script); ${DATUM_TOO}`, V2],
    ['d8184a82024746010000224981', 'script', `a script (--as script); ${DATUM_TOO}`, V2],
    ['8200820405', 'script', `a script (--as script); ${DATUM_TOO}`, NATIVE],
    ['820405', 'native-script', `a native script (--as native-script); ${DATUM_TOO}`, NATIVE],
    ['a11902a26161', 'auxiliary-data', `auxiliary data (--as auxiliary-data); ${NO_OTHER}`, { hash: cardano.datumHash('a11902a26161'), metadata: { 674: 'a' } }],
    ['a1016161', 'auxiliary-data', `auxiliary data (--as auxiliary-data); ${NO_OTHER}; its labels are so small that it may be another part, damaged`, {
      hash: cardano.datumHash('a1016161'), metadata: { 1: 'a' },
    }],
    ['a2004101010a', 'auxiliary-data', `auxiliary data (--as auxiliary-data); ${DATUM_TOO}; it would fit an output (--as output), but address is too short for its type`, {
      hash: cardano.datumHash('a2004101010a'), metadata: { 0: '0x01', 1: 10 },
    }],
    ['d87980', 'datum', `a datum (--as datum); ${NO_OTHER}`, UNIT],
    ['d81843d87980', 'datum', `a datum (--as datum); ${NO_OTHER}`, UNIT],
    ['d8184101', 'datum', `a datum (--as datum); ${NO_OTHER}`, datumOf('01', '1')],
    ['8201d81843d87980', 'datum', `an output's datum field; ${NO_OTHER}`, UNIT],
  ];

  test.each(ROWS)('%s is %s', async (input, part, remark, expected) => {
    const [guessed, named] = [await view(input), await view(input, '--as', part)];
    expect({ ...guessed, stdout: JSON.parse(guessed.stdout) }).toEqual({
      status: 0,
      stdout: expected,
      stderr: said(`took the input for ${remark}`),
    });
    expect(named).toEqual({ ...guessed, stderr: '' });
  });

  test.each(ROWS)('the outline of %s has every name and hash of its JSON', async (input) => {
    const [{ stdout }, outline] = [await view(input), await view(input, '--text')];
    const words = [...stdout.matchAll(/"(\w+)":|"(\w{20,})"/g)].map(([, name, value]) => name ?? value);
    expect(words.filter((word) => !outline.stdout.includes(word))).toEqual([]);
    expect(outline.stdout).not.toMatch(/[{}[\]:]/);
  });

  test("an output's [0, hash] is a datum's hash, unless it is named as the datum", async () => {
    const field = `8200${string(ID)}`;
    expect([await shown(field), await shown(field, '--as', 'datum')]).toEqual([
      { datumHash: ID },
      datumOf(field, ['0', `0x${ID}`]),
    ]);
  });

  test('an address is found however its bytes arrive', async () => {
    const stdin = [...pieces(bytes(ADDRESS), 5)].map((piece) => Buffer.from(piece));
    expect((await view(stdin, '--from', 'raw')).stdout).toBe(json(addressView(ADDRESS)));
    expect(await command(['--view', ADDRESS_TEXT])).toMatchObject({ status: 0, stdout: json(addressView(ADDRESS)) });
    expect(await shown(`{"address":"${ADDRESS_TEXT}"}`, '--field', 'address')).toEqual(addressView(ADDRESS));
    expect(await shown(`${ADDRESS}ffff`, '--as', 'address')).toEqual(addressView(`${ADDRESS}ffff`));
  });

  test('a long sequence of small items is streamed, and the remark is not repeated', async () => {
    const stdin = Array.from({ length: 3 }, () => Buffer.from(bytes(string(ADDRESS).repeat(300))));
    expect(await view(stdin)).toEqual({
      status: 0,
      stdout: json(addressView(ADDRESS)).repeat(900),
      stderr: said(`took the input for an address (--as address); ${DATUM_TOO}`),
    });
  });

  test('only the first block of a chain file goes to the other readers', async () => {
    const read = jest.spyOn(CborCursor, 'read');
    const callsFor = async (blocks) => {
      read.mockClear();
      expect((await view(`8207${BARE}`.repeat(blocks) + SAMPLE)).stdout).toBe(
        json(BLOCK_VIEW).repeat(blocks) + json(SAMPLE_VIEW),
      );
      return read.mock.calls.length;
    };
    expect((await callsFor(51)) - (await callsFor(1))).toBe(50);
    read.mockRestore();
  });
});

describe('data that fits no part is refused', () => {
  const output = (...pairs) => `a${2 + pairs.length} 00${string(ADDRESS)} 0105 ${pairs.join('')}`;
  const proposal = (action) => `8403${REAL.account}${action}${REAL.anchor}`;
  const SHORT = 'a hash has 1 bytes, not 28';
  const SHORT_ID = 'a transaction id has 1 bytes, not 32';

  // prettier-ignore
  test.each([
    [`82${REAL.output}${REAL.output}`, 'utxo', 'a transaction id has 29 bytes, not 32'],
    [`82${REAL.input}${REAL.input}`, 'utxo', 'its 32 bytes are an id, not an address'],
    [string(ID), 'address', 'its 32 bytes are an id, not an address'],
    [string(`01${ID}${ID}`), 'address', 'there are bytes after the address'],
    [string(`41${HASH}0102030405`), 'address', 'there are bytes after the address'],
    [string(`41${HASH}01020381`), 'address', 'there are bytes after the address'],
    [string(`${BYRON_ADDRESS}00`), 'address', 'there are bytes after the address'],
    ['8205a141aaa14001', 'value', 'a policy id has 1 bytes, not 28'],
    [`8205a1${string(HASH)}a1${string(`${ID}00`)}01`, 'value', "a token's name is too long"],
    [`83${string(ADDRESS)}0541aa`, 'output', 'a hash has 1 bytes, not 32'],
    [output(`028201${wrapped('f6')}`), 'output', 'a datum is not Plutus data'],
    [output(`03${wrapped('82008109')}`), 'output', 'a native script is not valid'],
    [output('09f6'), 'output', 'no known era has the field 9'],
    [`82${string(HASH)}${string(HASH)}`, 'witnesses', 'a key has 28 bytes, not 32'],
    [`82${string(ID)}${string(ID)}`, 'witnesses', 'a signature has 32 bytes, not 64'],
    ['a10481f6', 'witnesses', 'a datum is not Plutus data'],
    ['81820700', 'witnesses', 'no known era has its kind'],
    ['80', 'witnesses', 'the list is empty'],
    ['d90103a109f6', 'auxiliary-data', 'no known era has the field 9'],
    [REAL.script, 'script', 'its bytes are not a Plutus program'],
    ['8201818206820041aa', 'native-script', SHORT],
    ['821300', 'certificate', 'no known era has its kind'],
    [`830e${REAL.key}820041aa`, 'certificate', SHORT],
    [`8309${REAL.key}820041aa`, 'certificate', SHORT],
    ['82068200a1820041aa01', 'certificate', SHORT],
    [`8405${string(HASH)}${string(HASH)}41aa`, 'certificate', 'a hash has 1 bytes, not 32'],
    [`8312${REAL.key}826041aa`, 'certificate', 'a hash has 1 bytes, not 32'],
    [proposal('82038241aa00'), 'proposal', SHORT_ID],
    [proposal('8400f6a041aa'), 'proposal', SHORT],
    [proposal('8302a141e101f6'), 'proposal', 'address is too short for its type'],
    [proposal('8504f681820041aaa0d81e820102'), 'proposal', SHORT],
    [proposal(`8305f682${REAL.anchor}41aa`), 'proposal', SHORT],
    [proposal('8107'), 'proposal', 'no known era has its kind'],
    [`a18204${string(HASH)}a18241aa008201f6`, 'votes', SHORT_ID],
    [`a18241aa00${REAL.output}`, 'utxos', SHORT_ID],
  ])('%s is shown only with --as %s', async (input, part, flaw) => {
    expect(await view(input)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(`(--as ${part}), ${flaw}`) });
    expect(await view(input, '--as', part)).toMatchObject({ status: 0, stderr: part === 'script' ? said(NO_PROGRAM) : '' });
  });

  const NO_PART = 'The data fits no part of the ledger. To read it as one part, name that with --as.';

  // prettier-ignore
  test.each([
    ['84a300800180026161a0f5f6', [], 'non-conforming: fee: expected an integer from 0, found "a" at byte 7 (/0/2)', `That is the error of a transaction, and no other part was read further. ${NO_PART}`],
    [wrapped('84a3008001800240a0f5f6'), [], expect.stringMatching(/^non-conforming: fee: .* at byte 10 /), `That is the error of a transaction, and no other part was read further. ${NO_PART}`],
    ['d8798201f6', [], expect.stringMatching(/^non-conforming: Plutus data: .* at byte 4 /), `That is the error of a datum, and no other part was read further. ${NO_PART}`],
    ['d90103a100a101f6', [], expect.stringMatching(/^non-conforming: metadata: .* at byte 7 /), `That is the error of auxiliary data, and no other part was read further. ${NO_PART}`],
    ['46010000224981', [], expect.any(String), 'That is the error of a transaction, and no other part was read further. The data alone does not show which part it is. It could be a datum (--as datum) or a Plutus script (--as plutus-v1 to plutus-v4).'],
    [`01${'1c'.repeat(31)}`, [], expect.stringMatching(/^malformed: .* at byte 1 /), 'The input is not an address either (--as address): its 32 bytes are an id, not an address.'],
    ['182a', ['--as', 'output'], 'non-conforming: output: expected an array or a map, found 42 at byte 0 (/)', 'The input was read as an output, as --as says. It fits a value (--as value).'],
    ['f6', ['--as', 'datum'], expect.stringMatching(/^non-conforming: Plutus data: /), 'The input was read as a datum, as --as says.'],
    ['8109', ['--as', 'native-script'], expect.stringMatching(/^non-conforming: native script: /), 'The input was read as a native script, as --as says. It fits a datum (--as datum).'],
    ['4101', ['--as', 'address'], expect.stringMatching(/^non-conforming: address: expected a valid address/), 'The input was read as an address, as --as says. It fits a datum (--as datum).'],
    [envelope('PlutusScriptV3', '82024746010000224981'), [], expect.stringContaining('language number of plutusV3'), 'The input was read as a Plutus V3 script, because the envelope\'s type is "PlutusScriptV3". It fits a script (--as script).'],
    ['0102', ['--as', 'address'], 'non-conforming: address is too short for its type', ''],
    [`${ADDRESS_TEXT.slice(0, -1)}4`, [], expect.stringMatching(/^the input is not a valid address: .*checksum/), ''],
    [`${BYRON_ADDRESS_TEXT.slice(0, -1)}j`, ['--as', 'address'], expect.stringMatching(/^the input is not a valid address: .*checksum/), ''],
    [ADDRESS_TEXT, ['--as', 'output'], 'the input is an address, and not the part that is named; use --as address', ''],
    ['{"datum":"313233"}', ['--field', 'datum'], 'trailing-bytes: expected one item because its key is "datum", found 3', ''],
    ['{"json_value":{"bytes":"182a"}}', [], expect.stringMatching(/^the input is a datum's JSON/), ''],
    ['{"fields":[{"bytes":"d87980"}],"constructor":0}', ['--field', '/fields/0/bytes'], expect.stringMatching(/^the string is inside a datum's JSON/), ''],
    ['', [], 'truncated: expected an item, found an empty input', ''],
  ])('%s with %j', async (input, flags, cause, advice) => {
    const { status, stdout, stderr } = await view(input, ...flags);
    expect([status, stdout, ...stderr.replace('cbor-reader: ', '').split('\n', 2)]).toEqual([1, '', cause, advice]);
  });
});

describe('the JSON around the hex decides the part', () => {
  // prettier-ignore
  test.each([
    [envelope('PlutusScriptV3', '450101002499'), V3],
    [envelope('PlutusScriptV3', '46450101002499'), V3],
    [envelope('PlutusScriptV2', 'd8184a82024746010000224981'), V2],
    [`{"result":[{"script":${envelope('PlutusScriptV2', '46010000224981')}}]}`, V2],
    ['{"language":"plutus:v2","script":"46010000224981"}', V2],
    ['[{"type":"plutusV2","bytes":"82024746010000224981"}]', V2],
    ['{"type":"timelock","cbor":"820405"}', NATIVE],
    [envelope('SimpleScript', '820405'), NATIVE],
    ['{"datum":"182a"}', datumOf('182a', '42')],
    ['{"datum":"9f0102ff"}', datumOf('9f0102ff', ['1', '2'])],
    ['{"redeemer":"00"}', datumOf('00', '0')],
    ['{"inline_datum":{"bytes":"820405"}}', datumOf('820405', ['4', '5'])],
    ['{"type":"plutusV2","datumCbor":"4101"}', datumOf('4101', '0x01')],
    ['{"u#0":{"inlineDatum":{"bytes":"01"},"inlineDatumRaw":"4101"}}', datumOf('4101', '0x01')],
    [`[{"datum_hash":"${ID}","value":{"bytes":"182a"},"bytes":"42182a"}]`, datumOf('42182a', '0x182a')],
    ['{"script_ref":"8200820405"}', NATIVE],
    ['{"preamble":{"plutusVersion":"v3"},"validators":[{"compiledCode":"46450101002499"}]}', V3, '/validators/0/compiledCode'],
    [envelope('Transaction', SAMPLE), SAMPLE_VIEW],
    [envelope('ScriptDatum', '01'), datumOf('01', '1')],
    [envelope('Witnessed Tx ConwayEra', `8206${wrapped(SAMPLE)}`), SAMPLE_VIEW],
    [envelope('Tx ConwayEra', SAMPLE), SAMPLE_VIEW],
    [envelope('TxBodyConway', SAMPLE), SAMPLE_VIEW],
    [envelope('TxUnsignedShelley', bodyWith()), BODY],
    [envelope('TxWitness ConwayEra', `8200${REAL.keyWitness}`), KEYS],
    [envelope('CertificateConway', '821300'), { kind: 'unknown', bytes: '821300' }],
    [envelope('Governance proposal', '8401408106826040'), { deposit: '1', rewardAddress: '', action: { kind: 'info' }, anchor: { url: '', hash: '' } }],
    [envelope('Governance voting procedures', 'a0'), []],
    // These name no part, so the data decides.
    [envelope('', '182a'), { coin: '42' }],
    ['{"type":"reply","cbor":"182a"}', { coin: '42' }],
  ])('%s', async (...[input, expected, pointer]) => expect(await shown(input, ...(pointer ? ['--field', pointer] : []))).toEqual(expected));

  test('standard error gives the reason', async () =>
    expect((await view('{"datum":"182a"}', '--field', '/datum')).stderr).toBe(
      said('took the input for a datum (--as datum), because its key is "datum"'),
    ));

  test('--as comes first, and --path leaves the JSON out of it', async () => {
    expect(await shown(envelope('PlutusScriptV2', '450101002499'), '--as', 'plutus-v3')).toEqual(V3);
    expect(await shown(envelope('Other', '182a'), '--as', 'datum')).toEqual(datumOf('182a', '42'));
    expect(await shown(envelope('Tx ConwayEra', SAMPLE), '--path', '/0/1/0')).toEqual(SAMPLE_VIEW.body.outputs[0]);
    expect(await shown(SAMPLE, '--path', '/0/2', '--as', 'datum')).toMatchObject({ data: SAMPLE_VIEW.body.fee });
  });

  test.each([
    [
      envelope('PlutusScriptV3', '450101002499'),
      'plutus-v2',
      [`warning: used --as plutus-v2, although the envelope's type is "PlutusScriptV3"`],
    ],
    [envelope('PlutusScriptV3', '450101002499'), 'plutus-v3', []],
    [envelope('PlutusScriptV2', '82024746010000224981'), 'script', []],
    ['820246010000224981', 'script', [NO_PROGRAM]],
    ['484746010000224981', 'plutus-v2', [NO_PROGRAM]],
    ['40', 'plutus-v2', [NO_PROGRAM]],
  ])('a hash that may be wrong has a warning: %s --as %s', async (input, part, warnings) =>
    expect(await view(input, '--as', part)).toMatchObject({ status: 0, stderr: said(...warnings) }),
  );

  const refusalOf = (type, reason) => ({
    status: 1,
    stdout: '',
    stderr: said(`the envelope's type is "${type}", which is ${reason}`),
  });

  test.each([[[]], [['--path', '/1']]])(
    'with %j, an envelope of another type is refused by that type',
    async (flags) => {
      const type = 'NodeOperationalCertificateIssueCounter';
      expect(await view(envelope(type, `8200${string(ID)}`), ...flags)).toEqual(
        refusalOf(type, 'not a part of the ledger; to read it as one anyway, name that with --as'),
      );
    },
  );

  test.each([
    [['--view']],
    [['--view', '--as', 'datum']],
    [['--view', '--path', '/0']],
    [['--view', '--field', 'cborHex']],
    [['--view', '--from', 'envelope']],
    [['--cardano']],
  ])('no byte of a signing key is printed with %j', async (flags) => {
    const type = 'PaymentSigningKeyShelley_ed25519';
    for (const key of [string(ID), `5820${ID}z`]) {
      expect(await command(flags, { stdin: envelope(type, key) })).toEqual(
        refusalOf(type, 'a private key and not a part of the ledger'),
      );
    }
  });
});

describe('the outline', () => {
  const outline = async (input, ...flags) => (await view(input, '--text', ...flags)).stdout;

  test('of a transaction ends with its id, size and fee', async () =>
    expect(await outline(SAMPLE)).toBe(`id ac54b9492f77713cd93128f2464e85dd31adea2c83c08713737381d6a740caec
size 429
body
  inputs
    - txId 8600dc423f7de8d53b677edc32340124283037158d792795d194b4eaea811c6c  index 1
  outputs
    - address addr1w9e2wjr9vtd3t2m30c4at84c7kzplr85drflx9azfgj0zsg9y7h9h  coin 5 ADA
      assets
        - policyId d852419522be3b6032831c63b1d0928565fd1ca24cb51912e51b9f86  name 53756e666c6f776572
          nameText "Sunflower"  fingerprint asset1q4zuq8l494md20s9v2x7s8dt3lq4ksehge6c5g
          quantity 25
      datum
        constr 0
        fields (0x3fa7f9223ac55c91bcc1f0b8c6a97e56cf0548310f193e6c2518d514  1778378222592)
      inlineDatumHash fd99f59dc0734e55c70d37c56abff7f7c32632131a5b7f5a741e913b939662b1
    - address addr1qyl607fz8tz4eyduc8ct334f0etv7p2gxy83j0nvy5vd2988pq55dhy6j7wataakp002hpfemneuk8hlh0686dnz35qse5za3m
      coin 36.944099 ADA
  fee 0.181533 ADA
  timeToLive 190000000
  auxiliaryDataHash fdb5788789028fc6022beb0679a67ff3bbacb8a4130b8686d86788032735f955
witnesses
  keys
    - hash 3fa7f9223ac55c91bcc1f0b8c6a97e56cf0548310f193e6c2518d514
      publicKey 547ee41557a18a9daea59e52c9926658db51ba53add6dff1a7732c69fad77e75
      signature 1be3bc243288d8cba0d5397d27a0d88e9fd30e4eced6549e665c7e3b40e6ead0d4857c38f48c43213c3094fb5575ddae43f709b2eae37e625c19108fa0ad360e
isValid true
auxiliaryData
  hash fdb5788789028fc6022beb0679a67ff3bbacb8a4130b8686d86788032735f955
  metadata (674 (msg ("Locked until spring")))

transaction ac54b9492f77713cd93128f2464e85dd31adea2c83c08713737381d6a740caec  429 bytes  fee 0.181533 ADA
`));

  const MISSING = 'warning The body names auxiliary data, which is missing.';

  test.each([
    [`84${bodyWith('0741aa')}a0f5f6`, `22 bytes  fee 0.000007 ADA  ${MISSING}`],
    [`84${bodyWith('1781 83a3008001800741aaa0f6')}a0f5f6`, `32 bytes  fee 0.000007 ADA  ${MISSING}`],
    [`84${bodyWith()}a0f4f6`, '19 bytes  fee 0.000007 ADA  warning It is marked as not valid.'],
    ['83a200800180a0f6', '8 bytes  no fee stated'],
  ])('of %s ends with %s', async (input, facts) =>
    expect((await outline(input)).split('\n').at(-2)).toBe(`transaction ${(await shown(input)).id}  ${facts}`),
  );

  const numbers = (from, to) => Array.from({ length: to - from }, (_, i) => 1000 + from + i).join('  ');
  const long = `9818${Array.from({ length: 24 }, (_, i) => `190${(1000 + i).toString(16)}`).join('')}`;

  // prettier-ignore
  test.each([
    ['value', '00', 'coin 0 ADA'],
    ['value', '1bffffffffffffffff', 'coin 18446744073709.551615 ADA'],
    ['value', '1a009896801a000f4a10', 'coin 10 ADA\n\ncoin 1.002 ADA'],
    ['certificate', '82068200a1820041aa24', 'kind instantRewards\ntransfer (from reserves  to (((kind key  hash aa)  -0.000005 ADA)))'],
    ['certificate', '830f820040826361226240', 'kind committeeResignation\ncold (kind key  hash "")\nanchor (url "a\\"b"  hash "")'],
    ['witnesses', 'a0', '()'],
    ['datum', '84 426869 41ff 40 80', 'data ("hi"  0xff  0x  ())'],
    ['datum', long, `data\n  ${numbers(0, 16)}\n  ${numbers(16, 24)}`],
    ['datum', `8301d87980${long}`, `data\n  - 1\n  - constr 0  fields ()\n  -\n    ${numbers(0, 16)}\n    ${numbers(16, 24)}`],
    // Only the type of a field makes it an amount, and never its name.
    ['auxiliary-data', `a101a3${text('coin')}05${text('a b')}${text('5 ADA')}426869426869`, 'metadata (1 (coin 5  "a b" "5 ADA"  "hi" "hi"))'],
  ])('of the %s %s', async (part, input, expected) =>
    expect((await outline(input, '--as', part)).replace(/^hash \w+\n/, '')).toBe(`${expected}\n`),
  );

  test.each([['--text'], ['--pretty']])('with %s, untrusted text adds no line and no control code', async (flag) => {
    const withText = (content) => {
      const [item, asBytes] = [text(content), string(Buffer.from(content).toString('hex'))];
      const pool = `8a03 4040 0000 d81e820001 40 80 82 8301f6${item} 8202${item} 82${item}40`;
      const body = bodyWith(`09a141aaa1${asBytes}01`, `0481${pool}`);
      const byron = `8201 83 85 0040 84830040408100 4040 84820000408100820040 8483000000 82${item}00 a040 84808203808082 8080 81a0`;
      return `84${body} a10481${asBytes} f5 a2 01a2${item}${item}${asBytes}${asBytes} 02${'81'.repeat(120)}${item} ${byron}`;
    };
    const { status, stdout } = await view(withText('\nforged \x1b[2J\r\x85\u2028\u202e\u2066\x9b'), flag);
    expect([status, stdout.match(/^\s*forged/m), stdout.match(/[^\n -~]/)]).toEqual([0, null, null]);
    expect(stdout.match(/forged/g)).toHaveLength(7);
  });

  test('shows invisible characters, deep data and long lists', async () => {
    expect(await outline(`a11902a2${text('a\u00ad\u{e0041}é\\')}`)).toContain(
      'metadata (674 "a\\u{ad}\\u{e0041}é\\\\")\n',
    );
    expect((await outline(`${'d87981'.repeat(20_000)}80`)).match(/constr/g)).toHaveLength(20_000);
    expect((await outline(`d8799a00030d40${'8100'.repeat(200_000)}`)).match(/- \(0\)/g)).toHaveLength(200_000);
  });

  test('is the default on a terminal, where its names are faint', async () => {
    const onTerminal = async (...flags) =>
      (await command(['--view', ...flags, '05'], { terminal: true, env: { NO_COLOR: '1' } })).stdout;
    const pretty = '{\n  "coin": "5"\n}\n';
    expect([await onTerminal(), await onTerminal('--json'), await onTerminal('--pretty')]).toEqual([
      'coin 0.000005 ADA\n',
      pretty,
      pretty,
    ]);
    expect((await command(['--view', '05'], { terminal: true })).stdout).toBe('\x1b[2mcoin \x1b[0m0.000005 ADA\n');
  });
});

test.each([
  [['--view', '--cardano'], 'do not go together'],
  [['--view', '--hex'], 'do not go together'],
  [['--view', '--embedded'], 'do not go together'],
  [['--view', '--text', '--embedded'], 'do not go together'],
  [['--view', '--text', '--json'], 'do not go together'],
  [['--view', '--text', '--pretty'], 'do not go together'],
  [['--cardano', '--text'], 'do not go together'],
  [['--as', 'datum'], '--as goes with --view'],
  [['--text', '--as', 'datum'], '--as goes with --view'],
  [['--view', '--as', 'key'], '--as takes transaction, block'],
])('%j is a wrong call', async (flags, message) =>
  expect(await command([...flags, '00'])).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) }),
);

test('--help lists every part', async () => {
  const listed = /which it is:([^]*?)--text/.exec((await command(['--help'])).stdout)[1];
  expect(listed.trim().split(/,\s+/).sort()).toEqual([...PART_CHOICES].sort());
});

corpusTest('prints a line for each block of a chain file', async () => {
  const { stdout, stderr } = await command(['--view', corpusPath('cardano/chunk/01285.chunk')]);
  expect([stdout.trim().split('\n').length, stderr]).toEqual([
    864,
    said(`took the input for a block (--as block); ${NO_OTHER}`),
  ]);
});

corpusTest('the outline of every real transaction and block has every name and hash of its JSON', async () => {
  for (const file of ['tx', 'block', 'strays'].flatMap((folder) => corpusFiles(`cardano/${folder}`))) {
    const [{ stdout }, outline] = [await view(corpusText(file)), await view(corpusText(file), '--text')];
    const printed = new Set(outline.stdout.split(/\W+/));
    const words = [...stdout.matchAll(/"(?!0x)(\w+)":|"([\da-f]{56,})"/g)].map(([, name, value]) => name ?? value);
    expect([file, outline.status, words.filter((word) => !printed.has(word))]).toEqual([file, 0, []]);
  }
});
