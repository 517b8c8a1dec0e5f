// What published schemas need, on schemas of our own.
import { CborReader, CborTagged } from 'cbor-reader';
import { generate } from 'cbor-reader/cddl';
import { compile, decoderOf, load } from '../../support/generated';
import { bytes, outcome, text, verdict } from '../../support/helpers';

const withoutComments = (source) => source.replace(/ *\/\*\*[^]*?\*\/\n/g, '');

const TWO = { edition: 2 };
const compiled = {};

/** The decoder of a schema, whose module is also compiled once the tests have run. */
function decoder(schema, options?) {
  compiled[`m${Object.keys(compiled).length}`] = generate(schema, options);
  return decoderOf(schema, options);
}

const resultOf = (schema, input, options?) => {
  const { value, code } = outcome(() => decoder(schema, options)(input));
  return code ?? value;
};

function messageOf(texts, options?) {
  try {
    return generate(texts, options) && 'no fault';
  } catch (error) {
    return error.message;
  }
}

describe('modules', () => {
  const MODULES = {
    shapes: 'point = [x: coord, y: coord] coord = 0..9 pair<a> = [a, a] $more /= 1 unused = nope',
    left: ';# import shapes as s\nl = [s.coord]',
    right: ';# import shapes as s\nr = [s.point]',
    plug: '$more /= 2',
    other: 'coord = text\nlabel = [coord]',
    ping: ';# import pong as pong\nping = [? pong.pong]',
    pong: ';# import ping as ping\npong = {? 0: ping.ping}',
    self: ';# include self\nme = [* me]',
    wrong: '; a module\nbad = [',
    dotted: 'big = [bigint]',
    open: 'x = {0: y, * $$more}',
    rfc0: 'z = int',
    outer: ';# include inner',
    inner: 'b = [c] c = int',
  };
  const modules = (name) => MODULES[name];

  test.each([
    ['t = point\n;# import shapes', '820102', { x: 1, y: 2 }],
    [
      't = [s.point, s.pair<bool>]\n;# import shapes as s',
      '82820102 82f4f5',
      { point: { x: 1, y: 2 }, pair: { item0: false, item1: true } },
    ],
    ['t = [s.$more]\n;# import s.$more from shapes as s', '8101', {}],
    ['t = [point, coord]\n;# import point from shapes', '82820102 03', { point: { x: 1, y: 2 }, coord: 3 }],
    ['t = point\n;# import point from shapes as s', '820102', { x: 1, y: 2 }],
    ['t = point\n;# include point, coord from shapes', '820102', { x: 1, y: 2 }],
    ['t = s.point\n;#   include * from shapes as s', '820102', { x: 1, y: 2 }],
    ['t = $more $more /= 3\n;# include shapes\n;# include plug', '02', 2],
    ['t = s.point s.coord = text\n;# import shapes as s', '826060', { x: '', y: '' }],
    [
      't = [point, label]\n;# import shapes\n;# import other',
      '82820102 8160',
      { point: { x: 1, y: 2 }, label: { coord: '' } },
    ],
    [
      't = [l, r]\n;# import left\n;# import right',
      '82 8101 81820102',
      { l: { coord: 1 }, r: { point: { x: 1, y: 2 } } },
    ],
    ['t = ping.ping\n;# import ping as ping', '81a10080', { pong: { ping: {} } }],
    ['t = me\n;# include self', '8180', [[]]],
    ['t = d.big d.bigint = int / bigint\n;# import dotted as d', '8101', { bigint: 1n }],
    ['t = int\n;# import missing', '01', 1n],
    ['t = p.x y = int\n;# import open as p', 'a10001', { y: 1n }],
    ['t = p.x y = int p.y = text\n;# import open as p', 'a10060', { y: '' }],
    ['t = p.x y = int $$more //= (1: nil)\n;# import open as p', 'a2000101f6', { y: 1n, key1: null }],
    [
      't = p.x y = int $$more //= (1: nil) p.$$more //= (2: nil)\n;# import open as p',
      'a3000101f602f6',
      { y: 1n, key1: null, key2: null },
    ],
    ['t = z\n;# import RFC0', '01', 1n],
    ['t = [b, c]\n;# import b from outer', '82810102', { b: { c: 1n }, c: 2n }],
  ])('%j', (schema, input, value) => expect(resultOf(schema, input, { modules })).toEqual(value));

  test('a prefixed rule is exported with its prefix, and can be a root', () =>
    expect(Object.keys(load(';# import shapes as s', { modules, rules: ['s.point'] })).sort()).toEqual([
      'decodeSPoint',
      'readSCoord',
      'readSPoint',
    ]));

  test('a circle through the first text ends', () => {
    const all = { a: ';# import b as b\nx = [? b.y]', b: ';# import a as a\ny = [a.x]' };
    expect(resultOf(all.a, '818180', { modules: (name) => all[name] })).toEqual({ y: { x: {} } });
  });

  test('diamonds that double at each level end', () => {
    const next = (name) =>
      `;# import m${+name.slice(1) + 1} as a\n;# import m${+name.slice(1) + 1} as b\nt = [a.t, b.t]`;
    expect(messageOf(next('m0'), { modules: next })).toMatch(/expands to more than/);
  });

  test.each([
    [
      't = m.x\n;# import missing as m',
      /^m\.x is not defined; the module missing was not found by the option modules at line 1/,
    ],
    ['t = coord\n;# include point from shapes', /^coord is not defined at/],
    ['t = bad\n;# import wrong', /at line 2, column 8 of the module wrong$/],
    ['t = s.unused\n;# import shapes as s', /^s\.nope is not defined at line 1, column \d+ of the module shapes$/],
    ['t = x\n;# import ../shapes', /^x is not defined; a directive is not as it should be/],
  ])('%j is a fault', (schema, message) => expect(messageOf(schema, { modules })).toMatch(message));

  test('what the callback throws passes through', () => {
    const error = new RangeError('mine');
    const failing = () => {
      throw error;
    };
    expect(() => generate('t = x\n;# import m', { modules: failing })).toThrow(error);
  });
});

