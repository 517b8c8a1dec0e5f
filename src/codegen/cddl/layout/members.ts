// Represents a map's group as a tree whose leaves are its members. Keys may come in any order, so generated code
// collects the members that are present in one pass, and then checks the combination against the tree. The tree of
// `{a: int, (b: int // c: int)}` is all(a, one(b, c)).
//
// One pass cannot read `{a: 0, b: int // a: 1, b: text}`, because it would not know which `b` it has found. Such a map
// is laid out once for each combination of alternatives. Each of those trees is a variant, and they are tried in order.
import { CborSimpleValue } from '../../../core/format/enums';
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import { Cost, MAX_ALTERNATIVES } from '../../generator/limits';
import { type Constant, identityOf } from '../../generator/scalars';
import { soleEntry } from '../parse/syntax';
import { constantOf, type Entry, type Type, underlyingType, weightOf } from '../resolve/types';
import { branchesOf, groupOf, type LayoutContext } from './groups';
import { admits, constantsOf, leavesOf, mayShareKinds } from './overlap';

/** An entry of a map. If it is a field, `fixed` lists the constants that its key may be. If not, it is a wildcard. */
export interface Member extends Entry {
  readonly kind: 'member';
  readonly key: Type;
  readonly fixed?: readonly Constant[];
}

/**
 * A member, or a node that requires `all` of its subtrees, exactly `one` of them, or at least one (`some`). An optional
 * group is `one` of itself and the empty tree. An alternative that refers to a rule has its `ruleName`.
 */
export type Tree = (Member | { readonly kind: 'all' | 'one' | 'some'; readonly trees: readonly Tree[] }) & {
  readonly ruleName?: string;
  /** In a variant, the alternatives that come before the chosen one, and so must have failed to match. */
  readonly earlierAlternatives?: readonly Tree[];
};

const NOTHING: Tree = { kind: 'all', trees: [] };

export const membersIn = (tree: Tree): Member[] => (tree.kind === 'member' ? [tree] : tree.trees.flatMap(membersIn));

/** Returns the members that must be present whichever alternatives match. */
export const requiredIn = (tree: Tree): Member[] =>
  tree.kind === 'member' ? (tree.min > 0 ? [tree] : []) : tree.kind === 'one' ? [] : tree.trees.flatMap(requiredIn);

/** Whether a tree is satisfied when none of its members is present. */
export function mayBeEmpty(tree: Tree): boolean {
  if (tree.kind === 'member') return tree.min === 0;
  return tree.kind === 'all' ? tree.trees.every(mayBeEmpty) : tree.trees.some(mayBeEmpty);
}

function optional(tree: Tree): Tree {
  if (mayBeEmpty(tree)) return tree;
  return tree.kind === 'member' && tree.min === 1 ? { ...tree, min: 0 } : { kind: 'one', trees: [tree, NOTHING] };
}

/**
 * Returns the constants that a field's key may be, or `undefined` if the entry is a wildcard. `(14 / 15) => int` is one
 * field, but the repeated `* (14 / 15) => int`, for which `isTable` is set, is a wildcard.
 */
function fixedKeysOf(key: Type, isTable: boolean, { edition }: LayoutContext): Constant[] | undefined {
  const sole = constantOf(underlyingType(key));
  const keys = sole ? [sole] : edition.allowsKeyChoices && !isTable ? constantsOf(key) : undefined;
  const isRare = ({ type, value }: Constant): boolean =>
    type === 'simple' && (value < CborSimpleValue.False || value > CborSimpleValue.Null);
  return keys?.every((each) => each.type !== 'float' && (edition.allowsKeyChoices || !isRare(each))) ? keys : undefined;
}

function memberOf(entry: Entry, isTable: boolean, context: LayoutContext): Member {
  const { key, at } = entry;
  if (!key) throw new SchemaFault('an entry of a map needs a key', at);
  context.spend(at, leavesOf(key).reduce((sum, leaf) => sum + weightOf(leaf), 0) >> 1);
  return { ...entry, kind: 'member', key, fixed: fixedKeysOf(key, isTable, context) };
}

