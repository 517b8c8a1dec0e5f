import { CborReader, readArray } from 'cbor-reader';
import { CddlError, generate } from 'cbor-reader/cddl';
import { compile, decoderOf, load, run } from '../../support/generated';
import { bytes, facts, head, hex, text, thrown, verdict } from '../../support/helpers';

describe('what is emitted', () => {
  const SCHEMA = `order = [id, lines: list<line>, version] id = bytes .size size size = 2 version = 1
    list<x> = [* x] line = [head] head = (count: uint) unused = text other = [id]`;

  test('the roots get decode, and each rule with a value that they reach gets read', () => {
    expect(Object.keys(load(SCHEMA)).sort()).toEqual(['decodeOrder', 'readId', 'readLine', 'readOrder']);
    expect(Object.keys(load(SCHEMA, { rules: ['other', 'id'] })).sort()).toEqual([
      'decodeId',
      'decodeOther',
      'readId',
      'readOther',
    ]);
  });

  test('it imports only the package, and is the same each time', () => {
    expect(generate(SCHEMA).match(/from '.*'/g)).toEqual(["from 'cbor-reader'"]);
    expect(generate([SCHEMA])).toBe(generate(SCHEMA));
  });

  test('its readers mix with hand-written ones, and its decoders take the options of the reader', () => {
    const { readLine, decodeOrder } = load(SCHEMA);
    expect(readArray(new CborReader('82 8101 8102'), readLine)).toEqual([{ count: 1n }, { count: 2n }]);
    const input = bytes('83 42abcd 80 1801');
    expect(decodeOrder(input, { zeroCopy: true }).id.buffer).toBe(input.buffer);
    expect(verdict(() => decodeOrder(input, { conformance: 'deterministic' }))).toBe('non-conforming');
    expect(verdict(() => decodeOrder(''))).toBe('truncated');
  });

  test('keepBytes gives the original bytes, and bytes: hex gives hex', () => {
    const { id, lines } = load(SCHEMA, { keepBytes: ['line'], bytes: 'hex' }).decodeOrder(
      '83 5f41ab41cdff 81 9f1801ff 01',
    );
    expect([id, lines]).toEqual(['abcd', [{ value: { count: 1n }, bytes: bytes('9f1801ff') }]]);
  });

  test('with hex, text and bytes in one choice get a kind', () => {
    const decode = decoderOf('t = text / bytes', { bytes: 'hex' });
    expect([decode(text('ab')), decode('41ab')]).toEqual([
      { kind: 'text', value: 'ab' },
      { kind: 'bytes', value: 'ab' },
    ]);
  });

  test("a later text's = replaces a rule with all its additions, and its /= adds", () => {
    const base = 't = [x, y] x = uint x /= nil y = bool';
    const decode = decoderOf([base, 'x = text y /= uint']);
    expect(decode(`82${text('a')}01`)).toEqual({ x: 'a', y: 1n });
    expect(verdict(() => decode('82f601'))).toBe('non-conforming');
  });

  test('tabs, CRLF and a byte-order mark change nothing', () => {
    const schema = "t = {\n  1: uint, ; fee\n  2: 'a\nb'\n}\n";
    expect(generate(`\ufeff${schema.replaceAll('\n', '\r\n').replaceAll('  ', '\t')}`)).toBe(generate(schema));
  });

  test('tags in a row are a few comparisons', () => {
    const tags = Array.from({ length: 129 }, (_, i) => `#6.${1280 + i}([* t])`);
    expect(generate(`t = uint / ${tags.join('\n / ')}`).match(/kind [<>=]=+ \d+/g)).toEqual(
      Array(2).fill(['kind >= 1280', 'kind <= 1408']).flat(),
    );
  });

  test.each([
    ['t = [0, t] / [1, t] / { a: t } / { b: t } / #6.7(t) / #6.8([t]) / 5', 0],
    ['t = [0, a: int // 1, a: text // 2]', 0],
    ['t = [? a: int, ? b: text, * c: bool]', 0],
    ['t = { ? 1: int, * text => int, * int => text }', 0],
    ['t = [0, int] / [1, int] / { a: int } / #6.7(int) / "x" / text .size 9 / 5', 2],
    ['t = [int, int] / [int, text] / nil', 2],
    ['t = { ? 1 => int, * int => any }', 1],
  ])('only what no head, tag, constant or key decides gets a backtracking attempt: in %s, %i', (schema, trials) =>
    expect(generate(schema).split('.fits(')).toHaveLength(trials + 1),
  );

  test('the types are those of the table, and narrow on kind', () => {
    const schema = `t = { small: 0..9, big: uint, pick: 1 / 2, ? note: text, pairs: {* text => bytes}, shape: circle / square }
      circle = [0, radius: float] square = [1, side: float]`;
    const use = `import { decodeT } from './t';
      const t = decodeT('');
      export const all: [number, bigint, 1 | 2, string | undefined, [string, Uint8Array][]] = [t.small, t.big, t.pick, t.note, t.pairs];
      export const size: number = t.shape.kind === 'circle' ? t.shape.radius : t.shape.side;
      // @ts-expect-error It may be a square.
      t.shape.radius;`;
    expect(compile({ t: generate(schema), use })).toBe('');
  });
});

