// `--cardano`: a transaction or a block in the ledger's model. It needs none of that entry's peer dependencies.
import { readBlock, readTransaction } from '../cardano/decode';
import type { Transaction } from '../cardano/model/transaction';
import { seemsToBe } from '../cardano/read/seems';
import { inside, next } from '../match/look';
import type { CborReader } from '../reader/reader';

function dropOriginal(transaction: Transaction): void {
  for (const each of [transaction, ...transaction.body.subTransactions]) delete each.original;
}

/** A block has a tag before it, or starts with the number of its era. A wrapped transaction starts so too. */
export function readCardano(reader: CborReader): unknown {
  const mayBeBlock = next(reader) === 'tag' || (next(reader) === 'array' && next(inside(reader)) === 'int');
  const read = mayBeBlock && seemsToBe(reader).part !== 'a transaction' ? readBlock(reader) : readTransaction(reader);
  ('transactions' in read ? read.transactions : [read]).forEach(dropOriginal);
  return read;
}
