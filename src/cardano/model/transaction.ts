// The types of a transaction, for all eras. Hashes, keys, addresses and names are lower-case hex. A `Uint8Array` shares
// the input's memory. The fields that exist only in Dijkstra follow drafts of that era.
import type { ByronWitness } from './byron';
import type { Certificate } from './certificate';
import type { Credential, Payment, Units, UnknownPair } from './common';
import type { GenesisUpdate, Proposal, Vote } from './governance';

/** A transaction of any era. */
export interface Transaction {
  body: TransactionBody;
  witnesses: Witnesses;
  /**
   * False if the transaction's scripts are claimed to fail, in which case it spends its collateral. No signature covers
   * this flag, so trust it only in a block. It is true in eras that have no such flag.
   */
  isValid: boolean;
  auxiliaryData: AuxiliaryData | null;
  /**
   * The original bytes from which `transactionBytes` builds its result. Usually they are the whole transaction. If the
   * transaction comes from a block that stores it in another form than the one in which it is submitted, this holds the
   * bytes of the witnesses, and `hasFlag` says whether the submitted form has `isValid`.
   */
  original?: Uint8Array | { witnesses: Uint8Array; hasFlag: boolean };
}

/** The part of a transaction that is signed. */
export interface TransactionBody {
  /** The body's original bytes, whose hash is the transaction's id. */
  bytes: Uint8Array;
  inputs: Input[];
  outputs: Output[];
  /** The fee in lovelace. Byron transactions and sub-transactions do not state one. */
  fee?: bigint;
  /** The first slot in which the transaction is valid. */
  validFrom?: bigint;
  /**
   * The first slot in which the transaction is no longer valid. In Shelley, it is the last slot in which it is valid.
   */
  timeToLive?: bigint;
  certificates: Certificate[];
  /** The rewards that the transaction withdraws from accounts. */
  withdrawals: Payment[];
  /** Changes to the protocol that genesis keys propose, up to Babbage. */
  update?: GenesisUpdate;
  auxiliaryDataHash?: string;
  /** The tokens that are minted, or burned if their quantity is negative. */
  mint: Asset[];
  scriptDataHash?: string;
  /**
   * The inputs that are spent if the scripts fail. `collateralReturn` is the output that is then made, and
   * `totalCollateral` is the lovelace that is lost.
   */
  collateral: Input[];
  collateralReturn?: Output;
  totalCollateral?: bigint;
  /** The hashes of extra keys that must sign the transaction. */
  requiredSigners: string[];
  /** 1 on mainnet, and 0 on the test networks. */
  networkId?: number;
  referenceInputs: Input[];
  votes: Vote[];
  proposals: Proposal[];
  /** The lovelace that the transaction expects the treasury to hold. `donation` is what it pays to the treasury. */
  treasury?: bigint;
  donation?: bigint;
  /** Dijkstra only. Each sub-transaction has its own id, and shares the `isValid` of the transaction that holds it. */
  subTransactions: Transaction[];
  /**
   * Dijkstra only: the keys and scripts that must approve the transaction. Guards that are written as bare key hashes
   * are in `requiredSigners` instead.
   */
  guards: Credential[];
  /** Dijkstra only: the guards that the top-level transaction must have, each with an optional datum. */
  requiredGuards: [guard: Credential, datum: Uint8Array | null][];
  /** Dijkstra only: lovelace that is paid directly into reward accounts. */
  directDeposits: Payment[];
  /**
   * Dijkstra only: the balances that accounts must have. `startingBalanceIntervals` applies to their balances at the
   * start of the transaction.
   */
  balanceIntervals: BalanceInterval[];
  startingBalanceIntervals: BalanceInterval[];
  /** Byron only: the CBOR of the map of attributes. */
  attributes?: Uint8Array;
  /** The fields that this version does not know. In Byron, these are the inputs of unknown types, keyed by type. */
  unknown: UnknownPair[];
}

/**
 * An account, and its exact balance or the bounds of that balance. If the data names the account by a reward address,
 * the credential also has that address as `rewardAddress`, which tells its network.
 */
