// An input as a tree of its items, each with a number that is the same for all that mean the same.
import { MOST_JOINS, offsetsInChunks } from '../compose/embedding';
import { KeyIdentity } from '../conformance/key-identity';
import { CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { kindOf } from '../format/grammar';
import { argumentAt, bigArgumentAt, HEAD_SIZE, isContainer, isIndefinite, isString, majorOf } from '../format/head';
import { bytesAt } from '../format/strings';
import { Frames } from '../scan/frames';
import { quickScan } from '../scan/quick-scan';
import { type Rules, scan } from '../scan/scanner';

/** The bytes that items lie in: an input, or the joined chunks of a string in it. */
export interface Source {
  readonly bytes: Uint8Array;
  /** The place in the input of an offset here. */
  readonly offsetOf: (offset: number) => number;
  readonly joins: number;
}

export interface Item {
  readonly source: Source;
  /** Where it starts with its tags, where its own head is, and where it ends. */
  readonly start: number;
  readonly head: number;
  end: number;
  /** Those of an array or a map; or of a byte string, the one array, map or tagged item that it holds. */
  items: Item[] | undefined;
  /** Of its meaning, without its tags and with them. */
  bare: number;
  identity: number;
}

/** V8 hashes very long strings by their length alone, so a container's numbers are joined this many at a time. */
const BLOCK_ITEMS = 256;

/** Tags whose bytes are not CBOR, whatever they look like: bignums, UUIDs, CIDs, addresses and typed arrays. */
const givesBytesAMeaning = (tag: number): boolean =>
  [2, 3, 37, 42, 52, 54, 260].includes(tag) || (tag >= 64 && tag <= 87);

/** The offsets of an item's tags. */
export function tagsOf({ source, start, head }: Item): number[] {
  const tags: number[] = [];
  for (let at = start; at < head; at += HEAD_SIZE[source.bytes[at]]) tags.push(at);
  return tags;
}

function isOneItem(bytes: Uint8Array, start: number, end: number): boolean {
  const major = majorOf(bytes[start]);
  if (start === end || major < CborMajorType.Array || major > CborMajorType.Tag) return false;
  const found = quickScan(bytes, start, end, Infinity);
  if (found !== undefined) return found === end;
  try {
    return scan(new Frames(start, Infinity), { bytes, start, end, limit: end }, 0).offset === end;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

/** Makes the trees of the two inputs, whose numbers can then be compared. */
export class Trees {
  readonly #numbers = new Map<string, number>();

  /** The root items of a well-formed sequence. */
  of(bytes: Uint8Array, start: number): Item[] {
    const all: Item[] = [];
    const roots = this.#scan({ bytes, offsetOf: (offset) => offset, joins: 0 }, start, bytes.length, all);
    // This also visits what is added meanwhile. A scan passes over strings, so no byte is looked at twice.
    for (const item of all) {
      if (majorOf(item.source.bytes[item.head]) === CborMajorType.ByteString) this.#open(item, all);
    }
    // Each comes after the one that holds it.
    for (const item of all.reverse()) this.#identify(item);
    return roots;
  }

  readonly #numberOf = (identity: string): number =>
    this.#numbers.get(identity) ?? this.#numbers.set(identity, this.#numbers.size).size - 1;

  #scan(source: Source, from: number, end: number, all: Item[]): Item[] {
    const { bytes } = source;
    const roots: Item[] = [];
    const open: Item[] = [];
    let firstTag: number | undefined;
    const rules: Rules = {
      onHead(_, at, headEnd) {
        const outer = open[open.length - 1];
        if (bytes[at] === Initial.Break || (outer && !outer.items)) return;
        firstTag ??= at;
        if (majorOf(bytes[at]) === CborMajorType.Tag) return;
        const opens = isContainer(bytes[at]);
        const items = opens && !isString(bytes[at]) ? [] : undefined;
        const item: Item = { source, start: firstTag, head: at, end: headEnd, items, bare: 0, identity: 0 };
        firstTag = undefined;
        (outer?.items ?? roots).push(item);
        all.push(item);
        if (opens) open.push(item);
      },
      onClose: (_, at) => void (open.pop()!.end = at),
      onKey() {},
    };
    for (let start = from; start < end;) {
      start = scan(new Frames(start, Infinity), { bytes, start, end, limit: end }, 0, rules).offset;
    }
    return roots;
  }

  #open(item: Item, all: Item[]): void {
    const { source, head, end } = item;
    const { bytes, joins } = source;
    if (tagsOf(item).some((at) => givesBytesAMeaning(argumentAt(bytes, at)))) return;
    if (!isIndefinite(bytes[head])) {
      const start = head + HEAD_SIZE[bytes[head]];
      if (isOneItem(bytes, start, end)) item.items = this.#scan(source, start, end, all);
      return;
    }
    const joined = bytesAt(bytes, head, end, true);
    if (joins === MOST_JOINS || !isOneItem(joined, 0, joined.length)) return;
    const unjoin = offsetsInChunks(bytes, head);
    const offsetOf = (offset: number): number => source.offsetOf(unjoin(offset));
    item.items = this.#scan({ bytes: joined, offsetOf, joins: joins + 1 }, 0, joined.length, all);
  }

  #identify(item: Item): void {
    const { source, head, end, items } = item;
    const { bytes } = source;
    if (items) {
      const numbers = items.map(({ identity }) => identity);
      const isMap = majorOf(bytes[head]) === CborMajorType.Map;
      const pairs = isMap
        ? numbers.flatMap((key, i) => (i % 2 === 0 ? this.#numberOf(`pair ${key} ${numbers[i + 1]}`) : []))
        : [];
      item.bare = this.#numberOfAll(majorOf(bytes[head]), isMap ? pairs.sort((a, b) => a - b) : numbers);
    } else {
      const identity = new KeyIdentity(head, this.#numberOf);
      identity.addHead(bytes, head, end);
      if (isIndefinite(bytes[head])) identity.close(kindOf(bytes[head]), bytes, end);
      item.bare = this.#numberOf(`=${identity.last}`);
    }
    const tags = tagsOf(item).map((at) => bigArgumentAt(bytes, at));
    item.identity = tags.length === 0 ? item.bare : this.#numberOfAll(CborMajorType.Tag, [item.bare, ...tags]);
  }

  #numberOfAll(major: CborMajorType, parts: readonly (number | bigint)[]): number {
    let number = -1;
    for (let at = 0; at === 0 || at < parts.length; at += BLOCK_ITEMS) {
      number = this.#numberOf(`all ${major} ${number} ${parts.slice(at, at + BLOCK_ITEMS)}`);
    }
    return number;
  }
}
