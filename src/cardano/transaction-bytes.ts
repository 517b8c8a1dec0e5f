import { badArgument } from '../core/reader/arguments';
import { A_TRANSACTION } from './arguments';
import type { Transaction } from './model/transaction';

const ARRAY = 0x80;
const [FALSE, TRUE, NULL] = [0xf4, 0xf5, 0xf6];

/**
 * Returns the CBOR of a whole transaction. If it was decoded by itself, that is a view of its input. If it came from a
 * block, the original bytes of its parts are joined in the form in which its era submits a transaction. Only the eras
 * from Alonzo to Conway have `isValid` in that form.
 * @throws TypeError if the transaction was not decoded by this package
 */
export function transactionBytes(transaction: Transaction): Uint8Array {
  if (!transaction?.original) throw badArgument('transaction', A_TRANSACTION);
  const { original, body, isValid, auxiliaryData } = transaction;
  if (!('witnesses' in original)) return original;
  const flag = original.hasFlag ? [[isValid ? TRUE : FALSE]] : [];
  const items = [body.bytes, original.witnesses, ...flag, auxiliaryData?.bytes ?? [NULL]];
  const bytes = new Uint8Array(items.reduce((size, { length }) => size + length, 1));
  bytes[0] = ARRAY + items.length;
  let at = 1;
  for (const item of items) {
    bytes.set(item, at);
    at += item.length;
  }
  return bytes;
}
