// Checks the arguments of the functions of cbor-reader/cardano. An error says what to pass, and never shows the value.
import { fromHex } from 'cbor-reader';
import { badArgument, isBuiltIn } from '../core/reader/arguments';
import type { Transaction } from './model/transaction';

/** The size in bytes of the hash of a key or a script. */
export const HASH_BYTES = 28;

/** The size in bytes of a transaction's id, of a public key, and of a hash that is not a key's or a script's. */
export const ID_BYTES = 32;

/** The size limit of a token's name. */
export const MAX_NAME_BYTES = 32;

/** How an error message describes the expected argument of a function that needs a whole transaction. */
export const A_TRANSACTION = 'the result of decodeTransaction, or a transaction of a decoded block';

/** How an error message describes the expected argument of a function that needs only a transaction's body. */
export const A_TRANSACTION_OR_BODY = 'the result of decodeTransaction, or { body } with the result of decodeBody';

/** Whether a value is a `Uint8Array` of any realm. */
export const isBytes = (value: unknown): value is Uint8Array =>
  value instanceof Uint8Array || isBuiltIn(value, 'Uint8Array');

/** Returns the bytes of an argument that may be hex. If `size` is given, any other length is a `RangeError`. */
export function bytesOf(name: string, given: string | Uint8Array, size?: number): Uint8Array {
  const bytes = typeof given === 'string' ? fromHex(given) : given;
  if (!isBytes(bytes)) throw badArgument(name, 'hex or a Uint8Array');
  if (size === undefined || bytes.length === size) return bytes;
  throw new RangeError(`${name} must have ${size} bytes, and not ${bytes.length}`);
}

/** Throws a `TypeError` that says what to pass, unless `transaction` has a decoded body and witnesses. */
export function checkTransaction(transaction: Transaction): void {
  if (isBytes(transaction?.body?.bytes) && Array.isArray(transaction.witnesses?.redeemers)) return;
  throw badArgument('transaction', A_TRANSACTION);
}
