import { charsOf } from '../bytes/text';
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

/** A longer identity is swapped for a number. */
const LONGEST_IDENTITY = 100;

/** A string's bytes are added this many at a time, which keeps every identity shorter than `MAX_HASHED_LENGTH`. */
const BLOCK_BYTES = 4096;

// An identity is much like an encoding, with a character for each byte: heads in their shortest form, and containers of
// indefinite length. Reserved initial bytes start the rest.
const ARRAY = '\x9f';
const MAP = '\xbf';
const BREAK = '\xff';
const NUMBERED = '\x1c';
const FLOAT = '\x1d';

/** The shortest head with this argument, as characters. */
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
  /** Where it starts, from the start of the key. */
  readonly start: number;
  /** The identities of its whole items, and that of the item under way as far as it has got. */
  readonly items: string[];
  current: string;
}

/** The identities of a map's pairs, in an order that does not depend on the map's. */
const sortedPairs = (items: readonly string[]): string[] => {
  const pairs: string[] = [];
  for (let i = 0; i < items.length; i += 2) pairs.push(items[i] + items[i + 1]);
  return pairs.sort();
};

/**
 * Works out the identity of one key: a string that two items share just when they are equal as keys (RFC 8949 §5.6.1),
 * however each is encoded. A container's is made from its items' as the scanner passes them, and a long one is swapped
 * for a number. So no byte is looked at twice, however deep maps nest inside keys.
 */
export class KeyIdentity {
  #start: number;
  #level: Level = { outer: undefined, start: 0, items: [], current: '' };
  readonly #numberOf: (identity: string) => number;

  /** All the keys of one map must get their numbers from the same `numberOf`. */
  constructor(start: number, numberOf: (identity: string) => number) {
    this.#start = start;
    this.#numberOf = numberOf;
  }

  /** Where the key starts. */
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

  /** Adds any head but a break. */
  addHead(bytes: Uint8Array, at: number, end: number): void {
    const initial = bytes[at];
    if (isContainer(initial)) {
      this.#level = { outer: this.#level, start: at - this.#start, items: [], current: '' };
      return;
    }
    if (isString(initial)) {
      this.#addString(bytes, at, end);
    } else if (isFloat(initial)) {
      // -0.0 prints as 0, which it equals.
      const value = floatAt(bytes, at);
      this.#append(`${FLOAT}${Number.isNaN(value) ? `NaN${nanPayloadAt(bytes, at)}` : value};`);
    } else {
      this.#append(
        isShortestHead(bytes, at) ? charsOf(bytes, at, end) : headOf(majorOf(initial), bigArgumentAt(bytes, at)),
      );
    }
    if (majorOf(initial) !== CborMajorType.Tag) this.#endItem();
  }

  /** Ends the innermost container, at `end`. */
  close(kind: FrameKind, bytes: Uint8Array, end: number): void {
    const { outer, start, items } = this.#level;
    this.#level = outer!;
    if (holdsChunks(kind)) {
      // Where a string is cut into chunks makes no difference.
      this.#addString(bytes, this.#start + start, end);
    } else {
      this.#append(kind === FrameKind.Map ? MAP : ARRAY);
      for (const item of kind === FrameKind.Map ? sortedPairs(items) : items) this.#append(item);
      this.#append(BREAK);
    }
    this.#endItem();
  }

  /** Makes offsets count from `count` bytes further on. */
  dropBytes(count: number): void {
    this.#start -= count;
  }

  #addString(bytes: Uint8Array, at: number, end: number): void {
    const isShort = end - at <= BLOCK_BYTES;
    if (isShort && !isIndefinite(bytes[at]) && isShortestHead(bytes, at)) return this.#append(charsOf(bytes, at, end));
    const content = bytesAt(bytes, at, end, true);
    const blockAt = (start: number): string => charsOf(content, start, Math.min(content.length, start + BLOCK_BYTES));
    this.#append(headOf(majorOf(bytes[at]), BigInt(content.length)) + blockAt(0));
    for (let start = BLOCK_BYTES; start < content.length; start += BLOCK_BYTES) this.#append(blockAt(start));
  }

  #append(part: string): void {
    const identity = this.#level.current + part;
    this.#level.current = identity.length > LONGEST_IDENTITY ? `${NUMBERED}${this.#numberOf(identity)};` : identity;
  }

  #endItem(): void {
    this.#level.items.push(this.#level.current);
    this.#level.current = '';
  }
}
