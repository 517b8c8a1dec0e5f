import { quote } from '../../bytes/quote';
import { type At, SchemaFault } from '../../generator/fault';

const SPACE = /[ \t\r\n]+|;[^\r\n]*/y;

/** A place in a schema's text, which moves forward. */
export class Lexer {
  readonly #source: string;
  readonly #text: number;
  #offset = 0;
  #tokenEnd = 0;
  /** The comments that have been passed and may be directives: they start a line with `;#`. */
  readonly marked: { readonly at: At; readonly line: string }[] = [];

  constructor(source: string, text: number) {
    this.#source = source;
    this.#text = text;
  }

  get at(): At {
    return { text: this.#text, offset: this.#offset };
  }

  get isAtEnd(): boolean {
    return this.#offset >= this.#source.length;
  }

  /** The text from a place to the end of the last thing that was taken. */
  since({ offset }: At): string {
    return this.#source.slice(offset, this.#tokenEnd);
  }

  /** What a sticky pattern matches here. Nothing is taken. */
  sees(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    return pattern.exec(this.#source);
  }

  /** What a sticky pattern matches just after the last thing that was taken, before any space. */
  seesAfterToken(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#tokenEnd;
    return pattern.exec(this.#source);
  }

  /** Takes what a sticky pattern matches here. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.sees(pattern);
    if (match) this.#tokenEnd = this.#offset += match[0].length;
    return match;
  }

  /** Passes white space and comments. */
  skipSpace(): void {
    for (let space; (space = this.sees(SPACE));) {
      const startsLine = this.#offset === 0 || '\r\n'.includes(this.#source[this.#offset - 1]);
      if (startsLine && space[0].startsWith(';#')) this.marked.push({ at: this.at, line: space[0] });
      this.#offset += space[0].length;
    }
  }

  /** `take`, after any space. */
  next(pattern: RegExp): RegExpExecArray | null {
    this.skipSpace();
    return this.take(pattern);
  }

  /** `next`, or else a fault. */
  expect(pattern: RegExp, expected: string): RegExpExecArray {
    const match = this.next(pattern);
    if (!match) throw this.unexpected(expected);
    return match;
  }

  unexpected(expected: string): SchemaFault {
    const found = this.sees(/[\w$@-]{1,32}|[^]/uy)?.[0];
    return new SchemaFault(
      `expected ${expected}, found ${found === undefined ? 'the end of the text' : quote(found)}`,
      this.at,
    );
  }
}
