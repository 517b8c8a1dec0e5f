// The forms in which people paste CBOR.
import { inspect } from 'node:util';
import { command } from '../support/command';
import { CARDANO_TRANSACTION, TRANSACTION } from '../support/forms';
import { bytes, head, text } from '../support/helpers';
import { MISLEADING_TOOLS, PRINTERS, testEach, TOOLS } from '../support/printers';

const buffer = (hex) => Buffer.from(bytes(hex));
const asHex = (stdin, ...flags) => command(['--hex', ...flags], { stdin });
const printed = (hex, stderr = '') => ({ status: 0, stdout: `${hex}\n`, stderr });
const PICKED = expect.stringMatching(/^cbor-reader: took the string at ".*" of the JSON; .*--field\n$/);
const noticeFor = (form) => (/^(```\s+)?[[{](?![^]*(Buffer|cborHex))[^]*"/.test(form) ? PICKED : '');
const refused = (message) => ({ status: 1, stdout: '', stderr: expect.stringMatching(message) });

const EVERY_BYTE = Buffer.from([...Array(256).keys()]).toString('hex');
const SAMPLES = [
  '820102',
  TRANSACTION,
  `590100${EVERY_BYTE}`,
  `82${head(2, 100)}${'00'.repeat(100)}${head(2, 70)}${'ab'.repeat(70)}`,
  // In a text column, these look like more bytes, comments and borders.
  text('ab cd ef 00 11 22 # |"cborHex"| \\x ab'),
];

testEach([...TOOLS, ...PRINTERS], 'gives the bytes', async (print) => {
  for (const sample of SAMPLES) {
    const form = print(buffer(sample));
    const isText = sample === SAMPLES.at(-1) && !noticeFor(form) && expect.stringMatching(/^$|took the printable text/);
    const expected = printed(sample, isText || noticeFor(form));
    expect(await asHex(form)).toEqual(expected);
    expect(await asHex(`\`\`\`\n${form}\n\`\`\`\n`.replaceAll('\n', '\r\n'))).toEqual(expected);
    expect(await asHex(form.replaceAll('\n', '\r').replaceAll('  ', ' \u00a0'))).toEqual(expected);
    expect(await command(['--hex', '--', form.trim()])).toEqual(expected);
  }
});

testEach(MISLEADING_TOOLS, 'is refused', async (print) => {
  for (const sample of [...SAMPLES, '18181819', '01']) {
    expect(await asHex(print(buffer(sample)))).toEqual(refused(/dump/));
  }
});

testEach(PRINTERS, 'gives what raw bytes give, with every flag', async (print) => {
  const raw = buffer(CARDANO_TRANSACTION);
  const flagSets = [[], ['--json'], ['--annotate'], ['--text'], ['--cardano'], ['--check', 'strict', '--path', '/0']];
  for (const flags of [...flagSets, ['--diff', '00', '-'], ['--cddl', 'docs/examples/order.cddl']]) {
    const expected = await command(flags, { stdin: raw });
    expect(await command(flags, { stdin: print(raw) })).toEqual({
      ...expected,
      stderr: expect.stringContaining(expected.stderr),
    });
  }
});

