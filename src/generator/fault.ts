/** A place in a schema. The front end says what the two numbers mean; the generator only sorts by them. */
export interface At {
  readonly text: number;
  readonly offset: number;
}

/** A fault in a schema, as the stages throw it. The front end makes it a public error. */
export class SchemaFault {
  constructor(
    readonly message: string,
    readonly at: At,
  ) {}
}

/** An option that does not fit the schema. To users it is a `RangeError`; the command names its own flag instead. */
export class OptionError extends RangeError {
  constructor(
    readonly option: string,
    readonly expected: string,
  ) {
    super(`${option} must be ${expected}`);
  }
}

/** What a user's callback threw, on its way out past `catchingFaults`. */
class CallbackError {
  constructor(readonly error: unknown) {}
}

export function callBack<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw new CallbackError(error);
  }
}

/** The place of a fault of the whole. */
export const START: At = { text: 0, offset: 0 };

/** Runs the stages, and throws what `toError` makes of their fault. */
export function catchingFaults<T>(run: () => T, toError: (fault: SchemaFault) => Error): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof SchemaFault) throw toError(error);
    if (error instanceof CallbackError) throw error.error;
    // Each kind of nesting has its limit, but a schema near several at once can still fill the stack.
    const isOverflow =
      !(error instanceof OptionError) && ['RangeError', 'InternalError'].includes((error as Error).name);
    throw isOverflow ? toError(new SchemaFault('the schema is too deeply nested or too large', START)) : error;
  }
}

/** What the command puts for bytes that are not UTF-8 is half a surrogate pair too. */
export const isDamaged = (text: string): boolean => /\p{Cs}/u.test(text);

export const DAMAGE =
  'half a surrogate pair, or bytes that are not UTF-8; if the file is in Windows-1252 or the like, save it as UTF-8';
