import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { generate } from 'cbor-reader/cddl';
import { CONSTRUCTS } from '../codegen/cddl/constructs';
import { command } from '../support/command';
import { corpusPath, corpusTest } from '../support/corpus';

const folder = mkdtempSync(join(tmpdir(), 'cbor-cddl-'));
afterAll(() => rmSync(folder, { recursive: true }));

function schema(content, name = 'a.cddl') {
  writeFileSync(join(folder, name), content);
  return ['--cddl', join(folder, name)];
}

const SCHEMA = 'order = [id: bytes, total: uint, ? extra: any]\r\nline = [n: 0..9]\r\n';
const printed = (stdout) => ({ status: 0, stdout, stderr: '' });

test.each([
  [['8241ff1bffffffffffffffff'], '{"id":"ff","total":"18446744073709551615"}\n'],
  [['--bytes', 'base64url', '8341ff01a201020103'], '{"id":"_w","total":1,"extra":{"1":2,"1#2":3}}\n'],
  [['--rule', 'line', '81018102'], '{"n":1}\n{"n":2}\n'],
  [['--rule', 'line', '--keep-bytes', 'line', '--path', '/1', '82009f01ff'], '{"value":{"n":1},"bytes":"9f01ff"}\n'],
])('--cddl with %j', async (args, stdout) =>
  expect(await command([...schema(SCHEMA), ...args])).toEqual(printed(stdout)),
);

test('it takes and refuses what the generated TypeScript does', async () => {
  for (const [text, accepted, refused] of CONSTRUCTS) {
    const inputs = [...Object.keys(accepted), ...refused.filter((input) => !input.includes('trailing'))].map(
      (input) => input.split(' ')[0],
    );
    const statuses = [];
    for (const input of inputs) statuses.push((await command([...schema(text), '--from', 'hex', input])).status);
    expect([text, statuses]).toEqual([text, inputs.map((input) => (input in accepted ? 0 : 1))]);
  }
});

test('data that does not match has its place in the whole input, and empty input matches nothing', async () => {
  expect(await command([...schema(SCHEMA), '--rule', 'line', '8101810a'])).toEqual({
    status: 1,
    stdout: '{"n":1}\n',
    stderr: expect.stringMatching(/^cbor-reader: non-conforming: line: .* found 10 at byte 3 \(\/0\)\n {2}byte 0: /),
  });
  expect(await command(schema(SCHEMA))).toMatchObject({ status: 1, stderr: expect.stringContaining('empty') });
});

