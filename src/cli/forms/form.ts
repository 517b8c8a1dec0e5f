// What the readers of text share.
import { quote } from '../../bytes/quote';
import { CborReader } from '../../reader/reader';
import { readValue } from '../../value/decode';
import { CommandError, Status } from '../status';

/** The pointer of `--field`, and whether any input was JSON to follow it in. */
export interface Field {
  readonly pointer: string;
  isUsed: boolean;
}

/** What the user has said about the input. */
export interface Told {
  /** Whether `--from` named the form. A reader then takes what it would not dare to guess. */
  readonly isNamed: boolean;
  readonly field: Field | undefined;
}

/** One way to write CBOR as text. */
export interface TextForm {
  /** Whether text has marks that only this form has. Hex and base64 have none. */
  isMarked?(text: string, isNamed?: boolean): boolean;
  read(text: string, told: Told): Uint8Array;
}

const SHOWN_CHARACTERS = 40;

export const badText = (message: string): CommandError => new CommandError(Status.BadData, message);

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

/** Text without what pasting adds: a fence, spaces that do not break, and lines that end in a carriage return alone. */
export const tidy = (text: string): string => unfence(text.replace(/\r(?!\n)/g, '\n').replaceAll('\u00a0', ' '));

/** Text without its quotes, at the same positions. */
export function unquote(text: string): string {
  const match = QUOTED.exec(text);
  return match ? ' '.repeat(match[1].length) + match[2] : text;
}

/** How many items some bytes are, if they are nothing but readable items, else 0. */
export function countItems(getBytes: () => Uint8Array): number {
  try {
    const reader = new CborReader(getBytes(), { zeroCopy: true });
    let count = 0;
    for (; reader.hasNext(); count++) readValue(reader, { maps: 'entries' });
    return count;
  } catch {
    return 0;
  }
}

/** Whether some bytes are exactly one well-formed item. */
export function isOneWholeItem(bytes: Uint8Array): boolean {
  try {
    const reader = new CborReader(bytes);
    reader.skipValue();
    return !reader.hasNext();
  } catch {
    return false;
  }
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
