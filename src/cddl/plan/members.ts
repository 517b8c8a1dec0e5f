// A map's group as a tree over its members. Keys come in any order, so one pass gathers the members that are there,
// and the tree then says whether they go together.
import { CborSimpleValue } from '../../format/enums';
import { type At, SchemaFault } from '../error';
import { only, overlap, UNSIGNED } from '../resolve/ranges';
import { type Constant, constantOf, type Entry, isOnlySized, meaningOf, type Type } from '../resolve/schema';
import { branchesOf, groupOf, type Planning } from './groups';

const MOST_VARIANTS = 64;

/** An entry with a key. `fixed` is that key if it is one integer, string, boolean or null. */
export interface Member extends Entry {
  readonly kind: 'member';
  readonly key: Type;
  readonly fixed?: Constant;
}

/**
 * `all` of some trees, exactly `one`, or at least `some`. An optional tree is one of it and nothing. An alternative
 * that is a rule has its name.
 */
export type Tree = (Member | { readonly kind: 'all' | 'one' | 'some'; readonly trees: readonly Tree[] }) & {
  readonly ruleName?: string;
};

const NOTHING: Tree = { kind: 'all', trees: [] };

export const membersIn = (tree: Tree): Member[] => (tree.kind === 'member' ? [tree] : tree.trees.flatMap(membersIn));

/** The members that must be there whichever way the choices go. */
export const requiredIn = (tree: Tree): Member[] =>
  tree.kind === 'member' ? (tree.min > 0 ? [tree] : []) : tree.kind === 'one' ? [] : tree.trees.flatMap(requiredIn);

/** Whether a map with none of a tree's members satisfies it. */
function mayBeEmpty(tree: Tree): boolean {
  if (tree.kind === 'member') return tree.min === 0;
  return tree.kind === 'all' ? tree.trees.every(mayBeEmpty) : tree.trees.some(mayBeEmpty);
}

function optional(tree: Tree): Tree {
  if (mayBeEmpty(tree)) return tree;
  return tree.kind === 'member' && tree.min === 1 ? { ...tree, min: 0 } : { kind: 'one', trees: [tree, NOTHING] };
}

function memberOf(entry: Entry): Member {
  if (!entry.key) throw new SchemaFault('an entry of a map needs a key', entry.at);
  const constant = constantOf(meaningOf(entry.key));
  const isRare =
    constant?.type === 'simple' && (constant.value < CborSimpleValue.False || constant.value > CborSimpleValue.Null);
  const isFixed = constant?.type !== 'float' && !isRare;
  return { ...entry, kind: 'member', key: entry.key, fixed: isFixed ? constant : undefined };
}

/** A tree that may be there any number of times. A fixed key can still come only once. */
function repeated(tree: Tree, entry: Entry): Tree {
  if (tree.kind === 'member' && tree.min <= 1) return { ...tree, max: Infinity };
  if (requiredIn(tree).some(({ fixed }) => fixed)) return tree;
  const lift = (inner: Tree): Tree => {
    if (inner.kind === 'member' && (inner.fixed || inner.min === 0)) return { ...inner, max: Infinity };
    if (inner.kind === 'all') return { kind: 'all', trees: inner.trees.map(lift) };
    throw new SchemaFault(
      'in a map, a repeated group with choices or counted keys inside it needs a fixed key',
      entry.at,
    );
  };
  return lift(tree);
}

/** Alternatives that are each one pair with the same key become one pair, whose value is a choice. */
function mergeTwins(trees: readonly Tree[]): Tree[] {
  const merged: Tree[] = [];
  for (const tree of trees) {
    const index = merged.findIndex(
      (other) => tree.kind === 'member' && other.kind === 'member' && areTwins(tree, other),
    );
    if (index < 0) merged.push(tree);
    else {
      const [a, b] = [merged[index], tree] as Member[];
      const value: Type = { at: a.at, kind: 'choice', options: [a.value, b.value] };
      merged[index] = { ...a, value, min: Math.min(a.min, b.min), isCut: a.isCut || b.isCut };
    }
  }
  return merged;
}

function treeOfEntry(entry: Entry, planning: Planning): Tree {
  const group = groupOf(entry);
  if (!group) return memberOf(entry);
  if (entry.key) throw new SchemaFault('a group cannot be the value of a key; put it in [ ] or { }', entry.at);
  const trees = branchesOf(group, planning).map(({ entries, ruleName }): Tree => ({
    ...treeOf(entries, planning),
    ruleName,
  }));
  const [first] = trees;
  if (entry.max === 1) {
    const tree: Tree = trees.length === 1 ? first : { kind: 'one', trees };
    return entry.min === 0 ? optional(tree) : tree;
  }
  if (trees.length === 1 && first.kind === 'member' && first.min <= 1) {
    return { ...first, min: first.min * entry.min, max: first.max * entry.max };
  }
  if (entry.min > 1 || entry.max < Infinity) {
    throw new SchemaFault('in a map, a group of several entries takes only ?, * or +', entry.at);
  }
  const each = mergeTwins(trees).map((tree) => repeated(tree, entry));
  return { kind: entry.min === 0 || each.some(mayBeEmpty) ? 'all' : 'some', trees: each.map(optional) };
}

export function treeOf(entries: readonly Entry[], planning: Planning): Tree {
  const trees = entries.map((entry) => treeOfEntry(entry, planning));
  return trees.length === 1 ? trees[0] : { kind: 'all', trees };
}

