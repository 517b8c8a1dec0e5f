import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BlueprintError, generate } from 'cbor-reader/blueprint';
import { command } from '../../support/command';
import { corpusFiles, corpusJson, corpusTest, corpusText } from '../../support/corpus';
import { compile, run } from '../../support/generated';
import { bytes, hex, outcome, thrown } from '../../support/helpers';
import { Serialization } from '../../support/sdk';

const INT = { dataType: 'integer' };
const BYTES = { dataType: 'bytes' };
const ref = (key) => ({ $ref: `#/definitions/${key.replaceAll('/', '~1')}` });
const constr = (index, title?, ...fields) => ({ dataType: 'constructor', index, title, fields });
const option = (value) => ({ title: 'Option', anyOf: [constr(0, 'Some', value), constr(1, 'None')] });
const titled = (title, schema) => ({ ...schema, title });
const blueprintOf = (T, others = {}) => ({ validators: [], definitions: { T, ...others } });
const load = (json, options?) => run(generate(json, options));

const REFUSED = 'non-conforming';

// prettier-ignore
const TYPES = [
  [INT, { '01': 1n, '20': -1n, c249010000000000000000: 2n ** 64n, c35f4101ff: -2n, '40': REFUSED }],
  [{ dataType: '#bytes' }, { '5f41014102ff': bytes('0102'), [`5841${'00'.repeat(65)}`]: new Uint8Array(65), '60': REFUSED }],
  [{ dataType: '#string' }, { '42c3a9': 'é', '5f41c341a9ff': 'é', '41ff': REFUSED, '6161': REFUSED }],
  [{ dataType: 'list', items: INT }, { '9f01ff': [1n], '8140': REFUSED }],
  [{ dataType: 'list' }, { '8140': [bytes('')] }],
  [{ dataType: 'list', items: [INT, BYTES] }, { '820140': [1n, bytes('')], '8101': REFUSED }],
  [{ dataType: 'list', items: [titled('a b', INT), titled('c', INT)] }, { '820102': { aB: 1n, c: 2n } }],
  [{ dataType: '#pair', left: titled('a', INT), right: titled('a', INT) }, { '820102': [1n, 2n] }],
  [{ dataType: '#pair', items: [INT, BYTES] }, { d879820140: [1n, bytes('')], '820140': REFUSED }],
  [{ allOf: [option(ref('T'))] }, { d87a80: { kind: 'None' }, d87981d87a80: { kind: 'Some', field0: { kind: 'None' } } }],
  [{ anyOf: [option(ref('T'))] }, { d87a80: { kind: 'None' }, d87981d87a80: { kind: 'Some', field0: { kind: 'None' } } }],
  [{ dataType: 'map', keys: INT, values: INT }, { a201020103: [[1n, 2n], [1n, 3n]], '80': REFUSED }],
  [{ anyOf: [constr(0, 'T', titled('lock_until', INT), INT)] }, { d879820102: { lockUntil: 1n, field1: 2n }, d8669f009f0102ffff: { lockUntil: 1n, field1: 2n }, d8798101: REFUSED, d87a820102: REFUSED, d866830082010200: REFUSED }],
  [constr(0, 'T', titled('x', INT), titled('x', INT), titled('constructor #1', INT)), { d87983010203: { field0: 1n, field1: 2n, constructor1: 3n } }],
  [{ anyOf: [constr(1, 'Wrapper', INT)] }, { d87a8101: { field0: 1n }, d8798101: REFUSED }],
  [{ anyOf: [constr(7, 'A'), constr(127, 'B'), constr(3577940042, 'C'), constr(6)] }, { d9050080: { kind: 'A' }, d866820780: { kind: 'A' }, d9057880: { kind: 'B' }, d866821ad543084a80: { kind: 'C' }, d87f80: { kind: 6 }, d88080: REFUSED, d9057980: REFUSED }],
  [{ oneOf: [constr(0, 'Same'), constr(1, 'Same', titled('kind', INT))] }, { d87980: { kind: 0 }, d87a8101: { kind: 1, value: { kind: 1n } } }],
  [{ anyOf: [constr(1, 'True'), constr(0, 'False')] }, { d87980: false, d87a80: true, d866820180: true, f5: REFUSED }],
  [{ oneOf: [constr(0), constr(1)] }, { d87a80: { kind: 1 } }],
  [option(INT), { d8798101: 1n, d87a80: null, d87980: REFUSED }],
  [option(option(INT)), { d87981d87a80: { kind: 'Some', option: null }, d87a80: { kind: 'None' } }],
  [option(ref('T')), { d87981d87a80: { kind: 'Some', field0: { kind: 'None' } } }],
  [option({ dataType: 'list', items: ref('T') }), { d8798181d87a80: [null] }],
  [{}, { d87a8201a14080: { constr: 1n, fields: [1n, { map: [[bytes(''), []]] }] }, d866821bffffffffffffffff80: { constr: 2n ** 64n - 1n, fields: [] }, c24101: 1n, f6: REFUSED, '60': REFUSED, c680: REFUSED }],
  [{ title: 'Data', description: 'Any' }, { '01': 1n }],
  [{ anyOf: [constr(0, 'Nothing'), {}, INT] }, { d87980: { kind: 'Nothing' }, '01': { kind: 'option1', value: 1n }, d8798101: { kind: 'option1', value: { constr: 0n, fields: [1n] } } }],
  [{ anyOf: [constr(0, 'Nothing'), INT, { dataType: 'list' }] }, { d87980: {}, c24101: 1n, '80': [] }],
  [{ dataType: 'constructor', fields: [INT] }, { d8798101: { field0: 1n }, d87a8101: REFUSED }],
  [{ dataType: 'constructor' }, { d87b8101: { constr: 2n, fields: [1n] }, '01': REFUSED }],
  [{ dataType: 'constructor', index: 2 }, { d87b8101: { fields: [1n] }, d87980: REFUSED }],
  [{ dataType: '#unit' }, { d87980: {} }],
  [{ dataType: '#boolean' }, { d87a80: true }],
  [{ ...INT, minimum: -2, exclusiveMaximum: 6, multipleOf: 2 }, { '21': -2n, c24104: 4n, '23': REFUSED, '06': REFUSED, '03': REFUSED }],
  [{ ...INT, exclusiveMinimum: 0, maximum: 2n ** 64n }, { c249010000000000000000: 2n ** 64n, c249010000000000000001: REFUSED, '00': REFUSED }],
  [{ ...BYTES, minLength: 1, maxLength: 2, enum: ['AB', 'abcdef'] }, { '41ab': bytes('ab'), '43abcdef': REFUSED, '4101': REFUSED }],
  [{ dataType: 'list', items: INT, minItems: 1, maxItems: 2, uniqueItems: false }, { '820101': [1n, 1n], '80': REFUSED, '83010101': REFUSED }],
  [{ dataType: 'map', minItems: 1 }, { a10102: [[1n, 2n]], a0: REFUSED }],
  [{ oneOf: [{ ...INT, maximum: 5 }, { ...INT, minimum: 5 }] }, { '04': 4n, '06': 6n, '05': REFUSED }],
  [{ allOf: [INT, { ...INT, minimum: 1 }], not: { ...INT, multipleOf: 2 } }, { '01': 1n, '02': REFUSED, '20': REFUSED }],
];

