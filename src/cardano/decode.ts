import { CborContentException, CborCursor, type CborInput, CborReader, type CborReaderOptions } from 'cbor-reader';
import { checkChoice } from '../core/reader/arguments';
import { detectPart, mayBeDamagedRecord } from './detect/detect';
import { readLoneCertificate } from './detect/lone-parts';
import { type PartName, PARTS } from './detect/part-table';
import type { Block, Era, Header } from './model/block';
import type { Certificate } from './model/certificate';
import type { NativeScript, PlutusData } from './model/common';
import type { Proposal, Vote } from './model/governance';
import type {
  AuxiliaryData,
  Output,
  Script,
  Transaction,
  TransactionBody,
  Utxo,
  Value,
  Witnesses,
} from './model/transaction';
import { readAuxiliaryData } from './read/auxiliary-data';
import * as blocks from './read/block';
import { readAnyOutput } from './read/byron-transaction';
import { ERAS } from './read/eras';
import { readProposal, readVotes } from './read/governance';
import { readAnyHeader } from './read/header';
import { readNativeScript } from './read/native-script';
import { readUtxo, readValue } from './read/output';
import { readPlutusData } from './read/plutus-data';
import { readScriptFile, readTaggedScript, SCRIPT_KINDS } from './read/script';
import { readAnyBody, readAnyTransaction } from './read/transaction';
import { readWitnessFile } from './read/witnesses';

type Read<T> = (cursor: CborCursor) => T;

/**
 * Returns the error to throw when decoding the part `wanted` has failed. If the error is `non-conforming` and the data
 * fits another part of the ledger, the message also names that part and the function that decodes it.
 */
function explained(error: unknown, wanted: PartName, readerOf: () => CborReader): unknown {
  if (!(error instanceof CborContentException) || error.code !== 'non-conforming') return error;
  const { chosen } = detectPart(readerOf());
  if (!chosen || chosen.name === wanted || mayBeDamagedRecord(chosen)) return error;
  // The caller named an era, and the error already says that the block belongs to a different one.
  if (wanted === 'bareBlock' && chosen.name === 'block') return error;
  const { description, decoder } = PARTS[chosen.name];
  const message = `${error.message}. The data seems to be ${description}${decoder ? `, which is read by ${decoder}` : ''}`;
  return new CborContentException(message, error.code, error.offset, error.path);
}

function decodePart<T>(part: PartName, data: CborInput, options: CborReaderOptions | undefined, read: Read<T>): T {
  try {
    return CborCursor.decode(data, options, read);
  } catch (error) {
    throw explained(error, part, () => new CborReader(data, { offset: options?.offset }));
  }
}

function readPart<T>(part: PartName, reader: CborReader, read: Read<T>): T {
  try {
    return CborCursor.read(reader, read);
  } catch (error) {
    throw explained(error, part, () => reader);
  }
}

/**
 * Decodes a transaction of any era, bare or wrapped as a node sends it. It checks the structure, and not the ledger's
 * rules.
 * @throws CborContentException `non-conforming` for a wrong structure, `duplicate-key` for a repeated field,
 *   `too-large` for a policy id or a voter's hash of more than 64 bytes, and the errors of `decode`
 */
export function decodeTransaction(data: CborInput, options?: CborReaderOptions): Transaction {
  return decodePart('transaction', data, options, readAnyTransaction);
}

/**
 * Decodes a block of any era as a node stores or sends it: `[era, block]`, with or without tag 24. With the option
 * `era`, it also accepts a bare block, which is what APIs and databases return.
 * @throws the errors of `decodeTransaction`, and `non-conforming` if the data names another era than `era`; RangeError
 *   for an unknown `era`
 */
export function decodeBlock(data: CborInput, options?: CborReaderOptions & { era?: Era }): Block {
  const era = options?.era;
  if (era !== undefined && !ERAS.includes(era)) throw new RangeError(`era must be one of ${ERAS}`);
  return decodePart(era ? 'bareBlock' : 'block', data, options, (cursor) => blocks.readBlock(cursor, era));
}

/**
 * Decodes a block header of any era, bare or wrapped as a node sends it.
 * @throws the errors of `decodeTransaction`
 */
export function decodeHeader(data: CborInput, options?: CborReaderOptions): Header {
  return decodePart('header', data, options, readAnyHeader);
}

/**
 * Decodes the body of a transaction of any era.
 * @throws the errors of `decodeTransaction`
 */
export function decodeBody(data: CborInput, options?: CborReaderOptions): TransactionBody {
  return decodePart('body', data, options, readAnyBody);
}

/**
 * Decodes a transaction output of any era.
 * @throws the errors of `decodeTransaction`
 */
export function decodeOutput(data: CborInput, options?: CborReaderOptions): Output {
  return decodePart('output', data, options, readAnyOutput);
}

/**
 * Decodes a transaction's auxiliary data, in any of the three forms that the eras have used.
 * @throws the errors of `decodeTransaction`
 */
