// Base64 or base64url, with or without padding.
import { quote } from '../../bytes/quote';
import { badText, countItems, unquote } from './form';

/** A line that ends inside a group of four characters gives other bytes joined to the next than apart from it. */
function hasUnevenLine(text: string): boolean {
  for (const { 0: line, index } of text.matchAll(/\S+/g)) {
    if (index + line.length < text.length && (line.length % 4 !== 0 || line.endsWith('='))) return true;
  }
  return false;
}

/** A text that has been wrapped has lines of one length. */
const isWrapped = (lines: string[]): boolean =>
  lines.length > 2 && lines.slice(1, -1).every(({ length }) => length === lines[0].length);

function readOne(text: string): Uint8Array {
  const bare = text.replace(/=(\s*=)?$/, '');
  const stray = /[^\s\w+/-]/.exec(bare);
  if (stray) throw badText(`expected base64, found ${quote(stray[0])} at character ${stray.index}`);
  const digits = bare.replace(/\s/g, '');
  if (digits.length % 4 === 1) throw badText('expected base64, found one character too many or too few');
  return Buffer.from(digits, 'base64');
}

/** One text, which may be wrapped, or a text of whole items on each line. */
export function readBase64(pasted: string, { isNamed } = { isNamed: true }): Uint8Array {
  const text = unquote(pasted).trimEnd();
  if (!hasUnevenLine(text)) return readOne(text);
  const lines = text.trimStart().split(/\s+/);
  const isWhole = (line: string): boolean => countItems(asBase64(line)) > 0;
  if (lines.every(isWhole)) return Buffer.concat(lines.map(readOne));
  const joined = readOne(text);
  if (isNamed || isWrapped(lines) || countItems(joined) === 1) return joined;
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
