// Readers for standalone parts of the ledger, which have no transaction or block around them to say which form they
// have.
import { type CborCursor, fromHex } from 'cbor-reader';
import { checkAddress } from '../address-parts';
import type { Block, Era } from '../model/block';
import type { Certificate } from '../model/certificate';
import type { Input, Output, Utxo, Witnesses } from '../model/transaction';
import { readBlock } from '../read/block';
import { readAnyOutput, readByronAddress, readByronWitness } from '../read/byron-transaction';
import { readCertificate } from '../read/certificate';
import { ERAS_BY_BLOCK_LENGTH } from '../read/eras';
import { readProposal } from '../read/governance';
import { readDatumInto, readInput, readValue } from '../read/output';
import { embedded, inArray, maybeEmbedded, peekFirst, readList, readPairs } from '../read/helpers';
import { readPlutusData } from '../read/plutus-data';
import { lastOfEach } from '../read/duplicates';
import { noWitnesses } from '../read/witnesses';
import { tryDecode } from './flaws';

/** A block without the `[era, block]` wrapper, and the eras that it may belong to. `block.era` is the first of them. */
export interface BareBlock {
  readonly block: Block;
  readonly eras: readonly Era[];
}

/**
 * Reads a block without the `[era, block]` wrapper. The length of its array is the only evidence of which eras it may
 * belong to.
 */
export const readBareBlock = (outer: CborCursor): BareBlock =>
  maybeEmbedded(outer, 'block', (cursor) => {
    if (peekFirst(cursor) !== 'array') throw cursor.mismatch('block', 'an array that starts with a header');
    let count = 0;
    for (const items = cursor.inside(); items.hasNext(); count++) items.skip('block');
    const eras = ERAS_BY_BLOCK_LENGTH[count];
    if (!eras) throw cursor.mismatch('block', 'an array of 2 to 5 items');
    return { block: readBlock(cursor, eras[0]), eras };
  });

// input = [transaction id, index] / [0, #6.24(bytes .cbor [transaction id, index])], which is Byron's form
export const readLoneInput = (cursor: CborCursor): Input =>
  peekFirst(cursor) === 'int'
    ? inArray(cursor, 'input', () => {
        cursor.number('input', 0, 0);
        return embedded(cursor, 'input', readInput);
      })
    : readInput(cursor);

// utxos = {* input => output}
export const readUtxos = (cursor: CborCursor): Utxo[] =>
  lastOfEach(
    readPairs(cursor, 'utxos', () => ({ input: readInput(cursor), output: readAnyOutput(cursor) })),
    ({ input }) => `${input.txId}#${input.index}`,
  );

/** Reads an address that is one CBOR item: a Byron address, or any address that is still inside its byte string. */
export function readLoneAddress(cursor: CborCursor): Uint8Array {
  const start = cursor.offset;
  const address = fromHex(cursor.peekKind() === 'array' ? readByronAddress(cursor) : cursor.hex('address'));
  try {
    checkAddress(address);
  } catch (error) {
    throw error instanceof RangeError ? cursor.mismatch('address', 'a valid address', start) : error;
  }
  return address;
}

export const readByronWitnesses = (cursor: CborCursor): Witnesses => ({
  ...noWitnesses(),
  byron: readList(cursor, 'witnesses', readByronWitness),
});

/**
 * Reads a standalone certificate. It rejects a proposal or a value, whose leading amount would otherwise be mistaken
 * for the number of a later era's certificate.
 */
export function readLoneCertificate(cursor: CborCursor): Certificate {
  const start = cursor.offset;
  const certificate = readCertificate(cursor);
  if (certificate.kind !== 'unknown') return certificate;
  const isAnotherPart = tryDecode(certificate.bytes, readProposal) ?? tryDecode(certificate.bytes, readValue);
  if (isAnotherPart) throw cursor.mismatch('certificate', 'a certificate', start);
  return certificate;
}

/** Reads Plutus data, bare or in tag 24, and returns the bytes that its hash covers. */
export const readLoneDatum = (outer: CborCursor): Uint8Array =>
  maybeEmbedded(outer, 'datum', (cursor) => {
    const start = cursor.offset;
    readPlutusData(cursor);
    return cursor.bytesSince(start);
  });

/** What an output says about its datum: either the datum itself or its hash. */
export type OutputDatum = Pick<Output, 'datum' | 'datumHash'>;

export function readOutputDatum(cursor: CborCursor): OutputDatum {
  const datum: OutputDatum = {};
  readDatumInto(cursor, datum);
  return datum;
}
