import { bytesOf, ID_BYTES } from './arguments';
import { hash } from './blake2b';
import type { Block } from './model/block';
import type { AuxiliaryData, Script, Transaction } from './model/transaction';
import { SCRIPT_KINDS } from './read/script';

const ARRAY_OF_TWO = 0x82;

/** The id of a transaction or a sub-transaction: the hash of its body's original bytes. Never throws. */
export function transactionId(transaction: Pick<Transaction, 'body'>): string {
  return hash(256, transaction.body.bytes);
}

/** The hash by which the next block names this one. Never throws. */
export function blockHash({ header }: Pick<Block, 'header'>): string {
  if (header.kind === 'praos') return hash(256, header.bytes);
  // In Byron it is that of `[0, header]` for a boundary block, and of `[1, header]` for any other.
  return hash(256, Uint8Array.of(ARRAY_OF_TWO, header.kind === 'boundary' ? 0 : 1), header.bytes);
}

/**
 * The hash of a datum, given as its CBOR or the hex of that.
 * @throws CborContentException `invalid-hex`
 */
export function datumHash(bytes: Uint8Array | string): string {
  return hash(256, bytesOf('bytes', bytes));
}

/**
 * The hash of a script, which for a minting policy is its `policyId`. The `cborHex` of a `.plutus` file has one more byte
 * string around it than `bytes` has.
 * @throws RangeError for another `kind` than a script has
 */
export function scriptHash({ kind, bytes }: Script): string {
  if (!SCRIPT_KINDS.includes(kind)) throw new RangeError(`a script's kind must be one of ${SCRIPT_KINDS}`);
  return hash(224, Uint8Array.of(SCRIPT_KINDS.indexOf(kind)), bytes);
}

/**
 * The hash by which a credential names a public key, which is given as hex or bytes.
 * @throws RangeError unless it has 32 bytes; CborContentException `invalid-hex`
 */
export function keyHash(publicKey: Uint8Array | string): string {
  return hash(224, bytesOf('publicKey', publicKey, ID_BYTES));
}

/** The hash by which a body names its auxiliary data. Never throws. */
export function auxiliaryDataHash({ bytes }: Pick<AuxiliaryData, 'bytes'>): string {
  return hash(256, bytes);
}
