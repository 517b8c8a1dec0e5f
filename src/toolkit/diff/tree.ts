// Parses an input into a tree of items. Each item gets an identity: a number shared by all items with the same meaning.
import { StringTable, withCapacity } from '../../core/bytes/string-table';
import { MAX_NESTED_JOINS, offsetsInChunks } from '../combinators/embedding';
import { KeyIdentity } from '../../core/conformance/key-identity';
import { CborMajorType, Initial } from '../../core/format/enums';
import { kindOf } from '../../core/format/grammar';
import {
  argumentAt,
  bigArgumentAt,
  HEAD_SIZE,
  isContainer,
  isIndefinite,
  isString,
  majorOf,
} from '../../core/format/head';
import { bytesAt } from '../../core/format/strings';
import { Frames } from '../../core/scan/frames';
import { scan, type ScanHooks } from '../../core/scan/scanner';
import { isOneItem } from '../../core/scan/well-formed';

/** The bytes that contain some items: an input, or the joined chunks of a string in it. */
export interface Source {
  readonly bytes: Uint8Array;
  /** Converts an offset in `bytes` to an offset in the original input. */
  readonly offsetOf: (offset: number) => number;
  /** How many nested chunked strings were joined to make `bytes`. */
  readonly joins: number;
}

export interface Item {
  readonly source: Source;
  /** The offset of the item's first tag, or of its head if it has no tags. */
  readonly start: number;
  readonly head: number;
  readonly end: number;
  /** The children of an array or a map. For a byte string, the one array, map or tagged item that it embeds, if any. */
  readonly items: Items | undefined;
  /** A number that is equal for items with the same meaning, if their own tags are ignored. */
  readonly untagged: number;
  /** A number that is equal for items with the same meaning, including their tags, however they are encoded. */
  readonly identity: number;
}

/** The children of an item, or the top-level items. Each `Item` is created on demand. */
export interface Items {
  readonly length: number;
  at(index: number): Item;
  identities(): Uint32Array;
}

/**
 * The columns of the table that stores the tree, with one row per item. The table is a typed array, since an object per
 * item would take many times the input's size.
 */
const enum Column {
  Source,
  Start,
  Head,
  End,
  /** The row of the item's first child. */
  First,
  /** The number of children plus one, or 0 for an item that is treated as a leaf. */
  Count,
  /** The row of the item's next sibling. */
  Next,
  Untagged,
  Identity,
  Width,
}

/**
 * How many children's identities are combined at a time to compute their container's identity. They are joined into a
 * string, and this bounds its length.
 */
const BLOCK_ITEMS = 256;

/** Whether a tag's bytes are never treated as embedded CBOR: bignums, UUIDs, CIDs, addresses and typed arrays. */
const isOpaqueTag = (tag: number): boolean => [2, 3, 37, 42, 52, 54, 260].includes(tag) || (tag >= 64 && tag <= 87);

/** Returns the offsets of an item's tags. */
export function tagsOf({ source, start, head }: Item): number[] {
  const tags: number[] = [];
  for (let at = start; at < head; at += HEAD_SIZE[source.bytes[at]]) tags.push(at);
  return tags;
}

function holdsOneItem(bytes: Uint8Array, start: number, end: number): boolean {
  const major = majorOf(bytes[start]);
  return major >= CborMajorType.Array && major <= CborMajorType.Tag && isOneItem(bytes, start, end, Infinity);
}

/**
 * Builds the item trees of both inputs of a diff. The trees share one table of identities, so items with the same
 * meaning get the same number in both.
 */
export class Trees {
  readonly #numbers = new StringTable();
  readonly #sources: Source[] = [];
  #cells = new Uint32Array(0);
  #rows = 0;

  /** Builds the tree of a well-formed sequence, and returns its top-level items. */
  of(bytes: Uint8Array, start: number): Items {
    const source = this.#sources.push({ bytes, offsetOf: (offset) => offset, joins: 0 }) - 1;
    const root = this.#add(source, start, start, bytes.length);
    this.#scanInto(root, source, start, bytes.length);
    // This loop also visits the rows that it adds. A scan skips the content of strings, so no byte is visited twice.
    for (let row = root + 1; row < this.#rows; row++) this.#open(row);
    // Children come after their parent, so going backwards identifies them first.
    for (let row = this.#rows - 1; row > root; row--) this.#identify(row);
    return this.#itemsIn(root)!;
  }

  readonly #numberOf = (identity: string): number => this.#numbers.numberOf(identity);

  #get(row: number, column: Column): number {
    return this.#cells[row * Column.Width + column];
  }

  #set(row: number, column: Column, value: number): void {
    this.#cells[row * Column.Width + column] = value;
  }

