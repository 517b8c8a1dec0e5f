import { CborContentException, type CborErrorCode, type CborException, CborInvalidOperationException } from './errors';

/**
 * An internal error that has no path yet. Code that sees only bytes throws one, and a caller that knows the enclosing
 * containers turns it into a `CborException`. Users never see a `Fault`.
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

/** Returns the fault for an item that is too large for a string, an array, a `Map` or a `bigint`. */
export const tooLarge = (offset: number): Fault => new Fault('too-large', 'an item that fits', 'a larger one', offset);

/** Returns the fault for reading an input whose buffer has been transferred. */
export const transferred = (offset: number): Fault =>
  new Fault('invalid-state', 'the input', 'that its buffer has been transferred', offset);

/**
 * Returns a caught error as a `Fault`. A `RangeError` means that the engine rejected a size, and becomes `too-large`.
 * Any other error is thrown again.
 */
export const toFault = (error: unknown, offset: number): Fault => {
  if (error instanceof Fault) return error;
  if (error instanceof RangeError) return tooLarge(offset);
  throw error;
};

/** Returns the end of an error's message, such as `at byte 3 (/0/7)`. */
export const atPlace = (offset: number, path: string): string => `at byte ${offset}${path && ` (${path})`}`;

/** Returns the public exception for a fault. Pass `offset` if the fault's own is relative to a part of the input. */
export const toException = (fault: Fault, path = '', offset = fault.offset): CborException => {
  const Exception = fault.blamesData ? CborContentException : CborInvalidOperationException;
  const message = `expected ${fault.expected}, found ${fault.found} ${atPlace(offset, path)}`;
  return new Exception(message, fault.code, offset, path);
};
