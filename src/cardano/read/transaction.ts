import type { CborCursor } from 'cbor-reader';
import type { Transaction, TransactionBody } from '../model/transaction';
import { readAuxiliaryData } from './auxiliary-data';
import { emptyBody, readBodyField } from './body';
import { readByronParts } from './byron-transaction';
import { inArray, readFields, readSet } from './parts';
import { readWitnesses } from './witnesses';

const SUB_TRANSACTIONS = 23;
const INPUTS_AND_OUTPUTS = [0, 1];
const WITH_FEE = [0, 1, 2];

/** A sub-transaction has none of its own, so there the key is unknown, and nothing recurs. */
function readOuterField(cursor: CborCursor, key: number, body: TransactionBody): boolean {
  if (key !== SUB_TRANSACTIONS) return readBodyField(cursor, key, body);
  readSet(
    cursor,
    'sub-transactions',
    () => inArray(cursor, 'sub-transaction', () => readParts(cursor, true)),
    body.subTransactions,
  );
  return true;
}

export function readBody(cursor: CborCursor, isSub = false): TransactionBody {
  const start = cursor.offset;
  const body = isSub
    ? readFields(cursor, 'body', emptyBody(), readBodyField, INPUTS_AND_OUTPUTS)
    : readFields(cursor, 'body', emptyBody(), readOuterField, WITH_FEE);
  body.bytes = cursor.bytesSince(start);
  return body;
}

export function markInvalid(transaction: Transaction): void {
  for (const each of [transaction, ...transaction.body.subTransactions]) each.isValid = false;
}

// parts = (body, witnesses, ? is valid, auxiliary data / nil)
function readParts(cursor: CborCursor, isSub: boolean): Transaction {
  const body = readBody(cursor, isSub);
  const witnesses = readWitnesses(cursor);
  const next = cursor.peekKind();
  const isValid = !isSub && (next === 'true' || next === 'false') ? cursor.boolean('transaction') : true;
  const transaction = { body, witnesses, isValid, auxiliaryData: cursor.tryNull() ? null : readAuxiliaryData(cursor) };
  if (!isValid) markInvalid(transaction);
  return transaction;
}

/** Byron's body is an array, and that of every later era a map. */
export function readTransaction(cursor: CborCursor): Transaction {
  const outer = cursor.startArray('transaction');
  const transaction = cursor.peekKind() === 'array' ? readByronParts(cursor) : readParts(cursor, false);
  cursor.endArray('transaction', outer);
  return transaction;
}
