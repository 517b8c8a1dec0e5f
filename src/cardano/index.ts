export { addressText } from './address';
export {
  decodeBlock,
  decodeNativeScript,
  decodePlutusData,
  decodeTransaction,
  decodeUtxo,
  decodeValue,
  decodeWitnessSet,
  readBlock,
  readOutput,
  readTransaction,
} from './decode';
export { blockHash, datumHash, effectsOf, scriptHash, transactionId } from './hashes';
export type { Block, Era, Header } from './model/block';
export type { Certificate, Drep, Relay } from './model/certificate';
export type { Anchor, Credential, NativeScript, PlutusData } from './model/common';
export type { GovernanceAction, ParameterUpdate, Proposal, Vote } from './model/governance';
export type {
  Asset,
  AuxiliaryData,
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
