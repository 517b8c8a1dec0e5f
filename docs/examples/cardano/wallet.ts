// A wallet's view of a transaction. docs/cardano.md says how to generate conway.ts.
// Usage: npx tsx wallet.ts FILE, with the transaction as hex in it
import { readFileSync } from 'node:fs';
import { blake2b } from '@noble/hashes/blake2.js';
import { toHex } from 'cbor-reader';
import { decodeTransaction, type TransactionOutput } from './conway.js';

const hash = (bytes: Uint8Array): string => toHex(blake2b(bytes, { dkLen: 32 }));

function printOutput(output: TransactionOutput): void {
  const { coin, multiasset } =
    typeof output.amount === 'bigint' ? { coin: output.amount, multiasset: [] } : output.amount;
  console.log(`to ${output.address} ${coin}`);
  for (const [policy, assets] of multiasset) {
    for (const [name, count] of assets) console.log(`  + ${count} ${toHex(policy)}.${toHex(name)}`);
  }
  if (output.kind === 'babbage_transaction_output' && output.datumOption?.kind === 1) {
    console.log(`  datum ${hash(output.datumOption.data)}`);
  }
}

const { transactionBody, isValid } = decodeTransaction(readFileSync(process.argv[2], 'utf8'));
const body = transactionBody.value;
console.log(`id ${hash(transactionBody.bytes)}`);

// A transaction whose scripts fail spends its collateral instead, and makes only its collateral return.
const inputs = isValid ? body.transactionInputs : (body.collateral ?? []);
const outputs = isValid ? body.transactionOutputs : body.collateralReturn ? [body.collateralReturn] : [];
for (const { transactionId, index } of inputs) console.log(`from ${toHex(transactionId)}#${index}`);
outputs.forEach(printOutput);
console.log(isValid ? `fee ${body.fee}` : 'its scripts fail, and the collateral is the fee');
