// The errors that the generator's stages throw, and their conversion to the errors that users see.

/**
 * A position in a schema, for error messages. The front end defines what the two numbers mean. For CDDL, they are the
 * index of a source text and an offset in it.
 */
export interface SchemaPosition {
  readonly text: number;
  readonly offset: number;
}

/** An error in a schema, as the stages throw it internally. The front end converts it to its public error class. */
export class SchemaFault {
  constructor(
    readonly message: string,
    readonly at: SchemaPosition,
  ) {}
}

/**
 * Thrown for an option that does not fit the schema. Callers see a `RangeError`. The command uses `option` and
 * `expected` to write a message that names its own flag instead.
 */
export class OptionError extends RangeError {
  constructor(
    readonly option: string,
    readonly expected: string,
  ) {
    super(`${option} must be ${expected}`);
  }
}

/** Wraps an error from a user's callback, so that `catchingFaults` does not mistake it for one of the generator's. */
class CallbackError {
  constructor(readonly error: unknown) {}
}

/** Runs a user's callback. If it throws, the enclosing `catchingFaults` rethrows the same error unchanged. */
export function runCallback<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw new CallbackError(error);
  }
}

/** The position to report for an error that concerns the schema as a whole. */
export const SCHEMA_START: SchemaPosition = { text: 0, offset: 0 };

/** Runs the generator's stages. A `SchemaFault` or a stack overflow is converted with `toError`, and then thrown. */
export function catchingFaults<T>(run: () => T, toError: (fault: SchemaFault) => Error): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof SchemaFault) throw toError(error);
    if (error instanceof CallbackError) throw error.error;
    // Each kind of nesting has its own limit, but a schema that nears several at once can still overflow the stack.
    const isOverflow =
      !(error instanceof OptionError) && ['RangeError', 'InternalError'].includes((error as Error).name);
    throw isOverflow ? toError(new SchemaFault('the schema is too deeply nested or too large', SCHEMA_START)) : error;
  }
}

/**
 * Whether text contains half of a surrogate pair. This also detects a file that is not UTF-8, because the command
 * replaces invalid bytes with a lone surrogate.
 */
export const hasLoneSurrogate = (text: string): boolean => /\p{Cs}/u.test(text);

export const LONE_SURROGATE_MESSAGE =
  'half a surrogate pair, or bytes that are not UTF-8; if the file is in Windows-1252 or the like, save it as UTF-8';
