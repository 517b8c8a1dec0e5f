// A mode checks whole containers on a fast path, so each rule must also hold for an item inside one.
import { hex, outcome, reader } from '../../support/helpers';
import { resultsOfEveryWay } from '../../support/ways';

test.each([
  ['811c', 'strict', 'malformed', 1, '/0'],
  ['81ff', 'deterministic', 'malformed', 1, '/0'],
  ['81f800', 'strict', 'malformed', 1, '/0'],
  ['a100fc', 'strict', 'malformed', 2, '/0'],
  ['81c600', 'ctap2', 'non-conforming', 1, '/0'],
  ['81d80600', 'deterministic', 'non-conforming', 1, '/0'],
  ['81c600', 'dag-cbor', 'non-conforming', 1, '/0'],
  ['81fb40f86a0000000000', 'deterministic', 'non-conforming', 1, '/0'],
  ['a202a00100', 'deterministic', 'non-conforming', 3, '/'],
  ['81c402', 'strict', 'invalid-tag', 1, '/0'],
  ['81c4a201020304', 'strict', 'invalid-tag', 1, '/0'],
  ['81c49f010203ff', 'strict', 'invalid-tag', 5, '/0/2'],
  ['81c49f01c25f4101ff03ff', 'strict', 'invalid-tag', 9, '/0/2'],
  ['8201d82a460001551205aa', 'dag-cbor', 'invalid-tag', 2, '/1'],
])('%s in %s is %s', async (input, conformance, code, offset, path) =>
  expect(await resultsOfEveryWay(input, { conformance })).toEqual([{ code, offset, path }]),
);

test.each(['82 c4820102 816161', '82 c59f0102ff 816161'])(
  'the rules for a decimal fraction or a bigfloat do not apply to the array after it: %s',
  async (input) => expect(await resultsOfEveryWay(input, { conformance: 'strict' })).toEqual(['ok']),
);

describe.each(['strict', 'deterministic'])('in %s', (conformance) => {
  const ZEROS = '00'.repeat(23);

  test.each([
    ['a100a100a10000', 4, '/0/0'],
    ['a1008181 00', 3, '/0/0'],
    ['8181a0', 2, '/0/0'],
    ['81c681c68100', 4, '/0/0'],
    [`9818 8181 00 ${ZEROS}`, 3, '/0/0'],
    [`a100 9818 8100 ${ZEROS}`, 4, '/0/0'],
    [`8181 9818 00 ${ZEROS}`, 2, '/0/0'],
  ])('%s needs a maxDepth of 3', async (input, offset, path) => {
    expect(await resultsOfEveryWay(input, { conformance, maxDepth: 3 })).toEqual(['ok']);
    expect(await resultsOfEveryWay(input, { conformance, maxDepth: 2 })).toEqual([{ code: 'too-deep', offset, path }]);
  });
});

test.each(['811818', '81f4', `819819${'00'.repeat(25)}`])('in deterministic, %s ends at its last byte', (item) =>
  expect(hex(reader(item + '00'.repeat(80), { conformance: 'deterministic' }).readEncodedValue())).toBe(item),
);

test.each([
  ['a201000100', 3],
  ['a2 811801 00 8101 00', 5],
])('a read that a mode has rejected fails in the same way when it is tried again: %s', (input, offset) => {
  const from = reader(input, { conformance: 'strict' });
  const error = { code: 'duplicate-key', offset, path: '/' };
  expect([outcome(() => from.skipValue()), outcome(() => from.skipValue())]).toEqual([error, error]);
});

// The fast path bails out of an array that holds chunked text, so the second is checked item by item.
test.each(['8101', '817fff'])(
  'after skipping the last item of %s, a mode still knows its place in the map',
  (array) => {
    const from = reader(`a3 00${array} 01820102 0000`, { conformance: 'strict' });
    from.readStartMap();
    from.readInt();
    from.readStartArray();
    from.skipValue();
    from.readEndArray();
    expect([hex(from.readEncodedValue()), hex(from.readEncodedValue()), outcome(() => from.readInt())]).toEqual([
      '01',
      '820102',
      { code: 'duplicate-key', offset: 6 + array.length / 2, path: '/' },
    ]);
  },
);
