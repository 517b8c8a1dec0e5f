import { Frames } from '../scan/frames';
import { scan } from '../scan/scanner';
import type { Head } from './view';

/** A copy of one item, made head by head, since in a stream the first may be gone before the last has come. */
export class Gathering {
  #bytes = new Uint8Array(0);
  #length = 0;
  readonly #frames = new Frames(0, Infinity);

  /** Adds a head. Once the item is whole, it returns that. */
  add({ bytes, start, end }: Head): Uint8Array | undefined {
    const from = this.#length;
    this.#length += end - start;
    if (this.#length > this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(bytes.subarray(start, end), from);
    const { isWhole } = scan(this.#frames, { bytes: this.#bytes, start: from, end: this.#length, limit: Infinity }, 0);
    return isWhole ? this.#bytes.subarray(0, this.#length) : undefined;
  }
}
