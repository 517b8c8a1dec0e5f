// The constants of a schema that users get: the names in `&(a: 1, b: 2)`, and defaults.
import { SchemaFault } from '../../generator/fault';
import { Cost } from '../../generator/limits';
import { isValueOf } from '../../generator/membership';
import { camelCase, nameSiblings } from '../../generator/names';
import { closure } from '../../generator/plan/graph';
import { type Constant, isWord } from '../../generator/scalars';
import type { Definition, Fallback } from '../../generator/shapes';
import { soleEntry } from '../parse/syntax';
import { constantOf, isScalar, meaningOf, type Type, unwrapped } from '../resolve/types';
import { type Context, groupOf } from './groups';
import { leavesOf } from './overlap';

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

/** Whether a type's value is a list that may be empty. */
function isList(type: Type): boolean {
  const sole = type.kind === 'array' || type.kind === 'map' ? soleEntry(type.group) : undefined;
  const isFields = type.kind === 'map' && (!sole?.key || constantOf(meaningOf(sole.key)));
  return sole !== undefined && sole.min === 0 && sole.max > 1 && !isFields && !groupOf(sole);
}

/** What to fill in for an optional entry of this type: its `.default`, if that is a constant or an empty list. */
export function fallbackOf(type: Type, context: Context): Fallback | undefined {
  if (!context.edition.fillsDefaults) return undefined;
  const next = (each: Type): readonly Type[] =>
    each.kind === 'choice'
      ? each.options
      : [each.kind === 'rule' ? each.rule.body : unwrapped(each)].filter((inner) => inner !== undefined);
  const within = [...closure([type], next)];
  context.compare(type.at, Cost.Type * within.length);
  const given = within.find(({ fallback }) => fallback)?.fallback;
  if (!given) return undefined;
  const meaning = meaningOf(given);
  const constant = constantOf(meaning);
  const leaves = leavesOf(type);
  if (!constant) {
    const isEmpty = 'group' in meaning && meaning.group.flat().length === 0;
    return isEmpty && leaves.length === 1 && leaves[0].kind === meaning.kind && isList(leaves[0])
      ? { type: meaning.kind === 'map' ? 'empty map' : 'empty array' }
      : undefined;
  }
  // Reading the default could otherwise need the default.
  if (leaves.some(({ kind }) => kind === 'embedded' || kind === 'both')) return undefined;
  // `float .default 1` is common, and means 1.0.
  const spellings: Constant[] =
    constant.type === 'int' ? [constant, { type: 'float', value: Number(constant.value) }] : [constant];
  const meter = (steps: number): void => context.compare(given.at, steps);
  const fitting = spellings.find((each) => leaves.some((leaf) => isScalar(leaf) && isValueOf(leaf, each, meter)));
  if (!fitting) throw new SchemaFault('the .default is not a value of its type', given.at);
  return fitting;
}