describe('controls', () => {
  test.each([
    ['b64u', ['', 'AQ', '-_8'], ['AQ==', 'AR', '+/8', 'A']],
    ['b64u-sloppy', ['AR'], ['AQ==']],
    ['b64c', ['AQ==', '+/8=', 'AAAA'], ['AQ', 'AR==', '-_8=', 'A===', 'AQ=A']],
    ['b64c-sloppy', ['AR=='], ['AR']],
    ['hex', ['aB', ''], ['a', 'ag', '0x']],
    ['hexlc', ['ab'], ['aB']],
    ['hexuc', ['AB'], ['aB']],
  ])('.%s', (control, good, bad) => {
    const read = decoder(`t = text .${control} bytes`);
    expect(good.map((each) => read(text(each)))).toEqual(good);
    expect(bad.map((each) => verdict(() => read(text(each))))).toEqual(bad.map(() => 'non-conforming'));
  });

  test('the decoded bytes must match, and a failure is placed at the text', () => {
    const read = decoder('t = [text .hex (bytes .cbor [int])]');
    expect(read(`81${text('8101')}`, { conformance: 'deterministic' })).toEqual({ item0: '8101' });
    expect(outcome(() => read(`81${text('81f6')}`))).toEqual({ code: 'non-conforming', offset: 1, path: '/0' });
  });

  test.each([
    ['t = int .size 2', '19ffff', 65535],
    ['t = int .size 2', '397fff', -32768],
    ['t = int .size 2', '398000', 'non-conforming'],
    ['t = int .size 2', '1a00010000', 'non-conforming'],
    ['t = #6.<n>(nil) n = (4..8) .ne (5 / 7)', 'c6f6', { tag: 6, value: null }],
    ['t = #6.<n>(nil) n = uint .ne (5 / 7)', 'c7f6', 'non-conforming'],
  ])('%s on %s', (schema, input, value) => expect(resultOf(schema, input)).toEqual(value));

  test('unchecked passes over a control, and checks its type', () => {
    const schema = 't = text .abnf ("a" .cat grammar)';
    expect(messageOf('t = text .abnf "a"')).toMatch(/unchecked \(--unchecked abnf\)/);
    expect(['6161', '01'].map((input) => resultOf(schema, input, { unchecked: ['abnf'] }))).toEqual([
      'a',
      'non-conforming',
    ]);
  });
});

