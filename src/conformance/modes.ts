// What each mode asks of one head. What all ask of keys is in keys.ts.
import { LINK_TAG, parseCid } from '../format/cid';
import { CborAdditionalInfo, CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { fitsNarrower, floatAt } from '../format/float';
import {
  argumentAt,
  bigArgumentAt,
  byInitial,
  describe,
  HEAD_SIZE,
  infoOf,
  isFloat,
  isIndefinite,
  isInteger,
  isShortestHead,
  majorOf,
  tokenEnd,
} from '../format/head';
import { checkContentType, hasContentType, isBignumTag, wrongContent } from '../format/tag';
import { Step } from '../scan/enums';
import { STEP } from '../scan/steps';
import { Freedom } from './enums';

/** Which encodings a reader accepts. */
export type CborConformance = 'lax' | 'strict' | 'deterministic' | 'length-first' | 'ctap2' | 'dag-cbor';

/** The `tag` of a head that has none before it. */
export const NO_TAG = -1;

/** In any other tag, the content is judged as it would be without one. */
export const tagToWatch = (tag: number): number => (hasContentType(tag) || tag === LINK_TAG ? tag : NO_TAG);

/**
 * Judges the head at `at`, which may be a key or the content of the tag at `tagAt`. If a rule is broken, it returns what
 * that rule asks for. No rule may refuse a one-byte head below major type 6 that is neither of those, nor a text key in
 * its shortest form: the guard and the quick paths do not ask about them.
 */
type HeadRules = (bytes: Uint8Array, at: number, isKey: boolean, tag: number, tagAt: number) => string | undefined;

/** What a mode adds to `strict`. */
export interface Mode {
  readonly name: CborConformance;
  readonly rules?: HeadRules;
  /** How keys must be sorted: by their bytes, by their length first, or by that within each major type. */
  readonly keyOrder?: 'bytes' | 'length' | 'type-and-length';
  /** By initial byte. */
  readonly freedoms: Uint8Array;
  /** Steps with which the quick scan passes only heads that are free, and leaves the others to a judge. */
  readonly freeSteps: Uint8Array;
}

/** Integers up to this many bytes fit in a head, and so need no bignum. */
const WIDEST_ARGUMENT = 8;

const canonical = (bytes: Uint8Array, at: number): string | undefined => {
  if (isIndefinite(bytes[at])) return 'a definite length';
  return isFloat(bytes[at]) || isShortestHead(bytes, at) ? undefined : 'the shortest head';
};

const isPaddedBignum = (bytes: Uint8Array, at: number): boolean =>
  argumentAt(bytes, at) <= WIDEST_ARGUMENT || bytes[at + HEAD_SIZE[bytes[at]]] === 0;

/** RFC 8949 §4.2.1, with the preferred form of bignums from §3.4.3. */
const deterministic: HeadRules = (bytes, at, _isKey, tag) => {
  if (isFloat(bytes[at])) return fitsNarrower(bytes, at) ? 'the shortest float' : undefined;
  return canonical(bytes, at) ?? (isBignumTag(tag) && isPaddedBignum(bytes, at) ? 'the shortest integer' : undefined);
};

/** FIDO CTAP2, "CTAP2 canonical CBOR encoding form". */
const ctap2: HeadRules = (bytes, at) => (majorOf(bytes[at]) === CborMajorType.Tag ? 'no tag' : canonical(bytes, at));

/** IPLD DAG-CBOR, "Strictness". */
const dagCbor: HeadRules = (bytes, at, isKey, tag, tagAt) => {
  const initial = bytes[at];
  const major = majorOf(initial);
  if (tag === LINK_TAG && !isIndefinite(initial)) {
    checkContentType(tag, bytes, at, tagAt);
    parseCid(bytes, at + HEAD_SIZE[initial], tokenEnd(bytes, at), tagAt);
  }
  if (isKey && major !== CborMajorType.Utf8String) return 'a text key';
  if (major === CborMajorType.Tag && argumentAt(bytes, at) !== LINK_TAG) return 'tag 42';
  if (major !== CborMajorType.Simple) return canonical(bytes, at);
  if (!isFloat(initial)) return initial >= Initial.False && initial <= Initial.Null ? undefined : 'true, false or null';
  const value = floatAt(bytes, at);
  const isAllowed = initial === Initial.Double && isFinite(value) && !Object.is(value, -0);
  return isAllowed ? undefined : 'a finite 64-bit float, not -0';
};

const modeOf = (name: CborConformance, rules?: HeadRules, keyOrder?: Mode['keyOrder']): Mode => {
  const freedoms = byInitial((initial) => {
    const major = majorOf(initial);
    const isOneByte = infoOf(initial) < CborAdditionalInfo.Additional8BitData;
    if (major === CborMajorType.Utf8String || major === CborMajorType.Map || major === CborMajorType.Tag) {
      return Freedom.None;
    }
    if (rules) return isOneByte && major !== CborMajorType.Simple ? Freedom.AsItem : Freedom.None;
    return isOneByte && major < CborMajorType.Array ? Freedom.AsItem | Freedom.AsKey : Freedom.AsItem;
  });
  const freeSteps = byInitial((initial) =>
    freedoms[initial] === Freedom.None && STEP[initial] !== Step.Tag ? Step.Irregular : STEP[initial],
  );
  return { name, rules, keyOrder, freedoms, freeSteps };
};

/** The modes by name. `lax` asks for nothing beyond well-formedness, and so has none. */
export const MODES: Readonly<Record<CborConformance, Mode | undefined>> = {
  lax: undefined,
  strict: /* @__PURE__ */ modeOf('strict'),
  deterministic: /* @__PURE__ */ modeOf('deterministic', deterministic, 'bytes'),
  // RFC 8949 §4.2.3.
  'length-first': /* @__PURE__ */ modeOf('length-first', deterministic, 'length'),
  ctap2: /* @__PURE__ */ modeOf('ctap2', ctap2, 'type-and-length'),
  'dag-cbor': /* @__PURE__ */ modeOf('dag-cbor', dagCbor, 'bytes'),
};

/** The names of the modes. */
export const CONFORMANCES = /* @__PURE__ */ Object.keys(MODES) as readonly CborConformance[];

/** Throws a fault unless a mode takes the head at `at`, whose string content, if any, must be at hand. */
export const checkInMode = (
  mode: Mode,
  bytes: Uint8Array,
  at: number,
  isKey: boolean,
  tag: number,
  tagAt: number,
): void => {
  if (tag !== NO_TAG && hasContentType(tag)) checkContentType(tag, bytes, at, tagAt);
  const expected = mode.rules?.(bytes, at, isKey, tag, tagAt);
  if (expected === undefined) return;
  const blamed = isBignumTag(tag) ? tagAt : at;
  const isTag = majorOf(bytes[blamed]) === CborMajorType.Tag;
  const found = isTag ? `tag ${bigArgumentAt(bytes, blamed)}` : describe(bytes[blamed]);
  throw new Fault('non-conforming', expected, `${found} that ${mode.name} refuses`, blamed);
};

/** Throws unless the head at `at` may be item `index` of a decimal fraction or a bigfloat (RFC 8949 §3.4.4). */
export const checkFractionItem = (bytes: Uint8Array, at: number, index: number): void => {
  const initial = bytes[at];
  const isBignum = majorOf(initial) === CborMajorType.Tag && isBignumTag(argumentAt(bytes, at));
  const fits = index === 2 ? initial === Initial.Break : isInteger(initial) || (index === 1 && isBignum);
  if (!fits) throw wrongContent('4 or 5', '[exponent, mantissa]', describe(initial), at);
};
