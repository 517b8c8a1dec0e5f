// The views of a transaction and of its body.
import { checkTransaction } from '../arguments';
import { transactionId } from '../hashes';
import type { BalanceInterval, Transaction, TransactionBody } from '../model/transaction';
import type { TransactionView } from '../model/view';
import { transactionBytes } from '../transaction-bytes';
import { showAuxiliaryDataOf } from './auxiliary-data';
import { showCertificate } from './certificate';
import { showAddress, showPayment } from './common';
import {
  digits,
  type Fields,
  fields,
  type Format,
  hex,
  listOf,
  lovelace,
  nullable,
  omitted,
  pairsOf,
  plain,
} from './formats';
import { showGenesisUpdate, showProposal, showVote } from './governance';
import { showAsset, showInput, showOutput } from './output';
import { showData } from './scripts';
import { JSON_STYLE } from './style';
import { showWitnessesOf } from './witnesses';

/**
 * `TransactionView` as a type alias that is assignable to plain JSON data, so that the view of a sub-transaction can be
 * a field of another view.
 */
type ShownTransaction = Fields & Pick<TransactionView, keyof TransactionView>;

const showAccount: Format<BalanceInterval[0]> = (account, style) =>
  fields(account, style, { kind: plain, hash: hex, rewardAddress: showAddress });

const showBalance: Format<BalanceInterval[1]> = (balance, style) =>
  typeof balance === 'bigint'
    ? lovelace(balance, style)
    : fields(balance, style, { atLeast: nullable(lovelace), below: nullable(lovelace) });

export const showBody: Format<TransactionBody, Fields & TransactionView['body']> = (body, style) =>
  fields(body, style, {
    bytes: omitted,
    inputs: listOf(showInput),
    outputs: listOf(showOutput),
    fee: lovelace,
    validFrom: digits,
    timeToLive: digits,
    certificates: listOf(showCertificate),
    withdrawals: listOf(showPayment),
    update: showGenesisUpdate,
    auxiliaryDataHash: hex,
    mint: listOf(showAsset),
    scriptDataHash: hex,
    collateral: listOf(showInput),
    collateralReturn: showOutput,
    totalCollateral: lovelace,
    requiredSigners: listOf(hex),
    networkId: plain,
    referenceInputs: listOf(showInput),
    votes: listOf(showVote),
    proposals: listOf(showProposal),
    treasury: lovelace,
    donation: lovelace,
    subTransactions: listOf(showTransaction),
    guards: plain,
    requiredGuards: pairsOf(plain, nullable(showData)),
    directDeposits: listOf(showPayment),
    balanceIntervals: pairsOf(showAccount, showBalance),
    startingBalanceIntervals: pairsOf(showAccount, showBalance),
    attributes: plain,
    unknown: plain,
  });

export const showTransaction: Format<Transaction, ShownTransaction> = (transaction, style) => ({
  id: transactionId(transaction),
  ...(transaction.original && { size: transactionBytes(transaction).length }),
  ...fields(transaction, style, {
    body: showBody,
    witnesses: showWitnessesOf(transaction.body),
    isValid: () => transaction.isValid,
    auxiliaryData: () => showAuxiliaryDataOf(transaction, style),
    original: omitted,
  }),
});

/**
 * Converts a decoded transaction to plain JSON data for a person to read. Addresses and ids become text, and datums and
 * metadata are decoded. Every field is shown, whatever `isValid` says. It never throws on a decoded transaction.
 * @throws TypeError if the argument is not a decoded transaction
 */
export function viewOf(transaction: Transaction): TransactionView {
  checkTransaction(transaction);
  return showTransaction(transaction, JSON_STYLE);
}
