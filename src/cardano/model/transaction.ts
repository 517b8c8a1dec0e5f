// The types of a transaction, for all eras. Hashes, keys, addresses and names are lower-case hex. A `Uint8Array` is a
// view of the input. What is marked as Dijkstra's follows a draft of that era.
import type { ByronWitness } from './byron';
import type { Certificate } from './certificate';
import type { Credential, Payment, Units, UnknownPair } from './common';
import type { GenesisUpdate, Proposal, Vote } from './governance';

/** A transaction of any era. */
export interface Transaction {
  body: TransactionBody;
  witnesses: Witnesses;
  /**
   * False if its scripts are claimed to fail, so that it spends its collateral. No signature covers this flag, so it can
   * be trusted only in a block. It is true in eras that have none.
   */
  isValid: boolean;
  auxiliaryData: AuxiliaryData | null;
  /** What `transactionBytes` needs: all its bytes, or in a block those of its witnesses and whether its era has `isValid`. */
  original?: Uint8Array | { witnesses: Uint8Array; hasFlag: boolean };
}

/** The part of a transaction that is signed. */
export interface TransactionBody {
  /** Its original bytes, whose hash is the transaction's id. */
  bytes: Uint8Array;
  inputs: Input[];
  outputs: Output[];
  /** In lovelace. Byron's transactions and sub-transactions state none. */
  fee?: bigint;
  /** The first slot in which it is valid. */
  validFrom?: bigint;
  /** The first slot in which it is no longer valid; in Shelley, the last in which it is. */
  timeToLive?: bigint;
  certificates: Certificate[];
  /** Rewards that it takes out of accounts. */
  withdrawals: Payment[];
  /** Changes to the protocol that genesis keys propose, up to Babbage. */
  update?: GenesisUpdate;
  auxiliaryDataHash?: string;
  /** What it mints, and with a negative quantity what it burns. */
  mint: Asset[];
  scriptDataHash?: string;
  /** What it spends if its scripts fail, what it then makes, and the difference between those. */
  collateral: Input[];
  collateralReturn?: Output;
  totalCollateral?: bigint;
  /** The hashes of keys that must sign it. */
  requiredSigners: string[];
  /** 1 on mainnet, and 0 on the test networks. */
  networkId?: number;
  referenceInputs: Input[];
  votes: Vote[];
  proposals: Proposal[];
  /** What it expects the treasury to hold, and what it gives to that. */
  treasury?: bigint;
  donation?: bigint;
  /** Dijkstra's. Each has an id of its own, and the `isValid` of the transaction that holds it. */
  subTransactions: Transaction[];
  /** Dijkstra's: keys and scripts that must approve it. Guards that are written as bare key hashes are `requiredSigners`. */
  guards: Credential[];
  /** Dijkstra's: the guards that the outermost transaction must have, each with a datum for it. */
  requiredGuards: [guard: Credential, datum: Uint8Array | null][];
  /** Dijkstra's: what it pays straight into accounts. */
  directDeposits: Payment[];
  /** Dijkstra's: what some accounts must hold, and what they must hold at its start. */
  balanceIntervals: BalanceInterval[];
  startingBalanceIntervals: BalanceInterval[];
  /** Byron's only: the encoded map of its attributes. */
  attributes?: Uint8Array;
  /** What a later era has added. In Byron these are the inputs that spend no output, by their type. */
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

/** An output of an earlier transaction. */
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

/** Lovelace and tokens. Each token comes once, in the data's order, and zeros stay. An empty policy adds none. */
export interface Value {
  coin: bigint;
  assets: Asset[];
}

/** A value at an address. */
export interface Output extends Value {
  /** `addressText` gives its usual form. */
  address: string;
  datumHash?: string;
  /** The CBOR of an inline datum, without its wrapper. Give it to a blueprint's decoder or to `decodePlutusData`. */
  datum?: Uint8Array;
  script?: Script;
  /** What a later era has added, if anything. */
  unknown?: UnknownPair[];
}

/** An unspent output, as a wallet gives it. */
export interface Utxo {
  input: Input;
  output: Output;
}

/** A script, as the bytes that its hash covers: for `decodeNativeScript`, or the content of a Plutus script's string. */
export interface Script {
  kind: 'native' | 'plutusV1' | 'plutusV2' | 'plutusV3' | 'plutusV4';
  bytes: Uint8Array;
}

/** What a Plutus script is given for one purpose. */
export interface Redeemer {
  /** `'guard'` is Dijkstra's. */
  purpose: 'spend' | 'mint' | 'certificate' | 'withdrawal' | 'vote' | 'proposal' | 'guard';
  index: number;
  /** The CBOR of its Plutus data. */
  data: Uint8Array;
  units: Units;
}

/** The signatures, scripts and data that show a transaction to be allowed. */
export interface Witnesses {
  keys: { publicKey: string; signature: string }[];
  /** For Byron's addresses, from Shelley on. */
  bootstraps: { publicKey: string; signature: string; chainCode: string; attributes: string }[];
  /** Those of a Byron transaction. */
  byron: ByronWitness[];
  scripts: Script[];
  /** The CBOR of each datum. */
  datums: Uint8Array[];
  redeemers: Redeemer[];
  /** The original bytes of those two fields, which the script data hash covers. */
  datumsBytes?: Uint8Array;
  redeemersBytes?: Uint8Array;
  unknown: UnknownPair[];
}

/** An item of metadata. A map has its pairs in their order, with any repeats. */
export type Metadatum = bigint | string | { bytes: string } | Metadatum[] | { map: [Metadatum, Metadatum][] };

/** Metadata and scripts that travel with a transaction, in any of their three forms. */
export interface AuxiliaryData {
  /** Its original bytes, whose hash is the body's `auxiliaryDataHash`. */
  bytes: Uint8Array;
  metadata: [label: bigint, content: Metadatum][];
  scripts: Script[];
  unknown: UnknownPair[];
}

/** What a transaction in a block did to the unspent outputs. */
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
