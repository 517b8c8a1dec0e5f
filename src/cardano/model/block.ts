import type { BoundaryHeader, ByronHeader, ByronPayloads } from './byron';
import type { BaseHeader, ProtocolVersion } from './common';
import type { AuxiliaryData, Transaction, Witnesses } from './transaction';

/** The eras, in their order. Dijkstra's blocks follow a draft. */
export type Era = 'byron' | 'shelley' | 'allegra' | 'mary' | 'alonzo' | 'babbage' | 'conway' | 'dijkstra';

/** A block of any era. */
export interface Block {
  era: Era;
  header: Header;
  /** Each with its witnesses, its auxiliary data and its `isValid`. */
  transactions: Transaction[];
  /** The rest of a Byron block that is no boundary. */
  byron?: ByronPayloads;
  /** The rest of a boundary block: the hashes of the epoch's slot leaders, and the encoded map of its attributes. */
  boundary?: { leaders: string[]; attributes: Uint8Array };
  /** Dijkstra's. */
  leiosCertificate?: { signers: string; signature: string };
  perasCertificate?: string;
  /** What a block holds for no transaction of its own. No block on a chain has any. */
  unmatched?: { witnesses: Witnesses[]; auxiliaryData: [index: number, data: AuxiliaryData][]; invalid: number[] };
}

/** The header of a block. Its `kind` tells which further fields it has. */
export type Header = PraosHeader | ByronHeader | BoundaryHeader;

/** A value that only the holder of a VRF key could have drawn, and the proof of that. */
export interface VrfResult {
  output: string;
  proof: string;
}

/** A header from Shelley on. */
export interface PraosHeader extends BaseHeader {
  kind: 'praos';
  issuerKey: string;
  vrfKey: string;
  /** What makes the issuer this slot's leader. Up to Alonzo, the epoch's nonce is fed by a second one. */
  vrf: VrfResult;
  nonceVrf?: VrfResult;
  bodySize: number;
  bodyHash: string;
  operationalCertificate: { hotKey: string; counter: bigint; kesPeriod: bigint; signature: string };
  protocolVersion: ProtocolVersion;
  /** Dijkstra's: whether the body has a Leios certificate, and the endorser block that this one announces. */
  leios?: { hasCertificate: boolean; announced: { hash: string; size: number } | null };
  signature: string;
}
