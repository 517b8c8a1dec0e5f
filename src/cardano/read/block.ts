import type { CborCursor } from 'cbor-reader';
import type { Block, Era } from '../model/block';
import type { Transaction, Witnesses } from '../model/transaction';
import { readAuxiliaryData } from './auxiliary-data';
import { readBoundaryBlock, readByronBlock } from './byron-block';
import { isAtBoundaryHeader } from './byron-header';
import { ERAS, ERAS_BY_BLOCK_LENGTH } from './eras';
import { readHeader } from './header';
import { inArray, maybeEmbedded, peekFirst, readCount, readEntries, readSet } from './helpers';
import { byFirst, lastOfEach } from './duplicates';
import { markInvalid, readBody, readTransaction } from './transaction';
import { noWitnesses, readWitnesses } from './witnesses';

const EMPTY_MAP = 0xa0;

const unmatchedOf = (block: Block): NonNullable<Block['unmatched']> =>
  (block.unmatched ??= { witnesses: [], auxiliaryData: [], invalid: [] });

const readIndexes = (cursor: CborCursor): number[] => readSet(cursor, 'invalid transactions', readCount);

function markAllInvalid(block: Block, indexes: readonly number[]): void {
  for (const index of indexes) {
    if (index < block.transactions.length) markInvalid(block.transactions[index]);
    else unmatchedOf(block).invalid.push(index);
  }
}

function readWitnessesAndBytes(cursor: CborCursor): [Witnesses, Uint8Array] {
  const start = cursor.offset;
  return [readWitnesses(cursor), cursor.bytesSince(start)];
}

// (header, [* body], [* witnesses], {* index => auxiliary data}, ? [* index of an invalid transaction])
function readSplitBlock(cursor: CborCursor, era: Era, isBare: boolean): Block {
  const header = readHeader(cursor);
  const bodies = readSet(cursor, 'bodies', readBody);
  const sets = readSet(cursor, 'witnesses', readWitnessesAndBytes);
  const hasFlag = ERAS_BY_BLOCK_LENGTH[5]!.includes(era);
  const transactions = bodies.map((body, i): Transaction => {
    const [witnesses, bytes] = sets[i] ?? [noWitnesses(), Uint8Array.of(EMPTY_MAP)];
    return { body, witnesses, isValid: true, auxiliaryData: null, original: { witnesses: bytes, hasFlag } };
  });
  const block: Block = { era, header, transactions };
  if (sets.length > bodies.length) unmatchedOf(block).witnesses = sets.slice(bodies.length).map(([set]) => set);
  for (const [index, data] of lastOfEach(
    readEntries(cursor, 'auxiliary data', readCount, readAuxiliaryData),
    byFirst,
  )) {
    if (index < transactions.length) transactions[index].auxiliaryData = data;
    else unmatchedOf(block).auxiliaryData.push([index, data]);
  }
  // The list of invalid transactions is the only thing that tells the two layouts of a bare block apart.
  if (isBare && cursor.hasNext() !== hasFlag) {
    throw cursor.mismatch('block', `${hasFlag ? 'invalid transactions' : 'no more items'} in the era ${era}`);
  }
  if (cursor.hasNext()) markAllInvalid(block, readIndexes(cursor));
  return block;
}

// (header, [? [* index of an invalid transaction] / nil, [* transaction],
// Leios certificate / nil, Peras certificate / nil])
function readDijkstraBlock(cursor: CborCursor): Block {
  const header = readHeader(cursor);
  const outer = cursor.startArray('block');
  // The later draft has no list of invalid indexes. An empty first list is therefore the transactions if a certificate
  // or nil follows it, and the indexes otherwise.
  const isNil = cursor.tryNull();
  const invalid = isNil || peekFirst(cursor) === 'array' ? undefined : readIndexes(cursor);
  const hasNone = invalid?.length === 0 && (cursor.peekKind() === 'null' || peekFirst(cursor) === 'bytes');
  const transactions = hasNone ? [] : readSet(cursor, 'transactions', () => readTransaction(cursor, 'in a block'));
  const block: Block = { era: 'dijkstra', header, transactions };
  markAllInvalid(block, invalid ?? []);
  const hex = (): string => cursor.hex('block');
  if (!cursor.tryNull()) {
    block.leiosCertificate = inArray(cursor, 'block', () => ({ signers: hex(), signature: hex() }));
  }
  if (!cursor.tryNull()) block.perasCertificate = hex();
  cursor.endArray('block', outer);
  return block;
}

function readBare(cursor: CborCursor, era: Era): Block {
  if (era === 'byron') return isAtBoundaryHeader(cursor) ? readBoundaryBlock(cursor) : readByronBlock(cursor);
  return era === 'dijkstra' ? readDijkstraBlock(cursor) : readSplitBlock(cursor, era, true);
}

// (0, boundary block) // (1, Byron's block) // (2, Shelley's block) // …
function readEraAndBlock(cursor: CborCursor, named: Era | undefined): Block {
  const start = cursor.offset;
  const number = cursor.number('era', 0, ERAS.length);
  const era = ERAS[Math.max(0, number - 1)];
  if (named && named !== era) throw cursor.mismatch('era', `the number of ${named}, and not of ${era}`, start);
  return inArray(cursor, 'block', () => {
    if (era === 'byron') return number === 0 ? readBoundaryBlock(cursor) : readByronBlock(cursor);
    return era === 'dijkstra' ? readDijkstraBlock(cursor) : readSplitBlock(cursor, era, false);
  });
}

// block = [era, block], which a node sends inside #6.24(bytes). A bare block is accepted only if `era` is given.
export const readBlock = (outer: CborCursor, era?: Era): Block =>
  maybeEmbedded(outer, 'block', (cursor) =>
    inArray(cursor, 'block', () =>
      era && cursor.peekKind() === 'array' ? readBare(cursor, era) : readEraAndBlock(cursor, era),
    ),
  );
