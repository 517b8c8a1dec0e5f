// A Jest reporter. It says why tests that need the corpus were skipped. With CBOR_NO_SKIPS set, it also fails a run
// that skips a test that it was asked for and has the data for.
const { existsSync } = require('node:fs');
const { resolve } = require('node:path');

const corpus = resolve(process.env.CBOR_CORPUS ?? '../shared/corpus');
const hasCorpus = existsSync(corpus);

const lacksCorpus = ({ ancestorTitles }) => !hasCorpus && ancestorTitles.includes('on the corpus');

function explainMissingCorpus(count) {
  const tests = count === 1 ? '1 test was' : `${count} tests were`;
  process.stderr.write(`${tests} skipped because there is no corpus at ${corpus} (see docs/testing.md).\n`);
}

module.exports = class {
  #asked;
  #error;

  constructor({ testNamePattern = '' }) {
    this.#asked = new RegExp(testNamePattern, 'i');
  }

  onRunComplete(_, { testResults }) {
    const allSkipped = testResults
      .flatMap((file) => file.testResults)
      .filter(({ status, fullName }) => status === 'pending' && this.#asked.test(fullName));
    const withoutCorpus = allSkipped.filter(lacksCorpus);
    if (withoutCorpus.length > 0) explainMissingCorpus(withoutCorpus.length);

    const skipped = allSkipped.filter((test) => !lacksCorpus(test));
    if (!process.env.CBOR_NO_SKIPS || skipped.length === 0) return;
    this.#error = new Error(`CBOR_NO_SKIPS is set, and ${skipped.length} were skipped, such as ${skipped[0].fullName}`);
    process.stderr.write(`${this.#error.message}\n`);
  }

  getLastError() {
    return this.#error;
  }
};
