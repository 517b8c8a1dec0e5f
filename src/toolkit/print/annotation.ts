import { hexOf } from '../../core/bytes/hex';
import { pluralize } from '../../core/bytes/quote';
import { CborMajorType, Initial } from '../../core/format/enums';
import {
  argumentAt,
  bigArgumentAt,
  HEAD_SIZE,
  isFloat,
  isIndefinite,
  isShortestHead,
  majorOf,
} from '../../core/format/head';
import { indent, printableText, scalarNotation, writeQuoted } from './formatting';
import type { Head, Level, Printer, Write } from './printer';

const OFFSET_WIDTH = 6;
const HEX_WIDTH = 36;
const BYTES_PER_LINE = 16;

/** The names of common tags, from the IANA registry. */
const TAG_NAMES: Readonly<Record<number, string>> = {
  0: 'date and time',
  1: 'seconds since 1970',
  2: 'unsigned bignum',
  3: 'negative bignum',
  4: 'decimal fraction',
  5: 'bigfloat',
  24: 'embedded CBOR',
  30: 'rational number',
  32: 'URI',
  42: 'CID',
  258: 'set',
  55799: 'self-described CBOR',
};

/** The names of the float widths, by encoded size in bytes. */
const FLOAT_NAMES: Readonly<Record<number, string>> = { 3: 'half', 5: 'single', 9: 'double' };

function meaning({ bytes, start }: Head): string {
  const initial = bytes[start];
  const sized = (name: string, unit: string): string =>
    `${name}, ${isIndefinite(initial) ? 'indefinite length' : pluralize(bigArgumentAt(bytes, start), unit)}`;
  switch (majorOf(initial)) {
    case CborMajorType.UnsignedInteger:
      return `unsigned ${scalarNotation(bytes, start)}`;
    case CborMajorType.NegativeInteger:
      return `negative ${scalarNotation(bytes, start)}`;
    case CborMajorType.ByteString:
      return sized('byte string', 'byte');
    case CborMajorType.Utf8String:
      return sized('text string', 'byte');
    case CborMajorType.Array:
      return sized('array', 'item');
    case CborMajorType.Map:
      return sized('map', 'pair');
    case CborMajorType.Tag: {
      const name = TAG_NAMES[argumentAt(bytes, start)];
      return `tag ${bigArgumentAt(bytes, start)}${name ? `, ${name}` : ''}`;
    }
    default:
      if (initial === Initial.Break) return 'break';
      return (isFloat(initial) ? `${FLOAT_NAMES[HEAD_SIZE[initial]]} float ` : '') + scalarNotation(bytes, start);
  }
}

/**
 * Prints an annotated hex dump. Each line has a decimal offset, one head and its meaning. A string's content follows on
 * the lines below its head.
 */
export class AnnotationPrinter implements Printer {
  readonly opensChunks = false;
  readonly #write: Write;

  constructor(write: Write) {
    this.#write = write;
  }

  wantsWhole(): boolean {
    return false;
  }

  startItem(): void {}

  tag(head: Head, { depth }: Level): void {
    this.#head(head, depth);
  }

  leaf(head: Head, { depth }: Level): void {
    this.#head(head, depth, printableText(head));
    this.#content(head, depth + 1);
  }

  text(head: Head, { depth }: Level, text: string, isMarked: boolean): void {
    this.#head(head, depth, text, isMarked ? ' (invalid UTF-8)' : '');
    this.#content(head, depth + 1);
  }

  open(head: Head, { kind, depth }: Level): void {
    this.#head(head, depth - 1, undefined, kind === 'embedded' ? ' (embedded)' : '');
  }

  close({ depth }: Level, atBreak: Head | undefined): void {
    if (atBreak) this.#head(atBreak, depth - 1);
  }

  endItem(): void {}

  #head(head: Head, depth: number, text?: string, remark = ''): void {
    const { bytes, start } = head;
    const hex = `${hexOf(bytes, start, start + 1)} ${hexOf(bytes, start + 1, start + HEAD_SIZE[bytes[start]])}`;
    const isLong = !isFloat(bytes[start]) && !isShortestHead(bytes, start);
    this.#line(head, start, `${indent(depth)}${hex} `.padEnd(HEX_WIDTH));
    this.#write(`# ${meaning(head)}${isLong ? ' (long head)' : ''}${remark}`, 'remark');
    if (text !== undefined) {
      this.#write(' ');
      writeQuoted(this.#write, text);
    }
    this.#write('\n');
  }

  #content(head: Head, depth: number): void {
    const { bytes, start, end } = head;
    for (let at = start + HEAD_SIZE[bytes[start]]; at < end; at += BYTES_PER_LINE) {
      this.#line(head, at, `${indent(depth)}${hexOf(bytes, at, Math.min(end, at + BYTES_PER_LINE))}\n`);
    }
  }

  #line({ frames }: Head, at: number, text: string): void {
    this.#write(`${frames.offsetOf(at)}`.padStart(OFFSET_WIDTH), 'remark');
    this.#write(`  ${text}`);
  }
}
