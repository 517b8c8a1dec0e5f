// `--cardano`, which prints the model of a transaction or a block, and needs none of the optional packages.
import { readBlock, readTransaction } from '../cardano/decode';
import { isPart, readAsOneOf } from '../cardano/detect/detect';
import type { Block } from '../cardano/model/block';
import type { Transaction } from '../cardano/model/transaction';
import type { CborReader } from '../core/reader/reader';

function dropOriginal(transaction: Transaction): void {
  for (const each of [transaction, ...transaction.body.subTransactions]) delete each.original;
}

function readBlockOrTransaction(reader: CborReader): Block | Transaction {
  const result = readAsOneOf(reader, ['transaction', 'block']);
  if ('value' in result && (isPart(result, 'block') || isPart(result, 'transaction'))) return result.value;
  // Both readers have failed. Call the public function, which throws the same error and adds which part of the ledger
  // the data fits.
  return result.name === 'block' ? readBlock(reader) : readTransaction(reader);
}

export function readCardano(reader: CborReader): unknown {
  const read = readBlockOrTransaction(reader);
  ('transactions' in read ? read.transactions : [read]).forEach(dropOriginal);
  return read;
}
