// The types that only Byron has. Each `attributes` is the CBOR of a map that Byron reserved for extensions.
import type { BaseHeader, Unknown } from './common';

/**
 * A witness of a Byron transaction. For the kind `key`, `publicKey` is an extended key, which includes its chain code.
 */
export type ByronWitness =
  | { kind: 'key' | 'redeem'; publicKey: string; signature: string }
  | { kind: 'script'; validator: { version: number; code: string }; redeemer: { version: number; code: string } }
  | Unknown;

/** The version of the protocol in Byron. */
export interface ByronVersion {
  major: number;
  minor: number;
  alternative: number;
}

/** The program that made a block, or that a proposal offers. */
export interface ByronSoftware {
  name: string;
  version: bigint;
}

/** A delegation, by which one key allows another to make blocks on its behalf. */
export interface ByronGrant {
  issuerKey: string;
  delegateKey: string;
  signature: string;
}

/** The header of a Byron block that is not an epoch boundary block. */
export interface ByronHeader extends BaseHeader {
  kind: 'byron';
  protocolMagic: bigint;
  epoch: bigint;
  slotInEpoch: bigint;
  issuerKey: string;
  /** The hashes of the parts of the body. */
  proofs: {
    transactions: { count: bigint; bodiesRoot: string; witnessesHash: string };
    randomness: { phase: ByronRandomness['kind']; hashes: string[] };
    delegations: string;
    updates: string;
  };
  signature:
    | { kind: 'direct'; signature: string }
    | {
        kind: 'light';
        proxy: { delegation: ByronGrant & { epochs: { first: bigint; last: bigint } }; signature: string };
      }
    | { kind: 'heavy'; proxy: { delegation: ByronGrant & { epoch: bigint }; signature: string } };
  protocolVersion: ByronVersion;
  software: ByronSoftware;
  attributes: Uint8Array;
  extraHash: string;
}

/** The header of an epoch boundary block, which starts a Byron epoch and has no transactions. */
export interface BoundaryHeader extends BaseHeader {
  kind: 'boundary';
  protocolMagic: bigint;
  epoch: bigint;
  bodyHash: string;
  attributes: Uint8Array;
}

/** A stakeholder's key for verifiable secret sharing (VSS), and the epoch in which it expires. */
export interface VssCertificate {
  vssKey: string;
  epoch: bigint;
  publicKey: string;
  signature: string;
}

/** The shares of a secret, grouped by the hash or the key of their holder. */
export type ShareTable = [holder: string, shares: string[]][];

/** A stakeholder's commitment to a secret. */
export interface ByronCommitment {
  publicKey: string;
  content: {
    shares: ShareTable;
    proof: { generator: string; proof: string; parallelProofs: string; commitments: string[] };
  };
  signature: string;
}

/**
 * A block's contribution to the next epoch's random seed. `kind` is the phase of the protocol that generates the seed.
 */
export type ByronRandomness = { certificates: VssCertificate[] } & (
  | { kind: 'commitments'; commitments: ByronCommitment[] }
  | { kind: 'openings'; openings: [stakeholder: string, secret: string][] }
  | { kind: 'shares'; shares: [stakeholder: string, table: ShareTable][] }
  | { kind: 'certificates' }
);

/** The parameters that a Byron proposal changes. Thresholds are in units of 10^-15, and fees in 10^-9 lovelace. */
export interface ByronParameters {
  scriptVersion?: bigint;
  /** The length of a slot, in milliseconds. */
  slotDuration?: bigint;
  maxBlockSize?: bigint;
  maxBlockHeaderSize?: bigint;
  maxTransactionSize?: bigint;
  maxProposalSize?: bigint;
  randomnessThreshold?: bigint;
  delegationThreshold?: bigint;
  voteThreshold?: bigint;
  proposalThreshold?: bigint;
  implicitApprovalSlots?: bigint;
  softForkRule?: { initial: bigint; minimum: bigint; decrement: bigint };
  feePolicy?:
    { kind: 'linear'; fee: { constant: bigint; perByte: bigint } } | { kind: 'unknown'; type: number; content: string };
  unlockStakeEpoch?: bigint;
}

/** A proposal to update Byron's protocol or software. */
export interface ByronProposal {
  protocolVersion: ByronVersion;
  parameters: ByronParameters;
  software: ByronSoftware;
  installers: [system: string, hashes: string[]][];
  attributes: Uint8Array;
  issuerKey: string;
  signature: string;
}

/** What a Byron block holds besides its transactions. */
export interface ByronPayloads {
  randomness: ByronRandomness;
  delegations: (ByronGrant & { epoch: bigint })[];
  update: {
    proposals: ByronProposal[];
    votes: { voterKey: string; proposalId: string; isInFavour: boolean; signature: string }[];
  };
  attributes: Uint8Array;
}