export function decodeAuxiliaryData(data: CborInput, options?: CborReaderOptions): AuxiliaryData {
  return decodePart('auxiliaryData', data, options, readAuxiliaryData);
}

/**
 * Decodes a certificate, such as the `cborHex` of cardano-cli's certificate file.
 * @throws the errors of `decodeTransaction`
 */
export function decodeCertificate(data: CborInput, options?: CborReaderOptions): Certificate {
  return decodePart('certificate', data, options, readLoneCertificate);
}

/**
 * Decodes the proposal of a governance action, such as the `cborHex` of cardano-cli's proposal file.
 * @throws the errors of `decodeTransaction`
 */
export function decodeProposal(data: CborInput, options?: CborReaderOptions): Proposal {
  return decodePart('proposal', data, options, readProposal);
}

/**
 * Decodes a map of votes, such as the `cborHex` of cardano-cli's vote file, into a flat list.
 * @throws the errors of `decodeTransaction`
 */
export function decodeVotes(data: CborInput, options?: CborReaderOptions): Vote[] {
  return decodePart('votes', data, options, readVotes);
}

/**
 * Decodes one `[input, output]` pair, such as an item of what a CIP-30 wallet's `getUtxos` returns.
 * @throws the errors of `decodeTransaction`
 */
export function decodeUtxo(data: CborInput, options?: CborReaderOptions): Utxo {
  return decodePart('utxo', data, options, readUtxo);
}

/**
 * Decodes an amount of lovelace with any tokens, such as what a CIP-30 wallet's `getBalance` returns.
 * @throws the errors of `decodeTransaction`
 */
export function decodeValue(data: CborInput, options?: CborReaderOptions): Value {
  return decodePart('value', data, options, readValue);
}

/**
 * Decodes a witness set, such as what a CIP-30 wallet's `signTx` returns. It also accepts the `cborHex` of
 * cardano-cli's file of one witness, and returns a set with only that witness.
 * @throws the errors of `decodeTransaction`
 */
export function decodeWitnessSet(data: CborInput, options?: CborReaderOptions): Witnesses {
  return decodePart('witnesses', data, options, readWitnessFile);
}

/**
 * Decodes Plutus data of any depth, such as a datum or the `data` of a redeemer.
 * @throws the errors of `decodeTransaction`
 */
export function decodePlutusData(data: CborInput, options?: CborReaderOptions): PlutusData {
  return decodePart('datum', data, options, readPlutusData);
}

/**
 * Decodes the `bytes` of a native script of any depth into its conditions.
 * @throws the errors of `decodeTransaction`
 */
export function decodeNativeScript(data: CborInput, options?: CborReaderOptions): NativeScript {
  return decodePart('nativeScript', data, options, readNativeScript);
}

/**
 * Decodes a script into the form that `scriptHash` needs. Without `kind`, the data is `[language, script]`, bare or in
 * tag 24. With `kind`, it may also be the `cborHex` of a script's file or a blueprint's `compiledCode`: a Plutus
 * program in one byte string or two, or a native script by itself.
 * @throws the errors of `decodeTransaction`, and `non-conforming` if the data names another language than `kind`;
 *   RangeError if `kind` is not a kind of script
 */
export function decodeScript(data: CborInput, options?: CborReaderOptions & { kind?: Script['kind'] }): Script {
  const kind = options?.kind;
  if (kind === undefined) return decodePart('script', data, options, readScriptWithLanguage);
  checkChoice('kind', kind, SCRIPT_KINDS);
  return decodePart('script', data, options, (cursor) => readScriptFile(cursor, kind));
}

/**
 * Reads `[language, script]`. The bytes in a script's file do not state their language, so for a byte string the error
 * suggests the option `kind`.
 */
function readScriptWithLanguage(cursor: CborCursor): Script {
  if (cursor.peekKind() !== 'bytes') return readTaggedScript(cursor);
  throw cursor.mismatch('script', '[language, script], or an option such as { kind: "plutusV3" } for a file');
}

/**
 * Reads the reader's next item as a transaction, in any form that `decodeTransaction` accepts.
 * @throws the errors of `decodeTransaction`. The reader does not move if it throws
 */
export function readTransaction(reader: CborReader): Transaction {
  return readPart('transaction', reader, readAnyTransaction);
}

/**
 * Reads the reader's next item as a block, which must have the form `[era, block]`, with or without tag 24.
 * @throws the errors of `decodeTransaction`. The reader does not move if it throws
 */
export function readBlock(reader: CborReader): Block {
  return readPart('block', reader, blocks.readBlock);
}

/**
 * Reads the reader's next item as a transaction output of any era.
 * @throws the errors of `decodeTransaction`. The reader does not move if it throws
 */
export function readOutput(reader: CborReader): Output {
  return readPart('output', reader, readAnyOutput);
}
