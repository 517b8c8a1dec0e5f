import { asText } from '../print/pieces';

/** Thrown for a blueprint that is wrong, or that asks for what is not checked. Making one never throws. */
export class BlueprintError extends Error {
  /** The JSON pointer (RFC 6901) of what is at fault. That of the whole document is empty. */
  readonly pointer: string;
  /** The message without its place. */
  readonly reason: string;

  constructor(reason: string, pointer: string) {
    super(pointer === '' ? reason : `${reason} at ${asText(pointer)}`);
    Object.defineProperty(this, 'name', { value: 'BlueprintError', writable: true, configurable: true });
    this.pointer = pointer;
    this.reason = reason;
  }
}
