// Reads hex with `#` comments: with offsets, as `--annotate` prints it, or without them, as cbor.me does.
import { joinRows, type Row } from './dump-offsets';
import { badText, linesOf, replaceEach, shown, type TextForm } from './form';
import { asHex, readHex } from './hex';

/** Replaces comments with spaces, so that positions in error messages stay correct. */
const withoutComments = (text: string): string =>
  replaceEach(text, /(?<!\S)#[^\n]*/g, ({ length }) => ' '.repeat(length));

/** Matches the first line of `--annotate`'s output, without its comment. */
const ANNOTATED = /^\s*0 {2,}[\da-f]{2}\b/;
/** Matches any line on which `--annotate` shows a head: two spaces follow the offset, and the comment is far right. */
const ANNOTATED_HEAD = /^ *\d+ {2,}[\da-f]{2}(?: [\da-f]+)? {8,}# [a-z]{3}/m;

const ANNOTATED_LINE = /^\s*(\d+) +([\da-f]+(?: [\da-f]+)?)$/i;

function* rowsOf(text: string): Generator<Row> {
  for (const [line, number] of linesOf(withoutComments(text))) {
    if (line === '') continue;
    const [, offset, groups] = ANNOTATED_LINE.exec(line) ?? [];
    if (!groups) {
      throw badText(`expected an offset and bytes on line ${number} of the dump, found ${shown(line.trim())}`);
    }
    yield { number, offset, bytes: readHex(groups), repeats: false };
  }
}

export const annotated: TextForm = {
  isMarked: (text) => ANNOTATED_HEAD.test(text) || ANNOTATED.test(withoutComments(text)),
  read: (text, { isFormGiven }) => joinRows(rowsOf(text), [10], isFormGiven),
};

export const commented: TextForm = {
  isMarked(text) {
    if (!/(?<!\S)#/.test(text)) return false;
    const { digits, invalidCount } = asHex(withoutComments(text));
    return digits > 0 && invalidCount === 0;
  },

  read(text) {
    const bare = withoutComments(text);
    // A group with an odd number of digits is either an offset or has lost a digit.
    for (const { 0: group, index } of bare.matchAll(/(?!0x)[\da-f]+/gi)) {
      if (group.length % 2 === 0) continue;
      throw badText(`invalid-hex: expected pairs of hex digits, found an odd count at character ${index}`);
    }
    return readHex(bare);
  },
};
