import { badArgument, checkFunction } from '../core/reader/arguments';
import { A_TRANSACTION, isBytes } from './arguments';
import { transactionId } from './hashes';
import type { Effects, Input, Output, Transaction } from './model/transaction';
import { lastOfEach } from './read/duplicates';

type OutputFilter = (output: Output) => boolean;

const isBefore = (a: Input, b: Input): boolean => (a.txId === b.txId ? a.index < b.index : a.txId < b.txId);

/** Returns a new list with each input once, since the ledger holds inputs in a set. */
function distinct(inputs: Input[]): Input[] {
  // Most wallets sort the inputs. A strictly ascending list has no duplicates, which saves building a key for each
  // input.
  if (inputs.every((input, i) => i === 0 || isBefore(inputs[i - 1], input))) return [...inputs];
  return lastOfEach([...inputs], ({ txId, index }) => `${txId}#${index}`);
}

function madeBy(
  transaction: Transaction,
  outputs: Output[],
  firstIndex: number,
  filter?: OutputFilter,
): Effects['made'] {
  const made: Effects['made'] = [];
  let txId: string | undefined;
  outputs.forEach((output, i) => {
    if (filter && !filter(output)) return;
    txId ??= transactionId(transaction);
    made.push({ txId, index: firstIndex + i, output });
  });
  return made;
}

/**
 * Returns the `filter` option, if there is one. A number is ignored, because `transactions.map(effectsOf)` passes the
 * array index as `options`.
 */
function filterOf(options: { filter?: OutputFilter } | undefined): OutputFilter | undefined {
  if (typeof options === 'function') throw badArgument('options', 'an object, such as { filter }');
  const filter = options?.filter;
  if (filter !== undefined) checkFunction('filter', filter);
  return filter;
}

/**
 * Returns the inputs that a transaction spent and the outputs that it made, including those of its sub-transactions.
 * Each input is listed once. An invalid transaction spent its collateral, and made only its collateral return.
 *
 * Use this only for transactions in a block. Elsewhere anyone can change `isValid`, so never use it for signing.
 * @throws TypeError unless `transaction` is a decoded transaction
 */
export function effectsOf(transaction: Transaction): Effects;
/**
 * Returns the inputs that a transaction in a block spent, and those of the outputs that it made for which `filter`
 * returns true. Each output keeps its real index. If `filter` rejects all the outputs of a body, that body is not
 * hashed, which saves time.
 * @throws TypeError unless `transaction` is a decoded transaction and `filter` is a function; whatever `filter` throws
 */
export function effectsOf(transaction: Transaction, options?: { filter?: (output: Output) => boolean }): Effects;
export function effectsOf(transaction: Transaction, options?: { filter?: OutputFilter }): Effects {
  if (!isBytes(transaction?.body?.bytes) || transaction.isValid === undefined) {
    throw badArgument('transaction', A_TRANSACTION);
  }
  const filter = filterOf(options);
  const { inputs, outputs, collateral, collateralReturn, subTransactions } = transaction.body;
  if (!transaction.isValid) {
    const returned = collateralReturn ? [collateralReturn] : [];
    return { spent: distinct(collateral), made: madeBy(transaction, returned, outputs.length, filter) };
  }
  // Nearly every transaction has no sub-transactions, and flattening its lists would cost an indexer about 5%.
  if (subTransactions.length === 0) return { spent: distinct(inputs), made: madeBy(transaction, outputs, 0, filter) };
  const all = [...subTransactions, transaction];
  return {
    spent: distinct(all.flatMap(({ body }) => body.inputs)),
    made: all.flatMap((each) => madeBy(each, each.body.outputs, 0, filter)),
  };
}
