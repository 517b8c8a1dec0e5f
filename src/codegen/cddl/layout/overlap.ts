// Conservative tests of which items a type can match, for merging choices and laying out maps. The leaves of a type are
// the alternatives that remain after following all rule names and flattening all choices. With `n = int / nil`, the
// leaves of `n / text` are `uint`, `nint`, `nil` and `text`.
import { type Budget, Cost } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import { isMember, membersOf, overlap, singleton, sizeOf, UNSIGNED } from '../../generator/ranges';
import { type Constant, identityOf, isOnlySized } from '../../generator/scalars';
import { isOnce } from '../parse/syntax';
import { constantOf, type Entry, type Type, underlyingType } from '../resolve/types';
import { groupOf } from './groups';

/** Two types are compared through this many levels of arrays and tags. Below that, they are assumed to overlap. */
const MAX_COMPARISON_DEPTH = 4;

/** Returns the leaves of a type in source order, without duplicates. */
export function leavesOf(root: Type): Type[] {
  const seen = new Set<Type>();
  const within = (type: Type): Type[] => {
    const underlying = underlyingType(type);
    if (seen.has(underlying)) return [];
    seen.add(underlying);
    return underlying.kind === 'choice' ? underlying.options.flatMap(within) : [underlying];
  };
  return within(root);
}

function listedBy(leaf: Type): Constant[] | undefined {
  if (leaf.kind === 'int' && leaf.tests.length === 0 && (leaf.isListed || sizeOf(leaf.ranges) === 1n)) {
    return membersOf(leaf.ranges).map((value) => ({ type: 'int', value }));
  }
  const constant = constantOf(leaf);
  return constant && [constant];
}

/** Returns the values of a type that is a constant or a choice of constants, or else `undefined`. */
export function constantsOf(type: Type): Constant[] | undefined {
  const leaves = leavesOf(type);
  // `bool` counts as a type and not as two constants, although the prelude defines it as `false / true`.
  const isBool = type.kind === 'rule' && type.rule.origin === 'prelude' && leaves.length > 1;
  const all = leaves.map(listedBy);
  if (isBool || all.length === 0 || all.includes(undefined)) return undefined;
  return [...new Map(all.flatMap((each) => each!).map((constant) => [identityOf(constant), constant])).values()];
}

function leafAdmits(leaf: Type, constant: Constant): 'yes' | 'no' | 'maybe' {
  if (leaf.kind === 'any') return 'yes';
  if (leaf.kind === 'both' || leaf.kind === 'embedded') return 'maybe';
  if (leaf.kind !== constant.type) return 'no';
  if (leaf.kind === 'int' && constant.type === 'int') {
    if (!isMember(constant.value, leaf.ranges)) return 'no';
    return leaf.tests.length === 0 ? 'yes' : 'maybe';
  }
  return (leaf.kind === 'text' || leaf.kind === 'bytes') && isOnlySized(leaf) && leaf.sizes === UNSIGNED
    ? 'yes'
    : 'maybe';
}

/**
 * Whether a constant is a value of a type. For 1, the answer is `'yes'` for `uint` and `'maybe'` for `uint .bits 0`. Do
 * not make it more precise: that would turn some maps from a union of variants into one object, and so change the
 * values that generated modules return.
 */
export function admits(type: Type, constant: Constant): 'yes' | 'no' | 'maybe' {
  const answers = leavesOf(type).map((leaf) => leafAdmits(leaf, constant));
  return answers.includes('yes') ? 'yes' : answers.includes('maybe') ? 'maybe' : 'no';
}

/** Returns the leaves of a type, with each `a .and b` replaced by the leaves of `a`. */
const bareLeavesOf = (type: Type): Type[] =>
  [...closure(leavesOf(type), (leaf) => (leaf.kind === 'both' ? leavesOf(leaf.type) : []))].filter(
    ({ kind }) => kind !== 'both',
  );

const kindOf = ({ kind }: Type): string => (kind === 'embedded' ? 'bytes' : kind === 'bignum' ? 'tag' : kind);

/** Whether two types may both match the same kind of item, such as an integer or an array. */
export function mayShareKinds(a: Type, b: Type): boolean {
  const [left, right] = [a, b].map((type) => new Set(bareLeavesOf(type).map(kindOf)));
  return left.has('any') || right.has('any') || [...left].some((kind) => right.has(kind));
}

/**
 * Returns the types that every array matching `entries` starts with, and whether they are the whole array. For
 * `[int, + text, nil]`, they are `int` and `text`.
 */
function leadingOf(entries: readonly Entry[]): { types: Type[]; isAll: boolean } {
  const open = entries.findIndex((entry) => !isOnce(entry) || groupOf(entry));
  const count = open < 0 ? entries.length : open + (entries[open].min > 0 && !groupOf(entries[open]) ? 1 : 0);
  return { types: entries.slice(0, count).map(({ value }) => value), isAll: open < 0 };
}

/** Whether some item may match both types. `false` is certain, while `true` may be a false positive. */
export function mayOverlap(left: Type, right: Type, budget: Budget, depth = 0): boolean {
  const inner = (a: Type, b: Type): boolean => depth === MAX_COMPARISON_DEPTH || mayOverlap(a, b, budget, depth + 1);
  const sequencesOverlap = (...sequences: (readonly Entry[])[]): boolean => {
    const [short, long] = sequences.map(leadingOf).sort((a, b) => a.types.length - b.types.length);
    budget.spend(left.at, sequences[0].length + sequences[1].length);
    return (
      !(short.isAll && short.types.length < long.types.length) &&
      short.types.every((type, i) => inner(type, long.types[i]))
    );
  };
  const leavesOverlap = (a: Type, b: Type): boolean => {
    if (a.kind === 'any' || b.kind === 'any') return true;
    if (a.kind === 'int' && b.kind === 'int') return overlap(a.ranges, b.ranges);
    if (a.kind === 'array' && b.kind === 'array') {
      return a.group.some((one) => b.group.some((other) => sequencesOverlap(one, other)));
    }
    if (kindOf(a) === 'tag' && kindOf(b) === 'tag') {
      const [own, other] = [a, b].map((tag) =>
        tag.kind === 'tag' ? tag.numbers : tag.kind === 'bignum' ? singleton(BigInt(tag.tag)) : [],
      );
      return overlap(own, other) && (a.kind !== 'tag' || b.kind !== 'tag' || inner(a.content, b.content));
    }
    const [one, other] = [a, b].map(constantOf);
    return kindOf(a) === kindOf(b) && (!one || !other || one.value === other.value);
  };
  // An optional tag also matches its content without the tag.
  const [as, bs] = [left, right].map((type) =>
    bareLeavesOf(type).flatMap((leaf) =>
      leaf.kind === 'tag' && leaf.isOptional ? [leaf, ...bareLeavesOf(leaf.content)] : [leaf],
    ),
  );
  budget.spend(left.at, Cost.Type * as.length * bs.length);
  return as.some((a) => bs.some((b) => leavesOverlap(a, b)));
}
