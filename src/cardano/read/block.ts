import { type CborCursor, CborTag } from 'cbor-reader';
import type { Block, Era } from '../model/block';
import type { Transaction } from '../model/transaction';
import { readAuxiliaryData } from './auxiliary-data';
import { readBoundaryBlock, readByronBlock } from './byron-block';
import { readHeader } from './header';
import { embedded, inArray, readCount, readSet, readPairs, readWord } from './parts';
import { markInvalid, readBody, readTransaction } from './transaction';
import { noWitnesses, readWitnesses } from './witnesses';

/** By the number before a block. */
const KINDS = ['boundary', 'byron', 'shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway', 'dijkstra'] as const;

const unmatchedOf = (block: Block): NonNullable<Block['unmatched']> =>
  (block.unmatched ??= { witnesses: [], auxiliaryData: [], invalid: [] });

const readIndexes = (cursor: CborCursor): number[] => readSet(cursor, 'invalid transactions', readCount);

function markAllInvalid(block: Block, indexes: readonly number[]): void {
  for (const index of indexes) {
    if (index < block.transactions.length) markInvalid(block.transactions[index]);
    else unmatchedOf(block).invalid.push(index);
  }
}

// (header, [* body], [* witnesses], {* index => auxiliary data}, ? [* index of an invalid transaction])
function readSplitBlock(cursor: CborCursor, era: Era): Block {
  const header = readHeader(cursor);
  const bodies = readSet(cursor, 'bodies', () => readBody(cursor));
  const sets = readSet(cursor, 'witnesses', readWitnesses);
  const transactions = bodies.map((body, i): Transaction => ({
    body,
    witnesses: sets[i] ?? noWitnesses(),
    isValid: true,
    auxiliaryData: null,
  }));
  const block: Block = { era, header, transactions };
  if (sets.length > bodies.length) unmatchedOf(block).witnesses = sets.slice(bodies.length);
  readPairs(cursor, 'auxiliary data', () => {
    const index = readCount(cursor, 'auxiliary data');
    const data = readAuxiliaryData(cursor);
    if (transactions[index]?.auxiliaryData === null) transactions[index].auxiliaryData = data;
    else unmatchedOf(block).auxiliaryData.push([index, data]);
  });
  if (cursor.hasNext()) markAllInvalid(block, readIndexes(cursor));
  return block;
}

// (header, [[* index of an invalid transaction] / nil, [* transaction], Leios certificate / nil, Peras certificate / nil])
function readDijkstraBlock(cursor: CborCursor): Block {
  const header = readHeader(cursor);
  const outer = cursor.startArray('block');
  const invalid = cursor.tryNull() ? [] : readIndexes(cursor);
  const block: Block = { era: 'dijkstra', header, transactions: readSet(cursor, 'transactions', readTransaction) };
  markAllInvalid(block, invalid);
  const hex = (): string => cursor.hex('block');
  if (!cursor.tryNull()) {
    block.leiosCertificate = inArray(cursor, 'block', () => ({ signers: hex(), signature: hex() }));
  }
  if (!cursor.tryNull()) block.perasCertificate = hex();
  cursor.endArray('block', outer);
  return block;
}

function readEraAndBlock(cursor: CborCursor): Block {
  const kind = readWord(cursor, 'era', KINDS);
  if (kind === 'boundary') return inArray(cursor, 'block', readBoundaryBlock);
  if (kind === 'byron') return inArray(cursor, 'block', readByronBlock);
  return inArray(cursor, 'block', kind === 'dijkstra' ? readDijkstraBlock : () => readSplitBlock(cursor, kind));
}

// block = [era, block], which a node sends inside #6.24(bytes)
export function readBlock(cursor: CborCursor): Block {
  const read = (from: CborCursor): Block => inArray(from, 'block', readEraAndBlock);
  return cursor.peekTag() === CborTag.EncodedCborDataItem ? embedded(cursor, 'block', read) : read(cursor);
}
