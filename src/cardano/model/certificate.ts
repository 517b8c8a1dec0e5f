import type { Anchor, Credential, Ratio, Unknown } from './common';

/** Whom an account lets vote for it. */
export type Drep = Credential | { kind: 'alwaysAbstain' | 'alwaysNoConfidence' };

/** Where a pool can be reached. IP addresses are hex, in the ledger's order of bytes. A `service` is an SRV record. */
export type Relay =
  | { kind: 'address'; port: number | null; ipv4: string | null; ipv6: string | null }
  | { kind: 'host'; port: number | null; name: string }
  | { kind: 'service'; name: string };

/** The certificate that registers a pool, or changes it. */
export interface PoolRegistration {
  kind: 'poolRegistration';
  pool: string;
  vrfKeyHash: string;
  /** Dijkstra's. */
  blsKey?: { publicKey: string; proof: string } | null;
  pledge: bigint;
  cost: bigint;
  margin: Ratio;
  rewardAddress: string;
  /** The hashes of their stake keys. */
  owners: string[];
  relays: Relay[];
  metadata: Anchor | null;
}

/** Lovelace that moves from a pot to some accounts, or as one amount to the other pot. */
export interface InstantRewards {
  from: 'reserves' | 'treasury';
  to: [account: Credential, coin: bigint][] | bigint;
}

/**
 * A certificate of any era. `registration` and `deregistration` are Conway's, which state the deposit.
 * In `deregistration` and `drepDeregistration`, `deposit` is a refund, which the transaction gets. In every other kind the
 * transaction pays it.
 */
export type Certificate =
  | { kind: 'stakeRegistration' | 'stakeDeregistration'; credential: Credential }
  | { kind: 'stakeDelegation'; credential: Credential; pool: string }
  | PoolRegistration
  | { kind: 'poolRetirement'; pool: string; epoch: bigint }
  | { kind: 'genesisDelegation'; genesisKeyHash: string; delegateKeyHash: string; vrfKeyHash: string }
  | { kind: 'instantRewards'; transfer: InstantRewards }
  | { kind: 'registration' | 'deregistration' | 'drepDeregistration'; credential: Credential; deposit: bigint }
  | { kind: 'voteDelegation'; credential: Credential; drep: Drep }
  | { kind: 'stakeAndVoteDelegation'; credential: Credential; pool: string; drep: Drep }
  | { kind: 'registrationAndStakeDelegation'; credential: Credential; pool: string; deposit: bigint }
  | { kind: 'registrationAndVoteDelegation'; credential: Credential; drep: Drep; deposit: bigint }
  | { kind: 'registrationAndStakeAndVoteDelegation'; credential: Credential; pool: string; drep: Drep; deposit: bigint }
  | { kind: 'committeeAuthorization'; cold: Credential; hot: Credential }
  | { kind: 'committeeResignation'; cold: Credential; anchor: Anchor | null }
  | { kind: 'drepRegistration'; credential: Credential; deposit: bigint; anchor: Anchor | null }
  | { kind: 'drepUpdate'; credential: Credential; anchor: Anchor | null }
  | Unknown;