/** Whether a type has a constant among its values. `seen` are the types that have been asked already. */
function admits(type: Type, constant: Constant, seen = new Set<Type>()): 'yes' | 'no' | 'maybe' {
  const meaning = meaningOf(type);
  if (seen.has(meaning)) return 'no';
  seen.add(meaning);
  if (meaning.kind === 'any') return 'yes';
  if (meaning.kind === 'both' || meaning.kind === 'embedded') return 'maybe';
  if (meaning.kind === 'choice') {
    const answers = meaning.options.map((option) => admits(option, constant, seen));
    return answers.includes('yes') ? 'yes' : answers.includes('maybe') ? 'maybe' : 'no';
  }
  if (meaning.kind !== constant.type) return 'no';
  if (meaning.kind === 'int' && constant.type === 'int') {
    if (!overlap(meaning.ranges, only(constant.value))) return 'no';
    return meaning.bitMask === undefined ? 'yes' : 'maybe';
  }
  const isAnyString =
    (meaning.kind === 'text' || meaning.kind === 'bytes') && isOnlySized(meaning) && meaning.sizes === UNSIGNED;
  return isAnyString ? 'yes' : 'maybe';
}

export const isSameConstant = (a: Constant, b: Constant): boolean => a.type === b.type && a.value === b.value;

const areTwins = (a: Member, b: Member): boolean =>
  a.fixed !== undefined && b.fixed !== undefined && isSameConstant(a.fixed, b.fixed);

/** A key comes once, so where one member requires it, no other can have it. */
export function withoutIdleTwins(root: Tree): Tree {
  const required = requiredIn(root);
  const pruned = (tree: Tree): Tree => {
    if (tree.kind !== 'member') return { kind: tree.kind, trees: tree.trees.map(pruned) };
    return tree.min === 0 && required.some((other) => areTwins(tree, other)) ? NOTHING : tree;
  };
  return pruned(root);
}

/** Whether a member's pair could as well be left to a wildcard that takes any count of any values. */
export function isSpare({ fixed, isCut }: Member, wildcards: readonly Member[]): boolean {
  const takesAll = ({ key, value, min, max }: Member): boolean =>
    min === 0 && max === Infinity && meaningOf(value).kind === 'any' && admits(key, fixed!) === 'yes';
  return fixed !== undefined && !isCut && wildcards.some(takesAll);
}

/** The kinds of item that a type has. */
function kindsOf(type: Type): Set<Type['kind']> {
  const kinds = new Set<Type['kind']>();
  const all = new Set([meaningOf(type)]);
  for (const each of all) {
    if (each.kind === 'choice') for (const option of each.options) all.add(meaningOf(option));
    else if (each.kind === 'both') all.add(meaningOf(each.type));
    else kinds.add(each.kind === 'embedded' ? 'bytes' : each.kind === 'bignum' ? 'tag' : each.kind);
  }
  return kinds;
}

function mayShareValues(a: Member, b: Member): boolean {
  const [left, right] = [kindsOf(a.value), kindsOf(b.value)];
  return left.has('any') || right.has('any') || [...left].some((kind) => right.has(kind));
}

/** Whether one pair could belong to either member. Two with one fixed key would also be one property. */
function mayShareAPair(a: Member, b: Member): boolean {
  if (a.fixed && b.fixed) return areTwins(a, b);
  const [named, wildcard] = a.fixed ? [a, b] : [b, a];
  if (!named.fixed) return true;
  return admits(wildcard.key, named.fixed) !== 'no' && (named.isCut || wildcard.isCut || mayShareValues(a, b));
}

/** The members that are in a choice or an optional group. */
const conditionalIn = (tree: Tree): Member[] =>
  tree.kind === 'member' ? [] : tree.kind === 'one' ? membersIn(tree) : tree.trees.flatMap(conditionalIn);

/** The wildcards that are in no choice. */
export function freeWildcardsIn(tree: Tree): Member[] {
  const conditional = new Set(conditionalIn(tree));
  return membersIn(tree).filter((member) => !member.fixed && !conditional.has(member));
}

/** Whether the member that a pair belongs to can depend on which way a choice goes. */
export function isAmbiguous(tree: Tree): boolean {
  const members = membersIn(tree);
  const wildcards = freeWildcardsIn(tree);
  return conditionalIn(tree).some((member) => {
    const rivals = isSpare(member, wildcards) ? members.filter(({ fixed }) => fixed) : members;
    return (
      (!member.fixed && member.min > 1) || rivals.some((other) => other !== member && mayShareAPair(member, other))
    );
  });
}

/** A tree for each way that its choices can go. */
export function variantsOf(tree: Tree, at: At): Tree[] {
  if (tree.kind === 'member') return [tree];
  const each = tree.trees.map((inner) => variantsOf(inner, at));
  const count = tree.kind === 'one' ? each.flat().length : each.reduce((product, { length }) => product * length, 1);
  if (count > MOST_VARIANTS) {
    throw new SchemaFault(`a map's choices share keys, and can go more than ${MOST_VARIANTS} ways`, at);
  }
  if (tree.kind === 'one') return each.flat();
  const runs = each.reduce<Tree[][]>(
    (starts, variants) => starts.flatMap((start) => variants.map((variant) => [...start, variant])),
    [[]],
  );
  return runs.map((trees) => ({ ...tree, trees }));
}

/** The name of the first alternative in a variant that has one. */
export const ruleNameIn = (tree: Tree): string | undefined =>
  tree.ruleName ?? (tree.kind === 'member' ? undefined : tree.trees.map(ruleNameIn).find(Boolean));
