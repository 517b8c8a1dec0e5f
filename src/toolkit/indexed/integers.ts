import { CborMajorType } from '../../core/format/enums';
import { Fault } from '../../core/format/fault';
import { bigIntegerAt, HEAD_SIZE, integerAt, isInteger } from '../../core/format/head';
import { headEnd, type Indexed, majorEnd, readAt } from './head';

function readFixedWidth<T>(
  data: Uint8Array,
  index: number,
  major: CborMajorType,
  bits: number,
  valueAt: (bytes: Uint8Array, at: number) => T,
): Indexed<T> {
  return readAt(data, index, (bytes) => {
    const end = majorEnd(bytes, index, major);
    // An argument in the initial byte counts as 8 bits wide.
    const width = 8 * Math.max(1, HEAD_SIZE[bytes[index]] - 1);
    if (width !== bits) {
      throw new Fault('type-mismatch', `an integer encoded in ${bits} bits`, `one in ${width}`, index);
    }
    return [end, valueAt(bytes, index)];
  });
}

/**
 * Reads an unsigned integer of any width.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function UInt(bytes: Uint8Array, index: number): Indexed<bigint> {
  return readAt(bytes, index, (data) => [
    majorEnd(data, index, CborMajorType.UnsignedInteger),
    bigIntegerAt(data, index),
  ]);
}

/**
 * Reads a negative integer of any width.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function NInt(bytes: Uint8Array, index: number): Indexed<bigint> {
  return readAt(bytes, index, (data) => [
    majorEnd(data, index, CborMajorType.NegativeInteger),
    bigIntegerAt(data, index),
  ]);
}

/**
 * Reads an integer of either sign and any width.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function Int(bytes: Uint8Array, index: number): Indexed<bigint> {
  return readAt(bytes, index, (data) => [headEnd(data, index, 'an integer', isInteger), bigIntegerAt(data, index)]);
}

/**
 * Reads an unsigned integer encoded in 8 bits, or in its initial byte.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function UInt8(bytes: Uint8Array, index: number): Indexed<number> {
  return readFixedWidth(bytes, index, CborMajorType.UnsignedInteger, 8, integerAt);
}

/**
 * Reads an unsigned integer encoded in 16 bits.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function UInt16(bytes: Uint8Array, index: number): Indexed<number> {
  return readFixedWidth(bytes, index, CborMajorType.UnsignedInteger, 16, integerAt);
}

/**
 * Reads an unsigned integer encoded in 32 bits.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function UInt32(bytes: Uint8Array, index: number): Indexed<number> {
  return readFixedWidth(bytes, index, CborMajorType.UnsignedInteger, 32, integerAt);
}

/**
 * Reads an unsigned integer encoded in 64 bits.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function UInt64(bytes: Uint8Array, index: number): Indexed<bigint> {
  return readFixedWidth(bytes, index, CborMajorType.UnsignedInteger, 64, bigIntegerAt);
}

/**
 * Reads a negative integer encoded in 8 bits, or in its initial byte.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function NInt8(bytes: Uint8Array, index: number): Indexed<number> {
  return readFixedWidth(bytes, index, CborMajorType.NegativeInteger, 8, integerAt);
}

/**
 * Reads a negative integer encoded in 16 bits.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function NInt16(bytes: Uint8Array, index: number): Indexed<number> {
  return readFixedWidth(bytes, index, CborMajorType.NegativeInteger, 16, integerAt);
}

/**
 * Reads a negative integer encoded in 32 bits.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function NInt32(bytes: Uint8Array, index: number): Indexed<number> {
  return readFixedWidth(bytes, index, CborMajorType.NegativeInteger, 32, integerAt);
}

/**
 * Reads a negative integer encoded in 64 bits.
 * @throws `type-mismatch` for another type or width; and `truncated`, `malformed`, `non-conforming`
 */
export function NInt64(bytes: Uint8Array, index: number): Indexed<bigint> {
  return readFixedWidth(bytes, index, CborMajorType.NegativeInteger, 64, bigIntegerAt);
}
