// The types that several parts of the model share.

/** A field that this version does not know, such as one from a later era: its key, and the CBOR of its value. */
export type UnknownPair = [key: number, bytes: Uint8Array];

/** An alternative that this version does not know, such as a later era's certificate. `bytes` is its whole CBOR. */
export interface Unknown {
  kind: 'unknown';
  bytes: Uint8Array;
}

/** The hash of a key or of a script. */
export interface Credential {
  kind: 'key' | 'script';
  hash: string;
}

/** A fraction exactly as it is written. It is not reduced, and either of its numbers may be negative. */
export interface Ratio {
  numerator: bigint;
  denominator: bigint;
}

/** The URL and the hash of a document that is stored off the chain. */
export interface Anchor {
  url: string;
  hash: string;
}

/** An amount of lovelace that is paid from or to a reward address. */
export interface Payment {
  address: string;
  coin: bigint;
}

/** The execution budget of a Plutus script. */
export interface Units {
  memory: bigint;
  steps: bigint;
}

/** The version of the protocol, from Shelley on. */
export interface ProtocolVersion {
  major: number;
  minor: number;
}

/** Any Plutus data, in the form that a blueprint's decoder returns with `bytes: 'hex'`. A string is bytes as hex. */
export type PlutusData =
  bigint | string | PlutusData[] | { map: [PlutusData, PlutusData][] } | { constr: bigint; fields: PlutusData[] };

/**
 * The conditions of a native script. `validFrom` and `timeToLive` put a bound on the transaction's fields of those
 * names. `guard` exists only in Dijkstra.
 */
export type NativeScript =
  | { kind: 'signature'; keyHash: string }
  | { kind: 'all' | 'oneOf'; scripts: NativeScript[] }
  | { kind: 'atLeast'; required: bigint; scripts: NativeScript[] }
  | { kind: 'validFrom' | 'timeToLive'; slot: bigint }
  | { kind: 'guard'; credential: Credential };

/** The fields that the headers of all eras have. */
export interface BaseHeader {
  /** The header's original bytes, from which `blockHash` computes the block's hash. */
  bytes: Uint8Array;
  /** The block's height. A boundary block has the same height as the block before it. */
  number: bigint;
  /**
   * The slot, counted from the start of the chain. For Byron it assumes 21,600 slots in an epoch, as on mainnet and
   * preprod.
   */
  slot: bigint;
  previousHash: string | null;
}
