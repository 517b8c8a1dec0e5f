// Seeing through the groups that a group names.
import type { At } from '../../generator/fault';
import type { Shape } from '../../generator/shapes';
import type { Edition } from '../edition';
import { isBare, isOnce } from '../parse/syntax';
import { type Entry, type Group, isDisabled, meaningOf, type Type } from '../resolve/types';

/** What laying out a group needs of the whole. */
export interface Context {
  readonly edition: Edition;
  readonly ignoresKeys: boolean;
  shapeOf(type: Type): Shape;
  /** Counts against the limit of a schema's size. */
  spend(at: At, parts?: number): void;
  /** Counts against the limit of the work that grows with the square of a choice or a map. */
  compare(at: At, comparisons: number): void;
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

/** Whether a feature that is switched off has taken an entry's key or value. */
const isOff = ({ key, value }: Entry): boolean => [key, value].some((type) => type && isDisabled(meaningOf(type)));

const isVoid = (entry: Entry): boolean =>
  entry.max === 0 || (entry.min === 0 && (groupOf(entry)?.length === 0 || isOff(entry)));

/** Entries with each group that is there once, and has no choice, spliced in. */
function spliced(entries: readonly Entry[], context: Context): Entry[] {
  return entries.flatMap((entry) => {
    context.spend(entry.at);
    const group = groupOf(entry);
    if (isVoid(entry)) return [];
    if (group?.length === 1 && isOnce(entry)) return spliced(group[0], context);
    // Parentheses that were kept for the comment in them.
    const inner = entry.value.kind === 'group' && !group ? entry.value.group[0][0] : undefined;
    return inner ? [{ ...entry, value: inner.value, comment: entry.comment ?? inner.comment }] : [entry];
  });
}

/** The alternatives of a group, with those of any group that is all of one of them. */
export function branchesOf(group: Group, context: Context): Branch[] {
  return group.flatMap((written) => {
    const named = written.length === 1 && isBare(written[0]) ? written[0].value : undefined;
    const ruleName = named?.kind === 'rule' ? named.written : undefined;
    const entries = spliced(written, context);
    if (entries.some(isOff)) return [];
    const choice = entries.length === 1 && isOnce(entries[0]) ? groupOf(entries[0]) : undefined;
    return choice ? branchesOf(choice, context) : [{ entries, ruleName }];
  });
}
