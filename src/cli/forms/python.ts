import { badText, shown, type TextForm } from './form';

/** Matches what precedes the first literal. `pprint` splits a long literal into several, inside parentheses. */
const OPENING = /^\s*(?:(?:bytearray)?(\()\s*)?(?=b['"])/;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|([0-3][0-7]{2}|[0-7]{1,2}(?![0-7]))|([abfnrtv\\'"]))/y;
const LETTERS: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const unexpected = (expected: string, text: string, at: number): Error =>
  badText(
    `expected ${expected} in the bytes literal, found ${at < text.length ? shown(text.slice(at, at + 4)) : 'its end'} at character ${at}`,
  );

/** Returns the byte that the escape sequence at `at` stands for, and the length of that sequence. */
function escapeAt(text: string, at: number): [byte: number, length: number] {
  ESCAPE.lastIndex = at;
  const match = ESCAPE.exec(text);
  if (!match) throw unexpected('an escape', text, at);
  const [{ length }, hex, octal, letter] = match;
  return [letter ? (LETTERS[letter] ?? letter).charCodeAt(0) : parseInt(hex ?? octal, hex ? 16 : 8), length];
}

/** Reads a Python bytes literal, `b'…'`. */
export const python: TextForm = {
  isMarked: (text) => OPENING.test(text),

  read(untrimmed) {
    const text = untrimmed.trimEnd();
    const opening = OPENING.exec(text);
    if (!opening) throw badText("expected a literal such as b'\\x82\\x01\\x02', or psql's table of one bytea");
    const bytes = Buffer.alloc(text.length);
    let size = 0;
    let at = opening[0].length;
    while (/^b['"]/.test(text.slice(at, at + 2))) {
      const quote = text[at + 1];
      for (at += 2; text[at] !== quote;) {
        if (!(text[at] >= ' ' && text[at] <= '~')) throw unexpected('ASCII or a closing quote', text, at);
        const [byte, length] = text[at] === '\\' ? escapeAt(text, at) : [text.charCodeAt(at), 1];
        bytes[size++] = byte;
        at += length;
      }
      do at++;
      while (/\s/.test(text.charAt(at)));
    }
    const closing = opening[1] ? /^\)[,;]?$/ : /^[,;]?$/;
    if (!closing.test(text.slice(at))) throw unexpected(opening[1] ? 'a last )' : 'no more', text, at);
    return bytes.subarray(0, size);
  },
};
