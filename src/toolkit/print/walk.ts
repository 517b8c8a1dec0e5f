import { MAX_NESTED_JOINS } from '../combinators/embedding';
import { NO_TAG } from '../../core/conformance/modes';
import { CborMajorType, Initial } from '../../core/format/enums';
import { Fault } from '../../core/format/fault';
import { itemsOf, tooDeep, UNCOUNTED } from '../../core/format/grammar';
import { argumentAt, HEAD_SIZE, isContainer, isIndefinite, majorOf, tokenEnd } from '../../core/format/head';
import { bytesAt, invalidUtf8, textAt } from '../../core/format/strings';
import { ItemBuffer } from './item-buffer';
import { isEmbeddedItem } from './embedded';
import { type Head, holdsChunks, type Level, type Printer } from './printer';

/** How a walk treats strings. */
export interface WalkOptions {
  /** Whether a byte string that contains an item is printed as that item. */
  readonly embedded: boolean;
  /** How to treat text that is not valid UTF-8. A function is called with the fault, and the printer flags the text. */
  readonly badText: 'throw' | 'replace' | ((fault: Fault, head: Head) => void);
}

type OpenLevel = { -readonly [Field in keyof Level]: Level[Field] } & { readonly outer?: OpenLevel };

const KINDS: Readonly<Record<number, Level['kind']>> = {
  [CborMajorType.ByteString]: 'byte chunks',
  [CborMajorType.Utf8String]: 'text chunks',
  [CborMajorType.Array]: 'array',
  [CborMajorType.Map]: 'map',
};

/**
 * Turns a sequence of well-formed heads into calls of a `Printer`. Embedded CBOR needs no recursion: its heads directly
 * follow the head of its byte string, so the string is treated as one more level of nesting.
 */
export class Walk {
  readonly #printer: Printer;
  readonly #options: WalkOptions;
  #level: OpenLevel = { kind: 'root', depth: 0, length: UNCOUNTED, items: 0, tags: 0 };
  #maxDepth = 0;
  /** How many levels of nesting the root item may have before it exceeds the depth limit. */
  #levelsLeft = 0;
  #lastTag = NO_TAG;
  /** The item being buffered, because the printer needs it whole or because its chunks may contain an embedded item. */
  #buffered: { readonly buffer: ItemBuffer; readonly isForPrinter: boolean } | undefined;
  /** The number of open embedded items that were joined from the chunks of a string. */
  #joins = 0;

  constructor(printer: Printer, options: WalkOptions) {
    this.#printer = printer;
    this.#options = options;
  }

  /** Consumes the next head. It may throw a `Fault`. */
  readonly visit = (head: Head): void => {
    if (this.#level.kind === 'root' && !this.#buffered) {
      this.#maxDepth = head.frames.maxDepth;
      this.#levelsLeft = head.frames.levelsLeft;
    }
    try {
      this.#consumeAll(head, this.#consume(head));
    } catch (error) {
      // A fault in a buffered copy, or in an embedded item, is reported at this head.
      if (!(error instanceof Fault)) throw error;
      throw new Fault(error.code, error.expected, error.found, head.start);
    }
  };