describe('features', () => {
  const SCHEMA = `t = { id-label => JC<json-id, bytes>, ? "only" .feature "json" => json-id, ? 2 => (text .json t) .feature ["json", 1] }
    id-label = JC<"id", 1> json-id = text JC<J, C> = only-json<J> / C .feature "cbor" only-json<J> = J .feature "json"`;
  const options = { edition: 2, disableFeatures: ['json'] };

  test('what is disabled matches nothing', () =>
    expect(
      ['a10140', `a1${text('id')}40`, 'a10160', 'a201400260'].map((input) => resultOf(SCHEMA, input, options)),
    ).toEqual([{ idLabel: bytes('') }, ...Array(3).fill('non-conforming')]));

  test('and leaves no trace in the types', () =>
    expect(withoutComments(generate(SCHEMA, options)).match(/^(export )?type .*\n.*\n.*/gm)).toEqual([
      'export type T = {\n  idLabel: Uint8Array;\n};',
    ]));
});

describe('groups and constants', () => {
  const SCHEMA = 'message = (method: int, ? extras) extras = (+ (label: int, ? value: bytes))';

  test('a group as the root reads a sequence to its end', () => {
    const read = decoder(SCHEMA);
    expect(Object.values(read('01024003'))).toEqual([1n, [{ label: 2n, value: bytes('') }, { label: 3n }]]);
    expect(['', '01f6', '011c', '01ff'].map((input) => verdict(() => read(input)))).toEqual([
      'non-conforming',
      'non-conforming',
      'malformed',
      'malformed',
    ]);
    expect(decoder('t = (? int)')('')).toEqual({});
  });

  test('its reader takes its items from any container', () => {
    const reader = new CborReader('83 01 60 f6');
    reader.readStartArray();
    expect([load('g = (a: int, b: text)').readG(reader), reader.path, reader.tryReadNull()]).toEqual([
      { a: 1n, b: '' },
      '/2',
      true,
    ]);
  });

  test('a rule of named values exports them', () => {
    const schema =
      't = [color, $role, big, map] color = &(red: 1, dark-blue: 2) $role /= &(a: "x") $role /= &(b: 3) big = &(one: 1, all: 18446744073709551615) map = &(a: 0, b: 1)';
    decoder(schema);
    expect(load(schema)).toMatchObject({
      Color: { red: 1, darkBlue: 2 },
      Role: { a: 'x', b: 3 },
      Big: { one: 1n, all: 2n ** 64n - 1n },
      MapValue: { a: 0, b: 1 },
    });
  });
});

describe('rename', () => {
  const SCHEMA = 't = [int, [bool, nil / int], g, m] g = (text) m = { 1: int, * text => any }';
  const INPUT = '84 01 82f5f6 60 a10102';

  test('it renames the outermost field of that name, a field of a group, and the rest', () => {
    const rename = { 't.item0': 'id', 'm.key1': 'one', 'm.rest': 'others' };
    expect(resultOf(SCHEMA, INPUT, { rename })).toMatchObject({
      id: 1n,
      item1: { item0: true },
      m: { one: 2n, others: [] },
    });
    expect(resultOf('t = [g, nil] g = (int, ? text)', '830160f6', { rename: { 'g.item1': 'a note' } })).toEqual({
      item0: 1n,
      'a note': '',
    });
  });

  test.each([
    [{ 't.nope': 'x' }, /"t" has item0, item1, g, m/],
    [{ 'u.item0': 'x' }, /has no "u.item0", but t, g, m/],
    [{ 't.item0': 'm' }, /"m" twice/],
    [{ 't.item0': '__proto__' }, /a property can have/],
  ])('%j is refused', (rename, message) => expect(messageOf(SCHEMA, { rename })).toMatch(message));
});

