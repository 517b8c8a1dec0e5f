// Stands in for the SDK's Serialization/CBOR/errors.js, so that `instanceof` with its classes holds for our errors.
export { CborContentException, CborInvalidOperationException } from 'cbor-reader';

/** Only the SDK's writer throws this. */
export class LossOfPrecisionException extends Error {
  constructor(message: string) {
    super(message);
    Object.defineProperty(this, 'name', { value: 'LossOfPrecisionException', writable: true, configurable: true });
  }
}
