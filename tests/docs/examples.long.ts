import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { blake2b } from '@noble/hashes/blake2.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { names, readLinks } from '../../docs/examples/atproto';
import { followChain } from '../../docs/examples/chain';
import { decodeDatum } from '../../docs/examples/datum';
import { readTransaction } from '../../docs/examples/transaction';
import { readAttestation } from '../../docs/examples/webauthn';
import { carBlocks, corpusFiles, corpusJson, corpusPath, corpusTest, corpusText } from '../support/corpus';
import { bytes, head, hex, reader, text, verdict } from '../support/helpers';
import { Cardano, Serialization } from '../support/sdk';

const folder = mkdtempSync(join(tmpdir(), 'cbor-examples-'));
afterAll(() => rmSync(folder, { recursive: true }));

function runExample(name, ...args) {
  return spawnSync(process.execPath, ['--import', 'tsx', `docs/examples/${name}.ts`, ...args], { encoding: 'utf8' });
}

function fileWith(content) {
  writeFileSync(join(folder, 'input'), content);
  return join(folder, 'input');
}

describe('npm start', () => {
  const start = (...args) => spawnSync('npm', ['start', '--silent', '--', ...args], { encoding: 'utf8' }).stdout;

  test('shows the first tokens of its sample, and then the view', () =>
    expect(start()).toMatch(
      /^.*peekState loop.*\n {2}byte 0: an array of 4\n[^]*viewOf.*\n\{\n {2}"id"[^]*"addr1[^]*Sunflower[^]*"datum"[^]*spring/,
    ));

  test("takes Byron's transactions too", () =>
    expect(start(fileWith('82 83 9fff 9fff a0 80'))).toContain('"attributes": "a0"'));
});

describe('transaction', () => {
  const SMALL = '83 a4 0080 0180 0207 186340 a1 186380 f6';

  test('with no argument it prints its sample', () => {
    expect(runExample('transaction').stdout).toMatch(
      /^id [\da-f]{64}\n1 input\n[^]*\n2 outputs\n[^]*\+ 42 [^]*fee 170000\nwitnesses 1 vkey\n$/,
    );
  });

  test.each([
    ['hex', `${SMALL}\r\n`],
    ['raw bytes', bytes(SMALL)],
    ['an envelope', JSON.stringify({ cborHex: SMALL })],
  ])('it reads %s, and skips fields that it does not know', (_, content) => {
    expect(runExample('transaction', fileWith(content)).stdout).toContain('0 inputs\n0 outputs\nfee 7\nwitnesses none');
  });

  test('a Byron transaction gets a message, not a stack trace', () => {
    expect(runExample('transaction', fileWith('82 83 9fff 9fff a0 80'))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: .*Byron.*\n$/),
    });
  });

  corpusTest('it prints the known facts of a Conway transaction', () => {
    expect(runExample('transaction', corpusPath('cardano/tx/conway2.tx')).stdout).toMatch(
      /^id 987eca3e8b64f1abc4110dcf4720fe33786f28efd0990359463eefb5cd10bb19\n4 inputs\n[^]*\n5 outputs\n[^]*\nfee 1143080\n/,
    );
  });

  corpusTest('it agrees with the SDK on every transaction after Byron', () => {
    const files = corpusFiles('cardano/tx').filter((file) => !file.includes('byron'));
    expect(files).toHaveLength(22);
    for (const input of files.map(corpusText)) {
      const theirs = Serialization.Transaction.fromCbor(input);
      const { id, body } = theirs.toCore();
      const { witnesses, outputs, ...ours } = readTransaction(reader(input));
      expect(ours).toEqual({ id, inputs: body.inputs, fee: body.fee });
      expect(
        outputs.map(({ address, coin, assets }) => [
          address,
          coin,
          new Map(assets.map((a) => [a.policy + a.name, a.amount])),
        ]),
      ).toEqual(
        body.outputs.map(({ address, value }) => [
          Cardano.Address.fromString(address).toBytes(),
          value.coins,
          value.assets ?? new Map(),
        ]),
      );
      const set = theirs.witnessSet();
      const lists = [
        set.vkeys(),
        set.nativeScripts(),
        set.bootstraps(),
        set.plutusV1Scripts(),
        set.plutusData(),
        set.redeemers(),
        set.plutusV2Scripts(),
        set.plutusV3Scripts(),
      ];
      const kinds = ['vkey', 'native script', 'bootstrap', 'Plutus v1', 'datum', 'redeemer', 'Plutus v2', 'Plutus v3'];
      expect(kinds.map((kind) => witnesses[kind] ?? 0)).toEqual(lists.map((list) => list?.size() ?? 0));
    }
  });
});

