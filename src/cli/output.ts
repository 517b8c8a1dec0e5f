import type { Role } from '../toolkit/print/printer';

/** The members of standard output and standard error that the command uses. */
export interface Sink {
  readonly isTTY?: boolean;
  write(text: string, done?: (error?: Error | null) => void): unknown;
}

/** The ANSI codes for cyan, green, yellow, magenta, blue and faint text. */
const COLOURS: Record<Role, number> = { number: 36, text: 32, bytes: 33, tag: 35, simple: 34, remark: 2 };

/** Buffered text is written once it has this many characters. */
const BATCH_CHARS = 65536;

/** Buffers the text for standard output, and colours it if colour is enabled. */
export class Output {
  readonly #sink: Sink;
  readonly #colour: boolean;
  #pending = '';
  #atLineStart = true;
  #written: Promise<Error | null | undefined> | undefined;

  constructor(sink: Sink, colour: boolean) {
    this.#sink = sink;
    this.#colour = colour;
  }

  readonly write = (text: string, role?: Role): void => {
    if (text === '') return;
    this.#atLineStart = text.endsWith('\n');
    this.#pending += role && this.#colour ? `\x1b[${COLOURS[role]}m${text}\x1b[0m` : text;
    if (this.#pending.length >= BATCH_CHARS) this.#send();
  };

  /** Writes a line break, unless the current line is empty. */
  endLine(): void {
    if (!this.#atLineStart) this.write('\n');
  }

  /** Waits until all text has been written, so that a slow consumer applies backpressure. Rejects if a write failed. */
  async flush(): Promise<void> {
    if (this.#pending !== '') this.#send();
    const error = await this.#written;
    if (error) throw error;
  }

  #send(): void {
    const text = this.#pending;
    const earlier = this.#written;
    this.#pending = '';
    const sent = new Promise<Error | null | undefined>((resolve) => this.#sink.write(text, resolve));
    this.#written = sent.then(async (error) => (await earlier) ?? error);
  }
}
