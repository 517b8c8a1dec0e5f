// Reads proposals to update Byron's protocol, and the votes on them.
import { type CborCursor, CborTag } from 'cbor-reader';
import type { ByronParameters, ByronPayloads, ByronProposal } from '../model/byron';
import { readSoftware, readVersion } from './byron-header';
import { readHashes } from './byron-randomness';
import { inWrappedArray } from './byron-transaction';
import { inArray, type Read, readEntries, readInteger, readList, readUnsigned } from './helpers';

const RULE = 'update';

const MAX_FEE_POLICY_TYPE = 255;

// fee policy = [0, #6.24(bytes .cbor [constant, per byte])] / [another type, #6.24(bytes)]
const readFeePolicy = (cursor: CborCursor): ByronParameters['feePolicy'] =>
  inArray(cursor, RULE, () => {
    const type = cursor.number(RULE, 0, MAX_FEE_POLICY_TYPE);
    if (type === 0) {
      const fee = inWrappedArray(cursor, RULE, (inner) => ({
        constant: readInteger(inner, RULE),
        perByte: readInteger(inner, RULE),
      }));
      return { kind: 'linear', fee };
    }
    cursor.tag(RULE, CborTag.EncodedCborDataItem);
    return { kind: 'unknown', type, content: cursor.hex(RULE) };
  });

const readSoftForkRule = (cursor: CborCursor): ByronParameters['softForkRule'] =>
  inArray(cursor, RULE, () => ({
    initial: readUnsigned(cursor, RULE),
    minimum: readUnsigned(cursor, RULE),
    decrement: readUnsigned(cursor, RULE),
  }));

/** Each parameter is written as an array, which is empty if the parameter does not change. */
function readParameters(cursor: CborCursor): ByronParameters {
  const parameters: ByronParameters = {};
  const optional = <Name extends keyof ByronParameters>(name: Name, read: Read<ByronParameters[Name]>): void =>
    inArray(cursor, RULE, () => {
      if (cursor.hasNext()) parameters[name] = read(cursor, RULE);
    });
  optional('scriptVersion', readInteger);
  optional('slotDuration', readInteger);
  optional('maxBlockSize', readInteger);
  optional('maxBlockHeaderSize', readInteger);
  optional('maxTransactionSize', readInteger);
  optional('maxProposalSize', readInteger);
  optional('randomnessThreshold', readInteger);
  optional('delegationThreshold', readInteger);
  optional('voteThreshold', readInteger);
  optional('proposalThreshold', readInteger);
  optional('implicitApprovalSlots', readInteger);
  optional('softForkRule', readSoftForkRule);
  optional('feePolicy', readFeePolicy);
  optional('unlockStakeEpoch', readInteger);
  return parameters;
}

const readProposal = (cursor: CborCursor): ByronProposal => ({
  protocolVersion: readVersion(cursor),
  parameters: inArray(cursor, RULE, readParameters),
  software: readSoftware(cursor),
  installers: readEntries(cursor, RULE, () => cursor.text(RULE), readHashes),
  attributes: cursor.skip(RULE),
  issuerKey: cursor.hex(RULE),
  signature: cursor.hex(RULE),
});

const readVote = (cursor: CborCursor): ByronPayloads['update']['votes'][number] => ({
  voterKey: cursor.hex(RULE),
  proposalId: cursor.hex(RULE),
  isInFavour: cursor.boolean(RULE),
  signature: cursor.hex(RULE),
});

// update = ([* proposal], [* vote])
export const readUpdate = (cursor: CborCursor): ByronPayloads['update'] => ({
  proposals: readList(cursor, RULE, () => inArray(cursor, RULE, readProposal)),
  votes: readList(cursor, RULE, () => inArray(cursor, RULE, readVote)),
});
