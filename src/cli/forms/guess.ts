// Detects which form an input has. The rules are tried in order, and the first that matches decides.
import { readBase64 } from './base64';
import { annotated, commented } from './commented';
import { dump } from './dump';
import { type FormOptions, type TextForm, unquote } from './form';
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

/** A test for one form of input, with the reader for that form. */
export interface Rule {
  /** What messages call input that this rule matches. */
  readonly name: string;
  readonly form: Form;
  matches(sample: Sample, isFormGiven?: boolean): boolean;
  /** Converts the text to bytes. Rules for raw CBOR have no such function. */
  read?(sample: Sample, options: FormOptions): Uint8Array;
  /** Whether the rule looks for markers that only this form has. */
  readonly isMarked?: true;
  /** Whether the guess could be wrong, in which case the command reports it on standard error. */
  readonly isUncertain?: true;
}

const marked = (name: string, form: Form, { isMarked, read }: TextForm): Rule => ({
  name,
  form,
  isMarked: true,
  matches: ({ text }, isFormGiven) => isMarked(text, isFormGiven),
  read: ({ text }, options) => read(text, options),
});
const raw = (name: string, matches: Rule['matches']): Rule => ({ name, form: 'raw', matches, isUncertain: true });
const hex = (name: string, matches: Rule['matches']): Rule => ({
  name,
  form: 'hex',
  matches,
  read: (s) => bytesOfHex(s.hex),
});
const base64 = (name: string, matches: Rule['matches']): Rule => ({
  name,
  form: 'base64',
  matches,
  read: (s, options) => readBase64(s.text, options),
});

/** Matches input that starts with hex or an ANSI colour code. If it has binary bytes too, it may be damaged text. */
const STARTS_AS_TEXT = /^\s*([\da-f]{4}|\p{Cc}\[[\d;]*m)/iu;

/**
 * Matches text that is not base64: it is blank, has other characters, or has spaces between words. Base64 is split only
 * at line breaks.
 */
const PROSE = /[^\s\w+/=-]|\S \S|^\s*$/;

const RULES: readonly Rule[] = [
  raw('text with bytes that are not text', (s) => s.isBinary && STARTS_AS_TEXT.test(s.text)),
  { name: 'binary', form: 'raw', matches: (s) => s.isBinary },
  raw('printable text', (s) => s.isRawItem && ![undefined, 'json'].includes(markedRule(s)?.form)),
  marked('what --annotate prints', 'dump', annotated),
  marked('a hex dump', 'dump', dump),
  marked('hex with comments', 'dump', commented),
  marked("psql's table", 'literal', psql),
  marked("Python's bytes literal", 'literal', python),
  marked('a list of bytes', 'list', list),
  marked('JSON', 'json', json),
  marked('PEM', 'pem', pem),
  { name: 'an envelope', form: 'envelope', matches: () => false, read: (s, options) => readEnvelope(s.text, options) },
  hex('hex', (s) => s.hex.digits > 0 && s.hex.invalidCount === 0),
  base64('base64', (s) => s.base64Items === 1),
  hex('damaged hex', (s) => s.isNearlyHex),
  raw('printable text', (s) => s.base64Items === 0 && s.isRawItem),
  // This rule is not for arguments, because an argument that merely looks like base64 may be a misspelt file name.
  base64('base64', (s) => s.raw !== undefined && (s.base64Items > 0 || !PROSE.test(unquote(s.text)))),
];

/** Returns the first rule whose markers the text has. */
export const markedRule = (sample: Sample): Rule | undefined =>
  RULES.find((rule) => rule.isMarked && rule.matches(sample));

/**
 * Returns the rule for an input, or `undefined` if it is in no known form. With `--from`, only that form's rules are
 * considered, and the last of them is used if no markers are found.
 */
export function ruleFor(sample: Sample, from?: Form): Rule | undefined {
  if (from === undefined) return RULES.find((rule) => rule.matches(sample));
  const rules = RULES.filter(({ form }) => form === from);
  return rules.find((rule) => rule.isMarked && rule.matches(sample, true)) ?? rules.at(-1);
}
