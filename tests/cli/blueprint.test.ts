import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { command } from '../support/command';
import { corpusJson, corpusPath, corpusTest } from '../support/corpus';

const folder = mkdtempSync(join(tmpdir(), 'cbor-datum-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const blueprint = (definitions) => [
  '--blueprint',
  file('plutus.json', JSON.stringify({ validators: [], definitions })),
];
const printed = (stdout) => ({ status: 0, stdout: `${stdout}\n`, stderr: '' });

describe('an inline datum', () => {
  const LOCK = ['--blueprint', 'docs/examples/vesting.json', '--rule', 'Lock'];
  const DATUM = 'd8799f42abcd1903e8ff';
  const VALUE = '{"owner":"abcd","lockUntil":1000}';
  const OUTPUT = `a30041610101028201d8184a${DATUM}`;

  test.each([
    [['--path', '/2/1', OUTPUT], VALUE],
    [['--path', '/2', OUTPUT], VALUE],
    [['--path', '/2', `5816${OUTPUT}`], VALUE],
    [[`d8184a${DATUM}`], VALUE],
    [[`9f1801d900184a${DATUM}ff`], VALUE],
    [['d8185f43d8799f4742abcd1903e8ffff'], VALUE],
    [[`d8184a${DATUM}${DATUM}8201d8184a${DATUM}`], [VALUE, VALUE, VALUE].join('\n')],
    [['--keep-bytes', 'Lock', '--path', '/2', OUTPUT], `{"value":${VALUE},"bytes":"${DATUM}"}`],
  ])('is read through its wrapper: %j', async (args, json) =>
    expect(await command([...LOCK, ...args])).toEqual(printed(json)),
  );

  test.each([
    [['--path', '/2', 'a1028201d81845d8799f01ff'], /non-conforming: .*found 1 at byte 10 \(\/2\/1\/0\)/],
    [['--path', '/2/1', 'a1028201d81845d8799f01ff'], /non-conforming: .*found 1 at byte 10 \(\/2\/1\/0\)/],
    [['d8185f43d8799f4201ffff'], /non-conforming: .*found 1 at byte 8 /],
    [[`d8184b${DATUM}00`], /trailing-bytes: .* at byte 13/],
    [['d81843d8799f'], /truncated: .* at byte 6/],
    [['d81840'], /truncated: .* at byte 3/],
    [['d81801'], /invalid-tag: .* at byte 0/],
    [[`d8184dd8184a${DATUM}`], /non-conforming: .*found tag 24 at byte 3/],
  ])('has its errors placed in the whole input: %j', async (args, message) =>
    expect(await command([...LOCK, ...args])).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    }),
  );

  test.each([`8200d8184a${DATUM}`, `8301d8184a${DATUM}00`, `82014a${DATUM}`, '8101', `4a${DATUM}`, `d8194a${DATUM}`])(
    'is not looked for in %s',
    async (input) =>
      expect(await command([...LOCK, input])).toEqual({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(/non-conforming: .* at byte 0\b/),
      }),
  );

  test('stays wrapped for a rule that accepts the wrapper', async () => {
    const pair = { dataType: 'list', items: [{ dataType: 'integer' }, { $ref: '#/definitions/Any' }] };
    const args = [...blueprint({ Pair: pair, Any: {} }), '--rule', 'Pair', '--skip', 'Any', '8201d81843820203'];
    expect(await command(args)).toEqual(printed('[1,"d81843820203"]'));
  });

  test('is not unwrapped for CDDL, which can describe tag 24 itself', async () =>
    expect(await command(['--cddl', file('a.cddl', 'a = int'), 'd8184101'])).toMatchObject({ status: 1, stdout: '' }));

  corpusTest('has the value of the bare datum, for each real one', async () => {
    const datums = corpusJson('blueprints/sundae-datums.json');
    expect(datums).toHaveLength(10);
    for (const { definition, hex } of datums) {
      const args = ['--blueprint', corpusPath('blueprints/sundae-aiken-1.0.json'), '--rule', definition];
      const option = `8201d81859${(hex.length / 2).toString(16).padStart(4, '0')}${hex}`;
      expect(await command([...args, option])).toEqual({ ...(await command([...args, hex])), status: 0 });
    }
  });
});

describe('for an unknown --rule, the closest name is listed first', () => {
  const FILLERS = Array.from({ length: 60 }, (_, i) => `Filler${i}`);
  const NAMES = [...FILLERS, 'PoolDatumList', 'PoolRedeemer', 'OrderDatum', 'PoolDatum'];
  const CASES = [
    ['pooldatum', 'PoolDatum'],
    ['pool_datum', 'PoolDatum'],
    ['PoolDatun', 'PoolDatum'],
    ['PolDatum', 'PoolDatum'],
    ['order', 'OrderDatum'],
    ['redeemer', 'PoolRedeemer'],
    ['zzz', 'Filler0'],
  ];

  test.each(CASES)('in a blueprint: %s', async (rule, first) => {
    const definitions = Object.fromEntries(NAMES.map((name) => [`some/long/module/${name}`, {}]));
    expect(await command([...blueprint(definitions), '--rule', rule, '00'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`has no "${rule}", but "some/long/module/${first}", `),
    });
  });

  test.each(CASES)('in CDDL: %s', async (rule, first) => {
    const schema = file('a.cddl', NAMES.map((name) => `${name} = int\n`).join(''));
    expect(await command(['--cddl', schema, '--rule', rule, '00'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`has no "${rule}", but ${first}, `),
    });
  });
});
