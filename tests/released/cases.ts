// The schemas whose modules are pinned: the options that each is generated with, and for each `decode…` function some
// inputs that it takes and some that it refuses.
import { readFileSync } from 'node:fs';
import { generate as fromBlueprint } from 'cbor-reader/blueprint';
import { generate as fromCddl } from 'cbor-reader/cddl';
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

const NAMED = `01${text('a')}`;
const badgeWith = (key, value) => `a2${NAMED}${text(key)}${value}`;

const BADGE = {
  decodeBadge: {
    good: [
      `a1${NAMED}`,
      `a3${text('name')}600209${text('seal')}41ff`,
      badgeWith('mail', text('a_b@c')),
      badgeWith('proof', text('q80')),
      badgeWith('holder', '41ab'),
      badgeWith('scan', '820102'),
      badgeWith('scan', '820160'),
      badgeWith('constructor', 'f5'),
      badgeWith('door', text('front')),
      badgeWith('door', `82${text('side')}60`),
      `a2${NAMED}f83ba141ab8141cd`,
    ],
    bad: [
      'a0',
      badgeWith('name', '60'),
      badgeWith('mail', text('a')),
      badgeWith('proof', text('qw')),
      badgeWith('scan', '8201f6'),
      badgeWith('door', `82${text('back')}60`),
    ],
  },
  decodeVisit: { good: ['07', '070102'], bad: ['', '0703'] },
};

const AUCTION = {
  decodeLot: {
    good: [
      'd87985 42abcd 4161 d8798105 d87a80 a141ab01',
      'd866 8200 9f 40 40 d87a80 d87980 a140c249010000000000000000 ff',
    ],
    bad: ['d87985 40 41ff d87a80 d87980 a0', 'd87985 40 40 d8798106 d87980 a0', 'd87a80'],
  },
  decodeAction: {
    good: ['d879810a', 'd866 8218c8 81 d90500 83 01 40 a10180', `d866 8218c8 81 ${'81'.repeat(40)}00`],
    bad: ['d8798120', 'd866 8218c8 81 60'],
  },
};

const SMALL_AUCTION = { decodeLot: { good: [AUCTION.decodeLot.good[0]], bad: AUCTION.decodeLot.bad } };

const HEADERS = {
  decodeHeader: {
    good: ['a0', 'a3 064101 0700 054100', `a1 01 82 81${text('a')} 01`, `a1 02 a1${text('a')}01`],
    bad: ['a1 01 828002', 'a2 0540 0540'],
  },
};

/** What the cases with `convert` import. */
export const CONVERTERS = {
  source: 'export const sizeOf = (value: { length: number }): number => value.length;',
  exports: { sizeOf: ({ length }) => length },
};

const BADGE_OPTIONS = { edition: 2, rules: ['badge', 'visit'] };

export const CASES = {
  parcel: { schema: 'parcel.cddl', options: {}, inputs: PARCEL },
  'parcel-hex': { schema: 'parcel.cddl', options: { bytes: 'hex', keepBytes: ['piece', 'route'] }, inputs: PARCEL },
  'parcel-2': { schema: 'parcel.cddl', options: { edition: 2 }, inputs: PARCEL },
  badge: { schema: 'badge.cddl', options: BADGE_OPTIONS, inputs: BADGE },
  'badge-hex': {
    schema: 'badge.cddl',
    options: { ...BADGE_OPTIONS, bytes: 'hex', skip: ['scan'], convert: { holder: '../converters.js#sizeOf' } },
    inputs: BADGE,
  },
  'badge-plain': {
    schema: 'badge.cddl',
    options: { ...BADGE_OPTIONS, maps: 'object', integers: 'number' },
    inputs: BADGE,
  },
  header: { schema: 'header.cddl', options: { edition: 2 }, inputs: HEADERS },
  'header-plain': {
    schema: 'header.cddl',
    options: { edition: 2, maps: 'object', integers: 'number', unknownKeys: 'ignore', skip: ['hop.names'] },
    inputs: HEADERS,
  },
  batch: {
    schema: 'batch.cddl',
    options: { edition: 2, unknownKeys: 'ignore' },
    inputs: {
      decodeBatch: {
        good: [`82${ID}${ID}`, `82a1${text('x')}00${ID}`, `${`81a2${text('id')}01${text('more')}`.repeat(20)}81${ID}`],
        bad: [`82${ID}a0`],
      },
    },
  },
  'auction-plain': {
    schema: 'auction.json',
    options: { maps: 'map', bytes: 'hex', integers: 'number' },
    inputs: SMALL_AUCTION,
  },
  auction: { schema: 'auction.json', options: {}, inputs: AUCTION },
  tree: {
    schema: 'tree.cddl',
    options: { rules: ['tree', 'pairs', 'word'] },
    inputs: {
      decodeTree: {
        good: [`820082 820120 c7a1${text('a')}8201${text('b')}`, `${'820081'.repeat(20)}a0`, 'c7c7a0'],
        bad: ['8202', '8201f6', `${'820081'.repeat(20)}00`, 'c7ff'],
      },
      decodePairs: {
        good: ['f6', '8282f60100', `${'82'.repeat(40)}f6${'01'.repeat(40)}`],
        bad: ['8282f60102', '82f6'],
      },
      decodeWord: { good: [text('yes'), `81${text('no')}`, text('four'), '40'], bad: [text('no'), '8100', '61ff'] },
    },
  },
  message: {
    schema: 'message.cddl',
    options: { rules: ['message', 'limits'] },
    // That module leaves the cut keys of a broken optional group to the wildcard, and measures replaced text.
    isCorrected(release, input, options) {
      if (release !== 'cd953fe') return false;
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

export function generateCase(name) {
  const { schema, options } = CASES[name];
  return (schema.endsWith('.json') ? fromBlueprint : fromCddl)(
    readFileSync(`tests/released/schemas/${schema}`, 'utf8'),
    options,
  );
}
