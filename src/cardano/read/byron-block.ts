// Reads Byron's two kinds of block. The caller has already entered the block's array.
import type { CborCursor } from 'cbor-reader';
import type { Block } from '../model/block';
import { readBoundaryHeader, readByronHeader, readDelegation } from './byron-header';
import { readRandomness } from './byron-randomness';
import { readAttributes, readByronTransaction } from './byron-transaction';
import { readUpdate } from './byron-update';
import { inArray, readHex, readList, readSet } from './helpers';

// (header, [[* transaction], randomness, [* delegation], update], [attributes])
export function readByronBlock(cursor: CborCursor): Block {
  const header = readByronHeader(cursor);
  const outer = cursor.startArray('block');
  const transactions = readSet(cursor, 'transactions', readByronTransaction);
  const randomness = inArray(cursor, 'randomness', readRandomness);
  const delegations = readList(cursor, 'delegations', readDelegation);
  const update = inArray(cursor, 'update', readUpdate);
  cursor.endArray('block', outer);
  return {
    era: 'byron',
    header,
    transactions,
    byron: { randomness, delegations, update, attributes: inArray(cursor, 'block', readAttributes) },
  };
}

// (header, [* leader], [attributes])
export function readBoundaryBlock(cursor: CborCursor): Block {
  const header = readBoundaryHeader(cursor);
  const leaders = readSet(cursor, 'leaders', readHex);
  return {
    era: 'byron',
    header,
    transactions: [],
    boundary: { leaders, attributes: inArray(cursor, 'block', readAttributes) },
  };
}