describe('datum', () => {
  test.each([
    ['d87980', { constructor: 0n, fields: [] }],
    ['d87f9f0120ff', { constructor: 6n, fields: [1n, -1n] }],
    ['d9050080', { constructor: 7n, fields: [] }],
    ['d9057880', { constructor: 127n, fields: [] }],
    ['d866821903e88140', { constructor: 1000n, fields: [''] }],
    ['82c349010000000000000000 5f41ab41cdff', [-18446744073709551617n, 'abcd']],
    [
      'a201020103',
      {
        map: [
          [1n, 2n],
          [1n, 3n],
        ],
      },
    ],
  ])('%s', (input, datum) => expect(decodeDatum(input)).toEqual(datum));

  test.each([
    ['81d88080', 'non-conforming'],
    ['6161', 'non-conforming'],
    [`${'81'.repeat(50_000)}00`, 'too-deep'],
  ])('a wrong or too deep one is refused (%#)', (input, code) => expect(verdict(() => decodeDatum(input))).toBe(code));
});

describe('webauthn', () => {
  test('it finds the extensions after the key', () => {
    const data = `${'00'.repeat(32)}c0${'00'.repeat(20)}0001aaa201020326a1${text('x')}f5`;
    const input = `a2${text('fmt')}${text('none')}${text('authData')}${head(2, data.length / 2)}${data}`;
    expect(runExample('webauthn', fileWith(input)).stdout).toMatch(
      /key: Map\(2\) { 1 => 2, 3 => -7 },\s+extensions: { x: true }/,
    );
  });

  test('it takes base64url, with keys that are not sorted', () => {
    const data = `${'00'.repeat(32)}40${'00'.repeat(20)}0001aaa203260102`;
    const input = bytes(`a2${text('authData')}${head(2, data.length / 2)}${data}${text('fmt')}${text('none')}`);
    expect(readAttestation(Buffer.from(input).toString('base64url'))).toMatchObject({
      format: 'none',
      credentialId: bytes('aa'),
    });
  });

  corpusTest('it reads real attestations', () => {
    const vectors = corpusJson('webauthn/attestation-objects.json');
    const read = vectors.map((vector) => readAttestation(vector.hex));
    expect(read.map(({ format }) => format)).toEqual(vectors.map(({ fmt }) => fmt));
    expect(read.map(({ key }) => key.get(3))).toEqual([-257, -7, -7, -7, -48]);
    expect(read.map(({ extensions }) => extensions !== undefined)).toEqual([false, false, false, false, true]);
  });
});

describe('atproto', () => {
  test('a link names its bytes and no others', () => {
    const cid = `01711220${hex(sha256(bytes('a0')))}`;
    const record = `a1 6161 81 d82a582500${cid}`;
    expect([bytes('a0'), bytes('80')].map((content) => names(readLinks(record)[0], content))).toEqual([true, false]);
    expect(runExample('atproto', fileWith(record)).stdout).toBe(`${cid}\n`);
  });

  corpusTest('every link within a real repository names its block', async () => {
    const blocks = new Map((await carBlocks()).map((block) => [hex(block.cid.bytes), block.bytes]));
    const links = [...blocks.values()].flatMap(readLinks).filter((link) => blocks.has(hex(link.bytes)));
    expect(links.length).toBeGreaterThanOrEqual(blocks.size - 1);
    expect(links.filter((link) => !names(link, blocks.get(hex(link.bytes))))).toEqual([]);
  });
});

describe('chain', () => {
  test('a broken link is reported', async () => {
    const header = (previous) => `82830000${previous}40`;
    const block = (previous) => bytes(`820682${header(previous)}81a0`);
    const second = block(`5820${hex(blake2b(bytes(header('f6')), { dkLen: 32 }))}`);
    await expect(followChain([block('f6'), second])).resolves.toEqual({ blocks: 2, transactions: 2 });
    await expect(followChain([block('f6'), second, second])).rejects.toThrow('the block at byte 55 does not follow');
  });

  corpusTest('it follows a real chain file', () => {
    const { stdout } = runExample('chain', corpusPath('cardano/chunk/01285.chunk'));
    expect(stdout).toBe('864 blocks, all linked, with 233 transactions\n');
  });
});
