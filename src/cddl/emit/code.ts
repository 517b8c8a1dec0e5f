// Small pieces of source text. All that comes from a schema goes through `literal`, `property` or `comment`.
import { quote } from '../../bytes/quote';
import { LINE_BREAK } from '../error';
import { isUnsafe } from '../../print/pieces';

/** Lines are broken where they would be longer than this, as far as that is easy. */
const WIDTH = 100;

const MOST_COMMENT_LINES = 60;

/** Statements, and then an expression that must be evaluated once, before anything else is read. */
export interface Code {
  readonly before: readonly string[];
  readonly value: string;
}

export const expression = (value: string): Code => ({ before: [], value });

export const isIdentifier = (text: string): boolean => /^[a-z_$][\w$]*$/i.test(text);

/** Escapes all but printable ASCII, so that no character of a schema can be mistaken. */
const stringLiteral = (text: string): string =>
  `'${quote(text, (code) => code > 0x7e)
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part))}'`;

export function literal(value: string | number | bigint | boolean | null | undefined): string {
  if (typeof value === 'string') return stringLiteral(value);
  return typeof value === 'bigint' ? `${value}n` : `${value}`;
}

/** An integer as a `number` if that is exact. */
export const integer = (value: bigint): string => literal(Number.isSafeInteger(Number(value)) ? Number(value) : value);

/** A name as the key of an object literal. Names have only letters and digits, so none is `__proto__`. */
export const property = (name: string): string => (isIdentifier(name) ? name : stringLiteral(name));

export const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');

export const block = (head: string, statements: readonly string[]): string =>
  `${head && `${head} `}{\n${statements.map((statement) => `${indented(statement)}\n`).join('')}}`;

const isShort = (text: string): boolean => text.length <= WIDTH && !text.includes('\n');

/** `head statement` on one line if it is alone and fits, else a block. */
export const clause = (head: string, statements: readonly string[]): string =>
  statements.length === 1 && isShort(`${head} ${statements[0]}`) ? `${head} ${statements[0]}` : block(head, statements);

/** An object literal, or with `;` an object type. */
export function braces(members: readonly string[], separator = ','): string {
  const line = members.length === 0 ? '{}' : `{ ${members.join(`${separator} `)} }`;
  return line.length <= WIDTH - 30 && isShort(line)
    ? line
    : block(
        '',
        members.map((member) => member + separator),
      );
}

/** The members of a union type. */
export function alternatives(types: readonly string[]): string {
  const unique = [...new Set(types)];
  if (unique.length <= 1 || isShort(unique.join(' | '))) return unique.join(' | ') || 'never';
  const lines: string[] = [];
  for (const type of unique) {
    const joined = `${lines[lines.length - 1]} | ${type}`;
    if (lines.length > 0 && !type.includes('{') && isShort(joined)) lines[lines.length - 1] = joined;
    else lines.push(`| ${type.replaceAll('\n', '\n  ')}`);
  }
  return `\n${indented(lines.join('\n'))}`;
}

/** A schema's text as a doc comment, which it can neither end nor give a tag. */
export function comment(source: string): string {
  const safe = (line: string): string =>
    Array.from(line.replaceAll('\t', '  '), (char) => (char < ' ' || isUnsafe(char.charCodeAt(0)) ? ' ' : char))
      .join('')
      .replaceAll('*/', '*\\/')
      .replaceAll('@', '\\@')
      .trimEnd();
  const lines = source.split(LINE_BREAK).map(safe);
  if (lines.length === 1) return `/** ${lines[0]} */`;
  const left = lines.length - MOST_COMMENT_LINES / 4;
  const shown = lines.length > MOST_COMMENT_LINES ? [...lines.slice(0, -left), `  ; and ${left} more lines`] : lines;
  return ['/**', ...shown.map((line) => ` * ${line}`.trimEnd()), ' */'].join('\n');
}

/** A long union starts on a line of its own. */
export const typeDeclaration = (name: string, type: string): string =>
  `type ${name} =${type.startsWith('\n') ? '' : ' '}${type};`;