const identitiesOf = (tree: Tree): string[] => (tree.kind === 'member' ? (tree.fixed?.map(identityOf) ?? []) : []);

/**
 * Returns the tree of a repeated group such as `* (a: int, * text => int)`. A fixed key can still occur only once, so
 * repeating affects only the wildcards.
 */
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

/** Merges alternatives that have the same key. In `* (a: nil // a: 0)`, they become the one member `a: nil / 0`. */
function mergeSameKeys(trees: readonly Tree[]): Tree[] {
  const merged: Tree[] = [];
  const indexes = new Map<string, number>();
  for (const tree of trees) {
    const key = JSON.stringify(identitiesOf(tree).sort());
    const index = key === '[]' ? undefined : indexes.get(key);
    if (index === undefined) indexes.set(key, merged.push(tree) - 1);
    else {
      const [a, b] = [merged[index], tree] as Member[];
      const value: Type = { at: a.at, kind: 'choice', options: [a.value, b.value] };
      merged[index] = { ...a, value, min: Math.min(a.min, b.min), isCut: a.isCut || b.isCut };
    }
  }
  return merged;
}

function treeOfEntry(entry: Entry, context: LayoutContext): Tree {
  const group = groupOf(entry);
  if (!group) return memberOf(entry, entry.max > 1, context);
  if (entry.key) throw new SchemaFault('a group cannot be the value of a key; put it in [ ] or { }', entry.at);
  const trees = branchesOf(group, context).map(({ entries, ruleName }): Tree => ({
    ...treeOf(entries, context),
    ruleName,
  }));
  const [first] = trees;
  if (entry.max === 1) {
    const tree: Tree = trees.length === 1 ? first : { kind: 'one', trees };
    return entry.min === 0 ? optional(tree) : tree;
  }
  if (trees.length === 1 && first.kind === 'member' && first.min <= 1) {
    // `* ((1 / 2) => int)` is a table, like `* (1 / 2) => int`. But in `* $$more`, a single plug `(1 / 2) => int` stays
    // a field, so that it is read the same way as when there is a second plug.
    const member = entry.value.kind === 'group' && soleEntry(group)?.key ? memberOf(first, true, context) : first;
    return { ...member, min: first.min * entry.min, max: first.max * entry.max };
  }
  if (entry.min > 1 || entry.max < Infinity) {
    throw new SchemaFault('in a map, a group of several entries takes only ?, * or +', entry.at);
  }
  const each = mergeSameKeys(trees).map((tree) => repeated(tree, entry));
  return { kind: entry.min === 0 || each.some(mayBeEmpty) ? 'all' : 'some', trees: each.map(optional) };
}

export function treeOf(entries: readonly Entry[], context: LayoutContext): Tree {
  const trees = entries.map((entry) => treeOfEntry(entry, context));
  return trees.length === 1 ? trees[0] : { kind: 'all', trees };
}

/** Removes the members that can never match. In `{a: int, ? a: text}`, the second cannot, since a key occurs once. */
export function withoutUnreachable(root: Tree): Tree {
  const required = new Set(
    requiredIn(root)
      .map(identitiesOf)
      .filter(({ length }) => length === 1)
      .flat(),
  );
  const pruned = (tree: Tree): Tree => {
    if (tree.kind !== 'member') return { kind: tree.kind, trees: tree.trees.map(pruned) };
    return tree.min === 0 && tree.fixed && identitiesOf(tree).every((key) => required.has(key)) ? NOTHING : tree;
  };
  return pruned(root);
}

/**
 * Returns the wildcard that accepts a field's pair, whatever its value, when the field's group does not match. In
 * `{? (5 => bytes // 6 => bytes), * int => any}`, both fields have such a catch-all. A key with a cut never has one.
 */
export function catchAllOf({ fixed, isCut }: Member, wildcards: readonly Member[]): Member | undefined {
  const acceptsAll = ({ key, value, min, max }: Member): boolean =>
    min === 0 &&
    max === Infinity &&
    underlyingType(value).kind === 'any' &&
    fixed!.every((each) => admits(key, each) === 'yes');
  return fixed && !isCut ? wildcards.find(acceptsAll) : undefined;
}

