// Reads hex of either case, which may have quotes, `0x`, `\x`, commas and white space.
import { quote } from '../../core/bytes/quote';
import { fromHex } from '../../core/reader/input';
import { badText, unquote } from './form';

/**
 * Matches a separator that starts a new group of digits, a run of digits, or any other character except white space.
 */
const TOKEN = /((?<![\da-z])0x|\\{1,2}x|,)|([\da-f]+)|\S/gi;

/** The result of reading some text as hex. */
export interface Hex {
  readonly bytes: Uint8Array;
  readonly digits: number;
  /** How many characters are not allowed in hex. */
  readonly invalidCount: number;
  /** If the text is not valid hex, what was expected and what was found. `bytes` is then empty. */
  readonly fault: string | undefined;
}

/** Reads text as hex. It does not throw for invalid text, so that the caller can tell how close to hex it is. */
export function asHex(pasted: string): Hex {
  const text = unquote(pasted);
  const all = Buffer.alloc(text.length);
  let [digits, invalidCount, groupStart] = [0, 0, 0];
  let firstInvalid: string | undefined;
  let odd: number | undefined;
  for (const { 0: token, 1: separator, 2: run, index } of text.matchAll(TOKEN)) {
    if (run) {
      digits += all.write(run, digits, 'latin1');
    } else if (separator) {
      // A line break may fall inside a pair of digits, but `0x1, 0x2` is not the byte 0x12.
      if (digits % 2 === 1) odd ??= groupStart;
      groupStart = index;
    } else if (invalidCount++ === 0) {
      firstInvalid = `hex digits, found ${quote(token)} at character ${index}`;
    }
  }
  if (digits % 2 === 1) odd ??= text.trimEnd().length - 1;
  const fault =
    firstInvalid ?? (odd === undefined ? undefined : `pairs of hex digits, found an odd count at character ${odd}`);
  return { bytes: fromHex(fault ? '' : all.toString('latin1', 0, digits)), digits, invalidCount, fault };
}

export function bytesOfHex({ bytes, fault }: Hex): Uint8Array {
  if (fault) throw badText(`invalid-hex: expected ${fault}`);
  return bytes;
}

export const readHex = (text: string): Uint8Array => bytesOfHex(asHex(text));
