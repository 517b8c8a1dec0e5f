import type { Anchor, Credential, Ratio, Unknown } from './common';

/** The delegated representative (DRep) who votes for an account, or one of the two predefined choices. */
export type Drep = Credential | { kind: 'alwaysAbstain' | 'alwaysNoConfidence' };

/** A network address of a pool. IP addresses are hex, in the ledger's byte order. A `service` is a DNS SRV record. */
export type Relay =
  | { kind: 'address'; port: number | null; ipv4: string | null; ipv6: string | null }
  | { kind: 'host'; port: number | null; name: string }
  | { kind: 'service'; name: string };

/** The certificate that registers a stake pool, or updates its parameters. */
export interface PoolRegistration {
  kind: 'poolRegistration';
  pool: string;
  vrfKeyHash: string;
  /** Dijkstra only: the pool's BLS public key and its proof. */
  blsKey?: { publicKey: string; proof: string } | null;
  pledge: bigint;
  cost: bigint;
  margin: Ratio;
  rewardAddress: string;
  /** The hashes of the owners' stake keys. */
  owners: string[];
  relays: Relay[];
  metadata: Anchor | null;
}

/**
 * A transfer out of the reserves or the treasury. `to` lists the accounts that are paid, or is a single amount that
 * moves to the other of those two pots.
 */
export interface InstantRewards {
  from: 'reserves' | 'treasury';
  to: [account: Credential, coin: bigint][] | bigint;
}

/**
 * A certificate of any era. `registration` and `deregistration` are Conway's forms of `stakeRegistration` and
 * `stakeDeregistration`, which also state the deposit. In `deregistration` and `drepDeregistration`, `deposit` is
 * refunded to the transaction. In every other kind, the transaction pays it.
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
