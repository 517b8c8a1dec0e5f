// The forms in which people have CBOR as text, and which of them some text is.
import { CborException } from '../../format/errors';
import { CommandError } from '../status';
import { base64 } from './base64';
import { causeOf, DECODED } from './causes';
import { annotated, commented } from './commented';
import { dump } from './dump';
import { badText, countItems, type Field, type TextForm, tidy, unquote } from './form';
import { bareHex, hex, isDamagedHex } from './hex';
import { envelope, json } from './json';
import { list } from './list';
import { pem } from './pem';
import { psql } from './psql';
import { python } from './python';

/** The readers of each form, in the order in which their marks are looked for. With no mark, `--from` takes the last. */
const READERS = {
  dump: [annotated, dump, commented],
  literal: [psql, python],
  list: [list],
  json: [json],
  pem: [pem],
  envelope: [envelope],
  hex: [hex],
  base64: [base64],
} satisfies Record<string, TextForm[]>;

type TextFormName = keyof typeof READERS;
export type Form = 'raw' | TextFormName;

const TEXT_FORMS = Object.keys(READERS) as TextFormName[];

/** The values of `--from`. */
export const FORMS: readonly Form[] = ['raw', 'hex', 'base64', 'dump', 'list', 'literal', 'pem', 'json', 'envelope'];

/** What the flags say about the input. */
export interface InputOptions {
  readonly from: Form | undefined;
  readonly field: Field | undefined;
}

const markedReader = (form: TextFormName, text: string, isNamed = false): TextForm | undefined =>
  (READERS[form] as TextForm[]).find((reader) => reader.isMarked?.(text, isNamed));

/** The form whose marks some text has, if any. */
export function markedForm(pasted: string): TextFormName | undefined {
  const text = tidy(pasted);
  return TEXT_FORMS.find((form) => markedReader(form, text));
}

/**
 * The form of some text, or nothing if it has none. `raw` is the file that it came from, which may be CBOR that happens
 * to be printable. An argument has no such file, and is base64 only if it is plainly so: it may be a misspelt name.
 */
export function guessForm(pasted: string, raw?: Uint8Array): Form | undefined {
  const text = tidy(pasted);
  const isRawItem = (): boolean => raw !== undefined && countItems(() => raw) === 1;
  const marked = markedForm(text);
  if (marked) return marked !== 'json' && isRawItem() ? 'raw' : marked;
  const characters = bareHex(text).replace(/\s/g, '');
  if (characters === '') return undefined;
  if (!/[^\da-f]/i.test(characters)) return 'hex';
  const base64Items = countItems(() => base64.read(text));
  if (base64Items === 1) return 'base64';
  if (isDamagedHex(text, characters)) return 'hex';
  if (!raw) return undefined;
  if (base64Items === 0 && isRawItem()) return 'raw';
  // Words with spaces between them are prose. Base64 is broken only at the ends of lines.
  return /[^\s\w+/=-]|\S \S/.test(unquote(text)) && base64Items === 0 ? undefined : 'base64';
}

/** The error for text that has no form. */
export function formless(text: string): CommandError {
  const cause = causeOf(tidy(text)) || (text.includes('\ufffd') ? `\n${DECODED}` : '');
  return badText(`the input is text, in no form that --help lists; if it is CBOR, say --from raw${cause}`);
}

/** The bytes that text stands for. */
export function readForm(form: TextFormName, pasted: string, { from, field }: InputOptions): Uint8Array {
  const text = tidy(pasted);
  const isNamed = from !== undefined;
  const reader: TextForm = markedReader(form, text, isNamed) ?? READERS[form].at(-1)!;
  try {
    return reader.read(text, { isNamed, field });
  } catch (error) {
    if (!(error instanceof CborException || error instanceof CommandError)) throw error;
    const code = error instanceof CborException ? `${error.code}: ` : '';
    throw badText(code + error.message + causeOf(text, form === 'dump'));
  }
}