describe('the editions', () => {
  const KEYED =
    't = { ? name-key => text, ? size-key => int, * (5 / 6) => nil } name-key = "name" / 1 size-key = "size" / 2';

  // prettier-ignore
  test.each([
    [KEYED, 'a2016005f6', [[1, ''], [5, null]], { name: '', rest: [[5, null]] }],
    [KEYED, `a20160${text('name')}60`, 'non-conforming', 'duplicate-key'],
    ['t = { #7.59 => int }', 'a1f83b01', [[{ value: 59 }, 1n]], { item0: 1n }],
    ['t = {1: uint, ? 2: uint .default 0}', 'a201010200', 'non-conforming', { key1: 1n, key2: 0n }],
    ['t = {? 2: version} version = (0..9) .default 1', 'a0', {}, { version: 1 }],
    ['t = {? a: (int / text / float16 / 0..1) .default "x", ? b: bytes .default h\'01\', ? c: [* int] .default []}', 'a0', {}, { a: 'x', b: bytes('01'), c: [] }],
    ['t = {? a: (short / long) .default "x"} short = text .size 1 long = text', 'a0', {}, { a: { kind: 'short', value: 'x' } }],
    ['t = [a: int, ? b: bool .default true, ? c: float .default 1]', '8101', { a: 1n }, { a: 1n, b: true, c: 1 }],
    ['t = text .regexp "^[a-z_]+$"', text('a_b'), 'non-conforming', 'a_b'],
    ['t = text .regexp "\\\\w+|^x\\\\$"', text('a_b'), 'non-conforming', 'a_b'],
    ['t = [[* vkeywitness], [* entry], [* plutus_data], [* coins]] vkeywitness = int entry = int plutus_data = int coins = int', '8480808080',
      { vkeywitnesss: [], entrys: [], plutusDatas: [], coinss: [] }, { vkeywitnesses: [], entries: [], plutusData: [], coins: [] }],
    ['t = { nonce-label => int, cti-claim-label => int, other => int } nonce-label = 1 cti-claim-label = 2 other = 3', 'a3010002000300',
      { nonceLabel: 0n, ctiClaimLabel: 0n, other: 0n }, { nonce: 0n, cti: 0n, other: 0n }],
    ['t = { public-key => int, alg => int } public-key = 1 alg = 2', 'a201000200', { publicKey: 0n, alg: 0n }, { publicKey: 0n, alg: 0n }],
  ])('%s on %s', (schema, input, one, two) => expect([resultOf(schema, input), resultOf(schema, input, TWO)]).toEqual([one, two]));

  test('in edition 2, (?: opens a group', () => {
    expect(resultOf('t = text .regexp "(?:ab)+"', text('abab'), TWO)).toBe('abab');
  });

  test.each([
    ['uint', '1', 1n, '"x"'],
    ['1..5', '5', 5, '0'],
    ['uint .bits (0 / 2)', '5', 5, '2'],
    ['float .ge 1.0', '1.0', 1, '0.5'],
    ['float .gt 1.0', '2', 2, '1'],
    ['float .ne 1.0', '0.5', 0.5, '1.0'],
    ['0.5..1.5', '1.5', 1.5, '2.0'],
    ['0.5...1.5', '0.5', 0.5, '1.5'],
    ['float16', '0.5', 0.5, '0.1'],
    ['text .size 2', '"é"', 'é', '"a"'],
    ['text .ne "a"', '"b"', 'b', '"a"'],
    ['"a" / "b"', '"b"', 'b', '"c"'],
    ['(text .regexp "^[a-z]+$") / uint', '"a"', 'a', '"1"'],
    ['bytes .bits (0 / 9)', "h'0102'", bytes('0102'), "h'0101'"],
    ['bool', 'true', true, 'nil'],
  ])('in edition 2, the default of %s is held to its type', (type, good, value, bad) => {
    const schemaWith = (fallback) => `t = { ? a: (${type}) .default ${fallback} }`;
    expect(resultOf(schemaWith(good), 'a0', TWO)).toEqual({ a: value });
    expect(messageOf(schemaWith(bad), TWO)).toMatch(/not a value of its type/);
  });

  test('in edition 2, hex holds inside any', () => {
    const read = (options) => resultOf('t = any', '82 41ab c6a141cd40', { bytes: 'hex', ...options });
    expect(read({})[0]).toEqual(bytes('ab'));
    expect(read(TWO)).toEqual(['ab', new CborTagged(6, { entries: [['cd', '']] })]);
  });

  test('in edition 2, every type is exported and none hides a global', () => {
    const schema = 't = [big_int, pair<t>, error] big_int = int error = text pair<a> = [* [a, a, a, a, a, a, a, a, a]]';
    const declared = (options) => generate(schema, options).match(/^(export )?type \w+/gm);
    decoder(schema, TWO);
    expect(declared({})).toEqual(expect.arrayContaining(['export type BigInt', 'type PairOfTItem']));
    expect(declared(TWO)).toEqual([
      'export type T',
      'export type BigIntValue',
      'export type ErrorValue',
      'export type PairOfT',
      'export type PairOfTItem',
    ]);
    expect(Object.keys(load(schema, TWO))).toContain('readError');
  });
});

