import { inspect } from 'node:util';
import { CborException, CborReaderState, decode } from 'cbor-reader';
import { compile } from 'cbor-reader/cddl';
import fc from 'fast-check';
import { Guard } from '../../src/core/conformance/guard';
import { toSettings } from '../../src/core/reader/options';
import { Frames } from '../../src/core/scan/frames';
import { readTokens } from '../bench/tokens';
import { anyInput, plainItem, readerOptions, runs, TELLING_BYTES } from '../support/arbitraries';
import { bytes, head, MODES, outcome, reader, text, verdict } from '../support/helpers';
import {
  fastJsonAgrees,
  fastPathAgrees,
  hexAgrees,
  peekingChangesNothing,
  TOO_DEEP_FOR_FAST_BUILDER,
  withoutFastCheck,
} from './checks';

const mapOf = (keys) => head(5, keys.length) + keys.map((key) => `${key}00`).join('');
const falling = (count) => Array.from({ length: count }, (_, i) => head(0, count - i));

test('a fast path bails out or agrees with the scanner, also where the bytes at hand stop early', () => {
  fc.assert(
    fc.property(anyInput, readerOptions, fc.nat(6), (data, options, cut) => {
      fastPathAgrees(data, options);
      fastPathAgrees(data, options, Math.max(0, data.length - cut));
    }),
    runs(10_000),
  );
});

test.each(MODES)('so it does in %s on every run of four telling bytes', (conformance) => {
  const alphabet = [...TELLING_BYTES, 0x01, 0x40, 0x41, 0x58, 0x5c, 0x78, 0x82, 0x98, 0xa0, 0xa2, 0xb8, 0xc6];
  let accepted = 0;
  for (let n = 0; n < alphabet.length ** 4; n++) {
    const data = Uint8Array.from([0, 1, 2, 3], (i) => alphabet[Math.floor(n / alphabet.length ** i) % alphabet.length]);
    if (fastPathAgrees(data, { conformance, maxDepth: 1 + (n % 2) })) accepted++;
  }
  expect(accepted).toBeGreaterThan(0);
});

test('checking ahead moves no refusal: each comes at the same read, with the same code, offset and path', () => {
  const refusalOf = (data, options, skipAt) => {
    const from = reader(data, options);
    let reads = 0;
    const result = outcome(() => {
      for (; from.peekState() !== CborReaderState.Finished; reads++) {
        if (reads === skipAt && from.hasNext()) from.skipValue();
        else readTokens(oneTokenOf(from));
      }
    });
    return [result, reads, from.offset];
  };
  /** A reader that says that it has finished after one token. */
  const oneTokenOf = (from, peeks = 0) =>
    new Proxy(from, {
      get: (_, name) => (name === 'peekState' && peeks++ > 0 ? () => CborReaderState.Finished : from[name].bind(from)),
    });
  // With this between them, the items lie beyond what one check looks at.
  const filler = bytes(`${head(2, 2 ** 17)}${'00'.repeat(2 ** 17)}`);
  const inputs = fc.oneof(
    anyInput,
    fc.tuple(anyInput, anyInput).map(([a, b]) => Buffer.concat([bytes('8183'), a, filler, b])),
  );
  fc.assert(
    fc.property(inputs, fc.constantFrom(...MODES.slice(1)), fc.nat(8), (data, conformance, skipAt) => {
      const run = () => refusalOf(data, { conformance }, skipAt);
      expect(run()).toEqual(withoutFastCheck(run));
    }),
    runs(3000),
  );
});

test('the first tokens of a huge input are read without a look at most of it, at any depth', () => {
  const input = bytes(`${'81'.repeat(200)}${head(4, 5e6)}${'8100'.repeat(5e6)}`);
  let looks = 0;
  const counted = new Proxy(input, { get: (_, key) => (looks++, input[key]) });
  const guard = new Guard(toSettings({ conformance: 'strict' }).mode, new Frames(0, 1000));
  for (let end = 1; end <= 200; end++) guard.validate(counted, end);
  expect(looks).toBeLessThan(2_000_000);
});

test('a container opens the same way whether or not its state has been peeked', () => {
  const examples = ['81', '8100', 'a100', 'a10000', '9f', '9800', '81818100'].map((input) => [
    bytes(input),
    { maxDepth: 2 },
  ]);
  fc.assert(fc.property(anyInput, readerOptions, peekingChangesNothing), { ...runs(2000), examples });
});

