import { SchemaFault } from '../../generator/fault';
import { chainTooLong, LONGEST_CHAIN } from '../../generator/limits';
import type { Rule, Type } from './types';

/** The types that are matched at the very place where `type` is, or that are spliced in with it. */
function inPlace(type: Type): readonly Type[] {
  if (type.kind === 'choice') return type.options;
  if (type.kind === 'both') return [type.type, type.other];
  if (type.kind !== 'group') return [];
  return type.group.flatMap((entries) => entries.map(({ value }) => value));
}

/** The fault for a rule that leads back to itself with no array, map, tag or byte string between. */
function selfReference({ name }: Rule, { at }: Type): SchemaFault {
  return new SchemaFault(`${name} refers to itself outside any array, map or tag, which is not supported`, at);
}

/** Throws for left recursion, for a group that is spliced into itself, and for too long a chain of names. */
export function checkRecursion(rules: readonly Rule[]): void {
  /** The longest chain from each type that is done. */
  const lengths = new Map<Type, number>();
  const open = new Set<Rule>();
  const lengthOf = (type: Type): number => {
    let length = lengths.get(type);
    if (length !== undefined) return length;
    if (type.kind === 'rule') {
      if (open.has(type.rule)) throw selfReference(type.rule, type);
      if (open.size > LONGEST_CHAIN) throw chainTooLong(type.at);
      open.add(type.rule);
      length = 1 + lengthOf(type.rule.body!);
      open.delete(type.rule);
      if (length > LONGEST_CHAIN) throw chainTooLong(type.at);
    } else {
      length = inPlace(type).reduce((longest, inner) => Math.max(longest, lengthOf(inner)), 0);
    }
    lengths.set(type, length);
    return length;
  };
  for (const rule of rules) {
    open.add(rule);
    lengthOf(rule.body!);
    open.delete(rule);
  }
}
