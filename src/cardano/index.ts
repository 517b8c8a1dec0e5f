export { addressHex, addressText } from './address';
export { addressParts } from './address-parts';
export { assetNameParts } from './asset-name';
export { useBlake2b } from './blake2b';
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
  decodeScript,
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
export { auxiliaryDataHash, blockHash, datumHash, keyHash, scriptHash, transactionId } from './hashes';
export { actionText, assetFingerprint, committeeText, drepText, poolText } from './ids';
export { metadataOf } from './metadata';
export { plutusDataJson } from './plutus-json';
export { redeemerTarget } from './redeemers';
export { scriptDataHash } from './script-data-hash';
export { signersOf } from './signers';
export { transactionBytes } from './transaction-bytes';
export { viewOf } from './view/transaction';
export type { AddressParts } from './model/address';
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
  RedeemerTarget,
  Script,
  Transaction,
  TransactionBody,
  Utxo,
  Value,
  Witnesses,
} from './model/transaction';
export type { TransactionView } from './model/view';
