import { CborContentException } from '../format/errors';
import { Fault } from '../format/fault';

/** What a standard handler throws, since it sees only a value. `decode` and `readValue` give it its place. */
export class UnplacedException extends CborContentException {
  readonly #fault: Fault;

  constructor(fault: Fault) {
    super(`expected ${fault.expected}, found ${fault.found}`, fault.code);
    this.#fault = fault;
  }

  /** The fault, for the tag at `at`. */
  placedAt(at: number): Fault {
    const { code, expected, found } = this.#fault;
    return new Fault(code, expected, found, at);
  }
}

/** By standard handler: what it must know of the bytes of the tag at `at`, if that holds a number. `decode` and `readValue` ask this first. */
export const NUMBER_CHECKS = /* @__PURE__ */ new WeakMap<object, (bytes: Uint8Array, at: number) => void>();
