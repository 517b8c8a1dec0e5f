import { diff } from 'cbor-reader';
import fc from 'fast-check';
import { align } from '../../../src/toolkit/diff/align';
import { anyInput, runs } from '../../support/arbitraries';
import { head, hex, outcome, pickerOf } from '../../support/helpers';

// A value is a number, a string of hex, an array, a Map from numbers, `{ tag, content }` or `{ embedded }`.
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(0, 1, 300, '', '61', '6162'),
    fc.array(tie('value'), { maxLength: 5 }),
    fc.array(fc.tuple(fc.nat(9), tie('value')), { maxLength: 4 }).map((pairs) => new Map(pairs)),
    fc.record({ tag: fc.constantFrom(6, 258), content: tie('value') }),
    fc.record({ embedded: fc.array(tie('value'), { maxLength: 2 }) }),
  ),
}));

function encode(item, pick) {
  const headOf = (major, argument) => head(major, argument, pick(4) === 1 ? 4 : undefined);
  const container = (major, parts) =>
    pick(4) === 1 ? `${hex([(major << 5) | 31])}${parts.join('')}ff` : headOf(major, parts.length) + parts.join('');
  const string = (digits) =>
    pick(4) === 1
      ? `5f${(digits.match(pick(2) ? /../g : /.{1,6}/g) ?? []).map((chunk) => head(2, chunk.length / 2) + chunk).join('')}ff`
      : headOf(2, digits.length / 2) + digits;
  if (typeof item === 'number') return headOf(0, item);
  if (typeof item === 'string') return string(item);
  if (Array.isArray(item)) {
    return container(
      4,
      item.map((each) => encode(each, pick)),
    );
  }
  if (item instanceof Map) {
    return container(
      5,
      (pick(4) === 1 ? [...item].reverse() : [...item]).map(([key, each]) => headOf(0, key) + encode(each, pick)),
    );
  }
  return item.embedded ? string(encode(item.embedded, pick)) : headOf(6, item.tag) + encode(item.content, pick);
}

/** A value with one change, and the kind and the path of that. */
function plant(item, pick, path = '') {
  const at = (label) => `${path}/${label}`;
  const inside = (inner, label, rebuild) => {
    const planted = plant(inner, pick, label === undefined ? path : at(label));
    return { ...planted, changed: rebuild(planted.changed) };
  };
  if (typeof item !== 'object') return { changed: 77, kind: 'value', path: path || '/' };
  if (Array.isArray(item)) {
    const index = pick(item.length + 1);
    if (index === item.length || pick(4) === 0) {
      return { changed: item.toSpliced(index, 0, 77), kind: 'added', path: at(index) };
    }
    return inside(item[index], index, (changed) => item.with(index, changed));
  }
  if (!(item instanceof Map)) {
    return item.embedded
      ? inside(item.embedded, undefined, (embedded) => ({ embedded }))
      : inside(item.content, undefined, (content) => ({ ...item, content }));
  }
  const key = [...item.keys()][pick(item.size + 1)];
  if (key === undefined) return { changed: new Map([[77, 0], ...item]), kind: 'added', path: at(77) };
  if (pick(4) === 0) {
    return { changed: new Map([...item].filter(([other]) => other !== key)), kind: 'removed', path: at(key) };
  }
  return inside(item.get(key), key, (changed) => new Map(item).set(key, changed));
}

const shortest = (item) => encode(item, () => 0);

test('a re-encoding gives only encoding and order, and nothing just when the bytes are equal', () => {
  fc.assert(
    fc.property(value, fc.nat(), (item, seed) => {
      const pick = pickerOf(seed);
      const [left, right] = [encode(item, pick), encode(item, pick)];
      const kinds = diff(left, right).map(({ kind }) => kind);
      expect([kinds.length === 0, kinds.filter((kind) => kind !== 'encoding' && kind !== 'order')]).toEqual([
        left === right,
        [],
      ]);
    }),
    runs(10_000),
  );
});

test('one planted change is found at its path', () => {
  fc.assert(
    fc.property(value, fc.nat(), (item, seed) => {
      const { changed, kind, path } = plant(item, pickerOf(seed));
      expect(diff(shortest(item), shortest(changed))).toMatchObject([{ kind, path }]);
    }),
    runs(10_000),
  );
});

test('of any two well-formed inputs, the list is empty just when the bytes are equal', () => {
  let compared = 0;
  fc.assert(
    fc.property(anyInput, fc.nat(), fc.nat(7), (left, at, bit) => {
      const right = Uint8Array.from(left, (byte, i) => (i === at % (left.length + 1) ? byte ^ (1 << bit) : byte));
      const { value: found } = outcome(() => diff(left, right));
      if (found && ++compared) expect(found.length === 0).toBe(hex(left) === hex(right));
    }),
    runs(20_000),
  );
  expect(compared).toBeGreaterThan(3000);
});

test('aligning takes each element once and in order, and for short lists with the fewest edits', () => {
  const list = fc.array(fc.nat(3), { maxLength: 12 });
  const fewest = (a, b) =>
    a
      .reduce(
        (row, x, i) =>
          b.reduce((next, y, j) => [...next, Math.min(row[j] + Number(x !== y), row[j + 1] + 1, next[j] + 1)], [i + 1]),
        [0, ...b.map((_, j) => j + 1)],
      )
      .at(-1);
  fc.assert(
    fc.property(list, list, (a, b) => {
      const matches = [...align(Uint32Array.from(a), Uint32Array.from(b))];
      expect([0, 1].map((side) => matches.map((match) => match[side]).filter((i) => i !== undefined))).toEqual([
        [...a.keys()],
        [...b.keys()],
      ]);
      expect(matches.filter(([i, j]) => a[i] !== b[j])).toHaveLength(fewest(a, b));
    }),
    runs(5000),
  );
});
