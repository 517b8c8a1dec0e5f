import { CborMajorType, Initial } from '../../core/format/enums';
import { isReserved, truncatedItem } from '../../core/format/grammar';
import { bigArgumentAt, HEAD_SIZE, isInteger, majorOf } from '../../core/format/head';
import { checkTag } from '../../core/reader/arguments';
import { isBoolean, readAt } from './head';

function initialAt(bytes: Uint8Array, index: number): number {
  return readAt(bytes, index, (data) => data[index]);
}

/** Whether an unsigned integer starts at `index`. @throws `truncated` if the input ends before it */
export function isUInt(bytes: Uint8Array, index: number): boolean {
  return majorOf(initialAt(bytes, index)) === CborMajorType.UnsignedInteger;
}

/** Whether a negative integer starts at `index`. @throws `truncated` if the input ends before it */
export function isNInt(bytes: Uint8Array, index: number): boolean {
  return majorOf(initialAt(bytes, index)) === CborMajorType.NegativeInteger;
}

/** Whether an integer starts at `index`. @throws `truncated` if the input ends before it */
export function isInt(bytes: Uint8Array, index: number): boolean {
  return isInteger(initialAt(bytes, index));
}

/** Whether a byte string starts at `index`. @throws `truncated` if the input ends before it */
export function isBytes(bytes: Uint8Array, index: number): boolean {
  return majorOf(initialAt(bytes, index)) === CborMajorType.ByteString;
}

/** Whether a text string starts at `index`. @throws `truncated` if the input ends before it */
export function isString(bytes: Uint8Array, index: number): boolean {
  return majorOf(initialAt(bytes, index)) === CborMajorType.Utf8String;
}

/** Whether an array starts at `index`. @throws `truncated` if the input ends before it */
export function isArray(bytes: Uint8Array, index: number): boolean {
  return majorOf(initialAt(bytes, index)) === CborMajorType.Array;
}

/** Whether a map starts at `index`. @throws `truncated` if the input ends before it */
export function isMap(bytes: Uint8Array, index: number): boolean {
  return majorOf(initialAt(bytes, index)) === CborMajorType.Map;
}

/** Whether a boolean starts at `index`. @throws `truncated` if the input ends before it */
export function isBool(bytes: Uint8Array, index: number): boolean {
  return isBoolean(initialAt(bytes, index));
}

/** Whether `null` starts at `index`. @throws `truncated` if the input ends before it */
export function isNull(bytes: Uint8Array, index: number): boolean {
  return initialAt(bytes, index) === Initial.Null;
}

/** Whether `undefined` starts at `index`. @throws `truncated` if the input ends before it */
export function isUndefined(bytes: Uint8Array, index: number): boolean {
  return initialAt(bytes, index) === Initial.Undefined;
}

/** Whether a tag, or the tag `expected`, starts at `index`. @throws `truncated` if the input ends too soon to tell */
export function isTag(bytes: Uint8Array, index: number, expected?: number | bigint): boolean {
  if (expected !== undefined) checkTag(expected);
  return readAt(bytes, index, (data) => {
    if (majorOf(data[index]) !== CborMajorType.Tag) return false;
    if (expected === undefined) return true;
    if (index + HEAD_SIZE[data[index]] > data.length) throw truncatedItem(data, index, data.length);
    return !isReserved(data[index]) && bigArgumentAt(data, index) === BigInt(expected);
  });
}
