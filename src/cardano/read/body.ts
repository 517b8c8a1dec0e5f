import type { CborCursor } from 'cbor-reader';
import * as ledger from '../generated/ledger';
import type { TransactionBody } from '../model/transaction';
import { readCertificate, readProposal, readVotes } from './governance';
import { readAssets, readInput, readOutput } from './output';
import { generated, readCount, readList, readUnsigned } from './parts';

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** A body whose `bytes` are still to be set. */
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
  readList(cursor, 'required signers', () =>
    cursor.peekKind() === 'array'
      ? guards.push(generated(ledger.readCredential)(cursor))
      : requiredSigners.push(cursor.hex('required signers')),
  );
}

/** Reads any field of a body but its sub-transactions, and says whether it knew the key. */
// prettier-ignore
export function readBodyField(cursor: CborCursor, key: number, body: TransactionBody): boolean {
  switch (key) {
    case 0: readList(cursor, 'inputs', readInput, body.inputs); break;
    case 1: readList(cursor, 'outputs', readOutput, body.outputs); break;
    case 2: body.fee = readUnsigned(cursor, 'fee'); break;
    case 3: body.timeToLive = readUnsigned(cursor, 'time to live'); break;
    case 4: readList(cursor, 'certificates', readCertificate, body.certificates); break;
    case 5: body.withdrawals = generated(ledger.readPayments)(cursor); break;
    case 6: body.update = generated(ledger.readGenesisUpdate)(cursor); break;
    case 7: body.auxiliaryDataHash = cursor.hex('auxiliary data hash'); break;
    case 8: body.validFrom = readUnsigned(cursor, 'valid from'); break;
    case 9: body.mint = readAssets(cursor, 'mint'); break;
    case 11: body.scriptDataHash = cursor.hex('script data hash'); break;
    case 13: readList(cursor, 'collateral', readInput, body.collateral); break;
    case 14: readSigners(cursor, body); break;
    case 15: body.networkId = readCount(cursor, 'network id'); break;
    case 16: body.collateralReturn = readOutput(cursor); break;
    case 17: body.totalCollateral = readUnsigned(cursor, 'total collateral'); break;
    case 18: readList(cursor, 'reference inputs', readInput, body.referenceInputs); break;
    case 19: body.votes = readVotes(cursor); break;
    case 20: readList(cursor, 'proposals', readProposal, body.proposals); break;
    case 21: body.treasury = readUnsigned(cursor, 'treasury'); break;
    case 22: body.donation = readUnsigned(cursor, 'donation'); break;
    case 24: body.requiredGuards = generated(ledger.readRequiredGuards)(cursor); break;
    case 25: body.directDeposits = generated(ledger.readPayments)(cursor); break;
    case 26: body.balanceIntervals = generated(ledger.readBalanceIntervals)(cursor); break;
    case 27: body.startingBalanceIntervals = generated(ledger.readBalanceIntervals)(cursor); break;
    default: return false;
  }
  return true;
}
