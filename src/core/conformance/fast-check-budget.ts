/** Failed fast checks may read this many bytes for each byte of input that has been validated. */
const MAX_WASTE_PER_BYTE = 8;

/**
 * Limits the work wasted on calls to `fastCheck` that bail out. The caller is `Guard`, which enforces a conformance
 * mode.
 *
 * When the check of a container bails out, the guard steps into the container and tries again on each one inside it.
 * Without a limit, the bytes of a deeply nested input would be read once for each level around them.
 *
 * This is a token bucket that fills as the guard advances through the input. A failed check is charged for all the
 * bytes that it could have read. While the budget is overdrawn, the guard uses only the general scanner. The total
 * waste is therefore linear in the size of the input.
 */
export class FastCheckBudget {
  /** The offset that the guard must reach before it may try another fast check. */
  #paidAt = -Infinity;

  /** Returns whether a fast check may be tried on the container at `at`. */
  allows(at: number): boolean {
    return at >= this.#paidAt;
  }

  /** Records a failed check that could have read `size` bytes from `at`. */
  charge(at: number, size: number): void {
    // Only the last `size` bytes of progress earn credit, so a long valid prefix cannot pay for many failures in a row.
    this.#paidAt = Math.max(this.#paidAt, at - size) + size / MAX_WASTE_PER_BYTE;
  }

  /** Adjusts the budget after a stream has dropped `count` bytes from the start of its buffer. */
  dropBytes(count: number): void {
    this.#paidAt -= count;
  }
}
