import { Fault, toException } from '../../core/format/fault';
import { type CborReaderState, isIn, type States, unexpected } from '../../core/reader/state';
import type { Pieces } from './source';
import { NEED_MORE, type StepResult, type Window } from './window';

/** One step of an operation. It receives the reader's state at the start of the operation. */
type Operation<T> = (state: CborReaderState) => StepResult<T>;

/** Runs one operation at a time on a window, and refills the window from the source when the operation needs more. */
export class Driver {
  readonly #window: Window;
  readonly #pieces: Pieces;
  #isBusy = false;
  #isClosed = false;
  /** An unrecoverable error, with which every later call rejects. */
  #failure: { error: unknown } | undefined;
  /** Ends the current wait for a piece, if there is one. */
  #stopWaiting: (() => void) | undefined;

  constructor(pieces: Pieces, window: Window) {
    this.#pieces = pieces;
    this.#window = window;
  }

  /** The offset in the stream of the next byte. */
  get offset(): number {
    return this.#window.frames.origin + this.#window.offset;
  }

  /**
   * Runs an operation. It calls `start` once enough bytes are buffered to know the reader's next state. As long as the
   * result is `NEED_MORE`, it waits for another piece from the source and calls `resume`.
   */
  run<T>(start: Operation<T>, resume = start): Promise<T> {
    // Most calls find their bytes already buffered, so this path avoids the overhead of an async function.
    try {
      this.#checkUsable();
      if (this.#isBusy) throw this.#invalidState('one call at a time', 'another under way');
      const state = this.#window.peekState();
      const result = state === NEED_MORE ? NEED_MORE : start(state);
      return result === NEED_MORE ? this.#runAsync(state, start, resume) : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Runs an operation if the reader's next state is one of `states`. Otherwise it rejects with an error that says that
   * `expected` should be next.
   */
  runAt<T>(states: States, expected: string, step: Operation<T>): Promise<T> {
    const window = this.#window;
    return this.run((state) => {
      if (isIn(state, states)) return step(state);
      throw window.explain(unexpected(expected, state, window.frames, window.filled, window.offset));
    }, step);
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

  async #runAsync<T>(first: StepResult<CborReaderState>, start: Operation<T>, resume: Operation<T>): Promise<T> {
    this.#isBusy = true;
    try {
      for (let state = first; ;) {
        await this.#pull();
        this.#checkUsable();
        const operation = state === NEED_MORE ? start : resume;
        if (state === NEED_MORE) state = this.#window.peekState();
        const result = state === NEED_MORE ? NEED_MORE : operation(state);
        if (result !== NEED_MORE) return result;
      }
    } finally {
      this.#isBusy = false;
    }
  }

  /** Waits until a piece arrives, the source ends or fails, or the stream is closed. */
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