test.each(TYPES.map(([schema, cases], i) => [i, schema, cases]))('the values of type %i', (_, schema, cases) => {
  const { decodeT } = load(blueprintOf(schema));
  for (const [input, expected] of Object.entries(cases)) {
    const { value, code } = outcome(() => decodeT(input));
    expect([input, code ?? value]).toStrictEqual([input, expected]);
  }
});

test('all of them compile in a strict project, also with hex and kept bytes', () => {
  const sources = TYPES.flatMap(([schema], i) =>
    [{}, { bytes: 'hex', keepBytes: ['T'] }].map((options, j) => [
      `m${i}-${j}`,
      generate(blueprintOf(schema), options),
    ]),
  );
  expect(compile(Object.fromEntries(sources))).toBe('');
});

test('a definition called Bool needs no titles, and long integers in JSON text stay exact', () => {
  expect(load({ validators: [], definitions: { Bool: { oneOf: [constr(0), constr(1)] } } }).decodeBool('d87a80')).toBe(
    true,
  );
  const { decodeT } = load(
    '\ufeff{"validators": [], "definitions": {"T": {"title": "\\" 1234567890123456789 \\\\", "dataType": "integer", "maximum": 18446744073709551614}}}',
  );
  expect([decodeT('1bfffffffffffffffe'), outcome(() => decodeT('1bffffffffffffffff')).code]).toEqual([
    2n ** 64n - 2n,
    REFUSED,
  ]);
});

