// Functions that read a raw head, for items that have no function of their own.
import { CborAdditionalInfo, CborMajorType } from '../../core/format/enums';
import { argumentAt, bigArgumentAt, infoOf, MAJOR_NAMES, majorOf } from '../../core/format/head';
import { checkCount } from '../../core/reader/arguments';
import { headEnd, type Indexed, readAt } from './head';

/** The index after a head, followed by the head's argument and major type. */
type Header = [nextIndex: number, argument: bigint, major: CborMajorType];

/** Returns where the head at `at` ends. It must have this major type, and additional information in `min` to `max`. */
function endOf(bytes: Uint8Array, at: number, major: CborMajorType, min: number, max: number): number {
  const expected = `${MAJOR_NAMES[major]} with additional information ${min === max ? min : `up to ${max}`}`;
  // Accept an indefinite length here, so that `headEnd` rejects it as `non-conforming` and not as another type.
  const fits = (info: number): boolean => (info >= min && info <= max) || info === CborAdditionalInfo.IndefiniteLength;
  return headEnd(bytes, at, expected, (initial) => majorOf(initial) === major && fits(infoOf(initial)));
}

/**
 * Reads any head, and returns its argument and its major type. A float's argument is its bit pattern.
 * @throws `truncated`, `malformed`, `non-conforming`
 */
export function header(bytes: Uint8Array, index: number): Header;
/**
 * Reads the argument of a head that has this major type and, if `minor` is given, this additional information.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function header(bytes: Uint8Array, index: number, major: CborMajorType, minor?: number): Indexed<bigint>;
export function header(
  data: Uint8Array,
  index: number,
  major?: CborMajorType,
  minor?: number,
): Header | Indexed<bigint> {
  if (major !== undefined || minor !== undefined) checkCount('major', major!, CborMajorType.Simple);
  if (minor !== undefined) checkCount('minor', minor, CborAdditionalInfo.IndefiniteLength);
  return readAt<Header | Indexed<bigint>>(data, index, (bytes) =>
    major === undefined
      ? [headEnd(bytes, index, '', () => true), bigArgumentAt(bytes, index), majorOf(bytes[index])]
      : [
          endOf(bytes, index, major, minor ?? 0, minor ?? CborAdditionalInfo.Additional64BitData),
          bigArgumentAt(bytes, index),
        ],
  );
}

function narrowHeader(data: Uint8Array, index: number, major: CborMajorType, max: number): Indexed<number> {
  checkCount('major', major, CborMajorType.Simple);
  return readAt(data, index, (bytes) => [endOf(bytes, index, major, 0, max), argumentAt(bytes, index)]);
}

/**
 * Reads the argument of a head of this major type. The argument must be in the initial byte or in one extra byte.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function header8(bytes: Uint8Array, index: number, major: CborMajorType): Indexed<number> {
  return narrowHeader(bytes, index, major, CborAdditionalInfo.Additional8BitData);
}

/**
 * Reads the argument of a head of this major type. The argument must be encoded in at most four bytes.
 * @throws `truncated`, `malformed`, `type-mismatch`, `non-conforming`
 */
export function header32(bytes: Uint8Array, index: number, major: CborMajorType): Indexed<number> {
  return narrowHeader(bytes, index, major, CborAdditionalInfo.Additional32BitData);
}
