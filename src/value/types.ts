/** What `readValue` and `decode` return. */
export type CborValue =
  | number
  | bigint
  | string
  | boolean
  | null
  | undefined
  | Uint8Array
  | CborValue[]
  | Map<CborValue, CborValue>
  | { [key: string]: CborValue }
  | CborMapEntries
  | CborTagged
  | CborSimple;

/** A tag other than a bignum's, with the value that it encloses. Never throws. */
export class CborTagged {
  constructor(
    /** A `number` up to 2^53 − 1, and a `bigint` above. */
    readonly tag: number | bigint,
    readonly value: CborValue,
  ) {}
}

/** A simple value other than `false`, `true`, `null` and `undefined`. Never throws. */
export class CborSimple {
  constructor(readonly value: number) {}
}

/** A map as its pairs, in their order and with any repeated keys. Never throws. */
export class CborMapEntries {
  constructor(readonly entries: [key: CborValue, value: CborValue][]) {}
}

/** Declared as methods, so that a function may name the type that it expects, as `toHex` does. */
interface Converters {
  tag(content: unknown, tag: number | bigint): unknown;
  key(key: unknown): unknown;
}

/** By tag number: what to make of a tag's decoded content. */
export type CborTagHandlers = Readonly<Record<number, Converters['tag'] | undefined>>;

/** How `readValue` and `decode` build values. */
export interface CborValueOptions {
  /** What a map becomes: a `Map` (the default), a plain object, `CborMapEntries`, or with `'auto'` an object if its keys are all text and else a `Map`. */
  maps?: 'map' | 'object' | 'entries' | 'auto';
  /** Replaces each of these tags by what its handler returns. Inner tags come first. */
  tags?: CborTagHandlers;
  /** Replaces each map key that is not text by what this returns. */
  keys?: Converters['key'];
}

/** Options with `tags` or `keys`, with which a value may hold anything. */
export type Converting = Required<Pick<CborValueOptions, 'tags'>> | Required<Pick<CborValueOptions, 'keys'>>;

/** The choices for `maps`. */
export type MapStyle = NonNullable<CborValueOptions['maps']>;
