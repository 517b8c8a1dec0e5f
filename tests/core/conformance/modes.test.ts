import { decode, readValue } from 'cbor-reader';
import { clearKeyCache } from '../../../src/toolkit/value/key-cache';
import { bytes, facts, head, MODES, outcome, reader, text, thrown, verdict } from '../../support/helpers';
import { cut, skipped, taken } from '../../support/streams';
import { skipAll, walkAll } from '../../support/walk';

const CODES = { '.': 'ok', N: 'non-conforming', D: 'duplicate-key', U: 'invalid-utf8', T: 'invalid-tag' };
const DIGEST = 'ab'.repeat(32);
const link = (content) => `d82a${head(2, content.length / 2)}${content}`;
const LONG = 'cd'.repeat(5000);

// One letter of CODES for each of strict, deterministic, ctap2 and dag-cbor. lax accepts them all. A fifth is for
// length-first, where that differs from deterministic.
// prettier-ignore
const RULES = {
  'text is UTF-8, chunk by chunk': [
    ['62c3a9', '....'], ['62c328', 'UUUU'], ['a162c32800', 'UUUU'], ['7f62c3a9ff', '.NNN'], ['7f61c361a9ff', 'UNNN'],
  ],
  'heads are shortest': [
    ['17', '....'], ['1817', '.NNN'], ['1818', '....'], ['1900ff', '.NNN'], ['190100', '....'], ['1a0000ffff', '.NNN'],
    ['1a00010000', '....'], ['1a01000000', '....'], ['1b00000000ffffffff', '.NNN'], ['1b0000000100000000', '....'],
    ['3817', '.NNN'], ['5800', '.NNN'], ['7800', '.NNN'], ['9800', '.NNN'], ['b800', '.NNN'], ['d80600', '.NNN'],
    [`d9002a5825${'0001711220' + DIGEST}`, '.NNN'],
  ],
  'lengths are definite': [['80', '....'], ['9fff', '.NNN'], ['bfff', '.NNN'], ['5fff', '.NNN'], ['d82a5f4100ff', '.NNN']],
  'floats have the width that the mode wants': [
    ['f93e00', '...N'], ['fa3fc00000', '.N.N'], ['fb3ff8000000000000', '.N..'], ['fb3ff199999999999a', '....'],
    ['fa3f8ccccd', '...N'], ['fa477fe000', '.N.N'], ['fa477ff000', '...N'], ['fa47800000', '...N'], ['fa33800000', '.N.N'],
    ['fa33000000', '...N'], ['fa33c00000', '...N'], ['fa3f802000', '.N.N'], ['fa3f801000', '...N'], ['fabfc00000', '.N.N'],
    ['fa00000000', '.N.N'], ['fb0000000000000000', '.N..'], ['fb0000000000000001', '....'], ['fa00000001', '...N'],
  ],
  'dag-cbor has no NaN, infinity or -0; elsewhere a NaN keeps its payload': [
    ['fb8000000000000000', '.N.N'], ['f97c00', '...N'], ['fa7f800000', '.N.N'], ['fbfff0000000000000', '.N.N'],
    ['f97e00', '...N'], ['fa7fc00000', '.N.N'], ['fa7fc02000', '.N.N'], ['fa7fc01000', '...N'],
    ['fb7ff8000000000000', '.N.N'], ['fb7ff8000020000000', '.N.N'], ['fb7ff8000010000000', '...N'],
  ],
  'dag-cbor has three simple values': [['f4', '....'], ['f5', '....'], ['f6', '....'], ['f7', '...N'], ['f3', '...N'], ['f820', '...N']],
  'tags enclose the right type': [
    ['c060', '..NN'], ['c040', 'TTNN'], ['c100', '..NN'], ['c120', '..NN'], ['c1f93e00', '..NN'], ['c160', 'TTNN'],
    ['c1f6', 'TTNN'], ['c1c100', 'TTNN'], ['c200', 'TTNN'], ['c360', 'TTNN'], ['d8184100', '..NN'], ['d81860', 'TTNN'],
    ['c6a0', '..NN'], ['d700', '..NN'], ['c6c040', 'TTNN'], ['82c06000', '..NN'],
  ],
  'tags 4 and 5 enclose an exponent and a mantissa': [
    ['c48221196ab3', '..NN'], ['c5822003', '..NN'], ['c48200c249010000000000000000', '..NN'], ['c49f00c35f4101ffff', '.NNN'],
    ['82c482000060', '..NN'], ['c400', 'TTNN'], ['c480', 'TTNN'], ['c58100', 'TTNN'], ['c483000000', 'TTNN'],
    ['c482f93c0000', 'TTNN'], ['c4820060', 'TTNN'], ['c482c24000', 'TTNN'], ['c48200c100', 'TTNN'], ['c48200c200', 'TTNN'],
    ['c4820002', '..NN'], ['c482004200 00', 'TTNN'], ['c49f00ff', 'TNNN'], ['c49f000000ff', 'TNNN'],
  ],
  'a deterministic bignum is needed and has no leading zero': [
    ['c249010000000000000000', '..NN'], ['c248ffffffffffffffff', '.NNN'], ['c240', '.NNN'], ['c34a00010000000000000000', '.NNN'],
  ],
  'a dag-cbor link holds a CID': [
    [link(`0001711220${DIGEST}`), '..N.'], [link(`001220${DIGEST}`), '..N.'], [link('00'), '..NT'], [link(`01711220${DIGEST}`), '..NT'],
    ['d82a60', '..NT'], [`d82a7827${'0001551222' + '61'.repeat(34)}`, '..NT'],
  ],
  'keys are sorted': [
    ['a2616101616202', '....'], ['a2616201616102', '.NNN'], ['a261620162616102', '....'], ['a262616101616202', '.NNN'],
    ['a2616200616100', '.NNN'], ['a3616200616100616300', '.NNN'],
    ['a3616100616300616200', '.NNN'], ['a218180020 00', '...NN'], ['a22000181800', '.NNN.'],
    ['a32003186402616101', '.NNN.'], ['a31864022003616101', '...NN'], ['a2 1903e8 00 6161 00', '...NN'], ['a2 6161 00 1903e8 00', '.NNN.'],
    // [1000] and [1, 2]: the first is longer but less. [1, 2] and "aaaaa": the major type comes before the length.
    ['a2 811903e8 00 820102 00', '..NNN'], ['a2 820102 00 811903e8 00', '.N.N.'], ['a2 656161616161 00 820102 00', '...NN'],
  ],
  'dag-cbor keys are text': [['a16000', '....'], ['a10000', '...N'], ['a14000', '...N'], [`a1${link(`001220${DIGEST}`)}00`, '..NN']],
  'no two keys are equal, however each is encoded': [
    ['a2616100616100', 'DDDD'], ['a201000100', 'DDDN'], ['a20100180100', 'DNNN'], ['a21801000100', 'DNNN'],
    ['a3010002000100', 'DNNN'], ['a3020001000100', 'DNNN'], ['bf01000100ff', 'DNNN'], ['a2 626162 00 7f61616162ff 00', 'DNNN'],
    ['a2 40 00 5fff 00', 'DNNN'], ['a2 f93c00 00 fa3f800000 00', 'DNDN'], ['a2 f90000 00 f98000 00', 'DDDN'],
    ['a2 f97e00 00 fbfff8000000000000 00', 'DNDN'], ['a2 f97e01 00 fa7fc02000 00', 'DNDN'], ['a2 8101 00 9f1801ff 00', 'DNNN'],
    ['a2 a201020304 00 a203040102 00', 'DNNN'], ['a2 c601 00 d8061801 00', 'DNNN'], ['a2 80 00 80 00', 'DDDN'],
    ['a1 a2 01 00 1801 00 00', 'DNNN'], ['a2 c65f4101ff 00 c64101 00', 'DNNN'],
    [`a2 ${head(2, 10000)}${LONG}${LONG} 00 5f${head(2, 5000)}${LONG}${head(2, 5000)}${LONG}ff 00`, 'DNNN'],
  ],
  'keys that differ in type or in any part are not equal': [
    ['a2 01 00 f93c00 00', '...N'], ['a2 00 00 20 00', '...N'], ['a2 4161 00 6161 00', '...N'], ['a2 02 00 e2 00', '...N'],
    ['a2 80 00 a0 00', '...N'], ['a2 01 00 c601 00', '..NN'], ['a2 c601 00 c701 00', '..NN'], ['a2 01 00 c24101 00', '.NNN'],
    ['a2 820102 00 820201 00', '...N'], ['a2 a10102 00 a10201 00', '...N'], ['a2 a201020304 00 a201040302 00', '...N'],
    ['a2 82810102 00 81820102 00', '.NNN'], ['a2 f97e00 00 f97e01 00', '...N'], ['a2 824101410 2 00 824201024 0 00', '...N'],
    ['a2 1bfffffffffffffffe 00 811bffffffffffffffff 00', '...N'], ['a2 811bfffffffffffffffe 00 811bffffffffffffffff 00', '...N'],
    [`a2 81${head(2, 5001)}${LONG}00 00 81${head(2, 5001)}${LONG}01 00`, '...N'],
  ],
  'each map has keys of its own': [['82a1616100a1616100', '....'], ['a26161a1616200616200', '....'], ['a2 a10100 00 01 00', '.NNN'], ['a2616161616162 6161', '....']],
};