describe('names', () => {
  const namesIn = (schema, input) => Object.keys(decoderOf(schema)(input));

  test('each field takes the first that no sibling shares', () => {
    const schema = `t = {
      "key-text": nil, ; @name given name
      "snake_case": nil, ; a comment
      alg => nil,
      4: nil, ; time to live
      5: coin, ; far too many words for a name
      6: set<input>,
      7: slot, ; new
      8: epoch / nil, ; new
      9: hash,
      10: hash,
    }
    alg = 3 coin = 0..1 input = 0..1 slot = 0..1 epoch = 0..1 hash = 0..1 set<x> = #6.258([* x]) / [* x]`;
    const input = `aa ${text('key-text')}f6 ${text('snake_case')}f6 03f6 04f6 0500 0680 0700 0800 0900 0a00`;
    expect(namesIn(schema, input)).toEqual(
      'given snakeCase alg timeToLive coin inputs slot epoch key9 key10'.split(' '),
    );
  });

  test('a comment after a rule of one line names no field', () => {
    expect(namesIn('t = [uint, text] ; a pair', `8200${text('')}`)).toEqual(['item0', 'item1']);
  });

  const HOSTILE = String.raw`t = { "__proto__": uint, ? "constructor": uint, "class": uint, "a'b\"c${'`${x}'}*/": uint, "a-b": uint,
      "a_b": uint, "\u2028": uint, "1st": uint, "größe": uint, "readT": reader, "reader": Match, "keys": "*/'\\\u2029" } ; */ ${'\u2028'} throw 1
    reader = [ ; */ throw 2 /*
      @ts-nocheck, a-b, a_b, uint8-array, _1, $]
    Match = uint @ts-nocheck = nil a-b = bool a_b = bool uint8-array = bytes _1 = bool $ = bool`;

  test("a schema's text stays text", () => {
    const source = generate(HOSTILE);
    const keys = ['__proto__', 'constructor', 'class', 'a\'b"c`${x}*/', 'a-b', 'a_b', '\u2028', '1st', 'größe'];
    const rest = `${text('readT')}86f6f4f540f4f5 ${text('reader')}09 ${text('keys')}${text("*/'\\\u2029")}`;
    const value = run(source).decodeT(head(5, 12) + keys.map((key, i) => text(key) + head(0, i)).join('') + rest);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.values(value).slice(0, 9)).toEqual(keys.map((_, i) => BigInt(i)));
    expect(Object.keys(value).slice(0, 9)).toEqual(
      'proto constructor class aBCX item4 item5 item6 1st größe'.split(' '),
    );
    expect(value.readT).toEqual({ item1: false, item2: true, uint8Array: bytes(''), 1: false, item5: true });
    expect(source).not.toMatch(/[\u2028\u2029]|[^\\]@ts/);
    expect(compile({ hostile: source })).toBe('');
  });
});

