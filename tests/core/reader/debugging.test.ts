import { inspect } from 'node:util';
import {
  CborContentException,
  CborStreamReader,
  decode,
  diagnose,
  readArray,
  ReadCbor,
  readEmbedded,
  readInside,
  readValue,
} from 'cbor-reader';
import fc from 'fast-check';
import { anyInput, item, runs } from '../../support/arbitraries';
import { bytes, head, MODES, outcome, reader, thrown } from '../../support/helpers';

const STEPS = {
  '[': (r) => r.readStartArray(),
  ']': (r) => r.readEndArray(),
  '{': (r) => r.readStartMap(),
  '}': (r) => r.readEndMap(),
  '(': (r) => r.readStartIndefiniteLengthByteString(),
  ')': (r) => r.readEndIndefiniteLengthByteString(),
  i: (r) => r.readInt(),
  t: (r) => r.readTag(),
  s: (r) => r.skipValue(),
  v: (r) => readValue(r),
  '^': (r) => r.skipToParent(),
  '?': (r) => [r.peekState(), r.tryReadNull(), r.tryReadTag(99), outcome(() => r.readDouble())],
};

/** A reader that has made one read for each character of `steps`. */
function after(input, steps, options?) {
  const r = typeof input === 'string' ? reader(input, options) : input;
  for (const step of steps) STEPS[step](r);
  return r;
}

function transferred() {
  const data = bytes('a1 00 82 01 02');
  const r = after(reader(data), '{i[i?');
  structuredClone(data.buffer, { transfer: [data.buffer] });
  return r;
}

describe('failLast', () => {
  const blamed = (r) => outcome(() => r.failLast('no'));

  test('blames the item that was just read, where fail blames the next', () => {
    const r = after('820900', '[i');
    const error = thrown(() => r.failLast('unknown type'));
    expect([error.constructor, error.message]).toEqual([CborContentException, 'unknown type at byte 1 (/0)']);
    expect(outcome(() => r.fail('no'))).toEqual({ code: 'non-conforming', offset: 2, path: '/1' });
    expect(r.readInt()).toBe(0n);
  });

  test.each([
    ['nothing, before any read', '820900', '', 0, '/'],
    ['an item of a sequence', '00 1864 02', 'ii', 1, '/'],
    ['the last item of an array', '82 09 00', '[ii', 2, '/1'],
    ['an item, after calls that consume nothing', '82 09 00', '[i?', 1, '/0'],
    ['an array that was entered', '82 00 81 01', '[i[', 2, '/1'],
    ['an array that was left', '83 00 81 01 02', '[i[i]', 2, '/1'],
    ['an empty array that was left', '82 00 9fff', '[i[]', 2, '/1'],
    ['an array that was left by skipToParent', '82 00 82 01 02', '[i[^', 2, '/1'],
    ['the root array, after it was left', '00 81 01', 'i[i]', 1, '/'],
    ['a key', '81 a2 07 01 08 02', '[{iii', 4, '/0'],
    ['a value', '81 a2 07 01 08 02', '[{ii', 3, '/0/7'],
    ['a value that was left', 'a2 07 a1 01 02 08 02', '{i{ii}', 2, '/7'],
    ['a value that was entered', 'a1 6161 a1 01 02', '{s{', 3, '/a'],
    ['an item inside a key', '81 a1 82 01 02 03', '[{[i', 3, '/0'],
    ['a chunk', '81 5f 4101 4102 ff', '[(ss', 4, '/0'],
    ['a chunked string that was left', '81 5f 4101 ff', '[(s)', 1, '/0'],
    ['a tag', '82 00 c6 c7 01', '[it', 2, '/1'],
    ['the second of two tags', '82 00 d90102 c7 01', '[itt', 5, '/1'],
    ['an item without the tag that was read before it', '81 d90102 01', '[ti', 4, '/0'],
    ['a value without the tag that was read before it', 'a1 07 c6 01', '{iti', 3, '/7'],
    ['an item with the tags that were skipped with it', '82 c6 00 c6 c7 01', '[tis', 3, '/1'],
    ['an item with the rest of its tags', '81 c6 c7 01', '[tv', 2, '/0'],
    ['a tagged array that was entered', '81 c6 81 01', '[t[', 2, '/0'],
    ['a tagged array that was left, with tags inside', '81 c6 81 c7 01', '[t[ti]', 2, '/0'],
  ])('blames %s', (_, input, steps, offset, path) => {
    for (const conformance of ['lax', 'strict']) {
      const r = after(input, steps, { conformance });
      expect([blamed(r), blamed(r.clone())]).toEqual(Array(2).fill({ code: 'non-conforming', offset, path }));
    }
  });

  test('before any read it blames the offset that the reader started at', () =>
    expect(blamed(reader('0001', { offset: 1 }))).toEqual({ code: 'non-conforming', offset: 1, path: '/' }));

  test.each([
    ['81 d818 43 820900', 5],
    ['81 d818 5f 4182 420900 ff', 7],
  ])('inside the embedded item of %s it blames byte %i of the outer input', (input, offset) =>
    expect(outcome(() => readEmbedded(after(input, '['), (inner) => after(inner, '[i').failLast('no')))).toEqual({
      code: 'non-conforming',
      offset,
      path: '/0/0',
    }),
  );

  test('after any read of any item, it blames what fail blamed before that read', () => {
    const property = fc.property(item, fc.infiniteStream(fc.boolean()), ({ hex }, choices) => {
      const r = reader(hex);
      const open = [];
      do {
        let before = outcome(() => r.fail('no'));
        if (!r.hasNext()) {
          r.skipToParent();
          before = open.pop();
        } else if (choices.next().value && choices.next().value) {
          r.skipValue();
        } else if (['[', '{', '('].some((step) => 'value' in outcome(() => STEPS[step](r)))) {
          open.push(before);
        } else if (outcome(() => r.readBigTag()).code) {
          r.skipValue();
        }
        expect(blamed(r)).toEqual(before);
      } while (r.depth || r.hasNext());
    });
    fc.assert(property, runs(500));
  });

  test.each([50, 59, 60, 61, 62, 200, 50_000])('at depth %i the path is cut as that of fail is', (depth) => {
    const r = after(`${'81'.repeat(depth)}00`, '['.repeat(depth));
    const before = outcome(() => r.fail('no'));
    expect(blamed(after(r, 'i'))).toEqual(before);
  });

  test('it can be caught for every item of a long array', () => {
    const paths = readArray(reader(head(4, 20_000) + '00'.repeat(20_000)), (r) => blamed(after(r, 'i')).path);
    expect(paths).toEqual(paths.map((_, index) => `/${index}`));
  });

  test('it still throws once the buffer has been transferred', () =>
    expect(blamed(transferred()).code).toBe('non-conforming'));
});

