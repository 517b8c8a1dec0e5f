// The schemas whose modules are pinned: the options that each is generated with, and for each `decode…` function some
// inputs that it takes and some that it refuses.
import { readFileSync } from 'node:fs';
import { generate } from 'cbor-reader/cddl';
import { text } from '../support/helpers';

const PIECES = `83 820005 8301${text('AB1')}05 8102`;
const ROUTE = `d818 4c 84${text('hub')} d903e920 f0 410f`;
const HEADER = `a4${text('id')}01${text('from')}${text('a')}${text('to')}${text('b')}${text('ttl')}f6`;
const GET = `a2${text('op')}${text('get')}${text('key')}4101`;
const PUT = `a3${text('key')}40${text('item')}a10102${text('op')}${text('put')}`;
const REPLY = `a2${text('status')}00${text('ok')}f7`;
const ID = `a1${text('id')}01`;

const PARCEL = {
  decodeParcel: {
    good: [
      `a2 0042abcd 01${PIECES}`,
      `bf 005f41ab41cdff 019f9f02ffff 02f93e00 03d9010281420102 04${ROUTE} 0543011802 ff`,
      `a8 0042abcd 01818102 02f6 06c249010000000000000000 07a1${text('a')}c101 ${text('note')}${text('é')} 41fff5 186420`,
      'a4 0042abcd 01818102 0380 06d81e820102',
    ],
    bad: [
      'a1 0042abcd',
      'a2 0041ab 01818102',
      'a2 0042abcd 0180',
      'a3 0042abcd 01818102 0042abcd',
      `a2 0042abcd 01818201${text('ab1')}`,
      'a3 0042abcd 01818102 02fa47c35000',
      'a3 0042abcd 01818102 04d8184482f04110',
      'a3 0042abcd 01818102 054120',
      'a3 0042abcd 01818102 18c800',
      'a2 0042abcd 018181',
    ],
  },
};

export const CASES = {
  parcel: { schema: 'parcel', options: {}, inputs: PARCEL },
  'parcel-hex': { schema: 'parcel', options: { bytes: 'hex', keepBytes: ['piece', 'route'] }, inputs: PARCEL },
  tree: {
    schema: 'tree',
    options: { rules: ['tree', 'pairs', 'word'] },
    inputs: {
      decodeTree: {
        good: [`820082 820120 c7a1${text('a')}8201${text('b')}`, `${'820081'.repeat(20)}a0`, 'c7c7a0'],
        bad: ['8202', '8201f6', `${'820081'.repeat(20)}00`, 'c7ff'],
      },
      decodePairs: { good: ['f6', '8282f60100'], bad: ['8282f60102', '82f6'] },
      decodeWord: { good: [text('yes'), `81${text('no')}`, text('four'), '40'], bad: [text('no'), '8100', '61ff'] },
    },
  },
  message: {
    schema: 'message',
    options: { rules: ['message', 'limits'] },
    // The frozen module leaves the cut keys of a broken optional group to the wildcard, and measures replaced text.
    isCorrected(input, options) {
      const keys = [text('from'), text('to')];
      const isWhole = keys.every((key) => input.includes(`${key}61`)) && !/^83a[13]/.test(input);
      return (keys.some((key) => input.includes(key)) && !isWhole) || options?.invalidUtf8 === 'replace';
    },
    inputs: {
      decodeMessage: {
        good: [`83${HEADER}${GET}8101`, `85${ID}${text('a')}f5${PUT}${text('aé')}`, `83${ID}${REPLY}80`],
        bad: [`83${ID}${GET}8100`, `83${ID}${GET}${text('x')}`, `83${ID}a1${text('status')}0080`, `83a0${GET}80`],
      },
      decodeLimits: {
        good: [`a2${text('a')}f93c0001f6`],
        bad: ['a101f6', `a1${text('a')}f90000`, `a4${text('a')}f93c0001f602f603f6`],
      },
    },
  },
};

export const generateCase = (name) =>
  generate(readFileSync(`tests/released/schemas/${CASES[name].schema}.cddl`, 'utf8'), CASES[name].options);