describe('errors in data', () => {
  test.each([
    [
      't = [hash] hash = bytes .size 2',
      '814101',
      'hash: expected a byte string of 2 bytes, found 1 byte at byte 1 (/0)',
    ],
    ['t = { 2: uint } ', 'a10220', 't: expected an integer from 0, found -1 at byte 2 (/2)'],
    ['t = { fee: uint }', 'a0', 't: expected fee (key "fee"), found the end of a map at byte 1 (/)'],
    ['t = { ? 1: nil, ? 2: nil }', 'a103f6', 't: expected the key 1 or 2, found 3 at byte 1 (/)'],
    ['t = [uint, uint]', '8101', 't: expected an integer from 0, found the end of an array at byte 2 (/1)'],
    ['t = [uint]', '820102', 't: expected the end of the array, found 2 at byte 2 (/1)'],
    ['t = uint / [uint]', text('a'), 't: expected an integer or an array, found "a" at byte 0 (/)'],
    [
      't = p / q p = [text, nil] q = [any, bool, x] x = 1..2',
      '8360f503',
      'x: expected an integer from 1 to 2, found 3 at byte 3 (/2)',
    ],
    ['t = [nil, bytes .cbor [* bool]]', '82f64382f501', 't: expected false or true, found 1 at byte 5 (/1/1)'],
    ['t = [bytes .cbor [* bool]]', '815f4282f54101ff', 't: expected false or true, found 1 at byte 6 (/0/1)'],
  ])('%s on %s', (schema, input, message) => expect(thrown(() => decoderOf(schema)(input)).message).toBe(message));

  test('ill-formed data keeps its code in a choice', () => {
    expect(facts(thrown(() => decoderOf('t = [text, 0] / [any, 1]')('82601c')))).toEqual({
      code: 'malformed',
      offset: 2,
      path: '/1',
    });
  });
});

