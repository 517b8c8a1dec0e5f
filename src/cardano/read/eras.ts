import type { Era } from '../model/block';

/**
 * The eras, indexed by the number that a node puts before a transaction or a header. The number before a block is one
 * higher.
 */
export const ERAS: readonly Era[] = ['byron', 'shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway', 'dijkstra'];

/** The eras that a bare block can belong to, keyed by its number of items. */
export const ERAS_BY_BLOCK_LENGTH: Readonly<Record<number, readonly Era[] | undefined>> = {
  2: ['dijkstra'],
  3: ['byron'],
  4: ['shelley', 'allegra', 'mary'],
  5: ['alonzo', 'babbage', 'conway'],
};
