// A map's group as a tree over its members. Keys come in any order, so one pass gathers the members that are there,
// and the tree then says whether they go together. The tree of `{a: int, (b: int // c: int)}` is all(a, one(b, c)).
//
// One pass cannot read `{a: 0, b: int // a: 1, b: text}`, as it would not know which `b` it has met. Such a map is
// laid out once for each way that its choices can go. Each of those trees is a variant, and they are tried in turn.
import { CborSimpleValue } from '../../format/enums';
import { type At, SchemaFault } from '../../generator/fault';
import { Cost, MOST_ALTERNATIVES } from '../../generator/limits';
import { type Constant, identityOf } from '../../generator/scalars';
import { soleEntry } from '../parse/syntax';
import { constantOf, type Entry, meaningOf, type Type, weightOf } from '../resolve/types';
import { branchesOf, type Context, groupOf } from './groups';
import { admits, constantsOf, leavesOf, mayShareKinds } from './overlap';

/** An entry with a key. `fixed` has that key's spellings, if it is a field. */
export interface Member extends Entry {
  readonly kind: 'member';
  readonly key: Type;
  readonly fixed?: readonly Constant[];
}

/**
 * `all` of some trees, exactly `one`, or at least `some`. An optional tree is one of it and nothing. An alternative
 * that is a rule has its name.
 */
export type Tree = (Member | { readonly kind: 'all' | 'one' | 'some'; readonly trees: readonly Tree[] }) & {
  readonly ruleName?: string;
  /** In a variant: the alternatives that come before this one, and so have not matched. */
  readonly passedOver?: readonly Tree[];
};

const NOTHING: Tree = { kind: 'all', trees: [] };

export const membersIn = (tree: Tree): Member[] => (tree.kind === 'member' ? [tree] : tree.trees.flatMap(membersIn));

/** The members that must be there whichever way the choices go. */
export const requiredIn = (tree: Tree): Member[] =>
  tree.kind === 'member' ? (tree.min > 0 ? [tree] : []) : tree.kind === 'one' ? [] : tree.trees.flatMap(requiredIn);

/** Whether a map with none of a tree's members satisfies it. */
export function mayBeEmpty(tree: Tree): boolean {
  if (tree.kind === 'member') return tree.min === 0;
  return tree.kind === 'all' ? tree.trees.every(mayBeEmpty) : tree.trees.some(mayBeEmpty);
}

function optional(tree: Tree): Tree {
  if (mayBeEmpty(tree)) return tree;
  return tree.kind === 'member' && tree.min === 1 ? { ...tree, min: 0 } : { kind: 'one', trees: [tree, NOTHING] };
}

/** The spellings of a field's key. `(14 / 15) => int` is one field, but `* (14 / 15) => int`, which `isTable`, is none. */
function fixedKeysOf(key: Type, isTable: boolean, { edition }: Context): Constant[] | undefined {
  const sole = constantOf(meaningOf(key));
  const keys = sole ? [sole] : edition.hasSpellings && !isTable ? constantsOf(key) : undefined;
  const isRare = ({ type, value }: Constant): boolean =>
    type === 'simple' && (value < CborSimpleValue.False || value > CborSimpleValue.Null);
  return keys?.every((each) => each.type !== 'float' && (edition.hasSpellings || !isRare(each))) ? keys : undefined;
}

function memberOf(entry: Entry, isTable: boolean, context: Context): Member {
  const { key, at } = entry;
  if (!key) throw new SchemaFault('an entry of a map needs a key', at);
  context.spend(at, leavesOf(key).reduce((sum, leaf) => sum + weightOf(leaf), 0) >> 1);
  return { ...entry, kind: 'member', key, fixed: fixedKeysOf(key, isTable, context) };
}

const identitiesOf = (tree: Tree): string[] => (tree.kind === 'member' ? (tree.fixed?.map(identityOf) ?? []) : []);

/** The tree of `* (a: int, * text => int)`. A fixed key can still come only once, so this widens only the wildcards. */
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

/** In `* (a: nil // a: 0)`, the two alternatives become the one pair `a: nil / 0`. */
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

