// The limits that keep the time and the memory for generating in proportion to the schema. docs/cddl.md states them.
import { type At, SchemaFault } from './fault';

/** How many rules may stand for each other in a row. */
export const LONGEST_CHAIN = 200;

/** Of one choice. Each is compared with each other. */
export const MOST_ALTERNATIVES = 1000;

export const chainTooLong = (at: At): SchemaFault => new SchemaFault(`rules nest more than ${LONGEST_CHAIN} deep`, at);

/** Counts some kind of work against a limit. */
export class Budget {
  readonly #most: number;
  readonly #unit: string;
  #spent = 0;

  constructor(most: number, unit: string) {
    this.#most = most;
    this.#unit = unit;
  }

  get spent(): number {
    return this.#spent;
  }

  spend(at: At, amount = 1): void {
    this.#spent += amount;
    if (this.#spent > this.#most) {
      throw new SchemaFault(`the schema expands to more than ${this.#most} ${this.#unit}`, at);
    }
  }
}

/** For the work that grows with the square of a choice or a map, or with a pattern times a text. */
export const newComparisons = (): Budget => new Budget(10_000_000, 'comparisons');

/** What each kind of work counts for, where comparing two heads counts for 1. */
export const Cost = {
  /** Comparing the keys of two wildcards, besides their ranges. */
  TwoKeys: 4,
  /** Merging one start with others, which sorts them. */
  Merge: 4,
  /** Looking at one type behind its names and choices. */
  Type: 10,
  /** Asking whether a type admits a constant. */
  Admission: 20,
  /** Writing a property out again beside a `kind`. */
  Property: 20,
  /** Writing one test of a look-ahead. */
  Test: 50,
} as const;
