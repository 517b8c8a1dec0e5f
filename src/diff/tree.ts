// An input as a tree of its items, each with a number that is the same for all that mean the same.
import { StringTable, withRoom } from '../bytes/string-table';
import { MOST_JOINS, offsetsInChunks } from '../compose/embedding';
import { KeyIdentity } from '../conformance/key-identity';
import { CborMajorType, Initial } from '../format/enums';
import { kindOf } from '../format/grammar';
import { argumentAt, bigArgumentAt, HEAD_SIZE, isContainer, isIndefinite, isString, majorOf } from '../format/head';
import { bytesAt } from '../format/strings';
import { Frames } from '../scan/frames';
import { type Rules, scan } from '../scan/scanner';
import { isOneItem } from '../scan/whole';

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
  readonly end: number;
  /** Those of an array or a map; or of a byte string, the one array, map or tagged item that it holds. */
  readonly items: Items | undefined;
  /** Of its meaning, without its tags and with them. */
  readonly bare: number;
  readonly identity: number;
}

/** The items in another, or at the root. Each is made when it is asked for. */
export interface Items {
  readonly length: number;
  at(index: number): Item;
  identities(): Uint32Array;
}

/** An item is a row of these numbers, since an object for each would take many times the input's size. */
const enum Cell {
  Source,
  Start,
  Head,
  End,
  /** The row of the first item in it, and the count of those plus one; 0 if it is not opened. */
  First,
  Count,
  /** The row of the item after it in the same container. */
  Next,
  Bare,
  Identity,
  Width,
}

/** A container's numbers are joined this many at a time, so that no string grows with it. */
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

function holdsOneItem(bytes: Uint8Array, start: number, end: number): boolean {
  const major = majorOf(bytes[start]);
  return major >= CborMajorType.Array && major <= CborMajorType.Tag && isOneItem(bytes, start, end, Infinity);
}

/** Makes the trees of the two inputs, whose numbers can then be compared. */
export class Trees {
  readonly #numbers = new StringTable();
  readonly #sources: Source[] = [];
  #cells = new Uint32Array(0);
  #rows = 0;

  /** The root items of a well-formed sequence. */
  of(bytes: Uint8Array, start: number): Items {
    const source = this.#sources.push({ bytes, offsetOf: (offset) => offset, joins: 0 }) - 1;
    const root = this.#add(source, start, start, bytes.length);
    this.#scanInto(root, source, start, bytes.length);
    // This also visits what is added meanwhile. A scan passes over strings, so no byte is looked at twice.
    for (let row = root + 1; row < this.#rows; row++) this.#open(row);
    // Each comes after the one that holds it.
    for (let row = this.#rows - 1; row > root; row--) this.#identify(row);
    return this.#itemsIn(root)!;
  }

  readonly #numberOf = (identity: string): number => this.#numbers.numberOf(identity);

  #get(row: number, cell: Cell): number {
    return this.#cells[row * Cell.Width + cell];
  }

  #set(row: number, cell: Cell, value: number): void {
    this.#cells[row * Cell.Width + cell] = value;
  }