test.each([[[]], [['--embedded']]])('what --annotate %j prints gives the bytes', async (flags) => {
  for (const sample of [...SAMPLES, 'd818438201029f5f4101ff6123ff'.replace(/^/, '82')]) {
    const { stdout } = await command(['--annotate', ...flags, sample]);
    for (const form of [stdout, stdout.trim(), stdout.replace(/ *#.*/g, '')]) {
      expect(await asHex(form)).toEqual(printed(sample));
    }
  }
});

test.each([
  ['82                # array(2)\n   01             # unsigned(1)\n   02             # unsigned(2)\n'],
  ['0000   82 01 02                                          ···'],
  ['0000  82 01 02'],
  ['\t0x0000:  8201 02                                  ...'],
  ['Buffer(3) [Uint8Array] [ 130, 1, 2 ]'],
  ['new Uint8Array([130, 1, 2,]);'],
  ['"82:01:02"'],
  [String.raw`b"\202\1" b'\x02'`],
  ['bytes\n\\x820102\n(1 row)'],
  ['["820102"]'],
  ['{"a": {"b": "0x820102"}, "fee": "1000", "name": "alice"}'],
  ['{"datum": "820102", "fee": "1864"}'],
  ['{"data": [130, 1, 2], "type": "Buffer"}'],
  ['{"cborHex": "820102", "cbor": "00"}'],
])('%j', async (form) => expect(await asHex(form)).toEqual(printed('820102', noticeFor(form))));

test.each([
  ['00000000 00000001', '0000000000000001'],
  ['0000 0001\n0002 0003', '0000000100020003'],
  ['5803 01 02 03', '5803010203'],
  ['00-00-zzzzzzzzzzzzzzzzw', `d34fb4d3ecf3${'cf3cf3'.repeat(3)}cf3c`],
  ["b''", '622727'],
  ['e1 # x', '653120232078'],
])('%j is not taken for a marked form', async (form, hex) => {
  expect((await asHex(form)).stdout.replaceAll('\n', '')).toBe(hex);
});

const LINE = ' 01'.repeat(16);

test.each([
  ['list', '[1, 2]', '01\n02'],
  ['literal', ' \\x820102\n', '820102'],
  ['list', '130,1,2', '820102'],
  ['list', '0x82, 0x1, 0x2', '820102'],
  ['dump', '0130  82 01 02', '820102'],
  ['dump', '8201 02 # two', '820102'],
  ['dump', '00000000: 83010203  ....', '83010203'],
  ['dump', '82 01 02', '820102'],
  ['dump', '0000000  18  18\n0000002', '1818'],
])('--from %s takes %j', async (form, stdin, hex) => expect(await asHex(stdin, '--from', form)).toEqual(printed(hex)));

test.each([
  ['a dump that has lost a line', `0000 ${LINE}\n0020  01`, /offset "0020" on line 2/],
  ['one that has lost a byte', '0000000 82 01\n0000003', /does not agree/],
  ['one that has lost its start', `0130 ${LINE}\n0140  01`, /starts at offset 0130/],
  ['one that ends in *', `0000 ${LINE}\n*\n`, /was cut/],
  ['one whose text column disagrees', '00000000: 6161  ab', /line 1/],
  ['one whose text column is longer', '00000000: 8101  ...', /line 1/],
  ['one with a line of dots', `0000 ${LINE}\n...\n0040  01`, /cut short/],
  ['one of an unknown radix', `0000000${LINE}\n*\n0000400`, /radix/],
  ['one that stands for too much', `00000000 ${LINE}\n*\nffffffffff0`, /too-large/],
  ['one in colour', '00000000: \x1b[1;31m8101\x1b[0m  ..', /line 1/],
  ['one below a comment', '# od\n0000000 0182 0002\n0000003', /swapped words/],
  ['an annotation with a gap', '     0  82  # array\n     2    02  # two', /does not agree/],
  ['a part of an annotation', `16    abab\n    18  01${' '.repeat(34)}# unsigned 1`, /starts at offset 16/],
  ['an annotation with other lines', '     0  82  # array\nand so on', /line 2/],
  ['offsets before comments', '0 82 # array\n1 01 # one\n2 02 # two', /odd count/],
  ['a list that is several items', '[1, 2, 3]', /--from list.*diagnostic notation/],
  ['a list with a large number', '[130, 1, 256]', /item 2 of the list, found "256"/],
  ['a list with a gap', '[130,, 1, 2]', /item 1/],
  ['a list of bare hex', '[82, 01, 02]', /item 1/],
  ['a list with too few', 'Uint8Array(3) [ 129, 1 ]', /3 bytes/],
  ['a list with no end', '[130, 1, 2', /end with \]/],
  ["Node's long Buffer", inspect(Buffer.alloc(62)), /cut short/],
  ["Node's long Uint8Array", inspect(new Uint8Array(112)), /cut short/],
  ['cut hex', `${TRANSACTION}… 12 more bytes`, /cut short/],
  ['short cut hex', '8201...', /cut short/],
  ['cut hex in JSON', '{"cbor": "8201..."}', /cut short/],
  ['a literal with no end', String.raw`b'\x82\x01`, /closing quote/],
  ['a literal with a bad escape', String.raw`b'\x8'`, /an escape/],
  ['a literal with more after it', String.raw`b'\x01' * 3`, /no more/],
  ['a table of two rows', ' a\n---\n \\x01\n \\x02\n(2 rows)', /several/],
  ['a table with a broken line', ' a\n---\n \\x01\n02\n(1 row)', /below its bytea/],
  ['PEM with no end', '-----BEGIN A-----\nggEC\n', /was cut/],
  ['two blocks of PEM', '-----BEGIN A-----\nAQ==\n-----END A-----\n'.repeat(2), /several/],
  ['encrypted PEM', '-----BEGIN A-----\nProc-Type: 4,ENCRYPTED\n\nAQ==\n-----END A-----', /encrypted/],
  ['several candidates', '[{"cbor": "01"}, {"a/b": {"datum": "d87980"}}]', /"\/0\/cbor"\n.*"\/1\/a~1b\/datum"\n$/],
  ['a great many', JSON.stringify(Array(30).fill({ cbor: '01' })), /and 10 more/],
  ['two with no telling key', '{"a": "01", "b": "820102"}', /"\/a"\n.*"\/b"/],
  ['hex in a literal', "b'83010203'", /literal holds hex/],
  ['cut hex in a literal', String.raw`b'830102\n'`, /literal holds hex/],
  ['base64 in a literal', "b'gwECAw=='", /literal holds base64/],
  ['a reply in a literal', `b'{"cbor": "01"}'`, /literal holds JSON/],
  ['hex in a Buffer', inspect(Buffer.from('83010203')), /holds hex/],
  ['a null field', '{"cbor":null,"fee":"8103"}', /field for CBOR, "\/cbor", is null/],
  ['an empty field', '{"txCbor":"","data":"8103"}', /is empty.*\n.*"\/data"/],
  ['a length', '{"cbor_length":"10"}', /--field/],
  ["a datum's JSON", '{"constructor":0,"fields":[{"bytes":"182a"},{"int":5}]}', /datum's JSON/],
  ['one that is a map', '{"map":[{"k":{"int":1},"v":{"bytes":"182a"}}]}', /datum's JSON/],
  ['a cut string beside a fee', '{"tx":"84a30081","fee_hex":"182a"}', /"\/tx" \(cut short.*\n.*"\/fee_hex"\n$/],
  ['a cut string beside a whole one', '["82011903e8","820119"]', /"\/0"\n.*"\/1" \(cut short/],
  ['an amount', '{"fee": "10"}', /--field/],
  ...['{1: 2}', "[h'01', 2]", '121([1, 2])', '1(1363896240)', '[_ 1]', '[1, [2]]', '{"a": 1}', '[1.5]'].map((form) => [
    form,
    form,
    /diagnostic notation/,
  ]),
  ['text from a decoder', '\ufffd\ufffdxyz', /text decoder/],
])('%s is refused with its cause', async (_, form, message) => {
  expect(await asHex(form)).toEqual(refused(message));
  if (!form.includes('\ufffd')) expect(await command(['--hex', '--', form])).toEqual(refused(message));
});

test.each(['dump', 'list', 'literal', 'pem', 'json'])('--from %s refuses prose', async (form) =>
  expect(await asHex('this is not it', '--from', form)).toEqual(refused(/expected/)),
);

test.each([[[]], [['--check', 'dag-cbor']], [['--cardano']]])('bytes from a text decoder, with %j', async (flags) => {
  const decoded = Buffer.from(buffer(TRANSACTION).toString());
  for (const stdin of [decoded, decoded.toString('hex')]) {
    expect((await command(flags, { stdin })).stderr).toContain('text decoder');
  }
  expect((await command(flags, { stdin: buffer('8263efbfbd1c') })).stderr).not.toContain('text decoder');
});

describe('--field', () => {
  const REPLY = '[{"cbor": "01", "a/~b": {"": "820102"}, "size": 3}]';

  test.each([
    ['/0/cbor', '01'],
    ['0/a~1~0b/', '820102'],
  ])('%s', async (pointer, hex) => expect(await asHex(REPLY, '--field', pointer)).toEqual(printed(hex)));

  test.each(['/1', '/0/size', '/0/constructor/name', '/0/cbor/0', ''])('%j is no string', async (pointer) =>
    expect(await asHex(REPLY, '--field', pointer)).toEqual(refused(/expected a string at/)),
  );

  test('it refuses what is not JSON, but for one side of --diff', async () => {
    expect(await asHex('820102', '--field', '/a')).toEqual(refused(/expected a string|JSON/));
    expect(await command(['--diff', '--field', '/0/cbor', REPLY, '01'])).toMatchObject({ status: 0 });
  });
});

test.each(['gQE\ngQI\n', 'gQE=\r\ngQI=', ' gQE gQI'])('%j is base64 of an item on each line', async (form) =>
  expect(await asHex(form)).toEqual(printed('8101\n8102')),
);

test('lines of base64 that are neither whole nor wrapped are refused', async () => {
  expect(await asHex('ggE\ngQI')).toEqual(refused(/each line/));
  expect(await asHex('gg\nEC')).toEqual(printed('820102'));
});

test.each([
  ['mdoc:oQBjMS4w\n', 'raw'],
  ['8101\0', 'raw'],
  ["b'ehello'", 'literal'],
])('%j is taken for raw CBOR with one line that says so, and with none after --from %s', async (form, from) => {
  const guessed = await asHex(form);
  expect(guessed.stderr).toMatch(new RegExp(`^cbor-reader: took .* for raw CBOR;.* --from ${from}.*\n$`));
  expect(await asHex(form, '--from', from)).toEqual({ ...guessed, status: 0, stderr: '' });
});

test("a datum's bytes are taken beside its JSON", async () =>
  expect(
    await asHex('{"inline_datum":{"bytes":"d8798142182a","value":{"constructor":0,"fields":[{"bytes":"182a"}]}}}'),
  ).toEqual(printed('d8798142182a', PICKED)));

test('a reply of any depth takes no stack', async () => {
  expect(await asHex(`${'{"a":['.repeat(200_000)}"820102"${']}'.repeat(200_000)}`)).toEqual(printed('820102', PICKED));
});
