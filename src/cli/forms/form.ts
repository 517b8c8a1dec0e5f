// Types and helpers that the readers of all the text forms share.
import { quote } from '../../core/bytes/quote';
import { DEFAULT_MAX_DEPTH } from '../../core/reader/options';
import type { ScanHooks } from '../../core/scan/scanner';
import { wellFormedEnd } from '../../core/scan/well-formed';
import { CommandError, Status } from '../status';

/** The JSON pointer of `--field`, and whether it has been applied to any input. */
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
  /** The whole document. */
  readonly document: unknown;
  /** Whether the string is a byte string of Plutus data that is written as JSON, and so is not CBOR. */
  readonly isInDatumJson: boolean;
}

/** The flags and callbacks that the reader of a text form needs. */
export interface FormOptions {
  /** Whether `--from` named the form. A reader then accepts input that is too ambiguous to accept on a guess. */
  readonly isFormGiven: boolean;
  readonly field: Field | undefined;
  /**
   * Called with the position of the input's string in a JSON document, before that string is converted. It may throw.
   */
  readonly onJson?: (context: JsonContext) => void;
  /** Returns the bytes of a Cardano address that is written in Bech32 or Base58, or `undefined` for any other text. */
  readonly readAddress?: (text: string) => Uint8Array | undefined;
  /** Writes a line to standard error, to report a guess. */
  readonly notify: (line: string) => void;
}

/** One way to write CBOR as text. `isMarked` says whether some text has markers that no other form has. */
export interface TextForm {
  isMarked(text: string, isFormGiven?: boolean): boolean;
  read(text: string, options: FormOptions): Uint8Array;
}

const MAX_SHOWN_CHARACTERS = 40;
const BATCH_PARTS = 4096;

/** Returns the error for input that cannot be converted to CBOR. */
export const badText = (message: string): CommandError => new CommandError(Status.BadData, message);

export const NOT_CBOR_YET = 'it is not CBOR yet: this command reads CBOR, and does not write it';

/** Quotes the start of some text, for a message. */
export const shown = (text: string): string => quote(text.slice(0, MAX_SHOWN_CHARACTERS));

const QUOTED = /^(\s*(?:h(?='))?["'`“‘])([^"'`”’]*)["'`”’][\s,;]*$/;
const FENCE = '```';

/** Removes a Markdown fence. The opening fence becomes spaces, so that positions and line numbers do not change. */
function unfence(text: string): string {
  const opening = /^\s*```\w*\r?\n/.exec(text)?.[0];
  const end = text.trimEnd().length - FENCE.length;
  if (opening === undefined || end < opening.length || !text.startsWith(FENCE, end)) return text;
  return opening.replace(/./g, ' ') + text.slice(opening.length, end);
}

/**
 * Replaces every match, as `text.replace` does. That method keeps a node for each match, so on a long text it needs
 * many times the text's memory.
 */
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

/** Undoes what pasting adds: a Markdown fence, non-breaking spaces, and a lone carriage return as a line break. */
export const tidy = (text: string): string =>
  unfence(replaceEach(text, /\r(?!\n)|\u00a0/g, (match) => (match === '\r' ? '\n' : ' ')));

/** Removes the quotes around the text, without changing the positions of the other characters. */
export function unquote(text: string): string {
  const match = QUOTED.exec(text);
  return match ? ' '.repeat(match[1].length) + match[2] : text;
}

/** Returns the number of items in `bytes`, or 0 unless they are all complete, well-formed and allowed by `rules`. */
export function countItems(bytes: Uint8Array | undefined, rules?: ScanHooks): number {
  let count = 0;
  try {
    for (let at: number | undefined = 0; bytes && at < bytes.length; count++) {
      at = wellFormedEnd(bytes, at, bytes.length, DEFAULT_MAX_DEPTH, rules);
      if (at === undefined) return 0;
    }
  } catch {
    return 0;
  }
  return count;
}

/** Yields each line with its number, without building an array of them. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const lineFeed = text.indexOf('\n', start);
    const end = lineFeed < 0 ? text.length : lineFeed;
    yield [text.slice(start, end).trimEnd(), number];
    start = end + 1;
  }
}
