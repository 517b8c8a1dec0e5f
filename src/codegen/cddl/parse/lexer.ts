import { quote } from '../../../core/bytes/quote';
import { SchemaFault, type SchemaPosition } from '../../generator/fault';

const SPACE = /[ \t\r\n]+|;[^\r\n]*/y;

/** A cursor over one schema text. It only moves forward, and the parser tells it which token to look for. */
export class Lexer {
  readonly #source: string;
  readonly #textIndex: number;
  #offset = 0;
  #tokenEnd = 0;
  /** The comments skipped so far that start a line with `;#`, and so may be directives. */
  readonly directiveLines: { readonly at: SchemaPosition; readonly line: string }[] = [];

  constructor(source: string, text: number) {
    this.#source = source;
    this.#textIndex = text;
  }

  get at(): SchemaPosition {
    return { text: this.#textIndex, offset: this.#offset };
  }

  get isAtEnd(): boolean {
    return this.#offset >= this.#source.length;
  }

  /** Returns the source from the given position to the end of the last consumed token. */
  sourceSince({ offset }: SchemaPosition): string {
    return this.#source.slice(offset, this.#tokenEnd);
  }

  /** Matches a sticky pattern at the current position, without consuming anything. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#offset;
    return pattern.exec(this.#source);
  }

  /** Matches a sticky pattern right after the last consumed token, even if white space has been skipped since. */
  peekAfterToken(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#tokenEnd;
    return pattern.exec(this.#source);
  }

  /** Matches a sticky pattern at the current position, and consumes the match. */
  consume(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match) this.#tokenEnd = this.#offset += match[0].length;
    return match;
  }

  /** Skips white space and comments. */
  skipSpace(): void {
    for (let space; (space = this.peek(SPACE));) {
      const startsLine = this.#offset === 0 || '\r\n'.includes(this.#source[this.#offset - 1]);
      if (startsLine && space[0].startsWith(';#')) this.directiveLines.push({ at: this.at, line: space[0] });
      this.#offset += space[0].length;
    }
  }

  /** Skips white space and comments, and then consumes a match of `pattern` if there is one. */
  next(pattern: RegExp): RegExpExecArray | null {
    this.skipSpace();
    return this.consume(pattern);
  }

  /**
   * Skips white space and comments, and then consumes a match of `pattern`. Throws a `SchemaFault` if there is none.
   */
  expect(pattern: RegExp, expected: string): RegExpExecArray {
    const match = this.next(pattern);
    if (!match) throw this.unexpected(expected);
    return match;
  }

  unexpected(expected: string): SchemaFault {
    const found = this.peek(/[\w$@-]{1,32}|[^]/uy)?.[0];
    return new SchemaFault(
      `expected ${expected}, found ${found === undefined ? 'the end of the text' : quote(found)}`,
      this.at,
    );
  }
}
