import { fromHex } from 'cbor-reader';
import { checkBytes } from '../reader/arguments';
import type { Transaction } from './model/transaction';

/** The size of the hash of a key or a script, and that of any other hash, an id or a public key. */
export const HASH_BYTES = 28;
export const ID_BYTES = 32;

/** The bytes of an argument that may be hex. With `size`, any other count of them is a `RangeError`. */
export function bytesOf(name: string, given: string | Uint8Array, size?: number): Uint8Array {
  const bytes = typeof given === 'string' ? fromHex(given) : checkBytes(name, given);
  if (size === undefined || bytes.length === size) return bytes;
  throw new RangeError(`${name} must have ${size} bytes, and not ${bytes.length}`);
}

/** Throws a `TypeError` that says what to pass, unless `transaction` has a decoded body and witnesses. */
export function checkTransaction(transaction: Transaction): void {
  if (Array.isArray(transaction?.body?.inputs) && Array.isArray(transaction.witnesses?.redeemers)) return;
  throw new TypeError('transaction must be the result of decodeTransaction');
}