/** Whether the same pair could match both a wildcard and another member. */
function mayShareAPair(wildcard: Member, other: Member): boolean {
  if (!other.fixed) return true;
  const acceptsKey = other.fixed.some((key) => admits(wildcard.key, key) !== 'no');
  return acceptsKey && (other.isCut || wildcard.isCut || mayShareKinds(wildcard.value, other.value));
}

/** Returns the members that are inside a choice or an optional group. */
export const conditionalIn = (tree: Tree): Member[] =>
  tree.kind === 'member' ? [] : tree.kind === 'one' ? membersIn(tree) : tree.trees.flatMap(conditionalIn);

/** Returns the wildcards that are outside every choice and optional group. */
export function unconditionalWildcardsIn(tree: Tree): Member[] {
  const conditional = new Set(conditionalIn(tree));
  return membersIn(tree).filter((member) => !member.fixed && !conditional.has(member));
}

/** Whether the member that a pair belongs to can depend on which alternative matches. If so, the map needs variants. */
export function isAmbiguous(tree: Tree, at: SchemaPosition, context: LayoutContext): boolean {
  const conditional = conditionalIn(tree);
  if (conditional.length === 0) return false;
  const members = membersIn(tree);
  const unconditional = unconditionalWildcardsIn(tree);
  const wildcards = members.filter(({ fixed }) => !fixed);
  const uses = new Map<string, number>();
  for (const key of members.flatMap(identitiesOf)) uses.set(key, (uses.get(key) ?? 0) + 1);
  const costOfOne = wildcards.reduce(
    (sum, { key, value }) => sum + Cost.Type * (leavesOf(key).length + leavesOf(value).length),
    0,
  );
  context.compare(at, costOfOne);
  return conditional.some((member) => {
    context.compare(at, member.fixed ? costOfOne : Cost.Type * members.length);
    if (!member.fixed) {
      return member.min > 1 || members.some((other) => other !== member && mayShareAPair(member, other));
    }
    if (identitiesOf(member).some((key) => uses.get(key)! > 1)) return true;
    return !catchAllOf(member, unconditional) && wildcards.some((wildcard) => mayShareAPair(wildcard, member));
  });
}

/** Returns one tree for each combination of the alternatives in `tree`. */
export function variantsOf(tree: Tree, at: SchemaPosition): Tree[] {
  if (tree.kind === 'member') return [tree];
  const each = tree.trees.map((inner) => variantsOf(inner, at));
  const count = tree.kind === 'one' ? each.flat().length : each.reduce((product, { length }) => product * length, 1);
  if (count > MAX_ALTERNATIVES) {
    throw new SchemaFault(`a map's choices share keys, and can go more than ${MAX_ALTERNATIVES} ways`, at);
  }
  if (tree.kind === 'one') {
    return each.flatMap((variants, i) =>
      variants.map((variant): Tree => ({ kind: 'all', trees: [variant], earlierAlternatives: tree.trees.slice(0, i) })),
    );
  }
  const combinations = each.reduce<Tree[][]>(
    (prefixes, variants) => prefixes.flatMap((prefix) => variants.map((variant) => [...prefix, variant])),
    [[]],
  );
  return combinations.map((trees) => ({ ...tree, trees }));
}

/** Returns the first rule name among a variant's alternatives. */
export const ruleNameIn = (tree: Tree): string | undefined =>
  tree.ruleName ?? (tree.kind === 'member' ? undefined : tree.trees.map(ruleNameIn).find(Boolean));

/** Returns the alternatives that come before those which a variant has chosen, if their cuts apply to its wildcards. */
export function earlierAlternativesIn(tree: Tree, cutsAcrossChoices: boolean): Tree[] {
  if (tree.kind === 'member') return [];
  const cutsApply = tree.earlierAlternatives && (cutsAcrossChoices || membersIn(tree).every(({ fixed }) => fixed));
  return [
    ...(cutsApply ? tree.earlierAlternatives : []),
    ...tree.trees.flatMap((inner) => earlierAlternativesIn(inner, cutsAcrossChoices)),
  ];
}
