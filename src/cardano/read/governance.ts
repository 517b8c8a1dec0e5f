import type { CborCursor } from 'cbor-reader';
import type { ActionId, GenesisUpdate, GovernanceAction, Proposal, Vote } from '../model/governance';
import { readAnchor, readCredential, readPayments, readRatio, readVersion } from './common';
import { readParameters } from './parameters';
import {
  inArray,
  orNull,
  readAlternative,
  readCount,
  readEntries,
  readEnum,
  readHex,
  readPairs,
  readSet,
  readSharedHash,
  readUnsigned,
} from './helpers';
import { byFirst, lastOfEach } from './duplicates';

const VOTERS = [
  ['committee', 'key'],
  ['committee', 'script'],
  ['drep', 'key'],
  ['drep', 'script'],
  ['pool', 'key'],
] as const;

const VOTES = ['no', 'yes', 'abstain'] as const;

// action id = [transaction id, index]
const readActionId = (cursor: CborCursor): ActionId =>
  inArray(cursor, 'action id', () => ({ txId: cursor.hex('action id'), index: readCount(cursor, 'action id') }));

// prettier-ignore
function readKnownAction(cursor: CborCursor, number: number): GovernanceAction | undefined {
  const previous = (): ActionId | null => orNull(cursor, 'action', readActionId);
  const guardrails = (): string | null => orNull(cursor, 'action', readHex);
  switch (number) {
    case 0: return {
      kind: 'parameterChange', previous: previous(), parameters: readParameters(cursor), guardrails: guardrails(),
    };
    case 1: return { kind: 'hardFork', previous: previous(), protocolVersion: readVersion(cursor) };
    case 2: return {
      kind: 'treasuryWithdrawals', withdrawals: readPayments(cursor, 'action'), guardrails: guardrails(),
    };
    case 3: return { kind: 'noConfidence', previous: previous() };
    case 4: return {
      kind: 'committeeUpdate',
      previous: previous(),
      removed: readSet(cursor, 'action', readCredential),
      added: readEntries(cursor, 'action', readCredential, readUnsigned),
      threshold: readRatio(cursor),
    };
    case 5: return {
      kind: 'newConstitution',
      previous: previous(),
      constitution: inArray(cursor, 'action', () => ({ anchor: readAnchor(cursor), guardrails: guardrails() })),
    };
    case 6: return { kind: 'info' };
    default: return undefined;
  }
}

// update = [{* genesis key hash => parameters}, epoch]
export const readGenesisUpdate = (cursor: CborCursor): GenesisUpdate =>
  inArray(cursor, 'update', () => ({
    proposals: lastOfEach(readEntries(cursor, 'update', readHex, readParameters), byFirst),
    epoch: readUnsigned(cursor, 'update'),
  }));

// proposal = [deposit, reward address, action, anchor]
export const readProposal = (cursor: CborCursor): Proposal =>
  inArray(cursor, 'proposal', () => ({
    deposit: readUnsigned(cursor, 'proposal'),
    rewardAddress: cursor.hex('proposal'),
    action: readAlternative(cursor, 'action', readKnownAction),
    anchor: readAnchor(cursor),
  }));

function readVoter(cursor: CborCursor): Vote['voter'] {
  const [role, kind] = readEnum(cursor, 'voter', VOTERS);
  return { kind: role, credential: { kind, hash: readSharedHash(cursor, 'voter') } };
}

// votes = {* voter => {* action id => [vote, anchor / nil]}}
export const readVotes = (cursor: CborCursor): Vote[] =>
  readPairs(cursor, 'votes', () => {
    const voter = inArray(cursor, 'voter', readVoter);
    return readPairs(cursor, 'votes', () => {
      const action = readActionId(cursor);
      return inArray(cursor, 'vote', (): Vote => ({
        voter,
        action,
        vote: readEnum(cursor, 'vote', VOTES),
        anchor: orNull(cursor, 'vote', readAnchor),
      }));
    });
  }).flat();
