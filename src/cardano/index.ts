export { addressText } from './address';
export {
  decodeAuxiliaryData,
  decodeBlock,
  decodeBody,
  decodeCertificate,
  decodeHeader,
  decodeNativeScript,
  decodeOutput,
  decodePlutusData,
  decodeProposal,
  decodeTransaction,
  decodeUtxo,
  decodeValue,
  decodeVotes,
  decodeWitnessSet,
  readBlock,
  readOutput,
  readTransaction,
} from './decode';
export { effectsOf } from './effects';
export { blockHash, datumHash, scriptHash, transactionId } from './hashes';
export type { Block, Era, Header, PraosHeader, VrfResult } from './model/block';
export type {
  BoundaryHeader,
  ByronCommitment,
  ByronGrant,
  ByronHeader,
  ByronParameters,
  ByronPayloads,
  ByronProposal,
  ByronRandomness,
  ByronSoftware,
  ByronVersion,
  ByronWitness,
  ShareTable,
  VssCertificate,
} from './model/byron';
export type { Certificate, Drep, InstantRewards, PoolRegistration, Relay } from './model/certificate';
export type {
  Anchor,
  BaseHeader,
  Credential,
  NativeScript,
  Payment,
  PlutusData,
  ProtocolVersion,
  Ratio,
  Units,
  Unknown,
  UnknownPair,
} from './model/common';
export type {
  ActionId,
  CostModel,
  GenesisUpdate,
  GovernanceAction,
  ParameterUpdate,
  Proposal,
  Thresholds,
  Vote,
} from './model/governance';
export type {
  Asset,
  AuxiliaryData,
  BalanceInterval,
  Effects,
  Input,
  Metadatum,
  Output,
  Redeemer,
  Script,
  Transaction,
  TransactionBody,
  Utxo,
  Value,
  Witnesses,
} from './model/transaction';
