// Every function that reads CBOR, with every one of the reader's options.
import * as cbor from 'cbor-reader';
import { compile as fromBlueprint } from 'cbor-reader/blueprint';
import * as cardano from 'cbor-reader/cardano';
import { compile } from 'cbor-reader/cddl';
import { load, sourceIn } from '../../released/releases';
import { decoderOf } from '../../support/generated';
import { bytes, hex, MODES, outcome, reader, thrown, verdict } from '../../support/helpers';
import { Serialization } from '../../support/sdk';

const { CborStreamReader, decode, diagnose, diff, readInside, readValue, toJson } = cbor;

const onReader = (read) => (data, options) => read(reader(data, options));
const ofAny = (schema) => compile(schema).decode;

/** Each takes any item, and has its value, text or bytes in its result. */
const BUILDERS = {
  decode,
  'readValue, with the options on the reader': onReader((from) => readValue(from, { maps: 'entries' })),
  'readValue, with one object for both': (data, options) => readValue(reader(data, options), options),
  'readValue, with the options on the call': (data, options) =>
    readValue(reader(data, { offset: options.offset }), options),
  'compile().decode': ofAny('t = any'),
  'compile().read': onReader(compile('t = any').read),
  'a generated module': decoderOf('t = any'),
};
const PRINTERS = {
  diagnose,
  toJson,
  'toJson with embedded': (data, options) => toJson(data, { ...options, embedded: true }),
};
const PASSERS = {
  'diff, on the left': (data, options) => diff(data, options.offset ? 'ff00' : '00', options).map(({ kind }) => kind),
  'diff, on the right': (data, options) => diff(options.offset ? 'ff00' : '00', data, options).map(({ kind }) => kind),
  'diff, of equal inputs': (data, options) => diff(data, data, options),
  skipValue: onReader((from) => from.skipValue()),
};
const ALL = Object.entries({ ...BUILDERS, ...PRINTERS, ...PASSERS });

describe.each(ALL)('%s', (_, read) => {
  test.each(MODES)('conformance: %s', (conformance) => {
    for (const input of ['1801', 'a2010001f6', '81a2616200616100', 'd86301', '82f93c009fff', '8161ff']) {
      const expected = outcome(() => reader(input, { conformance }).skipValue());
      const found = outcome(() => read(input, { conformance, maps: 'entries', invalidUtf8: 'replace' }));
      expect(found.code && found).toEqual(expected.code && expected);
    }
  });

  test('maxDepth', () => {
    expect(verdict(() => read('818101', { maxDepth: 2 }))).toBe('ok');
    expect(outcome(() => read('818101', { maxDepth: 1 }))).toEqual({ code: 'too-deep', offset: 1, path: '/0' });
  });

  test('offset', () => {
    expect(read('ff8101', { offset: 1 })).toEqual(read('8101', {}));
    expect(outcome(() => read('ff811801', { offset: 1, conformance: 'ctap2' }))).toMatchObject({
      offset: 2,
      path: '/0',
    });
  });

  test.each(['conformance', 'maxDepth', 'offset', 'zeroCopy', 'invalidUtf8'])('a bad %s is named', (name) =>
    expect(() => read('00', { [name]: 'bad' })).toThrow(name),
  );

  test('an option of another call is harmless', () =>
    expect(read('8101', { maps: 'object', maxItemBytes: 1, pretty: false })).toEqual(read('8101', {})));
});

test.each(Object.entries({ ...BUILDERS, ...PRINTERS }))('%s: invalidUtf8', (_, read) => {
  expect(verdict(() => read('8161ff', {}))).toBe('invalid-utf8');
  expect(`${read('8161ff', { invalidUtf8: 'replace' })}`).toContain('\ufffd');
});

test.each(Object.entries(BUILDERS))('%s: zeroCopy', (_, read) => {
  const input = bytes('8141ab');
  expect([false, true].map((zeroCopy) => read(input, { zeroCopy })[0].buffer === input.buffer)).toEqual([false, true]);
});

