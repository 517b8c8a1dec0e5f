import { decodeTransaction, effectsOf, transactionId, useBlake2b } from 'cbor-reader/cardano';
import fc from 'fast-check';
import { createBLAKE2b } from 'hash-wasm';
import { runs } from '../support/arbitraries';
import { corpusTest } from '../support/corpus';
import { head } from '../support/helpers';
import { corpusTransactions } from './fixtures';

const outputs = (...coins) => `01${head(4, coins.length)}${coins.map((coin) => `824161${head(0, coin)}`).join('')}`;
const sub = (input, ...coins) => `83 a2 0081${input} ${outputs(...coins)} a0f6`;

/** Its outputs have 1 to 3 lovelace, those of its two sub-transactions 4 to 6, and its collateral return 7. */
const nested = (flag) =>
  decodeTransaction(
    `84 a6 00818241aa00 ${outputs(1, 2, 3)} 0200 0d818241cc00 1082416107
     1782 ${sub('8241bb00', 4, 5)} ${sub('8241bb01', 6)} a0${flag}f6`,
  );

describe('a filter keeps the real indexes, and only a body with a kept output is hashed', () => {
  let hashCount = 0;
  beforeAll(() =>
    useBlake2b(async (bits) => {
      const hasher = await createBLAKE2b(bits);
      return { ...hasher, digest: (encoding) => (hashCount++, hasher.digest(encoding)) };
    }),
  );

  // prettier-ignore
  test.each([
    ['f5', [], [], 0],
    ['f5', [7], [], 0],
    ['f5', [2, 3], [['outer', 1, 2], ['outer', 2, 3]], 1],
    ['f5', [5], [['first', 1, 5]], 1],
    ['f5', [1, 4, 6], [['first', 0, 4], ['second', 0, 6], ['outer', 0, 1]], 3],
    ['f4', [1, 4], [], 0],
    ['f4', [1, 7], [['outer', 3, 7]], 1],
  ])('with the flag %s and the amounts %j', (flag, kept, made, hashes) => {
    const outer = nested(flag);
    const [first, second] = outer.body.subTransactions;
    hashCount = 0;
    const effects = effectsOf(outer, { filter: ({ coin }) => kept.includes(Number(coin)) });
    expect(hashCount).toBe(hashes);
    expect(effects).toEqual({
      spent: effectsOf(outer).spent,
      made: made.map(([name, index, coin]) => ({
        txId: transactionId({ outer, first, second }[name]),
        index,
        output: { address: '61', coin: BigInt(coin), assets: [] },
      })),
    });
  });
});

test('the filter gets each output once, and nothing else', () => {
  const [transaction, calls] = [decodeTransaction(`84 a3 0080 ${outputs(1, 2)} 0200 a0f5f6`), []];
  effectsOf(transaction, { filter: (...args) => calls.push(args) > 0 });
  expect(calls).toEqual(transaction.body.outputs.map((output) => [output]));
});

test('effectsOf is a callback for map, and a filter in the wrong place is not ignored', () => {
  const all = [nested('f5'), nested('f4')];
  expect(all.map(effectsOf)).toEqual([effectsOf(all[0], {}), effectsOf(all[1], { filter: undefined })]);
  expect(all.map(effectsOf).map(({ made }) => made.length)).toEqual([6, 1]);
  expect(() => effectsOf(all[0], () => true)).toThrow(new TypeError('options must be an object, such as { filter }'));
  expect(() => effectsOf(all[0], { filter: '61' })).toThrow(new TypeError('filter must be a function'));
});

test('inputs in any order are spent once each, in a list of their own', () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom('aa', 'bb', 'aabb'), fc.constantFrom(0, 2, 10))), (inputs) => {
      const encoded = inputs.map(([id, index]) => `82${head(2, id.length / 2)}${id}${head(0, index)}`);
      const transaction = decodeTransaction(`84 a3 00${head(4, inputs.length)}${encoded.join('')} 0180 0200 a0f5f6`);
      const { spent } = effectsOf(transaction);
      expect(spent.map(({ txId, index }) => `${txId},${index}`)).toEqual([...new Set(inputs.map(String))]);
      expect(spent).not.toBe(transaction.body.inputs);
    }),
    runs(500),
  ));

corpusTest('a filter gives what filtering afterwards gives', () => {
  const filter = ({ coin }) => coin % 3n === 0n;
  for (const transaction of corpusTransactions()) {
    const { spent, made } = effectsOf(transaction);
    expect(effectsOf(transaction, { filter })).toEqual({ spent, made: made.filter(({ output }) => filter(output)) });
  }
});
