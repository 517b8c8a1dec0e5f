import { Base64Url } from '../bytes/base64';
import { MAX_SAFE } from '../format/head';
import { indent, writeHex, writeQuoted } from './pieces';
import type { Role, Write } from './view';

/** A `bigint`, since QuickJS can misorder one and a number, and Hermes can convert one wrongly. */
const SAFE = /* @__PURE__ */ BigInt(MAX_SAFE);

/** How byte strings are written in JSON. */
export type ByteStyle = 'hex' | 'base64url';

export const BYTE_STYLES: readonly ByteStyle[] = ['hex', 'base64url'];

/** A number if it is safe, else its digits as a string. */
export const jsonOfInteger = (value: bigint): string => (value >= -SAFE && value <= SAFE ? `${value}` : `"${value}"`);

export const jsonOfFloat = (value: number): string =>
  Object.is(value, -0) ? '-0' : isFinite(value) ? `${value}` : `"${value}"`;

/** JSON's punctuation, laid out as `JSON.stringify` does, and the forms of what JSON has no type for. */
export class JsonWriter {
  readonly #pretty: boolean;
  readonly #base64: Base64Url | undefined;
  #depth = 0;
  /** Whether the innermost array or object has nothing in it yet. */
  #isEmpty = false;

  constructor(
    readonly write: Write,
    pretty: boolean,
    readonly byteStyle: ByteStyle,
  ) {
    this.#pretty = pretty;
    this.#base64 = byteStyle === 'base64url' ? new Base64Url() : undefined;
  }

  open(bracket: '[' | '{'): void {
    this.write(bracket);
    this.#depth++;
    this.#isEmpty = true;
  }

  close(bracket: ']' | '}'): void {
    this.#depth--;
    this.write(this.#isEmpty ? bracket : this.#lineBreak() + bracket);
    this.#isEmpty = false;
  }

  /** Starts an element of the open array. */
  element(): void {
    this.write((this.#isEmpty ? '' : ',') + this.#lineBreak());
    this.#isEmpty = false;
  }

  /** Starts a member of the open object. */
  member(name: string): void {
    this.element();
    writeQuoted(this.write, name);
    this.write(this.#pretty ? ': ' : ':');
  }

  integer(value: bigint, role: Role = 'number'): void {
    this.write(jsonOfInteger(value), role);
  }

  float(value: number): void {
    this.write(jsonOfFloat(value), 'number');
  }

  /** Opens the object of a tag. Its value is next, and then its `}`. */
  openTag(tag: bigint): void {
    this.open('{');
    this.member('tag');
    this.integer(tag, 'tag');
    this.member('value');
  }

  /** A simple value that JSON has no word for. */
  simple(value: number): void {
    this.open('{');
    this.member('simple');
    this.write(`${value}`, 'simple');
    this.close('}');
  }

  bytes(bytes: Uint8Array, start: number, end: number): void {
    this.write('"', 'bytes');
    this.someBytes(bytes, start, end);
    this.endBytes();
  }

  /** Part of a string of bytes, after its opening quote. */
  someBytes(bytes: Uint8Array, start: number, end: number): void {
    if (!this.#base64) return writeHex(this.write, bytes, start, end, 'bytes');
    for (const piece of this.#base64.add(bytes, start, end)) this.write(piece, 'bytes');
  }

  endBytes(): void {
    this.write(`${this.#base64?.finish() ?? ''}"`, 'bytes');
  }

  #lineBreak(): string {
    return this.#pretty ? `\n${indent(this.#depth)}` : '';
  }
}
