import { CborMajorType } from '../../core/format/enums';
import { bigArgumentAt, HEAD_SIZE, isFloat, isInteger, majorOf } from '../../core/format/head';
import { indent, printableText, scalarNotation, writeHex, writeQuoted } from './formatting';
import { type Head, holdsChunks, type Level, type Printer, type Write } from './printer';

/** Prints each root item in diagnostic notation (RFC 8949 §8). Embedded items follow RFC 8610 Appendix G.3. */
export class NotationPrinter implements Printer {
  readonly opensChunks = true;
  readonly #write: Write;
  readonly #pretty: boolean;
  readonly #showsText: boolean;
  /** The current indentation level. An embedded item does not add one, and stays on the line of its brackets. */
  #depth = 0;

  constructor(write: Write, pretty: boolean, showsText: boolean) {
    this.#write = write;
    this.#pretty = pretty;
    this.#showsText = showsText;
  }

  wantsWhole(): boolean {
    return false;
  }

  startItem(level: Level): void {
    const { kind, length, items } = level;
    if (kind === 'embedded') return;
    if (kind === 'root') return this.#write(items > 0 ? '\n' : '');
    if (kind === 'map' && items % 2 === 1) return this.#write(': ');
    // The `(_` of a chunked string is written with its first chunk, because a string with no chunks is written as `''_`
    // or `""_` instead (RFC 8949 §8.1).
    const lead = items > 0 ? ',' : holdsChunks(level) ? '(_' : '';
    this.#write(lead + this.#gap(items > 0 || length < 0 ? ' ' : ''));
  }

  tag({ bytes, start }: Head): void {
    this.#write(`${bigArgumentAt(bytes, start)}`, 'tag');
    this.#write('(');
  }

  leaf(head: Head): void {
    const initial = head.bytes[head.start];
    const text = this.#showsText ? printableText(head) : undefined;
    if (text !== undefined) return this.#write(`'${text.replace(/['\\]/g, '\\$&')}'`, 'bytes');
    if (majorOf(initial) === CborMajorType.ByteString) return this.#bytes(head);
    this.#write(scalarNotation(head.bytes, head.start), isInteger(initial) || isFloat(initial) ? 'number' : 'simple');
  }

  text(head: Head, _level: Level, text: string, isMarked: boolean): void {
    writeQuoted(this.#write, text);
    if (!isMarked) return;
    this.#write(' / invalid UTF-8: ', 'remark');
    this.#bytes(head);
    this.#write(' /', 'remark');
  }

  open(_head: Head, { kind, length }: Level): void {
    if (kind === 'embedded') return this.#write('<<');
    this.#depth++;
    if (kind === 'array' || kind === 'map') this.#write((kind === 'map' ? '{' : '[') + (length < 0 ? '_' : ''));
  }

  close({ kind, length, items }: Level): void {
    if (kind === 'embedded') return this.#write('>>');
    this.#depth--;
    if (kind === 'array' || kind === 'map') {
      this.#write((items > 0 ? this.#gap('') : length < 0 ? ' ' : '') + (kind === 'map' ? '}' : ']'));
    } else if (items > 0) {
      this.#write(`${this.#gap('')})`);
    } else {
      this.#write(kind === 'byte chunks' ? "''_" : '""_');
    }
  }

  endItem({ tags }: Level): void {
    if (tags > 0) this.#write(')'.repeat(tags));
  }

  #bytes({ bytes, start, end }: Head): void {
    this.#write("h'", 'bytes');
    writeHex(this.#write, bytes, start + HEAD_SIZE[bytes[start]], end, 'bytes');
    this.#write("'", 'bytes');
  }

  #gap(compact: string): string {
    return this.#pretty ? `\n${indent(this.#depth)}` : compact;
  }
}