test('one key in two encodings is never taken for two keys', () => {
  const longer = (hex) => hex.replace(/^0(.)$/, '180$1').replace(/^8([0-4])/, '980$1');
  fc.assert(
    fc.property(plainItem, fc.nat(40), ({ hex }, others) => {
      for (const pair of [
        [hex, longer(hex)],
        [`81${hex}`, `9f${longer(hex)}ff`],
        [`c6${hex}`, `d806${hex}`],
      ]) {
        const keys = [pair[0], ...falling(others).map((key) => `d840${key}`), pair[1]];
        expect(fastPathAgrees(bytes(mapOf(keys)), { conformance: 'strict' })).toBe(false);
      }
    }),
    runs(1000),
  );
});

test.each([
  ['lax', 'every kind of container', '86 80 9800 9f01ff bf0102ff a10102 b8010102'],
  ['lax', 'every kind of string', '85 4101 580101 79000161 5f4101580101ff 7f6161ff'],
  ['lax', 'tags and floats', 'c6 d879 83 f93c00 fb3ff8000000000000 f6'],
  ['lax', '256 levels', `${'81'.repeat(256)}00`],
  ['strict', 'text, bignums and chunked bytes', `83 ${text('é水')} c24101 5f4101ff`],
  ['strict', 'a map of indefinite length, out of order', 'bf 0200 0100 ff'],
  ['strict', 'keys that differ only in type', mapOf(['6161', '4161', '21', '01'])],
  ['strict', 'text keys out of order', mapOf(['6162', '6161'])],
  ['deterministic', 'sorted keys', mapOf(['01', '1818', '20', '6161'])],
  ['strict', 'credentials as keys', mapOf(['820141aa', '820041aa', '80'])],
  ['ctap2', 'sorted keys', mapOf(['01', '20', '6162', '626161'])],
  ['dag-cbor', 'a link', 'a16161 d82a 450001550000'],
])('%s takes the fast path through %s', (conformance, _, input) => {
  expect(fastPathAgrees(bytes(input), { conformance })).toBe(true);
});

test.each([
  ['lax', '257 levels', `${'81'.repeat(257)}00`],
  ['lax', 'a simple value of two bytes', '81f820'],
  ['strict', '257 maps', `${'a100'.repeat(257)}00`],
  ['strict', 'a decimal fraction', 'c4820102'],
  ['strict', 'chunked text', '7f6161ff'],
  ['strict', 'keys that differ only in the order of their items', mapOf(['820001', '820100', 'd8799f0001ff'])],
  ['strict', 'a thousand keys out of order', mapOf(falling(1000))],
  ['strict', 'a map or a float as a key', mapOf(['a0', 'f93c00'])],
  ['strict', 'keys that differ only in depth', mapOf(['818100', '8100'])],
  ['strict', '100,000 keys', mapOf(falling(100_000))],
  ['deterministic', 'an array in an array as a key', mapOf(['8180'])],
])('%s leaves %s to the scanner, which takes it', (conformance, _, input) => {
  expect(fastPathAgrees(bytes(input), { conformance })).toBe(false);
  expect(verdict(() => reader(input, { conformance }).skipValue())).toBe('ok');
});

// Were the chunk's head read as one with a length, these would look whole.
test.each([
  ['lax', '5f 5c 0000000000000008 ff'],
  ['lax', '5f 5f 0000000000000008 ff'],
  ['strict', '5f 5c 0000000000000008 ff'],
])('in %s, the chunk in %s is malformed', (conformance, input) => {
  expect(verdict(() => reader(input, { conformance }).skipValue())).toBe('malformed');
});

test('the fast path of toJson bails out or agrees with the walk', () => {
  let taken = 0;
  const texts = fc.array(
    fc.string({
      unit: fc.oneof(
        fc.constantFrom(...'"\\\n\x7f\x85\u2028\u202e\ufeff\u061c1a'),
        fc.string({ unit: 'binary', maxLength: 1 }),
      ),
      maxLength: 3,
    }),
  );
  const input = fc.oneof(
    anyInput,
    texts.map((all) => bytes(mapOf(all.map(text)))),
  );
  fc.assert(
    fc.property(
      input,
      fc.boolean(),
      fc.constantFrom(1, 3, 1000),
      (...args) => void (taken += Number(fastJsonAgrees(...args))),
    ),
    runs(20_000),
  );
  expect(taken).toBeGreaterThan(4000);
});