/** Readers of one type, each with an input that is at least two levels deep and has a head that is too long. */
const TYPED = [
  ['a blueprint', fromBlueprint({ validators: [], definitions: { T: {} } }).decode, '81811801'],
  ['a module that calls Match', load(sourceIn('cd953fe', 'tree')).decodePairs, '8282f6180100'],
  ['readArray', onReader((from) => cbor.readArray(from, readValue)), '81811801'],
  ['readMap', onReader((from) => cbor.readMap(from, readValue, readValue)), 'a100811801'],
  ['readEntries', onReader((from) => cbor.readEntries(from, readValue, readValue)), 'a100811801'],
  ['readWithBytes', onReader((from) => hex(cbor.readWithBytes(from, readValue).bytes)), '81811801'],
  ['readInside', onReader((from) => readInside(from, readValue)), '43811801'],
  ['readEmbedded', onReader((from) => cbor.readEmbedded(from, readValue)), 'd81843811801'],
  ['readEmbedded with no callback', onReader((from) => readValue(cbor.readEmbedded(from))), 'd8184481811801'],
  ['seek', onReader((from) => cbor.seek(from, [0, 1])), '8182180100'],
  ['decodePlutusData', cardano.decodePlutusData, '81811801'],
  ['decodeNativeScript', cardano.decodeNativeScript, '8218018182040a'],
  ['decodeValue', cardano.decodeValue, '821801a0'],
  ['decodeUtxo', cardano.decodeUtxo, '828241aa1801824000'],
  ['decodeWitnessSet', cardano.decodeWitnessSet, 'a1180080'],
  ['decodeTransaction', cardano.decodeTransaction, '84a300800180021801a0f5f6'],
  ['readTransaction', onReader(cardano.readTransaction), '84a300800180021801a0f5f6'],
];

test.each(TYPED)('%s honours conformance, maxDepth and offset', (_, read, input) => {
  expect(read(`ff${input}`, { offset: 1 })).toEqual(read(input));
  expect(verdict(() => read(input, { conformance: 'deterministic' }))).toBe('non-conforming');
  expect(verdict(() => read(input, { maxDepth: 1 }))).toBe('too-deep');
});

test.each([
  [cbor.readHex, '5801ab'],
  [cbor.readBigInteger, '1801'],
  [cbor.readDate, 'c11801'],
  [cbor.readCid, 'd9002a450001550000'],
])("%p honours the reader's mode", (read, input) =>
  expect(['strict', 'ctap2'].map((conformance) => verdict(() => read(reader(input, { conformance }))))).toEqual([
    'ok',
    'non-conforming',
  ]),
);

describe("readValue's options hold on top of the reader's", () => {
  const inArray = (input, options) => {
    const from = reader(input, options);
    from.readStartArray();
    return from;
  };

  test('both modes hold, and no handler sees an item that either refuses', () => {
    const tags = {
      7: () => {
        throw new Error('called');
      },
    };
    for (const [own, conformance] of [
      ['deterministic', 'strict'],
      ['strict', 'deterministic'],
      ['deterministic', 'lax'],
    ]) {
      const from = inArray('8182c7001801', { conformance: own });
      expect(outcome(() => readValue(from, { conformance, tags }))).toEqual({
        code: 'non-conforming',
        offset: 4,
        path: '/0/1',
      });
      expect(from.offset).toBe(1);
    }
  });

  test('maxDepth counts from the item, and does not lift the limit of the reader', () => {
    expect(readValue(inArray('818101'), { maxDepth: 1 })).toEqual([1]);
    expect(thrown(() => readValue(inArray('818101', { maxDepth: 1 }), { maxDepth: 5 })).message).toContain(
      'maxDepth 1',
    );
  });

  test('they hold for that item only', () => {
    const from = inArray('8361ff180161ff');
    expect([
      readValue(from, { invalidUtf8: 'replace' }),
      verdict(() => readValue(from, { conformance: 'ctap2' })),
    ]).toEqual(['\ufffd', 'non-conforming']);
    expect([readValue(from), verdict(() => readValue(from))]).toEqual([1, 'invalid-utf8']);
    from.skipValue();
    expect(verdict(() => readValue(from, { maxDepth: 1 }))).toBe('invalid-state');
  });

  test('an error in an embedded item has its place in the outer input', () =>
    expect(
      outcome(() => readInside(inArray('8143811801'), (inner) => readValue(inner, { conformance: 'ctap2' }))),
    ).toEqual({ code: 'non-conforming', offset: 3, path: '/0/0' }));
});

test('a stream honours conformance and maxDepth, and refuses an offset', async () => {
  const skip = async (options) => new CborStreamReader([bytes('81811801')], options).skipValue();
  await expect(skip({ offset: 0, zeroCopy: true, maps: 'object' })).resolves.toBeUndefined();
  await expect(skip({ conformance: 'ctap2' })).rejects.toMatchObject({ code: 'non-conforming' });
  await expect(skip({ maxDepth: 1 })).rejects.toMatchObject({ code: 'too-deep' });
  await expect(skip({ offset: 1 })).rejects.toThrow(RangeError);
});

test('a mode names the tag that it refuses', () =>
  expect(thrown(() => decode('d86301', { conformance: 'dag-cbor' })).message).toContain('99'));

test("a part that gets the SDK's reader says so, and what to import", () =>
  expect(() => cbor.readArray(new Serialization.CborReader('80'), readValue)).toThrow(
    /Cardano SDK's class; import { CborReader } from 'cbor-reader'/,
  ));
