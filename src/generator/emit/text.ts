// Keeping a schema's text mere text: in strings, as property names, and in comments.
import { quote } from '../../bytes/quote';
import { isUnsafe } from '../../print/pieces';

const MOST_COMMENT_LINES = 60;

export const isIdentifier = (text: string): boolean => /^[a-z_$][\w$]*$/i.test(text);

/** Escapes all but printable ASCII, so that no character of a schema can be mistaken. */
export const stringLiteral = (text: string): string =>
  `'${quote(text, (code) => code > 0x7e)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;

/** Some text in pieces of at most `width` characters, cut after a space where there is one. */
export function piecesOf(text: string, width: number): string[] {
  return text.match(new RegExp(`[^]{1,${width}}$|[^]{1,${width - 1}} |[^]{1,${width}}`, 'gu')) ?? [''];
}

/**
 * Tools take orders from comments: `@__PURE__`, `#__NO_SIDE_EFFECTS__`, `@ts-ignore`, `@license`, `# sourceMappingURL`.
 * Each starts with `@`, with `#` before a word, or with a comment's own opening, so those are written as escapes.
 */
const safeLine = (line: string): string =>
  Array.from(line.replaceAll('\t', '  '), (char) => (char < ' ' || isUnsafe(char.charCodeAt(0)) ? ' ' : char))
    .join('')
    .replace(/\*(?=\/)|\/(?=\*)/g, '$&\\')
    .replace(/@|#(?= ?[a-z_])/gi, (mark) => (mark === '@' ? '\\x40' : '\\x23'))
    .trimEnd();

/** The lines of a comment of some text, each at most `width` long. A long one is cut short. */
export function commentLines(text: string, width: number): string[] {
  const shown = text.slice(0, MOST_COMMENT_LINES * width);
  const lines = shown
    .split(/\r\n?|\n/)
    .flatMap((line) => piecesOf(safeLine(line), width).map((piece) => piece.trimEnd()));
  const isWhole = shown === text && lines.length <= MOST_COMMENT_LINES;
  return isWhole ? lines : [...lines.slice(0, MOST_COMMENT_LINES / 4), '  ...'];
}
