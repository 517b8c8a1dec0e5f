import { decodeUtf8Lossy } from '../../core/bytes/text';

const ZERO = 0x30;
const DIGITS = '0123456789abcdef';

/**
 * A string builder that collects UTF-8 and decodes it once at the end, which is several times as fast as joining
 * strings.
 */
export class Utf8Text {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes, and returns the buffer to write them to. */
  reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }

  addByte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  addAscii(text: string): void {
    const bytes = this.reserve(text.length);
    for (let i = 0; i < text.length; i++) bytes[this.length + i] = text.charCodeAt(i);
    this.length += text.length;
  }

  /** Adds the digits of an integer from 0 to 2^31 - 1. */
  addDigits(value: number): void {
    let count = 1;
    for (let power = 10; power <= value; power *= 10) count++;
    const bytes = this.reserve(count);
    for (let at = this.length + count, rest = value; at > this.length; rest = (rest / 10) | 0) {
      bytes[--at] = ZERO + (rest % 10);
    }
    this.length += count;
  }

  /** Adds a range of bytes as hex. */
  addHex(source: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(2 * (end - start));
    let to = this.length;
    for (let at = start; at < end; at++) {
      bytes[to++] = DIGITS.charCodeAt(source[at] >> 4);
      bytes[to++] = DIGITS.charCodeAt(source[at] & 0xf);
    }
    this.length = to;
  }

  /** Adds a range of bytes, which must be valid UTF-8. */
  addRange(source: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(end - start);
    let to = this.length;
    for (let at = start; at < end; at++) bytes[to++] = source[at];
    this.length = to;
  }

  toString(): string {
    return decodeUtf8Lossy(this.bytes, 0, this.length);
  }
}
