import * as library from 'cbor-reader';
import { CborReader, CborReaderState as State } from 'cbor-reader';
import fc from 'fast-check';
import { plainItem, runs } from '../support/arbitraries';
import { corpusFiles, corpusTest, corpusText } from '../support/corpus';
import { hex, reader, verdict } from '../support/helpers';
import { SdkReader, Serialization, withReader } from '../support/sdk';
import { READ, tokens } from '../support/walk';

const METHODS = Object.getOwnPropertyNames(SdkReader.prototype).filter((name) => name !== 'constructor');

function attempt(call) {
  try {
    return { value: call() };
  } catch (error) {
    return { threw: error.name };
  }
}

test.each(['CborReaderState', 'CborTag', 'CborSimpleValue', 'CborMajorType', 'CborAdditionalInfo'])(
  "%s has the SDK's names and numbers",
  (name) => expect({ ...library[name] }).toEqual({ ...Serialization[name] }),
);

test("the static methods answer as the SDK's do", () => {
  for (let n = 0; n < 256; n++) {
    const both = (Reader) => [
      Reader.mapSimpleValueDataToReaderState(n),
      attempt(() => Reader.ensureReadCapacityInArray(new Uint8Array(4), n)),
    ];
    expect(both(CborReader)).toEqual(both(SdkReader));
  }
});

test("random calls, wrong ones too, give the SDK's results and error classes", () => {
  const call = fc.oneof(fc.constant('the one that fits'), fc.constantFrom(...METHODS));
  const sequence = fc.array(plainItem, { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(sequence, fc.array(call, { minLength: 20, maxLength: 80 }), (items, calls) => {
      const input = items.map((item) => item.hex).join('');
      const [ours, theirs] = [new CborReader(input), new SdkReader(input)];
      for (const choice of calls) {
        const state = theirs.peekState();
        const method = METHODS.includes(choice) ? choice : (READ[state] ?? 'peekState');
        // A deliberate difference, tested below.
        if (state === State.EndIndefiniteLengthByteString && /skipValue|readEncodedValue/.test(method)) continue;
        const expected = attempt(() => theirs[method]());
        // At the break of something else, the SDK blames the data or the call by whether it has had an odd count of items.
        if (method === 'readEndMap' && expected.threw) expected.threw = 'CborInvalidOperationException';
        expect([method, attempt(() => ours[method]())]).toEqual([method, expected]);
        expect(ours.getBytesRemaining()).toBe(theirs.getBytesRemaining());
      }
    }),
    runs(1500),
  );
});

describe('the deliberate differences', () => {
  const chunkBreak = (r) => [r.readStartIndefiniteLengthByteString(), r.skipValue(), r.getBytesRemaining()].at(-1);
  test.each([
    ['01zz02', (r) => r.getBytesRemaining(), { value: 1 }, 'invalid-hex'],
    ['010', (r) => r.getBytesRemaining(), { value: 1 }, 'invalid-hex'],
    ['0x01', (r) => r.readInt(), { threw: 'CborContentException' }, 'ok'],
    ['62c328', (r) => r.readTextString(), { value: '\ufffd(' }, 'invalid-utf8'],
    ['7f61c361a9ff', (r) => r.readTextString(), { value: 'é' }, 'invalid-utf8'],
    ['c1', (r) => [r.readTag(), r.peekState()], { value: [1, State.Finished] }, 'truncated'],
    ['8201', tokens, { threw: 'CborInvalidOperationException' }, 'truncated'],
    ['9bffffffffffffffff', (r) => r.readStartArray(), { value: 2 ** 64 }, 'truncated'],
    ['f818', (r) => r.readSimpleValue(), { value: 24 }, 'malformed'],
    ['1c', (r) => r.peekState(), { value: State.UnsignedInteger }, 'malformed'],
    ['db002000000000000100', (r) => r.readTag(), { value: 2 ** 53 }, 'out-of-range'],
    ['5fff', chunkBreak, { value: 0 }, 'invalid-state'],
    [
      '9f01ff',
      (r) => [r.readStartArray(), r.readInt(), r.readEndMap()],
      { threw: 'CborContentException' },
      'invalid-state',
    ],
  ])('%s', (input, call, theirs, ours) => {
    expect(attempt(() => call(new SdkReader(input)))).toEqual(theirs);
    expect(verdict(() => call(reader(input)))).toBe(ours);
  });

  test('readBigTag and skipValue take a tag above 2^53 - 1', () => {
    expect(reader('db002000000000000100').readBigTag()).toBe(2n ** 53n + 1n);
    expect(reader('db002000000000000100').readEncodedValue()).toHaveLength(10);
  });
});

describe('on real Cardano data', () => {
  corpusTest('every transaction and block has the same tokens', () => {
    const files = [...corpusFiles('cardano/tx'), ...corpusFiles('cardano/block'), 'cardano/byron-boundary.block'];
    const flat = (r) =>
      tokens(r).map(([state, value, left]) => `${state} ${typeof value} ${value?.buffer ? hex(value) : value} ${left}`);
    expect(files).toHaveLength(60);
    for (const input of files.map(corpusText)) expect(flat(new CborReader(input))).toEqual(flat(new SdkReader(input)));
  });

  corpusTest("the SDK's Transaction is the same with our reader in place", () => {
    let made = 0;
    class Counted extends CborReader {
      count = made++;
    }
    const results = corpusFiles('cardano/tx').map((file) => {
      const parse = () => attempt(() => Serialization.Transaction.fromCbor(corpusText(file)).toCore());
      const expected = parse();
      expect(withReader(Counted, parse)).toEqual(expected);
      return expected;
    });
    expect(results.filter((result) => result.value).length).toBeGreaterThanOrEqual(22);
    expect(made).toBeGreaterThan(results.length);
  });
});
