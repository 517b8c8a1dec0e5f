// The fast path of `toJson`, which writes an item in one recursive pass. It reports no errors: it bails out of anything
// invalid, deep or rare, and `Walk` with the JSON printer then starts over. The tests in tests/properties check that
// the two agree.
import { MAX_STRING_LENGTH } from '../../core/bytes/platform';
import { codePointAt, FIRST_NON_ASCII, NO_CODE_POINT, sequenceSize } from '../../core/bytes/utf8';
import { CborMajorType, Initial } from '../../core/format/enums';
import { floatAt } from '../../core/format/float';
import { argumentAt, bigIntegerAt, HEAD_SIZE, isFloat, isIndefinite, majorOf, MAX_SAFE } from '../../core/format/head';
import { bytesAt } from '../../core/format/strings';
import { isBignumTag } from '../../core/format/tag';
import { BAIL_OUT, rethrowUnexpected } from '../../core/scan/bail-out';
import { fastScan } from '../../core/scan/fast-scan';
import { bignumAt } from '../tags/bignum';
import { leafEnd } from '../value/leaf';
import { jsonOfFloat, jsonOfInteger } from './json-writer';
import { escapeText, indent, isUnsafeToPrint } from './formatting';
import { Utf8Text } from './utf8-text';

/** The greatest nesting depth that the fast path handles. It bails out of a deeper item. */
const MAX_RECURSION_DEPTH = 200;
/**
 * The size of the largest input that the fast path handles. The fast path holds its output twice, as UTF-8 and as a
 * string, which costs little memory up to this size.
 */
const MAX_INPUT_BYTES = 0x200_0000;
/** The greatest number of keys for which a map's duplicates are found by linear search rather than with a `Set`. */
const MAX_LINEAR_SEARCH_NAMES = 32;

const enum Char {
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Colon = 0x3a,
  OpenArray = 0x5b,
  Backslash = 0x5c,
  CloseArray = 0x5d,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
  Delete = 0x7f,
}

/**
 * Writes well-formed CBOR as JSON text, as the fast path of `toJson`. A method with an `at` parameter writes the item
 * at that offset, and most return the offset of its end. `depth` is the number of open JSON arrays and objects.
 */
