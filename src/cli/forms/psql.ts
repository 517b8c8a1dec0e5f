import { fromHex } from '../../core/reader/input';
import { badText, linesOf, shown, type TextForm } from './form';

/** Matches a line that psql adds around the data: a border, the row count, or the header of an expanded record. */
const FRAME = /^(?:[-+\u2500-\u257f]{3,}|\(\d+ rows?\)|[-+\u2500-\u257f]{1,2}\[ RECORD \d+ \].*)\r?$/m;
const BYTEA = /(?<![^\s|│])\\x([^\s|│]*)/g;

/** Reads psql's output for one row with one `bytea`. */
export const psql: TextForm = {
  isMarked: (text, isFormGiven) =>
    (text.includes('\\x') && FRAME.test(text)) || (isFormGiven === true && /^\s*\\x/.test(text)),

  read(text) {
    const [value, another] = text.matchAll(BYTEA);
    if (!value || another) {
      throw badText(`expected one bytea in psql's table, found ${value ? 'several; select one' : 'none'}`);
    }
    // Any other line below the value could be its continuation, if a terminal wrapped the line.
    for (const [line, number] of linesOf(text.slice(value.index))) {
      if (number === 1 || line === '' || FRAME.test(line) || /^Time: |\s[|│]/.test(line)) continue;
      throw badText(`expected the end of psql's table below its bytea, found ${shown(line)}`);
    }
    return fromHex(value[1]);
  },
};
