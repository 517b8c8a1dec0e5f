// Builds the shape of an array's contents.
import { nameSiblings } from '../../generator/names';
import { constantOfShape, type Part, type RecordShape, type Shape } from '../../generator/shapes';
import { isBare, isOnce } from '../parse/syntax';
import type { Entry, Group } from '../resolve/types';
import { fallbackOf } from './constants';
import { type Branch, branchesOf, groupOf, type LayoutContext } from './groups';
import { type Candidates, candidatesOf, commentOf } from './naming';

/** Builds a part of a record, once the names of all the record's properties have been chosen. */
type UnnamedPart = (names: readonly string[]) => Part;

/** Returns the shape of a single occurrence of an entry. */
function elementOf(entry: Entry, context: LayoutContext): Shape {
  const group = groupOf(entry);
  if (!group) return context.shapeOf(entry.value);
  const branches = branchesOf(group, context);
  const areItems = branches.every(({ entries }) => entries.length === 1 && isBare(entries[0]));
  if (areItems) {
    return context.shapeOf({ at: entry.at, kind: 'choice', options: branches.map(({ entries }) => entries[0].value) });
  }
  return branches.length === 1 ? recordOf(branches[0].entries, context) : unionOf(branches, context);
}

const repeatOf = (entry: Entry, context: LayoutContext): Shape => ({
  kind: 'repeat',
  shape: elementOf(entry, context),
  min: entry.min,
  max: entry.max,
});

function recordOf(all: readonly Entry[], context: LayoutContext): RecordShape {
  const siblings: Candidates[] = [];
  let count = 0;
  /** `within` is set inside an optional part, and says whether this entry is the only one in that part. */
  const partOf = (entry: Entry, within?: 'alone' | 'with others'): UnnamedPart => {
    const isList = entry.max > 1;
    if (!isList && !isOnce(entry)) {
      const once = { ...entry, min: 1 };
      const branches = branchesOf([[once]], context);
      const entries = branches.length === 1 ? branches[0].entries : [once];
      const parts = entries.map((inner) => partOf(inner, entries.length === 1 && !within ? 'alone' : 'with others'));
      return (names) => ({ role: 'optional', shape: { kind: 'record', parts: parts.map((part) => part(names)) } });
    }
    const shape = isList ? repeatOf(entry, context) : elementOf(entry, context);
    const candidates = candidatesOf(entry, { defaultName: `item${count++}`, isList }, context.edition);
    // In an optional part, a constant stays a property, because it may be the only sign that the part is present.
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

function unionOf(branches: readonly Branch[], context: LayoutContext): Shape {
  const alternatives = branches.map(({ entries, ruleName }) => ({
    shape: recordOf(entries, context),
    name: ruleName,
    isNamed: true,
  }));
  return { kind: 'union', alternatives, isGroup: true };
}

/** Returns the shape of the item sequence that fills a whole array or CBOR sequence. */
export function itemSequenceOf(group: Group, context: LayoutContext): Shape {
  const branches = branchesOf(group, context);
  if (branches.length !== 1) return unionOf(branches, context);
  const [{ entries }] = branches;
  return entries.length === 1 && entries[0].max > 1 ? repeatOf(entries[0], context) : recordOf(entries, context);
}
