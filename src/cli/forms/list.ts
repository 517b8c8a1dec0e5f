import { pluralize } from '../../core/bytes/quote';
import { badText, countItems, NOT_CBOR_YET, shown, type TextForm, unquote } from './form';

/** One way in which programs print a list of bytes. If `before` has a capture group, it captures the count of bytes. */
interface Layout {
  readonly before: RegExp;
  /** What follows the items, apart from white space. */
  readonly after: string;
  readonly isHex?: true;
  /** Whether diagnostic notation or ordinary program data can look the same. */
  readonly isAmbiguous?: true;
}

const LAYOUTS: readonly Layout[] = [
  { before: /^<Buffer\b/, after: '>', isHex: true },
  { before: /^(?:Uint8Array|Buffer)\((\d+)\)(?: \[Uint8Array\])?\s*\[/, after: ']' },
  { before: /^(?:new Uint8Array|Uint8Array\.from|Buffer\.from|bytes)\(\s*\[/, after: '])' },
  { before: /^\{\s*"type"\s*:\s*"Buffer"\s*,\s*"data"\s*:\s*\[/, after: ']}' },
  { before: /^\{\s*"data"\s*:\s*\[(?=[\d\s,]*\]\s*,\s*"type"\s*:\s*"Buffer")/, after: '],"type":"Buffer"}' },
  { before: /^\[\](?:byte|uint8)\s*\{/, after: '}' },
  { before: /^(?=[\da-f]{2}:[\da-f]{2}(?::|$))/i, after: '', isHex: true },
  // Base64url can start like this too, but it then has letters that are not hex digits.
  { before: /^(?=[\da-f]{2}-[\da-f]{2}(?:-|$))(?![^]*[g-z_])/i, after: '', isHex: true },
  { before: /^\[(?=\s*\d)/, after: ']', isAmbiguous: true },
  { before: /^\{(?=\s*\d\w*\s*[^\w\s:])|^\{(?=\s*\d\w*\s+\d)/, after: '}', isAmbiguous: true },
];

/** The layout of numbers with no brackets around them, which only `--from list` accepts. */
const BARE: Layout = { before: /^/, after: '' };

const DECIMAL_OR_PREFIXED = /^(?:0|[1-9]\d{0,2}|0x[\da-f]{1,2})$/i;
const PAIR = /^[\da-f]{2}$/i;
const MAX_BYTE = 0xff;

const layoutOf = (text: string): Layout | undefined => LAYOUTS.find(({ before }) => before.test(text));

function withoutEnd(text: string, after: string): string {
  let rest = text.replace(/[,;]$/, '');
  for (const character of [...after].reverse()) {
    rest = rest.trimEnd();
    if (!rest.endsWith(character)) {
      throw badText(`expected the list of bytes to end with ${after}; it may have been cut`);
    }
    rest = rest.slice(0, -1);
  }
  return rest;
}

function bytesOf(items: string, isHex: boolean): Uint8Array {
  const bytes = Buffer.alloc(items.length);
  let size = 0;
  // Each match consumes one separator, so a second separator is matched as an item and rejected.
  for (const [, item] of items.matchAll(isHex ? /([^\s:-]+|[:-])[:-]?/g : /([^\s,]+|,)\s*,?/g)) {
    const byte = isHex ? parseInt(item, 16) : Number(item);
    if (!(isHex ? PAIR : DECIMAL_OR_PREFIXED).test(item) || byte > MAX_BYTE) {
      throw badText(`expected a byte as item ${size} of the list, found ${shown(item)}`);
    }
    bytes[size++] = byte;
  }
  return bytes.subarray(0, size);
}

/** Reads bytes that a program has printed as a list of numbers. */
export const list: TextForm = {
  // The second test excludes a JSON reply that is an array whose first element is a number.
  isMarked: (text) => layoutOf(unquote(text).trim()) !== undefined && !/^\s*\[[^{]*\{\s*"/.test(text),

  read(untrimmed, { isFormGiven }) {
    const text = unquote(untrimmed).trim();
    const { before, after, isHex = false, isAmbiguous } = layoutOf(text) ?? BARE;
    const [{ length }, count] = before.exec(text)!;
    const bytes = bytesOf(withoutEnd(text.slice(length), after), isHex);
    if (count !== undefined && Number(count) !== bytes.length) {
      throw badText(`expected the ${pluralize(Number(count), 'byte')} that the list claims, found ${bytes.length}`);
    }
    if (isAmbiguous && !isFormGiven && countItems(bytes) !== 1) {
      throw badText(
        `as bytes, the list is not exactly one item; if it is bytes, say --from list. If it is diagnostic notation, ${NOT_CBOR_YET}`,
      );
    }
    return bytes;
  },
};
