import { diagnose } from 'cbor-reader';
import { command } from '../support/command';
import { FORMS, TRANSACTION } from '../support/forms';
import { bytes, head, pieces, text } from '../support/helpers';

const printed = (stdout) => ({ status: 0, stdout, stderr: '' });
const inPieces = (content, size) => [...pieces(Buffer.from(content), size)];

describe('the form of the input is guessed', () => {
  test.each(FORMS)('%s', async (_, content) => {
    for (const stdin of [content, inPieces(content, 1)]) {
      expect(await command([], { stdin })).toEqual(printed(`${diagnose(TRANSACTION)}\n`));
    }
  });

  test.each([
    ['\x01', '1\n'],
    ['\x00\x01\x00\x02\x03', '0\n1\n0\n2\n3\n'],
    ['ggECAw==', '[1, 2]\n3\n'],
  ])('%j', async (stdin, stdout) => expect(await command(['-'], { stdin })).toEqual(printed(stdout)));

  test.each(['ehello', 'khello world'])('%j is raw, and that is said', async (stdin) =>
    expect(await command(['-'], { stdin })).toEqual({
      status: 0,
      stdout: `"${stdin.slice(1)}"\n`,
      stderr: expect.stringContaining('for raw CBOR'),
    }),
  );

  test.each(['820102', '0x82 01 02', 'ggEC', '{"cborHex": "820102", "description": "v1.0"}'])(
    'the argument %s',
    async (argument) => {
      expect(await command([argument])).toEqual(printed('[1, 2]\n'));
    },
  );

  test.each([
    ['raw', '00', '-17\n-17\n'],
    ['hex', '00', '0\n'],
    ['base64', 'AAAA', '0\n0\n0\n'],
    ['envelope', '{"cborHex":"00"}', '0\n'],
  ])('--from %s overrides the guess', async (form, stdin, stdout) => {
    expect(await command(['--from', form], { stdin })).toEqual(printed(stdout));
  });
});

