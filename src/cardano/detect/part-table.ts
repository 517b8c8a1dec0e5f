// The parts of the ledger that can be decoded standalone, in the order in which detection tries them. The error
// messages of the `decode…` functions use this table too, so nothing in this folder may import the optional packages.
import { type CborCursor, CborPlutus, CborTag } from 'cbor-reader';
import type { CursorRule } from '../../toolkit/cursor/cursor';
import type { Block, Header } from '../model/block';
import type { Certificate } from '../model/certificate';
import type { Proposal, Vote } from '../model/governance';
import type {
  AuxiliaryData,
  Input,
  Output,
  Script,
  Transaction,
  TransactionBody,
  Utxo,
  Value,
  Witnesses,
} from '../model/transaction';
import { readAuxiliaryData } from '../read/auxiliary-data';
import { readBlock } from '../read/block';
import { readAnyOutput } from '../read/byron-transaction';
import { readProposal, readVotes } from '../read/governance';
import { readAnyHeader } from '../read/header';
import { readUtxo, readValue } from '../read/output';
import { readScriptFile, readTaggedScript } from '../read/script';
import { readAnyBody, readAnyTransaction, readTransaction } from '../read/transaction';
import { readWitnessFile } from '../read/witnesses';
import * as flaws from './flaws';
import * as lone from './lone-parts';

/** The type of the value that each row of `PARTS` reads. */
export interface PartValues {
  transaction: Transaction;
  subTransaction: Transaction;
  block: Block;
  bareBlock: lone.BareBlock;
  header: Header;
  body: TransactionBody;
  input: Input;
  utxo: Utxo;
  output: Output;
  value: Value;
  address: Uint8Array;
  witnesses: Witnesses;
  byronWitnesses: Witnesses;
  votes: Vote[];
  utxos: Utxo[];
  certificate: Certificate;
  proposal: Proposal;
  script: Script;
  nativeScript: Script;
  auxiliaryData: AuxiliaryData;
  datum: Uint8Array;
  outputDatum: lone.OutputDatum;
  plutusV1: Script;
  plutusV2: Script;
  plutusV3: Script;
  plutusV4: Script;
}

export type PartName = keyof PartValues;

export interface Part<T> {
  /** The value of the command's `--as` that names this part. If a part has several forms, their rows share it. */
  readonly as: string;
  /** Groups the parts that accept each other's forms, so that they are not reported as alternatives to each other. */
  readonly family?: 'script';
  /** What a message calls the part. */
  readonly description: string;
  /** The public function that decodes the part, if there is one. */
  readonly decoder?: string;
  readonly read: CursorRule<T>;
  /**
   * Returns the reason to rule out a value that `read` has accepted, if there is one. A large part needs no such check,
   * because its structure is enough to identify it.
   */
  readonly flawOf?: (value: T) => flaws.Flaw;
  /** Whether detection may choose the part for the item that is next. If not, it only reports that the part fits. */
  readonly mayBeChosen?: (cursor: CborCursor) => boolean;
  /**
   * Whether this part's error may be reported when the next item fits no part. The readers of metadata and of Plutus
   * data accept so much that they would get further into a damaged transaction than the transaction's reader does, and
   * so hide the real error.
   */
  readonly mayExplain?: (cursor: CborCursor) => boolean;
}

const never = (): boolean => false;

const isAtConstructor = (cursor: CborCursor): boolean => CborPlutus.peekIndex(cursor) >= 0;

/** Nearly any item is valid Plutus data, so only a constructor or tag 24 is evidence of a datum. */
const isMarkedAsDatum = (cursor: CborCursor): boolean =>
  cursor.peekTag() === CborTag.EncodedCborDataItem || isAtConstructor(cursor);

/** The highest key of any field of a body, an output or a witness set. Most metadata labels are far above it. */
export const MAX_FIELD_KEY = 29;

function isMarkedAsAuxiliaryData(cursor: CborCursor): boolean {
  const metadata = cursor.peekKind() === 'array' ? cursor.inside() : cursor;
  return metadata.peekKind() === 'map' ? metadata.inside().peekInt() > MAX_FIELD_KEY : cursor.peekKind() === 'tag';
}

/**
 * Returns the row for a Plutus script's file. Detection never chooses it, because the bytes do not state their
 * language, and the script's hash depends on the language.
 */
