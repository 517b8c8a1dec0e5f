import { fromHex } from '../../reader/input';
import { badText, linesOf, shown, type TextForm } from './form';

/** A line of the table itself: a rule, the count of rows, or the head of an expanded record. */
const FRAME = /^(?:[-+\u2500-\u257f]{3,}|\(\d+ rows?\)|[-+\u2500-\u257f]{1,2}\[ RECORD \d+ \].*)\r?$/m;
const BYTEA = /(?<![^\s|│])\\x([^\s|│]*)/g;

/** What psql prints for one row that has one `bytea`. */
export const psql: TextForm = {
  isMarked: (text, isNamed) => (text.includes('\\x') && FRAME.test(text)) || (isNamed === true && /^\s*\\x/.test(text)),

  read(text) {
    const [value, another] = text.matchAll(BYTEA);
    if (!value || another) {
      throw badText(`expected one bytea in psql's table, found ${value ? 'several; select one' : 'none'}`);
    }
    // Anything else below the value would be the rest of it, from a terminal that broke the line.
    for (const [line, number] of linesOf(text.slice(value.index))) {
      if (number === 1 || line === '' || FRAME.test(line) || /^Time: |\s[|│]/.test(line)) continue;
      throw badText(`expected the end of psql's table below its bytea, found ${shown(line)}`);
    }
    return fromHex(value[1]);
  },
};
