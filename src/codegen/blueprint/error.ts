import { escapeText } from '../../toolkit/print/formatting';

/**
 * Thrown when a Plutus blueprint is invalid, or has a keyword that generated code would not check. The constructor
 * itself never throws.
 */
export class BlueprintError extends Error {
  /**
   * The JSON pointer (RFC 6901) to the value that has the error. It is empty if the error is about the whole document.
   */
  readonly pointer: string;
  /** The message without the pointer. */
  readonly reason: string;

  constructor(reason: string, pointer: string) {
    super(pointer === '' ? reason : `${reason} at ${escapeText(pointer)}`);
    Object.defineProperty(this, 'name', { value: 'BlueprintError', writable: true, configurable: true });
    this.pointer = pointer;
    this.reason = reason;
  }
}
