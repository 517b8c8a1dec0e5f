const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

/** Text is given out once it has this many characters. */
const PIECE_CHARS = 4096;

/** Turns bytes into base64url without padding (RFC 4648 §5), however they are cut into ranges. */
export class Base64Url {
  /** The bits that are not yet in a character are the lowest `#count` of these. */
  #bits = 0;
  #count = 0;

  /** The characters that a range completes, in short pieces. */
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

  /** The last character, if there are bits left for one. After this it starts afresh. */
  finish(): string {
    const last = this.#count > 0 ? ALPHABET[(this.#bits << (6 - this.#count)) & 0x3f] : '';
    this.#count = 0;
    return last;
  }
}
