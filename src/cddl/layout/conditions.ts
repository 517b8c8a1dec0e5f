// What must hold of the members that a map has had, for its choices and optional groups.
import type { Branch, Condition } from '../../generator/shapes';
import { catchAllOf, freeWildcardsIn, mayBeEmpty, type Member, membersIn, type Tree } from './members';

const isAlways = (condition: Condition): boolean =>
  (condition.kind === 'all' || condition.kind === 'none') && condition.conditions.length === 0;

function all(given: readonly Condition[]): Condition {
  const conditions = given.filter((each) => !isAlways(each));
  return conditions.length === 1 ? conditions[0] : { kind: 'all', conditions };
}

const any = (conditions: readonly Condition[]): Condition => conditions.find(isAlways) ?? { kind: 'any', conditions };

/** A member of a choice whose pair goes to `catchAll` unless all the `branches` that it is in have won. */
export interface Held {
  readonly catchAll: Member;
  readonly branches: readonly Branch[];
}

export class Conditions {
  /** For each choice that has a held member: when each of its alternatives wins, if no earlier one has. */
  readonly choices: Condition[][] = [];
  readonly held = new Map<Member, Held>();
  readonly #root: Tree;
  readonly #wildcards: readonly Member[];
  readonly #has: (member: Member) => Condition;

  /** `has` gives the condition that a member is there. */
  constructor(root: Tree, has: (member: Member) => Condition) {
    this.#root = root;
    this.#wildcards = freeWildcardsIn(root);
    this.#has = has;
    this.#findHeld(root, []);
  }

  /** Those of the tree, beyond its required members. */
  get required(): Condition[] {
    const within = (tree: Tree): Condition[] =>
      tree.kind === 'member' ? [] : tree.kind === 'all' ? tree.trees.flatMap(within) : [this.#holds(tree)];
    return within(this.#root).filter((condition) => !isAlways(condition));
  }

  /** That some trees have no pair which only they could take. */
  #none(trees: readonly Tree[]): Condition {
    const members = trees.flatMap(membersIn).filter((member) => !catchAllOf(member, this.#wildcards));
    return { kind: 'none', conditions: members.map(this.#has) };
  }

  #some(tree: Tree): Condition {
    return any(membersIn(tree).map(this.#has));
  }

  // One of the first half and nothing of the second, or the other way round. Naming all the others for each alternative
  // would take the square of their count.
  #oneOf(trees: readonly Tree[]): Condition {
    if (trees.length <= 1) return trees.length === 1 ? this.#holds(trees[0]) : any([]);
    const [first, second] = [trees.slice(0, trees.length >> 1), trees.slice(trees.length >> 1)];
    return any([all([this.#oneOf(first), this.#none(second)]), all([this.#oneOf(second), this.#none(first)])]);
  }

  #holds(tree: Tree): Condition {
    if (tree.kind === 'member') return tree.min > 0 ? this.#has(tree) : all([]);
    if (tree.kind === 'one') return this.#oneOf(tree.trees);
    return all([...tree.trees.map((inner) => this.#holds(inner)), ...(tree.kind === 'some' ? [this.#some(tree)] : [])]);
  }

  #findHeld(tree: Tree, branches: readonly Branch[]): void {
    if (tree.kind === 'member') {
      const catchAll = branches.length > 0 ? catchAllOf(tree, this.#wildcards) : undefined;
      if (catchAll) this.held.set(tree, { catchAll, branches });
    } else if (tree.kind !== 'one' || tree.trees.filter((inner) => membersIn(inner).length > 0).length < 2) {
      // An optional group has no rival, and keeps what there is of it.
      for (const inner of tree.trees) this.#findHeld(inner, branches);
    } else if (membersIn(tree).some((member) => catchAllOf(member, this.#wildcards))) {
      const { trees } = tree;
      const demanding = trees.filter((inner) => !isAlways(this.#none([inner])));
      const wins = (inner: Tree): Condition =>
        all([
          this.#holds(inner),
          mayBeEmpty(inner) ? this.#some(inner) : all([]),
          this.#none(demanding.filter((other) => other !== inner)),
        ]);
      const choice = this.choices.push(trees.map(wins)) - 1;
      trees.forEach((inner, alternative) => this.#findHeld(inner, [...branches, { choice, alternative }]));
    }
  }
}
