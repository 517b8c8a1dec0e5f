import type { Transaction } from './model/transaction';

const ARRAY = 0x80;
const [FALSE, TRUE, NULL] = [0xf4, 0xf5, 0xf6];

/**
 * The CBOR of a whole transaction: a view of its own bytes if it came alone, and else the original bytes of its parts,
 * joined in the form of its block's era.
 * @throws TypeError if it was not decoded by this package
 */
export function transactionBytes({ original, body, isValid, auxiliaryData }: Transaction): Uint8Array {
  if (!original) throw new TypeError('transaction must be one that this package has decoded');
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
