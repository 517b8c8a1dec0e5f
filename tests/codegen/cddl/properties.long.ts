import { generate } from 'cbor-reader/cddl';
import fc from 'fast-check';
import { anyInput, runs } from '../../support/arbitraries';
import { compile } from '../../support/generated';
import { schemaType } from './model';
import {
  cutGroups,
  cutsHold,
  firstOptionWins,
  instancesHold,
  orderIsFree,
  overlappingChoice,
  schemaText,
  textIsHandled,
} from './properties';

test('a generated reader agrees with the rules of matching, and gives one value for each meaning', () => {
  let read = 0;
  const options = fc.constantFrom({}, { bytes: 'hex' }, { edition: 2 });
  fc.assert(
    fc.property(schemaType, schemaType, fc.nat(), options, (...args) => void (read += instancesHold(...args))),
    runs(1500),
  );
  expect(read).toBeGreaterThan(3000);
});

test('generated schemas compile in a strict project', () => {
  const sources = fc
    .sample(schemaType, runs(300))
    .map(({ schema }, i) => [`m${i}`, generate(schema, { edition: 1 + (i % 2) })]);
  expect(compile(Object.fromEntries(sources))).toBe('');
});

test('a damaged schema gives a working module or a CddlError', () => {
  fc.assert(fc.property(schemaText, anyInput, textIsHandled), runs(3000));
});

test('the order of the rules changes no value', () =>
  fc.assert(fc.property(schemaType, fc.nat(), orderIsFree), runs(500)));

test('merging options keeps the order of a choice', () =>
  fc.assert(fc.property(overlappingChoice, firstOptionWins), runs(400)));

test('a cut in an optional group keeps its key from a wildcard', () =>
  fc.assert(fc.property(cutGroups, fc.boolean(), cutsHold), runs(300)));
