import { transactionId } from './hashes';
import type { Effects, Input, Output, Transaction } from './model/transaction';
import { lastOfEach } from './read/repeats';

/** The ledger holds inputs in a set. */
const distinct = (inputs: Input[]): Input[] => lastOfEach(inputs, ({ txId, index }) => `${txId}#${index}`);

function madeBy(transaction: Transaction, outputs: readonly Output[], firstIndex: number): Effects['made'] {
  const txId = transactionId(transaction);
  return outputs.map((output, i) => ({ txId, index: firstIndex + i, output }));
}

/**
 * What a transaction did to the unspent outputs, with its sub-transactions. One that is not valid spent its collateral,
 * and made only its collateral return. Each input is spent once. Never throws.
 *
 * This is for transactions in a block. Elsewhere nothing vouches for `isValid`, so do not build a screen for signing on it.
 */
export function effectsOf(transaction: Transaction): Effects {
  const { inputs, outputs, collateral, collateralReturn, subTransactions } = transaction.body;
  if (!transaction.isValid) {
    return {
      spent: distinct([...collateral]),
      made: madeBy(transaction, collateralReturn ? [collateralReturn] : [], outputs.length),
    };
  }
  // Nearly every transaction has none, and flattening its lists would cost an indexer about 5%.
  if (subTransactions.length === 0) return { spent: distinct([...inputs]), made: madeBy(transaction, outputs, 0) };
  const all = [...subTransactions, transaction];
  return {
    spent: distinct(all.flatMap(({ body }) => body.inputs)),
    made: all.flatMap((each) => madeBy(each, each.body.outputs, 0)),
  };
}
