import {
  CborContentException,
  CborInvalidOperationException,
  decodeWith,
  optional,
  readArray,
  readEmbedded,
  readHex,
  readInside,
  readMap,
  readValue,
  readWithBytes,
  seek,
  struct,
  tuple,
  variant,
} from 'cbor-reader';
import { head, MODES, outcome, reader, text, thrown, verdict } from '../../support/helpers';

const int = (r) => r.readInt32();
const skip = (r) => r.skipValue();
const IGNORE = { unknownKeys: 'ignore' };

/** The code and the message of the error. The message ends with the offset and the path. */
function failure(input, read, options?) {
  const { code, message, offset, path } = thrown(() => decodeWith(input, read, options));
  expect(message.endsWith(`at byte ${offset} (${path})`)).toBe(true);
  return `${code}: ${message}`;
}

describe('struct', () => {
  const fields = { x: [1, int], name: ['name', optional(int)], y: [-1, int] };
  const readPoint = struct('point', fields);
  const readLoosely = struct('point', fields, IGNORE);

  test.each([
    ['a2 0105 2006', { x: 5, y: 6 }],
    ['a2 2006 0105', { x: 5, y: 6 }],
    ['bf 1b0000000000000001 05 3800 06 ff', { x: 5, y: 6 }],
    [`a3 2006 ${text('name')}07 0105`, { x: 5, name: 7, y: 6 }],
    [`a3 2006 7f${text('na')}${text('me')}ff 07 0105`, { x: 5, name: 7, y: 6 }],
  ])('reads %s, with the properties in the order of the definition', (input, expected) =>
    expect(Object.entries(decodeWith(input, readPoint))).toEqual(Object.entries(expected)),
  );

  test.each([
    ['a1 0105', 'non-conforming: expected the field point.y (key -1), found a map without it at byte 0 (/)'],
    ['c6 a0', 'type-mismatch: expected a map, found tag 6 at byte 0 (/)'],
    ['a2 0105 180106', 'duplicate-key: expected the field point.x (key 1) once, found it again at byte 3 (/)'],
    ['a1 01 60', 'type-mismatch: point.x: expected an integer, found a text string at byte 2 (/1)'],
    ['bf 01 ff', 'malformed: point.x: expected an item, found a break at byte 2 (/1)'],
    ['bf 19', 'truncated: expected an unsigned integer, found the end of the input at byte 1 (/)'],
  ])('rejects %s', (input, expected) => {
    expect([failure(input, readPoint), failure(input, readLoosely)]).toEqual([expected, expected]);
  });

  test.each([
    ['09', '9'],
    ['3bffffffffffffffff', '-18446744073709551616'],
    [text('1'), '"1"'],
    [text('toString'), '"toString"'],
    [text('\u001b\u202e'), '"\\u001b\\u202e"'],
    [text('n'.repeat(33)), 'a text string'],
    ['61ff', 'a text string'],
    ['f93c00', 'a float'],
    ['c24101', 'tag 2'],
    ['c601', 'tag 6'],
    ['446e616d65', 'a byte string'],
    ['8101', 'an array'],
    ['f7', 'undefined'],
  ])('the unknown key %s is non-conforming, or is skipped with its value', (key, found) => {
    const input = `a3 0105 ${key} 8100 2006`;
    expect(failure(input, readPoint)).toBe(
      `non-conforming: expected a key of point (1, "name", -1), found ${found} at byte 3 (/)`,
    );
    expect(decodeWith(input, readLoosely)).toStrictEqual({ x: 5, y: 6 });
  });

  test('keys are exact at any size, and an integer is not its text', () => {
    const keys = [1n, '1', 2n ** 53n, 2n ** 53n + 1n, 2n ** 64n - 1n, -(2n ** 53n), -(2n ** 64n), 2 ** 53 - 1, '', '€'];
    const encode = (key) => (typeof key === 'string' ? text(key) : key < 0 ? head(1, -1n - key) : head(0, key));
    const read = struct('keys', Object.fromEntries(keys.map((key, i) => [`f${i}`, [key, int]])));
    const input = head(5, keys.length) + keys.map((key, i) => encode(key) + head(0, i)).join('');
    expect(Object.values(decodeWith(input, read))).toEqual([...keys.keys()]);
  });

  test('a field whose value is undefined counts as present', () => {
    const read = struct('s', { a: [0, skip] });
    expect(decodeWith('a1 0000', read)).toStrictEqual({ a: undefined });
    expect(verdict(() => decodeWith('a2 0000 0000', read))).toBe('duplicate-key');
  });

  test('it may have no fields, or thousands', () => {
    expect(failure('a10000', struct('s', {}))).toMatch('expected a key of s (it has none), found 0');
    const keys = [...Array(3000).keys()];
    const read = struct('wide', Object.fromEntries(keys.map((key) => [`f${key}`, [key, int]])));
    const mapOf = (list) => head(5, list.length) + list.map((key) => head(0, key).repeat(2)).join('');
    expect(Object.values(decodeWith(mapOf(keys.toReversed()), read))).toEqual(keys);
    expect(failure(mapOf(keys.slice(0, -1)), read)).toMatch('wide.f2999 (key 2999)');
    expect(failure(mapOf([...keys, 2999]), read)).toMatch(/^duplicate-key/);
    expect(failure(mapOf([3000]), read)).toMatch('(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, ...), found 3000');
  });

  test('a mode checks the keys that are skipped too', () => {
    const input = 'a4 0105 0900 0900 2006';
    expect(decodeWith(input, readLoosely)).toEqual({ x: 5, y: 6 });
    expect(failure(input, readLoosely, { conformance: 'strict' })).toMatch(/^duplicate-key.* at byte 5/);
  });
});

