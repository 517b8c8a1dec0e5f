// Builds the conditions on which members of a map must be present together, from its choices and optional groups.
import type { Branch, Condition } from '../../generator/shapes';
import { catchAllOf, mayBeEmpty, type Member, membersIn, type Tree, unconditionalWildcardsIn } from './members';

const isAlways = (condition: Condition): boolean =>
  (condition.kind === 'all' || condition.kind === 'none') && condition.conditions.length === 0;

function all(given: readonly Condition[]): Condition {
  const conditions = given.filter((each) => !isAlways(each));
  return conditions.length === 1 ? conditions[0] : { kind: 'all', conditions };
}

const any = (conditions: readonly Condition[]): Condition => conditions.find(isAlways) ?? { kind: 'any', conditions };

/**
 * Describes a member of a group choice whose pair is deferred until the end of the map. The pair goes to the wildcard
 * `catchAll` unless all of the enclosing `branches` have won.
 */
export interface DeferredMember {
  readonly catchAll: Member;
  readonly branches: readonly Branch[];
}

export class Conditions {
  /** For each choice with a deferred member, the condition for each alternative to win if no earlier one has. */
  readonly choices: Condition[][] = [];
  readonly deferred = new Map<Member, DeferredMember>();
  readonly #root: Tree;
  readonly #wildcards: readonly Member[];
  readonly #has: (member: Member) => Condition;

  /** `has` returns the condition that a member is present. */
  constructor(root: Tree, has: (member: Member) => Condition) {
    this.#root = root;
    this.#wildcards = unconditionalWildcardsIn(root);
    this.#has = has;
    this.#findDeferred(root, []);
  }

  /** The conditions that the map must satisfy, apart from the presence of its required members. */
  get required(): Condition[] {
    const within = (tree: Tree): Condition[] =>
      tree.kind === 'member' ? [] : tree.kind === 'all' ? tree.trees.flatMap(within) : [this.#holds(tree)];
    return within(this.#root).filter((condition) => !isAlways(condition));
  }

  /** Returns the condition that no member of `trees` is present, except those that a catch-all wildcard can accept. */
  #none(trees: readonly Tree[]): Condition {
    const members = trees.flatMap(membersIn).filter((member) => !catchAllOf(member, this.#wildcards));
    return { kind: 'none', conditions: members.map(this.#has) };
  }

  #some(tree: Tree): Condition {
    return any(membersIn(tree).map(this.#has));
  }

  // Either one tree of the first half matches and nothing of the second half is present, or the reverse. Halving avoids
  // listing all the other alternatives for each one, which would take quadratic space.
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

  #findDeferred(tree: Tree, branches: readonly Branch[]): void {
    if (tree.kind === 'member') {
      const catchAll = branches.length > 0 ? catchAllOf(tree, this.#wildcards) : undefined;
      if (catchAll) this.deferred.set(tree, { catchAll, branches });
    } else if (tree.kind !== 'one' || tree.trees.filter((inner) => membersIn(inner).length > 0).length < 2) {
      // An optional group has no competing alternative, so its members keep their pairs and need no deferring.
      for (const inner of tree.trees) this.#findDeferred(inner, branches);
    } else if (membersIn(tree).some((member) => catchAllOf(member, this.#wildcards))) {
      const { trees } = tree;
      const withoutCatchAll = trees.filter((inner) => !isAlways(this.#none([inner])));
      const wins = (inner: Tree): Condition =>
        all([
          this.#holds(inner),
          mayBeEmpty(inner) ? this.#some(inner) : all([]),
          this.#none(withoutCatchAll.filter((other) => other !== inner)),
        ]);
      const choice = this.choices.push(trees.map(wins)) - 1;
      trees.forEach((inner, alternative) => this.#findDeferred(inner, [...branches, { choice, alternative }]));
    }
  }
}
