import { CborContentException } from '../../core/format/errors';
import { Fault } from '../../core/format/fault';

/**
 * An error that has no offset or path yet. A handler in `standardTags` throws it, because a handler sees only the tag's
 * decoded content. `decode` and `readValue` catch it, and add the offset and path.
 */
export class UnplacedException extends CborContentException {
  readonly #fault: Fault;

  constructor(fault: Fault) {
    super(`expected ${fault.expected}, found ${fault.found}`, fault.code);
    this.#fault = fault;
  }

  /** Returns this error as a fault of the tag at `at`. */
  placedAt(at: number): Fault {
    const { code, expected, found } = this.#fault;
    return new Fault(code, expected, found, at);
  }
}

/**
 * Extra checks for the standard handlers that need to know how a number was encoded, keyed by handler. If a tag's
 * content is a number, `decode` and `readValue` run its check on the tag at `at` before they call the handler.
 */
export const NUMBER_CHECKS = /* @__PURE__ */ new WeakMap<object, (bytes: Uint8Array, at: number) => void>();
