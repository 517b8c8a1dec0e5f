import { decode, diagnose, readValue } from 'cbor-reader';
import fc from 'fast-check';
import {
  anyInput as input,
  item,
  mode,
  readerOptions as options,
  plainItem,
  runs,
  pieceSizes as sizes,
} from '../support/arbitraries';
import { bytes, reader, verdict } from '../support/helpers';
import { skipped, taken } from '../support/streams';
import { skipAll, walkAll } from '../support/walk';
import {
  agreesWithCbor2,
  buildersAgree,
  failuresLeaveNoTrace,
  indexedReadsStayInside,
  jsonKeepsAll,
  streamAgrees,
  waysAgree,
} from './checks';

test('every legal encoding of a value decodes to that value', () => {
  fc.assert(
    fc.property(item, ({ hex, value }) => expect(decode(hex, { maps: 'entries' })).toStrictEqual(value)),
    runs(2000),
  );
});

test('strict finds a duplicate key just when the generator made one', () => {
  const twice = fc.tuple(plainItem, plainItem).map(([a, b]) => ({
    hex: `a2${a.hex}00${b.hex}00`,
    repeats: a.repeats || b.repeats || a.identity === b.identity,
  }));
  fc.assert(
    fc.property(fc.oneof(plainItem, twice), ({ hex, repeats }) => {
      expect(verdict(() => skipAll(reader(hex, { conformance: 'strict' })))).toBe(repeats ? 'duplicate-key' : 'ok');
    }),
    runs(3000),
  );
});

test('walking, skipping, readValue and diagnose agree, in every mode', () => {
  fc.assert(fc.property(input, options, waysAgree), runs(5000));
});

test('decode and cbor2 both refuse, or both give the same value', () => {
  fc.assert(fc.property(input, agreesWithCbor2), runs(5000));
});

test('toJson parses, and has as many keys as the item has pairs', () => {
  fc.assert(fc.property(input, jsonKeepsAll), runs(3000));
});

test('the two builders of values agree', () => {
  fc.assert(fc.property(input, buildersAgree), runs(2000));
});

test('a stream agrees with the reader, however it is cut', () =>
  fc.assert(fc.asyncProperty(input, options, sizes, streamAgrees), runs(1500)));

test('so does a stream whose window moves on in the middle of the input', () => {
  const padded = fc.tuple(input, fc.nat(200)).map(([data, before]) => {
    const padding = Buffer.alloc(65536 - before - 3);
    return new Uint8Array(Buffer.concat([Buffer.of(0x59, padding.length >> 8, padding.length & 0xff), padding, data]));
  });
  return fc.assert(fc.asyncProperty(padded, options, fc.constant([4099]), streamAgrees), runs(400));
});

test('every proper prefix of an item is truncated, in each mode that accepts the item', () =>
  fc.assert(
    fc.asyncProperty(item, mode, async ({ hex }, chosen) => {
      const data = bytes(hex);
      const conformance = verdict(() => skipAll(reader(data, { conformance: chosen }))) === 'ok' ? chosen : 'lax';
      const codes = new Set();
      for (let end = 1; end < data.length; end += 1 + (end >> 5)) {
        const prefix = data.subarray(0, end);
        for (const way of [walkAll, skipAll, readValue]) codes.add(verdict(() => way(reader(prefix, { conformance }))));
        for (const way of [taken, skipped]) codes.add((await way([prefix], { conformance }))[0].code);
        codes.add(verdict(() => diagnose(prefix)));
      }
      expect([...codes]).toEqual(data.length > 1 ? ['truncated'] : []);
    }),
    runs(200),
  ));

test('only a CborException escapes, and a failed call leaves no trace', () => {
  fc.assert(
    fc.property(input, options, fc.array(fc.nat(999), { minLength: 40, maxLength: 80 }), failuresLeaveNoTrace),
    runs(500),
  );
});

test('reading by index stays inside the input', () => {
  fc.assert(fc.property(input, fc.nat(8), indexedReadsStayInside), runs(300));
});
