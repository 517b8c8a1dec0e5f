import { countAtMost } from '../../core/bytes/ranges';

/**
 * An index of where each number occurs in a list. It uses 12 bytes per element; a `Map` would use several times that.
 */
export class Occurrences {
  readonly #sorted: Uint32Array;
  /** The index in the list of each element of `#sorted`. The indexes of equal elements are in descending order. */
  readonly #indexes: Uint32Array;
  /**
   * How many occurrences of each number `nextIndexOf` has returned, stored at that number's last index in `#sorted`.
   */
  readonly #claimed: Uint32Array;

  constructor(list: Uint32Array) {
    this.#sorted = list.slice().sort();
    this.#indexes = new Uint32Array(list.length);
    this.#claimed = new Uint32Array(list.length);
    list.forEach((element, index) => (this.#indexes[this.#claimSlot(element)!] = index));
    this.#claimed.fill(0);
  }

  /** Returns the index of a number if it occurs exactly once. */
  uniqueIndexOf(element: number): number | undefined {
    const last = countAtMost(this.#sorted, element) - 1;
    return this.#sorted[last] === element && this.#sorted[last - 1] !== element ? this.#indexes[last] : undefined;
  }

  /** Returns the index of a number's next occurrence. Each call returns a later one, until none is left. */
  nextIndexOf(element: number): number | undefined {
    const slot = this.#claimSlot(element);
    return slot === undefined ? undefined : this.#indexes[slot];
  }

  #claimSlot(element: number): number | undefined {
    const last = countAtMost(this.#sorted, element) - 1;
    const slot = last - this.#claimed[last];
    if (this.#sorted[slot] !== element) return undefined;
    this.#claimed[last]++;
    return slot;
  }
}
