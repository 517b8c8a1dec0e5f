import { CborMajorType, Initial } from '../../core/format/enums';
import { itemsOf, truncatedItem } from '../../core/format/grammar';
import { argumentAt, bigArgumentAt, majorOf } from '../../core/format/head';
import { wrongTag } from '../../core/format/tag';
import { checkTag } from '../../core/reader/arguments';
import { headEnd, type Indexed, isBoolean, majorEnd, readAt } from './head';

function container(data: Uint8Array, index: number, major: CborMajorType): Indexed<number> {
  return readAt(data, index, (bytes) => {
    const end = majorEnd(bytes, index, major);
    if (itemsOf(bytes, index) > bytes.length - end) throw truncatedItem(bytes, index, bytes.length);
    return [end, argumentAt(bytes, index)];
  });
}

/**
 * Reads an array's head, and returns the index of its first item and its length.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function arrayHead(bytes: Uint8Array, index: number): Indexed<number> {
  return container(bytes, index, CborMajorType.Array);
}

/**
 * Reads a map's head, and returns the index of its first key and its number of pairs.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function mapHead(bytes: Uint8Array, index: number): Indexed<number> {
  return container(bytes, index, CborMajorType.Map);
}

/**
 * Reads `true` or `false`.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Bool(bytes: Uint8Array, index: number): Indexed<boolean> {
  return readAt(bytes, index, (data) => [headEnd(data, index, 'a boolean', isBoolean), data[index] === Initial.True]);
}

/**
 * Reads `null`, and returns the index after it.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Null(bytes: Uint8Array, index: number): number {
  return readAt(bytes, index, (data) => headEnd(data, index, 'null', (initial) => initial === Initial.Null));
}

/**
 * Reads `undefined`, and returns the index after it.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Undefined(bytes: Uint8Array, index: number): number {
  return readAt(bytes, index, (data) => headEnd(data, index, 'undefined', (initial) => initial === Initial.Undefined));
}

/**
 * Returns where the tag head at `at` ends. Like `readTag(expected)`, it throws `invalid-tag` unless one of `tags` is
 * there.
 */
export function tagEnd(bytes: Uint8Array, at: number, tags: readonly (number | bigint)[]): number {
  const end = headEnd(bytes, at, '', () => true);
  if (majorOf(bytes[at]) === CborMajorType.Tag && tags.map(BigInt).includes(bigArgumentAt(bytes, at))) return end;
  throw wrongTag(tags.join(' or '), bytes, at);
}

/**
 * Reads a tag's head, and returns the index of its content and its number.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Tag(bytes: Uint8Array, index: number): Indexed<bigint>;
/**
 * Reads the head of the tag `expected`, and returns the index of its content.
 * @throws `invalid-tag` for any other item; and `truncated`, `malformed`, `non-conforming`
 */
export function Tag(bytes: Uint8Array, index: number, expected: number | bigint): number;
export function Tag(bytes: Uint8Array, index: number, expected?: number | bigint): Indexed<bigint> | number {
  if (expected !== undefined) checkTag(expected);
  return readAt<Indexed<bigint> | number>(bytes, index, (data) =>
    expected === undefined
      ? [majorEnd(data, index, CborMajorType.Tag), bigArgumentAt(data, index)]
      : tagEnd(data, index, [expected]),
  );
}
