import { CborCursor, type CborInput, type CborReader, type CborReaderOptions } from 'cbor-reader';
import type { Block } from './model/block';
import type { NativeScript, PlutusData } from './model/common';
import type { Output, Transaction, Utxo, Value, Witnesses } from './model/transaction';
import * as blocks from './read/block';
import { readNativeScript } from './read/native-script';
import * as outputs from './read/output';
import { readPlutusData } from './read/plutus-data';
import * as transactions from './read/transaction';
import { readWitnesses } from './read/witnesses';

/**
 * A transaction of any era, with or without the validity flag. It is read as it is, and not judged by the ledger's rules.
 * @throws CborContentException `non-conforming` for another structure, `duplicate-key` for a field that comes twice, and
 *   what `decode` may
 */
export function decodeTransaction(data: CborInput, options?: CborReaderOptions): Transaction {
  return CborCursor.decode(data, options, transactions.readTransaction);
}

/**
 * A block of any era as a node stores or sends it: `[era, block]`, with or without tag 24.
 * @throws as `decodeTransaction` does
 */
export function decodeBlock(data: CborInput, options?: CborReaderOptions): Block {
  return CborCursor.decode(data, options, blocks.readBlock);
}

/**
 * One of the unspent outputs that a CIP-30 wallet's `getUtxos` returns.
 * @throws as `decodeTransaction` does
 */
export function decodeUtxo(data: CborInput, options?: CborReaderOptions): Utxo {
  return CborCursor.decode(data, options, outputs.readUtxo);
}

/**
 * A value, such as a CIP-30 wallet's `getBalance` returns.
 * @throws as `decodeTransaction` does
 */
export function decodeValue(data: CborInput, options?: CborReaderOptions): Value {
  return CborCursor.decode(data, options, outputs.readValue);
}

/**
 * A set of witnesses, such as a CIP-30 wallet's `signTx` returns.
 * @throws as `decodeTransaction` does
 */
export function decodeWitnessSet(data: CborInput, options?: CborReaderOptions): Witnesses {
  return CborCursor.decode(data, options, readWitnesses);
}

/**
 * A datum or the `data` of a redeemer, of any depth.
 * @throws as `decodeTransaction` does
 */
export function decodePlutusData(data: CborInput, options?: CborReaderOptions): PlutusData {
  return CborCursor.decode(data, options, readPlutusData);
}

/**
 * The `bytes` of a native script, of any depth.
 * @throws as `decodeTransaction` does
 */
export function decodeNativeScript(data: CborInput, options?: CborReaderOptions): NativeScript {
  return CborCursor.decode(data, options, readNativeScript);
}

/**
 * Reads the transaction that is next.
 * @throws as `decodeTransaction` does, and then leaves the reader where it was
 */
export function readTransaction(reader: CborReader): Transaction {
  return CborCursor.read(reader, transactions.readTransaction);
}

/**
 * Reads the block that is next.
 * @throws as `decodeTransaction` does, and then leaves the reader where it was
 */
export function readBlock(reader: CborReader): Block {
  return CborCursor.read(reader, blocks.readBlock);
}

/**
 * Reads the output that is next, in either of its forms from Shelley on.
 * @throws as `decodeTransaction` does, and then leaves the reader where it was
 */
export function readOutput(reader: CborReader): Output {
  return CborCursor.read(reader, outputs.readOutput);
}
