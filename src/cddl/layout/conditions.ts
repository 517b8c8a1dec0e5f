// What must hold of the members that a map has had, for its choices and optional groups.
import type { Condition } from '../../generator/shapes';
import { freeWildcardsIn, isSpare, type Member, membersIn, type Tree } from './members';

const isAlways = (condition: Condition): boolean =>
  (condition.kind === 'all' || condition.kind === 'none') && condition.conditions.length === 0;

function all(given: readonly Condition[]): Condition {
  const conditions = given.filter((each) => !isAlways(each));
  return conditions.length === 1 ? conditions[0] : { kind: 'all', conditions };
}

const any = (conditions: readonly Condition[]): Condition => conditions.find(isAlways) ?? { kind: 'any', conditions };

/** The conditions of a tree, beyond its required members. `has` gives the one that a member is there. */
export function conditionsOf(root: Tree, has: (member: Member) => Condition): Condition[] {
  const wildcards = freeWildcardsIn(root);
  const none = (trees: readonly Tree[]): Condition => ({
    kind: 'none',
    conditions: trees
      .flatMap(membersIn)
      .filter((member) => !isSpare(member, wildcards))
      .map(has),
  });
  // One of the first half and nothing of the second, or the other way round. Naming all the others for each alternative
  // would take the square of their count.
  const oneOf = (trees: readonly Tree[]): Condition => {
    if (trees.length <= 1) return trees.length === 1 ? holds(trees[0]) : any([]);
    const [first, second] = [trees.slice(0, trees.length >> 1), trees.slice(trees.length >> 1)];
    return any([all([oneOf(first), none(second)]), all([oneOf(second), none(first)])]);
  };
  const holds = (tree: Tree): Condition => {
    if (tree.kind === 'member') return tree.min > 0 ? has(tree) : all([]);
    if (tree.kind === 'one') return oneOf(tree.trees);
    return all([...tree.trees.map(holds), ...(tree.kind === 'some' ? [any(membersIn(tree).map(has))] : [])]);
  };
  const beyondRequired = (tree: Tree): Condition[] =>
    tree.kind === 'member' ? [] : tree.kind === 'all' ? tree.trees.flatMap(beyondRequired) : [holds(tree)];
  return beyondRequired(root).filter((condition) => !isAlways(condition));
}
