// Base64 or base64url, with or without padding.
import { quote } from '../../bytes/quote';
import { badText, countItems, replaceEach, unquote } from './form';

/** One at a time, since a list of short lines takes many times their size. */
const linesIn = (text: string): Iterable<RegExpExecArray> => text.matchAll(/\S+/g);

/** A line that ends inside a group of four characters gives other bytes joined to the next than apart from it. */
function hasUnevenLine(text: string): boolean {
  for (const { 0: line, index } of linesIn(text)) {
    if (index + line.length < text.length && (line.length % 4 !== 0 || line.endsWith('='))) return true;
  }
  return false;
}

/** A text that has been wrapped has several lines of one length before its last. */
function isWrapped(text: string): boolean {
  let [count, width] = [0, 0];
  for (const { 0: line, index } of linesIn(text)) {
    if (count++ === 0) width = line.length;
    else if (line.length !== width && index + line.length < text.length) return false;
  }
  return count > 2;
}

function readOne(text: string): Uint8Array {
  const bare = text.replace(/=(\s*=)?$/, '');
  const stray = /[^\s\w+/-]/.exec(bare);
  if (stray) throw badText(`expected base64, found ${quote(stray[0])} at character ${stray.index}`);
  const digits = replaceEach(bare, /\s+/g, () => '');
  if (digits.length % 4 === 1) throw badText('expected base64, found one character too many or too few');
  return Buffer.from(digits, 'base64');
}

/** The bytes of all lines, if each is whole items. */
function readEach(text: string): Uint8Array | undefined {
  const all = Buffer.alloc(text.length);
  let size = 0;
  for (const [line] of linesIn(text)) {
    const bytes = asBase64(line);
    if (!bytes || countItems(bytes) === 0) return undefined;
    all.set(bytes, size);
    size += bytes.length;
  }
  return all.subarray(0, size);
}

/** One text, which may be wrapped, or a text of whole items on each line. */
export function readBase64(pasted: string, { isNamed } = { isNamed: true }): Uint8Array {
  const text = unquote(pasted).trimEnd();
  if (!hasUnevenLine(text)) return readOne(text);
  const apart = readEach(text);
  if (apart) return apart;
  const joined = readOne(text);
  if (isNamed || isWrapped(text) || countItems(joined) === 1) return joined;
  throw badText('each line may be base64 of its own, and one of them damaged; to join the lines, say --from base64');
}

/** The same, or nothing if it is not base64. */
export function asBase64(text: string): Uint8Array | undefined {
  try {
    return readBase64(text);
  } catch {
    return undefined;
  }
}
