const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

/** The encoder yields a piece of text once it has this many characters. */
const PIECE_CHARS = 4096;

/** An incremental encoder of base64url without padding (RFC 4648 §5). The input may be split at any byte. */
export class Base64Url {
  /** The lowest `#count` bits of this number have been read but not yet encoded. */
  #bits = 0;
  #count = 0;

  /** Encodes a range of bytes, and yields the characters that it completes in short pieces. */
  *add(bytes: Uint8Array, start: number, end: number): Generator<string> {
    const chars: string[] = [];
    for (let at = start; at < end; at++) {
      this.#bits = (this.#bits << 8) | bytes[at];
      for (this.#count += 8; this.#count >= 6; this.#count -= 6) {
        chars.push(ALPHABET[(this.#bits >> (this.#count - 6)) & 0x3f]);
      }
      if (chars.length >= PIECE_CHARS) yield chars.splice(0).join('');
    }
    yield chars.join('');
  }

  /** Returns the last character if any bits are left over, and resets the encoder. */
  finish(): string {
    const last = this.#count > 0 ? ALPHABET[(this.#bits << (6 - this.#count)) & 0x3f] : '';
    this.#count = 0;
    return last;
  }
}
