// Data that is drawn from the types of a published schema.
import { EDITIONS } from '../../src/codegen/cddl/edition';
import { Names } from '../../src/codegen/cddl/modules/names';
import { Texts } from '../../src/codegen/cddl/modules/texts';
import { resolve } from '../../src/codegen/cddl/resolve/resolver';
import { underlyingType } from '../../src/codegen/cddl/resolve/types';
import { newComparisonBudget } from '../../src/codegen/generator/limits';
import { corpusText } from '../support/corpus';
import { head, text } from '../support/helpers';

export function typeOf(schema, rule) {
  const names = new Names(new Texts([schema], () => ({ lookedIn: '' })));
  const none = new Set();
  const meaning = { edition: EDITIONS[2], unchecked: none, disabledFeatures: none, treated: none };
  return resolve(names, [names.find(rule)], meaning, newComparisonBudget(), () => {})[0].body;
}

/** Draws the hex of an item. Below some depth it takes no more than it must. */
export function drawerOf(pick) {
  const oneOf = (all) => all[pick(all.length)];
  const within = ([min, max]) => oneOf([min, max, min + BigInt(pick(300))].filter((each) => each <= max));
  const size = ({ sizes: [[min, max]] }) => Number(within([min, max > 500n ? min + 40n : max]));
  const string = (content) => head(2, content.length / 2) + content;
  const container = (major, items, count) =>
    pick(6) ? head(major, count) + items.join('') : `${(major * 32 + 31).toString(16)}${items.join('')}ff`;

  const entries = (group, depth, isMap) =>
    oneOf(group).flatMap(({ min, max, key, value }) =>
      Array.from({ length: Math.min(max, min + (depth > 9 ? 0 : pick(3))) }).flatMap(() => {
        const meaning = underlyingType(value);
        if (meaning.kind === 'group') return entries(meaning.group, depth, isMap);
        return isMap ? [draw(key, depth + 1), draw(value, depth + 1)] : [draw(value, depth + 1)];
      }),
    );

  function draw(given, depth) {
    const type = underlyingType(given);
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

export const ERAS = ['shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway', 'dijkstra'];

// An index is a `number`, so we stop at 2^53 - 1. The ledger stops at 2^32, which Byron's schema says only in the name.
export const schemaOf = (era) => corpusText(`cddl/cardano/${era}.cddl`).replace(/^u32 = uint$/m, 'u32 = uint .size 4');
