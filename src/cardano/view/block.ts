// The views of a block and of its header.
import { blockHash } from '../hashes';
import type { Block, Header } from '../model/block';
import { showAuxiliaryFields } from './auxiliary-data';
import { type Fields, fields, type Format, hex, listOf, omitted, pairsOf, plain } from './formats';
import { showTransaction } from './transaction';
import { showWitnesses } from './witnesses';

/** Shows a header without its original bytes. It has no address, amount or datum, so no field needs converting. */
export const showHeader: Format<Header> = (header, style) => ({
  hash: blockHash({ header }),
  ...fields<Pick<Header, 'bytes'>, { bytes: typeof omitted }>(header, style, { bytes: omitted }),
});

const showUnmatched: Format<NonNullable<Block['unmatched']>> = (unmatched, style) =>
  fields(unmatched, style, {
    witnesses: listOf(showWitnesses),
    auxiliaryData: pairsOf(plain, showAuxiliaryFields),
    invalid: plain,
  });

export const showBlock: Format<Block, Fields> = (block, style) =>
  fields(block, style, {
    era: plain,
    header: showHeader,
    transactions: listOf(showTransaction),
    byron: plain,
    boundary: plain,
    leiosCertificate: plain,
    perasCertificate: hex,
    unmatched: showUnmatched,
  });
