// The forms in which people have CBOR as text.
import { quote } from '../bytes/quote';
import { fromHex } from '../reader/input';
import { CborReader } from '../reader/reader';
import { readValue } from '../value/decode';
import { CommandError, Status } from './status';

/** The values of `--from`. */
export const FORMS = ['raw', 'hex', 'base64', 'envelope'] as const;
export type Form = (typeof FORMS)[number];

const QUOTED = /^(\s*(?:h(?='))?["'`“‘])([^"'`”’]*)["'`”’][\s,;]*$/;
const FENCED = /^(\s*```\w*\r?\n)([^`]*)```\s*$/;
const HEX_PREFIX = /(?<![\da-z])0x|\\{1,2}x/gi;

/** What `wrapping` encloses, if it matches. Its opening is turned to spaces, so that positions stay as they were. */
function unwrap(text: string, wrapping: RegExp): string {
  const match = wrapping.exec(text);
  return match ? ' '.repeat(match[1].length) + match[2] : text;
}

function unfence(text: string): string {
  return unwrap(text, FENCED);
}

function unquote(text: string): string {
  return unwrap(unfence(text), QUOTED);
}

/** Hex with its quotes, prefixes and commas turned to spaces. */
function bareHex(text: string): string {
  return unquote(text)
    .replace(HEX_PREFIX, (prefix) => ' '.repeat(prefix.length))
    .replaceAll(',', ' ');
}

function readHex(text: string): Uint8Array {
  const bytes = fromHex(bareHex(text));
  // A line break may fall inside a pair of digits, but `0x1, 0x2` is not the byte 0x12.
  let at = 0;
  for (const group of unquote(text).split(/(?=(?<![\da-z])0x|\\x|,)/i)) {
    if (bareHex(group).replace(/[\s\\]/g, '').length % 2 === 1) {
      throw new CommandError(
        Status.BadData,
        `invalid-hex: expected pairs of hex digits, found an odd count at character ${at}`,
      );
    }
    at += group.length;
  }
  return bytes;
}

function readBase64(text: string): Uint8Array {
  const bare = unquote(text)
    .trimEnd()
    .replace(/={1,2}$/, '');
  const stray = /[^\s\w+/-]/.exec(bare);
  if (stray)
    {throw new CommandError(Status.BadData, `expected base64, found ${quote(stray[0])} at character ${stray.index}`);}
  const digits = bare.replace(/\s/g, '');
  if (digits.length % 4 === 1) {
    throw new CommandError(Status.BadData, 'expected base64, found one character too many or too few');
  }
  return Buffer.from(digits, 'base64');
}

function readEnvelope(text: string): Uint8Array {
  let cborHex: unknown;
  try {
    cborHex = JSON.parse(unfence(text).trim()).cborHex;
  } catch (error) {
    const cause = quote((error as Error).message);
    throw new CommandError(Status.BadData, `expected a JSON envelope, found text that is not a JSON object: ${cause}`);
  }
  if (typeof cborHex !== 'string') {
    throw new CommandError(Status.BadData, 'expected a JSON envelope with a "cborHex" string');
  }
  return fromHex(cborHex);
}

/** How each form of text becomes bytes. */
export const READ_FORM = { hex: readHex, base64: readBase64, envelope: readEnvelope };

/** How many items some bytes are, if they are nothing but readable items, else 0. */
function countItems(getBytes: () => Uint8Array): number {
  try {
    const reader = new CborReader(getBytes(), { zeroCopy: true });
    let count = 0;
    for (; reader.hasNext(); count++) readValue(reader, { maps: 'entries' });
    return count;
  } catch {
    return 0;
  }
}

/** Whether text is hex with a few characters gone wrong. Only a third of base64's characters are hex digits. */
function isDamagedHex(text: string, characters: string): boolean {
  const strays = characters.replace(/[\da-f]/gi, '').length;
  // One in ten, or in a short text up to two.
  const tolerated = Math.max(characters.length / 10, Math.min(2, characters.length / 3));
  return /^\W*(0x|\\x)/i.test(text) || strays <= tolerated;
}

/**
 * The form of some text, or nothing if it has none. `raw` is the file that it came from, which may be CBOR that happens
 * to be printable. An argument has no such file, and is base64 only if it is plainly so: it may be a misspelt name.
 */
export function guessForm(text: string, raw?: Uint8Array): Form | undefined {
  const characters = bareHex(text).replace(/\s/g, '');
  if (characters === '') return undefined;
  if (/^\s*\{|"cborHex"/.test(text)) return 'envelope';
  if (!/[^\da-f]/i.test(characters)) return 'hex';
  const base64Items = countItems(() => readBase64(text));
  if (base64Items === 1) return 'base64';
  if (isDamagedHex(text, characters)) return 'hex';
  if (!raw) return undefined;
  if (base64Items === 0 && countItems(() => raw) === 1) return 'raw';
  // Words with spaces between them are prose. Base64 is broken only at the ends of lines.
  return /[^\s\w+/=-]|\S \S/.test(unquote(text)) && base64Items === 0 ? undefined : 'base64';
}