  /** Consumes the heads from `start` to the end of `within`. */
  #consumeAll(within: Head, start: number): void {
    for (let at = start; at < within.end;) {
      at = this.#consume({ ...within, start: at, end: tokenEnd(within.bytes, at) });
    }
  }

  /** Consumes one head, and returns the offset of the next. */
  #consume(head: Head): number {
    const { bytes, start, end } = head;
    const initial = bytes[start];
    const mayOpen =
      this.#options.embedded && majorOf(initial) === CborMajorType.ByteString && !holdsChunks(this.#level);
    if (
      !this.#buffered &&
      initial !== Initial.Break &&
      (isContainer(initial) || majorOf(initial) === CborMajorType.Tag)
    ) {
      const isForPrinter = this.#printer.wantsWhole(initial, this.#level);
      const mustJoin = mayOpen && this.#printer.opensChunks && this.#joins < MAX_NESTED_JOINS;
      if (isForPrinter || mustJoin) this.#buffered = { buffer: new ItemBuffer(), isForPrinter };
    }
    if (this.#buffered) {
      this.#addToBuffer(head);
    } else if (mayOpen && !isIndefinite(initial) && this.#isEmbedded(head)) {
      this.#open(head, 'embedded', 1);
      return start + HEAD_SIZE[initial];
    } else {
      this.#print(head);
    }
    return end;
  }

  #isEmbedded({ bytes, start, end }: Head): boolean {
    if (this.#printer.wantsWhole(bytes[start], this.#level)) return false;
    return isEmbeddedItem(bytes, start + HEAD_SIZE[bytes[start]], end, this.#lastTag, this.#maxDepth);
  }

  #addToBuffer(head: Head): void {
    const { buffer, isForPrinter } = this.#buffered!;
    const initial = head.bytes[head.start];
    if (majorOf(initial) === CborMajorType.Utf8String && !isIndefinite(initial)) this.#textOf(head);
    const bytes = buffer.add(head);
    if (!bytes) return;
    this.#buffered = undefined;
    const item: Head = { bytes, start: 0, end: bytes.length, frames: head.frames };
    if (isForPrinter) return this.#leaf(item);
    const content = bytesAt(bytes, 0, bytes.length, true);
    if (isEmbeddedItem(content, 0, content.length, this.#lastTag, this.#maxDepth)) {
      this.#open(item, 'embedded', 1);
      this.#joins++;
      this.#consumeAll({ ...item, bytes: content, end: content.length }, 0);
      this.#joins--;
    } else {
      this.#print({ ...item, end: 1 });
      this.#consumeAll(item, 1);
    }
  }

  /** Passes a head to the printer, without buffering it or looking for an embedded item. */
  #print(head: Head): void {
    const { bytes, start } = head;
    const major = majorOf(bytes[start]);
    if (bytes[start] === Initial.Break) {
      this.#close(head);
      this.#endItem();
    } else if (major === CborMajorType.Tag) {
      this.#startItem();
      this.#printer.tag(head, this.#level);
      this.#level.tags++;
      this.#lastTag = argumentAt(bytes, start);
    } else if (isContainer(bytes[start])) {
      this.#open(head, KINDS[major], itemsOf(bytes, start));
    } else if (major === CborMajorType.Utf8String) {
      const { text, isMarked } = this.#textOf(head);
      this.#startItem();
      this.#printer.text(head, this.#level, text, isMarked);
      this.#endItem();
    } else {
      this.#leaf(head);
    }
  }

  #textOf(head: Head): { text: string; isMarked: boolean } {
    const { bytes, start, end } = head;
    const { badText } = this.#options;
    try {
      return { text: textAt(bytes, start, end, badText === 'replace'), isMarked: false };
    } catch (error) {
      if (typeof badText !== 'function' || (error as Fault).code !== 'invalid-utf8') throw error;
      badText(invalidUtf8(start), head);
      return { text: textAt(bytes, start, end, true), isMarked: true };
    }
  }

  #leaf(head: Head): void {
    this.#startItem();
    this.#printer.leaf(head, this.#level);
    this.#endItem();
  }

  #startItem(): void {
    if (this.#level.tags === 0) this.#printer.startItem(this.#level);
    this.#lastTag = NO_TAG;
  }

  #open(head: Head, kind: Level['kind'], length: number): void {
    const outer = this.#level;
    if (outer.depth >= this.#levelsLeft) throw tooDeep(this.#maxDepth, head.start);
    this.#startItem();
    this.#level = { kind, depth: outer.depth + 1, length, items: 0, tags: 0, outer };
    this.#printer.open(head, this.#level);
    if (length !== 0) return;
    this.#close(undefined);
    this.#endItem();
  }

  #close(atBreak: Head | undefined): void {
    this.#printer.close(this.#level, atBreak);
    this.#level = this.#level.outer!;
  }

  /** Ends an item, and closes each level that it completes. */
  #endItem(): void {
    for (;;) {
      const level = this.#level;
      this.#printer.endItem(level);
      level.tags = 0;
      if (++level.items !== level.length) return;
      this.#close(undefined);
    }
  }
}
