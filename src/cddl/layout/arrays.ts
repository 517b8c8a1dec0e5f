// The shape of what is inside an array.
import { nameSiblings } from '../../generator/names';
import { constantOfShape, type Part, type RecordShape, type Shape } from '../../generator/shapes';
import { isBare, isOnce } from '../parse/syntax';
import type { Entry, Group } from '../resolve/types';
import { fallbackOf } from './constants';
import { type Branch, branchesOf, type Context, groupOf } from './groups';
import { type Candidates, candidatesOf, commentOf } from './naming';

/** A part, once the names of all the record's properties are known. */
type Unnamed = (names: readonly string[]) => Part;

/** The shape of one occurrence of an entry, as a value of its own. */
function elementOf(entry: Entry, context: Context): Shape {
  const group = groupOf(entry);
  if (!group) return context.shapeOf(entry.value);
  const branches = branchesOf(group, context);
  const areItems = branches.every(({ entries }) => entries.length === 1 && isBare(entries[0]));
  if (areItems) {
    return context.shapeOf({ at: entry.at, kind: 'choice', options: branches.map(({ entries }) => entries[0].value) });
  }
  return branches.length === 1 ? recordOf(branches[0].entries, context) : unionOf(branches, context);
}

const repeatOf = (entry: Entry, context: Context): Shape => ({
  kind: 'repeat',
  shape: elementOf(entry, context),
  min: entry.min,
  max: entry.max,
});

function recordOf(all: readonly Entry[], context: Context): RecordShape {
  const siblings: Candidates[] = [];
  let count = 0;
  /** `within` is what an optional part has: just this entry, or more. */
  const partOf = (entry: Entry, within?: 'alone' | 'with others'): Unnamed => {
    const isList = entry.max > 1;
    if (!isList && !isOnce(entry)) {
      const once = { ...entry, min: 1 };
      const branches = branchesOf([[once]], context);
      const entries = branches.length === 1 ? branches[0].entries : [once];
      const parts = entries.map((inner) => partOf(inner, entries.length === 1 && !within ? 'alone' : 'with others'));
      return (names) => ({ role: 'optional', shape: { kind: 'record', parts: parts.map((part) => part(names)) } });
    }
    const shape = isList ? repeatOf(entry, context) : elementOf(entry, context);
    const candidates = candidatesOf(entry, { lastResort: `item${count++}`, isList }, context.edition);
    // In an optional part a constant is kept, since it may be all that shows the part to be there.
    const isOnlyChecked = constantOfShape(shape) && !entry.key && candidates[0] === undefined && !within;
    if (isOnlyChecked) return () => ({ role: 'constant', shape });
    const index = siblings.push(candidates) - 1;
    const fallback = within === 'alone' && !isList ? fallbackOf(entry.value, context) : undefined;
    return (names) => ({
      role: 'field',
      shape,
      name: names[index],
      origin: entry.origin,
      fallback,
      comment: commentOf(entry),
    });
  };
  const parts = all.map((entry) => partOf(entry));
  const names = nameSiblings(siblings);
  return { kind: 'record', parts: parts.map((part) => part(names)) };
}

function unionOf(branches: readonly Branch[], context: Context): Shape {
  const alternatives = branches.map(({ entries, ruleName }) => ({
    shape: recordOf(entries, context),
    name: ruleName,
    isNamed: true,
  }));
  return { kind: 'union', alternatives, isGroup: true };
}

/** The shape of a run of items that is all of an array or a sequence. */
export function runOf(group: Group, context: Context): Shape {
  const branches = branchesOf(group, context);
  if (branches.length !== 1) return unionOf(branches, context);
  const [{ entries }] = branches;
  return entries.length === 1 && entries[0].max > 1 ? repeatOf(entries[0], context) : recordOf(entries, context);
}
