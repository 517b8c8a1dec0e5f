import type { Credential } from './common';

/** What an address is made of (CIP-19). What it lacks is left out. */
export interface AddressParts {
  kind: 'base' | 'pointer' | 'enterprise' | 'reward' | 'byron';
  /** 1 on mainnet, and 0 on the test networks. */
  network: 0 | 1;
  /** Who may spend from it. That of a Byron address is its root. */
  payment?: Credential;
  stake?: Credential;
  /** Where the certificate is that registered its stake. If a number overflows, all three are 0, as in the ledger. */
  pointer?: { slot: number; txIndex: number; certIndex: number };
  /** The hex of the account that it stakes to, if it has `stake`. */
  rewardAddress?: string;
}
