// The schema constants that reach generated values: the named values of `&(a: 1, b: 2)`, and `.default` values.
import { SchemaFault } from '../../generator/fault';
import { Cost } from '../../generator/limits';
import { isValueOf } from '../../generator/membership';
import { camelCase, nameSiblings } from '../../generator/names';
import { closure } from '../../generator/plan/graph';
import { type Constant, isPrimitiveSimple } from '../../generator/scalars';
import type { Definition, Fallback } from '../../generator/shapes';
import { soleEntry } from '../parse/syntax';
import { constantOf, isScalar, type Type, underlyingType, unwrapped } from '../resolve/types';
import { groupOf, type LayoutContext } from './groups';
import { leavesOf } from './overlap';

const isPrimitive = (constant: Constant | undefined): constant is Constant =>
  constant !== undefined &&
  constant.type !== 'bytes' &&
  (constant.type !== 'simple' || isPrimitiveSimple(constant.value));

/** Returns the named constants of a rule, from its own `&(…)` or from those of its alternatives, such as plugs. */
export function namesOf(body: Type): Definition['names'] {
  const entries = body.names ?? (body.kind === 'choice' ? body.options.flatMap(({ names }) => names ?? []) : []);
  const constants = [...new Map(entries)].flatMap(([name, type]) => {
    const constant = constantOf(underlyingType(type));
    return isPrimitive(constant) ? [{ name, constant }] : [];
  });
  const names = nameSiblings(constants.map(({ name }, i) => [camelCase(name), `item${i}`]));
  return names.length > 0 ? names.map((name, i) => [name, constants[i].constant]) : undefined;
}

/** Whether a type is an array or a table with one repeated entry, and may be empty. */
function isList(type: Type): boolean {
  const sole = type.kind === 'array' || type.kind === 'map' ? soleEntry(type.group) : undefined;
  const isFields = type.kind === 'map' && (!sole?.key || constantOf(underlyingType(sole.key)));
  return sole !== undefined && sole.min === 0 && sole.max > 1 && !isFields && !groupOf(sole);
}

/**
 * Returns the value to fill in when an optional entry of this type is missing. That is its `.default`, if the default
 * is a constant, an empty array or an empty map.
 */
export function fallbackOf(type: Type, context: LayoutContext): Fallback | undefined {
  if (!context.edition.fillsDefaults) return undefined;
  const next = (each: Type): readonly Type[] =>
    each.kind === 'choice'
      ? each.options
      : [each.kind === 'rule' ? each.rule.body : unwrapped(each)].filter((inner) => inner !== undefined);
  const within = [...closure([type], next)];
  context.compare(type.at, Cost.Type * within.length);
  const given = within.find(({ fallback }) => fallback)?.fallback;
  if (!given) return undefined;
  const underlying = underlyingType(given);
  const constant = constantOf(underlying);
  const leaves = leavesOf(type);
  if (!constant) {
    const isEmpty = 'group' in underlying && underlying.group.flat().length === 0;
    return isEmpty && leaves.length === 1 && leaves[0].kind === underlying.kind && isList(leaves[0])
      ? { type: underlying.kind === 'map' ? 'empty map' : 'empty array' }
      : undefined;
  }
  // Generated code may build a default by decoding it, and for these kinds that could need the same default again.
  if (leaves.some(({ kind }) => kind === 'embedded' || kind === 'both')) return undefined;
  // `float .default 1` is common, and means 1.0.
  const candidates: Constant[] =
    constant.type === 'int' ? [constant, { type: 'float', value: Number(constant.value) }] : [constant];
  const meter = (steps: number): void => context.compare(given.at, steps);
  const valid = candidates.find((each) => leaves.some((leaf) => isScalar(leaf) && isValueOf(leaf, each, meter)));
  if (!valid) throw new SchemaFault('the .default is not a value of its type', given.at);
  return valid;
}
