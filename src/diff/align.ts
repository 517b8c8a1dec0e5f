// Which elements of two lists stand for each other, in time that is linear in their length, or nearly so.
import { countUpTo } from '../bytes/ranges';
import { Occurrences } from './occurrences';

/** An index into each list. One is missing for an element that only the other has. */
export type Match = readonly [left: number | undefined, right: number | undefined];

/** The search for the fewest edits gives up after this much work for each element, or at this many edits. */
const WORK_AN_ELEMENT = 32;
const MOST_EDITS = 4096;

const NOWHERE = -1;

/** A part of each list, from a start to before an end. */
interface Gap {
  readonly left: number;
  readonly leftEnd: number;
  readonly right: number;
  readonly rightEnd: number;
}

function* byPosition({ left, leftEnd, right, rightEnd }: Gap): Generator<Match> {
  for (let i = left, j = right; i < leftEnd || j < rightEnd; i++, j++) {
    yield [i < leftEnd ? i : undefined, j < rightEnd ? j : undefined];
  }
}

/** How an edit comes to a shift, by where it comes from: a change, a removal or an insertion. */
const WAYS = [0, 1, -1];

/**
 * The fewest changes, insertions and removals (Ukkonen's method), if those are few, as gaps to match by position. Row
 * `edits` has, for each shift of the right list against the left, how far into the left one that many edits can get.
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
  let work = WORK_AN_ELEMENT * (length + otherLength);
  let shift = otherLength - length;
  for (let edits = 0; rows[edits - 1]?.[shift + edits - 1] !== length; edits++) {
    const row = new Int32Array(2 * edits + 1);
    for (let each = -edits; each <= edits; each++) {
      let at = furthest(edits, each);
      for (; at >= 0 && at < length && at + each < otherLength && a[gap.left + at] === b[gap.right + at + each]; at++) {
        work--;
      }
      if (--work < 0 || edits > MOST_EDITS) return undefined;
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
    const by = WAYS.find((way) => reach(edits, shift, way) === from)!;
    at = by < 0 ? from : from - 1;
    add(at, from, at + shift + by, from + shift);
    shift += by;
  }
  return backwards.reverse();
}

/** The most pairs of equal elements that each list has once, and that are in the same order in both. */
function* anchorsIn(a: Uint32Array, b: Uint32Array, gap: Gap): Generator<[number, number]> {
  const own = a.subarray(gap.left, gap.leftEnd);
  const [inLeft, inRight] = [own, b.subarray(gap.right, gap.rightEnd)].map((list) => new Occurrences(list));
  /** By its length less one, where the chain that ends soonest on the right ends on each side. */
  const [leftEnds, rightEnds] = [new Int32Array(own.length), new Uint32Array(own.length)];
  const before = new Int32Array(own.length);
  let longest = 0;
  own.forEach((element, i) => {
    const j = inRight.sole(element);
    if (j === undefined || inLeft.sole(element) === undefined) return;
    const length = countUpTo(rightEnds.subarray(0, longest), j);
    [leftEnds[length], rightEnds[length], before[i]] = [i, j, leftEnds[length - 1] ?? NOWHERE];
    longest = Math.max(longest, length + 1);
  });
  for (let length = longest - 1; length > 0; length--) leftEnds[length - 1] = before[leftEnds[length]];
  for (const i of leftEnds.subarray(0, longest)) yield [gap.left + i, gap.right + inRight.sole(own[i])!];
}

/** The same gap in parts, each to be matched by position. */
function* partsOf(a: Uint32Array, b: Uint32Array, gap: Gap): Generator<Gap> {
  const parts = byFewestEdits(a, b, gap);
  if (parts) return yield* parts;
  const between = (part: Gap): Gap[] => byFewestEdits(a, b, part) ?? [part];
  let { left, right } = gap;
  for (const [leftEnd, rightEnd] of anchorsIn(a, b, gap)) {
    yield* between({ left, leftEnd, right, rightEnd });
    [left, right] = [leftEnd + 1, rightEnd + 1];
    yield { left: leftEnd, leftEnd: left, right: rightEnd, rightEnd: right };
  }
  yield* left === gap.left ? [gap] : between({ ...gap, left, right });
}

/** Every index of each list once, in their order. Two that are matched need not be equal. */
export function* align(a: Uint32Array, b: Uint32Array): Generator<Match> {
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
