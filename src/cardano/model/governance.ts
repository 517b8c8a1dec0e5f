import type { Anchor, Credential, Payment, ProtocolVersion, Ratio, Units, Unknown, UnknownPair } from './common';

/**
 * The id of a governance action: the transaction that proposed it, and its index among that transaction's proposals.
 */
export interface ActionId {
  txId: string;
  index: number;
}

/** One voter's vote on one action. */
export interface Vote {
  voter: { kind: 'committee' | 'drep' | 'pool'; credential: Credential };
  action: ActionId;
  vote: 'no' | 'yes' | 'abstain';
  anchor: Anchor | null;
}

/** A governance action that is put to the vote. Its deposit is refunded to `rewardAddress`, which may be anyone's. */
export interface Proposal {
  deposit: bigint;
  rewardAddress: string;
  action: GovernanceAction;
  anchor: Anchor;
}

/**
 * What a proposal asks for. `previous` is the last enacted action of the same purpose, and `guardrails` is the hash of
 * the constitution's script.
 */
export type GovernanceAction =
  | { kind: 'parameterChange'; previous: ActionId | null; parameters: ParameterUpdate; guardrails: string | null }
  | { kind: 'hardFork'; previous: ActionId | null; protocolVersion: ProtocolVersion }
  | { kind: 'treasuryWithdrawals'; withdrawals: Payment[]; guardrails: string | null }
  | { kind: 'noConfidence'; previous: ActionId | null }
  | {
      kind: 'committeeUpdate';
      previous: ActionId | null;
      removed: Credential[];
      added: [member: Credential, lastEpoch: bigint][];
      threshold: Ratio;
    }
  | { kind: 'newConstitution'; previous: ActionId | null; constitution: { anchor: Anchor; guardrails: string | null } }
  | { kind: 'info' }
  | Unknown;

/** The changes to protocol parameters that genesis keys propose in an epoch, from Shelley to Babbage. */
export interface GenesisUpdate {
  proposals: [genesisKeyHash: string, parameters: ParameterUpdate][];
  epoch: bigint;
}

/** The cost model of one Plutus language. */
export interface CostModel {
  language: `plutusV${number}`;
  costs: bigint[];
}

/**
 * The share of the vote that each kind of action needs. `More` names the thresholds that only pools or only DReps have.
 */
export type Thresholds<More extends string> = Record<
  'noConfidence' | 'committee' | 'committeeAfterNoConfidence' | 'hardFork' | More,
  Ratio
>;

/** The protocol parameters that an update changes. Sizes are in bytes, and fees and deposits are in lovelace. */
export interface ParameterUpdate {
  feePerByte?: bigint;
  feeConstant?: bigint;
  maxBlockBodySize?: bigint;
  maxTransactionSize?: bigint;
  maxBlockHeaderSize?: bigint;
  stakeDeposit?: bigint;
  poolDeposit?: bigint;
  maxRetirementEpochs?: bigint;
  targetPoolCount?: bigint;
  pledgeInfluence?: Ratio;
  monetaryExpansion?: Ratio;
  treasuryCut?: Ratio;
  decentralization?: Ratio;
  extraEntropy?: { kind: 'neutral' } | { kind: 'nonce'; hash: string };
  protocolVersion?: ProtocolVersion;
  minOutputCoin?: bigint;
  minPoolCost?: bigint;
  /** The lovelace that an output must hold per byte from Babbage on, and per word of 8 bytes in Alonzo. */
  coinPerOutputSize?: bigint;
  costModels?: CostModel[];
  unitPrices?: { memory: Ratio; steps: Ratio };
  maxTransactionUnits?: Units;
  maxBlockUnits?: Units;
  maxValueSize?: bigint;
  collateralPercent?: bigint;
  maxCollateralInputs?: bigint;
  poolThresholds?: Thresholds<'security'>;
  drepThresholds?: Thresholds<
    'constitution' | 'network' | 'economic' | 'technical' | 'governance' | 'treasuryWithdrawals'
  >;
  minCommitteeSize?: bigint;
  maxCommitteeEpochs?: bigint;
  /** The number of epochs for which an action stays open to votes. */
  actionEpochs?: bigint;
  actionDeposit?: bigint;
  drepDeposit?: bigint;
  drepActivityEpochs?: bigint;
  referenceScriptFeePerByte?: Ratio;
  /**
   * The limit on the total size of a block's reference scripts. This parameter and the five after it exist only in
   * Dijkstra.
   */
  maxBlockReferenceScriptSize?: bigint;
  maxTransactionReferenceScriptSize?: bigint;
  referenceScriptStride?: bigint;
  referenceScriptMultiplier?: Ratio;
  maxPledgeLeverage?: Ratio | null;
  minPoolMargin?: Ratio;
  unknown: UnknownPair[];
}
