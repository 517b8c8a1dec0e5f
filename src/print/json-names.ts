// What JSON calls a map's keys.
import { StringTable, withRoom } from '../bytes/string-table';
import { CborMajorType } from '../format/enums';
import { argumentAt, bigIntegerAt, HEAD_SIZE, isInteger, majorOf } from '../format/head';
import { bytesAt, textAt } from '../format/strings';
import { isBignumTag } from '../format/tag';
import { CborReader } from '../reader/reader';
import { bignumAt } from '../tags/bignum';
import { type ByteStyle, JsonWriter } from './json-writer';
import { Notation } from './notation';
import { collect } from './pieces';
import { showItem } from './show';
import type { Head } from './view';
import { Walk } from './walk';

/** The name of a whole key, whose text has been checked or may be replaced: its text, digits or bytes, else its notation. */
export function nameOf({ bytes, start, end, frames }: Head, byteStyle: ByteStyle): string {
  const initial = bytes[start];
  const major = majorOf(initial);
  if (isInteger(initial)) return `${bigIntegerAt(bytes, start)}`;
  if (major === CborMajorType.Utf8String) return textAt(bytes, start, end, true);
  if (major === CborMajorType.ByteString) {
    const content = bytesAt(bytes, start, end, true);
    return collect((write) => new JsonWriter(write, false, byteStyle).bytes(content, 0, content.length)).slice(1, -1);
  }
  const hasBignumTag = major === CborMajorType.Tag && isBignumTag(argumentAt(bytes, start));
  if (hasBignumTag && majorOf(bytes[start + HEAD_SIZE[initial]]) === CborMajorType.ByteString) {
    return `${bignumAt(bytes, start, end)}`;
  }
  const reader = new CborReader(bytes.subarray(start, end), { maxDepth: frames.maxDepth });
  return collect((write) =>
    showItem(reader, new Walk(new Notation(write, false, false), { embedded: false, badText: 'replace' }).show),
  );
}

/** The names that one map has had. */
export class Names {
  readonly #table = new StringTable();
  /** By its number in the table, the last count that was put after a name. Most maps need none. */
  #counts: Uint32Array | undefined;

  /** The name itself the first time, and after that with `#2`, `#3` and so on, passing over those that are taken. */
  unique(name: string): string {
    const table = this.#table;
    const { size } = table;
    const number = table.numberOf(name);
    if (number === size) return name;
    const counts = (this.#counts = withRoom(this.#counts ?? new Uint32Array(0), number + 1));
    counts[number] ||= 1;
    for (;;) {
      const unique = `${name}#${++counts[number]}`;
      if (table.numberOf(unique) === size) return unique;
    }
  }
}