test("an error has the type's name and the path, at any depth", () => {
  const { decodeT } = load(
    blueprintOf({ dataType: 'list', items: ref('a/Inner') }, { 'a/Inner': constr(0, 'x', ref('T')) }),
  );
  expect(thrown(() => decodeT('81d87a80')).message).toBe('Inner: expected constructor 0, found tag 122 at byte 1 (/0)');
  expect(thrown(() => decodeT('81d87982 80 01')).message).toBe(
    'Inner: expected the end of the array, found 1 at byte 5 (/0/1)',
  );
  expect(decodeT(`${'81d87981'.repeat(30_000)}80`)).toHaveLength(1);
});

describe('rules', () => {
  const NAMED = {
    validators: [
      {
        title: 'order.spend',
        datum: { schema: ref('a/Datum') },
        redeemer: { oneOf: [{ schema: INT }, { schema: BYTES }] },
      },
      { title: 'pool.spend', datum: { schema: INT } },
    ],
    definitions: {
      'a/Datum': ref('List$x/Item'),
      'b/Datum': INT,
      'x/Item': BYTES,
      'List$x/Item': { dataType: 'list', items: ref('x/Item') },
      'Pair<x/Item,Int>': INT,
    },
  };
  const decodersOf = (options?) =>
    Object.keys(load(NAMED, options))
      .filter((name) => name.startsWith('decode'))
      .map((name) => name.slice(6))
      .sort();

  test('each is a root, named by the shortest end of its key that is unique', () =>
    expect(decodersOf()).toEqual([
      'ADatum',
      'BDatum',
      'Item',
      'ListItem',
      'OrderSpendDatum',
      'PairItemInt',
      'PoolSpendDatum',
      'Redeemer',
    ]));

  test('one is given by its key, its last part, or its validator', () =>
    expect(decodersOf({ rules: ['a/Datum', 'Item', 'pool.spend.datum'] })).toEqual([
      'ADatum',
      'Item',
      'PoolSpendDatum',
    ]));

  test('an empty redeemer, as OpShin writes for a script with none, is no rule', () => {
    const validators = [{ title: 'v', datum: { purpose: 'spend', schema: INT }, redeemer: {} }];
    expect(Object.keys(load({ validators })).sort()).toEqual(['decodeDatum', 'readDatum']);
  });

  test('a name that is not unique lists the candidates', () =>
    expect(() => generate(NAMED, { rules: ['Datum'] })).toThrow(/could be "a\/Datum", "b\/Datum"$/));

  test('skip, keepBytes and convert work as for CDDL', () => {
    const source = generate(NAMED, {
      rules: ['a/Datum'],
      skip: ['Item'],
      keepBytes: ['a/Datum'],
      convert: { Item: 'mine#hex' },
    });
    expect(run(source, { mine: { hex } }).decodeADatum('81f6')).toEqual({ value: ['f6'], bytes: bytes('81f6') });
  });

  test('a type that is written in place many times is emitted once', () => {
    const point = constr(0, 'Point', titled('theOnlyX', INT));
    const source = generate(blueprintOf(constr(0, 'T', ...['a', 'b', 'c'].map((title) => titled(title, point)))));
    expect(source.split('theOnlyX: CborPlutus')).toHaveLength(2);
  });

  test('titles and descriptions stay text', () => {
    const hostile = '*/ throw 1; /* @ts-ignore \u2028\n#__PURE__ \'"`${x}';
    const source = generate(
      blueprintOf({ description: hostile, anyOf: [constr(0, hostile, titled('__proto__', INT)), constr(1)] }),
    );
    expect(run(source).decodeT('d8798101')).toEqual({ kind: hostile, proto: 1n });
    expect(compile({ source })).toBe('');
  });
});

