// Escapes text from a schema, so that it cannot become code in a string literal, a property name or a comment.
import { quote } from '../../../core/bytes/quote';
import { isUnsafeToPrint } from '../../../toolkit/print/formatting';

const MAX_COMMENT_LINES = 60;

export const isIdentifier = (text: string): boolean => /^[a-z_$][\w$]*$/i.test(text);

/** Builds a string literal. Everything except printable ASCII is escaped, so that no character can be misread. */
export const stringLiteral = (text: string): string =>
  `'${quote(text, (code) => code > 0x7e)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;

/** Splits text into pieces of at most `width` characters, breaking after a space where possible. */
export function piecesOf(text: string, width: number): string[] {
  return text.match(new RegExp(`[^]{1,${width}}$|[^]{1,${width - 1}} |[^]{1,${width}}`, 'gu')) ?? [''];
}

/**
 * Makes one line safe to put in a comment. Tools obey directives in comments, such as `@__PURE__`,
 * `#__NO_SIDE_EFFECTS__`, `@ts-ignore`, `@license` and `# sourceMappingURL`. Each starts with `@`, with `#` before a
 * word, or with a comment's opening delimiter, so all of those are escaped.
 */
const safeLine = (line: string): string =>
  Array.from(line.replaceAll('\t', '  '), (char) => (char < ' ' || isUnsafeToPrint(char.charCodeAt(0)) ? ' ' : char))
    .join('')
    .replace(/\*(?=\/)|\/(?=\*)/g, '$&\\')
    .replace(/@|#(?= ?[a-z_])/gi, (mark) => (mark === '@' ? '\\x40' : '\\x23'))
    .trimEnd();

/** Wraps text into escaped comment lines of at most `width` characters. A long text is truncated. */
export function commentLines(text: string, width: number): string[] {
  const shown = text.slice(0, MAX_COMMENT_LINES * width);
  const lines = shown
    .split(/\r\n?|\n/)
    .flatMap((line) => piecesOf(safeLine(line), width).map((piece) => piece.trimEnd()));
  const isWhole = shown === text && lines.length <= MAX_COMMENT_LINES;
  return isWhole ? lines : [...lines.slice(0, MAX_COMMENT_LINES / 4), '  ...'];
}