describe.each(Object.entries(RULES))('%s', (_, cases) => {
  test.each(cases.map(([input, letters]) => [input.slice(0, 60), letters, input]))(
    '%s %s',
    async (_title, letters, input) => {
      for (const [i, conformance] of MODES.entries()) {
        const options = { conformance };
        const expected = [conformance, CODES[`.${letters}${letters[1]}`[i]]];
        const ways = [walkAll, skipAll, (r) => r.readEncodedValue()];
        if (conformance !== 'lax') ways.push((r) => readValue(r, { maps: 'entries' }));
        for (const way of ways) expect([conformance, verdict(() => way(reader(input, options)))]).toEqual(expected);
        for (const way of [taken, skipped]) {
          expect([conformance, (await way(cut(bytes(input), [1]), options)).at(-1).code ?? 'ok']).toEqual(expected);
        }
      }
    },
  );

  // Objects take their text keys from a cache that outlives the call, and a hit skips the checks of that key.
  test.each(cases.map(([input, letters]) => [input.slice(0, 60), letters, input]))(
    '%s %s as an object, with the key cache cold, warm, and warmed in lax',
    (_title, letters, input) => {
      for (const maps of ['object', 'auto']) {
        const read = (conformance) => outcome(() => decode(input, { maps, conformance }));
        clearKeyCache();
        const inLax = read('lax');
        for (const [i, conformance] of MODES.entries()) {
          const isAccepted = `.${letters}${letters[1]}`[i] === '.';
          const expected = isAccepted ? inLax : outcome(() => skipAll(reader(input, { conformance })));
          clearKeyCache();
          const results = [read(conformance), read(conformance)];
          clearKeyCache();
          read('lax');
          results.push(read(conformance));
          expect([maps, conformance, results]).toEqual([maps, conformance, [expected, expected, expected]]);
        }
      }
    },
  );
});

