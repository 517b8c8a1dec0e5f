import type { CborCursor } from 'cbor-reader';
import type { Payment } from '../model/common';
import type { BalanceInterval, TransactionBody } from '../model/transaction';
import { readCertificate } from './certificate';
import { accountOf, readCredential, readPayments } from './common';
import { readGenesisUpdate, readProposal, readVotes } from './governance';
import { readAssets, readInput, readOutput } from './output';
import { inArray, orNull, readCount, readEntries, readSet, readUnsigned } from './helpers';
import { lastOfEach } from './duplicates';

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** Returns a body with every list empty. The caller sets `bytes` after reading the fields. */
export const emptyBody = (): TransactionBody => ({
  bytes: NO_BYTES,
  inputs: [],
  outputs: [],
  certificates: [],
  withdrawals: [],
  mint: [],
  collateral: [],
  requiredSigners: [],
  referenceInputs: [],
  votes: [],
  proposals: [],
  subTransactions: [],
  guards: [],
  requiredGuards: [],
  directDeposits: [],
  balanceIntervals: [],
  startingBalanceIntervals: [],
  unknown: [],
});

function readSigners(cursor: CborCursor, { requiredSigners, guards }: TransactionBody): void {
  readSet(cursor, 'required signers', () =>
    cursor.peekKind() === 'array'
      ? guards.push(readCredential(cursor))
      : requiredSigners.push(cursor.hex('required signers')),
  );
}

// required guards = {* credential => datum / nil}
const readRequiredGuards = (cursor: CborCursor): TransactionBody['requiredGuards'] =>
  readEntries(cursor, 'required guards', readCredential, (_, rule) => (cursor.tryNull() ? null : cursor.skip(rule)));

const readWithdrawals = (cursor: CborCursor): Payment[] =>
  lastOfEach(readPayments(cursor, 'withdrawals'), ({ address }) => address);

/** Dijkstra's earlier draft names an account by its credential, and the later draft by its reward address. */
function readAccount(cursor: CborCursor, rule: string): BalanceInterval[0] {
  if (cursor.peekKind() !== 'bytes') return readCredential(cursor);
  const start = cursor.offset;
  const rewardAddress = cursor.hex(rule);
  const account = accountOf(rewardAddress);
  if (!account) throw cursor.mismatch(rule, 'a reward address', start);
  return { ...account, rewardAddress };
}

// balance = coin / [at least / nil, below / nil]
const readBalance = (cursor: CborCursor, rule: string): BalanceInterval[1] =>
  cursor.peekKind() === 'array'
    ? inArray(cursor, rule, () => ({
        atLeast: orNull(cursor, rule, readUnsigned),
        below: orNull(cursor, rule, readUnsigned),
      }))
    : readUnsigned(cursor, rule);

const readBalanceIntervals = (cursor: CborCursor): BalanceInterval[] =>
  readEntries(cursor, 'balance intervals', readAccount, readBalance);

/** Reads the value of any field except the sub-transactions, and returns whether it knew the key. */
// prettier-ignore
export function readBodyField(cursor: CborCursor, key: number, body: TransactionBody): boolean {
  switch (key) {
    case 0: readSet(cursor, 'inputs', readInput, body.inputs); break;
    case 1: readSet(cursor, 'outputs', readOutput, body.outputs); break;
    case 2: body.fee = readUnsigned(cursor, 'fee'); break;
    case 3: body.timeToLive = readUnsigned(cursor, 'time to live'); break;
    case 4: readSet(cursor, 'certificates', readCertificate, body.certificates); break;
    case 5: body.withdrawals = readWithdrawals(cursor); break;
    case 6: body.update = readGenesisUpdate(cursor); break;
    case 7: body.auxiliaryDataHash = cursor.hex('auxiliary data hash'); break;
    case 8: body.validFrom = readUnsigned(cursor, 'valid from'); break;
    case 9: body.mint = readAssets(cursor, 'mint'); break;
    case 11: body.scriptDataHash = cursor.hex('script data hash'); break;
    case 13: readSet(cursor, 'collateral', readInput, body.collateral); break;
    case 14: readSigners(cursor, body); break;
    case 15: body.networkId = readCount(cursor, 'network id'); break;
    case 16: body.collateralReturn = readOutput(cursor); break;
    case 17: body.totalCollateral = readUnsigned(cursor, 'total collateral'); break;
    case 18: readSet(cursor, 'reference inputs', readInput, body.referenceInputs); break;
    case 19: body.votes = readVotes(cursor); break;
    case 20: readSet(cursor, 'proposals', readProposal, body.proposals); break;
    case 21: body.treasury = readUnsigned(cursor, 'treasury'); break;
    case 22: body.donation = readUnsigned(cursor, 'donation'); break;
    case 24: body.requiredGuards = readRequiredGuards(cursor); break;
    case 25: body.directDeposits = readPayments(cursor, 'direct deposits'); break;
    case 26: body.balanceIntervals = readBalanceIntervals(cursor); break;
    case 27: body.startingBalanceIntervals = readBalanceIntervals(cursor); break;
    default: return false;
  }
  return true;
}
