// Small generated schemas, their instances, and what must hold of the two. The property test and the fuzzer run these.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { CddlError, generate } from 'cbor-reader/cddl';
import fc from 'fast-check';
import { decoderOf } from '../support/generated';
import { bytes, head, hex, outcome, text } from '../support/helpers';

// An item is `{ major, value }`. A type has its CDDL, a way to `make` an item from a source of numbers, and a test
// `takes(item, isGreedy)`. That test is the plainest reading of the RFC, and shares nothing with the generator.
const scalar = (cddl, major, values, takes = (value) => values.includes(value)) => ({
  cddl,
  make: (pick) => ({ major, value: values[pick(values.length)] }),
  takes: (item) => item.major === major && takes(item.value),
});

const SCALARS = [
  scalar('0', 0, [0]),
  scalar('1', 0, [1]),
  scalar('(0..2)', 0, [0, 1, 2]),
  scalar('uint', 0, [0, 1, 2, 300], () => true),
  scalar('"a"', 3, ['a']),
  scalar('text', 3, ['a', 'b', '61'], () => true),
  scalar('(text .size 1)', 3, ['a', 'b'], (value) => value.length === 1),
  scalar('bytes', 2, ['', '61', '6162'], () => true),
  scalar('bool', 7, [20, 21]),
  scalar('nil', 7, [22]),
  scalar('float', 8, [0, 1], () => true),
];

const OCCURRENCES = [
  ['', 1, 1],
  ['', 1, 1],
  ['', 1, 1],
  ['? ', 0, 1],
  ['* ', 0, Infinity],
  ['+ ', 1, Infinity],
  ['2*3 ', 2, 3],
];

/** Where a group can end if it starts at `at`. A greedy match tries only the first way, as Appendix A says. */
function groupEnds(group, items, at, isGreedy) {
  const ends = group.flatMap((entries) =>
    entries.reduce((starts, entry) => starts.flatMap((start) => entryEnds(entry, items, start, isGreedy)), [at]),
  );
  return isGreedy ? ends.slice(0, 1) : [...new Set(ends)];
}

function entryEnds({ occurrence: [, min, max], type, group }, items, at, isGreedy) {
  const once = (start) =>
    group
      ? groupEnds(group, items, start, isGreedy)
      : items[start] && type.takes(items[start], isGreedy)
        ? [start + 1]
        : [];
  let ends = min === 0 ? [at] : [];
  let starts = [at];
  for (let count = 1; count <= Math.min(max, items.length + 3) && starts.length > 0; count++) {
    starts = [...new Set(starts.flatMap(once))];
    if (count >= min && starts.length > 0) ends = isGreedy ? starts : [...new Set([...ends, ...starts])];
  }
  return ends;
}

const groupCddl = (group) =>
  group
    .map((entries) =>
      entries
        .map(({ occurrence, type, group: inner }) => occurrence[0] + (inner ? `(${groupCddl(inner)})` : type.cddl))
        .join(', '),
    )
    .join(' // ');

const makeGroup = (group, pick) =>
  group[pick(group.length)].flatMap(({ occurrence: [, min, max], type, group: inner }) =>
    Array.from({ length: Math.min(max, min + pick(3)) }).flatMap(() =>
      inner ? makeGroup(inner, pick) : [type.make(pick)],
    ),
  );

const arrayOf = (group) => ({
  cddl: `[${groupCddl(group)}]`,
  make: (pick) => ({ major: 4, value: makeGroup(group, pick) }),
  takes: ({ major, value }, isGreedy) => major === 4 && groupEnds(group, value, 0, isGreedy).includes(value.length),
});

/** Fixed keys from 0, and perhaps a wildcard for all unsigned ones. Its pairs come last, since their order matters. */
const mapOf = ([fields, rest]) => ({
  cddl: `{${[...fields.map(({ isOptional, isCut, type }, key) => `${isOptional ? '? ' : ''}${key}${isCut ? ':' : ' =>'} ${type.cddl}`), ...(rest ? [`* uint => ${rest.cddl}`] : [])].join(', ')}}`,
  make: (pick) => ({
    major: 5,
    value: [
      ...fields.flatMap(({ isOptional, type }, key) => (isOptional && pick(2) ? [] : [[key, type.make(pick)]])),
      ...(rest && pick(2) ? [[9, rest.make(pick)]] : []),
    ],
    isOrdered: Boolean(rest),
  }),
  takes: ({ major, value }, isGreedy) =>
    major === 5 &&
    fields.every(
      ({ isOptional, type }, key) =>
        isOptional || value.some(([other, item]) => other === key && type.takes(item, isGreedy)),
    ) &&
    value.every(
      ([key, item]) => fields[key]?.type.takes(item, isGreedy) || (!fields[key]?.isCut && rest?.takes(item, isGreedy)),
    ),
});

const choiceOf = (types) => ({
  cddl: `(${types.map(({ cddl }) => cddl).join(' / ')})`,
  make: (pick) => types[pick(types.length)].make(pick),
  takes: (item, isGreedy) => types.some((type) => type.takes(item, isGreedy)),
});

const tagOf = ([tag, type]) => ({
  cddl: `#6.${tag}(${type.cddl})`,
  make: (pick) => ({ major: 6, value: [tag, type.make(pick)] }),
  takes: ({ major, value }, isGreedy) => major === 6 && value[0] === tag && type.takes(value[1], isGreedy),
});

