import { CborSimple, CborTagged } from 'cbor-reader';
import { bytes } from './helpers';

const ONE_TO_25 = Array.from({ length: 25 }, (_, i) => i + 1);
const ONE_TO_25_HEX = '0102030405060708090a0b0c0d0e0f101112131415161718181819';
const NESTED = [1, [2, 3], [4, 5]];
const map = (object) => new Map(Object.entries(object));

/** RFC 8949 Appendix A, as `[hex, notation, value]`. Bignums are written as tags, and text as itself. */
// prettier-ignore
export const APPENDIX_A = [
  ['00', '0', 0], ['01', '1', 1], ['0a', '10', 10], ['17', '23', 23], ['1818', '24', 24], ['1819', '25', 25],
  ['1864', '100', 100], ['1903e8', '1000', 1000], ['1a000f4240', '1000000', 1e6],
  ['1b000000e8d4a51000', '1000000000000', 1e12],
  ['1bffffffffffffffff', '18446744073709551615', 2n ** 64n - 1n],
  ['c249010000000000000000', "2(h'010000000000000000')", 2n ** 64n],
  ['3bffffffffffffffff', '-18446744073709551616', -(2n ** 64n)],
  ['c349010000000000000000', "3(h'010000000000000000')", -(2n ** 64n) - 1n],
  ['20', '-1', -1], ['29', '-10', -10], ['3863', '-100', -100], ['3903e7', '-1000', -1000],
  ['f90000', '0.0', 0], ['f98000', '-0.0', -0], ['f93c00', '1.0', 1], ['fb3ff199999999999a', '1.1', 1.1],
  ['f93e00', '1.5', 1.5], ['f97bff', '65504.0', 65504], ['fa47c35000', '100000.0', 100000],
  ['fa7f7fffff', '3.4028234663852886e+38', 3.4028234663852886e38], ['fb7e37e43c8800759c', '1.0e+300', 1e300],
  ['f90001', '5.960464477539063e-8', 2 ** -24], ['f90400', '0.00006103515625', 2 ** -14], ['f9c400', '-4.0', -4],
  ['fbc010666666666666', '-4.1', -4.1],
  ['f97c00', 'Infinity', Infinity], ['f97e00', 'NaN', NaN], ['f9fc00', '-Infinity', -Infinity],
  ['fa7f800000', 'Infinity', Infinity], ['fa7fc00000', 'NaN', NaN], ['faff800000', '-Infinity', -Infinity],
  ['fb7ff0000000000000', 'Infinity', Infinity], ['fb7ff8000000000000', 'NaN', NaN],
  ['fbfff0000000000000', '-Infinity', -Infinity],
  ['f4', 'false', false], ['f5', 'true', true], ['f6', 'null', null], ['f7', 'undefined', undefined],
  ['f0', 'simple(16)', new CborSimple(16)], ['f8ff', 'simple(255)', new CborSimple(255)],
  ['c074323031332d30332d32315432303a30343a30305a', '0("2013-03-21T20:04:00Z")', new CborTagged(0, '2013-03-21T20:04:00Z')],
  ['c11a514b67b0', '1(1363896240)', new CborTagged(1, 1363896240)],
  ['c1fb41d452d9ec200000', '1(1363896240.5)', new CborTagged(1, 1363896240.5)],
  ['d74401020304', "23(h'01020304')", new CborTagged(23, bytes('01020304'))],
  ['d818456449455446', "24(h'6449455446')", new CborTagged(24, bytes('6449455446'))],
  ['d82076687474703a2f2f7777772e6578616d706c652e636f6d', '32("http://www.example.com")', new CborTagged(32, 'http://www.example.com')],
  ['40', "h''", bytes('')], ['4401020304', "h'01020304'", bytes('01020304')],
  ['60', '""', ''], ['6161', '"a"', 'a'], ['6449455446', '"IETF"', 'IETF'], ['62225c', '"\\"\\\\"', '"\\'],
  ['62c3bc', '"\u00fc"', '\u00fc'], ['63e6b0b4', '"\u6c34"', '\u6c34'], ['64f0908591', '"\ud800\udd51"', '\ud800\udd51'],
  ['80', '[]', []], ['83010203', '[1, 2, 3]', [1, 2, 3]], ['8301820203820405', '[1, [2, 3], [4, 5]]', NESTED],
  [`9819${ONE_TO_25_HEX}`, `[${ONE_TO_25.join(', ')}]`, ONE_TO_25],
  ['a0', '{}', new Map()], ['a201020304', '{1: 2, 3: 4}', new Map([[1, 2], [3, 4]])],
  ['a26161016162820203', '{"a": 1, "b": [2, 3]}', map({ a: 1, b: [2, 3] })],
  ['826161a161626163', '["a", {"b": "c"}]', ['a', map({ b: 'c' })]],
  ['a56161614161626142616361436164614461656145', '{"a": "A", "b": "B", "c": "C", "d": "D", "e": "E"}', map({ a: 'A', b: 'B', c: 'C', d: 'D', e: 'E' })],
  ['5f42010243030405ff', "(_ h'0102', h'030405')", bytes('0102030405')],
  ['7f657374726561646d696e67ff', '(_ "strea", "ming")', 'streaming'],
  ['9fff', '[_ ]', []],
  ['9f018202039f0405ffff', '[_ 1, [2, 3], [_ 4, 5]]', NESTED], ['9f01820203820405ff', '[_ 1, [2, 3], [4, 5]]', NESTED],
  ['83018202039f0405ff', '[1, [2, 3], [_ 4, 5]]', NESTED], ['83019f0203ff820405', '[1, [_ 2, 3], [4, 5]]', NESTED],
  [`9f${ONE_TO_25_HEX}ff`, `[_ ${ONE_TO_25.join(', ')}]`, ONE_TO_25],
  ['bf61610161629f0203ffff', '{_ "a": 1, "b": [_ 2, 3]}', map({ a: 1, b: [2, 3] })],
  ['826161bf61626163ff', '["a", {_ "b": "c"}]', ['a', map({ b: 'c' })]],
  ['bf6346756ef563416d7421ff', '{_ "Fun": true, "Amt": -2}', map({ Fun: true, Amt: -2 })],
];

