import { CborContentException, type CborErrorCode, type CborException, CborInvalidOperationException } from './errors';

/**
 * An error that has no path yet. Code that sees only bytes throws one, and whoever holds the frames makes it a
 * `CborException`. Users never see a `Fault`.
 */
export class Fault {
  constructor(
    readonly code: CborErrorCode,
    readonly expected: string,
    readonly found: string | number | bigint,
    readonly offset: number,
    readonly blamesData: boolean = code !== 'type-mismatch' && code !== 'invalid-state',
  ) {}
}

/** The fault for an item that is more than a string, an array, a `Map` or a `bigint` can hold. */
export const tooLarge = (offset: number): Fault => new Fault('too-large', 'an item that fits', 'a larger one', offset);

/** Sorts out what a `catch` caught. A `RangeError` is the engine refusing a size; anything else is thrown on. */
export const toFault = (error: unknown, offset: number): Fault => {
  if (error instanceof Fault) return error;
  if (error instanceof RangeError) return tooLarge(offset);
  throw error;
};

/** The public error for a fault. `origin` is the place in the stream of the byte that the fault calls 0. */
export const toException = (fault: Fault, path = '', origin = 0): CborException => {
  const offset = origin + fault.offset;
  const message = `expected ${fault.expected}, found ${fault.found} at byte ${offset}${path && ` (${path})`}`;
  return new (fault.blamesData ? CborContentException : CborInvalidOperationException)(
    message,
    fault.code,
    offset,
    path,
  );
};
