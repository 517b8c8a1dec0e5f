// Each reads what is inside the array of a block.
import type { CborCursor } from 'cbor-reader';
import * as byron from '../generated/byron';
import type { Block } from '../model/block';
import type { BoundaryHeader, ByronHeader } from '../model/byron';
import { readAttributes, readByronParts } from './byron-transaction';
import { generated, inArray, readList } from './parts';

/** Ten times the security parameter of mainnet and preprod. A block does not say what that is. */
const SLOTS_AN_EPOCH = 21_600n;

function readHeader(cursor: CborCursor): ByronHeader {
  const start = cursor.offset;
  const { consensus, extra, ...fields } = generated(byron.readMainHeader)(cursor);
  const { time, difficulty, ...signing } = consensus;
  const slot = time.epoch * SLOTS_AN_EPOCH + time.slotInEpoch;
  return {
    kind: 'byron',
    bytes: cursor.bytesSince(start),
    ...difficulty,
    slot,
    ...time,
    ...fields,
    ...signing,
    ...extra,
  };
}

function readBoundaryHeader(cursor: CborCursor): BoundaryHeader {
  const start = cursor.offset;
  const { consensus, extra, ...fields } = generated(byron.readBoundaryHeader)(cursor);
  const { epoch, difficulty } = consensus;
  return {
    kind: 'boundary',
    bytes: cursor.bytesSince(start),
    ...difficulty,
    slot: epoch * SLOTS_AN_EPOCH,
    epoch,
    ...fields,
    ...extra,
  };
}

// (header, [[* transaction], payloads], [attributes])
export function readByronBlock(cursor: CborCursor): Block {
  const header = readHeader(cursor);
  const outer = cursor.startArray('block');
  const transactions = readList(cursor, 'transactions', () => inArray(cursor, 'transaction', readByronParts));
  const payloads = generated(byron.readPayloads)(cursor);
  cursor.endArray('block', outer);
  return {
    era: 'byron',
    header,
    transactions,
    byron: { ...payloads, attributes: inArray(cursor, 'block', readAttributes) },
  };
}

// (header, [* leader], [attributes])
export function readBoundaryBlock(cursor: CborCursor): Block {
  const header = readBoundaryHeader(cursor);
  const leaders = readList(cursor, 'leaders', () => cursor.hex('leaders'));
  return {
    era: 'byron',
    header,
    transactions: [],
    boundary: { leaders, attributes: inArray(cursor, 'block', readAttributes) },
  };
}