test.each([
  ['UTF-8', SCHEMA],
  ['UTF-8 with a byte-order mark', `\ufeff${SCHEMA}`],
  ['UTF-16LE', Buffer.from(`\ufeff${SCHEMA}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${SCHEMA}`, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(`; Zoë\n${SCHEMA}`, 'latin1')],
])('--generate prints what generate gives, from %s', async (_, content) => {
  const args = [
    ...schema(content),
    ...schema('line = [n: text]', 'b.cddl'),
    '--generate',
    '--bytes',
    'hex',
    '--edition',
    '1',
  ];
  const source = generate([SCHEMA, 'line = [n: text]'], {
    rules: ['order', 'line'],
    keepBytes: ['line'],
    bytes: 'hex',
    edition: 1,
  });
  expect(await command([...args, '--rule', 'order', '--rule', 'line', '--keep-bytes', 'line'])).toEqual(
    printed(source),
  );
});

test('a fault in a schema shows the file, the line and a caret', async () => {
  const args = [...schema('t = u'), ...schema('; mine\nu = {\ta: \x1bnope }', 'b.cddl'), '00'];
  const stderr = `cbor-reader: ${join(folder, 'b.cddl')}:2:10: expected a type, found "\\u001b"\n  u = { a:  nope }\n           ^\n`;
  expect(await command(args)).toEqual({ status: 2, stdout: '', stderr });
});

test.each([
  [['--rule', 'nope', '00'], /--rule takes rules of the schema, which has no "nope"/],
  [['--rule', 'order', '--rule', 'line', '00'], /one --rule/],
  [['--generate', '00'], /takes no input/],
  [['--generate', '--bytes', 'base64url'], /takes hex/],
  [['--annotate', '00'], /do not go together/],
  [['--cddl', 'missing.cddl', '00'], /cannot read "missing.cddl"/],
  [['--cddl', '-'], /both be standard input/],
])('--cddl with %j is a wrong call', async (args, message) => {
  expect(await command([...schema(SCHEMA), ...args])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('--generate needs a schema', async () =>
  expect((await command(['--generate'])).stderr).toContain('goes with --cddl'));

corpusTest('a real transaction prints with its fields named', async () => {
  const args = [
    '--cddl',
    corpusPath('cddl/cardano/conway.cddl'),
    '--rule',
    'transaction',
    corpusPath('cardano/tx/conway2.tx'),
  ];
  expect(JSON.parse((await command(args)).stdout).transactionBody.fee).toBe(1143080);
});

describe('modules, editions and the other options', () => {
  const lib = join(folder, 'lib');
  beforeAll(() => {
    mkdirSync(join(lib, 'deeper'), { recursive: true });
    for (const [name, content] of Object.entries({
      'beside.cddl': 'x = 1',
      'lib/beside.cddl': 'x = 2',
      'lib/far.cddl': ';# import beside\ny = [n: x]',
      'lib/deeper/far.cddl': 'y = [m: int]',
      'lib/broken.cddl': '\ny = [nope]',
    })) {
      writeFileSync(join(folder, name), content);
    }
  });

  test('a module is looked for beside its importer, then in --include, then in CDDL_INCLUDE_PATH', async () => {
    const args = [...schema('t = [a: x, f.y]\n;# import beside\n;# import far as f'), '82018102'];
    const env = { CDDL_INCLUDE_PATH: `nowhere${delimiter}${join(lib, 'deeper')}` };
    expect(await command([...args, '--include', lib], { env })).toEqual(printed('{"a":1,"y":{"n":2}}\n'));
    expect(await command(args, { env })).toEqual(printed('{"a":1,"y":{"m":2}}\n'));
    expect((await command(args)).stderr).toContain(`f.y is not defined; the module far was not found in ${folder};`);
  });

  test('a fault in a module has its file and line, and a name cannot leave the folders', async () => {
    expect((await command([...schema('t = y\n;# import broken'), '--include', lib, '00'])).stderr).toContain(
      `${join(lib, 'broken.cddl')}:2:6: nope is not defined\n  y = [nope]`,
    );
    expect(await command([...schema('t = y\n;# import lib/far'), '8102'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('y is not defined'),
    });
  });

  test('without --edition, one line says when edition 2 would differ', async () => {
    const args = [...schema('t = [[* entry]] entry = int'), '8180'];
    expect(await command(args)).toEqual({
      status: 0,
      stdout: '{"entrys":[]}\n',
      stderr: expect.stringMatching(/^cbor-reader: --edition 2 .*\n$/),
    });
    expect(await command([...args, '--edition', '1'])).toEqual(printed('{"entrys":[]}\n'));
    expect(await command([...args, '--edition', '2'])).toEqual(printed('{"entries":[]}\n'));
  });

  test.each([
    ['t = [w, int] w = [text]', ['--skip', 'w', '--rename', 't.item1=n', '82810102'], '{"w":"8101","n":2}\n'],
    ['t = text .abnf "x" / int .feature "j"', ['--unchecked', 'abnf', '--disable-feature', 'j', '6161'], '"a"\n'],
    ['g = (a: int, * b: text)', ['016060'], '{"a":1,"b":["",""]}\n'],
  ])('%s with %j', async (text, args, stdout) =>
    expect(await command([...schema(text), ...args])).toEqual(printed(stdout)),
  );

  test('a group must take all of the input', async () =>
    expect(await command([...schema('g = (a: int, b: int)'), '010203'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no more items, found 3 at byte 2'),
    }));

  test('--convert writes an import, and a slip gets a warning', async () => {
    const args = [
      ...schema(SCHEMA),
      ...schema('ordre = int\nordr = int', 'b.cddl'),
      '--convert',
      'order=./mine.js#f',
      '--generate',
    ];
    expect(await command(args)).toEqual({
      status: 0,
      stdout: expect.stringContaining("import { f as convertOrder } from './mine.js';"),
      stderr: `cbor-reader: ${join(folder, 'b.cddl')}:2:1: warning: ordr is not used; to replace order, call it that\n`,
    });
  });

  test.each([
    [['--convert', 'order=./a.js#f', '00'], /goes with --generate/],
    [['--convert', 'order', '--generate'], /with = between/],
    [['--convert', 'order=a.js', '--generate'], /--convert takes a module and a function/],
    [['--skip', 'nope', '00'], /--skip takes rules of the schema/],
    [['--rename', 'order.nope=x', '00'], /--rename takes .* has id, total, extra/],
    [['--edition', '3', '00'], /takes 1, 2/],
  ])('%j is a wrong call', async (args, message) =>
    expect(await command([...schema(SCHEMA), ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    }),
  );

  test.each(['t = "café"', "t = 'café'", 't = [\n int, ; größe\n]'])(
    '%j in Windows-1252 gets a message that names the encoding',
    async (text) =>
      expect(await command([...schema(Buffer.from(text, 'latin1')), '00'])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('Windows-1252'),
      }),
  );
});

test.each([
  [['--maps', 'map', 'a2010161310a'], '{"1":1,"1#2":10}\n'],
  [['--maps', 'object', '--bytes', 'hex', '--rule', 'b', 'a141ab01'], '{"ab":1}\n'],
  [['--unknown-keys', 'ignore', 'a2f6f60101'], '[[1,1]]\n'],
  [['--rule', 'r', '--skip', 'r.x', '--rename', 'r.x=raw', '--rename', 'r=Other', '81f6'], '{"raw":"f6"}\n'],
  [['--maps', 'map', 'a201010101'], /^cbor-reader: duplicate-key: /],
  [['--maps', 'map', '--rule', 'a', 'a201010101'], /^cbor-reader: duplicate-key: /],
  [['--integers', 'number', 'a1011b0020000000000000'], /^cbor-reader: out-of-range: /],
  [['--maps', 'auto', 'a0'], /--maps takes entries, map, object/],
  [['--out', 'x.ts', 'a0'], /--out goes with --generate/],
  [['--generate', '--verify'], /--verify goes with --out/],
])('the check follows %j', async (args, expected) => {
  const { stdout, stderr } = await command([
    ...schema('t = {* (int / text) => int} b = {* bytes => int} r = [x: int] a = any'),
    '--edition',
    '2',
    ...args,
  ]);
  expect(stdout + stderr).toMatch(expected);
});

test('--out writes a file whole or not at all, and --verify compares it', async () => {
  const out = join(folder, 'out.ts');
  const generating = (text, ...flags) =>
    command([...schema(text), '--edition', '2', '--generate', '--out', out, ...flags]);
  const stale = (reason) => ({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
  const source = generate('t = ["é": int]', { edition: 2 });
  expect(await generating('t = int', '--verify')).toEqual(stale('is missing'));
  expect(existsSync(out)).toBe(false);
  expect(await generating('t = ["é": int]')).toEqual(printed(''));
  expect((await generating('t = [')).status).toBe(2);
  expect(await generating('t = text', '--verify')).toEqual(stale('is not what would be generated, from line 8'));
  expect(readFileSync(out, 'utf8')).toBe(source);
  writeFileSync(out, source.replaceAll('\n', '\r\n'));
  expect(await generating('t = ["é": int]', '--verify')).toEqual(printed(''));
  writeFileSync(out, `${source}\n// more`);
  expect((await generating('t = ["é": int]', '--verify')).status).toBe(1);
  for (const target of [folder, join(folder, 'none/out.ts'), join(folder, 'a.cddl')]) {
    expect((await generating('t = int', '--out', target)).status).toBe(2);
  }
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});