describe('tuple', () => {
  const readRange = tuple('range', { from: int, to: optional(int), step: optional(int) });

  test.each([
    ['81 01', { from: 1 }],
    ['9f 01 02 ff', { from: 1, to: 2 }],
    ['83 01 02 03', { from: 1, to: 2, step: 3 }],
  ])('reads %s', (input, expected) => expect(decodeWith(input, readRange)).toStrictEqual(expected));

  test.each([
    ['80', 'non-conforming: expected the field range.from, found an array without it at byte 0 (/)'],
    ['9fff', 'non-conforming: expected the field range.from, found an array without it at byte 0 (/)'],
    ['84 010203 f6', 'non-conforming: expected no more items in range, found null at byte 4 (/3)'],
    ['9f 010203 f6 ff', 'non-conforming: expected no more items in range, found null at byte 4 (/3)'],
    ['82 01 f6', 'type-mismatch: range.to: expected an integer, found null at byte 2 (/1)'],
    ['a0', 'type-mismatch: expected an array, found a map at byte 0 (/)'],
  ])('rejects %s', (input, expected) => expect(failure(input, readRange)).toBe(expected));
});

describe('variant', () => {
  const readShape = variant('shape', { dot: [0, {}], line: ['0', { size: int, width: optional(int) }], 7: [-1n, {}] });
  const unknown = (found) => `non-conforming: expected a case of shape (-1, 0, "0"), found ${found} at byte 1 (/0)`;

  test.each([
    ['81 00', { kind: 'dot' }],
    ['9f 1800 ff', { kind: 'dot' }],
    ['82 6130 05', { kind: 'line', size: 5 }],
    ['83 6130 05 06', { kind: 'line', size: 5, width: 6 }],
    ['81 20', { kind: '7' }],
  ])('reads %s', (input, expected) => expect(decodeWith(input, readShape)).toStrictEqual(expected));

  test.each([
    ['82 09 00', unknown('9')],
    ['81 6131', unknown('"1"')],
    ['81 f90000', unknown('a float')],
    ['81 8100', unknown('an array')],
    ['80', 'non-conforming: expected a case of shape, found an empty array at byte 0 (/)'],
    ['81 6130', 'non-conforming: expected the field shape.line.size, found an array without it at byte 0 (/)'],
    ['82 00 00', 'non-conforming: expected no more items in shape.dot, found an unsigned integer at byte 2 (/1)'],
    ['82 6130 40', 'type-mismatch: shape.line.size: expected an integer, found a byte string at byte 3 (/1)'],
  ])('rejects %s', (input, expected) => expect(failure(input, readShape)).toBe(expected));
});

