// Telling text from raw CBOR by its first bytes, and decoding it however it was saved.
import { TextDecoder } from 'node:util';

/** How text starts, as Latin-1, in each UTF-16: with a byte-order mark, or with two ASCII characters. */
const UTF16 = { 'utf-16le': /^(\xff\xfe|([\t-~]\0){2})/, 'utf-16be': /^(\xfe\xff|(\0[\t-~]){2})/ };

/** Too little of such a start to tell. */
const UNFINISHED_UTF16 = /^([\xfe\xff]|[\t-~]\0[\t-~]?|\0([\t-~]\0?)?)$/;

/** Starts that raw CBOR does not have in practice: these are text even if damage further on makes them look binary. */
const SURELY_TEXT =
  /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|\s*\{\s*"|[\da-f]{32}|0{4,}:? +\S{2}| {5}0 {2}[\da-f]{2} |-----BEGIN )/i;

/** The control characters other than tab, line feed and carriage return. */
const CONTROL = /[^\P{Cc}\t\n\r]/u;

export function startOf(bytes: Buffer): string {
  return bytes.toString('latin1', 0, 64);
}

export function encodingOf(bytes: Buffer): string {
  return Object.entries(UTF16).find(([, pattern]) => pattern.test(startOf(bytes)))?.[0] ?? 'utf-8';
}

/** Whether an input that starts with these bytes may be text. `isWhole` says that no more will come. */
export function mayBeText(bytes: Buffer, isWhole: boolean): boolean {
  if (SURELY_TEXT.test(startOf(bytes)) || (!isWhole && UNFINISHED_UTF16.test(startOf(bytes)))) return true;
  try {
    const encoding = encodingOf(bytes);
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: !isWhole });
    // Any bytes at all are UTF-16 of some kind, so without a mark it must be ASCII.
    return !CONTROL.test(text) && (encoding === 'utf-8' || !/[^\s -~]/.test(text));
  } catch {
    return false;
  }
}

/** The text of a file, without its byte-order mark. */
export function toText(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
