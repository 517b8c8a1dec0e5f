// Reads pasted text from a terminal. In line mode, Linux silently truncates a line at 4,095 characters, which is
// shorter than the hex of many transactions. So the terminal is put in raw mode, and the command does the line editing
// itself.
import type { ReadStream } from 'node:tty';
import { LineEditor } from './line-editor';
import type { Sink } from './output';

/** Ctrl-D, and the NUL that Linux delivers for a Ctrl-D that was typed before raw mode began. */
const END_KEYS = ['\x04', '\0'];

/** The signals for Ctrl-C, Ctrl-Z and Ctrl-\, which a terminal in raw mode does not send. */
const SIGNAL_OF_KEY: Readonly<Partial<Record<string, NodeJS.Signals>>> = {
  '\x03': 'SIGINT',
  '\x1a': 'SIGTSTP',
  '\x1c': 'SIGQUIT',
};

/** The signals that would end the process and leave raw mode on. Node itself restores it on SIGINT and SIGTERM. */
const FATAL_SIGNALS: readonly NodeJS.Signals[] = ['SIGHUP', 'SIGQUIT'];

/** As a process id, this means the caller's process group. */
const OWN_PROCESS_GROUP = 0;

/** Standard input when it is a terminal. */
export class Terminal {
  readonly #input: ReadStream;
  readonly #stderr: Sink;
  readonly #echo: Sink | undefined;

  /** `echo` writes to the same terminal. Without it, the terminal is read in whatever mode it is in. */
  constructor(input: ReadStream, stderr: Sink, echo: Sink | undefined) {
    this.#input = input;
    this.#stderr = stderr;
    this.#echo = echo;
  }

  /** Asks the user to paste `subject`, such as "the input", and yields what they enter up to Ctrl-D. */
  async *read(subject: string): AsyncGenerator<Buffer> {
    const prompt = (): unknown => this.#stderr.write(`cbor-reader: paste ${subject}, then press Ctrl-D\n`);
    if (!this.#echo) {
      prompt();
      return yield* this.#input;
    }
    let text: string;
    // Enter raw mode before showing the prompt, so that text which is pasted immediately is not truncated.
    this.#enterRawMode();
    try {
      prompt();
      text = await this.#edit(this.#echo);
    } finally {
      this.#leaveRawMode();
      this.#input.destroy();
    }
    if (text !== '' && !text.endsWith('\n')) this.#echo.write('\n');
    yield Buffer.from(text);
  }

  async #edit(echo: Sink): Promise<string> {
    const editor = new LineEditor();
    // Keep the stream open after the loop, because the mode of a destroyed stream cannot be restored.
    const chunks: AsyncIterable<string> = this.#input.setEncoding('utf8').iterator({ destroyOnReturn: false });
    for await (const chunk of chunks) {
      let shown = '';
      for (const key of chunk) {
        const signal = SIGNAL_OF_KEY[key];
        if (END_KEYS.includes(key)) {
          echo.write(shown);
          return editor.text;
        }
        if (signal) this.#sendToJob(signal);
        else shown += editor.press(key);
      }
      echo.write(shown);
    }
    return editor.text;
  }

  /** Signals the whole job, as the terminal would, so that `npx` or a calling script stops too. */
  #sendToJob(signal: NodeJS.Signals): void {
    this.#leaveRawMode();
    process.kill(OWN_PROCESS_GROUP, signal);
    // A suspended job continues here.
    this.#enterRawMode();
  }

  readonly #onFatalSignal = (signal: NodeJS.Signals): void => {
    this.#leaveRawMode();
    process.kill(process.pid, signal);
  };

  #enterRawMode(): void {
    for (const signal of FATAL_SIGNALS) process.on(signal, this.#onFatalSignal);
    this.#input.setRawMode(true);
  }

  #leaveRawMode(): void {
    this.#input.setRawMode(false);
    for (const signal of FATAL_SIGNALS) process.off(signal, this.#onFatalSignal);
  }
}
