// Converts a map's encoded keys to the property names of a JSON object.
import { StringTable, withCapacity } from '../../core/bytes/string-table';
import { CborMajorType } from '../../core/format/enums';
import { argumentAt, bigIntegerAt, HEAD_SIZE, isInteger, majorOf } from '../../core/format/head';
import { bytesAt, textAt } from '../../core/format/strings';
import { isBignumTag } from '../../core/format/tag';
import { CborReader } from '../../core/reader/reader';
import { bignumAt } from '../tags/bignum';
import { type ByteStyle, JsonWriter } from './json-writer';
import { NotationPrinter } from './notation';
import { collectText } from './formatting';
import { visitItem } from './visit';
import type { Head } from './printer';
import { Walk } from './walk';

/**
 * Returns the JSON name of a complete key: its text, its decimal digits, its bytes in `byteStyle`, or else its
 * diagnostic notation. Invalid UTF-8 is replaced, so the caller must already have rejected it if it is an error.
 */
export function nameOf({ bytes, start, end, frames }: Head, byteStyle: ByteStyle): string {
  const initial = bytes[start];
  const major = majorOf(initial);
  if (isInteger(initial)) return `${bigIntegerAt(bytes, start)}`;
  if (major === CborMajorType.Utf8String) return textAt(bytes, start, end, true);
  if (major === CborMajorType.ByteString) {
    const content = bytesAt(bytes, start, end, true);
    return collectText((write) => new JsonWriter(write, false, byteStyle).bytes(content, 0, content.length)).slice(
      1,
      -1,
    );
  }
  const hasBignumTag = major === CborMajorType.Tag && isBignumTag(argumentAt(bytes, start));
  if (hasBignumTag && majorOf(bytes[start + HEAD_SIZE[initial]]) === CborMajorType.ByteString) {
    return `${bignumAt(bytes, start, end)}`;
  }
  const reader = new CborReader(bytes.subarray(start, end), { maxDepth: frames.maxDepth });
  return collectText((write) =>
    visitItem(
      reader,
      new Walk(new NotationPrinter(write, false, false), { embedded: false, badText: 'replace' }).visit,
    ),
  );
}

/** Makes the property names of one JSON object unique. */
export class UniqueNames {
  readonly #table = new StringTable();
  /** For each name, by its number in the table, the last suffix that it was given. Most maps never need this. */
  #counts: Uint32Array | undefined;

  /** Returns `name` the first time, and then `name#2`, `name#3` and so on, skipping any that are already in use. */
  unique(name: string): string {
    const table = this.#table;
    const { size } = table;
    const number = table.numberOf(name);
    if (number === size) return name;
    const counts = (this.#counts = withCapacity(this.#counts ?? new Uint32Array(0), number + 1));
    counts[number] ||= 1;
    for (;;) {
      const unique = `${name}#${++counts[number]}`;
      if (table.numberOf(unique) === size) return unique;
    }
  }
}
