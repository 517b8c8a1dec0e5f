import { compareBytes } from '../bytes/ranges';
import { CborMajorType } from '../format/enums';
import { CborContentException } from '../format/errors';
import { floatAt } from '../format/float';
import {
  bigArgumentAt,
  HEAD_SIZE,
  isFloat,
  isIndefinite,
  isShortestHead,
  isString,
  MAJOR_NAMES,
  majorOf,
} from '../format/head';
import { checkOptions } from '../reader/arguments';
import { type CborInput, toBytes } from '../reader/input';
import type { CborReaderOptions } from '../reader/options';
import { CborReader } from '../reader/reader';
import { extendPath, labelOf } from '../scan/path';
import { align } from './align';
import { type Item, tagsOf, Trees } from './tree';
import { byteAt, describeEncoding, describeItem, describeTag, whereStringsDiffer } from './words';

/** One way in which two inputs differ. */
export interface CborDifference {
  /** With only `encoding` and `order`, the two mean the same. */
  readonly kind: 'value' | 'removed' | 'added' | 'encoding' | 'order';
  /** As in an error. An index is the left one's, but for that of an added item. */
  readonly path: string;
  /** The item or the pair in each input, with its tags, if it is there. */
  readonly left: { readonly start: number; readonly end: number } | undefined;
  readonly right: { readonly start: number; readonly end: number } | undefined;
  readonly message: string;
}

/** How `diff` reads each of its inputs. */
export type CborDiffOptions = Pick<CborReaderOptions, 'maxDepth' | 'conformance' | 'offset'>;

/** Two items that stand for each other. What is inside a key has the path of its map, as in an error. */
interface Pair {
  readonly path: string;
  readonly isInKey: boolean;
  readonly items: readonly [Item, Item];
}

/** What comparing a pair leads to, in the order of the input. */
type Finding = CborDifference | Pair;

const rangeOf = ({ source, start }: Item, { end }: Item): CborDifference['left'] => ({
  start: source.offsetOf(start),
  end: source.offsetOf(end - 1) + 1,
});

