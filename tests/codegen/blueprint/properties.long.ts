// Random blueprints and their data. cardano-serialization-lib says what each encoding means, and the expected value is
// made from that and the blueprint, by the manual's table.
import wasm from '@emurgo/cardano-serialization-lib-nodejs';
import { generate } from 'cbor-reader/blueprint';
import fc from 'fast-check';
import { runs } from '../../support/arbitraries';
import { compile, run } from '../../support/generated';
import { head, outcome, pickerOf } from '../../support/helpers';

const MISMATCH = Symbol('mismatch');
const need = (holds) => {
  if (!holds) throw MISMATCH;
};

// A type has its schema, a way to `make` data in that library's JSON, and the `value` of such data.
const INTEGER = {
  schema: { dataType: 'integer' },
  make: (pick) => ({ int: [0n, -1n, 300n, 2n ** 64n, -(2n ** 70n)][pick(5)] }),
  value: (data) => (need('int' in data), data.int),
};
const BYTES = {
  schema: { dataType: 'bytes' },
  make: (pick) => ({ bytes: 'ab'.repeat([0, 1, 64, 70][pick(4)]) }),
  value: (data) => (need('bytes' in data), data.bytes),
};
const anyValue = (data) =>
  data.int ??
  data.bytes ??
  data.list?.map(anyValue) ??
  (data.map
    ? { map: data.map.map(({ k, v }) => [anyValue(k), anyValue(v)]) }
    : { constr: data.constructor, fields: data.fields.map(anyValue) });
const some = (pick, make) => Array.from({ length: pick(3) }, make);
const inOrder = (types, items) => (need(items?.length === types.length), types.map((type, i) => type.value(items[i])));

const listOf = (type) => ({
  schema: { dataType: 'list', items: type.schema },
  make: (pick) => ({ list: some(pick, () => type.make(pick)) }),
  value: ({ list }) => (need(list), list.map(type.value)),
});
const tupleOf = (types) => ({
  schema: { dataType: 'list', items: types.map(({ schema }) => schema) },
  make: (pick) => ({ list: types.map((type) => type.make(pick)) }),
  value: ({ list }) => inOrder(types, list),
});
const mapOf = ([key, value]) => ({
  schema: { dataType: 'map', keys: key.schema, values: value.schema },
  // That library groups the repeats of a key, so there is at most one pair.
  make: (pick) => ({ map: some(pick, () => ({ k: key.make(pick), v: value.make(pick) })).slice(0, 1) }),
  value: ({ map }) => (need(map), map.map(({ k, v }) => [key.value(k), value.value(v)])),
});
const constructorsOf = (all, titles = [], valueOf = undefined) => ({
  schema: {
    anyOf: all.map(([index, types], i) => ({
      dataType: 'constructor',
      title: titles[i],
      index,
      fields: types.map(({ schema }) => schema),
    })),
  },
  make(pick) {
    const [index, types] = all[pick(all.length)];
    return { constructor: BigInt(index), fields: types.map((type) => type.make(pick)) };
  },
  value(data) {
    const i = all.findIndex(([index]) => BigInt(index) === data.constructor);
    need(i >= 0);
    const values = inOrder(all[i][1], data.fields);
    const fields = Object.fromEntries(values.map((value, j) => [`field${j}`, value]));
    return valueOf ? valueOf(i, values) : all.length > 1 ? { kind: titles[i] ?? all[i][0], ...fields } : fields;
  },
});
const optionOf = (type) => ({
  ...constructorsOf(
    [
      [0, [type]],
      [1, []],
    ],
    ['Some', 'None'],
    type.mayBeNull ? undefined : (i, [value]) => (i === 0 ? value : null),
  ),
  mayBeNull: !type.mayBeNull,
});
const BOOL = constructorsOf(
  [
    [0, []],
    [1, []],
  ],
  ['False', 'True'],
  (i) => i === 1,
);

const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(INTEGER, BYTES, BOOL),
    tie('type').map(({ make }) => ({ schema: {}, make, value: anyValue })),
    tie('type').map(listOf),
    tie('type').map(optionOf),
    fc.array(tie('type'), { maxLength: 3 }).map(tupleOf),
    fc.tuple(tie('type'), tie('type')).map(mapOf),
    fc
      .uniqueArray(
        fc.tuple(fc.constantFrom(0, 1, 6, 7, 127, 128, 3577940042), fc.array(tie('type'), { maxLength: 2 })),
        { minLength: 1, maxLength: 3, selector: ([index]) => index },
      )
      .map((all) => constructorsOf(all)),
  ),
}));

/** One of the encodings that the ledger takes. */
function encode(data, pick) {
  const container = (major, parts) =>
    pick(2)
      ? `${major === 4 ? '9f' : 'bf'}${parts.join('')}ff`
      : head(major, parts.length, pick(2) ? 2 : undefined) + parts.join('');
  const string = (digits) =>
    digits.length <= 128 && pick(2)
      ? head(2, digits.length / 2) + digits
      : `5f${(digits.match(/.{1,80}/g) ?? []).map((chunk) => head(2, chunk.length / 2) + chunk).join('')}ff`;
  const list = (items) =>
    container(
      4,
      items.map((item) => encode(item, pick)),
    );
  if ('bytes' in data) return string(data.bytes);
  if (data.list) return list(data.list);
  if (data.map) {
    return container(
      5,
      data.map.map(({ k, v }) => encode(k, pick) + encode(v, pick)),
    );
  }
  if ('int' in data) {
    const [major, size] = data.int < 0n ? [1, ~data.int] : [0, data.int];
    return size < 2n ** 64n && pick(3)
      ? head(major, size)
      : head(6, 2 + major) + string(size.toString(16).padStart(20, '0'));
  }
  const index = data.constructor;
  if (index > 127n || pick(3) === 0) return head(6, 102) + container(4, [head(0, index), list(data.fields)]);
  return head(6, index < 7n ? 121n + index : 1273n + index) + list(data.fields);
}

const meaningOf = (input) =>
  JSON.parse(
    wasm.PlutusData.from_hex(input)
      .to_json(wasm.PlutusDatumSchema.DetailedSchema)
      .replace(/:(-?\d+)/g, ':"$1"'),
    (key, value) => (key === 'int' || key === 'constructor' ? BigInt(value) : value),
  );

const sourceOf = ({ schema }) => generate({ validators: [{ title: 'v', datum: { schema } }] }, { bytes: 'hex' });

test('every encoding gives the value that an independent library implies, and other data is refused', () => {
  const counts = { read: 0, refused: 0 };
  fc.assert(
    fc.property(type, type, fc.nat(), (own, other, seed) => {
      const pick = pickerOf(seed);
      const { decodeDatum } = run(sourceOf(own));
      for (let i = 0; i < 12; i++) {
        const input = encode((i % 4 === 3 ? other : own).make(pick), pick);
        let expected;
        try {
          expected = { value: own.value(meaningOf(input)) };
        } catch (error) {
          if (error !== MISMATCH) throw error;
          expected = { code: 'non-conforming' };
        }
        const { value, code } = outcome(() => decodeDatum(input));
        expect([input, { value, code }]).toEqual([input, expected]);
        counts[code ? 'refused' : 'read']++;
      }
    }),
    runs(600),
  );
  expect([counts.read > 5000, counts.refused > 1000]).toEqual([true, true]);
});

test('random blueprints compile in a strict project', () =>
  expect(compile(Object.fromEntries(fc.sample(type, runs(150)).map((each, i) => [`m${i}`, sourceOf(each)])))).toBe(''));
