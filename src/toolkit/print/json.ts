import { CborMajorType, Initial } from '../../core/format/enums';
import { floatAt } from '../../core/format/float';
import {
  argumentAt,
  bigArgumentAt,
  bigIntegerAt,
  describe,
  HEAD_SIZE,
  isFloat,
  isInteger,
  majorOf,
} from '../../core/format/head';
import { bytesAt } from '../../core/format/strings';
import { isBignumTag } from '../../core/format/tag';
import { bignumOf } from '../tags/bignum';
import { nameOf, UniqueNames } from './json-names';
import type { JsonWriter } from './json-writer';
import { writeEscaped, writeQuoted } from './formatting';
import { type Head, isAtKey, type Level, type Printer } from './printer';

/** Prints each root item as JSON on its own line, without dropping or rounding anything. See docs/values.md. */
export class JsonPrinter implements Printer {
  readonly opensChunks = true;
  readonly #json: JsonWriter;
  /** The names used so far in each open map. */
  readonly #names: UniqueNames[] = [];
  /** A tag 2 or 3 that is not yet written, because it becomes a number if a byte string follows. */
  #pendingTag: number | undefined;
  /** Whether the current item's last tag became part of a number, and so has no object to close. */
  #isBignum = false;

  constructor(json: JsonWriter) {
    this.#json = json;
  }

  wantsWhole(initial: number, level: Level): boolean {
    return isAtKey(level) || (this.#pendingTag !== undefined && majorOf(initial) === CborMajorType.ByteString);
  }

  startItem({ kind, items }: Level): void {
    if (kind === 'root' && items > 0) this.#json.write('\n');
    else if (kind === 'array') this.#json.element();
  }

  tag({ bytes, start }: Head): void {
    this.#flushTag();
    if (isBignumTag(argumentAt(bytes, start))) this.#pendingTag = argumentAt(bytes, start);
    else this.#json.openTag(bigArgumentAt(bytes, start));
  }

  leaf(head: Head, level: Level): void {
    if (isAtKey(level)) return this.#key(nameOf(head, this.#json.byteStyle));
    const { bytes, start } = head;
    const initial = bytes[start];
    if (majorOf(initial) === CborMajorType.ByteString) return this.#bytes(head, level);
    this.#flushTag();
    if (isInteger(initial)) this.#json.integer(bigIntegerAt(bytes, start));
    else if (isFloat(initial)) this.#json.float(floatAt(bytes, start));
    else if (initial >= Initial.False && initial <= Initial.Null) this.#json.write(describe(initial), 'simple');
    else this.#json.simple(argumentAt(bytes, start));
  }

  /** Prints a text string. JSON has no comments in which to flag invalid UTF-8, so U+FFFD is the only sign of it. */
  text(_head: Head, level: Level, text: string): void {
    if (isAtKey(level)) return this.#key(text);
    this.#flushTag();
    if (level.kind === 'text chunks') writeEscaped(this.#json.write, text);
    else writeQuoted(this.#json.write, text);
  }

  open(_head: Head, { kind }: Level): void {
    this.#flushTag();
    if (kind === 'byte chunks') return this.#json.write('"', 'bytes');
    if (kind === 'text chunks') return this.#json.write('"', 'text');
    this.#json.open(kind === 'array' ? '[' : '{');
    if (kind === 'map') this.#names.push(new UniqueNames());
    if (kind === 'embedded') this.#json.member('embedded');
  }

  close({ kind }: Level): void {
    if (kind === 'byte chunks') return this.#json.endBytes();
    if (kind === 'text chunks') return this.#json.write('"', 'text');
    this.#json.close(kind === 'array' ? ']' : '}');
    if (kind === 'map') this.#names.pop();
  }

  endItem({ tags }: Level): void {
    for (let open = this.#isBignum ? tags - 1 : tags; open > 0; open--) this.#json.close('}');
    this.#isBignum = false;
  }

  #key(name: string): void {
    this.#json.member(this.#names[this.#names.length - 1].unique(name));
  }

  #bytes({ bytes, start, end }: Head, level: Level): void {
    const content = start + HEAD_SIZE[bytes[start]];
    if (level.kind === 'byte chunks') return this.#json.bytesChunk(bytes, content, end);
    if (this.#pendingTag === undefined) return this.#json.bytes(bytes, content, end);
    this.#json.integer(bignumOf(this.#pendingTag, bytesAt(bytes, start, end, true), start));
    this.#pendingTag = undefined;
    this.#isBignum = true;
  }

  #flushTag(): void {
    if (this.#pendingTag !== undefined) this.#json.openTag(BigInt(this.#pendingTag));
    this.#pendingTag = undefined;
  }
}
