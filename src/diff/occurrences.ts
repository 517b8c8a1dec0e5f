import { countUpTo } from '../bytes/ranges';

/** Where each number is in a list. It takes 12 bytes for each element, where a `Map` would take several times that. */
export class Occurrences {
  readonly #sorted: Uint32Array;
  /** Beside `#sorted`: where each is in the list. Those of one number fall. */
  readonly #indexes: Uint32Array;
  /** At the last place of each number: how many of it have been taken. */
  readonly #taken: Uint32Array;

  constructor(list: Uint32Array) {
    this.#sorted = list.slice().sort();
    this.#indexes = new Uint32Array(list.length);
    this.#taken = new Uint32Array(list.length);
    list.forEach((element, index) => (this.#indexes[this.#takePlace(element)!] = index));
    this.#taken.fill(0);
  }

  /** Where a number is, if it is there just once. */
  sole(element: number): number | undefined {
    const last = countUpTo(this.#sorted, element) - 1;
    return this.#sorted[last] === element && this.#sorted[last - 1] !== element ? this.#indexes[last] : undefined;
  }

  /** Where a number is next, each time further on. */
  take(element: number): number | undefined {
    const place = this.#takePlace(element);
    return place === undefined ? undefined : this.#indexes[place];
  }

  #takePlace(element: number): number | undefined {
    const last = countUpTo(this.#sorted, element) - 1;
    const place = last - this.#taken[last];
    if (this.#sorted[place] !== element) return undefined;
    this.#taken[last]++;
    return place;
  }
}
