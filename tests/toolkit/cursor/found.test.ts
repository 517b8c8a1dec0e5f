import { CborReader } from 'cbor-reader';
import { generate } from 'cbor-reader/blueprint';
import { load, sourceIn } from '../../released/releases';
import { decoderOf, load as loadSchema, run } from '../../support/generated';
import { facts, thrown } from '../../support/helpers';

const CHOICE = 'm = [0] / [1, uint]';

/** The code of the error that a call throws, followed by the part of its message after "found". */
function found(call) {
  const { code, message } = thrown(call);
  return `${code}: ${message.split(', found ')[1]}`;
}

test('the error of a choice shows the first item, and points at the array', () => {
  const error = thrown(() => decoderOf(CHOICE)('820900'));
  expect({ ...facts(error), message: error.message }).toEqual({
    code: 'non-conforming',
    offset: 0,
    path: '/',
    message: 'm: expected an array that starts with 0 to 1, found an array that starts with 9 at byte 0 (/)',
  });
});

test.each([
  [CHOICE, '9f0900ff', 'an array of indefinite length that starts with 9 at byte 0 (/)'],
  [CHOICE, '98013bffffffffffffffff', 'an array that starts with -18446744073709551616 at byte 0 (/)'],
  [CHOICE, '816178', 'an array that starts with "x" at byte 0 (/)'],
  [CHOICE, '81d9010280', 'an array that starts with tag 258 at byte 0 (/)'],
  [CHOICE, '818109', 'an array that starts with an array at byte 0 (/)'],
  [CHOICE, '80', 'an empty array at byte 0 (/)'],
  [CHOICE, '9800', 'an empty array at byte 0 (/)'],
  [CHOICE, '9fff', 'an empty array at byte 0 (/)'],
  ['m = {a: int} / {b: int}', 'a1616300', 'a map that starts with "c" at byte 0 (/)'],
  ['m = {1: int} / {2: int}', 'a10900', 'a map that starts with 9 at byte 0 (/)'],
  ['m = {1: int} / {2: int}', 'a0', 'an empty map at byte 0 (/)'],
  ['m = {1: 0, 2: int} / {1: 1, 2: text}', 'a201090200', '9 at byte 2 (/1)'],
  ['m = #6.1(int) / #6.7(text)', 'd9010280', 'tag 258 at byte 0 (/)'],
  ['m = #6.7([0] / [1, uint])', 'c78109', 'an array that starts with 9 at byte 1 (/)'],
  ['m = [0, int] / [0, text] / [1]', '8109', 'an array that starts with 9 at byte 0 (/)'],
  ['m = [* [0], * [1]]', '8281008109', '9 at byte 4 (/1/0)'],
  ['m = [bytes .cbor ([0] / [1, uint])]', '81428109', 'an array that starts with 9 at byte 2 (/0)'],
])('a mismatch shows what decided the choice: %s on %s', (schema, input, expected) =>
  expect(found(() => decoderOf(schema)(input))).toBe(`non-conforming: ${expected}`),
);

test.each([
  ['81', undefined, 'an array'],
  ['8119', undefined, 'an array'],
  ['811c', undefined, 'an array'],
  ['81ff', undefined, 'an array'],
  ['816278', undefined, 'an array'],
  ['8161ff', undefined, 'an array'],
  ['d866', undefined, 'tag 102'],
  ['81780178', { conformance: 'deterministic' }, 'an array that starts with "x"'],
  ['8109', { maxDepth: 0 }, 'an array that starts with 9'],
])('a fault inside the unexpected item does not replace the mismatch: %s with %j', (input, options, expected) =>
  expect(found(() => decoderOf('m = int')(input, options))).toBe(`non-conforming: ${expected} at byte 0 (/)`),
);

test('the first item is never taken from beyond the end of an embedded item', () =>
  expect(found(() => decoderOf('m = [bytes .cbor int, int]')('82418109'))).toBe(
    'non-conforming: an array at byte 2 (/0)',
  ));

test("describing the first item does not move the caller's reader", () => {
  const reader = new CborReader('820900');
  expect([found(() => loadSchema(CHOICE).readM(reader)), reader.offset]).toEqual([
    'non-conforming: an array that starts with 9 at byte 0 (/)',
    0,
  ]);
});

test.each([
  ['d8668209 80', 'tag 102 around an array that starts with 9'],
  ['d866 80', 'tag 102 around an empty array'],
  ['d87b 80', 'tag 123'],
])('a Plutus constructor is shown with what holds its index: %s', (input, expected) => {
  const anyOf = ['A', 'B'].map((title, index) => ({ title, index, dataType: 'constructor', fields: [] }));
  const { decodeT } = run(generate({ validators: [], definitions: { T: { anyOf } } }));
  expect(found(() => decodeT(input))).toBe(`non-conforming: ${expected} at byte 0 (/)`);
});

test.each(['cd953fe', '2f8b720', '646bd53'])('a module that release %s generated shows the first item too', (release) =>
  expect(found(() => load(sourceIn(release, 'tree')).decodeTree('820900'))).toBe(
    'non-conforming: an array that starts with 9 at byte 0 (/)',
  ),
);
