import { compareBytes } from '../../core/bytes/ranges';
import { StringTable } from '../../core/bytes/string-table';
import { CborMajorType } from '../../core/format/enums';
import { CborContentException } from '../../core/format/errors';
import { floatAt } from '../../core/format/float';
import {
  HEAD_SIZE,
  isFloat,
  isIndefinite,
  isShortestHead,
  isString,
  MAJOR_NAMES,
  majorOf,
} from '../../core/format/head';
import { checkOptions } from '../../core/reader/arguments';
import { type CborInput, toBytes } from '../../core/reader/input';
import type { CborReaderOptions } from '../../core/reader/options';
import { CborReader } from '../../core/reader/reader';
import { extendPath, labelOf } from '../../core/scan/path';
import { align } from './align';
import { Occurrences } from './occurrences';
import { type Item, type Items, tagsOf, Trees } from './tree';
import { byteAt, describeEncoding, describeItem, describeTag, whereStringsDiffer } from './messages';

/** One way in which two inputs differ. */
export interface CborDifference {
  /** The kind of difference. If all differences are `encoding` or `order`, the two inputs have the same meaning. */
  readonly kind: 'value' | 'removed' | 'added' | 'encoding' | 'order';
  /** The item's path, in the format of an error's path. Indexes refer to the left input, except for an added item. */
  readonly path: string;
  /** The byte range of the item or pair in the left input, including its tags, or `undefined` if it is absent there. */
  readonly left: { readonly start: number; readonly end: number } | undefined;
  /**
   * The byte range of the item or pair in the right input, including its tags, or `undefined` if it is absent there.
   */
  readonly right: { readonly start: number; readonly end: number } | undefined;
  readonly message: string;
}

/** Options for `diff`, which apply to both inputs. */
export type CborDiffOptions = Pick<CborReaderOptions, 'maxDepth' | 'conformance' | 'offset'>;

/**
 * An item of the left input and the item of the right input that it is compared with. As in an error's path, anything
 * inside a map's key has the path of the map.
 */
interface Pair {
  readonly path: string;
  readonly isInKey: boolean;
  readonly items: readonly [Item, Item];
}

/** A result of comparing two items: a difference, or a nested pair to compare. Findings come in input order. */
type Finding = CborDifference | Pair;

const rangeOf = ({ source, start }: Item, { end }: Item): CborDifference['left'] => ({
  start: source.offsetOf(start),
  end: source.offsetOf(end - 1) + 1,
});

const differenceOf = (
  kind: CborDifference['kind'],
  { path, items: [left, right] }: Pair,
  message: string,
): CborDifference => ({
  kind,
  path: path || '/',
  left: rangeOf(left, left),
  right: rangeOf(right, right),
  message,
});

/**
 * Returns the difference for an item or a map pair that only one input has. For a pair, `first` is the key and `last`
 * is the value.
 */
function oneSided(isLeft: boolean, path: string, what: string, first: Item, last = first): CborDifference {
  const range = rangeOf(first, last);
  const message = `${what} only on the ${isLeft ? 'left' : 'right'}, ${byteAt(first, first.start)}`;
  return {
    kind: isLeft ? 'removed' : 'added',
    path: path || '/',
    left: isLeft ? range : undefined,
    right: isLeft ? undefined : range,
    message,
  };
}

/** Returns the difference for two heads, at `at` and `otherAt`, that encode the same thing differently. */
function encoding(pair: Pair, what: string, at: number, otherAt: number): CborDifference {
  const [left, right] = pair.items;
  const one = describeEncoding(left, at, right.source.bytes[otherAt]);
  const other = describeEncoding(right, otherAt, left.source.bytes[at]);
  return differenceOf('encoding', pair, `${what} ${one} ${byteAt(left, at)}, ${other} ${byteAt(right, otherAt)}`);
}

function* compareTags(pair: Pair): Generator<Finding> {
  const [left, right] = pair.items;
  const [own, others] = [tagsOf(left), tagsOf(right)];
  const table = new StringTable();
  const [a, b] = [own, others].map((tags, side) =>
    Uint32Array.from(tags, (at) => table.numberOf(describeTag(pair.items[side], at))),
  );
  for (const [i, j] of align(a, b)) {
    if (i === undefined || j === undefined) {
      const [side, item, at] = i === undefined ? ['right', right, others[j!]] : ['left', left, own[i]];
      yield differenceOf('value', pair, `${describeTag(item, at)} only on the ${side}, ${byteAt(item, at)}`);
    } else if (a[i] !== b[j]) {
      const [one, other] = [describeTag(left, own[i]), describeTag(right, others[j])];
      yield differenceOf('value', pair, `${one} ${byteAt(left, own[i])}, ${other} ${byteAt(right, others[j])}`);
    } else if (left.source.bytes[own[i]] !== right.source.bytes[others[j]]) {
      yield encoding(pair, describeTag(left, own[i]), own[i], others[j]);
    }
  }
}