class FastJson {
  /** The hashes of the names so far in each open map that is searched linearly. */
  private readonly hashes: number[] = [];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly text: Utf8Text,
    private readonly pretty: boolean,
  ) {}

  item(at: number, depth: number): number {
    const { bytes, text } = this;
    const initial = bytes[at];
    const next = at + HEAD_SIZE[initial];
    switch (majorOf(initial)) {
      case CborMajorType.UnsignedInteger:
      case CborMajorType.NegativeInteger:
        this.integer(at);
        return next;
      case CborMajorType.ByteString:
      case CborMajorType.Utf8String:
        return this.string(at);
      case CborMajorType.Array:
        return this.array(at, depth + 1);
      case CborMajorType.Map:
        return this.map(at, depth + 1);
      case CborMajorType.Tag:
        return this.tagged(at, depth + 1);
      default:
        if (isFloat(initial)) text.addAscii(jsonOfFloat(floatAt(bytes, at)));
        else if (initial === Initial.Null) text.addAscii('null');
        else if (initial === Initial.False || initial === Initial.True) text.addAscii(`${initial === Initial.True}`);
        else throw BAIL_OUT;
        return next;
    }
  }

  private integer(at: number): void {
    const { bytes, text } = this;
    const argument = argumentAt(bytes, at);
    const isNegative = majorOf(bytes[at]) === CborMajorType.NegativeInteger;
    if (!isNegative && argument <= 0x7fff_ffff) text.addDigits(argument | 0);
    else if (argument < MAX_SAFE) text.addAscii(`${isNegative ? -1 - argument : argument}`);
    else text.addAscii(jsonOfInteger(bigIntegerAt(bytes, at)));
  }

  private string(at: number): number {
    const { bytes, text } = this;
    const isText = majorOf(bytes[at]) === CborMajorType.Utf8String;
    const end = leafEnd(bytes, at);
    text.addByte(Char.Quote);
    if (isIndefinite(bytes[at])) {
      if (isText) throw BAIL_OUT;
      const content = bytesAt(bytes, at, end, true);
      text.addHex(content, 0, content.length);
    } else if (isText) this.escaped(at + HEAD_SIZE[bytes[at]], end);
    else text.addHex(bytes, at + HEAD_SIZE[bytes[at]], end);
    text.addByte(Char.Quote);
    return end;
  }

  private escaped(start: number, end: number): void {
    const { bytes, text } = this;
    let copied = start;
    for (let at = start; at < end;) {
      const byte = bytes[at];
      if (byte >= Char.Space && byte < Char.Delete && byte !== Char.Quote && byte !== Char.Backslash) {
        at++;
        continue;
      }
      const size = byte < FIRST_NON_ASCII ? 1 : sequenceSize(byte);
      const point = size === 1 ? byte : at + size <= end ? codePointAt(bytes, at) : NO_CODE_POINT;
      if (point === NO_CODE_POINT) throw BAIL_OUT;
      if (size === 1 || isUnsafeToPrint(point)) {
        text.addRange(bytes, copied, at);
        text.addAscii(escapeText(String.fromCharCode(point)));
        copied = at + size;
      }
      at += size;
    }
    text.addRange(bytes, copied, end);
  }

  private breakLine(depth: number): void {
    if (this.pretty) this.text.addAscii(`\n${indent(depth)}`);
  }

  private array(at: number, depth: number): number {
    if (depth > MAX_RECURSION_DEPTH) throw BAIL_OUT;
    const { bytes, text } = this;
    const length = isIndefinite(bytes[at]) ? Infinity : argumentAt(bytes, at);
    let next = at + HEAD_SIZE[bytes[at]];
    let count = 0;
    text.addByte(Char.OpenArray);
    for (; count < length && bytes[next] !== Initial.Break; count++) {
      if (count > 0) text.addByte(Char.Comma);
      this.breakLine(depth);
      next = this.item(next, depth);
    }
    if (count > 0) this.breakLine(depth - 1);
    text.addByte(Char.CloseArray);
    return count < length ? next + 1 : next;
  }

  private map(at: number, depth: number): number {
    if (depth > MAX_RECURSION_DEPTH) throw BAIL_OUT;
    const { bytes, text, hashes } = this;
    const length = isIndefinite(bytes[at]) ? Infinity : argumentAt(bytes, at);
    const first = hashes.length;
    const hashSet = length > MAX_LINEAR_SEARCH_NAMES ? new Set<number>() : undefined;
    let next = at + HEAD_SIZE[bytes[at]];
    let count = 0;
    text.addByte(Char.OpenObject);
    for (; count < length && bytes[next] !== Initial.Break; count++) {
      if (count > 0) text.addByte(Char.Comma);
      this.breakLine(depth);
      const start = text.length;
      next = this.name(next);
      // A repeated name needs a suffix such as `#2`, which only the general printer adds, so the fast path bails out.
      // Only hashes are compared, so it also bails out if two different names have the same hash.
      const hash = this.hashSince(start);
      if (hashSet ? hashSet.add(hash).size === count : hashes.indexOf(hash, first) >= 0) throw BAIL_OUT;
      if (!hashSet) hashes.push(hash);
      this.colon();
      next = this.item(next, depth);
    }
    while (hashes.length > first) hashes.pop();
    if (count > 0) this.breakLine(depth - 1);
    text.addByte(Char.CloseObject);
    return count < length ? next + 1 : next;
  }

  private name(at: number): number {
    const major = majorOf(this.bytes[at]);
    if (major > CborMajorType.Utf8String) throw BAIL_OUT;
    if (major > CborMajorType.NegativeInteger) return this.string(at);
    this.text.addAscii(`"${bigIntegerAt(this.bytes, at)}"`);
    return at + HEAD_SIZE[this.bytes[at]];
  }

  /** Hashes the output from `start` on with FNV-1a, reduced to 31 bits so that it is a small integer to an engine. */
  private hashSince(start: number): number {
    const { bytes, length } = this.text;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    return hash >> 1;
  }

  private colon(): void {
    this.text.addByte(Char.Colon);
    if (this.pretty) this.text.addByte(Char.Space);
  }

  private tagged(at: number, depth: number): number {
    const { bytes, text } = this;
    const tag = argumentAt(bytes, at);
    const content = at + HEAD_SIZE[bytes[at]];
    if (depth > MAX_RECURSION_DEPTH || tag > MAX_SAFE) throw BAIL_OUT;
    if (isBignumTag(tag) && majorOf(bytes[content]) === CborMajorType.ByteString) {
      const end = leafEnd(bytes, content);
      text.addAscii(jsonOfInteger(bignumAt(bytes, at, end)));
      return end;
    }
    text.addByte(Char.OpenObject);
    this.breakLine(depth);
    text.addAscii('"tag"');
    this.colon();
    text.addAscii(`${tag},`);
    this.breakLine(depth);
    text.addAscii('"value"');
    this.colon();
    const end = this.item(content, depth);
    this.breakLine(depth - 1);
    text.addByte(Char.CloseObject);
    return end;
  }
}

/** Returns the result of `toJson` with `bytes: 'hex'` and without `embedded`, or `undefined` if it bails out. */
export function fastJson(bytes: Uint8Array, pretty: boolean, maxDepth: number): string | undefined {
  if (bytes.length === 0 || bytes.length > MAX_INPUT_BYTES) return undefined;
  try {
    const text = new Utf8Text(2 * bytes.length);
    const json = new FastJson(bytes, text, pretty);
    for (let at = 0; at < bytes.length; at = json.item(at, 0)) {
      if (fastScan(bytes, at, bytes.length, maxDepth) === undefined) return undefined;
      if (at > 0) text.addAscii('\n');
    }
    return text.length <= MAX_STRING_LENGTH ? text.toString() : undefined;
  } catch (error) {
    rethrowUnexpected(error);
    return undefined;
  }
}
