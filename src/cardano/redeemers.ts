import { badArgument } from '../core/reader/arguments';
import { A_TRANSACTION_OR_BODY } from './arguments';
import type { Payment } from './model/common';
import type { Vote } from './model/governance';
import type { Input, Redeemer, RedeemerTarget, Transaction, TransactionBody } from './model/transaction';
import { lastOfEach } from './read/duplicates';

/** Returns the items sorted by key, without duplicates. Keys in hex sort in the same order as their bytes. */
function sorted<T>(items: T[], keyOf: (item: T) => string): T[] {
  const keyed = lastOfEach(
    items.map((item) => ({ item, key: keyOf(item) })),
    ({ key }) => key,
  );
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ item }) => item);
}

const ROLES = ['committee', 'drep', 'pool'];
const INDEX_DIGITS = 16;

const inputSortKey = ({ txId, index }: Input): string => `${txId}#${`${index}`.padStart(INDEX_DIGITS, '0')}`;

/** The ledger sorts test networks before mainnet and scripts before keys, which is not the order of the bytes. */
const withdrawalSortKey = ({ address }: Payment): string =>
  `${parseInt(address[1], 16) % 2}${address[0] === 'f' ? 0 : 1}${address.slice(2)}`;

const voterSortKey = ({ kind, credential }: Vote['voter']): string =>
  `${ROLES.indexOf(kind)}${credential.kind === 'script' ? 0 : 1}${credential.hash}`;

/** Returns everything that a redeemer of this purpose can point at, in the order in which the ledger counts it. */
export function targetsOf(body: TransactionBody, kind: Redeemer['purpose']): RedeemerTarget[] {
  switch (kind) {
    case 'spend':
      return sorted(body.inputs, inputSortKey).map((input) => ({ kind, input }));
    case 'mint': {
      const minted = body.mint.filter(({ quantity }) => quantity !== 0n);
      return sorted(minted, ({ policyId }) => policyId).map(({ policyId }) => ({ kind, policyId }));
    }
    case 'certificate':
      return body.certificates.map((certificate) => ({ kind, certificate }));
    case 'withdrawal':
      return sorted(body.withdrawals, withdrawalSortKey).map((withdrawal) => ({ kind, withdrawal }));
    case 'vote':
      return sorted(
        body.votes.map(({ voter }) => voter),
        voterSortKey,
      ).map((voter) => ({ kind, voter }));
    case 'proposal':
      return body.proposals.map((proposal) => ({ kind, proposal }));
    case 'guard':
      return body.guards.map((guard) => ({ kind, guard }));
    default:
      throw new RangeError("purpose must be that of one of the model's redeemers");
  }
}

/**
 * Returns what a redeemer's script is run for, or `undefined` if its index points at nothing. The ledger sorts inputs,
 * policies, withdrawals and voters before it counts them, so `inputs[redeemer.index]` is often the wrong input.
 * @throws TypeError unless the arguments are a decoded transaction and a redeemer; RangeError for an unknown purpose
 */
export function redeemerTarget(
  transaction: Pick<Transaction, 'body'>,
  redeemer: Pick<Redeemer, 'purpose' | 'index'>,
): RedeemerTarget | undefined {
  if (!transaction?.body || typeof transaction.body !== 'object') {
    throw badArgument('transaction', A_TRANSACTION_OR_BODY);
  }
  if (redeemer?.purpose === undefined || redeemer.index === undefined) {
    throw badArgument('redeemer', "{ purpose, index }, such as one of the witnesses' redeemers");
  }
  return targetsOf(transaction.body, redeemer.purpose)[redeemer.index];
}