const between = (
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

/** For an item, or the pair from `first` to `last`, that only one side has. */
function alone(isLeft: boolean, path: string, what: string, first: Item, last = first): CborDifference {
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

/** For two heads, at `at` and `otherAt`, that say the same in other ways. */
function encoding(pair: Pair, what: string, at: number, otherAt: number): CborDifference {
  const [left, right] = pair.items;
  const one = describeEncoding(left, at, right.source.bytes[otherAt]);
  const other = describeEncoding(right, otherAt, left.source.bytes[at]);
  return between('encoding', pair, `${what} ${one} ${byteAt(left, at)}, ${other} ${byteAt(right, otherAt)}`);
}

function compareTags(pair: Pair, found: Finding[]): void {
  const [left, right] = pair.items;
  if (left.start === left.head && right.start === right.head) return;
  const [own, others] = [tagsOf(left), tagsOf(right)];
  const [a, b] = [
    own.map((at) => bigArgumentAt(left.source.bytes, at)),
    others.map((at) => bigArgumentAt(right.source.bytes, at)),
  ];
  for (const [i, j] of align(a, b)) {
    if (i === undefined || j === undefined) {
      const [side, item, at] = i === undefined ? ['right', right, others[j!]] : ['left', left, own[i]];
      found.push(between('value', pair, `${describeTag(item, at)} only on the ${side}, ${byteAt(item, at)}`));
    } else if (a[i] !== b[j]) {
      found.push(
        between('value', pair, `tag ${a[i]} ${byteAt(left, own[i])}, tag ${b[j]} ${byteAt(right, others[j])}`),
      );
    } else if (left.source.bytes[own[i]] !== right.source.bytes[others[j]]) {
      found.push(encoding(pair, `tag ${a[i]}`, own[i], others[j]));
    }
  }
}

const haveSameBytes = (a: Item, b: Item): boolean =>
  a.end - a.head === b.end - b.head && compareBytes(a.source.bytes, a.head, a.end, b.source.bytes, b.head) === 0;

function compareLeaves(pair: Pair, found: Finding[]): void {
  const [left, right] = pair.items;
  if (haveSameBytes(left, right)) return;
  const [a, b] = pair.items.map(({ source, head }) => source.bytes[head]);
  // As keys, 0.0 and -0.0 are equal, and so are NaNs of either sign.
  const isOtherFloat =
    isFloat(a) &&
    isFloat(b) &&
    (a === b || !Object.is(floatAt(left.source.bytes, left.head), floatAt(right.source.bytes, right.head)));
  if (left.bare === right.bare && !isOtherFloat) {
    found.push(encoding(pair, isString(a) ? MAJOR_NAMES[majorOf(a)] : describeItem(left), left.head, right.head));
  } else {
    const [one, other] = pair.items.map((item) => `${describeItem(item)} ${byteAt(item, item.head)}`);
    found.push(between('value', pair, `${one}, ${other}${whereStringsDiffer(left, right)}`));
  }
}

/** Whether two containers are written in other ways. A head that has only grown with its content is not. */
function headsDiffer(left: Item, right: Item): boolean {
  const [a, b] = [left, right].map(({ source, head }) => source.bytes[head]);
  if (isIndefinite(a) !== isIndefinite(b)) return true;
  if (!isIndefinite(a)) {
    return (
      HEAD_SIZE[a] !== HEAD_SIZE[b] && ![left, right].every(({ source, head }) => isShortestHead(source.bytes, head))
    );
  }
  if (!isString(a) || haveSameBytes(left, right)) return false;
  // Chunks can only be compared where they hold the same bytes.
  const [one, other] = [left, right].map(({ items }) => items![0].source.bytes);
  return one.length === other.length && compareBytes(one, 0, one.length, other, 0) === 0;
}

function compareLists(
  left: readonly Item[],
  right: readonly Item[],
  pathOf: (index: number) => string,
  isInKey: boolean,
  found: Finding[],
): void {
  const identities = (items: readonly Item[]): number[] => items.map(({ identity }) => identity);
  for (const [i, j] of align(identities(left), identities(right))) {
    if (i !== undefined && j !== undefined) found.push({ path: pathOf(i), isInKey, items: [left[i], right[j]] });
    else if (i !== undefined) found.push(alone(true, pathOf(i), describeItem(left[i]), left[i]));
    else found.push(alone(false, pathOf(j!), describeItem(right[j!]), right[j!]));
  }
}

/** Pairs are matched by the meaning of their keys, and repeats of a key in their order. */
function compareMaps(pair: Pair, found: Finding[]): void {
  const { path, isInKey } = pair;
  const [left, right] = pair.items.map(({ items }) => items!);
  const pathOf = ({ source, start }: Item): string => (isInKey ? path : extendPath(path, labelOf(source.bytes, start)));
  const waiting = new Map<number, number[]>();
  for (let j = right.length - 2; j >= 0; j -= 2) {
    (waiting.get(right[j].identity) ?? waiting.set(right[j].identity, []).get(right[j].identity)!).push(j);
  }
  let latest = -1;
  let isOrdered = true;
  for (let i = 0; i < left.length; i += 2) {
    const j = waiting.get(left[i].identity)?.pop();
    if (j === undefined) {
      found.push(alone(true, pathOf(left[i]), `the key ${describeItem(left[i])}`, left[i], left[i + 1]));
      continue;
    }
    if (j < latest && isOrdered) {
      const [later, earlier] = [describeItem(left[i]), describeItem(right[latest])];
      found.push(
        between(
          'order',
          pair,
          `the key ${later} after ${earlier} ${byteAt(left[i], left[i].start)}, before it ${byteAt(right[j], right[j].start)}`,
        ),
      );
      isOrdered = false;
    }
    latest = Math.max(latest, j);
    found.push(
      { path, isInKey: true, items: [left[i], right[j]] },
      { path: pathOf(left[i]), isInKey, items: [left[i + 1], right[j + 1]] },
    );
  }
  for (const j of [...waiting.values()].flat().sort((a, b) => a - b)) {
    found.push(alone(false, pathOf(right[j]), `the key ${describeItem(right[j])}`, right[j], right[j + 1]));
  }
}

function compare(pair: Pair): Finding[] {
  const { path, isInKey } = pair;
  const [left, right] = pair.items;
  const major = majorOf(left.source.bytes[left.head]);
  const found: Finding[] = [];
  compareTags(pair, found);
  if (!left.items || !right.items || major !== majorOf(right.source.bytes[right.head])) {
    compareLeaves(pair, found);
    return found;
  }
  if (headsDiffer(left, right)) found.push(encoding(pair, MAJOR_NAMES[major], left.head, right.head));
  const pathOf = (index: number): string =>
    isInKey || major === CborMajorType.ByteString ? path : extendPath(path, `${index}`);
  if (major === CborMajorType.Map) compareMaps(pair, found);
  else compareLists(left.items, right.items, pathOf, isInKey, found);
  return found;
}

/** The bytes of an input that is a well-formed sequence. An error says which side it is in. */
function checked(data: CborInput, side: string, options: CborDiffOptions): Uint8Array {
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
 * How two inputs differ, each an item or a sequence. The list is empty just when their bytes are equal.
 * @throws CborContentException what `skipValue` may, and `invalid-hex`; the message starts with the side
 * @throws TypeError or RangeError for another kind of input, or a bad option
 */
export function diff(left: CborInput, right: CborInput, options: CborDiffOptions = {}): CborDifference[] {
  const [a, b] = [checked(left, 'left', checkOptions(options)), checked(right, 'right', options)];
  const { offset = 0 } = options;
  if (a.length === b.length && compareBytes(a, offset, a.length, b, offset) === 0) return [];
  const trees = new Trees();
  const stack: Finding[] = [];
  compareLists(trees.of(a, offset), trees.of(b, offset), () => '', false, stack);
  stack.reverse();
  const differences: CborDifference[] = [];
  for (let next; (next = stack.pop());) {
    if ('kind' in next) differences.push(next);
    else for (const finding of compare(next).reverse()) stack.push(finding);
  }
  return differences;
}
