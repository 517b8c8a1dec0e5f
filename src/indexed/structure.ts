import { CborMajorType, Initial } from '../format/enums';
import { cutShort, itemsOf } from '../format/grammar';
import { argumentAt, bigArgumentAt, majorOf } from '../format/head';
import { wrongTag } from '../format/tag';
import { checkTag } from '../reader/arguments';
import { headEnd, type Indexed, isBoolean, majorEnd, readAt } from './head';

function container(data: Uint8Array, index: number, major: CborMajorType): Indexed<number> {
  return readAt(data, index, (bytes) => {
    const end = majorEnd(bytes, index, major);
    if (itemsOf(bytes, index) > bytes.length - end) throw cutShort(bytes, index, bytes.length);
    return [end, argumentAt(bytes, index)];
  });
}

/**
 * Reads an array's length. The next index is its first item's.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function arrayHead(bytes: Uint8Array, index: number): Indexed<number> {
  return container(bytes, index, CborMajorType.Array);
}

/**
 * Reads how many pairs a map has. The next index is its first key's.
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
 * The index after `null`.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Null(bytes: Uint8Array, index: number): number {
  return readAt(bytes, index, (data) => headEnd(data, index, 'null', (initial) => initial === Initial.Null));
}

/**
 * The index after `undefined`.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Undefined(bytes: Uint8Array, index: number): number {
  return readAt(bytes, index, (data) => headEnd(data, index, 'undefined', (initial) => initial === Initial.Undefined));
}

/** Where the head at `at` ends, if it is one of `tags`. Any other item is `invalid-tag`, as for `readTag(expected)`. */
export function tagEnd(bytes: Uint8Array, at: number, tags: readonly (number | bigint)[]): number {
  const end = headEnd(bytes, at, '', () => true);
  if (majorOf(bytes[at]) === CborMajorType.Tag && tags.map(BigInt).includes(bigArgumentAt(bytes, at))) return end;
  throw wrongTag(tags.join(' or '), bytes, at);
}

/**
 * Reads a tag's number. The next index is its content's.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Tag(bytes: Uint8Array, index: number): Indexed<bigint>;
/**
 * The index of the content of the tag `expected`.
 * @throws `invalid-tag` for anything else; and `truncated`, `malformed`, `non-conforming`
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