describe('messages', () => {
  test.each([
    ['t = [a, b, c<d>] b = [e]', /^a, c, d, e are not defined at line 1, column 6$/],
    ['t = [g / h] g = (a: int, b: int) h = (c: int)', /a choice between groups is \/\//],
    ['t = { a: int / b: text }', /two keys; a choice between entries is \/\//],
    ['t = { a: b => int }', /two keys; if its value is a map, put that in \{ \}/],
    ['t = {721 : uint => text}', /two keys; if its value is a map, put that in \{ \}/],
    ['t = {x: int} // {y: int}', /a choice between types, such as two maps, is \/ at line 1, column 14/],
    ['t = bytes .size 1..4', /needs parentheses, as in \.size \(1\.\.4\)/],
    ['set<a> = [* a] t = set<int>', /the first rule, set, is generic/],
    ['t = int u = "\\d" v = h\'0\'', /^no fault$/],
  ])('%j', (schema, message) => expect(messageOf(schema)).toMatch(message));

  test.each([
    ['bounded_byte = bytes', ['bounded_byte is not used; to replace bounded_bytes, call it that at line 1, column 1']],
    ['bounded-bytes = bytes', [expect.stringContaining('to replace bounded_bytes')]],
    ['coin = int', [expect.stringContaining('to replace m.coin')]],
    ['bounded_bytes = bytes helper = int', []],
    [';# import a b', [expect.stringContaining('not a directive')]],
    [';# import coin, nope from m', ['the module m has no nope at line 1, column 1']],
    [
      't = {info: $info} $infos /= int',
      [
        expect.stringContaining('$infos is not used'),
        expect.stringMatching(/^\$info has no plug, so nothing matches t; did you mean \$infos\?/),
      ],
    ],
    ['t = {? info: $info, * $$more} / [$other]', []],
  ])('the override %j warns %j', (override, expected) => {
    const warnings = [];
    const options = { modules: () => 'coin = uint', onWarning: (message) => warnings.push(message) };
    generate(['t = [bounded_bytes, m.coin] bounded_bytes = bytes .size 1\n;# import m as m', override], options);
    expect(warnings).toEqual(expected);
  });
});

afterAll(() => Object.keys(compiled).length > 0 && expect(compile(compiled)).toBe(''));
