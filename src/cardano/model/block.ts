import type { BoundaryHeader, ByronHeader, ByronPayloads } from './byron';
import type { BaseHeader, ProtocolVersion } from './common';
import type { AuxiliaryData, Transaction, Witnesses } from './transaction';

/** The eras, from oldest to newest. Dijkstra is read according to drafts of its format. */
export type Era = 'byron' | 'shelley' | 'allegra' | 'mary' | 'alonzo' | 'babbage' | 'conway' | 'dijkstra';

/** A block of any era. */
export interface Block {
  era: Era;
  header: Header;
  /** The transactions, each joined with its witnesses, its auxiliary data and its `isValid`. */
  transactions: Transaction[];
  /** The other contents of a Byron block that is not an epoch boundary block. */
  byron?: ByronPayloads;
  /** The contents of an epoch boundary block: the hashes of the slot leaders, and the CBOR of its attributes. */
  boundary?: { leaders: string[]; attributes: Uint8Array };
  /** The block's Leios certificate. This field and `perasCertificate` exist only in Dijkstra. */
  leiosCertificate?: { signers: string; signature: string };
  perasCertificate?: string;
  /** Witnesses, auxiliary data and invalid indexes that belong to no transaction. A valid block has none. */
  unmatched?: { witnesses: Witnesses[]; auxiliaryData: [index: number, data: AuxiliaryData][]; invalid: number[] };
}

/** The header of a block. Its `kind` tells which further fields it has. */
export type Header = PraosHeader | ByronHeader | BoundaryHeader;

/** The output of a verifiable random function (VRF), and the proof that the key's holder computed it. */
export interface VrfResult {
  output: string;
  proof: string;
}

/** A header from Shelley on. */
export interface PraosHeader extends BaseHeader {
  kind: 'praos';
  issuerKey: string;
  vrfKey: string;
  /**
   * The VRF result that shows the issuer to be this slot's leader. Up to Alonzo, a second result, `nonceVrf`,
   * contributes to the epoch's nonce.
   */
  vrf: VrfResult;
  nonceVrf?: VrfResult;
  bodySize: number;
  bodyHash: string;
  operationalCertificate: { hotKey: string; counter: bigint; kesPeriod: bigint; signature: string };
  protocolVersion: ProtocolVersion;
  /** Dijkstra only: whether the body has a Leios certificate, and the endorser block that this block announces. */
  leios?: { hasCertificate: boolean; announced: { hash: string; size: number } | null };
  signature: string;
}