describe('toString', () => {
  test.each([
    ['a1 63666565 182a', '{s', 'at byte 5 of 7 (/fee): an unsigned integer is next'],
    ['66 736563726574', '', 'at byte 0 of 7 (/): a text string is next'],
    ['d90102 80', '', 'at byte 0 of 4 (/): tag 258 is next'],
    ['d901', '', 'at byte 0 of 2 (/): a tag is next'],
    ['f5', '', 'at byte 0 of 1 (/): a boolean is next'],
    ['81 00', '[i', 'at byte 2 of 2 (/1): the end of an array is next'],
    ['bf ff', '{', 'at byte 1 of 2 (/): the end of a map is next'],
    ['', '', 'at byte 0 of 0 (/): the end of the input is next'],
    ['9f', '[', 'at byte 1 of 1 (/0): the input is truncated here'],
    ['1c', '', 'at byte 0 of 1 (/): the input is malformed here'],
  ])('%s after "%s" is %s', (input, steps, expected) => {
    const r = after(input, steps);
    expect([`${r}`, inspect(r)]).toEqual(Array(2).fill(`CborReader ${expected}`));
  });

  test('an embedded reader is placed in the outer input, as its errors are', () =>
    readInside(after('82 43 820900 00', '['), (inner) => {
      expect(`${after(inner, '[i')}`).toBe('CborReader at byte 4 of 5 (/0/1): an unsigned integer is next');
      inner.skipToParent();
    }));

  test('it does not throw for a transferred buffer', () =>
    expect(`${transferred()}`).toMatch(/^CborReader at byte 4 of 0 .*: the buffer has been transferred$/));

  test('it is one line for any input, in any mode', () =>
    fc.assert(
      fc.property(anyInput, fc.constantFrom(...MODES), (data, conformance) => {
        const r = reader(data, { conformance });
        do expect(`${r}`).toMatch(/^CborReader at byte \d+ of \d+ \(\/.*\): .+$/);
        while ([...'[{(ts^'].some((step) => 'value' in outcome(() => STEPS[step](r))));
      }),
      runs(300),
    ));
});