export type BalanceInterval = [
  account: Credential & { rewardAddress?: string },
  balance: bigint | { atLeast: bigint | null; below: bigint | null },
];

/** A reference to an output of an earlier transaction. */
export interface Input {
  txId: string;
  index: number;
}

/** A quantity of one token. */
export interface Asset {
  policyId: string;
  name: string;
  quantity: bigint;
}

/**
 * Lovelace and tokens. Each token appears once, in the order of the data. A quantity of zero is kept, and a policy with
 * no tokens adds nothing.
 */
export interface Value {
  coin: bigint;
  assets: Asset[];
}

/** A transaction output: a value at an address, with an optional datum and reference script. */
export interface Output extends Value {
  /** The address as hex. `addressText` converts it to Bech32 or Base58. */
  address: string;
  datumHash?: string;
  /** The CBOR of an inline datum, without its tag 24. Pass it to a blueprint's decoder or to `decodePlutusData`. */
  datum?: Uint8Array;
  script?: Script;
  /** The fields that this version does not know, if there are any. */
  unknown?: UnknownPair[];
}

/** An unspent output together with the input that refers to it, as a wallet returns them. */
export interface Utxo {
  input: Input;
  output: Output;
}

/**
 * A script, with the bytes that its hash covers. For a native script they are its CBOR, which `decodeNativeScript`
 * reads. For a Plutus script they are the program inside one CBOR byte string.
 */
export interface Script {
  kind: 'native' | 'plutusV1' | 'plutusV2' | 'plutusV3' | 'plutusV4';
  bytes: Uint8Array;
}

/** The argument and the budget for one run of a Plutus script. `redeemerTarget` returns what it is run for. */
export interface Redeemer {
  /** The kind of action that the script is run for. `'guard'` exists only in Dijkstra. */
  purpose: 'spend' | 'mint' | 'certificate' | 'withdrawal' | 'vote' | 'proposal' | 'guard';
  index: number;
  /** The CBOR of the redeemer's Plutus data. */
  data: Uint8Array;
  units: Units;
}

/** The signatures, scripts and data that authorize a transaction. */
export interface Witnesses {
  keys: { publicKey: string; signature: string }[];
  /** The signatures for spending from Byron addresses, from Shelley on. */
  bootstraps: { publicKey: string; signature: string; chainCode: string; attributes: string }[];
  /** The witnesses of a Byron transaction. */
  byron: ByronWitness[];
  scripts: Script[];
  /** The CBOR of each datum. */
  datums: Uint8Array[];
  redeemers: Redeemer[];
  /** The original bytes of the field of datums. The script data hash covers them and `redeemersBytes`. */
  datumsBytes?: Uint8Array;
  redeemersBytes?: Uint8Array;
  unknown: UnknownPair[];
}

/** An item of metadata. A map keeps its pairs in their original order, including any duplicate keys. */
export type Metadatum = bigint | string | { bytes: string } | Metadatum[] | { map: [Metadatum, Metadatum][] };

/** The metadata and scripts that are attached to a transaction. */
export interface AuxiliaryData {
  /** The original bytes, whose hash is the body's `auxiliaryDataHash`. */
  bytes: Uint8Array;
  metadata: [label: bigint, content: Metadatum][];
  scripts: Script[];
  unknown: UnknownPair[];
}

/** The inputs that a transaction in a block spent, and the outputs that it made. */
export interface Effects {
  spent: Input[];
  made: { txId: string; index: number; output: Output }[];
}

/** What a redeemer's script is run for. */
export type RedeemerTarget =
  | { kind: 'spend'; input: Input }
  | { kind: 'mint'; policyId: string }
  | { kind: 'certificate'; certificate: Certificate }
  | { kind: 'withdrawal'; withdrawal: Payment }
  | { kind: 'vote'; voter: Vote['voter'] }
  | { kind: 'proposal'; proposal: Proposal }
  | { kind: 'guard'; guard: Credential };
