/** Thrown for a schema that is wrong, or that asks for what is not supported. Making one never throws. */
export class CddlError extends Error {
  /** Which of the texts is at fault, from 0, or has led to the module that is. */
  readonly textIndex: number;
  /** The module at fault, if it is one. */
  readonly module: string | undefined;
  /** Where in that text or module, each from 1. */
  readonly line: number;
  readonly column: number;
  /** The message without its place. */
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