test('a proxy of a reader can be printed', () => expect(inspect(new Proxy(reader('01'), {}))).toBe('CborReader'));

describe('diagnose(reader)', () => {
  test.each([
    ['82 a1 00 41ab 01', '[', undefined, "{0: h'ab'}"],
    ['01 02 03', 'i', undefined, '2'],
    ['c6 c7 01', 't', undefined, '7(1)'],
    ['5f 4101 ff', '(', undefined, "h'01'"],
    ['82 01 1c', '[', undefined, '1'],
    ['81 81 01', '[', { pretty: true }, '[\n  1\n]'],
    ['81 d818 41 01', '[', { embedded: true }, '24(<<1>>)'],
    ['81 42 6869', '[', { text: true }, "'hi'"],
    ['81 61 ff', '[', { invalidUtf8: 'replace' }, '"\ufffd"'],
  ])('%s after "%s" with %j is %j, and the reader does not move', (input, steps, options, expected) => {
    const r = after(input, steps);
    const before = `${r}`;
    expect([diagnose(r, options), `${r}`]).toEqual([expected, before]);
  });

  test.each([
    ['81 00', '[i', undefined, 'invalid-state', 2, '/1'],
    ['82 00 82 00 1c', '[i', undefined, 'malformed', 4, '/1/1'],
    ['81 81 61ff', '[', undefined, 'invalid-utf8', 2, '/0/0'],
    ['81 81 1801', '[', { conformance: 'deterministic' }, 'non-conforming', 2, '/0/0'],
    ['81 81 81 00', '[', { maxDepth: 1 }, 'too-deep', 2, '/0/0'],
  ])('%s after "%s" with %j is %s', (input, steps, options, code, offset, path) =>
    expect(outcome(() => diagnose(after(input, steps), options))).toEqual({ code, offset, path }),
  );

  test("the reader's options hold, unless they are overridden", () => {
    const r = after('81 1801', '[', { conformance: 'deterministic' });
    expect(outcome(() => diagnose(r))).toEqual({ code: 'non-conforming', offset: 1, path: '/0' });
    expect(diagnose(r, { conformance: 'lax' })).toBe(diagnose('1801'));
    expect(diagnose(reader('61ff', { invalidUtf8: 'replace' }))).toBe('"\ufffd"');
  });

  test('the option offset is rejected', () =>
    expect(() => diagnose(reader('0001'), { offset: 1 })).toThrow(RangeError));

  test('it agrees with diagnose of the bytes for any item', () =>
    fc.assert(
      fc.property(item, ({ hex }) => diagnose(after(`82 00 ${hex}`, '[i')) === diagnose(hex)),
      runs(300),
    ));
});

test.each([
  ['d9010280', (r) => r.readStartArray(), 'expected an array, found tag 258 at byte 0 (/)'],
  ['dbffffffffffffffff00', (r) => r.readInt(), 'expected an integer, found tag 18446744073709551615 at byte 0 (/)'],
  ['d81840', (r) => readInside(r, readValue), 'expected a byte string, found tag 24 at byte 0 (/)'],
  ['d901', (r) => r.readStartArray(), 'expected an array, found a tag at byte 0 (/)'],
])('a message has the number of an unexpected tag, if %s holds all of it', (input, read, message) =>
  expect(thrown(() => read(reader(input))).message).toBe(message),
);

test('a stream, ReadCbor and decode name the number too', async () => {
  const messageOf = (...pieces) =>
    new CborStreamReader(pieces.map(bytes)).readStartArray().catch((error) => error.message);
  expect([
    await messageOf('d9010280'),
    await messageOf('d901', '0280'),
    thrown(() => ReadCbor.Array(bytes('d9010280'), 0)).message,
    thrown(() => decode('a1d901028000', { maps: 'object' })).message,
  ]).toEqual([
    'expected an array, found tag 258 at byte 0 (/)',
    'expected an array, found a tag at byte 0 (/)',
    'expected an array, found tag 258 at byte 0',
    "expected a text key (maps: 'map' takes any key), found tag 258 at byte 1 (/)",
  ]);
});
