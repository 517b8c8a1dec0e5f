// What each mode adds to `strict`. `strict` itself is in checker.ts, keys.ts and tag-content.ts.
import { CID_TAG, parseCid } from '../format/cid';
import { CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { floatAt, isShortestFloat } from '../format/float';
import { argumentAt, describe, HEAD_SIZE, isFloat, isIndefinite, isShortestHead, majorOf } from '../format/head';
import { isBignumTag } from '../format/tag';

/** Which encodings a reader accepts. See docs/conformance.md. */
export type CborConformance = 'lax' | 'strict' | 'deterministic' | 'ctap2' | 'dag-cbor';

/** A broken rule: what it asks for, and what is there. */
export type Breach = [expected: string, found: string];

/** The rules of a mode other than `lax`. */
export interface Mode {
  name: CborConformance;
  /** Judges one head. */
  head?(bytes: Uint8Array, at: number, inKey: boolean): Breach | undefined;
  /** Judges the whole byte string at `at` that is the content of a tag. */
  taggedBytes?(tag: number, bytes: Uint8Array, at: number, end: number, tagAt: number): Breach | undefined;
  /** How encoded keys must be sorted. A mode that sorts keys must also ask for `canonicalHead`. */
  keyOrder?: 'bytewise' | 'length-first';
}

/** The fault for an item that breaks a rule of `mode`. */
export function nonConforming(mode: Mode, [expected, found]: Breach, at: number): Fault {
  return new Fault('non-conforming', `${expected} (${mode.name})`, found, at);
}

/** Integers up to this many bytes fit in a head, and so need no bignum. */
const WIDEST_ARGUMENT = 8;

function canonicalHead(bytes: Uint8Array, at: number): Breach | undefined {
  const initial = bytes[at];
  if (isIndefinite(initial)) return ['a definite length', describe(initial)];
  if (isFloat(initial) || isShortestHead(bytes, at)) return undefined;
  return ['the shortest head', `${describe(initial)} with a longer one`];
}

/** RFC 8949 §4.2.1, with the preferred form of bignums from §3.4.3. */
const deterministic: Mode = {
  name: 'deterministic',
  keyOrder: 'bytewise',
  head: (bytes, at) =>
    isFloat(bytes[at]) && !isShortestFloat(bytes, at)
      ? ['the shortest float', 'a wider one']
      : canonicalHead(bytes, at),
  taggedBytes(tag, bytes, at, end) {
    if (!isBignumTag(tag)) return undefined;
    const start = at + HEAD_SIZE[bytes[at]];
    if (end - start <= WIDEST_ARGUMENT) return ['a plain integer', 'a bignum that fits in one'];
    return bytes[start] === 0 ? ['the shortest bignum', 'a leading zero'] : undefined;
  },
};

/** FIDO CTAP2, "CTAP2 canonical CBOR encoding form". */
const ctap2: Mode = {
  name: 'ctap2',
  keyOrder: 'length-first',
  head: (bytes, at) => (majorOf(bytes[at]) === CborMajorType.Tag ? ['no tags', 'a tag'] : canonicalHead(bytes, at)),
};

/** IPLD DAG-CBOR, "Strictness". */
const dagCbor: Mode = {
  name: 'dag-cbor',
  keyOrder: 'bytewise',
  head(bytes, at, inKey) {
    const initial = bytes[at];
    const major = majorOf(initial);
    if (inKey && major !== CborMajorType.Utf8String) return ['a text key', describe(initial)];
    if (major === CborMajorType.Tag && argumentAt(bytes, at) !== CID_TAG) return ['tag 42', 'another tag'];
    if (major !== CborMajorType.Simple) return canonicalHead(bytes, at);
    if (initial >= Initial.False && initial <= Initial.Null) return undefined;
    if (initial !== Initial.Double) {
      return isFloat(initial) ? ['a 64-bit float', 'a narrower one'] : ['true, false or null', describe(initial)];
    }
    const value = floatAt(bytes, at);
    if (Object.is(value, -0)) return ['0.0', '-0.0'];
    return Number.isFinite(value) ? undefined : ['a finite float', `${value}`];
  },
  taggedBytes(_tag, bytes, at, end, tagAt) {
    parseCid(bytes, at + HEAD_SIZE[bytes[at]], end, tagAt);
    return undefined;
  },
};

/** Every mode but `lax`, which has no rules. */
export const MODES: readonly Mode[] = [{ name: 'strict' }, deterministic, ctap2, dagCbor];
