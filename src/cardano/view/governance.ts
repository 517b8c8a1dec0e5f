// The views of votes, proposals and changes to the protocol's parameters.
import type { GenesisUpdate, GovernanceAction, ParameterUpdate, Proposal, Vote } from '../model/governance';
import { showActionId, showAddress, showAnchor, showColdKey, showPayment, showVoter } from './common';
import { digits, type Fields, fields, type Format, hex, listOf, lovelace, nullable, pairsOf, plain } from './formats';

const showParameters: Format<ParameterUpdate> = (parameters, style) =>
  fields(parameters, style, {
    feePerByte: lovelace,
    feeConstant: lovelace,
    maxBlockBodySize: digits,
    maxTransactionSize: digits,
    maxBlockHeaderSize: digits,
    stakeDeposit: lovelace,
    poolDeposit: lovelace,
    maxRetirementEpochs: digits,
    targetPoolCount: digits,
    pledgeInfluence: plain,
    monetaryExpansion: plain,
    treasuryCut: plain,
    decentralization: plain,
    extraEntropy: plain,
    protocolVersion: plain,
    minOutputCoin: lovelace,
    minPoolCost: lovelace,
    coinPerOutputSize: lovelace,
    costModels: plain,
    unitPrices: plain,
    maxTransactionUnits: plain,
    maxBlockUnits: plain,
    maxValueSize: digits,
    collateralPercent: digits,
    maxCollateralInputs: digits,
    poolThresholds: plain,
    drepThresholds: plain,
    minCommitteeSize: digits,
    maxCommitteeEpochs: digits,
    actionEpochs: digits,
    actionDeposit: lovelace,
    drepDeposit: lovelace,
    drepActivityEpochs: digits,
    referenceScriptFeePerByte: plain,
    maxBlockReferenceScriptSize: digits,
    maxTransactionReferenceScriptSize: digits,
    referenceScriptStride: digits,
    referenceScriptMultiplier: plain,
    maxPledgeLeverage: plain,
    minPoolMargin: plain,
    unknown: plain,
  });

export const showGenesisUpdate: Format<GenesisUpdate> = (update, style) =>
  fields(update, style, { proposals: pairsOf(hex, showParameters), epoch: digits });

type Constitution = Extract<GovernanceAction, { kind: 'newConstitution' }>['constitution'];

const showConstitution: Format<Constitution> = (constitution, style) =>
  fields(constitution, style, { anchor: showAnchor, guardrails: plain });

const showAction: Format<GovernanceAction> = (action, style) => {
  const kind = plain;
  const previous = nullable(showActionId);
  switch (action.kind) {
    case 'parameterChange':
      return fields(action, style, { kind, previous, parameters: showParameters, guardrails: plain });
    case 'hardFork':
      return fields(action, style, { kind, previous, protocolVersion: plain });
    case 'treasuryWithdrawals':
      return fields(action, style, { kind, withdrawals: listOf(showPayment), guardrails: plain });
    case 'noConfidence':
      return fields(action, style, { kind, previous });
    case 'committeeUpdate':
      return fields(action, style, {
        kind,
        previous,
        removed: listOf(showColdKey),
        added: pairsOf(showColdKey, digits),
        threshold: plain,
      });
    case 'newConstitution':
      return fields(action, style, { kind, previous, constitution: showConstitution });
    case 'info':
      return fields(action, style, { kind });
    case 'unknown':
      return fields(action, style, { kind, bytes: plain });
  }
};

export const showProposal: Format<Proposal, Fields> = (proposal, style) =>
  fields(proposal, style, { deposit: lovelace, rewardAddress: showAddress, action: showAction, anchor: showAnchor });

export const showVote: Format<Vote, Fields> = (vote, style) =>
  fields(vote, style, { voter: showVoter, action: showActionId, vote: plain, anchor: nullable(showAnchor) });
