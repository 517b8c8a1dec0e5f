import { CborException } from '../../../core/format/errors';
import { type Place, placeOf, RESUME } from '../../../core/reader/internal';
import type { CborReader } from '../../../core/reader/reader';
import { mismatch } from '../lookahead';

/** A saved position to return to when an alternative fails. */
export interface MatchChoice {
  /**
   * Returns to the saved position. `error` is what the alternative threw: it is recorded, or rethrown if no other
   * alternative may be tried.
   */
  back(error?: unknown): void;
  /** Commits to the current alternative, so that its failure fails the whole choice. */
  cut(): void;
  /** Returns the error of the alternative that got furthest, or a mismatch for the next item if none was tried. */
  mismatch(rule: string, expected: string): CborException;
}

/** At the same offset, data that is invalid under any schema outranks data that only fails to match this one. */
const rankOf = ({ offset, code }: CborException): number => 2 * offset + (code === 'non-conforming' ? 0 : 1);

/**
 * Whether another alternative may be tried after an error. Malformed data is treated as a mismatch, because it may be
 * embedded in a byte string that another alternative accepts as plain bytes. An exceeded limit is final, because the
 * data beyond the limit might have matched.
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
      if (!this.#furthest || rankOf(error) > rankOf(this.#furthest)) this.#furthest = error;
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
