import { SchemaFault } from '../../generator/fault';
import { chainTooLong, MAX_RULE_CHAIN } from '../../generator/limits';
import type { Rule, Type } from './types';

/** Returns the child types that are matched without entering a nested item, including the entries of a group. */
function inPlace(type: Type): readonly Type[] {
  if (type.kind === 'choice') return type.options;
  if (type.kind === 'both') return [type.type, type.other];
  if (type.kind !== 'group') return [];
  return type.group.flatMap((entries) => entries.map(({ value }) => value));
}

/** Creates the fault for a rule that refers to itself with no array, map, tag or byte string in between. */
function selfReference({ name }: Rule, { at }: Type): SchemaFault {
  return new SchemaFault(`${name} refers to itself outside any array, map or tag, which is not supported`, at);
}

/** Throws for left recursion, for a group that contains itself, and for a chain of rule names that is too long. */
export function checkRecursion(rules: readonly Rule[]): void {
  /** The length of the longest chain of rule names from each type that has been fully visited. */
  const lengths = new Map<Type, number>();
  const visiting = new Set<Rule>();
  const lengthOf = (type: Type): number => {
    let length = lengths.get(type);
    if (length !== undefined) return length;
    if (type.kind === 'rule') {
      if (visiting.has(type.rule)) throw selfReference(type.rule, type);
      if (visiting.size > MAX_RULE_CHAIN) throw chainTooLong(type.at);
      visiting.add(type.rule);
      length = 1 + lengthOf(type.rule.body!);
      visiting.delete(type.rule);
      if (length > MAX_RULE_CHAIN) throw chainTooLong(type.at);
    } else {
      length = inPlace(type).reduce((longest, inner) => Math.max(longest, lengthOf(inner)), 0);
    }
    lengths.set(type, length);
    return length;
  };
  for (const rule of rules) {
    visiting.add(rule);
    lengthOf(rule.body!);
    visiting.delete(rule);
  }
}
