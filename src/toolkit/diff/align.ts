// Aligns two lists, deciding which of their elements correspond, in linear or nearly linear time.
import { countAtMost } from '../../core/bytes/ranges';
import { Occurrences } from './occurrences';

/** An index into each list. One index is `undefined` for an element that only the other list has. */
export type IndexPair = readonly [left: number | undefined, right: number | undefined];

/**
 * The number of steps per list element that the search for the fewest edits may take. The search bails out if it needs
 * more steps than that, or more than `MAX_EDITS` edits.
 */
const MAX_WORK_PER_ELEMENT = 32;
const MAX_EDITS = 4096;

const NOWHERE = -1;

/** A range of the left list and a range of the right list that are to be aligned. The ends are exclusive. */
interface Gap {
  readonly left: number;
  readonly leftEnd: number;
  readonly right: number;
  readonly rightEnd: number;
}

function* byPosition({ left, leftEnd, right, rightEnd }: Gap): Generator<IndexPair> {
  for (let i = left, j = right; i < leftEnd || j < rightEnd; i++, j++) {
    yield [i < leftEnd ? i : undefined, j < rightEnd ? j : undefined];
  }
}

/**
 * For a substitution, a removal and an insertion, in that order: the diagonal of the edit matrix before the edit, minus
 * the diagonal after it.
 */
const EDIT_SHIFTS = [0, 1, -1];

/**
 * Finds the fewest substitutions, insertions and removals with Ukkonen's algorithm. Returns pairs of ranges whose
 * elements correspond by position, or `undefined` if that takes too much work. `shift` names a diagonal of the edit
 * matrix: the right index minus the left one. For each diagonal, `rows[edits]` holds how far into the left list that
 * many edits can reach.
 */
function byFewestEdits(a: Uint32Array, b: Uint32Array, gap: Gap): Gap[] | undefined {
  const [length, otherLength] = [gap.leftEnd - gap.left, gap.rightEnd - gap.right];
  if (length === 0 || otherLength === 0) return [gap];
  const rows: Int32Array[] = [];
  const reach = (edits: number, shift: number, by: number): number => {
    const before = rows[edits - 1][shift + by + edits - 1] ?? NOWHERE;
    const at = before + (by < 0 ? 0 : 1);
    return before !== NOWHERE && at <= length && at + shift <= otherLength ? at : NOWHERE;
  };
  const furthest = (edits: number, shift: number): number =>
    edits === 0 ? 0 : Math.max(reach(edits, shift, 0), reach(edits, shift, 1), reach(edits, shift, -1));
  let work = MAX_WORK_PER_ELEMENT * (length + otherLength);
  let shift = otherLength - length;
  for (let edits = 0; rows[edits - 1]?.[shift + edits - 1] !== length; edits++) {
    const row = new Int32Array(2 * edits + 1);
    for (let each = -edits; each <= edits; each++) {
      let at = furthest(edits, each);
      for (; at >= 0 && at < length && at + each < otherLength && a[gap.left + at] === b[gap.right + at + each]; at++) {
        work--;
      }
      if (--work < 0 || edits > MAX_EDITS) return undefined;
      row[each + edits] = at;
    }
    rows.push(row);
  }
  const backwards: Gap[] = [];
  const add = (from: number, to: number, otherFrom: number, otherTo: number): void =>
    void backwards.push({
      left: gap.left + from,
      leftEnd: gap.left + to,
      right: gap.right + otherFrom,
      rightEnd: gap.right + otherTo,
    });
  for (let edits = rows.length - 1, at = length; edits >= 0; edits--) {
    const from = furthest(edits, shift);
    add(from, at, from + shift, at + shift);
    if (edits === 0) break;
    const by = EDIT_SHIFTS.find((way) => reach(edits, shift, way) === from)!;
    at = by < 0 ? from : from - 1;
    add(at, from, at + shift + by, from + shift);
    shift += by;
  }
  return backwards.reverse();
}

/**
 * Finds anchors as patience diff does: the longest chain of elements that occur exactly once in each list, and in the
 * same order in both.
 */
function* anchorsIn(a: Uint32Array, b: Uint32Array, gap: Gap): Generator<[number, number]> {
  const own = a.subarray(gap.left, gap.leftEnd);
  const [inLeft, inRight] = [own, b.subarray(gap.right, gap.rightEnd)].map((list) => new Occurrences(list));
  /**
   * Element `n` of these arrays holds the left and right index of the last anchor in the best chain of `n + 1` anchors
   * so far. The best chain is the one that ends earliest in the right list.
   */
  const [leftEnds, rightEnds] = [new Int32Array(own.length), new Uint32Array(own.length)];
  const before = new Int32Array(own.length);
  let longest = 0;
  own.forEach((element, i) => {
    const j = inRight.uniqueIndexOf(element);
    if (j === undefined || inLeft.uniqueIndexOf(element) === undefined) return;
    const length = countAtMost(rightEnds.subarray(0, longest), j);
    [leftEnds[length], rightEnds[length], before[i]] = [i, j, leftEnds[length - 1] ?? NOWHERE];
    longest = Math.max(longest, length + 1);
  });
  for (let length = longest - 1; length > 0; length--) leftEnds[length - 1] = before[leftEnds[length]];
  for (const i of leftEnds.subarray(0, longest)) yield [gap.left + i, gap.right + inRight.uniqueIndexOf(own[i])!];
}

/** Splits a gap into parts to align by position. It uses the fewest edits if it can, and falls back to anchors. */
function* partsOf(a: Uint32Array, b: Uint32Array, gap: Gap): Generator<Gap> {
  const parts = byFewestEdits(a, b, gap);
  if (parts) return yield* parts;
  const splitByEdits = (part: Gap): Gap[] => byFewestEdits(a, b, part) ?? [part];
  let { left, right } = gap;
  for (const [leftEnd, rightEnd] of anchorsIn(a, b, gap)) {
    yield* splitByEdits({ left, leftEnd, right, rightEnd });
    [left, right] = [leftEnd + 1, rightEnd + 1];
    yield { left: leftEnd, leftEnd: left, right: rightEnd, rightEnd: right };
  }
  yield* left === gap.left ? [gap] : splitByEdits({ ...gap, left, right });
}

/** Yields every index of each list once, in order. Two elements that are paired need not be equal. */
export function* align(a: Uint32Array, b: Uint32Array): Generator<IndexPair> {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let tail = 0;
  while (start + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const middle = { left: start, leftEnd: a.length - tail, right: start, rightEnd: b.length - tail };
  yield* byPosition({ left: 0, leftEnd: start, right: 0, rightEnd: start });
  for (const part of partsOf(a, b, middle)) yield* byPosition(part);
  yield* byPosition({ left: middle.leftEnd, leftEnd: a.length, right: middle.rightEnd, rightEnd: b.length });
}
