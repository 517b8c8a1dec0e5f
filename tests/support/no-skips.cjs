// A Jest reporter. With CBOR_NO_SKIPS set, a run in which a test was skipped fails.
module.exports = class {
  #error;

  onRunComplete(_, { numPendingTests }) {
    if (!process.env.CBOR_NO_SKIPS || numPendingTests === 0) return;
    this.#error = new Error(`CBOR_NO_SKIPS is set, and tests were skipped: ${numPendingTests}`);
    process.stderr.write(`${this.#error.message}\n`);
  }

  getLastError() {
    return this.#error;
  }
};