const nested = (depth) => (depth === 0 ? INT : { dataType: 'list', items: nested(depth - 1) });

test.each(
  [
    ['{', '', /not JSON/],
    ['[]', '', /not a Plutus blueprint/],
    ['{"validators": []}', '', /no definition/],
    ['{"validators": [{"title": "v", "datum": {"title": "d"}}]}', '/validators/0/datum', /"schema" is missing/],
    ['{"validators": [{"title": 1}]}', '/validators/0/title', /expected a string/],
    [blueprintOf(ref('a/b')), '/definitions/T/$ref', /leads nowhere/],
    [blueprintOf(ref('toString')), '/definitions/T/$ref', /leads nowhere/],
    [blueprintOf(ref('U'), { U: ref('T') }), '/definitions/T', /only to itself/],
    [blueprintOf({ anyOf: [ref('T'), INT] }), '/definitions/T', /leads to itself outside/],
    [blueprintOf({ $ref: 'other.json#/definitions/T' }), '/definitions/T/$ref', /outside the blueprint/],
    [blueprintOf({ dataType: 'float' }), '/definitions/T/dataType', /no dataType "float"/],
    [blueprintOf({ ...INT, maxLength: 1 }), '/definitions/T/maxLength', /"maxLength" is not checked for integer/],
    [blueprintOf({ const: 1 }), '/definitions/T/const', /"const" is not checked/],
    [blueprintOf({ dataType: 'list', uniqueItems: true }), '/definitions/T/uniqueItems', /not checked/],
    [blueprintOf({ ...BYTES, maxLength: 'foo' }), '/definitions/T/maxLength', /expected an integer/],
    [blueprintOf({ ...BYTES, enum: ['a'] }), '/definitions/T/enum/0', /hex digits/],
    [blueprintOf({ ...INT, multipleOf: 0 }), '/definitions/T/multipleOf', /from 1/],
    [blueprintOf({ ...INT, maximum: 2 ** 64 }), '/definitions/T/maximum', /rounded/],
    [blueprintOf({ anyOf: [] }), '/definitions/T/anyOf', /at least one/],
    [blueprintOf({ anyOf: [constr(undefined), constr(1)] }), '/definitions/T/anyOf/0', /"index" is missing/],
    [blueprintOf(INT, { 'a/b': null }), '/definitions/a~1b', /expected an object/],
    [blueprintOf(nested(5000)), `/definitions/T${'/items'.repeat(100)}`, /nest more than 100/],
    [
      blueprintOf({ anyOf: Array.from({ length: 1001 }, (_, i) => constr(i)) }),
      '/definitions/T/anyOf/1000',
      /more than 1000 alternatives/,
    ],
  ].map((row, i) => [i, ...row]),
)('fault %i has its pointer', (_, json, pointer, reason) => {
  expect(() => generate(json)).toThrow(BlueprintError);
  expect(() => generate(json)).toThrow(expect.objectContaining({ pointer, message: expect.stringMatching(reason) }));
});

