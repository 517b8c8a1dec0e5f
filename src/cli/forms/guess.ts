// The one place that decides which form an input has. The first rule that holds wins.
import { readBase64 } from './base64';
import { annotated, commented } from './commented';
import { dump } from './dump';
import { type TextForm, type Told, unquote } from './form';
import { bytesOfHex } from './hex';
import { json, readEnvelope } from './json';
import { list } from './list';
import { pem } from './pem';
import { psql } from './psql';
import { python } from './python';
import type { Sample } from './sample';

/** The values of `--from`. */
export const FORMS = ['raw', 'hex', 'base64', 'dump', 'list', 'literal', 'pem', 'json', 'envelope'] as const;

export type Form = (typeof FORMS)[number];

export interface Rule {
  /** What the input is then taken for. */
  readonly name: string;
  readonly form: Form;
  holds(sample: Sample, isNamed?: boolean): boolean;
  /** Raw bytes need no reading. */
  read?(sample: Sample, told: Told): Uint8Array;
  /** Whether it goes by marks that only this form has. */
  readonly isMarked?: true;
  /** Whether it could be wrong, so that the command says what it took the input for. */
  readonly isDoubtful?: true;
}

const marked = (name: string, form: Form, { isMarked, read }: TextForm): Rule => ({
  name,
  form,
  isMarked: true,
  holds: ({ text }, isNamed) => isMarked(text, isNamed),
  read: ({ text }, told) => read(text, told),
});
const raw = (name: string, holds: Rule['holds']): Rule => ({ name, form: 'raw', holds, isDoubtful: true });
const hex = (name: string, holds: Rule['holds']): Rule => ({
  name,
  form: 'hex',
  holds,
  read: (s) => bytesOfHex(s.hex),
});
const base64 = (name: string, holds: Rule['holds']): Rule => ({
  name,
  form: 'base64',
  holds,
  read: (s, told) => readBase64(s.text, told),
});

/** Hex or a colour code, as text starts that has picked up a byte which no text has. */
const STARTS_AS_TEXT = /^\s*([\da-f]{4}|\p{Cc}\[[\d;]*m)/iu;

/** Base64 is broken only at the ends of lines, so words with spaces between them are prose. */
const PROSE = /[^\s\w+/=-]|\S \S|^\s*$/;

const RULES: readonly Rule[] = [
  raw('text with bytes that are not text', (s) => s.isBinary && STARTS_AS_TEXT.test(s.text)),
  { name: 'binary', form: 'raw', holds: (s) => s.isBinary },
  raw('printable text', (s) => s.isRawItem && ![undefined, 'json'].includes(markedRule(s)?.form)),
  marked('what --annotate prints', 'dump', annotated),
  marked('a hex dump', 'dump', dump),
  marked('hex with comments', 'dump', commented),
  marked("psql's table", 'literal', psql),
  marked("Python's bytes literal", 'literal', python),
  marked('a list of bytes', 'list', list),
  marked('JSON', 'json', json),
  marked('PEM', 'pem', pem),
  { name: 'an envelope', form: 'envelope', holds: () => false, read: (s, told) => readEnvelope(s.text, told) },
  hex('hex', (s) => s.hex.digits > 0 && s.hex.strays === 0),
  base64('base64', (s) => s.base64Items === 1),
  hex('damaged hex', (s) => s.isNearlyHex),
  raw('printable text', (s) => s.base64Items === 0 && s.isRawItem),
  // An argument that is no more than this may be the misspelt name of a file.
  base64('base64', (s) => s.raw !== undefined && (s.base64Items > 0 || !PROSE.test(unquote(s.text)))),
];

export const markedRule = (sample: Sample): Rule | undefined =>
  RULES.find((rule) => rule.isMarked && rule.holds(sample));

/** The rule for an input, if it has a form. `--from` leaves only that form's rules, and the last if none of them holds. */
export function ruleFor(sample: Sample, from?: Form): Rule | undefined {
  if (from === undefined) return RULES.find((rule) => rule.holds(sample));
  const rules = RULES.filter(({ form }) => form === from);
  return rules.find((rule) => rule.isMarked && rule.holds(sample, true)) ?? rules.at(-1);
}