describe('depth and time', () => {
  const depthOf = (value, inner) => {
    let depth = 0;
    for (let at = inner(value); at !== undefined; at = inner(at)) depth++;
    return depth;
  };

  test('recursion takes no stack, and stops at maxDepth', () => {
    const decode = decoderOf('t = [0, key: uint // 1, all: [* t]]');
    const input = `${'820181'.repeat(40_000)}820000`;
    expect(depthOf(decode(input), (script) => script.all?.[0])).toBe(40_000);
    expect(verdict(() => decode(input, { maxDepth: 80_000 }))).toBe('too-deep');
    expect(facts(thrown(() => decode(`${input.slice(0, -2)}20`))).offset).toBe(120_002);
  });

  test('values and errors are the same on both sides of the depth where calls give way to generators', () => {
    const decode = decoderOf('t = [* t] / { 1: t } / #6.7(inner) / uint  inner = [only: t]');
    const layers = [
      ['81', (value) => ({ kind: 'array', value: [value] }), '/0'],
      ['a101', (t) => ({ kind: 1, t }), '/1'],
      ['c781', (only) => ({ kind: 7, only }), '/0'],
    ];
    let [input, value, path] = ['', { kind: 'uint', value: 5n }, ''];
    for (let depth = 1; depth <= 60; depth++) {
      const [start, wrap, step] = layers[depth % 3];
      [input, value, path] = [start + input, wrap(value), step + path];
      expect(decode(`${input}05`)).toEqual(value);
      expect(facts(thrown(() => decode(`${input}20`)))).toEqual({
        code: 'non-conforming',
        offset: input.length / 2,
        path,
      });
    }
  });

  test('a cycle of many rules for each level takes no stack either', () => {
    const rules = Array.from({ length: 180 }, (_, i) => `t${i} = #6.7(t${i + 1})`).join('\n');
    const input = `${`${'c7'.repeat(180)}81`.repeat(99)}${'c7'.repeat(180)}80`;
    expect(depthOf(decoderOf(`${rules} t180 = [* t0]`)(input), ([inner]) => inner)).toBe(99);
  });

  test('nor does recursion through tags or byte strings', () => {
    expect(verdict(() => decoderOf('t = #6.7(t) / nil')(`${'c7'.repeat(20_000)}f6`, { maxDepth: 100 }))).toBe(
      'too-deep',
    );
    const heads = [];
    for (let size = 1; heads.length < 15_000; size += heads.at(-1).length / 2) heads.push(head(2, size));
    const input = `${heads.reverse().join('')}01`;
    const decode = decoderOf('t = bytes .cbor t / uint');
    expect(depthOf(decode(input), ({ value }) => value)).toBe(15_001);
    expect(verdict(() => decode(input, { maxDepth: 14_999 }))).toBe('too-deep');
  });

  // Were any of these exponential, it would never end.
  test.each([
    ['t = [t, 0] / [t, 1] / int', (n) => `${'82'.repeat(n)}00${'01'.repeat(n)}`, 'ok'],
    ['t = [t, 0] / [t, 1] / int', (n) => `${'82'.repeat(n)}f6${'01'.repeat(n)}`, 'non-conforming'],
    ['t = [? t, ? t, 1]', (n) => `${'82'.repeat(n)}8101${'01'.repeat(n)}`, 'ok'],
    ['t = { ? 0 => [t, 0], * 0..1 => [t, 1] }', (n) => `${'a10082'.repeat(n)}a0${'01'.repeat(n)}`, 'ok'],
    ['t = [* t] .and [* t]', (n) => `${'81'.repeat(n)}80`, 'ok'],
  ])('going back in %s is linear', (schema, inputOf, result) => {
    for (const depth of [60, 3000]) expect(verdict(() => decoderOf(schema)(inputOf(depth)))).toBe(result);
  });

  test('so it is through a chain of rules, and through byte strings', () => {
    const chain = Array.from({ length: 60 }, (_, i) => `t${i} = [t${i + 1}, 0] / [t${i + 1}, 1]`).join('\n');
    expect(verdict(() => decoderOf(`${chain} t60 = int`)(`${'82'.repeat(60)}00${'01'.repeat(60)}`))).toBe('ok');
    let input = bytes('00');
    for (let i = 0; i < 60; i++) input = bytes(`82${head(2, input.length)}${hex(input)}01`);
    expect(verdict(() => decoderOf('t = [bytes .cbor t, 0] / [bytes .cbor t, 1] / int')(input))).toBe('ok');
  });
});

