import { MOST_JOINS } from '../compose/embedding';
import { NO_TAG } from '../conformance/modes';
import { CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { itemsOf, tooDeep, UNCOUNTED } from '../format/grammar';
import { argumentAt, HEAD_SIZE, isContainer, isIndefinite, majorOf, tokenEnd } from '../format/head';
import { bytesAt, invalidUtf8, textAt } from '../format/strings';
import { Gathering } from './gathering';
import { isOpenable } from './openable';
import { type Head, holdsChunks, type Level, type View } from './view';

/** How a walk treats strings. */
export interface WalkOptions {
  /** Whether byte strings that hold an item are opened. */
  readonly embedded: boolean;
  /** What becomes of text that is not UTF-8. A function is told of it, and the view marks it. */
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
 * Turns well-formed heads into the calls of a `View`. An opened byte string is one more level, whose heads follow its
 * own in the same bytes, so it takes no recursion.
 */
export class Walk {
  readonly #view: View;
  readonly #options: WalkOptions;
  #level: OpenLevel = { kind: 'root', depth: 0, length: UNCOUNTED, items: 0, tags: 0 };
  #maxDepth = 0;
  /** How many levels the root item may open. */
  #levelsLeft = 0;
  #lastTag = NO_TAG;
  /** An item that is needed whole: by the view, or else to see whether its chunks hold an item. */
  #whole: { readonly gathering: Gathering; readonly isForView: boolean } | undefined;
  /** How many joined strings are open. */
  #joins = 0;

  constructor(view: View, options: WalkOptions) {
    this.#view = view;
    this.#options = options;
  }

  /** Takes the next head. It may throw a `Fault`. */
  readonly show = (head: Head): void => {
    if (this.#level.kind === 'root' && !this.#whole) {
      this.#maxDepth = head.frames.maxDepth;
      this.#levelsLeft = head.frames.levelsLeft;
    }
    try {
      this.#takeAll(head, this.#take(head));
    } catch (error) {
      // A fault in a copy, or in an embedded item, is blamed on this head.
      if (!(error instanceof Fault)) throw error;
      throw new Fault(error.code, error.expected, error.found, head.start);
    }
  };

  /** Takes the heads from `start` to the end of `within`. */
  #takeAll(within: Head, start: number): void {
    for (let at = start; at < within.end;) at = this.#take({ ...within, start: at, end: tokenEnd(within.bytes, at) });
  }

  /** Takes one head, and returns where the next starts. */
  #take(head: Head): number {
    const { bytes, start, end } = head;
    const initial = bytes[start];
    const mayOpen =
      this.#options.embedded && majorOf(initial) === CborMajorType.ByteString && !holdsChunks(this.#level);
    if (!this.#whole && initial !== Initial.Break && (isContainer(initial) || majorOf(initial) === CborMajorType.Tag)) {
      const isForView = this.#view.wantsWhole(initial, this.#level);
      const isToJoin = mayOpen && this.#view.opensChunks && this.#joins < MOST_JOINS;
      if (isForView || isToJoin) this.#whole = { gathering: new Gathering(), isForView };
    }
    if (this.#whole) {
      this.#gather(head);
    } else if (mayOpen && !isIndefinite(initial) && this.#opens(head)) {
      this.#open(head, 'embedded', 1);
      return start + HEAD_SIZE[initial];
    } else {
      this.#tell(head);
    }
    return end;
  }

  #opens({ bytes, start, end }: Head): boolean {
    if (this.#view.wantsWhole(bytes[start], this.#level)) return false;
    return isOpenable(bytes, start + HEAD_SIZE[bytes[start]], end, this.#lastTag, this.#maxDepth);
  }

  #gather(head: Head): void {
    const { gathering, isForView } = this.#whole!;
    const initial = head.bytes[head.start];
    if (majorOf(initial) === CborMajorType.Utf8String && !isIndefinite(initial)) this.#textOf(head);
    const bytes = gathering.add(head);
    if (!bytes) return;
    this.#whole = undefined;
    const item: Head = { bytes, start: 0, end: bytes.length, frames: head.frames };
    if (isForView) return this.#leaf(item);
    const content = bytesAt(bytes, 0, bytes.length, true);
    if (isOpenable(content, 0, content.length, this.#lastTag, this.#maxDepth)) {
      this.#open(item, 'embedded', 1);
      this.#joins++;
      this.#takeAll({ ...item, bytes: content, end: content.length }, 0);
      this.#joins--;
    } else {
      this.#tell({ ...item, end: 1 });
      this.#takeAll(item, 1);
    }
  }

  /** Tells the view of a head just as it is. */
  #tell(head: Head): void {
    const { bytes, start } = head;
    const major = majorOf(bytes[start]);
    if (bytes[start] === Initial.Break) {
      this.#close(head);
      this.#endItem();
    } else if (major === CborMajorType.Tag) {
      this.#startItem();
      this.#view.tag(head, this.#level);
      this.#level.tags++;
      this.#lastTag = argumentAt(bytes, start);
    } else if (isContainer(bytes[start])) {
      this.#open(head, KINDS[major], itemsOf(bytes, start));
    } else if (major === CborMajorType.Utf8String) {
      const { text, isMarked } = this.#textOf(head);
      this.#startItem();
      this.#view.text(head, this.#level, text, isMarked);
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
    this.#view.leaf(head, this.#level);
    this.#endItem();
  }

  #startItem(): void {
    if (this.#level.tags === 0) this.#view.startItem(this.#level);
    this.#lastTag = NO_TAG;
  }

  #open(head: Head, kind: Level['kind'], length: number): void {
    const outer = this.#level;
    if (outer.depth >= this.#levelsLeft) throw tooDeep(this.#maxDepth, head.start);
    this.#startItem();
    this.#level = { kind, depth: outer.depth + 1, length, items: 0, tags: 0, outer };
    this.#view.open(head, this.#level);
    if (length !== 0) return;
    this.#close(undefined);
    this.#endItem();
  }

  #close(atBreak: Head | undefined): void {
    this.#view.close(this.#level, atBreak);
    this.#level = this.#level.outer!;
  }

  /** Ends an item, and with it each level that it was the last of. */
  #endItem(): void {
    for (;;) {
      const level = this.#level;
      this.#view.endItem(level);
      level.tags = 0;
      if (++level.items !== level.length) return;
      this.#close(undefined);
    }
  }
}
