// Seeing through the groups that a group names.
import { isBare, isOnce } from '../parse/syntax';
import { type Entry, type Group, meaningOf, type Type } from '../resolve/schema';
import type { Shape } from './shapes';

/** What the planning of a group needs of the planner. */
export interface Planning {
  shapeOf(type: Type): Shape;
  /** Counts one part against the limit of a schema's size. */
  spend(entry: Pick<Entry, 'at'>): void;
}

/** One alternative of a group, and the rule that it is all of. */
export interface Branch {
  readonly entries: readonly Entry[];
  readonly ruleName?: string;
}

/** The group that an entry stands for, unless it stands for a type. */
export function groupOf({ value }: Entry): Group | undefined {
  const meaning = meaningOf(value);
  return meaning.kind === 'group' ? meaning.group : undefined;
}

const isVoid = (entry: Entry): boolean => entry.max === 0 || (entry.min === 0 && groupOf(entry)?.length === 0);

/** Entries with each group that is there once, and has no choice, spliced in. */
function spliced(entries: readonly Entry[], planning: Planning): Entry[] {
  return entries.flatMap((entry) => {
    planning.spend(entry);
    const group = groupOf(entry);
    if (isVoid(entry)) return [];
    if (group?.length === 1 && isOnce(entry)) return spliced(group[0], planning);
    // Parentheses that were kept for the comment in them.
    const inner = entry.value.kind === 'group' && !group ? entry.value.group[0][0] : undefined;
    return inner ? [{ ...entry, value: inner.value, comment: entry.comment ?? inner.comment }] : [entry];
  });
}

/** The alternatives of a group, with those of any group that is all of one of them. */
export function branchesOf(group: Group, planning: Planning): Branch[] {
  return group.flatMap((written) => {
    const named = written.length === 1 && isBare(written[0]) ? written[0].value : undefined;
    const ruleName = named?.kind === 'rule' ? named.rule.name : undefined;
    const entries = spliced(written, planning);
    const choice = entries.length === 1 && isOnce(entries[0]) ? groupOf(entries[0]) : undefined;
    return choice ? branchesOf(choice, planning) : [{ entries, ruleName }];
  });
}
