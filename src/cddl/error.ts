/** A place in a schema: which of its texts, and the index of a character in that. */
export interface At {
  readonly text: number;
  readonly offset: number;
}

/** A fault in a schema, as the stages throw it. `generate` makes it a `CddlError`. */
export class SchemaFault {
  constructor(
    readonly message: string,
    readonly at: At,
  ) {}
}

/** Thrown for a schema that is wrong, or that asks for what is not supported. Making one never throws. */
export class CddlError extends Error {
  /** Which of the texts is at fault, from 0. */
  readonly textIndex: number;
  /** Where in that text, each from 1. */
  readonly line: number;
  readonly column: number;
  /** The message without its place. */
  readonly reason: string;

  constructor(reason: string, line: number, column: number, textIndex = 0) {
    super(`${reason} at line ${line}, column ${column}`);
    Object.defineProperty(this, 'name', { value: 'CddlError', writable: true, configurable: true });
    this.textIndex = textIndex;
    this.line = line;
    this.column = column;
    this.reason = reason;
  }
}

/** What ends a line of a schema. */
export const LINE_BREAK = /\r\n?|\n/;

/** The public error for a fault in one of `texts`. */
export function toCddlError({ message, at }: SchemaFault, texts: readonly string[]): CddlError {
  // A fault in the prelude comes of a rule that replaces one of its own, and has no place in any text.
  const lines = (texts[at.text] ?? '').slice(0, at.offset).split(LINE_BREAK);
  return new CddlError(message, lines.length, Array.from(lines[lines.length - 1]).length + 1, Math.max(0, at.text));
}
