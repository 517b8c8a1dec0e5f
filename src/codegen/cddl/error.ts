/** Thrown when a CDDL schema is invalid or uses an unsupported feature. The constructor itself never throws. */
export class CddlError extends Error {
  /** The zero-based index of the schema text that has the error, or that imports the module which has it. */
  readonly textIndex: number;
  /** The name of the imported module that has the error, or `undefined` if the error is in one of the texts. */
  readonly module: string | undefined;
  /** The line of the error in that text or module, starting at 1. */
  readonly line: number;
  /** The column of the error in its line, starting at 1. */
  readonly column: number;
  /** The message without the location. */
  readonly reason: string;

  constructor(reason: string, line: number, column: number, textIndex = 0, module?: string) {
    super(`${reason} at line ${line}, column ${column}${module === undefined ? '' : ` of the module ${module}`}`);
    this.module = module;
    Object.defineProperty(this, 'name', { value: 'CddlError', writable: true, configurable: true });
    this.textIndex = textIndex;
    this.line = line;
    this.column = column;
    this.reason = reason;
  }
}
