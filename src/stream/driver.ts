import { Fault, toException } from '../format/fault';
import type { Settings } from '../reader/options';
import { type CborReaderState, isIn, type States, unexpected } from '../reader/state';
import type { Pieces } from './source';
import { peekState } from './tokens';
import { type Attempt, MORE, Window } from './window';

/** One try at an operation, given the state at which that started. */
type Operation<T> = (state: CborReaderState) => Attempt<T>;

/** Runs one operation at a time on a window, and feeds the window from the source whenever the operation asks. */
export class Driver {
  readonly window: Window;
  readonly #pieces: Pieces;
  /** What the window had no room for of the last piece. */
  #rest: Uint8Array | undefined;
  #busy = false;
  #closed = false;
  /** An error that there is no going on from. */
  #failure: { error: unknown } | undefined;

  constructor(
    pieces: Pieces,
    settings: Settings,
    readonly maxItemBytes: number,
  ) {
    this.#pieces = pieces;
    this.window = new Window(settings);
  }

  /** The offset in the stream of the next byte. */
  get offset(): number {
    return this.window.frames.origin + this.window.offset;
  }

  /** Calls `start` once the next state is known, then `resume` after each piece for as long as it asks for more. */
  run<T>(start: Operation<T>, resume = start): Promise<T> {
    // Most calls find their bytes at hand, and then need none of an async function's upkeep.
    try {
      if (this.#failure) throw this.#failure.error;
      if (this.#busy) throw this.#invalidState('one call at a time', 'another under way');
      const state = peekState(this.window);
      const result = state === MORE ? MORE : start(state);
      return result === MORE ? this.#runOnMore(state, start, resume) : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Runs an operation that may only start at one of `states`. */
  runAt<T>(states: States, expected: string, attempt: Operation<T>): Promise<T> {
    const { window } = this;
    return this.run((state) => {
      if (isIn(state, states)) return attempt(state);
      throw window.explain(unexpected(expected, state, window.frames, window.bytes, window.offset));
    }, attempt);
  }

  /** Makes every later operation fail with `error`, and throws it. */
  fail(error: unknown): never {
    throw (this.#failure ??= { error }).error;
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    this.#failure = { error: this.#invalidState('an open stream', 'a closed one') };
    await this.#pieces.close();
  }

  async #runOnMore<T>(state: Attempt<CborReaderState>, start: Operation<T>, resume: Operation<T>): Promise<T> {
    this.#busy = true;
    try {
      for (;;) {
        await this.#pull();
        const hasStarted = state !== MORE;
        if (!hasStarted) state = peekState(this.window);
        const result = state === MORE ? MORE : (hasStarted ? resume : start)(state);
        if (result !== MORE) return result;
      }
    } finally {
      this.#busy = false;
    }
  }

  async #pull(): Promise<void> {
    try {
      const piece = this.#rest ?? (await this.#pieces.next());
      if (piece) this.#rest = this.window.append(piece);
      else this.window.ended = true;
    } catch (error) {
      this.fail(error);
    }
    // The stream may have been closed during the wait.
    if (this.#failure) throw this.#failure.error;
  }

  #invalidState(expected: string, found: string): Error {
    return toException(new Fault('invalid-state', expected, found, this.offset));
  }
}

/** The driver of each `CborStreamReader`, for the command, which reads in ways that are not public. */
export const drivers: WeakMap<object, Driver> = /* @__PURE__ */ new WeakMap();