test.each([
  ['strict', '81a2616100616100', 'expected each key once, found a again at byte 5 (/0)'],
  ['strict', '8200a2 8101 00 8101 00', 'expected each key once, found <an array> again at byte 6 (/1)'],
  ['strict', '8200c001', 'expected a text string in tag 0, found an unsigned integer at byte 2 (/1)'],
  ['strict', '8200c4820060', 'expected [exponent, mantissa] in tag 4 or 5, found a text string at byte 5 (/1/1)'],
  ['strict', '820061ff', 'expected UTF-8, found other bytes at byte 2 (/1)'],
  [
    'deterministic',
    'a1071801',
    'expected the shortest head, found an unsigned integer that deterministic refuses at byte 2 (/7)',
  ],
  ['deterministic', '81c24101', 'expected the shortest integer, found tag 2 that deterministic refuses at byte 1 (/0)'],
  ['ctap2', 'a202000100', 'expected sorted keys in ctap2, found 1 after 2 at byte 3 (/)'],
  ['dag-cbor', '81f7', 'expected true, false or null, found undefined that dag-cbor refuses at byte 1 (/0)'],
])('a refusal by %s of %s says which rule and where', (conformance, input, message) => {
  for (const way of [walkAll, skipAll]) expect(thrown(() => way(reader(input, { conformance }))).message).toBe(message);
});

describe('the record of keys', () => {
  const strict = (input) => reader(input, { conformance: 'strict' });

  test('a failed skip does not leave its keys behind, and the refusal comes again at the same key', () => {
    const r = strict('a3010002000100');
    const refusal = facts(thrown(() => r.skipValue()));
    expect([r.readStartMap(), r.readInt(), r.readInt(), r.readInt(), r.readInt()]).toEqual([3, 1n, 0n, 2n, 0n]);
    for (const method of ['readInt', 'skipValue', 'skipToParent']) expect(outcome(() => r[method]())).toEqual(refusal);
    expect(r.offset).toBe(5);
  });

  test('a read of the wrong type does not count as the key', () => {
    const r = strict('a1410100');
    r.readStartMap();
    expect(verdict(() => r.readFixedByteString(2))).toBe('out-of-range');
    expect(r.readByteString()).toEqual(bytes('01'));
  });

  test('a clone knows the keys before it, and its own do not count against the original', () => {
    const r = strict('a3010002000100');
    r.readStartMap();
    r.skipValue();
    const clone = r.clone();
    expect(outcome(() => skipAll(clone))).toMatchObject({ code: 'duplicate-key', offset: 5 });
    expect([r.readInt(), r.readInt(), r.readInt()]).toEqual([0n, 2n, 0n]);
  });

  test('a mode starts at the offset option', () => {
    expect(decode('180102', { offset: 2, conformance: 'deterministic' })).toBe(2);
  });

  test.each([10, 200])('among %i keys in no order, any one repeated is found', (count) => {
    const keys = Array.from({ length: count }, (_, i) => text(`k${(i * 7) % count}`));
    const map = (all) => `${head(5, all.length)}${all.join('00')}00`;
    expect(verdict(() => strict(map(keys)).skipValue())).toBe('ok');
    for (const key of keys) expect(verdict(() => strict(map([...keys, key])).skipValue())).toBe('duplicate-key');
  });
});
