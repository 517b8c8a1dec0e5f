// What must hold of small schemas and their instances. The property test and the fuzzer run these.
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { CddlError, generate } from 'cbor-reader/cddl';
import fc from 'fast-check';
import { decoderOf } from '../support/generated';
import { bytes, outcome } from '../support/helpers';
import { encode, schemaType } from './model';

/**
 * What a greedy match takes is read, and what no match takes is refused. Every encoding of an item gives one value, and
 * different items give different ones. A damaged input throws only a `CborException`. Returns how many were read.
 */
export function instancesHold(type, other, seed, options = {}) {
  let state = seed;
  const pick = (count) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % count;
  const decode = decoderOf(type.schema, options);
  const values = new Map();
  for (let i = 0; i < 12; i++) {
    const item = (i % 4 === 3 ? other : type).make(pick);
    const shortest = encode(item, () => 0);
    const about = `${type.schema} on ${shortest}`;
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
