// Whatever an era's published schema accepts, the model accepts. The data is drawn from each schema's own types.
import { decodeBlock, decodeTransaction } from 'cbor-reader/cardano';
import { compile } from 'cbor-reader/cddl';
import { EDITIONS } from '../../src/cddl/edition';
import { Names } from '../../src/cddl/modules/names';
import { Texts } from '../../src/cddl/modules/texts';
import { resolve } from '../../src/cddl/resolve/resolver';
import { meaningOf } from '../../src/cddl/resolve/types';
import { newComparisons } from '../../src/generator/limits';
import { corpusTest, corpusText } from '../support/corpus';
import { head, outcome, pickerOf, text } from '../support/helpers';

function typeOf(schema, rule) {
  const names = new Names(new Texts([schema], () => ({ lookedIn: '' })));
  const none = new Set();
  const meaning = { edition: EDITIONS[2], unchecked: none, disabledFeatures: none, treated: none };
  return resolve(names, [names.find(rule)], meaning, newComparisons(), () => {})[0].body;
}

/** Draws the hex of an item. Below some depth it takes no more than it must. */
function drawerOf(pick) {
  const oneOf = (all) => all[pick(all.length)];
  const within = ([min, max]) => oneOf([min, max, min + BigInt(pick(300))].filter((each) => each <= max));
  const size = ({ sizes: [[min, max]] }) => Number(within([min, max > 500n ? min + 40n : max]));
  const string = (content) => head(2, content.length / 2) + content;
  const container = (major, items, count) =>
    pick(6) ? head(major, count) + items.join('') : `${(major * 32 + 31).toString(16)}${items.join('')}ff`;

  const entries = (group, depth, isMap) =>
    oneOf(group).flatMap(({ min, max, key, value }) =>
      Array.from({ length: Math.min(max, min + (depth > 9 ? 0 : pick(3))) }).flatMap(() => {
        const meaning = meaningOf(value);
        if (meaning.kind === 'group') return entries(meaning.group, depth, isMap);
        return isMap ? [draw(key, depth + 1), draw(value, depth + 1)] : [draw(value, depth + 1)];
      }),
    );

  function draw(given, depth) {
    const type = meaningOf(given);
    switch (type.kind) {
      case 'int': {
        const value = within(oneOf(type.ranges));
        return value < 0n ? head(1, -1n - value) : head(0, value);
      }
      case 'bytes':
        return string('ab'.repeat(size(type)));
      case 'text':
        return text('x'.repeat(size(type)));
      case 'bignum':
        return head(6, type.tag) + string('01'.repeat(size(type)));
      case 'simple':
        return head(7, oneOf(type.values));
      case 'any':
        return oneOf(['00', '40', '81f6']);
      case 'choice':
        return draw(oneOf(type.options), depth);
      case 'tag':
        return head(6, type.numbers[0][0]) + draw(type.content, depth);
      case 'embedded':
        return string(draw(type.content, depth));
      default: {
        const items = entries(type.group, depth, type.kind === 'map');
        return type.kind === 'map' ? container(5, items, items.length / 2) : container(4, items, items.length);
      }
    }
  }
  return (type) => draw(type, 0);
}

const ERAS = ['shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway', 'dijkstra'];

// An index is a `number`, so we stop at 2^53 - 1. The ledger stops at 2^32, which Byron's schema says only in the name.
const BYRON_INDEX = 'u32 = uint .size 4';

corpusTest.each([
  ['byron', 'block', decodeBlock],
  ['dijkstra', 'transaction_mempool', decodeTransaction],
  ...ERAS.flatMap((era, i) => [
    [era, 'transaction', decodeTransaction],
    [era, 'block', (input) => decodeBlock(`820${i + 2}${input}`)],
  ]),
])("%s's %s", (era, rule, decode) => {
  const schema = corpusText(`cddl/cardano/${era}.cddl`).replace(/^u32 = uint$/m, BYRON_INDEX);
  const [type, published] = [typeOf(schema, rule), compile(schema, { rules: [rule], edition: 2 })];
  const draw = drawerOf(pickerOf(Number(process.env.SEED ?? 27)));
  const inputs = Array.from({ length: 300 }, () => draw(type)).filter(
    (input) => !outcome(() => published.decode(input)).code,
  );
  expect(inputs.length).toBeGreaterThan(250);
  for (const input of inputs) expect(() => decode(input)).not.toThrow();
});