  #add(source: number, start: number, head: number, end: number): number {
    this.#cells = withCapacity(this.#cells, (this.#rows + 1) * Column.Width);
    this.#cells.set([source, start, head, end], this.#rows * Column.Width);
    return this.#rows++;
  }

  #itemAt(row: number): Item {
    return {
      source: this.#sources[this.#get(row, Column.Source)],
      start: this.#get(row, Column.Start),
      head: this.#get(row, Column.Head),
      end: this.#get(row, Column.End),
      items: this.#itemsIn(row),
      untagged: this.#get(row, Column.Untagged),
      identity: this.#get(row, Column.Identity),
    };
  }

  #itemsIn(row: number): Items | undefined {
    const length = this.#get(row, Column.Count) - 1;
    if (length < 0) return undefined;
    let known: Uint32Array | undefined;
    const rows = (): Uint32Array => {
      if (known) return known;
      known = new Uint32Array(length);
      for (let i = 0; i < length; i++) {
        known[i] = i === 0 ? this.#get(row, Column.First) : this.#get(known[i - 1], Column.Next);
      }
      return known;
    };
    return {
      length,
      at: (index) => this.#itemAt(rows()[index]),
      identities: () => rows().map((each) => this.#get(each, Column.Identity)),
    };
  }

  /** Scans a range, and adds its items as the children of the row `holder`. */
  #scanInto(holder: number, source: number, from: number, end: number): void {
    const { bytes } = this.#sources[source];
    /** The open containers, and the last item of each. */
    const open = [{ row: holder, last: holder }];
    let firstTag: number | undefined;
    this.#set(holder, Column.Count, 1);
    const rules: ScanHooks = {
      onHead: (_, at, headEnd) => {
        const outer = open[open.length - 1];
        const count = this.#get(outer.row, Column.Count);
        if (bytes[at] === Initial.Break || count === 0) return;
        firstTag ??= at;
        if (majorOf(bytes[at]) === CborMajorType.Tag) return;
        const row = this.#add(source, firstTag, at, headEnd);
        firstTag = undefined;
        this.#set(outer.last, count === 1 ? Column.First : Column.Next, row);
        this.#set(outer.row, Column.Count, count + 1);
        outer.last = row;
        if (!isContainer(bytes[at])) return;
        if (!isString(bytes[at])) this.#set(row, Column.Count, 1);
        open.push({ row, last: row });
      },
      onClose: (_, at) => this.#set(open.pop()!.row, Column.End, at),
      onKey() {},
    };
    for (let start = from; start < end;) {
      start = scan(new Frames(start, Infinity), { bytes, start, end, limit: end }, 0, rules).offset;
    }
  }

  /** If the row is a byte string that embeds an item, adds that item as its child. */
  #open(row: number): void {
    const item = this.#itemAt(row);
    const { source, head, end } = item;
    const { bytes, joins } = source;
    if (majorOf(bytes[head]) !== CborMajorType.ByteString) return;
    if (tagsOf(item).some((at) => isOpaqueTag(argumentAt(bytes, at)))) return;
    if (!isIndefinite(bytes[head])) {
      const start = head + HEAD_SIZE[bytes[head]];
      if (holdsOneItem(bytes, start, end)) this.#scanInto(row, this.#get(row, Column.Source), start, end);
      return;
    }
    const joined = bytesAt(bytes, head, end, true);
    if (joins === MAX_NESTED_JOINS || !holdsOneItem(joined, 0, joined.length)) return;
    const unjoin = offsetsInChunks(bytes, head);
    const offsetOf = (offset: number): number => source.offsetOf(unjoin(offset));
    this.#scanInto(row, this.#sources.push({ bytes: joined, offsetOf, joins: joins + 1 }) - 1, 0, joined.length);
  }

  #identify(row: number): void {
    const item = this.#itemAt(row);
    const untagged = this.#untaggedIdentityOf(item);
    const tags = tagsOf(item).map((at) => bigArgumentAt(item.source.bytes, at));
    this.#set(row, Column.Untagged, untagged);
    this.#set(
      row,
      Column.Identity,
      tags.length === 0 ? untagged : this.#numberOfAll(CborMajorType.Tag, [untagged, ...tags]),
    );
  }

  #untaggedIdentityOf({ source: { bytes }, head, end, items }: Item): number {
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
