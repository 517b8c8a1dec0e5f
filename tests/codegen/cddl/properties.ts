// What must hold of small schemas and their instances. The property test and the fuzzer run these.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { CddlError, generate } from 'cbor-reader/cddl';
import fc from 'fast-check';
import { decoderOf, load } from '../../support/generated';
import { bytes, outcome, pickerOf } from '../../support/helpers';
import { encode, schemaType } from './model';

/**
 * What a greedy match takes is read, and what no match takes is refused. Every encoding of an item gives one value, and
 * different items give different ones. A damaged input throws only a `CborException`. Returns how many were read.
 */
export function instancesHold(type, other, seed, options = {}) {
  const pick = pickerOf(seed);
  const decode = decoderOf(type.schema, options);
  const values = new Map();
  for (let i = 0; i < 12; i++) {
    const item = (i % 4 === 3 ? other : type).make(pick);
    const shortest = encode(item, () => 0);
    const about = `${type.schema} on ${shortest}`;
    const result = outcome(() => decode(shortest));
    if (type.takes(item, true)) assert.equal(result.code, undefined, about);
    if (!type.takes(item, false)) assert.equal(result.code, 'non-conforming', about);
    // A table keeps its pairs in their order, and may take a map that was made for another alternative.
    const longer = encode(item, pick, i % 4 === 3 || type.schema.includes('* text'));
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

/** The order of the rules in the text changes no value. */
export function orderIsFree(type, seed) {
  const pick = pickerOf(seed);
  const [one, other] = [type.schema, type.schema.split('\n').reverse().join('\n')].map((schema) =>
    decoderOf(schema, { rules: ['t'] }),
  );
  for (let i = 0; i < 6; i++) {
    const input = encode(type.make(pick), () => 0);
    assert.deepEqual(
      outcome(() => one(input)),
      outcome(() => other(input)),
      `${type.schema} on ${input}`,
    );
  }
}

const OPTIONS = {
  low: '0..9',
  high: '10..99',
  odd: 'uint .bits 0',
  yes: '"yes"',
  no: '"no"',
  short: 'text .size 2',
  ints: '[* int]',
  anys: '[* any]',
  set: '#6.258(ints)',
  sets: '#6.258(set)',
  all: 'any',
};
const OPTION_RULES = Object.entries(OPTIONS)
  .map(([name, body]) => `${name} = ${body}`)
  .join('\n');
const CHOICE_INPUTS = [
  '00',
  '01',
  '0a',
  '63796573',
  '626e6f',
  '80',
  '8101',
  '8160',
  'd901028101',
  'd90102d901028101',
  'f6',
];

/** Options that overlap, of which some are merged into one type. */
export const overlappingChoice = fc.shuffledSubarray(Object.keys(OPTIONS), { minLength: 2 });

/** An item goes to the first option that takes it alone, whichever are merged. */
export function firstOptionWins(options) {
  const kept = options.filter((name) => ['odd', 'short', 'anys', 'all'].includes(name));
  const module = load(`t = ${options.join(' / ')}\n${OPTION_RULES}`, { rules: ['t', ...options], keepBytes: kept });
  const decodeOf = (name) => module[`decode${name[0].toUpperCase()}${name.slice(1)}`];
  for (const input of CHOICE_INPUTS) {
    const first = options.find((name) => !outcome(() => decodeOf(name)(input)).code);
    const { code, value } = outcome(() => module.decodeT(input));
    // Those that keep their bytes show in the value whether they were chosen.
    const chosen = [value, value?.value].some((each) => each?.bytes) ? (value.kind ?? first) : undefined;
    assert.deepEqual(
      [!code, chosen],
      [first !== undefined, kept.includes(first) ? first : undefined],
      `${options} on ${input}`,
    );
  }
}

/** Optional groups of cut keys, and for each key whether the map has it with an integer, with a text, or not at all. */
export const cutGroups = fc.array(fc.array(fc.constantFrom('01', '60', undefined), { minLength: 1, maxLength: 3 }), {
  minLength: 1,
  maxLength: 3,
});

/** Beside a wildcard that would take them, each group is all there and right, or not there at all. */
export function cutsHold(groups, isSocket) {
  const entries = groups.map((values, i) => `(${values.map((_, j) => `${3 * i + j}: int`).join(', ')})`);
  const schema = isSocket
    ? `t = {* $$s, * int => any} ${entries.map((each) => `$$s //= ${each}`).join(' ')}`
    : `t = {${entries.map((each) => `? ${each}, `).join('')}* int => any}`;
  const pairs = groups.flatMap((values, i) => values.flatMap((value, j) => (value ? `0${3 * i + j}${value}` : [])));
  const isRight = groups.every((values) => values.every((value) => value === values[0] && value !== '60'));
  assert.equal(
    outcome(() => decoderOf(schema)(`a${pairs.length}${pairs.join('')}`)).code,
    isRight ? undefined : 'non-conforming',
  );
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
    }, `${type.schema}\nu = [* t]\ng<x> = (x, ? u)`),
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
