import type { CborCursor } from 'cbor-reader';
import * as ledger from '../generated/ledger';
import type { Certificate } from '../model/certificate';
import type { Proposal, Vote } from '../model/governance';
import { generated, inArray, readPairs, readUnsigned, readWord, tryUnknown } from './parts';

/** The numbers of the last alternatives in ledger.cddl. */
const LAST_CERTIFICATE = 18;
const LAST_ACTION = 6;

const VOTERS = [
  ['committee', 'key'],
  ['committee', 'script'],
  ['drep', 'key'],
  ['drep', 'script'],
  ['pool', 'key'],
] as const;

const VOTES = ['no', 'yes', 'abstain'] as const;

export const readCertificate = (cursor: CborCursor): Certificate =>
  tryUnknown(cursor, 'certificate', LAST_CERTIFICATE) ?? generated(ledger.readCertificate)(cursor);

// proposal = [deposit, reward address, action, anchor]
export const readProposal = (cursor: CborCursor): Proposal =>
  inArray(cursor, 'proposal', () => ({
    deposit: readUnsigned(cursor, 'proposal'),
    rewardAddress: cursor.hex('proposal'),
    action: tryUnknown(cursor, 'action', LAST_ACTION) ?? generated(ledger.readAction)(cursor),
    anchor: generated(ledger.readAnchor)(cursor),
  }));

function readVoter(cursor: CborCursor): Vote['voter'] {
  const [role, kind] = readWord(cursor, 'voter', VOTERS);
  return { kind: role, credential: { kind, hash: cursor.hex('voter') } };
}

// votes = {* voter => {* action id => [vote, anchor / nil]}}
export const readVotes = (cursor: CborCursor): Vote[] =>
  readPairs(cursor, 'votes', () => {
    const voter = inArray(cursor, 'voter', readVoter);
    return readPairs(cursor, 'votes', () => {
      const action = generated(ledger.readActionId)(cursor);
      return inArray(cursor, 'vote', (): Vote => ({
        voter,
        action,
        vote: readWord(cursor, 'vote', VOTES),
        anchor: cursor.tryNull() ? null : generated(ledger.readAnchor)(cursor),
      }));
    });
  }).flat();
