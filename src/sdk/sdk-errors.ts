// Replaces the SDK's Serialization/CBOR/errors.js, so that our errors pass `instanceof` checks against the SDK's
// classes.
export { CborContentException, CborInvalidOperationException } from 'cbor-reader';

/** The SDK's writer throws this exception. The reader never does. */
export class LossOfPrecisionException extends Error {
  constructor(message: string) {
    super(message);
    Object.defineProperty(this, 'name', { value: 'LossOfPrecisionException', writable: true, configurable: true });
  }
}