describe('the command', () => {
  const folder = mkdtempSync(join(tmpdir(), 'cbor-blueprint-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = (content) => (
    writeFileSync(join(folder, 'plutus.json'), content),
    ['--blueprint', join(folder, 'plutus.json')]
  );
  const JSON_TEXT = JSON.stringify(blueprintOf(constr(0, 'T', titled('größe', INT), {}), { U: INT }));

  test.each(
    [
      JSON_TEXT,
      `\ufeff${JSON_TEXT}`,
      Buffer.from(`\ufeff${JSON_TEXT}`, 'utf16le'),
      Buffer.from(JSON_TEXT, 'utf16le').swap16(),
    ].map((content, i) => [i, content]),
  )('it generates and checks, in encoding %i', async (_, content) => {
    expect((await command([...file(content), '--generate'])).stdout).toBe(generate(JSON_TEXT));
    expect(await command([...file(content), '--rule', 'T', 'd8798201d87a8141ab'])).toEqual({
      status: 0,
      stdout: '{"größe":1,"field1":{"constr":1,"fields":["ab"]}}\n',
      stderr: '',
    });
  });

  test.each(
    [
      [JSON_TEXT, ['--rule', 'U', '40'], 1, /non-conforming: U: expected an integer/],
      [JSON_TEXT, ['00'], 2, /--rule takes one of "T", "U"/],
      [JSON_TEXT, ['--rule', 'V', '00'], 2, /--rule takes rules of the blueprint, which has no "V"/],
      [JSON_TEXT, ['--edition', '2', '00'], 2, /do not go together/],
      [
        JSON.stringify(blueprintOf(ref('U'))),
        ['--generate'],
        2,
        /plutus.json: .* leads nowhere at \/definitions\/T\/\$ref/,
      ],
      [Buffer.from(JSON_TEXT, 'latin1'), ['--generate'], 2, /Windows-1252/],
    ].map((row, i) => [i, ...row]),
  )('wrong call %i', async (_, content, args, status, message) =>
    expect(await command([...file(content), ...args])).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    }),
  );
});

corpusTest('every real blueprint compiles in a strict project', () => {
  const files = corpusFiles('blueprints').filter((name) => !name.includes('datums'));
  expect(files).toHaveLength(6);
  expect(compile(Object.fromEntries(files.map((name, i) => [`m${i}`, generate(corpusText(name))])))).toBe('');
});

corpusTest("the ten datums have the integers and bytes that the SDK finds, under the blueprint's names", () => {
  const sundae = load(corpusText('blueprints/sundae-aiken-1.0.json'), { bytes: 'hex' });
  const ours = (value) =>
    typeof value !== 'object'
      ? [value]
      : Object.entries(value ?? {}).flatMap(([name, inner]) =>
          name === 'kind' || name === 'constr' ? [] : ours(inner),
        );
  const theirs = (data) =>
    typeof data === 'bigint'
      ? [data]
      : ArrayBuffer.isView(data)
        ? [hex(data)]
        : (data.fields ?? data).items.flatMap(theirs);
  const values = corpusJson('blueprints/sundae-datums.json').map(({ definition, hex: input }) => {
    const value = sundae[`decode${definition.split('/').at(-1)}`](input);
    expect(ours(value)).toEqual(theirs(Serialization.PlutusData.fromCbor(input).toCore()));
    return value;
  });
  expect(values).toHaveLength(10);
  expect([values[0].details.kind, values[1].feeManager, values[1].circulatingLp]).toEqual([
    'Deposit',
    null,
    20_000_000n,
  ]);
});

test.each(['\x1b[2J', '\r', '\u202e', '\x9b'])('a key or a title with %j stays text in every message', (mark) => {
  const key = `a${mark}b`;
  const messageOf = (call) => {
    try {
      return call();
    } catch (error) {
      return error.message;
    }
  };
  const defining = (schema) => ({ validators: [], definitions: { [key]: schema } });
  const messages = [
    () => Object.values(load(defining(INT)))[0]('40'),
    () => load(blueprintOf(constr(0, 'T', constr(0, key, INT)))).decodeT('d87981d8798140'),
    () => generate(defining({ dataType: 'nope' })),
    () => generate(defining({ anyOf: [ref(key), INT] })),
    () => generate(defining(INT), { rules: ['nope'] }),
  ].map(messageOf);
  expect(messages.filter((message) => message.includes(mark) || !/a\\[ur].*b/.test(message))).toEqual([]);
});
