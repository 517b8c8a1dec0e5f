import { Fault, toException } from '../format/fault';
import { type CborReaderState, isIn, type States, unexpected } from '../reader/state';
import type { Pieces } from './source';
import { type Attempt, MORE, type Window } from './window';

/** One try at an operation, given the state at which that started. */
type Operation<T> = (state: CborReaderState) => Attempt<T>;

/** Runs one operation at a time on a window, and feeds the window from the source whenever the operation asks. */
export class Driver {
  readonly #window: Window;
  readonly #pieces: Pieces;
  #isBusy = false;
  #isClosed = false;
  /** An error that there is no going on from. */
  #failure: { error: unknown } | undefined;
  /** Ends the wait for a piece, if there is one. */
  #stopWaiting: (() => void) | undefined;

  constructor(pieces: Pieces, window: Window) {
    this.#pieces = pieces;
    this.#window = window;
  }

  /** The offset in the stream of the next byte. */
  get offset(): number {
    return this.#window.frames.origin + this.#window.offset;
  }

  /** Calls `start` once the next state is known, then `resume` after each piece for as long as it asks for more. */
  run<T>(start: Operation<T>, resume = start): Promise<T> {
    // Most calls find their bytes at hand, and then need none of an async function's upkeep.
    try {
      this.#checkUsable();
      if (this.#isBusy) throw this.#invalidState('one call at a time', 'another under way');
      const state = this.#window.peekState();
      const result = state === MORE ? MORE : start(state);
      return result === MORE ? this.#runOnMore(state, start, resume) : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Runs an operation that may only start at one of `states`. */
  runAt<T>(states: States, expected: string, attempt: Operation<T>): Promise<T> {
    const window = this.#window;
    return this.run((state) => {
      if (isIn(state, states)) return attempt(state);
      throw window.explain(unexpected(expected, state, window.frames, window.bytes, window.offset));
    }, attempt);
  }

  /** Makes every later operation fail with `error`, and throws it. */
  fail(error: unknown): never {
    this.#failure ??= { error };
    throw this.#failure.error;
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#failure = { error: this.#invalidState('an open stream', 'a closed one') };
    this.#stopWaiting?.();
    await this.#pieces.close();
  }

  async #runOnMore<T>(first: Attempt<CborReaderState>, start: Operation<T>, resume: Operation<T>): Promise<T> {
    this.#isBusy = true;
    try {
      for (let state = first; ;) {
        await this.#pull();
        this.#checkUsable();
        const operation = state === MORE ? start : resume;
        if (state === MORE) state = this.#window.peekState();
        const result = state === MORE ? MORE : operation(state);
        if (result !== MORE) return result;
      }
    } finally {
      this.#isBusy = false;
    }
  }

  /** Waits until a piece has come, the source has failed, or the stream has been closed. */
  #pull(): Promise<void> {
    return new Promise((resolve) => {
      this.#stopWaiting = resolve;
      const append = (piece: Uint8Array | undefined): void => {
        this.#checkUsable();
        this.#window.append(piece);
      };
      this.#pieces.pull(append).then(resolve, (error) => {
        this.#failure ??= { error };
        resolve();
      });
    });
  }

  #checkUsable(): void {
    if (this.#failure) throw this.#failure.error;
    if (this.#window.isDetached) {
      this.fail(this.#invalidState("the stream's buffer", 'it transferred with an item (transfer a slice() instead)'));
    }
  }

  #invalidState(expected: string, found: string): Error {
    return toException(new Fault('invalid-state', expected, found, this.offset));
  }
}
