// Generated items, each as `{ hex, value, identity }`: one of its legal encodings, what `maps: 'entries'` makes of it,
// and a string that equal keys share. All three come from the generator's choices, never from the reader.
import { CborMapEntries, CborSimple, CborTagged } from 'cbor-reader';
import fc from 'fast-check';
import { bytes, head, hex, MODES, text } from './helpers';

/** Mostly the shortest head, so that the canonical modes accept a fair share of items. */
const padding = fc.oneof({ arbitrary: fc.constant(0), weight: 8 }, fc.integer({ min: 1, max: 4 }));
const seldom = fc.integer({ min: 0, max: 5 }).map((n) => n === 5);

function paddedHead(major, argument, steps) {
  const widths = [0, 1, 2, 4, 8].filter((width) => argument < (width ? 256n ** BigInt(width) : 24));
  return head(major, argument, widths[Math.min(steps, widths.length - 1)]);
}

const narrow = (n) => (n >= Number.MIN_SAFE_INTEGER && n <= Number.MAX_SAFE_INTEGER ? Number(n) : n);

const argument = fc.oneof(
  fc.bigInt(0n, 3n),
  fc.bigInt(0n, 300n),
  fc.tuple(fc.constantFrom(8n, 16n, 31n, 32n, 53n), fc.bigInt(-2n, 1n)).map(([bits, near]) => 2n ** bits + near),
  fc.bigInt(0n, 2n ** 64n - 1n),
);

const integer = fc.tuple(fc.constantFrom(0, 1), argument, padding).map(([major, n, steps]) => {
  const value = narrow(major ? -1n - n : n);
  return { hex: paddedHead(major, n, steps), value, identity: `int ${value}` };
});

function string(major, chunk, toValue) {
  return fc
    .tuple(fc.array(fc.tuple(chunk, padding), { maxLength: 3 }), seldom, padding)
    .map(([chunks, chunked, steps]) => {
      const encode = (content, pad) => paddedHead(major, content.length / 2, pad) + content;
      const content = chunks.map(([part]) => part).join('');
      return {
        hex: chunked
          ? `${hex([(major << 5) | 31])}${chunks.map((c) => encode(...c)).join('')}ff`
          : encode(content, steps),
        value: toValue(content),
        identity: `string ${major} ${content}`,
      };
    });
}

const byteString = string(
  2,
  fc.oneof(fc.constantFrom('', '00', '01'), fc.uint8Array({ maxLength: 40 }).map(hex)),
  bytes,
);
const characters = fc.oneof(
  fc.constantFrom('a', 'b', 'id', '__proto__', 'toString', '\ufeff', '\ufffd'),
  fc.string({ maxLength: 30 }),
  fc.string({ unit: 'binary', maxLength: 12 }),
);
const textString = string(
  3,
  characters.map((s) => hex(Buffer.from(s))),
  (content) => Buffer.from(content, 'hex').toString(),
);

function floatHex(initial, write, value) {
  const buffer = Buffer.alloc(8);
  return initial + hex(buffer.subarray(0, buffer[write](value)));
}

const float = fc
  .oneof(
    fc.constantFrom(
      ['f90000', 0],
      ['f98000', -0],
      ['f93c00', 1],
      ['fa3f800000', 1],
      ['f97c00', Infinity],
      ['f97e00', NaN],
      ['fa7fc00000', NaN],
    ),
    fc.float({ noNaN: true }).map((value) => [floatHex('fa', 'writeFloatBE', value), value]),
    fc.double({ noNaN: true }).map((value) => [floatHex('fb', 'writeDoubleBE', value), value]),
  )
  .map(([encoded, value]) => ({ hex: encoded, value, identity: `float ${value}` }));

const simple = fc.oneof(fc.integer({ min: 18, max: 23 }), fc.integer({ min: 32, max: 255 })).map((n) => ({
  hex: head(7, n),
  value: n >= 20 && n <= 23 ? [false, true, null, undefined][n - 20] : new CborSimple(n),
  identity: `simple ${n}`,
}));

const bignum = fc.tuple(fc.constantFrom(2, 3), byteString, padding).map(([tag, digits, steps]) => {
  const n = BigInt(`0x0${hex(digits.value)}`);
  return {
    hex: paddedHead(6, tag, steps) + digits.hex,
    value: tag === 2 ? n : -1n - n,
    identity: `${tag}(${digits.identity})`,
  };
});

function container(major, count, parts, indefinite, steps) {
  const body = parts.map((part) => part.hex).join('');
  return indefinite ? `${hex([(major << 5) | 31])}${body}ff` : paddedHead(major, count, steps) + body;
}

