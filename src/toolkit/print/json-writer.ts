import { Base64Url } from '../../core/bytes/base64';
import { MAX_SAFE } from '../../core/format/head';
import { indent, writeHex, writeQuoted } from './formatting';
import type { Role, Write } from './printer';

/**
 * `Number.MAX_SAFE_INTEGER` as a `bigint`. Integers are compared with it as `bigint`s, because QuickJS can compare a
 * `bigint` with a number wrongly, and Hermes can convert one to a number wrongly.
 */
const MAX_SAFE_BIGINT = /* @__PURE__ */ BigInt(MAX_SAFE);

/** How byte strings are written in JSON. */
export type ByteStyle = 'hex' | 'base64url';

export const BYTE_STYLES: readonly ByteStyle[] = ['hex', 'base64url'];

/** Formats an integer as a JSON number if it is safe, and otherwise as a string of its digits. */
export const jsonOfInteger = (value: bigint): string =>
  value >= -MAX_SAFE_BIGINT && value <= MAX_SAFE_BIGINT ? `${value}` : `"${value}"`;

/** Formats a float as a JSON number. NaN and the infinities become strings. */
export const jsonOfFloat = (value: number): string =>
  Object.is(value, -0) ? '-0' : isFinite(value) ? `${value}` : `"${value}"`;

/**
 * Writes JSON token by token, with the layout of `JSON.stringify`. It also writes the values that JSON has no type for.
 */
export class JsonWriter {
  readonly #pretty: boolean;
  readonly #base64: Base64Url | undefined;
  #depth = 0;
  /** Whether the innermost array or object is still empty. */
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

  /** Opens the object that represents a tag. The caller must write the tag's content and then close the object. */
  openTag(tag: bigint): void {
    this.open('{');
    this.member('tag');
    this.integer(tag, 'tag');
    this.member('value');
  }

  /** Writes a simple value that has no JSON literal. */
  simple(value: number): void {
    this.open('{');
    this.member('simple');
    this.write(`${value}`, 'simple');
    this.close('}');
  }

  bytes(bytes: Uint8Array, start: number, end: number): void {
    this.write('"', 'bytes');
    this.bytesChunk(bytes, start, end);
    this.endBytes();
  }

  /** Writes one chunk of a byte string, whose opening quote has been written. */
  bytesChunk(bytes: Uint8Array, start: number, end: number): void {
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
