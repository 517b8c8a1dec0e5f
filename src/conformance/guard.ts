import type { CborException } from '../format/errors';
import { Frames } from '../format/frames';
import { NO_FLOOR, pausedAt, scan } from '../format/scanner';
import { Checker } from './checker';
import type { Mode } from './modes';

/**
 * Enforces a mode by running the scanner, with the mode's rules, over the bytes that a read is about to take.
 *
 * Whether bytes conform does not depend on how they are read. So a guard only goes forward and checks each byte once:
 * a failed read has nothing to undo in it, and clones of a reader share one.
 */
export class Guard {
  /** All before this offset conforms. */
  checked = 0;
  readonly frames: Frames;
  readonly checker: Checker;
  /** Why nothing after `checked` may be taken. */
  #refusal: unknown;

  constructor(mode: Mode, offset: number, maxDepth: number) {
    this.checked = offset;
    this.frames = new Frames(offset, maxDepth);
    this.checker = new Checker(mode);
  }

  /** Throws unless the input conforms up to `end`, which is the end of a token with only well-formed ones before it. */
  pass(bytes: Uint8Array, end: number): void {
    if (end <= this.checked) return;
    if (this.#refusal !== undefined) throw this.#refusal;
    try {
      scan(this.frames, bytes, this.checked, NO_FLOOR, end, Infinity, this.checker);
      this.checked = end;
    } catch (error) {
      this.checked = this.checker.lastHead;
      throw (this.#refusal = error);
    }
  }
}

/** `scan`, held to a guard's mode if there is one. Of two faults, the one that comes first in the input is thrown. */
export function guardedScan(
  guard: Guard | undefined,
  frames: Frames,
  bytes: Uint8Array,
  from: number,
  floor: number,
  end: number,
  limit: number,
): number {
  let result: number;
  try {
    result = scan(frames, bytes, from, floor, end, limit, undefined);
  } catch (error) {
    guard?.pass(bytes, (error as CborException).offset - frames.origin);
    throw error;
  }
  guard?.pass(bytes, result < 0 ? pausedAt(result) : result);
  return result;
}