describe('a definition that cannot work is a TypeError', () => {
  test.each([
    [() => struct('s', { a: [1, int], b: [1n, int] }), 's.a and s.b have the same key, 1'],
    [() => struct('s', { a: [0, int], b: [-0, int] }), 's.a and s.b have the same key, 0'],
    [() => variant('v', { a: ['x', {}], b: ['x', {}] }), 'v.a and v.b have the same key, "x"'],
    ...[1.5, NaN, 2 ** 53, 2n ** 64n, -(2n ** 64n) - 1n, null].map((key) => [
      () => struct('s', { a: [key, int] }),
      'the key of s.a must be',
    ]),
    [() => tuple('t', { a: optional(int), b: int }), 't.b is required, so it cannot follow the optional t.a'],
    [() => variant('v', { c: [0, { a: optional(int), b: int }] }), 'v.c.b is required'],
    [() => tuple('t', { a: int, 0: int }), 't.0 needs a name that is not an index'],
    [() => variant('v', { c: [0, { 12: int }] }), 'v.c.12 needs a name that is not an index'],
    [() => variant('v', { c: [0, { kind: int }] }), 'v.c cannot have a field named kind'],
    [() => variant('v', {}), 'v must have at least one case'],
    [() => variant('v', { c: [0] }), 'v.c must be [key, fields]'],
    [() => variant('v', { c: [0, int] }), 'the fields of v.c must be a plain object'],
    [() => variant('v', { c: [0, optional(undefined)] }), 'read must be a function'],
    [() => struct('s', { a: int }), 's.a must be [key, read]'],
    [() => struct('s', { a: [0, undefined] }), 'the reader of s.a must be a function'],
    [() => tuple('t', { a: [0, int] }), 'the reader of t.a must be a function'],
    [() => tuple('t', [int]), 'the fields of t must be a plain object'],
    [() => tuple('t', { __proto__: int }), "is written as ['__proto__']"],
    [() => struct('s', { __proto__: [0, int] }), "is written as ['__proto__']"],
    [() => tuple({ a: int }), 'name must be a string'],
    [() => struct('s', {}, 'ignore'), 'options must be an object'],
  ])('%#: %s', (define, message) => {
    expect(define).toThrow(TypeError);
    expect(define).toThrow(message);
  });

  test('and a bad value of unknownKeys is a RangeError', () =>
    expect(() => struct('s', {}, { unknownKeys: 'skip' })).toThrow(RangeError));
});

describe.each([
  ['struct', (name, read) => struct('it', { [name]: ['k', read] }), (item) => `a1616b${item}`, 'it'],
  ['tuple', (name, read) => tuple('it', { [name]: read }), (item) => `81${item}`, 'it'],
  ['variant', (name, read) => variant('it', { c: [0, { [name]: read }] }), (item) => `8200${item}`, 'it.c'],
])('%s, like every builder,', (_, build, around, owner) => {
  test.each(['__proto__', 'constructor', 'toString', 'optional', '-1', '01'])('makes %s an own property', (name) => {
    for (const read of [readValue, optional(readValue)]) {
      const result = decodeWith(around('8101'), build(name, read));
      expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
      const property = { value: [1], writable: true, enumerable: true, configurable: true };
      expect(Object.getOwnPropertyDescriptor(result, name)).toEqual(property);
    }
  });

  test.each(MODES)('works in %s, and inside an embedded item', (conformance) => {
    const embedded = head(2, around('05').length / 2) + around('05');
    const read = build('a', (r) => readInside(r, build('b', int)));
    expect(decodeWith(around(embedded), read, { conformance }).a.b).toBe(5);
  });

  test.each([
    ['nothing', () => 0, 'one that took none'],
    ['only a tag', (r) => r.readTag(), 'one that took none'],
    ['part of an item', (r) => seek(r, [0]), 'one that left a container open'],
    ['the end of the container', (r) => r.skipToParent(), 'one that left the container'],
  ])('throws invalid-state for a callback that consumes %s', (_, read, found) =>
    expect(failure(around('c68100'), build('a', read))).toMatch(
      `invalid-state: ${owner}.a: expected a callback that reads one whole item, found ${found}`,
    ),
  );

  test('passes other errors through unchanged', () => {
    const error = new RangeError('mine');
    const read = build('a', () => {
      throw error;
    });
    expect(() => decodeWith(around('00'), read)).toThrow(error);
    expect(error.message).toBe('mine');
  });

  test('throws a TypeError for anything but a reader', () =>
    expect(() => build('a', int)(around('00'))).toThrow('reader must be a CborReader'));

  test('reads recursive data 256 levels deep, and throws too-deep beyond that', () => {
    const read = build('next', (r) => (r.tryReadNull() ? null : readWithBytes(r, (inner) => read(inner)).value));
    const nested = (depth) => `${around('').repeat(depth)}f6`;
    expect(verdict(() => decodeWith(nested(256), read))).toBe('ok');
    for (const depth of [257, 90_000]) {
      expect(failure(nested(depth), read)).toMatch(`too-deep: ${owner}.next: expected at most 256 levels`);
    }
  });

  test('counts the levels around an embedded item towards that limit', () => {
    const read = build('next', (r) => readEmbedded(r, read));
    let input = '00';
    for (let i = 0; i < 5000; i++) input = around(`d818${head(2, input.length / 2)}${input}`);
    expect(verdict(() => decodeWith(input, read))).toBe('too-deep');
  });
});

