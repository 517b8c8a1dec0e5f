import { generate } from 'cbor-reader/cddl';
import fc from 'fast-check';
import { anyInput, runs } from '../support/arbitraries';
import { compile } from '../support/generated';
import { schemaType } from './model';
import { instancesHold, schemaText, textIsHandled } from './properties';

test('a generated reader agrees with the rules of matching, and gives one value for each meaning', () => {
  let read = 0;
  const options = fc.constantFrom({}, { bytes: 'hex' });
  fc.assert(
    fc.property(schemaType, schemaType, fc.nat(), options, (...args) => void (read += instancesHold(...args))),
    runs(1500),
  );
  expect(read).toBeGreaterThan(3000);
});

test('generated schemas compile in a strict project', () => {
  const sources = fc.sample(schemaType, runs(300)).map(({ schema }, i) => [`m${i}`, generate(schema)]);
  expect(compile(Object.fromEntries(sources))).toBe('');
});

test('a damaged schema gives a working module or a CddlError', () => {
  fc.assert(fc.property(schemaText, anyInput, textIsHandled), runs(3000));
});
