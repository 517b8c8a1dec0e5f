// The constants of a schema that users get: the names in `&(a: 1, b: 2)`, and defaults.
import { sizeOfString } from '../../generator/encoding';
import { SchemaFault } from '../../generator/fault';
import { camelCase, nameSiblings } from '../../generator/names';
import { closure } from '../../generator/plan/graph';
import { only, overlap } from '../../generator/ranges';
import { type Constant, isWord } from '../../generator/scalars';
import type { Definition, Fallback } from '../../generator/shapes';
import { soleEntry } from '../parse/syntax';
import { constantOf, meaningOf, parenthesized, type Type } from '../resolve/types';
import { groupOf } from './groups';
import { admits, leavesOf } from './overlap';

const isPrimitive = (constant: Constant | undefined): constant is Constant =>
  constant !== undefined && constant.type !== 'bytes' && (constant.type !== 'simple' || isWord(constant.value));

/** The names of the values of a rule with this body: its own, or those of what has been plugged into it. */
export function namesOf(body: Type): Definition['names'] {
  const entries = body.names ?? (body.kind === 'choice' ? body.options.flatMap(({ names }) => names ?? []) : []);
  const constants = [...new Map(entries)].flatMap(([name, type]) => {
    const constant = constantOf(meaningOf(type));
    return isPrimitive(constant) ? [{ name, constant }] : [];
  });
  const names = nameSiblings(constants.map(({ name }, i) => [camelCase(name), `item${i}`]));
  return names.length > 0 ? names.map((name, i) => [name, constants[i].constant]) : undefined;
}

function holds(leaf: Type, constant: Constant): boolean {
  if (leaf.kind === 'simple') return constant.type === 'simple' && leaf.values.includes(constant.value);
  if ((leaf.kind !== 'text' && leaf.kind !== 'bytes') || leaf.kind !== constant.type) {
    return admits(leaf, constant) !== 'no';
  }
  const size = sizeOfString(leaf.kind, constant.value);
  return leaf.values?.includes(constant.value) ?? overlap(leaf.sizes, only(BigInt(size)));
}

/** Whether a type's value is a list that may be empty. */
function isList(type: Type): boolean {
  const sole = type.kind === 'array' || type.kind === 'map' ? soleEntry(type.group) : undefined;
  const isFields = type.kind === 'map' && (!sole?.key || constantOf(meaningOf(sole.key)));
  return sole !== undefined && sole.min === 0 && sole.max > 1 && !isFields && !groupOf(sole);
}

/** What to fill in for an optional entry of this type: its `.default`, if that is a constant or an empty list. */
export function fallbackOf(type: Type): Fallback | undefined {
  const next = (each: Type): readonly Type[] =>
    each.kind === 'choice'
      ? each.options
      : [each.kind === 'rule' ? each.rule.body : parenthesized(each)].filter((inner) => inner !== undefined);
  const given = [...closure([type], next)].find(({ fallback }) => fallback)?.fallback;
  if (!given) return undefined;
  const meaning = meaningOf(given);
  const constant = constantOf(meaning);
  const leaves = leavesOf(type);
  if (!constant) {
    const isEmpty = 'group' in meaning && meaning.group.flat().length === 0;
    return isEmpty && leaves.length === 1 && leaves[0].kind === meaning.kind && isList(leaves[0])
      ? { type: 'empty list' }
      : undefined;
  }
  // Reading the default could otherwise need the default.
  if (leaves.some(({ kind }) => kind === 'embedded' || kind === 'both')) return undefined;
  // `float .default 1` is common, and means 1.0.
  const spellings: Constant[] =
    constant.type === 'int' ? [constant, { type: 'float', value: Number(constant.value) }] : [constant];
  const fitting = spellings.find((each) => leaves.some((leaf) => holds(leaf, each)));
  if (!fitting) throw new SchemaFault('the .default is not a value of its type', given.at);
  return fitting;
}