function typeOf(depth) {
  if (depth === 0) return fc.constantFrom(...SCALARS);
  const type = fc.oneof(typeOf(0), typeOf(depth - 1));
  const occurrence = fc.constantFrom(...OCCURRENCES);
  const groupOf = (entry) => fc.array(fc.array(entry, { maxLength: 3 }), { minLength: 1, maxLength: 2 });
  const plain = fc.record({ occurrence, type });
  const entry = fc.oneof({ arbitrary: plain, weight: 4 }, fc.record({ occurrence, group: groupOf(plain) }));
  const field = fc.record({ isOptional: fc.boolean(), isCut: fc.boolean(), type });
  return fc.oneof(
    groupOf(entry).map(arrayOf),
    fc.tuple(fc.array(field, { maxLength: 3 }), fc.option(type, { freq: 2 })).map(mapOf),
    fc.array(type, { minLength: 2, maxLength: 3 }).map(choiceOf),
    fc.tuple(fc.constantFrom(6, 7, 8), type).map(tagOf),
  );
}

export const schemaType = typeOf(3);

/** One of an item's legal encodings. With a `pick` of 0 it is the shortest. */
function encode({ major, value, isOrdered }, pick) {
  const headOf = (type, argument) => (pick(3) === 2 ? head(type, argument, 4) : head(type, argument));
  const container = (parts) =>
    pick(3) === 2 ? `${hex([(major << 5) | 31])}${parts.join('')}ff` : headOf(major, parts.length) + parts.join('');
  if (major === 0) return headOf(0, value);
  if (major === 4) return container(value.map((item) => encode(item, pick)));
  if (major === 5) {
    return container(
      (pick(2) && !isOrdered ? value.toReversed() : value).map(([key, item]) => headOf(0, key) + encode(item, pick)),
    );
  }
  if (major === 6) return headOf(6, value[0]) + encode(value[1], pick);
  if (major === 7) return head(7, value);
  if (major === 8) {
    return [
      ['f90000', 'fa00000000'],
      ['f93c00', 'fb3ff0000000000000'],
    ][value][pick(2)];
  }
  const definite = major === 3 ? text(value) : head(2, value.length / 2) + value;
  return pick(3) === 2 ? `${hex([(major << 5) | 31])}${head(major, 0)}${definite}ff` : definite;
}

/**
 * What a greedy match takes is read, and what no match takes is refused. Every encoding of an item gives one value, and
 * different items give different ones. A damaged input throws only a `CborException`. Returns how many were read.
 */
export function instancesHold(type, other, seed, options = {}) {
  let state = seed;
  const pick = (count) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % count;
  const decode = decoderOf(`t = ${type.cddl}`, options);
  const values = new Map();
  for (let i = 0; i < 12; i++) {
    const item = (i % 4 === 3 ? other : type).make(pick);
    const shortest = encode(item, () => 0);
    const about = `t = ${type.cddl} on ${shortest}`;
    const result = outcome(() => decode(shortest));
    if (type.takes(item, true)) assert.equal(result.code, undefined, about);
    if (!type.takes(item, false)) assert.equal(result.code, 'non-conforming', about);
    const longer = encode({ ...item, isOrdered: item.isOrdered || i % 4 === 3 }, pick);
    const again = outcome(() => decode(longer));
    if (i % 4 !== 3) {
      assert.ok(isDeepStrictEqual([again.code, again.value], [result.code, result.value]), `${about} and ${longer}`);
    }
    if (!result.code) {
      for (const [input, value] of values) {
        assert.ok(input === shortest || !isDeepStrictEqual(value, result.value), `${about} and ${input}`);
      }
      values.set(shortest, result.value);
    }
    const damaged = bytes(longer);
    damaged[pick(damaged.length)] = pick(256);
    outcome(() => decode(damaged.subarray(0, damaged.length - pick(2))));
  }
  return values.size;
}

const TOKENS =
  String.raw`t u g<t> g<x> x $s $$s = /= //= / // ( ) [ ] { } < > , : => ^ ? * + 1*2 ~ & # #6.2 #6.24( #7.25 #6.< .. ... .size .bits
  .cbor .cborseq .regexp .and .ne .default .plus .cat .lt 0 1 -1 1.5 0x1p1 "a" "\ 'a' h'00' b64' ; uint text bytes any nil`.split(
    /\s+/,
  );

/** Text that is a schema, or nearly one. */
export const schemaText = fc
  .tuple(
    schemaType,
    fc.array(
      fc.tuple(
        fc.nat(),
        fc.nat(6),
        fc.oneof(fc.constantFrom(...TOKENS, '\n'), fc.string({ unit: 'binary', maxLength: 2 })),
      ),
      { maxLength: 3 },
    ),
  )
  .map(([type, edits]) =>
    edits.reduce((schema, [at, cut, token]) => {
      const start = at % schema.length;
      return `${schema.slice(0, start)} ${token} ${schema.slice(start + cut)}`;
    }, `t = ${type.cddl}\nu = [* t]\ng<x> = (x, ? u)`),
  );

/** Any text gives a module that runs, or a `CddlError` with a place in the text. */
export function textIsHandled(schema, input) {
  try {
    generate(schema);
  } catch (error) {
    if (!(error instanceof CddlError) || /too deeply nested/.test(error.message)) throw error;
    return assert.ok(error.line >= 1 && error.line <= schema.split(/\r|\n/).length && error.column >= 1);
  }
  const decode = decoderOf(schema);
  outcome(() => decode(input));
}
