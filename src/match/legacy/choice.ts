import { CborException } from '../../format/errors';
import { type Place, placeOf, RESUME } from '../../reader/inside';
import type { CborReader } from '../../reader/reader';
import { mismatch } from '../look';

/** A place to go back to when an alternative fails. */
export interface MatchChoice {
  /** Goes back. Given what an alternative threw, it notes that, or throws it on if no other alternative may be tried. */
  back(error?: unknown): void;
  /** Commits to the alternative under way. */
  cut(): void;
  /** The error of the alternative that got furthest, or if none was tried, the error for what is next. */
  mismatch(rule: string, expected: string): CborException;
}

/** At one offset, data that is at fault whatever the schema says more than data that does not match. */
const reach = ({ offset, code }: CborException): number => 2 * offset + (code === 'non-conforming' ? 0 : 1);

/**
 * Ill-formed data fails every alternative, unless it is embedded and another takes the bytes as they are. So it is
 * treated as a mismatch is. A limit is not: what lies beyond it might have matched.
 */
const isRecoverable = (error: unknown): error is CborException =>
  error instanceof CborException && error.code !== 'too-deep' && error.code !== 'too-large';

export class Choice implements MatchChoice {
  readonly #reader: CborReader;
  readonly #place: Place;
  #furthest: CborException | undefined;
  #isCut = false;

  constructor(reader: CborReader) {
    const place = placeOf(reader);
    this.#reader = reader;
    this.#place = { ...place, frames: place.frames.copy() };
  }

  back(error?: unknown): void {
    if (error !== undefined) {
      if (this.#isCut || !isRecoverable(error)) throw error;
      if (!this.#furthest || reach(error) > reach(this.#furthest)) this.#furthest = error;
    }
    this.#reader[RESUME](this.#place);
  }

  cut(): void {
    this.#isCut = true;
  }

  mismatch(rule: string, expected: string): CborException {
    return this.#furthest ?? mismatch(this.#reader, rule, expected);
  }
}
