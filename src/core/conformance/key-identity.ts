import { latin1Of } from '../bytes/text';
import { CborAdditionalInfo, CborMajorType } from '../format/enums';
import { floatAt, nanPayloadAt } from '../format/float';
import { FrameKind, holdsChunks } from '../format/grammar';
import {
  bigArgumentAt,
  initialOf,
  isContainer,
  isFloat,
  isIndefinite,
  isShortestHead,
  isString,
  majorOf,
} from '../format/head';
import { bytesAt } from '../format/strings';

/**
 * An identity is a string that represents a key's value (see `KeyIdentity`). One that grows longer than this is
 * interned: it is replaced by a number that stands for it.
 */
const MAX_IDENTITY_LENGTH = 100;

/** A string's bytes are added this many at a time, which keeps every identity shorter than `MAX_HASHED_LENGTH`. */
const BLOCK_BYTES = 4096;

// An identity resembles a normalized encoding, with one character for each byte: heads are in their shortest form, and
// containers have indefinite length. Floats and interned identities start with initial bytes that CBOR reserves, so
// they cannot be confused with other items.
const ARRAY = '\x9f';
const MAP = '\xbf';
const BREAK = '\xff';
const NUMBERED = '\x1c';
const FLOAT = '\x1d';

/** Returns the shortest head with this argument, as one character for each byte. */
const headOf = (major: CborMajorType, argument: bigint): string => {
  if (argument < CborAdditionalInfo.Additional8BitData) return String.fromCharCode(initialOf(major, Number(argument)));
  const doublings = [8n, 16n, 32n, 64n].findIndex((bits) => argument >> bits === 0n);
  let head = String.fromCharCode(initialOf(major, CborAdditionalInfo.Additional8BitData + doublings));
  for (let byte = 2 ** doublings - 1; byte >= 0; byte--) {
    head += String.fromCharCode(Number((argument >> BigInt(8 * byte)) & 0xffn));
  }
  return head;
};

/** The key itself, or a container inside it. */
interface Level {
  readonly outer: Level | undefined;
  /** Its offset, relative to the start of the key. */
  readonly start: number;
  /** The identities of its complete items. `current` is the partial identity of the item being read. */
  readonly items: string[];
  current: string;
}

/** Returns the identities of a map's pairs in sorted order, so that the map's own order does not matter. */
const sortedPairs = (items: readonly string[]): string[] => {
  const pairs: string[] = [];
  for (let i = 0; i < items.length; i += 2) pairs.push(items[i] + items[i + 1]);
  return pairs.sort();
};

/**
 * Computes the identity of one map key. That is a string which two items share if and only if they are equal as keys
 * (RFC 8949 §5.6.1), however each is encoded. A container's identity is built from those of its items as the scanner
 * visits them, and a long one is replaced by a number. No byte is read twice, however deeply maps nest inside keys.
 */
export class KeyIdentity {
  #start: number;
  #level: Level = { outer: undefined, start: 0, items: [], current: '' };
  readonly #numberOf: (identity: string) => number;

  /** `numberOf` interns a long identity and returns its number. All the keys of one map must share one numbering. */
  constructor(start: number, numberOf: (identity: string) => number) {
    this.#start = start;
    this.#numberOf = numberOf;
  }

  /** The offset of the key. */
  get start(): number {
    return this.#start;
  }

  /** Whether a container inside the key is open. */
  get isInside(): boolean {
    return this.#level.outer !== undefined;
  }

  /** The identity of the item that ended last. */
  get last(): string {
    const { items } = this.#level;
    return items[items.length - 1];
  }

  /** Adds a head, which must not be a break. */
  addHead(bytes: Uint8Array, at: number, end: number): void {
    const initial = bytes[at];
    if (isContainer(initial)) {
      this.#level = { outer: this.#level, start: at - this.#start, items: [], current: '' };
      return;
    }
    if (isString(initial)) {
      this.#addString(bytes, at, end);
    } else if (isFloat(initial)) {
      // -0.0 is formatted as 0, which is right because the two are equal as keys.
      const value = floatAt(bytes, at);
      this.#append(`${FLOAT}${Number.isNaN(value) ? `NaN${nanPayloadAt(bytes, at)}` : value};`);
    } else {
      this.#append(
        isShortestHead(bytes, at) ? latin1Of(bytes, at, end) : headOf(majorOf(initial), bigArgumentAt(bytes, at)),
      );
    }
    if (majorOf(initial) !== CborMajorType.Tag) this.#endItem();
  }

  /** Ends the innermost container, at `end`. */
  close(kind: FrameKind, bytes: Uint8Array, end: number): void {
    const { outer, start, items } = this.#level;
    this.#level = outer!;
    if (holdsChunks(kind)) {
      // The boundaries between chunks do not affect a string's identity.
      this.#addString(bytes, this.#start + start, end);
    } else {
      this.#append(kind === FrameKind.Map ? MAP : ARRAY);
      for (const item of kind === FrameKind.Map ? sortedPairs(items) : items) this.#append(item);
      this.#append(BREAK);
    }
    this.#endItem();
  }

  /** Shifts the key's offset after a stream drops its first `count` bytes. */
  dropBytes(count: number): void {
    this.#start -= count;
  }

  #addString(bytes: Uint8Array, at: number, end: number): void {
    const isShort = end - at <= BLOCK_BYTES;
    if (isShort && !isIndefinite(bytes[at]) && isShortestHead(bytes, at)) return this.#append(latin1Of(bytes, at, end));
    const content = bytesAt(bytes, at, end, true);
    const blockAt = (start: number): string => latin1Of(content, start, Math.min(content.length, start + BLOCK_BYTES));
    this.#append(headOf(majorOf(bytes[at]), BigInt(content.length)) + blockAt(0));
    for (let start = BLOCK_BYTES; start < content.length; start += BLOCK_BYTES) this.#append(blockAt(start));
  }

  #append(part: string): void {
    const identity = this.#level.current + part;
    this.#level.current = identity.length > MAX_IDENTITY_LENGTH ? `${NUMBERED}${this.#numberOf(identity)};` : identity;
  }

  #endItem(): void {
    this.#level.items.push(this.#level.current);
    this.#level.current = '';
  }
}