const haveSameBytes = (a: Item, b: Item): boolean =>
  a.end - a.head === b.end - b.head && compareBytes(a.source.bytes, a.head, a.end, b.source.bytes, b.head) === 0;

function* compareLeaves(pair: Pair): Generator<Finding> {
  const [left, right] = pair.items;
  if (haveSameBytes(left, right)) return;
  const [a, b] = pair.items.map(({ source, head }) => source.bytes[head]);
  // Identities follow the rules for map keys, under which 0.0 equals -0.0 and a NaN's sign is ignored. A diff must tell
  // them apart.
  const isOtherFloat =
    isFloat(a) &&
    isFloat(b) &&
    (a === b || !Object.is(floatAt(left.source.bytes, left.head), floatAt(right.source.bytes, right.head)));
  if (left.untagged === right.untagged && !isOtherFloat) {
    yield encoding(pair, isString(a) ? MAJOR_NAMES[majorOf(a)] : describeItem(left), left.head, right.head);
  } else {
    const [one, other] = pair.items.map((item) => `${describeItem(item)} ${byteAt(item, item.head)}`);
    yield differenceOf('value', pair, `${one}, ${other}${whereStringsDiffer(left, right)}`);
  }
}

/**
 * Whether two containers' heads are encoded differently. A head that is wider only to fit its length does not count.
 */
function headsDiffer(left: Item, right: Item): boolean {
  const [a, b] = [left, right].map(({ source, head }) => source.bytes[head]);
  if (isIndefinite(a) !== isIndefinite(b)) return true;
  if (!isIndefinite(a)) {
    return (
      HEAD_SIZE[a] !== HEAD_SIZE[b] && ![left, right].every(({ source, head }) => isShortestHead(source.bytes, head))
    );
  }
  if (!isString(a) || haveSameBytes(left, right)) return false;
  // The division into chunks can be compared only if both strings have the same content.
  const [one, other] = [left, right].map(({ items }) => items!.at(0).source.bytes);
  return one.length === other.length && compareBytes(one, 0, one.length, other, 0) === 0;
}

function* compareLists(
  left: Items,
  right: Items,
  pathOf: (index: number) => string,
  isInKey: boolean,
): Generator<Finding> {
  for (const [i, j] of align(left.identities(), right.identities())) {
    if (i !== undefined && j !== undefined) yield { path: pathOf(i), isInKey, items: [left.at(i), right.at(j)] };
    else if (i !== undefined) yield oneSided(true, pathOf(i), describeItem(left.at(i)), left.at(i));
    else yield oneSided(false, pathOf(j!), describeItem(right.at(j!)), right.at(j!));
  }
}

/** Compares two maps. Pairs are matched by the meaning of their keys, and duplicate keys are matched in order. */
function* compareMaps(pair: Pair): Generator<Finding> {
  const { path, isInKey } = pair;
  const [left, right] = pair.items.map(({ items }) => items!);
  const pathOf = ({ source, start }: Item): string => (isInKey ? path : extendPath(path, labelOf(source.bytes, start)));
  const unmatched = (items: Items, i: number): CborDifference =>
    oneSided(items === left, pathOf(items.at(i)), `the key ${describeItem(items.at(i))}`, items.at(i), items.at(i + 1));
  const rightKeys = new Occurrences(right.identities().filter((_, index) => index % 2 === 0));
  const isMatched = new Uint8Array(right.length);
  let latest = -1;
  let isOrdered = true;
  for (let i = 0; i < left.length; i += 2) {
    const key = left.at(i);
    const match = rightKeys.nextIndexOf(key.identity);
    if (match === undefined) {
      yield unmatched(left, i);
      continue;
    }
    const j = 2 * match;
    const otherKey = right.at(j);
    if (j < latest && isOrdered) {
      const keys = `the key ${describeItem(key)} after ${describeItem(right.at(latest))}`;
      yield differenceOf(
        'order',
        pair,
        `${keys} ${byteAt(key, key.start)}, before it ${byteAt(otherKey, otherKey.start)}`,
      );
      isOrdered = false;
    }
    latest = Math.max(latest, j);
    isMatched[j] = 1;
    yield { path, isInKey: true, items: [key, otherKey] };
    yield { path: pathOf(key), isInKey, items: [left.at(i + 1), right.at(j + 1)] };
  }
  for (let j = 0; j < right.length; j += 2) if (!isMatched[j]) yield unmatched(right, j);
}

