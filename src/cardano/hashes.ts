import { badArgument } from '../core/reader/arguments';
import { A_TRANSACTION_OR_BODY, bytesOf, ID_BYTES, isBytes } from './arguments';
import { hash } from './blake2b';
import type { Block } from './model/block';
import type { AuxiliaryData, Script, Transaction } from './model/transaction';
import { SCRIPT_KINDS } from './read/script';

const ARRAY_OF_TWO = 0x82;

/**
 * Returns the id of a transaction or a sub-transaction, which is the hash of its body's original bytes.
 * @throws TypeError unless the argument has a decoded `body`
 */
export function transactionId(transaction: Pick<Transaction, 'body'>): string {
  if (!isBytes(transaction?.body?.bytes)) throw badArgument('transaction', A_TRANSACTION_OR_BODY);
  return hash(256, transaction.body.bytes);
}

/**
 * Returns a block's hash, which the next block has as its `previousHash`.
 * @throws TypeError unless the argument has a decoded `header`
 */
export function blockHash(block: Pick<Block, 'header'>): string {
  const header = block?.header;
  if (!isBytes(header?.bytes)) {
    throw badArgument('block', 'the result of decodeBlock, or { header } with the result of decodeHeader');
  }
  if (header.kind === 'praos') return hash(256, header.bytes);
  // Byron hashes `[0, header]` for a boundary block, and `[1, header]` for any other.
  return hash(256, Uint8Array.of(ARRAY_OF_TWO, header.kind === 'boundary' ? 0 : 1), header.bytes);
}

/**
 * Returns the hash of a datum, given as its CBOR in bytes or hex. It hashes exactly what it is given, so leave out the
 * tag 24 and the byte string in which an output wraps its inline datum.
 * @throws CborContentException `invalid-hex`
 */
export function datumHash(bytes: Uint8Array | string): string {
  return hash(256, bytesOf('bytes', bytes));
}

/**
 * Returns the hash of a script, which for a minting policy is its `policyId`. `bytes` may be hex, and is hashed exactly
 * as it is given. A script's file can have an extra byte string around it, so read a file with `decodeScript` first.
 * @throws RangeError if `kind` is not a kind of script; CborContentException `invalid-hex`
 */
export function scriptHash(script: { kind: Script['kind']; bytes: Uint8Array | string }): string {
  if (!script) throw badArgument('script', '{ kind, bytes }, such as the result of decodeScript');
  const language = SCRIPT_KINDS.indexOf(script.kind);
  if (language < 0) throw new RangeError(`script must be { kind, bytes }, with a kind that is one of ${SCRIPT_KINDS}`);
  return hash(224, Uint8Array.of(language), bytesOf("a script's bytes", script.bytes));
}

/**
 * Returns the hash of a public key, given as hex or bytes. A key credential holds this hash.
 * @throws RangeError unless the key has 32 bytes; CborContentException `invalid-hex`
 */
export function keyHash(publicKey: Uint8Array | string): string {
  return hash(224, bytesOf('publicKey', publicKey, ID_BYTES));
}

/**
 * Returns the hash of auxiliary data, which the transaction's body must have as its `auxiliaryDataHash`.
 * @throws TypeError unless the argument is decoded auxiliary data
 */
export function auxiliaryDataHash(auxiliaryData: Pick<AuxiliaryData, 'bytes'>): string {
  // A body also has `bytes`, and hashing those would return the transaction's id.
  if (!isBytes(auxiliaryData?.bytes) || 'inputs' in auxiliaryData) {
    throw badArgument('auxiliaryData', "a transaction's auxiliaryData, or the result of decodeAuxiliaryData");
  }
  return hash(256, auxiliaryData.bytes);
}
