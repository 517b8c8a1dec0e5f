// The rules that each conformance mode has for a single head. The rules for a map's keys are in keys.ts.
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
import { Exemption } from './enums';

/**
 * A conformance mode, which decides the encodings that a reader accepts. `'lax'` accepts any well-formed item.
 * `'strict'` also requires valid UTF-8, unique map keys and the right type of content in the basic tags. The other four
 * add the rules of a canonical encoding to `'strict'`.
 */
export type CborConformance = 'lax' | 'strict' | 'deterministic' | 'length-first' | 'ctap2' | 'dag-cbor';

/** The value of a `tag` argument for a head that is not the content of a tag. */
export const NO_TAG = -1;

/** Returns `tag` if some mode has rules for its content, and otherwise `NO_TAG`. */
export const tagWithRules = (tag: number): number => (hasContentType(tag) || tag === LINK_TAG ? tag : NO_TAG);

/**
 * Checks the head at `at`, which may be a map key or the content of the tag at `tagAt`. Returns a description of what
 * was expected if the head breaks a rule, and otherwise `undefined`.
 *
 * For speed, callers may skip this check for two kinds of head, so no rule may reject them. One is a one-byte head of
 * major type 0 to 5 that is neither a key nor a tag's content. The other is a text key in its shortest form.
 */
type HeadRules = (bytes: Uint8Array, at: number, isKey: boolean, tag: number, tagAt: number) => string | undefined;

/** The rules that a conformance mode adds to those of `strict`. */
export interface Mode {
  readonly name: CborConformance;
  readonly rules?: HeadRules;
  /** How keys must be sorted: by their bytes, by length first, or by length first within each major type. */
  readonly keyOrder?: 'bytes' | 'length' | 'type-and-length';
  /** Maps an initial byte to its `Exemption` flags, which say where such a head needs no check. */
  readonly exemptions: Uint8Array;
  /**
   * A variant of `STEP` for the fast scan. Apart from tags, each head that needs a check maps to `Step.Irregular`,
   * which makes the scan call its validator.
   */
  readonly fastSteps: Uint8Array;
}

/** An integer of up to this many bytes fits in a head, and so does not need a bignum. */
const MAX_ARGUMENT_BYTES = 8;

const canonical = (bytes: Uint8Array, at: number): string | undefined => {
  if (isIndefinite(bytes[at])) return 'a definite length';
  return isFloat(bytes[at]) || isShortestHead(bytes, at) ? undefined : 'the shortest head';
};

const isPaddedBignum = (bytes: Uint8Array, at: number): boolean =>
  argumentAt(bytes, at) <= MAX_ARGUMENT_BYTES || bytes[at + HEAD_SIZE[bytes[at]]] === 0;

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
  const exemptions = byInitial((initial) => {
    const major = majorOf(initial);
    const isOneByte = infoOf(initial) < CborAdditionalInfo.Additional8BitData;
    if (major === CborMajorType.Utf8String || major === CborMajorType.Map || major === CborMajorType.Tag) {
      return Exemption.None;
    }
    if (rules) return isOneByte && major !== CborMajorType.Simple ? Exemption.AsItem : Exemption.None;
    return isOneByte && major < CborMajorType.Array ? Exemption.AsItem | Exemption.AsKey : Exemption.AsItem;
  });
  const fastSteps = byInitial((initial) =>
    exemptions[initial] === Exemption.None && STEP[initial] !== Step.Tag ? Step.Irregular : STEP[initial],
  );
  return { name, rules, keyOrder, exemptions, fastSteps };
};

/** The modes by name. `lax` requires only well-formedness, and so has no `Mode`. */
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

/** Throws a fault unless `mode` accepts the head at `at`. If it starts a string, the content must be available. */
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
