import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import type { Budget } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import { difference, intersection, type Ranges, union, UNSIGNED } from '../../generator/ranges';
import type { Constant } from '../../generator/scalars';
import { constantOf, parenthesized, type Rule, type Type, unwrapped, weightOf } from './types';

/**
 * Answers questions about types while the schema is still being resolved. The leaves of a type are the alternatives
 * that remain after following all rule names and flattening all choices.
 */
export class Leaves {
  readonly #bodyOf: (rule: Rule) => Type | undefined;
  readonly #isTreated: (rule: Rule) => boolean;
  readonly #budget: Budget;

  /** `bodyOf` returns `undefined` for a rule that is currently being resolved. A reference to it is then a leaf. */
  constructor(bodyOf: (rule: Rule) => Type | undefined, isTreated: (rule: Rule) => boolean, budget: Budget) {
    this.#isTreated = isTreated;
    this.#bodyOf = bodyOf;
    this.#budget = budget;
  }

  /**
   * Returns the leaves of a type in source order. With `intoGroups`, a group is replaced by the values of its entries,
   * and a rule that `keepBytes`, `skip` or `convert` names is kept as a leaf.
   */
  of(root: Type, intoGroups = false): Type[] {
    const leaves: Type[] = [];
    const seen = new Set<Type>();
    for (const stack = [root]; stack.length > 0;) {
      const type = stack.pop()!;
      if (seen.has(type)) continue;
      seen.add(type);
      this.#budget.spend(root.at, weightOf(type));
      if (type.kind === 'refused') throw type.fault;
      const isLeaf = intoGroups && type.kind === 'rule' && this.#isTreated(type.rule);
      const inner = isLeaf ? undefined : type.kind === 'rule' ? this.#bodyOf(type.rule) : unwrapped(type);
      if (inner) stack.push(inner);
      else if (type.kind === 'choice') for (const option of [...type.options].reverse()) stack.push(option);
      else if (type.kind === 'group' && intoGroups) {
        for (const { value } of type.group.flat().reverse()) stack.push(value);
      } else leaves.push(type);
    }
    return leaves;
  }

  /**
   * Finds a rule that `keepBytes`, `skip` or `convert` names and that supplies the value of `root`, or of one of its
   * alternatives.
   */
  treatedIn(root: Type): Rule | undefined {
    const next = (type: Type): readonly Type[] => {
      this.#budget.spend(root.at);
      if (type.kind === 'choice') return type.options;
      if (type.kind === 'both') return [type.type];
      const inner = type.kind === 'rule' ? this.#bodyOf(type.rule) : parenthesized(type);
      return inner ? [inner] : [];
    };
    return [...closure([root], next)]
      .flatMap((type) => (type.kind === 'rule' ? [type.rule] : []))
      .find(this.#isTreated);
  }

  constantOf(type: Type): Constant | undefined {
    const leaves = this.of(type);
    return leaves.length === 1 ? constantOf(leaves[0]) : undefined;
  }

  /**
   * Returns the values of a type that contains only integers, or else `undefined`. With `evaluatesControls`, it also
   * computes intersections and exclusions, as in `uint .ne (5 / 7)`.
   */
  integersOf(type: Type, evaluatesControls = false): Ranges | undefined {
    const all = this.of(type).map((leaf) => {
      if (leaf.kind === 'int') return leaf.tests.length === 0 ? leaf.ranges : undefined;
      if (leaf.kind !== 'both' || !evaluatesControls) return undefined;
      const [own, other] = [leaf.type, leaf.other].map((side) => this.integersOf(side, true));
      return own && other && (leaf.isNegated ? difference : intersection)(own, other);
    });
    return all.includes(undefined) ? undefined : union(all.flatMap((each) => each!));
  }

  /** Returns the non-negative values of an integer type. For any other type, throws a fault that names `operator`. */
  countsOf(type: Type, operator: string, at: SchemaPosition): Ranges {
    const ranges = this.integersOf(type, true);
    if (!ranges) throw new SchemaFault(`${operator} takes integers`, at);
    return intersection(ranges, UNSIGNED);
  }
}
