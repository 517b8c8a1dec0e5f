import { Fault, toException } from '../format/fault';
import type { Settings } from '../reader/options';
import { type CborReaderState, isIn, type States, unexpected } from '../reader/state';
import type { Pieces } from './source';
import { peekState } from './tokens';
import { type Attempt, MORE, Window } from './window';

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
  async run<T>(start: (state: CborReaderState) => Attempt<T>, resume = start): Promise<T> {
    if (this.#failure) throw this.#failure.error;
    if (this.#busy) throw this.#invalidState('one call at a time', 'another under way');
    this.#busy = true;
    try {
      let state: Attempt<CborReaderState>;
      while ((state = peekState(this.window)) === MORE) await this.#pull();
      let result = start(state);
      while (result === MORE) {
        await this.#pull();
        result = resume(state);
      }
      return result;
    } finally {
      this.#busy = false;
    }
  }

  /** Runs an operation that may only start at one of `states`. */
  runAt<T>(states: States, expected: string, attempt: (state: CborReaderState) => Attempt<T>): Promise<T> {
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
