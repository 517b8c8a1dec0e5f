// An output's inline datum as the contract's own type. docs/cardano.md says how to generate the two modules.
// Usage: npx tsx locked.ts HEX, the bytes of one output
import { CborReader } from 'cbor-reader';
import { readTransactionOutput } from './conway.js';
import { decodeLock } from './vesting.js';

const output = readTransactionOutput(new CborReader(process.argv[2]));
if (output.kind === 'babbage_transaction_output' && output.datumOption?.kind === 1) {
  const { owner, lockUntil } = decodeLock(output.datumOption.data);
  console.log(`${owner} may take it from ${lockUntil}`);
}
