import type { Credential } from './common';

/** The components of an address (CIP-19). A component that the address does not have is left out. */
export interface AddressParts {
  kind: 'base' | 'pointer' | 'enterprise' | 'reward' | 'byron';
  /** 1 on mainnet, and 0 on the test networks. */
  network: 0 | 1;
  /** The key or script that controls spending. For a Byron address, this is its root hash. */
  payment?: Credential;
  stake?: Credential;
  /**
   * The position on the chain of the certificate that registered the stake credential. As in the ledger, each number
   * keeps its low 64 bits, and all three are 0 unless they then fit 32, 16 and 16 bits.
   */
  pointer?: { slot: number; txIndex: number; certIndex: number };
  /** The hex of the reward address for `stake`, if the address has a stake credential. */
  rewardAddress?: string;
}
