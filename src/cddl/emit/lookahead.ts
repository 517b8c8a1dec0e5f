// The conditions that look at what is next.
import { quote } from '../../bytes/quote';
import { type Next, oneOf } from '../../match/look';
import { entriesOf, ITEM_KINDS, UNSAFE } from '../plan/heads';
import type { Head, Heads } from '../plan/shapes';
import type { Range } from '../resolve/ranges';
import { literal } from './code';
import type { Scope } from './scope';

const PROBES = { next: 'next', int: 'peekInt', tag: 'peekTag', text: 'peekText', first: 'inside' };

/** Gives the expression for one look at a reader. */
export type Look = (probe: keyof typeof PROBES, reader: string) => string;

/** Looks afresh each time. */
export const lookNow: Look = (probe, reader) => `Match.${PROBES[probe]}(${reader})`;

/** Looks once, for several conditions: each probe that they use becomes a declaration in `declarations`. */
export function lookOnce(scope: Scope, declarations: string[]): Look {
  const names = new Map<string, string>();
  return (probe, reader) => {
    const value = lookNow(probe, reader);
    if (!names.has(value)) {
      names.set(value, scope.variable(probe));
      declarations.push(`const ${names.get(value)} = ${value};`);
    }
    return names.get(value)!;
  };
}

function rangeCondition([min, max]: Range, value: string): string {
  if (max === UNSAFE) return `${value} >= ${min === -UNSAFE ? -Infinity : min}`;
  if (min === -UNSAFE) return `${value} <= ${max}`;
  return min === max ? `${value} === ${min}` : `${value} >= ${min} && ${value} <= ${max}`;
}

const either = (conditions: readonly string[]): string =>
  conditions.map((each) => (conditions.length > 1 && each.includes(' && ') ? `(${each})` : each)).join(' || ') ||
  'false';

/** A condition that may stand beside `&&`. */
export const operand = (condition: string): string => (condition.includes(' || ') ? `(${condition})` : condition);

/** Whether what is next in `reader` is one of `heads`. */
export function conditionOf(heads: Heads, reader: string, look: Look): string {
  const isAnyItem = ITEM_KINDS.every(
    (kind) => heads[kind] && !heads[kind].ranges && !heads[kind].texts && !heads[kind].first,
  );
  if (isAnyItem && !heads.end) return `${look('next', reader)} !== 'end'`;
  return either(
    entriesOf(heads).flatMap(([kind, { ranges, texts, first }]) => {
      if (ranges) return ranges.map((range) => rangeCondition(range, look(kind === 'tag' ? 'tag' : 'int', reader)));
      if (texts) return texts.map((text) => `${look('text', reader)} === ${literal(text)}`);
      const isKind = `${look('next', reader)} === '${kind}'`;
      return first ? `${isKind} && ${operand(conditionOf(first, look('first', reader), look))}` : isKind;
    }),
  );
}

const NAMES: Partial<Record<Next, string>> = {
  int: 'an integer',
  bytes: 'a byte string',
  text: 'a text string',
  array: 'an array',
  map: 'a map',
  tag: 'a tag',
  float: 'a float',
  simple: 'a simple value',
  end: 'nothing more',
};

function namesOf(kind: Next, { ranges, texts, first }: Head): string[] {
  const span = ([min, max]: Range): string =>
    min === max ? `${min}` : `${min === -UNSAFE ? 'up' : min} ${max === UNSAFE ? 'and up' : `to ${max}`}`;
  if (ranges) return ranges.map((range) => (kind === 'tag' ? `tag ${span(range)}` : span(range)));
  if (texts) return texts.map((text) => quote(text));
  return [`${NAMES[kind] ?? kind}${first ? ` that starts with ${describeHeads(first)}` : ''}`];
}

/** What a message calls some heads. */
export function describeHeads(heads: Heads): string {
  return oneOf(entriesOf(heads).flatMap(([kind, head]) => namesOf(kind, head)));
}