/** The kinds of input that are not well-formed, from RFC 8949 Appendix F.1, as `[kind, code, hex]`. */
// prettier-ignore
export const APPENDIX_F = [
  ['end of input in a head', 'truncated', '18 19 1a 1b 1901 1a0102 1b01020304050607 38 58 78 98 9a01ff00 b8 d8 f8 f900 fa0000 fb000000'],
  ['a string with short data', 'truncated', '41 61 5affffffff00 5bffffffffffffffff010203 7affffffff00 7b7fffffffffffffff010203'],
  ['a container without enough items', 'truncated', '81 818181818181818181 8200 a1 a20102 a100 a2000000'],
  ['a tag without content', 'truncated', 'c0'],
  ['a chunked string without a break', 'truncated', '5f4100 7f6100'],
  ['a container without a break', 'truncated', '9f 9f0102 bf bf01020102 819f 9f8000 9f9f9f9f9fffffffff 9f819f819f9fffffff'],
  ['reserved additional information', 'malformed', '1c 1d 1e 3c 3d 3e 5c 5d 5e 7c 7d 7e 9c 9d 9e bc bd be dc dd de fc fd fe'],
  ['a two-byte simple value below 32', 'malformed', 'f800 f801 f818 f81f'],
  ['a chunk of the wrong type', 'malformed', '5f00ff 5f21ff 5f6100ff 5f80ff 5fa0ff 5fc000ff 5fe0ff 7f4100ff'],
  ['a chunk of indefinite length', 'malformed', '5f5f4100ffff 7f7f6100ffff'],
  ['a break on its own', 'malformed', 'ff'],
  ['a break in a definite length or a tag', 'malformed', '81ff 8200ff a1ff00 a100ff a20000ff00 9f81ff 9f829f819f9fffffffff c0ff 9fc0ff'],
  ['a break in place of a value', 'malformed', 'bf00ff bf000000ff'],
  ['indefinite length for an integer or a tag', 'malformed', '1f 3f df'],
  // The head's count is checked against the bytes left before the break is reached.
  ['a break in a map that is also too short', 'truncated', 'a1ff a20000ff'],
].flatMap(([kind, code, inputs]) => inputs.split(' ').map((hex) => [kind, hex, code]));
