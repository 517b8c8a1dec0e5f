// The limits that keep the generator's time and memory proportional to the size of the schema. They are documented in
// docs/cddl-reference.md.
import { SchemaFault, type SchemaPosition } from './fault';

/** The maximum length of a chain of rules in which each one refers directly to the next. */
export const MAX_RULE_CHAIN = 200;

/** The maximum number of alternatives in one choice. Every pair of them is compared, so the work is quadratic. */
export const MAX_ALTERNATIVES = 1000;

export const chainTooLong = (at: SchemaPosition): SchemaFault =>
  new SchemaFault(`rules nest more than ${MAX_RULE_CHAIN} deep`, at);

/** Counts one kind of work, and throws a `SchemaFault` when the total exceeds a limit. */
export class Budget {
  readonly #limit: number;
  readonly #unit: string;
  #spent = 0;

  constructor(limit: number, unit: string) {
    this.#limit = limit;
    this.#unit = unit;
  }

  get spent(): number {
    return this.#spent;
  }

  spend(at: SchemaPosition, amount = 1): void {
    this.#spent += amount;
    if (this.#spent > this.#limit) {
      throw new SchemaFault(`the schema expands to more than ${this.#limit} ${this.#unit}`, at);
    }
  }
}

/**
 * Creates the budget for work that is not linear: comparing the members of a choice or a map in pairs, and matching a
 * pattern against a text.
 */
export const newComparisonBudget = (): Budget => new Budget(10_000_000, 'comparisons');

/** What each operation costs in the comparison budget. The unit is one comparison of two CBOR heads. */
export const Cost = {
  /** Comparing the key types of two wildcards. Their integer ranges are charged separately. */
  TwoKeys: 4,
  /**
   * Merging one entry of a FIRST set (the items that a type can begin with) with others, which involves sorting them.
   */
  Merge: 4,
  /** Inspecting one type, after following its rule names and expanding its choices. */
  Type: 10,
  /** Checking whether a type accepts a constant. */
  Admission: 20,
  /** Emitting a property a second time, to copy it into an object that has a `kind`. */
  Property: 20,
  /** Emitting one test of a lookahead condition. */
  Test: 50,
} as const;
