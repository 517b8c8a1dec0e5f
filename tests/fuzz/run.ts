// Usage: npm run fuzz [-- SECONDS [SEED]]. Runs the properties on fresh inputs until the time is up or one fails.
import fc from 'fast-check';
import { schemaType } from '../codegen/cddl/model';
import { instancesHold, schemaText, textIsHandled } from '../codegen/cddl/properties';
import * as checks from '../properties/checks';
import { anyInput, pieceSizes, readerOptions } from '../support/arbitraries';

const [seconds = 60, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
const calls = fc.array(fc.nat(999), { maxLength: 20 });

const onData = fc.asyncProperty(anyInput, readerOptions, pieceSizes, calls, async (data, options, sizes, choices) => {
  checks.waysAgree(data, options);
  checks.agreesWithCbor2(data);
  checks.buildersAgree(data);
  checks.jsonKeepsAll(data);
  checks.fastPathAgrees(data, options);
  checks.fastPathAgrees(data, options, Math.max(0, data.length - sizes[0]));
  checks.peekingChangesNothing(data, options);
  checks.failuresLeaveNoTrace(data, options, choices);
  checks.indexedReadsStayInside(data, sizes[0] - 1);
  await checks.streamAgrees(data, options, sizes);
});

const onSchemas = fc.asyncProperty(
  schemaText,
  anyInput,
  schemaType,
  schemaType,
  fc.nat(),
  async (text, data, type, other, picks) => {
    textIsHandled(text, data);
    instancesHold(type, other, picks);
  },
);

// Most calls here throw, and gathering their stacks would take most of the time.
Error.stackTraceLimit = 0;

let inputs = 0;
for (let batch = 0, until = Date.now() + 1000 * seconds; Date.now() < until; batch++) {
  const result = await fc.check(batch % 2 ? onSchemas : onData, {
    seed: seed + batch,
    numRuns: batch % 2 ? 500 : 2000,
  });
  inputs += result.numRuns;
  if (result.failed) {
    console.error(fc.defaultReportMessage(result), result.errorInstance);
    process.exitCode = 1;
    break;
  }
}
console.log(`${inputs} inputs from seed ${seed}: ${process.exitCode ? 'one failed' : 'none failed'}`);