const plutusFile = (version: 1 | 2 | 3 | 4): Part<Script> => ({
  as: `plutus-v${version}`,
  family: 'script',
  description: `a Plutus V${version} script`,
  read: (cursor) => readScriptFile(cursor, `plutusV${version}`),
  flawOf: flaws.programFlaw,
  mayBeChosen: never,
  mayExplain: never,
});

// prettier-ignore
export const PARTS: { readonly [Name in PartName]: Part<PartValues[Name]> } = {
  transaction: { as: 'transaction', description: 'a transaction', decoder: 'decodeTransaction', read: readAnyTransaction },
  subTransaction: { as: 'transaction', description: 'a sub-transaction', read: (cursor) => readTransaction(cursor, 'in another') },
  block: { as: 'block', description: 'a block', decoder: 'decodeBlock', read: readBlock },
  bareBlock: {
    as: 'block', description: 'a block with no era around it', decoder: 'decodeBlock once you name the era, as in { era: "conway" }',
    read: lone.readBareBlock,
  },
  header: { as: 'header', description: 'a header', decoder: 'decodeHeader', read: readAnyHeader },
  body: { as: 'body', description: "a transaction's body", decoder: 'decodeBody', read: readAnyBody },
  input: { as: 'input', description: 'an input', read: lone.readLoneInput, flawOf: flaws.inputFlaw },
  utxo: { as: 'utxo', description: 'a UTxO', decoder: 'decodeUtxo', read: readUtxo, flawOf: flaws.utxoFlaw },
  output: { as: 'output', description: 'an output', decoder: 'decodeOutput', read: readAnyOutput, flawOf: flaws.outputFlaw },
  value: { as: 'value', description: 'a value', decoder: 'decodeValue', read: readValue, flawOf: flaws.valueFlaw },
  address: { as: 'address', description: 'an address', read: lone.readLoneAddress, flawOf: flaws.loneAddressFlaw },
  witnesses: { as: 'witnesses', description: 'witnesses', decoder: 'decodeWitnessSet', read: readWitnessFile, flawOf: flaws.witnessesFlaw },
  byronWitnesses: {
    as: 'witnesses', description: "a Byron transaction's witnesses", read: lone.readByronWitnesses,
    flawOf: (witnesses) => (witnesses.byron.length === 0 ? 'the list is empty' : flaws.witnessesFlaw(witnesses)),
  },
  votes: {
    as: 'votes', description: 'votes', decoder: 'decodeVotes', read: readVotes,
    flawOf: (votes) => flaws.firstFlaw(votes, flaws.voteFlaw),
  },
  utxos: { as: 'utxos', description: 'a map of UTxOs', read: lone.readUtxos, flawOf: (utxos) => flaws.firstFlaw(utxos, flaws.utxoFlaw) },
  certificate: {
    as: 'certificate', description: 'a certificate', decoder: 'decodeCertificate', read: lone.readLoneCertificate,
    flawOf: flaws.certificateFlaw,
  },
  proposal: { as: 'proposal', description: 'a proposal', decoder: 'decodeProposal', read: readProposal, flawOf: flaws.proposalFlaw },
  script: { as: 'script', family: 'script', description: 'a script', decoder: 'decodeScript', read: readTaggedScript, flawOf: flaws.loneScriptFlaw },
  nativeScript: {
    as: 'native-script', family: 'script', description: 'a native script', decoder: 'decodeNativeScript',
    read: (cursor) => readScriptFile(cursor, 'native'), flawOf: flaws.scriptFlaw,
  },
  auxiliaryData: {
    as: 'auxiliary-data', description: 'auxiliary data', decoder: 'decodeAuxiliaryData', read: readAuxiliaryData,
    flawOf: flaws.auxiliaryDataFlaw, mayExplain: isMarkedAsAuxiliaryData,
  },
  datum: {
    as: 'datum', description: 'a datum', decoder: 'decodePlutusData', read: lone.readLoneDatum,
    mayBeChosen: isMarkedAsDatum, mayExplain: isAtConstructor,
  },
  outputDatum: { as: 'datum', description: "an output's datum field", read: lone.readOutputDatum, flawOf: flaws.outputDatumFlaw },
  plutusV1: /* @__PURE__ */ plutusFile(1),
  plutusV2: /* @__PURE__ */ plutusFile(2),
  plutusV3: /* @__PURE__ */ plutusFile(3),
  plutusV4: /* @__PURE__ */ plutusFile(4),
};

export const PART_NAMES = /* @__PURE__ */ Object.keys(PARTS) as PartName[];
