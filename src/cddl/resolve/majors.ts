// Types that are given by their major type (RFC 8610 §3.6, RFC 9682 §3.2). They are sets of values: `#0.24` is every
// integer that could be written with one byte, however it is.
import { CborAdditionalInfo, CborMajorType } from '../../format/enums';
import { type At, SchemaFault } from '../../generator/fault';
import {
  intersection,
  isMember,
  LARGEST_ARGUMENT,
  membersOf,
  type Ranges,
  soleMember,
  spanOf,
  union,
  UNSIGNED,
} from '../../generator/ranges';
import { anyString } from '../../generator/scalars';
import type { Type } from './types';

const SIMPLE_VALUES: Ranges = [
  [0n, 23n],
  [32n, 255n],
];

/** The arguments that a head with this additional information can hold. */
function argumentsOf(numbers: Ranges | undefined, major: CborMajorType, at: At): Ranges {
  if (!numbers) return UNSIGNED;
  const info = Number(soleMember(numbers));
  if (info < CborAdditionalInfo.Additional8BitData) return numbers;
  if (info <= CborAdditionalInfo.Additional64BitData) {
    return [[0n, 256n ** BigInt(2 ** (info - CborAdditionalInfo.Additional8BitData)) - 1n]];
  }
  if (info === CborAdditionalInfo.IndefiniteLength && major >= CborMajorType.ByteString) return UNSIGNED;
  throw new SchemaFault(`no head of major type ${major} has that additional information`, at);
}

function simpleOrFloat(numbers: Ranges, at: At): Type {
  const has = (info: CborAdditionalInfo): boolean => isMember(BigInt(info), numbers);
  const wanted = has(CborAdditionalInfo.Additional8BitData) ? union([...numbers, SIMPLE_VALUES[1]]) : numbers;
  const values = membersOf(intersection(wanted, SIMPLE_VALUES)).map(Number);
  const options: Type[] = values.length > 0 ? [{ at, kind: 'simple', values }] : [];
  const width = ([64, 32, 16] as const).find((_, narrower) => has(CborAdditionalInfo.Additional64BitData - narrower));
  if (width) options.push({ at, kind: 'float', width, tests: [] });
  return options.length === 1 ? options[0] : { at, kind: 'choice', options };
}

/** The type `#major.numbers`, for any major type but a tag's. */
export function majorType(major: CborMajorType, numbers: Ranges | undefined, at: At): Type {
  if (major === CborMajorType.Simple) return simpleOrFloat(numbers ?? UNSIGNED, at);
  const ranges = argumentsOf(numbers, major, at);
  const [min, max] = spanOf(ranges);
  if (major === CborMajorType.UnsignedInteger) return { at, kind: 'int', ranges, isListed: false, tests: [] };
  if (major === CborMajorType.NegativeInteger) {
    return { at, kind: 'int', ranges: [[-1n - max, -1n - min]], isListed: false, tests: [] };
  }
  if (major < CborMajorType.Array) {
    return { at, ...anyString(major === CborMajorType.ByteString ? 'bytes' : 'text', ranges) };
  }
  const value: Type = { at, kind: 'any' };
  const entry = { at, min: Number(min), max: max === LARGEST_ARGUMENT ? Infinity : Number(max), isCut: false, value };
  return major === CborMajorType.Array
    ? { at, kind: 'array', group: [[entry]] }
    : { at, kind: 'map', group: [[{ ...entry, key: value }]] };
}
