// Dates: tags 0 and 1 (RFC 8949 §3.4.1, §3.4.2), and 100 and 1004 (RFC 8943). In this file, `at` is the offset of the
// tag, where faults are reported.
import { quote } from '../../core/bytes/quote';
import { CborTag } from '../../core/format/enums';
import { Fault } from '../../core/format/fault';
import { floatAt } from '../../core/format/float';
import { argumentAt, integerAt, isInteger } from '../../core/format/head';
import { textAt } from '../../core/format/strings';
import { wrongContent } from '../../core/format/tag';
import { readItem } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import { MAX_SHOWN_BYTES } from '../../core/scan/path';
import { tagContent } from './content';

export const DAYS_TAG = 100;
export const DAY_TEXT_TAG = 1004;

/**
 * Matches the layout of RFC 3339's `date-time`, with the upper-case `T` and `Z` that RFC 8949 §3.4.1 adopts from RFC
 * 4287 §3.3. The text's digits are replaced with zeros before matching, because engines keep the last matched text in
 * the global `RegExp.input`, where other code could read it.
 */
const LAYOUT = /^0000-00-00T00:00:00(?:\.(0+))?(?:Z|([+-])00:00)$/;

const LEAP_SECOND = 60;

function parseDateTime(text: string): Date | undefined {
  const layout = LAYOUT.exec([...'123456789'].reduce((masked, digit) => masked.replaceAll(digit, '0'), text));
  if (!layout) return undefined;
  const [, fraction = '', sign] = layout;
  const pairAt = (at: number): number => Number(text.slice(at, at + 2));
  const [century, years, month, day, hour, minute, second] = [0, 2, 5, 8, 11, 14, 17].map(pairAt);
  const [zoneHours, zoneMinutes] = sign ? [text.length - 5, text.length - 2].map(pairAt) : [0, 0];
  if (hour > 23 || minute > 59 || second > LEAP_SECOND || zoneHours > 23 || zoneMinutes > 59) return undefined;
  const milliseconds = Number(text.slice(20, 20 + Math.min(3, fraction.length)).padEnd(3, '0'));

  const date = new Date(0);
  date.setUTCFullYear(100 * century + years, month - 1, day);
  // `Date` rolls a day that does not exist over into another month.
  if (date.getUTCMonth() !== month - 1) return undefined;
  const zone = (sign === '-' ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  date.setUTCHours(hour, minute - zone, second, milliseconds);
  // A leap second can only end a month in UTC (RFC 3339 §5.7). `Date` has none, so it becomes the following second.
  const startsMonth = date.getUTCDate() === 1 && date.getUTCHours() === 0 && date.getUTCMinutes() === 0;
  return second !== LEAP_SECOND || startsMonth ? date : undefined;
}

/** Parses the text of tag 0. */
export function dateOfText(text: string, at: number): Date {
  const date = parseDateTime(text);
  if (date) return date;
  throw wrongContent(CborTag.DateTimeString, 'an RFC 3339 date and time', quote(text.slice(0, MAX_SHOWN_BYTES)), at);
}

/** Parses the text of tag 1004, and returns midnight UTC on that day. */
export function dateOfDay(text: string, at: number): Date {
  const date = parseDateTime(`${text}T00:00:00Z`);
  if (date) return date;
  throw wrongContent(DAY_TEXT_TAG, 'an RFC 3339 date', quote(text.slice(0, MAX_SHOWN_BYTES)), at);
}

/** Converts seconds since 1970 to a `Date`, rounded to the millisecond. */
export function dateOfSeconds(seconds: number, at: number): Date {
  const date = new Date(Math.round(seconds * 1000));
  if (Number.isNaN(date.getTime())) throw new Fault('invalid-tag', 'a time that a Date can hold', `${seconds} s`, at);
  return date;
}

function dateAt(bytes: Uint8Array, start: number, end: number): Date {
  const content = tagContent(bytes, start, [CborTag.DateTimeString, CborTag.UnixTimeSeconds]);
  if (argumentAt(bytes, start) === CborTag.DateTimeString) return dateOfText(textAt(bytes, content, end), start);
  return dateOfSeconds(isInteger(bytes[content]) ? integerAt(bytes, content) : floatAt(bytes, content), start);
}

/**
 * Reads tag 0 (an RFC 3339 string) or tag 1 (seconds since 1970) as a `Date`, with millisecond precision.
 * @throws CborContentException `invalid-tag` for any other item or a time that does not exist, `invalid-utf8`, and what
 *   `skipValue` throws
 */
export function readDate(reader: CborReader): Date {
  return readItem(reader, dateAt);
}
