/** A JavaScript value that `readValue` and `decode` can return for a CBOR item. */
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

/** A decoded tag and its content. Bignums, and tags that have a handler, become other values instead. */
export class CborTagged {
  constructor(
    /** The tag number. It is a `number` up to 2^53 − 1, and a `bigint` above that. */
    readonly tag: number | bigint,
    readonly value: CborValue,
  ) {}
}

/** A decoded simple value other than `false`, `true`, `null` and `undefined`. `value` is its number. */
export class CborSimple {
  constructor(readonly value: number) {}
}

/** A map decoded with `maps: 'entries'`. It lists the pairs in their encoded order, including any repeated keys. */
export class CborMapEntries {
  constructor(readonly entries: [key: CborValue, value: CborValue][]) {}
}

/**
 * The signatures of a tag handler and a key converter. They are declared as methods, whose parameters are bivariant, so
 * that a user's function may declare a narrower parameter type than `unknown`, as `toHex` does.
 */
interface Converters {
  tag(content: unknown, tag: number | bigint): unknown;
  key(key: unknown): unknown;
}

/** Handlers by tag number. Each receives the decoded content and the tag number, and returns the value to use. */
export type CborTagHandlers = Readonly<Record<number, Converters['tag'] | undefined>>;

/** Options that decide how `readValue` and `decode` build values. */
export interface CborValueOptions {
  /**
   * What a map becomes: a `Map` (`'map'`, the default), a plain object (`'object'`) or `CborMapEntries` (`'entries'`).
   * With `'auto'` it becomes a plain object if all its keys are text, and a `Map` otherwise.
   */
  maps?: 'map' | 'object' | 'entries' | 'auto';
  /** Handlers by tag number. Each such tag is replaced by what its handler returns. Inner tags are handled first. */
  tags?: CborTagHandlers;
  /** Converts map keys. Each key that is not text is replaced by what this function returns. */
  keys?: Converters['key'];
}

/** Options that include `tags` or `keys`. With these, the result may contain values of any type. */
export type Converting = Required<Pick<CborValueOptions, 'tags'>> | Required<Pick<CborValueOptions, 'keys'>>;

/** The choices for `maps`. */
export type MapStyle = NonNullable<CborValueOptions['maps']>;
