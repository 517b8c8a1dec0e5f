// Phrases that describe what a rule expects, for error messages. The generator uses them too.
import { pluralize, quote } from '../../core/bytes/quote';
import type { CborMajorType } from '../../core/format/enums';
import { MAJOR_NAMES } from '../../core/format/head';

export const MAX_LISTED_NAMES = 8;

/** Describes a count from `min` to `max`, such as "1 to 3 items" or "at least 1 item". */
export function between(min: number, max: number, noun: string): string {
  if (min === max) return pluralize(max, noun);
  return max === Infinity ? `at least ${pluralize(min, noun)}` : `${min} to ${pluralize(max, noun)}`;
}

/** Lists `count` alternatives as "a, b or c". A long list is shortened, so `names` need only hold the first few. */
export function oneOf(names: readonly string[], count = names.length): string {
  if (count > MAX_LISTED_NAMES) {
    return `${names.slice(0, MAX_LISTED_NAMES - 1).join(', ')} or one of ${count - MAX_LISTED_NAMES + 1} others`;
  }
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names[names.length - 1]}` : (names[0] ?? 'nothing');
}

export function describeConstants(values: readonly unknown[] | ReadonlySet<unknown>): string {
  const names: string[] = [];
  for (const value of values) {
    if (names.push(typeof value === 'string' ? quote(value) : `${value}`) === MAX_LISTED_NAMES) break;
  }
  return oneOf(names, 'size' in values ? values.size : values.length);
}

export const describeIntegers = (min: number | bigint, max: number | bigint): string =>
  min === max
    ? `${min}`
    : `an integer${min === -Infinity ? '' : ` from ${min}`}${max === Infinity ? '' : ` to ${max}`}`;

export const describeString = (major: CborMajorType, min: number, max: number): string =>
  MAJOR_NAMES[major] + (min === 0 && max === Infinity ? '' : ` of ${between(min, max, 'byte')}`);

export const describeFloat = (bits: number): string => (bits === 64 ? 'a float' : `a float that fits in ${bits} bits`);
