/** For each byte that the guard advances, failed fast checks may read this many bytes. */
const MAX_WASTE_PER_BYTE = 8;

/**
 * Limits the work that the guard wastes on fast checks that bail out.
 *
 * When the check of a container bails out, the guard steps into the container and tries again on each one inside it.
 * Without a limit, the bytes of a deeply nested input would be read once for each level around them.
 *
 * This is a token bucket that fills as the guard advances through the input. A failed check is charged for all the
 * bytes that it could have read, and while the budget is overdrawn the scanner works alone. The total waste is
 * therefore linear in the size of the input.
 */
export class FastCheckBudget {
  /** The offset at which all failed checks so far are paid for. */
  #paidAt = -Infinity;

  /** Returns whether a fast check may be tried on the container at `at`. */
  allows(at: number): boolean {
    return at >= this.#paidAt;
  }

  /** Records a failed check that could have read `size` bytes from `at`. */
  charge(at: number, size: number): void {
    // Only the last `size` bytes of progress count as savings, so a long valid prefix cannot pay for a long burst.
    this.#paidAt = Math.max(this.#paidAt, at - size) + size / MAX_WASTE_PER_BYTE;
  }

  /** Adjusts the budget after a stream has dropped `count` bytes from the start of its window. */
  dropBytes(count: number): void {
    this.#paidAt -= count;
  }
}