/** Returns the item that is embedded in a byte string, if there is one. */
const contentOf = (item: Item | undefined): Item | undefined =>
  item && majorOf(item.source.bytes[item.head]) === CborMajorType.ByteString ? item.items?.at(0) : undefined;

/**
 * Returns whether `outer` appears to be `other` wrapped in one more byte string, as when a value has been encoded
 * twice.
 */
function wraps(outer: Item, other: Item): boolean {
  const inner = contentOf(outer);
  if (!inner || (outer.start < outer.head && !contentOf(other))) return false;
  const isOneString = (item: Item): boolean => contentOf(item) !== undefined && !contentOf(contentOf(item));
  return inner.identity === other.identity || (isOneString(inner) && isOneString(other));
}

function* compareWrapped(pair: Pair, isLeft: boolean): Generator<Finding> {
  const [left, right] = pair.items;
  const outer = isLeft ? left : right;
  const what = `${outer.start < outer.head ? 'a tagged' : 'a'} byte string`;
  yield differenceOf(
    'value',
    pair,
    `${what} around the ${isLeft ? 'left' : 'right'} side, ${byteAt(outer, outer.start)}`,
  );
  yield { ...pair, items: isLeft ? [contentOf(left)!, right] : [left, contentOf(right)!] };
}

function* compare(pair: Pair): Generator<Finding> {
  const { path, isInKey } = pair;
  const [left, right] = pair.items;
  if (wraps(left, right) || wraps(right, left)) return yield* compareWrapped(pair, wraps(left, right));
  const major = majorOf(left.source.bytes[left.head]);
  if (left.start < left.head || right.start < right.head) yield* compareTags(pair);
  if (!left.items || !right.items || major !== majorOf(right.source.bytes[right.head])) {
    return yield* compareLeaves(pair);
  }
  if (headsDiffer(left, right)) yield encoding(pair, MAJOR_NAMES[major], left.head, right.head);
  const pathOf = (index: number): string =>
    isInKey || major === CborMajorType.ByteString ? path : extendPath(path, `${index}`);
  yield* major === CborMajorType.Map ? compareMaps(pair) : compareLists(left.items, right.items, pathOf, isInKey);
}

/**
 * Returns a function that iterates over the differences of two well-formed inputs. It can be called repeatedly, and it
 * does not keep the differences in memory.
 */
export function differencesOf(a: Uint8Array, b: Uint8Array, offset = 0): () => Iterable<CborDifference> {
  if (a.length === b.length && compareBytes(a, offset, a.length, b, offset) === 0) return () => [];
  const trees = new Trees();
  const [left, right] = [trees.of(a, offset), trees.of(b, offset)];
  return function* () {
    for (const open = [compareLists(left, right, () => '', false)]; open.length > 0;) {
      const { done, value } = open[open.length - 1].next();
      if (done) open.pop();
      else if ('kind' in value) yield value;
      else open.push(compare(value));
    }
  };
}

/** Returns an input's bytes after checking that they are a well-formed sequence. An error names the side. */
function toCheckedBytes(data: CborInput, side: string, options: CborDiffOptions): Uint8Array {
  try {
    const bytes = toBytes(data);
    for (const reader = new CborReader(bytes, options); reader.hasNext();) reader.skipValue();
    return bytes;
  } catch (error) {
    if (!(error instanceof CborContentException)) throw error;
    throw new CborContentException(`on the ${side}: ${error.message}`, error.code, error.offset, error.path);
  }
}

/**
 * Lists the differences between two inputs, each of which is an item or a sequence of items. The list is empty if and
 * only if their bytes are equal.
 * @throws CborContentException what `skipValue` throws, and `invalid-hex`; the message starts by naming the side
 * @throws TypeError or RangeError for an unsupported input or an invalid option
 */
export function diff(left: CborInput, right: CborInput, options: CborDiffOptions = {}): CborDifference[] {
  const [a, b] = [toCheckedBytes(left, 'left', checkOptions(options)), toCheckedBytes(right, 'right', options)];
  return [...differencesOf(a, b, options.offset)()];
}