describe('errors inside a field', () => {
  const readInput = tuple('input', { txId: (r) => readHex(r, 1), index: (r) => r.readUInt32() });
  const readBody = struct('body', { inputs: [0, (r) => readArray(r, readInput)] });
  const readTransaction = tuple('tx', { body: readBody });

  test.each([
    [
      '81 a100 81 82 41ab 60',
      'type-mismatch: input.index: expected an integer, found a text string at byte 7 (/0/0/0/1)',
    ],
    ['81 a100 81 82 40 00', 'out-of-range: input.txId: expected 1 byte, found 0 at byte 5 (/0/0/0/0)'],
    ['81 a100 d9010280', 'type-mismatch: body.inputs: expected an array, found tag 258 at byte 3 (/0/0)'],
    ['81 a0', 'non-conforming: tx.body: expected the field body.inputs (key 0), found a map without it at byte 1 (/0)'],
  ])('%s names the innermost field, once', (input, expected) => expect(failure(input, readTransaction)).toBe(expected));

  test('the class is kept, and the stack shows the new message and the place of the throw', () => {
    const error = thrown(() => decodeWith('82 41ab 60', readInput));
    expect([error.constructor, error.name]).toEqual([CborInvalidOperationException, 'CborInvalidOperationException']);
    expect(error.stack).toContain(error.message);
    expect(error.stack).toContain('toException');
  });

  test("an instance of a user's subclass is passed on, with the field in its message", () => {
    class Refusal extends CborContentException {}
    const error = new Refusal('no', 'non-conforming', 1, '/0');
    const read = tuple('t', {
      a() {
        throw error;
      },
    });
    expect(thrown(() => decodeWith('8100', read))).toBe(error);
    expect(error.message).toBe('t.a: no');
  });

  test("a mode's error gets the name of each field that meets it, and no other", () => {
    const r = reader('81 1801', { conformance: 'deterministic' });
    const messageOf = (read) => thrown(() => read(r.clone())).message;
    const messages = [tuple('t', { a: int }), tuple('u', { b: int }), (each) => readArray(each, int)].map(messageOf);
    expect(messages).toEqual([`t.a: ${messages[2]}`, `u.b: ${messages[2]}`, expect.stringMatching(/^expected/)]);
  });

  test('failLast blames the value, inside an embedded item too', () => {
    const readOdd = tuple('odd', { n: (r) => int(r) % 2 || r.failLast('expected an odd number') });
    expect(failure('a1 07 d818 42 8102', (r) => readMap(r, int, (value) => readEmbedded(value, readOdd)))).toBe(
      'non-conforming: odd.n: expected an odd number at byte 6 (/7/0)',
    );
  });

  test.each([
    ['a2 0000 0100', struct('it', { a: [0, (r) => [int(r), int(r)]] })],
    ['82 00 00', tuple('it', { a: (r) => [int(r), int(r)] })],
  ])('a callback that consumes two items of %s is invalid-state', (input, read) =>
    expect(failure(input, read)).toMatch(/^invalid-state: it\.a: .* one that took more/),
  );
});

describe('decodeWith', () => {
  test.each([
    ['05', int, undefined, { value: 5 }],
    ['ff05', int, { offset: 1 }, { value: 5 }],
    ['', int, undefined, { code: 'truncated', offset: 0, path: '/' }],
    ['05', int, { offset: 1 }, { code: 'truncated', offset: 1, path: '/' }],
    ['0506', int, undefined, { code: 'trailing-bytes', offset: 1, path: '/' }],
    ['05', () => 0, undefined, { code: 'invalid-state', offset: 0, path: '/' }],
    ['0506', (r) => int(r) + int(r), undefined, { code: 'invalid-state', offset: 2, path: '/' }],
    ['1805', int, { conformance: 'deterministic' }, { code: 'non-conforming', offset: 0, path: '/' }],
    ['8180', readValue, { maxDepth: 1 }, { code: 'too-deep', offset: 1, path: '/0' }],
  ])('%s (%#)', (input, read, options, expected) =>
    expect(outcome(() => decodeWith(input, read, options))).toEqual(expected),
  );

  test('read must be a function', () =>
    expect(() => decodeWith('00', optional(int))).toThrow('read must be a function'));
});

test.each([
  ['7f62c3a96178ff', true],
  ['7f61c362a978ff', false],
  ['7f61c361a96178ff', false],
])('the chunked key %s matches only if each chunk is UTF-8', (key, matches) =>
  expect([
    verdict(() => decodeWith(`a1${key}01`, struct('s', { a: ['éx', int] }))),
    verdict(() => decodeWith(`81${key}`, variant('v', { a: ['éx', {}] }))),
    seek(reader(`a1${key}01`), ['éx']),
  ]).toEqual(matches ? ['ok', 'ok', true] : ['non-conforming', 'non-conforming', false]),
);
