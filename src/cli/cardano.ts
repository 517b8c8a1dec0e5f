// `--cardano`: a transaction or a block in the ledger's model. It needs none of that entry's peer dependencies.
import { readBlock, readTransaction } from '../cardano/decode';
import { inside, next } from '../match/look';
import type { CborReader } from '../reader/reader';

/** A block has a tag before it, or starts with the number of its era. */
export function readCardano(reader: CborReader): unknown {
  const isBlock = next(reader) === 'tag' || (next(reader) === 'array' && next(inside(reader)) === 'int');
  return isBlock ? readBlock(reader) : readTransaction(reader);
}
