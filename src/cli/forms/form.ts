// What the readers of text share.
import { quote } from '../../bytes/quote';
import { DEFAULT_DEPTH } from '../../reader/options';
import type { Rules } from '../../scan/scanner';
import { endOfWhole } from '../../scan/whole';
import { CommandError, Status } from '../status';

/** The pointer of `--field`, and whether any input was JSON to follow it in. */
export interface Field {
  readonly pointer: string;
  isUsed: boolean;
}

/** The surroundings of a string in a JSON document. */
export interface JsonContext {
  /** The keys that lead to the string, from the innermost outwards and without the indexes of arrays. */
  readonly keys: readonly string[];
  /** The object or array that holds the string. */
  readonly siblings: Readonly<Record<string, unknown>>;
}

/** What the user has said about the input, and how to tell them of a guess. */
export interface Told {
  /** Whether `--from` named the form. A reader then takes what it would not dare to guess. */
  readonly isNamed: boolean;
  readonly field: Field | undefined;
  /** Is told where in a JSON document the input was found, before that string is converted. It may throw. */
  readonly onJson?: (context: JsonContext) => void;
  /** Returns the bytes of a Cardano address that is written in Bech32 or Base58, or `undefined` for any other text. */
  readonly readAddress?: (text: string) => Uint8Array | undefined;
  readonly notify: (line: string) => void;
}

/** One way to write CBOR as text, which has marks that no other way has. */
export interface TextForm {
  isMarked(text: string, isNamed?: boolean): boolean;
  read(text: string, told: Told): Uint8Array;
}

const SHOWN_CHARACTERS = 40;
const BATCH_PARTS = 4096;

export const badText = (message: string): CommandError => new CommandError(Status.BadData, message);

export const NOT_CBOR_YET = 'it is not CBOR yet: this command reads CBOR, and does not write it';

/** The start of some text, for a message. */
export const shown = (text: string): string => quote(text.slice(0, SHOWN_CHARACTERS));

const QUOTED = /^(\s*(?:h(?='))?["'`“‘])([^"'`”’]*)["'`”’][\s,;]*$/;
const FENCE = '```';

/** Text without its Markdown fence. The opening is turned to spaces, so that positions and lines stay as they were. */
function unfence(text: string): string {
  const opening = /^\s*```\w*\r?\n/.exec(text)?.[0];
  const end = text.trimEnd().length - FENCE.length;
  if (opening === undefined || end < opening.length || !text.startsWith(FENCE, end)) return text;
  return opening.replace(/./g, ' ') + text.slice(opening.length, end);
}

/** The same as `text.replace`, which on a long text takes many times its size, since it keeps a node for each match. */
export function replaceEach(text: string, pattern: RegExp, replace: (match: string) => string): string {
  const batches: string[] = [];
  const parts: string[] = [];
  let end = 0;
  for (const { 0: match, index } of text.matchAll(pattern)) {
    if (parts.push(text.slice(end, index), replace(match)) >= BATCH_PARTS) batches.push(parts.splice(0).join(''));
    end = index + match.length;
  }
  return batches.concat(parts, text.slice(end)).join('');
}

/** Text without what pasting adds: a fence, spaces that do not break, and lines that end in a carriage return alone. */
export const tidy = (text: string): string =>
  unfence(replaceEach(text, /\r(?!\n)|\u00a0/g, (match) => (match === '\r' ? '\n' : ' ')));

/** Text without its quotes, at the same positions. */
export function unquote(text: string): string {
  const match = QUOTED.exec(text);
  return match ? ' '.repeat(match[1].length) + match[2] : text;
}

/** How many items some bytes are, if they are nothing but items that pass `rules`, else 0. */
export function countItems(bytes: Uint8Array | undefined, rules?: Rules): number {
  let count = 0;
  try {
    for (let at: number | undefined = 0; bytes && at < bytes.length; count++) {
      at = endOfWhole(bytes, at, bytes.length, DEFAULT_DEPTH, rules);
      if (at === undefined) return 0;
    }
  } catch {
    return 0;
  }
  return count;
}

/** Each line of some text with its number, without a list of them all. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const lineFeed = text.indexOf('\n', start);
    const end = lineFeed < 0 ? text.length : lineFeed;
    yield [text.slice(start, end).trimEnd(), number];
    start = end + 1;
  }
}
