// `--cardano` and `--view`. Only the second needs the optional packages of cbor-reader/cardano, and loads them.
import { readBlock, readTransaction } from '../cardano/decode';
import type { Transaction } from '../cardano/model/transaction';
import { seemsToBe } from '../cardano/read/seems';
import { inside, next } from '../match/look';
import type { CborReader } from '../reader/reader';
import type { Sink } from './output';
import { CommandError, Status } from './status';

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

/** A reader of any part as its view. It says what it takes an item for, whenever that changes. */
export async function loadView(stderr: Sink, envelopeType: () => string): Promise<(reader: CborReader) => unknown> {
  const { viewOfAny } = await import('../cardano/view-any').catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new CommandError(Status.WrongCall, '--view needs two more packages: npm install @noble/hashes @scure/base');
  });
  let last: string | undefined;
  const tell = (name: string): void => {
    if (name !== last) stderr.write(`cbor-reader: took the input for ${(last = name)}\n`);
  };
  return (reader) => viewOfAny(reader, envelopeType(), tell);
}
