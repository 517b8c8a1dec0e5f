import type { Era } from '../model/block';

/** By the number that a node puts before a transaction or a header. That before a block is one more. */
export const ERAS: readonly Era[] = ['byron', 'shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway', 'dijkstra'];

/** By its count of items, the eras that a block with no era around it may be of. */
export const FAMILIES: Readonly<Record<number, readonly Era[] | undefined>> = {
  2: ['dijkstra'],
  3: ['byron'],
  4: ['shelley', 'allegra', 'mary'],
  5: ['alonzo', 'babbage', 'conway'],
};
