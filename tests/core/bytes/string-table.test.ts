import fc from 'fast-check';
import { StringTable } from '../../../src/core/bytes/string-table';
import { runs } from '../../support/arbitraries';

const unit = fc.constantFrom('a', 'b', '\0', '\xfe', '\xff', '\u0100', '\uff00', '\uffff', '\ud800');
const short = fc.string({ unit, maxLength: 4 });
const any = fc.oneof(
  { arbitrary: short, weight: 100 },
  short.map((end) => 'x'.repeat(2000) + end),
);

test('a table numbers strings as a Map would, however many or long they are', () =>
  fc.assert(
    fc.property(fc.array(any, { maxLength: 300, size: 'max' }), fc.constantFrom(0, 4090), (texts, before) => {
      const all = [...Array.from({ length: before }, (_, i) => `${i}`), ...texts, '0', ...texts];
      const [table, map] = [new StringTable(), new Map()];
      const expected = all.map((text) => map.get(text) ?? map.set(text, map.size).size - 1);
      expect(all.map((text) => table.numberOf(text))).toEqual(expected);
    }),
    runs(60),
  ));
