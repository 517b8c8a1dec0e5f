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

/** The fault for any read of an input that is gone. */
export const transferred = (offset: number): Fault =>
  new Fault('invalid-state', 'the input', 'that its buffer has been transferred', offset);

/** Sorts out what a `catch` caught. A `RangeError` is the engine refusing a size; anything else is thrown on. */
export const toFault = (error: unknown, offset: number): Fault => {
  if (error instanceof Fault) return error;
  if (error instanceof RangeError) return tooLarge(offset);
  throw error;
};

/** Where an error is, as its message ends. */
export const atPlace = (offset: number, path: string): string => `at byte ${offset}${path && ` (${path})`}`;

/** The public error for a fault. `offset` is its place in the whole input, where the fault saw only a part. */
export const toException = (fault: Fault, path = '', offset = fault.offset): CborException => {
  const Exception = fault.blamesData ? CborContentException : CborInvalidOperationException;
  const message = `expected ${fault.expected}, found ${fault.found} ${atPlace(offset, path)}`;
  return new Exception(message, fault.code, offset, path);
};
