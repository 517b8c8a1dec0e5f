// Reads base64 or base64url, with or without padding.
import { quote } from '../../core/bytes/quote';
import { badText, countItems, replaceEach, unquote } from './form';

/** Iterates over the lines lazily, because an array of short lines needs many times the memory of their text. */
const linesIn = (text: string): Iterable<RegExpExecArray> => text.matchAll(/\S+/g);

/**
 * Returns whether a line other than the last is padded or ends inside a group of four characters. Only then does it
 * matter whether the lines are decoded together or separately.
 */
function hasUnevenLine(text: string): boolean {
  for (const { 0: line, index } of linesIn(text)) {
    if (index + line.length < text.length && (line.length % 4 !== 0 || line.endsWith('='))) return true;
  }
  return false;
}

/** Returns whether the text looks wrapped: before its last line it has at least two, all of the same length. */
function isWrapped(text: string): boolean {
  let [count, width] = [0, 0];
  for (const { 0: line, index } of linesIn(text)) {
    if (count++ === 0) width = line.length;
    else if (line.length !== width && index + line.length < text.length) return false;
  }
  return count > 2;
}

function readJoined(text: string): Uint8Array {
  const bare = text.replace(/=(\s*=)?$/, '');
  const invalid = /[^\s\w+/-]/.exec(bare);
  if (invalid) throw badText(`expected base64, found ${quote(invalid[0])} at character ${invalid.index}`);
  const digits = replaceEach(bare, /\s+/g, () => '');
  if (digits.length % 4 === 1) throw badText('expected base64, found one character too many or too few');
  return Buffer.from(digits, 'base64');
}

/** Decodes each line separately. Returns `undefined` unless every line decodes to complete items. */
function readLineByLine(text: string): Uint8Array | undefined {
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

/** Decodes one base64 text, which may be wrapped, or lines that each encode complete items. */
export function readBase64(pasted: string, { isFormGiven } = { isFormGiven: true }): Uint8Array {
  const text = unquote(pasted).trimEnd();
  if (!hasUnevenLine(text)) return readJoined(text);
  const separate = readLineByLine(text);
  if (separate) return separate;
  const joined = readJoined(text);
  if (isFormGiven || isWrapped(text) || countItems(joined) === 1) return joined;
  throw badText('each line may be base64 of its own, and one of them damaged; to join the lines, say --from base64');
}

/** Decodes as `readBase64` does, but returns `undefined` if the text is not base64. */
export function asBase64(text: string): Uint8Array | undefined {
  try {
    return readBase64(text);
  } catch {
    return undefined;
  }
}
