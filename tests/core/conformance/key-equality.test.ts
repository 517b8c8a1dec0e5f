import { head, text } from '../../support/helpers';
import { resultsOfEveryWay } from '../../support/ways';

const STRICT = { conformance: 'strict' };

const mapOf = (keys) => head(5, keys.length) + keys.map((key) => `${key}00`).join('');
const byteString = (content, width?) => head(2, content.length / 2, width) + content;
const arrayOf = (items, width?) => head(4, items.length, width) + items.join('');

/** The error for a map whose last key repeats an earlier one. */
const lastKeyRepeats = (keys) => ({
  code: 'duplicate-key',
  offset: (mapOf(keys).length - keys.at(-1).length) / 2 - 1,
  path: '/',
});

const LONG = 'ab'.repeat(9000);
const MANY = Array(150).fill('01');

test.each([
  ['the smallest one-byte argument', '1818', '190018'],
  ['a one-byte argument', '18ff', '1b00000000000000ff'],
  ['a two-byte argument', '190102', '1a00000102'],
  ['a four-byte argument', '3a01020304', '3b0000000001020304'],
  ['a tag number', 'd9010200', 'da0000010200'],
  ['a string', '4161', '580161'],
  ['a long string', byteString(LONG), byteString(LONG, 4)],
  ['a long string in chunks', byteString(LONG), `5f41ab${byteString(LONG.slice(2))}ff`],
  ["an array's length", '8101', '980101'],
  ["an array's first item", '820102', '82180102'],
  ["an array's last item", '820102', '82011802'],
  ['a long array', arrayOf(MANY), arrayOf(MANY, 2)],
])('two keys that encode %s differently are duplicates', async (_, first, second) => {
  for (const keys of [
    [first, second],
    [second, first],
  ]) {
    expect(await resultsOfEveryWay(mapOf(keys), STRICT)).toEqual([lastKeyRepeats(keys)]);
  }
});

test.each([
  ['the low byte of a padded argument', '1a00000100', '1a00000101'],
  ['the high byte of a padded argument', '1a00000100', '1a00000200'],
  ['the sign of a padded integer', '190018', '390018'],
  ['the content of a padded string', '580161', '580162'],
  ['the last byte of a long string', byteString(`${LONG}00`, 4), byteString(`${LONG}01`, 4)],
  ["the order of an array's items", '9f01020304ff', '9f03040102ff'],
  ['the first item of a long array', arrayOf(['00', ...MANY]), arrayOf(['01', ...MANY])],
  ['the last item of a long array', arrayOf([...MANY, '00']), arrayOf([...MANY, '01'])],
])('two keys that differ only in %s are not duplicates', async (_, first, second) =>
  expect(await resultsOfEveryWay(mapOf([first, second]), STRICT)).toEqual(['ok']),
);

test.each([0, 127, 128, 129, 198])('key %i of 200 ascending keys may not be repeated after them', async (index) => {
  const ascending = Array.from({ length: 200 }, (_, i) => text(`${1000 + i}`));
  const keys = [...ascending, ascending[index]];
  expect(await resultsOfEveryWay(mapOf(keys), STRICT)).toEqual([lastKeyRepeats(keys)]);
});
