// What the checks of the SDK's hosts share: programs that say whose reader the SDK has.
import { CARDANO_TRANSACTION } from '../support/forms';

/** Prints whether the SDK has our class, its fee of a transaction, and whose exception a bad one gives. */
const REPORT = `
  let error;
  try { Serialization.Transaction.fromCbor('841c'); } catch (thrown) { error = thrown; }
  const report = [
    Serialization.CborReader === ours.CborReader,
    Number(Serialization.Transaction.fromCbor('${CARDANO_TRANSACTION}').body().fee()),
    error instanceof Serialization.CborContentException && error instanceof ours.CborContentException,
  ].join();`;
export const REPLACED = 'true,170000,true\n';
export const UNCHANGED = 'false,170000,false\n';

export const PROGRAMS = {
  import: (sdk) => `import { Serialization } from '${sdk}'; import * as ours from 'cbor-reader'; ${REPORT}`,
  require: (sdk) => `const { Serialization } = require('${sdk}'); const ours = require('cbor-reader'); ${REPORT}`,
};
