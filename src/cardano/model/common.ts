// The types that several parts of the model share.

/** A pair that a later era has added to a map: its key, and the CBOR of its value. */
export type UnknownPair = [key: number, bytes: Uint8Array];

/** An alternative that a later era has added, as its CBOR. */
export interface Unknown {
  kind: 'unknown';
  bytes: Uint8Array;
}

/** The hash of a key or of a script. */
export interface Credential {
  kind: 'key' | 'script';
  hash: string;
}

/** A fraction, as it is written: it is not reduced, and both of its numbers may be negative. */
export interface Ratio {
  numerator: bigint;
  denominator: bigint;
}

/** Where a document is, and its hash. */
export interface Anchor {
  url: string;
  hash: string;
}

/** Lovelace from or to a reward address. */
export interface Payment {
  address: string;
  coin: bigint;
}

/** What a Plutus script may use. */
export interface Units {
  memory: bigint;
  steps: bigint;
}

/** The version of the protocol, from Shelley on. */
export interface ProtocolVersion {
  major: number;
  minor: number;
}

/** Any Plutus data, as from a blueprint with `bytes: 'hex'`. A string is hex. */
export type PlutusData =
  bigint | string | PlutusData[] | { map: [PlutusData, PlutusData][] } | { constr: bigint; fields: PlutusData[] };

/** A native script. `validFrom` and `timeToLive` bound those fields of the transaction, and `guard` is Dijkstra's. */
export type NativeScript =
  | { kind: 'signature'; keyHash: string }
  | { kind: 'all' | 'oneOf'; scripts: NativeScript[] }
  | { kind: 'atLeast'; required: bigint; scripts: NativeScript[] }
  | { kind: 'validFrom' | 'timeToLive'; slot: bigint }
  | { kind: 'guard'; credential: Credential };

/** What every header has. */
export interface BaseHeader {
  /** Its original bytes, from which `blockHash` finds the block's hash. */
  bytes: Uint8Array;
  /** The block's height. A boundary block has that of the block before it. */
  number: bigint;
  /** From the start of the chain. In Byron this takes an epoch to have 21,600 slots, as on mainnet and preprod. */
  slot: bigint;
  previousHash: string | null;
}
