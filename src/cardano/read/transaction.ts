import { type CborCursor, CborTag } from 'cbor-reader';
import type { Transaction, TransactionBody } from '../model/transaction';
import { readAuxiliaryData } from './auxiliary-data';
import { emptyBody, readBodyField } from './body';
import { readByronBody, readByronTransaction } from './byron-transaction';
import { ERAS } from './eras';
import { embedded, inArray, orNull, peekFirst, readCount, readFields, readSet } from './helpers';
import { readWitnesses } from './witnesses';

const SUB_TRANSACTIONS = 23;
const INPUTS_AND_OUTPUTS = [0, 1];
const WITH_FEE = [0, 1, 2];

/**
 * Reads a field of a top-level body. Sub-transactions cannot be nested, so inside one their key is an unknown field,
 * and the recursion stops.
 */
function readOuterField(cursor: CborCursor, key: number, body: TransactionBody): boolean {
  if (key !== SUB_TRANSACTIONS) return readBodyField(cursor, key, body);
  readSet(cursor, 'sub-transactions', () => readTransaction(cursor, 'in another'), body.subTransactions);
  return true;
}

function readBodyWith(cursor: CborCursor, readField: typeof readBodyField, required: number[]): TransactionBody {
  const start = cursor.offset;
  const body = readFields(cursor, 'body', emptyBody(), readField, required);
  body.bytes = cursor.bytesSince(start);
  return body;
}

export const readBody = (cursor: CborCursor): TransactionBody => readBodyWith(cursor, readOuterField, WITH_FEE);

/** Reads a standalone body. It may be Byron's, which is an array, or a sub-transaction's, which has no fee. */
export const readAnyBody = (cursor: CborCursor): TransactionBody =>
  cursor.peekKind() === 'array' ? readByronBody(cursor) : readBodyWith(cursor, readOuterField, INPUTS_AND_OUTPUTS);

export function markInvalid(transaction: Transaction): void {
  if (!transaction.isValid) return;
  transaction.isValid = false;
  for (const each of transaction.body.subTransactions) each.isValid = false;
}

const tryFlag = (cursor: CborCursor): boolean | undefined =>
  cursor.peekKind() === 'true' || cursor.peekKind() === 'false' ? cursor.boolean('transaction') : undefined;

// transaction = [body, witnesses, ? is valid, auxiliary data / nil]
// In a block of Dijkstra's later draft, the validity flag comes last instead.
export function readTransaction(cursor: CborCursor, place: 'alone' | 'in a block' | 'in another'): Transaction {
  const start = cursor.offset;
  const isSub = place === 'in another';
  const outer = cursor.startArray(isSub ? 'sub-transaction' : 'transaction');
  const body = isSub ? readBodyWith(cursor, readBodyField, INPUTS_AND_OUTPUTS) : readBody(cursor);
  const witnessesStart = cursor.offset;
  const witnesses = readWitnesses(cursor);
  // Only Dijkstra's blocks hold whole transactions, and that era submits a transaction without a validity flag.
  const joined = place === 'in a block' && { witnesses: cursor.bytesSince(witnessesStart), hasFlag: false };
  const earlyFlag = isSub ? undefined : tryFlag(cursor);
  const auxiliaryData = orNull(cursor, 'transaction', readAuxiliaryData);
  const isValid = isSub || (earlyFlag ?? tryFlag(cursor) ?? true);
  cursor.endArray('transaction', outer);
  const transaction = { body, witnesses, isValid: true, auxiliaryData, original: joined || cursor.bytesSince(start) };
  if (!isValid) markInvalid(transaction);
  return transaction;
}

// wrapped = (era, #6.24(bytes .cbor transaction)) // (0, [0, Byron's transaction]), as a node sends one
function readWrapped(cursor: CborCursor, rule: string): Transaction {
  if (cursor.number(rule, 0, ERAS.length - 1) > 0) {
    return embedded(cursor, rule, (inner) => readTransaction(inner, 'alone'));
  }
  return inArray(cursor, rule, () => {
    if (cursor.peekInt() !== 0) throw cursor.mismatch(rule, "0, as Byron's other messages are no transactions");
    readCount(cursor, rule);
    return readByronTransaction(cursor);
  });
}

/** Reads a transaction in any of its forms. Byron's is recognized by its body, which is an array and not a map. */
export function readAnyTransaction(cursor: CborCursor): Transaction {
  if (cursor.peekTag() === CborTag.EncodedCborDataItem) {
    return embedded(cursor, 'transaction', (inner) => readTransaction(inner, 'alone'));
  }
  const first = cursor.peekKind() === 'array' && peekFirst(cursor);
  if (first === 'int') return inArray(cursor, 'transaction', readWrapped);
  return first === 'array' ? readByronTransaction(cursor) : readTransaction(cursor, 'alone');
}
