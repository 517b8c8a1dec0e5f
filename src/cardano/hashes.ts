import { blake2b } from '@noble/hashes/blake2.js';
import { fromHex, toHex } from 'cbor-reader';
import type { Block } from './model/block';
import type { Script, Transaction } from './model/transaction';
import { SCRIPT_KINDS } from './read/output';

const ID_BYTES = 32;
const SCRIPT_HASH_BYTES = 28;
const ARRAY_OF_TWO = 0x82;

const hash = (dkLen: number, prefix: readonly number[], bytes: Uint8Array): string =>
  toHex(blake2b.create({ dkLen }).update(Uint8Array.from(prefix)).update(bytes).digest());

/** The id of a transaction or a sub-transaction: the hash of its body's original bytes. Never throws. */
export function transactionId(transaction: Pick<Transaction, 'body'>): string {
  return hash(ID_BYTES, [], transaction.body.bytes);
}

/** The hash by which the next block names this one. Never throws. */
export function blockHash({ header }: Pick<Block, 'header'>): string {
  // In Byron it is that of `[0, header]` for a boundary block, and of `[1, header]` for any other.
  const prefix = header.kind === 'praos' ? [] : [ARRAY_OF_TWO, header.kind === 'boundary' ? 0 : 1];
  return hash(ID_BYTES, prefix, header.bytes);
}

/**
 * The hash of a datum, given as its CBOR or the hex of that.
 * @throws CborContentException `invalid-hex`
 */
export function datumHash(bytes: Uint8Array | string): string {
  return hash(ID_BYTES, [], typeof bytes === 'string' ? fromHex(bytes) : bytes);
}

/**
 * The hash of a script, which for a minting policy is its `policyId`.
 * @throws RangeError for another `kind` than a script has
 */
export function scriptHash({ kind, bytes }: Script): string {
  if (!SCRIPT_KINDS.includes(kind)) throw new RangeError(`a script's kind must be one of ${SCRIPT_KINDS}`);
  return hash(SCRIPT_HASH_BYTES, [SCRIPT_KINDS.indexOf(kind)], bytes);
}
