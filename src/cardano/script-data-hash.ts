import { badArgument, checkChoice, checkOptions } from '../core/reader/arguments';
import { isBytes } from './arguments';
import { hash } from './blake2b';
import { type CostModels, encodeLanguageViews } from './language-views';
import type { Era } from './model/block';
import type { Transaction, Witnesses } from './model/transaction';
import { ERAS } from './read/eras';

const EMPTY_ARRAY = 0x80;
const EMPTY_MAP = 0xa0;

/** Whether the redeemers and the datums each have their original bytes, or are an empty list that needs none. */
function hasOriginalBytes(witnesses: Witnesses | undefined): boolean {
  return (
    (isBytes(witnesses?.redeemersBytes) || witnesses?.redeemers?.length === 0) &&
    (isBytes(witnesses.datumsBytes) || witnesses.datums?.length === 0)
  );
}

/**
 * Returns the `scriptDataHash` that a transaction's body must have, or `undefined` if it needs none. The hash covers
 * the original bytes of the redeemers and the datums, and the cost models.
 *
 * `costModels` must have exactly the Plutus languages that the transaction runs, including those of the reference
 * scripts that it runs. `era` is `'conway'` by default, and matters only if the witnesses have no field for redeemers.
 * @throws RangeError if there are redeemers but no cost model, or for an unknown language or era, or for a cost that is
 *   not a 64-bit integer; TypeError unless the first argument has decoded `witnesses`
 */
export function scriptDataHash(
  transaction: Pick<Transaction, 'witnesses'>,
  costModels: CostModels,
  options: { era?: Era } = {},
): string | undefined {
  if (!hasOriginalBytes(transaction?.witnesses)) {
    throw badArgument(
      'transaction',
      'the result of decodeTransaction, or { witnesses } with the result of decodeWitnessSet',
    );
  }
  const { redeemers, redeemersBytes, datums, datumsBytes } = transaction.witnesses;
  const { era = 'conway' } = checkOptions(options);
  checkChoice('era', era, ERAS);
  const languageViews = encodeLanguageViews(costModels);
  if (languageViews.count === 0) {
    if (redeemers.length > 0) {
      throw new RangeError('costModels must have a language, since the transaction has redeemers');
    }
    if (datums.length === 0) return undefined;
  }
  const noRedeemers = Uint8Array.of(ERAS.indexOf(era) < ERAS.indexOf('conway') ? EMPTY_ARRAY : EMPTY_MAP);
  const datumsPart = datums.length > 0 ? [datumsBytes!] : [];
  return hash(256, redeemersBytes ?? noRedeemers, ...datumsPart, languageViews.bytes);
}
