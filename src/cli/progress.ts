import type { Sink } from './output';

const INTERVAL_MS = 500;
const ERASE_LINE = '\r\x1b[K';

/** A progress line that shows how much has been checked. It appears only on a terminal, after half a second. */
export class Progress {
  readonly #sink: Sink;
  #bytes = 0;
  #lastShown = Date.now();
  #isVisible = false;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  add(bytes: number): void {
    this.#bytes += bytes;
    if (!this.#sink.isTTY || Date.now() - this.#lastShown < INTERVAL_MS) return;
    this.#lastShown = Date.now();
    this.#isVisible = true;
    this.#sink.write(`${ERASE_LINE}checked ${(this.#bytes / 1e6).toFixed(1)} MB`);
  }

  erase(): void {
    if (this.#isVisible) this.#sink.write(ERASE_LINE);
  }
}