/** Items whose tags, bignums apart, come from `tagNumber`. `repeats` says whether any map in one has a key twice. */
function itemsWith(tagNumber) {
  const repeats = (parts) => parts.some((part) => part.repeats);
  return fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 5, depthSize: 'medium' },
      fc.oneof(integer, integer, byteString, textString, float, simple, bignum),
      { arbitrary: tie('array'), weight: 2 },
      { arbitrary: tie('map'), weight: 2 },
      tie('tagged'),
    ),
    array: fc.tuple(fc.array(tie('item'), { maxLength: 4 }), seldom, padding).map(([parts, ...form]) => ({
      hex: container(4, parts.length, parts, ...form),
      value: parts.map((part) => part.value),
      identity: `[${parts.map((part) => part.identity)}]`,
      repeats: repeats(parts),
    })),
    map: fc
      .tuple(
        fc.oneof(
          ...[textString, integer, tie('item')].map((key) => fc.array(fc.tuple(key, tie('item')), { maxLength: 4 })),
        ),
        fc.boolean(),
        seldom,
        padding,
      )
      .map(([pairs, sorted, ...form]) => {
        if (sorted) pairs = pairs.toSorted(([a], [b]) => (a.hex < b.hex ? -1 : 1));
        return {
          hex: container(5, pairs.length, pairs.flat(), ...form),
          value: new CborMapEntries(pairs.map((pair) => pair.map((part) => part.value))),
          identity: `{${pairs.map(([key, value]) => `${key.identity}: ${value.identity}`).sort()}}`,
          repeats: repeats(pairs.flat()) || new Set(pairs.map(([key]) => key.identity)).size < pairs.length,
        };
      }),
    tagged: fc.tuple(tagNumber, tie('item'), padding).map(([tag, content, steps]) => ({
      hex: paddedHead(6, tag, steps) + content.hex,
      value: new CborTagged(narrow(tag), content.value),
      identity: `${tag}(${content.identity})`,
      repeats: content.repeats,
    })),
  })).item;
}

/** Any well-formed item. */
export const item = itemsWith(
  fc.oneof(
    fc.constantFrom(0n, 1n, 4n, 5n, 24n, 42n),
    argument.filter((n) => n !== 2n && n !== 3n),
  ),
);

/** Items with only tags that are safe integers and that may enclose anything. */
export const plainItem = itemsWith(fc.constantFrom(6n, 121n, 258n, 2n ** 32n));

export const TELLING_BYTES = [0x00, 0x18, 0x1c, 0x5f, 0x61, 0x7f, 0x80, 0x81, 0x9f, 0xa1, 0xbf, 0xc2, 0xc4, 0xf8, 0xff];
const edit = fc.tuple(
  fc.nat(),
  fc.integer({ min: 0, max: 2 }),
  fc.array(fc.oneof(fc.constantFrom(...TELLING_BYTES), fc.nat(255)), { maxLength: 2 }),
);

/** Items with rules of their own, which the generator seldom makes by chance. */
const special = fc.constantFrom(
  `a16161d82a58250001711220${'ab'.repeat(32)}`,
  'd82a450001550000',
  'c48221c249010000000000000000',
  'c59f2003ff',
  `c0${text('2024-02-29T23:59:59.5+01:00')}`,
  'd81844a1180102',
  'a38101009f1802ff00a1f93c00c66000',
);

/** The bytes of an item after up to three edits, each of which removes or inserts a few bytes. */
export const damaged = fc
  .tuple(
    fc.oneof({ arbitrary: item.map((generated) => generated.hex), weight: 4 }, special),
    fc.array(edit, { maxLength: 3 }),
  )
  .map(([encoded, edits]) => {
    const data = [...bytes(encoded)];
    for (const [at, removed, inserted] of edits) data.splice(at % (data.length + 1), removed, ...inserted);
    return Uint8Array.from(data);
  });

/** Whole items, damaged ones, and short runs of the bytes that steer a parser most. */
export const anyInput = fc.oneof(
  item.map((generated) => bytes(generated.hex)),
  { arbitrary: damaged, weight: 2 },
  fc
    .array(fc.constantFrom(...TELLING_BYTES, 0x01, 0x40, 0x82, 0xa2), { maxLength: 12 })
    .map((data) => Uint8Array.from(data)),
);

export const mode = fc.constantFrom(...MODES);

/** Seeded, so that a failure comes again. */
export const runs = (numRuns) => ({ numRuns, seed: Number(process.env.SEED ?? 8949) });

export const readerOptions = fc.record({ conformance: mode, maxDepth: fc.constantFrom(100, 100, 100, 2) });
export const pieceSizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 5 });
