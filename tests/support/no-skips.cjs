// A Jest reporter. With CBOR_NO_SKIPS set, a run fails if it skips a test that it was asked for and has the data for.
const { existsSync } = require('node:fs');

const hasCorpus = existsSync(process.env.CBOR_CORPUS ?? '../shared/corpus');

module.exports = class {
  #asked;
  #error;

  constructor({ testNamePattern = '' }) {
    this.#asked = new RegExp(testNamePattern, 'i');
  }

  onRunComplete(_, { testResults }) {
    const skipped = testResults
      .flatMap((file) => file.testResults)
      .filter(({ status, fullName }) => status === 'pending' && this.#asked.test(fullName))
      .filter(({ ancestorTitles }) => hasCorpus || !ancestorTitles.includes('on the corpus'));
    if (!process.env.CBOR_NO_SKIPS || skipped.length === 0) return;
    this.#error = new Error(`CBOR_NO_SKIPS is set, and ${skipped.length} were skipped, such as ${skipped[0].fullName}`);
    process.stderr.write(`${this.#error.message}\n`);
  }

  getLastError() {
    return this.#error;
  }
};
