// The shape of what is inside an array.
import { isBare, isOnce } from '../parse/syntax';
import { constantOf, type Entry, type Group } from '../resolve/schema';
import { type Branch, branchesOf, groupOf, type Planning } from './groups';
import { namedFor, nameSiblings } from './naming';
import { fieldsOf, type Part, type RecordShape, type Shape, UNGUARDED } from './shapes';

/** The shape of one occurrence of an entry, as a value of its own. */
function elementOf(entry: Entry, planning: Planning): Shape {
  const group = groupOf(entry);
  if (!group) return planning.shapeOf(entry.value);
  const branches = branchesOf(group, planning);
  const areItems = branches.every(({ entries }) => entries.length === 1 && isBare(entries[0]));
  if (areItems) {
    return planning.shapeOf({ at: entry.at, kind: 'choice', options: branches.map(({ entries }) => entries[0].value) });
  }
  return branches.length === 1 ? recordOf(branches[0].entries, planning) : unionOf(branches, planning);
}

function repeatOf(entry: Entry, planning: Planning): Shape {
  return {
    kind: 'repeat',
    shape: elementOf(entry, planning),
    min: entry.min,
    max: entry.max,
    guard: UNGUARDED,
    mayStall: false,
  };
}

function recordOf(all: readonly Entry[], planning: Planning): RecordShape {
  let index = 0;
  // In an optional part a constant is kept, since it may be all that shows the part to be there.
  const partOf = (entry: Entry, keepsConstants: boolean): Part => {
    if (entry.max > 1) {
      return { role: 'field', shape: repeatOf(entry, planning), ...namedFor(entry, `item${index++}`, true) };
    }
    if (!isOnce(entry)) {
      const once = { ...entry, min: 1 };
      const branches = branchesOf([[once]], planning);
      const parts = (branches.length === 1 ? branches[0].entries : [once]).map((inner) => partOf(inner, true));
      return { role: 'optional', shape: { kind: 'record', parts }, guard: UNGUARDED };
    }
    const shape = elementOf(entry, planning);
    const named = namedFor(entry, `item${index++}`);
    const isLabelled = entry.key !== undefined || named.candidates[0] !== undefined;
    const isConstant = shape.kind === 'scalar' && constantOf(shape.scalar) !== undefined;
    return isConstant && !isLabelled && !keepsConstants
      ? { role: 'constant', shape }
      : { role: 'field', shape, ...named };
  };
  const record: RecordShape = { kind: 'record', parts: all.map((entry) => partOf(entry, false)) };
  nameSiblings(fieldsOf(record).map(({ field }) => field));
  return record;
}

function unionOf(branches: readonly Branch[], planning: Planning): Shape {
  const alternatives = branches.map(({ entries, ruleName }) => ({
    shape: recordOf(entries, planning),
    ruleName,
    isNamed: true,
    guard: UNGUARDED,
  }));
  return { kind: 'union', alternatives, isGroup: true, isLast: false };
}

/** The shape of a run of items that is all of an array or a sequence. */
export function runOf(group: Group, planning: Planning): Shape {
  const branches = branchesOf(group, planning);
  if (branches.length !== 1) return unionOf(branches, planning);
  const [{ entries }] = branches;
  return entries.length === 1 && entries[0].max > 1 ? repeatOf(entries[0], planning) : recordOf(entries, planning);
}
