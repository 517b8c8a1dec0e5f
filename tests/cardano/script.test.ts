import { decodeScript, scriptHash } from 'cbor-reader/cardano';
import { bytes, hex, outcome, thrown } from '../support/helpers';
import { wrapped } from './fixtures';

const PROGRAM = '46010000224981';
const SIGNATURE = '820041aa';

describe('decodeScript', () => {
  test.each([
    [PROGRAM, 'plutusV2'],
    [`47${PROGRAM}`, 'plutusV2'],
    ['5f 43460100 4400224981 ff', 'plutusV2'],
    [`820247${PROGRAM}`, 'plutusV2'],
    [`820247${PROGRAM}`, undefined],
    [wrapped(`820247${PROGRAM}`), 'plutusV2'],
    [wrapped(`820247${PROGRAM}`), undefined],
  ])('%s with the kind %s is the same script as every other form', (input, kind) => {
    const script = decodeScript(input, { kind });
    expect(script).toEqual({ kind: 'plutusV2', bytes: bytes(PROGRAM) });
    expect(scriptHash(script)).toBe('919d4c2c9455016289341b1a14dedf697687af31751170d56a31466e');
  });

  test.each([
    ['40', '40'],
    ['4140', '40'],
    ['4342aabb', '42aabb'],
    ['4341aabb', '41aabb'],
    ['4343aabb', '4343aabb'],
    ['4158', '4158'],
    ['425fff', '425fff'],
    ['41ff', '41ff'],
    ['434241aa', '4241aa'],
  ])('the file %s loses its outer string only if its content starts with a complete one', (input, expected) =>
    expect(hex(decodeScript(input, { kind: 'plutusV3' }).bytes)).toBe(expected),
  );

  test('a script from the chain is never unwrapped a second time', () =>
    expect(decodeScript(`82014847${PROGRAM}`)).toEqual({ kind: 'plutusV1', bytes: bytes(`47${PROGRAM}`) }));

  test.each([SIGNATURE, `820181${SIGNATURE}`, '820280', `83030181${SIGNATURE}`, '820405', '820505', '8206820041bb'])(
    'the native script %s is read by itself and after its language',
    (script) => {
      const forms = [script, `8200${script}`, wrapped(`8200${script}`)];
      const decoded = [...forms.map((form) => decodeScript(form, { kind: 'native' })), decodeScript(forms[1])];
      expect(decoded).toEqual(Array(4).fill({ kind: 'native', bytes: bytes(script) }));
    },
  );

  test.each([
    [`820247${PROGRAM}`, 'plutusV3', 'the language number of plutusV3, and not of plutusV2', 1],
    [wrapped(`820247${PROGRAM}`), 'plutusV1', 'the language number of plutusV1, and not of plutusV2', 4],
    [`820247${PROGRAM}`, 'native', 'the language number of native, and not of plutusV2', 1],
    [`8200${SIGNATURE}`, 'plutusV2', 'the language number of plutusV2, and not of native', 1],
    [PROGRAM, undefined, 'an option such as { kind: "plutusV3" }', 0],
    [PROGRAM, 'native', 'expected an array', 0],
    [SIGNATURE, 'plutusV2', 'expected a byte string', 0],
    [SIGNATURE, undefined, 'expected an array', 2],
    ['820102', 'native', 'expected an array', 2],
    ['8140', 'native', 'native script', 1],
    ['8200820900', undefined, 'native script', 3],
    [`820547${PROGRAM}`, undefined, 'script', 1],
  ])('%s with the kind %s is rejected', (input, kind, message, offset) =>
    expect(thrown(() => decodeScript(input, { kind }))).toMatchObject({
      code: 'non-conforming',
      offset,
      message: expect.stringContaining(message),
    }),
  );

  test("the reader's options apply, and an unknown kind is a RangeError", () => {
    expect(decodeScript(`00${PROGRAM}`, { kind: 'plutusV1', offset: 1 }).bytes).toEqual(bytes(PROGRAM));
    expect(outcome(() => decodeScript(`${PROGRAM}00`, { kind: 'plutusV1' }))).toMatchObject({ code: 'trailing-bytes' });
    expect(() => decodeScript(PROGRAM, { kind: 'PlutusV2' })).toThrow(
      new RangeError('kind must be one of native,plutusV1,plutusV2,plutusV3,plutusV4'),
    );
  });
});
