/** What went wrong, for programs to test. Messages may change between releases; codes do not. */
export type CborErrorCode =
  | 'truncated'
  | 'malformed'
  | 'invalid-utf8'
  | 'invalid-hex'
  | 'invalid-tag'
  | 'too-deep'
  | 'too-large'
  | 'out-of-range'
  | 'duplicate-key'
  | 'non-conforming'
  | 'trailing-bytes'
  | 'type-mismatch'
  | 'invalid-state';

/** Defines the error's `name`. An assignment would throw if `Error.prototype` is frozen. */
const setName = (error: Error, value: string): void => {
  Object.defineProperty(error, 'name', { value, writable: true, enumerable: true, configurable: true });
};

/**
 * The base class of every error that is caused by bad data, or by a read that does not fit the data. Its constructor
 * never throws.
 */
export class CborException extends Error {
  /** The kind of error, for programs to test. Unlike the message, it does not change between releases. */
  readonly code: CborErrorCode;
  /** The offset of the first byte of the item at fault. For `invalid-hex`, it is the index of the character. */
  readonly offset: number;
  /**
   * The path from the root item to the item at fault, as array indexes and map keys, such as `/0/2/1`. The root is `/`.
   * The path is empty if it is not known.
   */
  readonly path: string;

  constructor(message: string, code: CborErrorCode, offset = 0, path = '') {
    super(message);
    setName(this, 'CborException');
    this.code = code;
    this.offset = offset;
    this.path = path;
  }
}

/** Thrown when the data is at fault. */
export class CborContentException extends CborException {
  constructor(message: string, code: CborErrorCode = 'malformed', offset?: number, path?: string) {
    super(message, code, offset, path);
    setName(this, 'CborContentException');
  }
}

/** Thrown when a call does not fit what is next in the input. */
export class CborInvalidOperationException extends CborException {
  constructor(message: string, code: CborErrorCode = 'invalid-state', offset?: number, path?: string) {
    super(message, code, offset, path);
    setName(this, 'CborInvalidOperationException');
  }
}