  #add(source: number, start: number, head: number, end: number): number {
    this.#cells = withRoom(this.#cells, (this.#rows + 1) * Cell.Width);
    this.#cells.set([source, start, head, end], this.#rows * Cell.Width);
    return this.#rows++;
  }

  #itemAt(row: number): Item {
    return {
      source: this.#sources[this.#get(row, Cell.Source)],
      start: this.#get(row, Cell.Start),
      head: this.#get(row, Cell.Head),
      end: this.#get(row, Cell.End),
      items: this.#itemsIn(row),
      bare: this.#get(row, Cell.Bare),
      identity: this.#get(row, Cell.Identity),
    };
  }

  #itemsIn(row: number): Items | undefined {
    const length = this.#get(row, Cell.Count) - 1;
    if (length < 0) return undefined;
    let known: Uint32Array | undefined;
    const rows = (): Uint32Array => {
      if (known) return known;
      known = new Uint32Array(length);
      for (let i = 0; i < length; i++) {
        known[i] = i === 0 ? this.#get(row, Cell.First) : this.#get(known[i - 1], Cell.Next);
      }
      return known;
    };
    return {
      length,
      at: (index) => this.#itemAt(rows()[index]),
      identities: () => rows().map((each) => this.#get(each, Cell.Identity)),
    };
  }

  /** Makes the items of a range those of the row `holder`. */
  #scanInto(holder: number, source: number, from: number, end: number): void {
    const { bytes } = this.#sources[source];
    /** The open containers, and the last item of each. */
    const open = [{ row: holder, last: holder }];
    let firstTag: number | undefined;
    this.#set(holder, Cell.Count, 1);
    const rules: Rules = {
      onHead: (_, at, headEnd) => {
        const outer = open[open.length - 1];
        const count = this.#get(outer.row, Cell.Count);
        if (bytes[at] === Initial.Break || count === 0) return;
        firstTag ??= at;
        if (majorOf(bytes[at]) === CborMajorType.Tag) return;
        const row = this.#add(source, firstTag, at, headEnd);
        firstTag = undefined;
        this.#set(outer.last, count === 1 ? Cell.First : Cell.Next, row);
        this.#set(outer.row, Cell.Count, count + 1);
        outer.last = row;
        if (!isContainer(bytes[at])) return;
        if (!isString(bytes[at])) this.#set(row, Cell.Count, 1);
        open.push({ row, last: row });
      },
      onClose: (_, at) => this.#set(open.pop()!.row, Cell.End, at),
      onKey() {},
    };
    for (let start = from; start < end;) {
      start = scan(new Frames(start, Infinity), { bytes, start, end, limit: end }, 0, rules).offset;
    }
  }

  /** Opens a byte string that holds an item. */
  #open(row: number): void {
    const item = this.#itemAt(row);
    const { source, head, end } = item;
    const { bytes, joins } = source;
    if (majorOf(bytes[head]) !== CborMajorType.ByteString) return;
    if (tagsOf(item).some((at) => givesBytesAMeaning(argumentAt(bytes, at)))) return;
    if (!isIndefinite(bytes[head])) {
      const start = head + HEAD_SIZE[bytes[head]];
      if (holdsOneItem(bytes, start, end)) this.#scanInto(row, this.#get(row, Cell.Source), start, end);
      return;
    }
    const joined = bytesAt(bytes, head, end, true);
    if (joins === MOST_JOINS || !holdsOneItem(joined, 0, joined.length)) return;
    const unjoin = offsetsInChunks(bytes, head);
    const offsetOf = (offset: number): number => source.offsetOf(unjoin(offset));
    this.#scanInto(row, this.#sources.push({ bytes: joined, offsetOf, joins: joins + 1 }) - 1, 0, joined.length);
  }

  #identify(row: number): void {
    const item = this.#itemAt(row);
    const bare = this.#bareOf(item);
    const tags = tagsOf(item).map((at) => bigArgumentAt(item.source.bytes, at));
    this.#set(row, Cell.Bare, bare);
    this.#set(row, Cell.Identity, tags.length === 0 ? bare : this.#numberOfAll(CborMajorType.Tag, [bare, ...tags]));
  }

  #bareOf({ source: { bytes }, head, end, items }: Item): number {
    const major = majorOf(bytes[head]);
    if (items) {
      const numbers = items.identities();
      if (major !== CborMajorType.Map) return this.#numberOfAll(major, numbers);
      const pairOf = (_: number, i: number): number => this.#numberOf(`pair ${numbers[2 * i]} ${numbers[2 * i + 1]}`);
      return this.#numberOfAll(major, new Uint32Array(numbers.length / 2).map(pairOf).sort());
    }
    const identity = new KeyIdentity(head, this.#numberOf);
    identity.addHead(bytes, head, end);
    if (isIndefinite(bytes[head])) identity.close(kindOf(bytes[head]), bytes, end);
    return this.#numberOf(`=${identity.last}`);
  }

  #numberOfAll(major: CborMajorType, parts: Uint32Array | (number | bigint)[]): number {
    let number = -1;
    for (let at = 0; at === 0 || at < parts.length; at += BLOCK_ITEMS) {
      number = this.#numberOf(`all ${major} ${number} ${parts.slice(at, at + BLOCK_ITEMS)}`);
    }
    return number;
  }
}