describe('damaged text is reported as what it is', () => {
  test.each([
    ['a digit lost', TRANSACTION.slice(0, 20) + TRANSACTION.slice(21), /invalid-hex: .*an odd count/],
    ['a letter for a digit', TRANSACTION.replace('00', '0O'), /invalid-hex: .*"O" at character 5/],
    ['a stray byte', Buffer.from(`${TRANSACTION}\0`), /invalid-hex: .*"\\u0000"/],
    ['a short one', '01zz02', /invalid-hex: .*"z" at character 2/],
    ['anything after 0x', '0xhello', /invalid-hex: .*"h" at character 2/],
    ['bytes of one digit', '0x1, 0x2', /invalid-hex: .*an odd count at character 0/],
    ['base64 cut short', Buffer.from(bytes(TRANSACTION)).toString('base64').slice(0, 40), /truncated/],
    ['base64 of a wrong length', 'hKMAgYJYIPvv_', /expected base64/],
    ['broken JSON', '{"cborHex": "00"', /not a JSON object/],
    ['JSON with a comment', '// signed\n{"cborHex": "00"}', /not a JSON object: "Unexpected token/],
    ['another JSON object', '{"other": true}', /"cborHex"/],
    ['prose', 'this is not it', /--from raw/],
    ['white space', '\n', /--from raw/],
  ])('%s', async (_, stdin, message) => {
    expect(await command([], { stdin })).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test('a stray character in what is said to be base64', async () => {
    expect((await command(['--from', 'base64', 'gg*C'])).stderr).toBe(
      'cbor-reader: expected base64, found "*" at character 2\n',
    );
  });
});

test('an empty input is a sequence of no items, and is pointed out', async () => {
  expect(await command([])).toEqual({ status: 0, stdout: '', stderr: 'cbor-reader: the input is empty\n' });
});

test('--annotate explains each head', async () => {
  expect(
    await command(['--annotate', `d90102 bf ${text('a\n')} 82 1801 f93e00 20 5f51${'ab'.repeat(17)}ff ff c681f6`]),
  ).toEqual(
    printed(`\
     0  d9 0102                             # tag 258, set
     3  bf                                  # map, indefinite length
     4    62                                # text string, 2 bytes "a\\n"
     5      610a
     7    82                                # array, 2 items
     8      18 01                           # unsigned 1 (long head)
    10      f9 3e00                         # half float 1.5
    13    20                                # negative -1
    14    5f                                # byte string, indefinite length
    15      51                              # byte string, 17 bytes
    16        abababababababababababababababab
    32        ab
    33    ff                                # break
    34  ff                                  # break
    35  c6                                  # tag 6
    36  81                                  # array, 1 item
    37    f6                                # null
`),
  );
});

test('--text shows printable bytes as text, with the flags that shape notation', async () => {
  expect(await command(['--text', '--embedded', '--path', '/0', '8182 446e616d65 43814161'])).toEqual(
    printed("['name', <<['a']>>]\n"),
  );
});

describe('--path', () => {
  const INPUT = `c6 82 a5 20 01 ${text('1')} 02 1801 c7 8103 ${text('a/b')} 04 c641ab 05 bf 80 00 7f6178ff 06 ff`;
  test.each([
    ['/0/-1', '1'],
    ['/0/1', '2'],
    ['0/"1"/', '2'],
    ['/0/"a/b"', '4'],
    ["/0/h'AB'", '5'],
    ['/1/x', '6'],
    ['/1', '{_ []: 0, (_ "x"): 6}'],
  ])('%s', async (path, notation) => expect(await command(['--path', path, INPUT])).toEqual(printed(`${notation}\n`)));

  test('looks through a tag of any number', async () => {
    for (const input of ['dbffffffffffffffff8101', '4bdbffffffffffffffff8101']) {
      expect(await command(['--path', '/0', input])).toEqual(printed('1\n'));
    }
  });

  test('is followed in each root item, and with --hex gives original bytes', async () => {
    expect(await command(['--path', '/1/0', '--hex', 'a101c681c71805 82009f61ffff'])).toEqual(
      printed('c71805\n61ff\n'),
    );
  });

  test.each([
    ['/2', 'nothing at /2: the array at byte 1 has no index "2"'],
    ['/x', 'nothing at /x: the array at byte 1 has no index "x"'],
    ['/0/7/1', 'nothing at /0/7: the map at byte 2 has no key "7"'],
    ['/0/"-1"', 'nothing at /0/-1: the map at byte 2 has no key "-1"'],
    ['/0/-1/0', 'nothing at /0/-1/0: the item at byte 4 is not an array or a map'],
  ])('%s is not there', async (path, message) => {
    expect(await command(['--path', path, INPUT])).toEqual({
      status: 1,
      stdout: '',
      stderr: `cbor-reader: ${message}\n`,
    });
  });
});

describe('--check', () => {
  test('says that the input conforms', async () => {
    expect(await command(['--check', 'strict', 'a2616201616102'])).toEqual(
      printed('conforms to strict: 1 item, 7 bytes\n'),
    );
    expect(await command(['--check', 'lax', '0000'])).toEqual(printed('conforms to lax: 2 items, 2 bytes\n'));
  });

  test('says where it does not', async () => {
    expect(await command(['--check', 'ctap2', 'a2616201616102'])).toMatchObject({
      status: 1,
      stdout: 'does not conform to ctap2: non-conforming at byte 4\n',
      stderr: expect.stringContaining('expected sorted keys'),
    });
  });

  describe('with --path', () => {
    // [{2: 0, 1: 0}, {1: 0}, 24(<<[0, 1_0]>>), (_ h'8200', h'1801')]
    const INPUT = '84 a202000100 a10100 d818448200 1801 5f428200421801ff';
    const check = (path, input = INPUT) => command(['--check', 'length-first', '--path', path, input]);

    test.each([
      ['/1', '3 bytes'],
      ['/2/0', '1 byte'],
      ['/3/0', '1 byte'],
    ])('%s conforms, whatever is around it', async (path, size) =>
      expect(await check(path)).toEqual(printed(`conforms to length-first: 1 item, ${size}\n`)),
    );

    test.each([
      ['/0', 4],
      ['/2/1', 14],
      ['/3/1', 21],
    ])('%s does not, at its place in the whole input', async (path, offset) =>
      expect(await check(path)).toEqual({
        status: 1,
        stdout: `does not conform to length-first: non-conforming at byte ${offset}\n`,
        stderr: expect.stringContaining(`at byte ${offset} (${path})`),
      }),
    );

    test('it is followed in each root item, and the rest must still be well-formed', async () => {
      expect(await check('/0', '8101 9f1818ff')).toEqual(printed('conforms to length-first: 2 items, 3 bytes\n'));
      expect(await check('/0', '82011c')).toMatchObject({ status: 1, stdout: expect.stringContaining('malformed') });
      expect(await check('/7')).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('nothing at') });
    });
  });

  test.each([true, false])('shows progress just when on a terminal (%s)', async (terminal) => {
    async function* slowly() {
      yield Buffer.from(bytes('9f00000000'));
      await new Promise((resolve) => setTimeout(resolve, 600));
      yield Buffer.from(bytes('00'));
      yield Buffer.from(bytes('ff'));
    }
    const { stderr } = await command(['--check', 'lax', '-'], { stdin: slowly(), terminal });
    expect(stderr).toBe(terminal ? '\r\x1b[Kchecked 0.0 MB\r\x1b[K' : '');
  });
});

describe('bad data', () => {
  test('gives what was read, the cause, and the bytes around it', async () => {
    expect(await command(['00 8301a1616182011c02'])).toEqual({
      status: 1,
      stdout: '0\n[1, {"a": [1\n',
      stderr: `\
cbor-reader: malformed: expected an item, found the malformed head 1c at byte 8 (/1/a/1)
  byte 0: 00 83 01 a1 61 61 82 01 1c 02
                                  ^^
`,
    });
  });

  test.each([
    ['820061ff', /invalid-utf8: .* at byte 2 \(\/1\)/],
    ['5a7fffffff', /too-large/],
    [`82${head(2, 200_000)}${'00'.repeat(200_000)}1c`, /at byte 200006 \(\/1\)\n {2}byte 199994:( 00){12} 1c\n/],
  ])('case %#', async (input, message) => {
    expect(await command([], { stdin: bytes(input) })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});

test.each([
  [['--nope'], /Unknown option '--nope'/],
  [['--\x1b[2Jx'], /^cbor-reader: Unknown option '-- \[2Jx'/],
  [['--path'], /argument missing/],
  [['82', '01'], /one input/],
  [
    ['--check', 'canonical', '00'],
    /--check takes lax, strict, deterministic, length-first, ctap2, dag-cbor; not "canonical"/,
  ],
  [['--from', 'yaml', '00'], /--from takes/],
  [['--path', '/0//1', '00'], /--path takes/],
  [['--path', '/"\\q"', '00'], /--path takes/],
  [['--hex', '--annotate', '00'], /do not go together/],
  ...['--json', '--hex', '--annotate', '--embedded', '--text'].map((flag) => [
    ['--check', 'lax', flag, '00'],
    /do not go together/,
  ]),
  ...['--json', '--hex', '--annotate', '--cardano', '--diff', '--cddl=a.cddl'].map((flag) => [
    ['--text', flag, '00'],
    /do not go together/,
  ]),
  [['--field', '/a', '--from', 'hex', '00'], /do not go together/],
  [['--field', '/a', '--cddl', 'a.cddl', '--generate'], /do not go together/],
  [['--field', '/a', '--diff', '00', '00'], /neither input/],
  [['12-01-02.cbor'], /no such file/],
  [['[id].cbor'], /no such file/],
  [['../a/b'], /no such file/],
  [['missing.cbor'], /cannot read "missing.cbor": no such file/],
  [['missing'], /no such file/],
  [['a/b'], /no such file/],
  [['--from', 'hex', 'tx.hex'], /no such file/],
  [['src'], /cannot read "src"/],
])('%j is a wrong call', async (args, message) => {
  expect(await command(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('--help has examples, and --version the version', async () => {
  expect((await command(['--help'])).stdout).toMatch(/^Usage: cbor-reader[^]*Examples:/);
  expect(await command(['--version'])).toEqual(printed('1.2.3\n'));
});

describe('on a terminal', () => {
  test('notation is indented and coloured', async () => {
    expect((await command(['8101'], { terminal: true })).stdout).toBe('[\n  \x1b[36m1\x1b[0m\n]\n');
  });

  test.each([{ NO_COLOR: '1' }, { TERM: 'dumb' }])(
    '%j leaves only the indentation, as --pretty does anywhere',
    async (env) => {
      expect(await command(['8101'], { terminal: true, env })).toEqual(printed('[\n  1\n]\n'));
      expect(await command(['--pretty', '8101'])).toEqual(printed('[\n  1\n]\n'));
    },
  );
});

test.each([
  ['EPIPE', { status: 0, stderr: '' }],
  ['ENOSPC', { status: 2, stderr: 'cbor-reader: no\n' }],
])('an endless input stops when writing fails with %s', async (code, expected) => {
  function* endless() {
    yield Buffer.of(0x9f);
    for (;;) yield Buffer.alloc(50_000);
  }
  const stdout = { write: (_, done) => done(Object.assign(new Error('no'), { code })) };
  expect(await command([], { stdin: endless(), stdout })).toMatchObject(expected);
});

test.each(['EPIPE', 'ENOSPC'])('a failed check keeps its status when writing fails with %s', async (code) => {
  const stdout = { write: (_, done) => done(Object.assign(new Error('no'), { code })) };
  expect(await command(['--check', 'dag-cbor', '1801'], { stdout })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('non-conforming'),
  });
});
