// Flattens groups by expanding the other groups that they refer to.
import type { SchemaPosition } from '../../generator/fault';
import type { Shape } from '../../generator/shapes';
import type { Edition } from '../edition';
import { isBare, isOnce } from '../parse/syntax';
import { type Entry, type Group, isDisabled, type Type, underlyingType } from '../resolve/types';

/** The settings and services that laying out a group needs from the layout of the whole schema. */
export interface LayoutContext {
  readonly edition: Edition;
  readonly ignoresKeys: boolean;
  shapeOf(type: Type): Shape;
  /** Charges work to the budget for the schema's expanded size. */
  spend(at: SchemaPosition, parts?: number): void;
  /** Charges work to the budget for comparisons, which grow quadratically with the size of a choice or a map. */
  compare(at: SchemaPosition, comparisons: number): void;
}

/** One alternative of a group choice. `ruleName` is set if the alternative is just a reference to that rule. */
export interface Branch {
  readonly entries: readonly Entry[];
  readonly ruleName?: string;
}

/** Returns the group that an entry's value stands for, or `undefined` if the value is a type. */
export function groupOf({ value }: Entry): Group | undefined {
  const underlying = underlyingType(value);
  return underlying.kind === 'group' ? underlying.group : undefined;
}

/** Whether an entry's key or value belongs to a disabled feature. */
const isDisabledEntry = ({ key, value }: Entry): boolean =>
  [key, value].some((type) => type && isDisabled(underlyingType(type)));

/** Whether an entry can be dropped, because its only possible number of occurrences is zero. */
const isVoid = (entry: Entry): boolean =>
  entry.max === 0 || (entry.min === 0 && (groupOf(entry)?.length === 0 || isDisabledEntry(entry)));

/** Replaces each nested group with its entries, if the group occurs exactly once and has no choice. */
function spliced(entries: readonly Entry[], context: LayoutContext): Entry[] {
  return entries.flatMap((entry) => {
    context.spend(entry.at);
    const group = groupOf(entry);
    if (isVoid(entry)) return [];
    if (group?.length === 1 && isOnce(entry)) return spliced(group[0], context);
    // Remove parentheses that the parser kept only because they contain a comment.
    const inner = entry.value.kind === 'group' && !group ? entry.value.group[0][0] : undefined;
    return inner ? [{ ...entry, value: inner.value, comment: entry.comment ?? inner.comment }] : [entry];
  });
}

/** Returns the alternatives of a group. An alternative that is just another group choice is flattened into them. */
export function branchesOf(group: Group, context: LayoutContext): Branch[] {
  return group.flatMap((written) => {
    const named = written.length === 1 && isBare(written[0]) ? written[0].value : undefined;
    const ruleName = named?.kind === 'rule' ? named.written : undefined;
    const entries = spliced(written, context);
    if (entries.some(isDisabledEntry)) return [];
    const choice = entries.length === 1 && isOnce(entries[0]) ? groupOf(entries[0]) : undefined;
    return choice ? branchesOf(choice, context) : [{ entries, ruleName }];
  });
}
