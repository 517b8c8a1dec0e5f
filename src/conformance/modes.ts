// What each mode adds to `strict`, whose own rules are in guard.ts, keys.ts and fraction.ts.
import { Ipld, parseCid } from '../format/cid';
import { CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { fitsNarrower, floatAt } from '../format/float';
import {
  argumentAt,
  describe,
  HEAD_SIZE,
  isFloat,
  isIndefinite,
  isShortestHead,
  majorOf,
  tokenEnd,
} from '../format/head';
import { checkContentType, isBignumTag } from '../format/tag';

/** Which encodings a reader accepts. */
export type CborConformance = 'lax' | 'strict' | 'deterministic' | 'ctap2' | 'dag-cbor';

/** The `tag` of a head that has none before it. */
export const NO_TAG = -1;

/** Judges the head at `at`, which may be a tag's content. If a rule is broken, it returns what that rule asks for. */
export type HeadRules = (bytes: Uint8Array, at: number, inKey: boolean, tag: number, tagAt: number) => string | false;

const enum Argument {
  /** Integers up to this many bytes fit in a head, and so need no bignum. */
  Widest = 8,
}

const canonical = (bytes: Uint8Array, at: number): string | false => {
  if (isIndefinite(bytes[at])) return 'a definite length';
  return !isFloat(bytes[at]) && !isShortestHead(bytes, at) && 'the shortest head';
};

/** RFC 8949 §4.2.1, with the preferred form of bignums from §3.4.3. */
const deterministic: HeadRules = (bytes, at, _inKey, tag) => {
  if (isFloat(bytes[at])) return fitsNarrower(bytes, at) && 'the shortest float';
  return (
    canonical(bytes, at) ||
    (isBignumTag(tag) &&
      (argumentAt(bytes, at) <= Argument.Widest || bytes[at + HEAD_SIZE[bytes[at]]] === 0) &&
      'the shortest integer')
  );
};

/** FIDO CTAP2, "CTAP2 canonical CBOR encoding form". */
const ctap2: HeadRules = (bytes, at) => (majorOf(bytes[at]) === CborMajorType.Tag ? 'no tag' : canonical(bytes, at));

/** IPLD DAG-CBOR, "Strictness". */
const dagCbor: HeadRules = (bytes, at, inKey, tag, tagAt) => {
  const initial = bytes[at];
  const major = majorOf(initial);
  if (tag === Ipld.LinkTag && !isIndefinite(initial)) {
    checkContentType(tag, bytes, at, tagAt);
    parseCid(bytes, at + HEAD_SIZE[initial], tokenEnd(bytes, at), tagAt);
  }
  if (inKey && major !== CborMajorType.Utf8String) return 'a text key';
  if (major === CborMajorType.Tag && argumentAt(bytes, at) !== Ipld.LinkTag) return 'tag 42';
  if (major !== CborMajorType.Simple) return canonical(bytes, at);
  if (!isFloat(initial)) return (initial < Initial.False || initial > Initial.Null) && 'true, false or null';
  const value = floatAt(bytes, at);
  return (initial !== Initial.Double || !isFinite(value) || Object.is(value, -0)) && 'a finite 64-bit float, not -0';
};

/** Each mode's rules for heads. The modes that have such rules also want their keys sorted. */
export const HEAD_RULES: Record<CborConformance, HeadRules | undefined> = {
  lax: undefined,
  strict: undefined,
  deterministic,
  ctap2,
  'dag-cbor': dagCbor,
};

/** The names of the modes. */
export const CONFORMANCES = /* @__PURE__ */ Object.keys(HEAD_RULES) as readonly CborConformance[];

/** The fault for the item at `at`, which is not the `expected` of a mode's rule. */
export const nonConforming = (mode: CborConformance, expected: string, bytes: Uint8Array, at: number): Fault =>
  new Fault('non-conforming', expected, `${describe(bytes[at])} that ${mode} refuses`, at);
