import { diagnose, toJson } from 'cbor-reader';
import { head, outcome, text } from '../../support/helpers';

test.each([
  ['', ''],
  ['0180c602', '1\n[]\n6(2)'],
  ['a201020103', '{1: 2, 1: 3}'],
  ['9f0102ff', '[_ 1, 2]'],
  ['bfff', '{_ }'],
  ['5f41014102ff', "(_ h'01', h'02')"],
  ['825fff7fff', `[''_, ""_]`],
  ['5f40ff', "(_ h'')"],
  ['8201f93c00', '[1, 1.0]'],
  ['fb444b1ae4d6e2ef50', '1.0e+21'],
  ['fbbe7ad7f29abcaf48', '-1.0e-7'],
  ['a1c6c780c8a0', '{6(7([])): 8({})}'],
  ['dbffffffffffffffff00', '18446744073709551615(0)'],
  [text('\x00\n\x1b\x7f\x9b\u202e\ufeffé'), '"\\u0000\\n\\u001b\\u007f\\u009b\\u202e\\ufeffé"'],
])('%s is %j', (input, notation) => expect(diagnose(input)).toBe(notation));

test('pretty puts each item on a line of its own', () => {
  expect(diagnose('a26161c69f0180ff025f4101ff00', { pretty: true })).toBe(`{
  "a": 6([_
    1,
    []
  ]),
  2: (_
    h'01'
  )
}
0`);
});

test('the full depth is printed, in output that is linear in it', () => {
  const input = `${'81'.repeat(100_000)}00`;
  expect(diagnose(input)).toBe(`${'['.repeat(100_000)}0${']'.repeat(100_000)}`);
  expect(diagnose(input, { pretty: true }).length).toBeLessThan(140 * 100_000);
});

test('long strings are whole, wherever a character falls', () => {
  const long = `a${'😀'.repeat(70_000)}`;
  expect(diagnose(text(long))).toBe(`"${long}"`);
  expect(diagnose(head(2, 70_000) + 'ab'.repeat(70_000))).toBe(`h'${'ab'.repeat(70_000)}'`);
});

test('bad text is an error with its place', () => {
  expect(outcome(() => diagnose('820061ff'))).toEqual({ code: 'invalid-utf8', offset: 2, path: '/1' });
});

test('a bad option is named', () => expect(() => diagnose('00', { pretty: 1 })).toThrow(/^pretty/));

describe('the option text', () => {
  test.each([
    ['446e616d65', "'name'"],
    ['43e6b0b4', "'水'"],
    ['43275c22', String.raw`'\'\\"'`],
    ['5f41614100ff', "(_ 'a', h'00')"],
    ['a1416142c328', "{'a': h'c328'}"],
    ['40', "h''"],
    ['42610a', "h'610a'"],
    ['43e280ae', "h'e280ae'"],
    ['43efbbbf', "h'efbbbf'"],
    ['6161', '"a"'],
  ])('%s is %s', (input, notation) => expect(diagnose(input, { text: true })).toBe(notation));

  test('it is a boolean, and not for JSON', () => {
    expect(() => diagnose('00', { text: 'yes' })).toThrow(TypeError);
    expect(() => toJson('00', { text: true })).toThrow(RangeError);
  });
});
