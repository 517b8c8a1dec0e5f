import { CborTag } from '../format/enums';
import { Fault } from '../format/fault';
import { floatAt } from '../format/float';
import { argumentAt, integerAt, isInteger } from '../format/head';
import { Shown } from '../format/path';
import { quote } from '../format/quote';
import { textAt } from '../format/strings';
import { wrongContent } from '../format/tag';
import { READ_ITEM } from '../reader/item';
import type { CborReader } from '../reader/reader';
import { tagContent } from './content';

/** RFC 3339's `date-time`, with the upper-case `T` and `Z` that RFC 8949 §3.4.1 takes from RFC 4287 §3.3. */
const DATE_TIME =
  /^(\d{4})-(\d\d)-(\d\d)T([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.(\d+))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/;

const LEAP_SECOND = 60;

function fromText(text: string): Date | undefined {
  const match = DATE_TIME.exec(text);
  if (match === null) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map(Number);
  const [fraction = '', sign = '+', zoneHours = '0', zoneMinutes = '0'] = match.slice(7);

  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  // `Date` rolls a day that does not exist over into another month.
  if (date.getUTCMonth() !== month - 1) return undefined;
  const zone = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  date.setUTCHours(hour, minute - zone, second, Number(fraction.slice(0, 3).padEnd(3, '0')));
  // A leap second ends a month in UTC (RFC 3339 §5.7). `Date` has none, so it reads as the second after it.
  const startsMonth = date.getUTCDate() === 1 && date.getUTCHours() === 0 && date.getUTCMinutes() === 0;
  return second !== LEAP_SECOND || startsMonth ? date : undefined;
}

function dateAt(bytes: Uint8Array, start: number, end: number): Date {
  const content = tagContent(bytes, start, [CborTag.DateTimeString, CborTag.UnixTimeSeconds]);
  if (argumentAt(bytes, start) === CborTag.DateTimeString) {
    const text = textAt(bytes, content, end);
    const date = fromText(text);
    if (date === undefined) {
      throw wrongContent(
        CborTag.DateTimeString,
        'an RFC 3339 date and time',
        quote(text.slice(0, Shown.KeyBytes)),
        start,
      );
    }
    return date;
  }
  const seconds = isInteger(bytes[content]) ? integerAt(bytes, content) : floatAt(bytes, content);
  const date = new Date(Math.round(seconds * 1000));
  if (Number.isNaN(date.getTime())) {
    throw new Fault('invalid-tag', 'a time that a Date can hold', `${seconds} s`, start);
  }
  return date;
}

/**
 * Reads tag 0 (an RFC 3339 string) or tag 1 (seconds since 1970), to the millisecond.
 * @throws CborContentException `invalid-tag` for any other item or a time that does not exist, `invalid-utf8`, and what
 *   `skipValue` may
 */
export function readDate(reader: CborReader): Date {
  return reader[READ_ITEM](dateAt);
}