describe('faults in a schema', () => {
  function faultOf(texts, options?) {
    try {
      generate(texts, options);
    } catch (error) {
      if (error instanceof CddlError) return error;
      throw error;
    }
    throw new Error('nothing was thrown');
  }
  const chain = (count, ruleOf) => `${Array.from({ length: count }, (_, i) => ruleOf(i)).join('\n')}\nt${count} = uint`;

  test.each([
    ['', 1, 1, /no rule/],
    ['t = [uint', 1, 10, /expected \], found the end/],
    ['t = {\r\n\ta: nope }', 2, 5, /nope is not defined/],
    ['t = "😀" ?', 1, 9, /expected a rule's name, found "\?"/],
    ['t = a..b a = 1 b = 2', 1, 5, /space before a dot/],
    ['t = text .abnf "x"', 1, 10, /\.abnf is not supported/],
    ['t = bool .size 1', 1, 10, /\.size applies only/],
    ['t = text .lt 1', 1, 10, /only to numbers/],
    ['t = uint .lt text', 1, 10, /one number/],
    ['t = text .regexp "(a"', 1, 10, /ends too soon/],
    ['t = text .regexp "\\\\p{IsGreek}"', 1, 10, /general categories/],
    ['t = text .regexp "(a{999}){999}"', 1, 10, /20000 parts/],
    ['t = "a\\d"', 1, 7, /escape/],
    ['t = "\\uD800"', 1, 5, /surrogate/],
    ['t = "a\nb"', 1, 5, /not closed/],
    ["t = h'0'", 1, 5, /pairs of hex/],
    ['t = 1..2.0', 1, 6, /two integers or two floats/],
    ['t = [3*2 uint]', 1, 6, /least count/],
    ['t = #8', 1, 5, /no major type/],
    ['t = { uint }', 1, 7, /needs a key/],
    ['t = { [uint]: nil }', 1, 7, /before a colon/],
    ['t = { 2*3 (a: nil, b: nil) }', 1, 7, /only \?, \* or \+/],
    ['t = uint t = text', 1, 10, /defined twice/],
    ['t = g / nil g = (a: uint)', 1, 5, /g is a group/],
    ['t = p<uint> p<a, b> = [a, b]', 1, 5, /takes 2 arguments/],
    ['t = ~uint', 1, 5, /~ takes/],
    ['t = t / uint', 1, 5, /refers to itself/],
    ['t = [g] g = (g, uint)', 1, 14, /refers to itself/],
    ['t = #6.7(t)', 1, 1, /nothing but itself/],
    ['t = g<uint> g<x> = [g<[x]>]', 1, 21, /expands without end/],
  ])('%j is refused at %i:%i', (schema, line, column, reason) => {
    expect(faultOf(schema)).toMatchObject({ name: 'CddlError', line, column, message: expect.stringMatching(reason) });
  });

  test.each([
    ['brackets', `t = ${'['.repeat(100_000)}`, /nest more than 100/],
    ['names', chain(20_000, (i) => `t${i} = t${i + 1}`), /nest more than 200/],
    ['tags', chain(20_000, (i) => `t${i} = #6.7(t${i + 1})`), /nest more than 200/],
    ['controls', chain(20_000, (i) => `t${i} = t${i + 1} .lt 5`), /nest more than 200/],
    ['groups that double', `t = [t0] ${chain(60, (i) => `t${i} = (t${i + 1}, t${i + 1})`)}`, /expands to more than/],
    [
      'strings that double',
      chain(60, (i) => `t${i} = t${i + 1} .cat t${i + 1}`).replace(/uint$/, '"a"'),
      /more than 100000 bytes/,
    ],
    ['characters', `t = uint ;${' '.repeat(1e6)}`, /more than 1000000 characters/],
  ])('too many %s get a clear refusal', (_, schema, reason) => expect(faultOf(schema).message).toMatch(reason));

  test('containers that double at each level are written out twice at most', () => {
    const levels = chain(40, (i) => `t${i} = (? 0: { t${i + 1} }, ? 1: { t${i + 1} } / [])`).replace(/uint$/, '()');
    expect(decoderOf(`t = { t0 } ${levels}`)('a101a101a0')).toEqual({ key1: { kind: 0, key1: { kind: 0 } } });
  });

  test('a fault says which text it is in', () => {
    expect(faultOf(['t = u', '\nu = v'])).toMatchObject({ textIndex: 1, line: 2, column: 5 });
  });

  test('what the roots do not reach may be unsupported', () =>
    expect(generate('t = uint u = text .abnf "x"')).toContain('readT'));

  test.each([
    [[1], {}, TypeError],
    ['t = uint', { rules: 't' }, TypeError],
    ['t = uint', { rules: ['u'] }, RangeError],
    ['t = uint', { keepBytes: ['u'] }, RangeError],
    ['t = uint', { bytes: 'base64' }, RangeError],
  ])('%j with %j is a bad argument', (texts, options, Class) => expect(() => generate(texts, options)).toThrow(Class));
});
