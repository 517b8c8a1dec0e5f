// Distinguishes text from raw CBOR by its first bytes, and decodes text in UTF-8 or UTF-16.
import { TextDecoder } from 'node:util';

/** How UTF-16 text starts, when its bytes are read as Latin-1: with a byte-order mark or with two ASCII characters. */
const UTF16 = { 'utf-16le': /^(\xff\xfe|([\t-~]\0){2})/, 'utf-16be': /^(\xfe\xff|(\0[\t-~]){2})/ };

/** Matches input that could be the start of UTF-16 text, but is still too short to decide. */
const UNFINISHED_UTF16 = /^([\xfe\xff]|[\t-~]\0[\t-~]?|\0([\t-~]\0?)?)$/;

/** Prefixes that raw CBOR does not have in practice. Such input is text, even if later damage makes it look binary. */
const SURELY_TEXT =
  /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|\s*\{\s*"|[\da-f]{32}|0{4,}:? +\S{2}| {5}0 {2}[\da-f]{2} |-----BEGIN )/i;

/** The control characters other than tab, line feed and carriage return. */
const CONTROL = /[^\P{Cc}\t\n\r]/u;

/** Returns the first 64 bytes as Latin-1, for matching against patterns. */
export function startOf(bytes: Buffer): string {
  return bytes.toString('latin1', 0, 64);
}

export function encodingOf(bytes: Buffer): string {
  return Object.entries(UTF16).find(([, pattern]) => pattern.test(startOf(bytes)))?.[0] ?? 'utf-8';
}

/** Returns whether input that starts with these bytes may be text. `isWhole` means that no more bytes will follow. */
export function mayBeText(bytes: Buffer, isWhole: boolean): boolean {
  if (SURELY_TEXT.test(startOf(bytes)) || (!isWhole && UNFINISHED_UTF16.test(startOf(bytes)))) return true;
  try {
    const encoding = encodingOf(bytes);
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: !isWhole });
    // Almost any bytes decode as UTF-16, so UTF-16 without a byte-order mark counts as text only if it is ASCII.
    return !CONTROL.test(text) && (encoding === 'utf-8' || !/[^\s -~]/.test(text));
  } catch {
    return false;
  }
}

/** Decodes a file's bytes in the detected encoding, and drops its byte-order mark. */
export function toText(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
