import type { Anchor, Credential, Payment, ProtocolVersion, Ratio, Units, Unknown, UnknownPair } from './common';

/** A proposal, by the transaction that made it and its index among that one's proposals. */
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

/** An action that is put to the vote. Its deposit goes back to `rewardAddress`. */
export interface Proposal {
  deposit: bigint;
  rewardAddress: string;
  action: GovernanceAction;
  anchor: Anchor;
}

/** What a proposal asks for. `previous` is the last action of its sort to be enacted, and `guardrails` is a script's hash. */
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

/** The changes that genesis keys propose in an epoch, from Shelley to Babbage. */
export interface GenesisUpdate {
  proposals: [genesisKeyHash: string, parameters: ParameterUpdate][];
  epoch: bigint;
}

/** The costs of one version of Plutus. */
export interface CostModel {
  language: `plutusV${number}`;
  costs: bigint[];
}

/** The shares of the vote that pools and DReps alike have a threshold for. */
export type Thresholds<More extends string> = Record<
  'noConfidence' | 'committee' | 'committeeAfterNoConfidence' | 'hardFork' | More,
  Ratio
>;

/** The protocol's parameters that are to change, and no others. Sizes are in bytes, and fees and deposits in lovelace. */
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
  /** For each byte from Babbage on, and for each word of 8 bytes in Alonzo. */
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
  /** For how many epochs an action stays open to votes. */
  actionEpochs?: bigint;
  actionDeposit?: bigint;
  drepDeposit?: bigint;
  drepActivityEpochs?: bigint;
  referenceScriptFeePerByte?: Ratio;
  /** This and the five after it are Dijkstra's. */
  maxBlockReferenceScriptSize?: bigint;
  maxTransactionReferenceScriptSize?: bigint;
  referenceScriptStride?: bigint;
  referenceScriptMultiplier?: Ratio;
  maxPledgeLeverage?: Ratio | null;
  minPoolMargin?: Ratio;
  unknown: UnknownPair[];
}
