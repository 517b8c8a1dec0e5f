import { quote } from '../bytes/quote';
import { badArgument, checkChoice, checkOptions } from '../reader/arguments';
import { emit } from './emit/emit';
import { SchemaFault, toCddlError } from './error';
import { parse } from './parse/parser';
import { plan } from './plan/plan';
import type { Plan } from './plan/shapes';
import { gather } from './resolve/definitions';
import { resolve } from './resolve/resolver';

/** What `generate` makes. */
export interface CddlOptions {
  /** The rules that get a `decode…` function. By default, the first rule. */
  rules?: readonly string[];
  /** The rules whose value comes with its original bytes, as from `readWithBytes`. */
  keepBytes?: readonly string[];
  /** With `'hex'`, byte strings are given as hex. By default they are `Uint8Array`s. */
  bytes?: 'hex';
}

/** Of all the texts together. */
export const MOST_CHARACTERS = 1_000_000;

const START = { text: 0, offset: 0 };

function checkTexts(name: string, value: readonly string[]): void {
  if (!Array.isArray(value) || !Array.from(value).every((each) => typeof each === 'string')) {
    throw badArgument(name, 'an array of strings');
  }
}

function checkLength(texts: readonly string[]): void {
  let room = MOST_CHARACTERS;
  for (const [text, { length }] of texts.entries()) {
    if (length > room) {
      throw new SchemaFault(`the schema has more than ${MOST_CHARACTERS} characters`, { text, offset: room });
    }
    room -= length;
  }
}

function planOf(
  texts: readonly string[],
  { rules = [], keepBytes = [], bytes }: CddlOptions,
): { plan: Plan; roots: readonly string[] } {
  checkTexts('rules', rules);
  checkTexts('keepBytes', keepBytes);
  if (bytes !== undefined) checkChoice('bytes', bytes, ['hex']);
  checkLength(texts);
  const parsed = texts.map(parse);
  const [first] = parsed.flat();
  if (!first) throw new SchemaFault('the schema has no rule', START);
  const assignments = gather(parsed);
  const roots = rules.length > 0 ? [...new Set(rules)] : [first.name];
  for (const [option, names] of [
    ['rules', roots],
    ['keepBytes', keepBytes],
  ] as const) {
    const unknown = names.find((name) => !assignments.has(name));
    if (unknown !== undefined) throw badArgument(option, `rules of the schema, which has no ${quote(unknown)}`, true);
  }
  return { plan: plan(resolve(assignments, roots), keepBytes, bytes === 'hex'), roots };
}

/** Runs the stages up to the plan, and then `write`. */
export function compile<T>(
  sources: readonly string[],
  options: CddlOptions,
  write: (plan: Plan, roots: readonly string[]) => T,
): T {
  checkTexts('texts', sources);
  const texts = sources.map((text) => text.replace(/^\ufeff/, ''));
  try {
    const planned = planOf(texts, checkOptions(options));
    return write(planned.plan, planned.roots);
  } catch (error) {
    if (error instanceof SchemaFault) throw toCddlError(error, texts);
    // Each kind of nesting has its limit, but a schema near several at once can still fill the stack.
    const isOverflow = error instanceof Error && /call stack|too much recursion|string length/i.test(error.message);
    throw isOverflow
      ? toCddlError(new SchemaFault('the schema is too deeply nested or too large', START), texts)
      : error;
  }
}

/**
 * The TypeScript source of deserializers for a CDDL schema (RFC 8610, RFC 9682). The schema may come in several texts,
 * and an `=` in a later one replaces the rule of an earlier one.
 * @throws CddlError for a fault in the schema, or for what is not supported
 * @throws TypeError or RangeError for a bad argument, such as a rule that the schema lacks
 */
export function generate(texts: string | readonly string[], options: CddlOptions = {}): string {
  return compile(typeof texts === 'string' ? [texts] : texts, options, emit);
}