function treeOfEntry(entry: Entry, context: Context): Tree {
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
    // `* ((1 / 2) => int)` is a table, as `* (1 / 2) => int` is. `* $$more` with the one plug `(1 / 2) => int` stays a
    // field, which it would be beside a second plug too.
    const member = entry.value.kind === 'group' && soleEntry(group)?.key ? memberOf(first, true, context) : first;
    return { ...member, min: first.min * entry.min, max: first.max * entry.max };
  }
  if (entry.min > 1 || entry.max < Infinity) {
    throw new SchemaFault('in a map, a group of several entries takes only ?, * or +', entry.at);
  }
  const each = mergeSameKeys(trees).map((tree) => repeated(tree, entry));
  return { kind: entry.min === 0 || each.some(mayBeEmpty) ? 'all' : 'some', trees: each.map(optional) };
}

export function treeOf(entries: readonly Entry[], context: Context): Tree {
  const trees = entries.map((entry) => treeOfEntry(entry, context));
  return trees.length === 1 ? trees[0] : { kind: 'all', trees };
}

/** In `{a: int, ? a: text}` the second member can never match, since a key comes once. It is left out. */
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
 * The wildcard that takes a field's pair, whatever its value, if the field's group does not match. In
 * `{? (5 => bytes // 6 => bytes), * int => any}`, both fields have one. A key with a cut has none.
 */
export function catchAllOf({ fixed, isCut }: Member, wildcards: readonly Member[]): Member | undefined {
  const takesAll = ({ key, value, min, max }: Member): boolean =>
    min === 0 &&
    max === Infinity &&
    meaningOf(value).kind === 'any' &&
    fixed!.every((each) => admits(key, each) === 'yes');
  return fixed && !isCut ? wildcards.find(takesAll) : undefined;
}

/** Whether one pair could belong to a wildcard and to another member. */
function mayShareAPair(wildcard: Member, other: Member): boolean {
  if (!other.fixed) return true;
  const takesKey = other.fixed.some((key) => admits(wildcard.key, key) !== 'no');
  return takesKey && (other.isCut || wildcard.isCut || mayShareKinds(wildcard.value, other.value));
}

/** The members that are in a choice or an optional group. */
export const conditionalIn = (tree: Tree): Member[] =>
  tree.kind === 'member' ? [] : tree.kind === 'one' ? membersIn(tree) : tree.trees.flatMap(conditionalIn);

/** The wildcards that are in no choice. */
export function freeWildcardsIn(tree: Tree): Member[] {
  const conditional = new Set(conditionalIn(tree));
  return membersIn(tree).filter((member) => !member.fixed && !conditional.has(member));
}

/** Whether the member that a pair belongs to can depend on which way a choice goes. */
export function isAmbiguous(tree: Tree, at: At, context: Context): boolean {
  const conditional = conditionalIn(tree);
  if (conditional.length === 0) return false;
  const members = membersIn(tree);
  const free = freeWildcardsIn(tree);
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
    return !catchAllOf(member, free) && wildcards.some((wildcard) => mayShareAPair(wildcard, member));
  });
}

/** A tree for each way that its choices can go. */
export function variantsOf(tree: Tree, at: At): Tree[] {
  if (tree.kind === 'member') return [tree];
  const each = tree.trees.map((inner) => variantsOf(inner, at));
  const count = tree.kind === 'one' ? each.flat().length : each.reduce((product, { length }) => product * length, 1);
  if (count > MOST_ALTERNATIVES) {
    throw new SchemaFault(`a map's choices share keys, and can go more than ${MOST_ALTERNATIVES} ways`, at);
  }
  if (tree.kind === 'one') {
    return each.flatMap((variants, i) =>
      variants.map((variant): Tree => ({ kind: 'all', trees: [variant], passedOver: tree.trees.slice(0, i) })),
    );
  }
  const runs = each.reduce<Tree[][]>(
    (starts, variants) => starts.flatMap((start) => variants.map((variant) => [...start, variant])),
    [[]],
  );
  return runs.map((trees) => ({ ...tree, trees }));
}

/** The name of the first alternative in a variant that has one. */
export const ruleNameIn = (tree: Tree): string | undefined =>
  tree.ruleName ?? (tree.kind === 'member' ? undefined : tree.trees.map(ruleNameIn).find(Boolean));

/** The alternatives that a variant has passed over, whose cuts then hold against its wildcards. */
export function passedOverIn(tree: Tree, cutsAcrossChoices: boolean): Tree[] {
  if (tree.kind === 'member') return [];
  const holds = tree.passedOver && (cutsAcrossChoices || membersIn(tree).every(({ fixed }) => fixed));
  return [...(holds ? tree.passedOver : []), ...tree.trees.flatMap((inner) => passedOverIn(inner, cutsAcrossChoices))];
}
