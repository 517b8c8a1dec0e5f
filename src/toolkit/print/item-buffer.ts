import { Frames } from '../../core/scan/frames';
import { scan } from '../../core/scan/scanner';
import type { Head } from './printer';

/** Copies one item head by head. In a stream, the item's first bytes may be dropped before its last ones arrive. */
export class ItemBuffer {
  #bytes = new Uint8Array(0);
  #length = 0;
  readonly #frames = new Frames(0, Infinity);

  /** Appends a head. Returns the item's bytes once it is complete, and `undefined` until then. */
  add({ bytes, start, end }: Head): Uint8Array | undefined {
    const from = this.#length;
    this.#length += end - start;
    if (this.#length > this.#bytes.length) {
      const larger = new Uint8Array(2 * this.#length);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#bytes.set(bytes.subarray(start, end), from);
    const { isComplete: isWhole } = scan(
      this.#frames,
      { bytes: this.#bytes, start: from, end: this.#length, limit: Infinity },
      0,
    );
    return isWhole ? this.#bytes.subarray(0, this.#length) : undefined;
  }
}
