// Types written with `#` and a major type (RFC 8610 §3.6, RFC 9682 §3.2). They describe sets of values, not encodings:
// `#0.24` is every integer that fits in a one-byte argument, however it is actually encoded.
import { CborAdditionalInfo, CborMajorType } from '../../../core/format/enums';
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import {
  intersection,
  isMember,
  MAX_ARGUMENT,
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

/** Returns the arguments that a head can hold if its additional information is `numbers`. */
function argumentsOf(numbers: Ranges | undefined, major: CborMajorType, at: SchemaPosition): Ranges {
  if (!numbers) return UNSIGNED;
  const info = Number(soleMember(numbers));
  if (info < CborAdditionalInfo.Additional8BitData) return numbers;
  if (info <= CborAdditionalInfo.Additional64BitData) {
    return [[0n, 256n ** BigInt(2 ** (info - CborAdditionalInfo.Additional8BitData)) - 1n]];
  }
  if (info === CborAdditionalInfo.IndefiniteLength && major >= CborMajorType.ByteString) return UNSIGNED;
  throw new SchemaFault(`no head of major type ${major} has that additional information`, at);
}

function simpleOrFloat(numbers: Ranges, at: SchemaPosition): Type {
  const has = (info: CborAdditionalInfo): boolean => isMember(BigInt(info), numbers);
  const wanted = has(CborAdditionalInfo.Additional8BitData) ? union([...numbers, SIMPLE_VALUES[1]]) : numbers;
  const values = membersOf(intersection(wanted, SIMPLE_VALUES)).map(Number);
  const options: Type[] = values.length > 0 ? [{ at, kind: 'simple', values }] : [];
  const width = ([64, 32, 16] as const).find((_, narrower) => has(CborAdditionalInfo.Additional64BitData - narrower));
  if (width) options.push({ at, kind: 'float', width, tests: [] });
  return options.length === 1 ? options[0] : { at, kind: 'choice', options };
}

/** Returns the type `#major.numbers`. The resolver handles tags, major type 6, itself. */
export function majorType(major: CborMajorType, numbers: Ranges | undefined, at: SchemaPosition): Type {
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
  const entry = { at, min: Number(min), max: max === MAX_ARGUMENT ? Infinity : Number(max), isCut: false, value };
  return major === CborMajorType.Array
    ? { at, kind: 'array', group: [[entry]] }
    : { at, kind: 'map', group: [[{ ...entry, key: value }]] };
}