test.each([
  [mapOf(['01', '6131']), false],
  [mapOf(['41ab', text('ab')]), false],
  [mapOf([...falling(100), '01']), false],
  [`bf${falling(40).join('00')}00ff`, true],
  ['86 1a7fffffff 1a80000000 1b001fffffffffffff 3b001fffffffffffff c25f4101ff c2c340', true],
])('the fast path of toJson on %s: %s', (input, isTaken) => expect(fastJsonAgrees(bytes(input), true)).toBe(isTaken));

test('readHex agrees with readByteString', () => {
  const string = fc
    .tuple(fc.constantFrom('40', '42', '5802', '590002', '5f41', '58'), fc.uint8Array({ maxLength: 4 }))
    .map(([start, rest]) => Uint8Array.of(...bytes(start), ...rest));
  fc.assert(fc.property(fc.oneof(anyInput, string), readerOptions, hexAgrees), runs(5000));
});

test('a handler is not called for an item that is ill-formed further on, or not in its mode', () => {
  const calls = [];
  const options = { tags: { 6: (content) => calls.push(content) }, keys: (key) => calls.push(key) };
  expect(
    ['82c6001c', '82a10000', '82c6008180'].map(
      (input) => outcome(() => decode(input, { ...options, maxDepth: 2 })).code,
    ),
  ).toEqual(['malformed', 'truncated', 'too-deep']);
  expect([outcome(() => decode('82c6001801', { ...options, conformance: 'deterministic' })).code, calls]).toEqual([
    'non-conforming',
    [],
  ]);
});

test('handlers that wait for the end of an item are called as those that do not', () => {
  const leaf = fc.constantFrom('01', '4101', '61ff', '1801', '450001550000', 'f7', '1c');
  const { item } = fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 5 },
      leaf,
      fc
        .tuple(fc.constantFrom('d82a', 'd82a', 'd863', 'd864', 'd818', 'c6', '81'), tie('item'))
        .map((parts) => parts.join('')),
      fc
        .array(fc.tuple(fc.constantFrom('6161', '6162', '6163', '6164', '01'), tie('item')), {
          minLength: 1,
          maxLength: 3,
        })
        .map((pairs) => head(5, pairs.length) + pairs.flat().join('')),
    ),
  }));
  const options = fc.record({ maps: fc.constantFrom('object', 'auto'), conformance: fc.constantFrom(...MODES) });
  fc.assert(
    fc.property(item, options, (input, { maps, conformance }) => {
      const resultOf = (read) => {
        const calls = [];
        const handler = (content, tag) => {
          if (calls.push(inspect([tag, content], { depth: 9 })) === 4) {
            throw new CborException('enough', 'too-large', 0);
          }
          return [tag, content];
        };
        return [outcome(() => read({ maps, tags: { 24: handler, 42: handler, 99: handler } })), calls];
      };
      const general = resultOf((given) => {
        reader(input, { conformance }).skipValue();
        const levels = TOO_DEEP_FOR_FAST_BUILDER;
        return Array.from({ length: levels }).reduce((inner) => inner[0], decode('81'.repeat(levels) + input, given));
      });
      // A handler waits only behind a key that has been met before.
      for (let i = 0; i < 2; i++) {
        const [{ code, value }, calls] = resultOf((given) => decode(input, { ...given, conformance }));
        expect([code, value, calls]).toEqual([general[0].code, general[0].value, general[1]]);
      }
    }),
    runs(10_000),
  );
});

test('a text key is found by its bytes just where it is found as a string', () => {
  const key = fc.string({ unit: fc.constantFrom(...'abé'), maxLength: 3 });
  const spellings = [text, (each) => `78${text(each).replace(/^6/, '0')}`, (each) => `7f${text(each)}60ff`];
  const holds = (keys, sought, spelling) => {
    const { decode: read } = compile(`t = {${keys.map((each, i) => `? "${each}" ^ => ${i}`)}}`);
    const index = keys.indexOf(sought);
    expect(outcome(() => read(`a1${spellings[spelling](sought)}0${Math.max(0, index)}`)).code).toBe(
      index < 0 ? 'non-conforming' : undefined,
    );
  };
  fc.assert(fc.property(fc.uniqueArray(key, { maxLength: 8 }), key, fc.nat(2), holds), runs(500));
});
