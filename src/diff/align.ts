// Which elements of two lists stand for each other, in time that is linear in their length, or nearly so.

/** An index into each list. One is missing for an element that only the other has. */
export type Match = readonly [left: number | undefined, right: number | undefined];

/** The search for the fewest edits gives up after this much work for each element. */
const WORK_AN_ELEMENT = 32;

/** A part of each list, from a start to before an end. */
interface Gap {
  readonly left: number;
  readonly leftEnd: number;
  readonly right: number;
  readonly rightEnd: number;
}

function byPosition({ left, leftEnd, right, rightEnd }: Gap, matches: Match[]): void {
  for (let i = left, j = right; i < leftEnd || j < rightEnd; i++, j++) {
    matches.push([i < leftEnd ? i : undefined, j < rightEnd ? j : undefined]);
  }
}

/**
 * By the fewest changes, insertions and removals (Ukkonen's method), if those are few. Row `edits` has, for each shift of
 * the right list against the left, how far into the left one that many edits can get.
 */
function byFewestEdits<T>(a: readonly T[], b: readonly T[], gap: Gap, matches: Match[]): boolean {
  const [length, otherLength] = [gap.leftEnd - gap.left, gap.rightEnd - gap.right];
  const rows: number[][] = [];
  /** Where each way to a shift leaves the row before: by a change, a removal or an insertion. */
  const waysTo = (edits: number, shift: number): number[] =>
    [0, 1, -1].map((by) => {
      const at = (rows[edits - 1][shift + by + edits - 1] ?? -Infinity) + (by < 0 ? 0 : 1);
      return at <= length && at + shift <= otherLength ? at : -Infinity;
    });
  let work = WORK_AN_ELEMENT * (length + otherLength);
  let shift = otherLength - length;
  for (let edits = 0; rows[edits - 1]?.[shift + edits - 1] !== length; edits++) {
    const row: number[] = [];
    for (let each = -edits; each <= edits; each++) {
      let at = edits === 0 ? 0 : Math.max(...waysTo(edits, each));
      for (; at >= 0 && at < length && at + each < otherLength && a[gap.left + at] === b[gap.right + at + each]; at++) {
        work--;
      }
      if (--work < 0) return false;
      row.push(at);
    }
    rows.push(row);
  }
  const backwards: Match[] = [];
  for (let edits = rows.length - 1, at = length; edits >= 0; edits--) {
    const ways = edits === 0 ? [0] : waysTo(edits, shift);
    const from = Math.max(...ways);
    for (; at > from; at--) backwards.push([gap.left + at - 1, gap.right + at - 1 + shift]);
    if (edits === 0) break;
    const by = [0, 1, -1][ways.indexOf(from)];
    backwards.push([by < 0 ? undefined : gap.left + at - 1, by > 0 ? undefined : gap.right + at - 1 + shift]);
    at -= by < 0 ? 0 : 1;
    shift += by;
  }
  for (const match of backwards.reverse()) matches.push(match);
  return true;
}

/** The most pairs of equal elements that each list has once, and that are in the same order in both. */
function anchorsIn<T>(a: readonly T[], b: readonly T[], gap: Gap): [number, number][] {
  const soleIndexes = (list: readonly T[], start: number, end: number): Map<T, number> => {
    const indexes = new Map<T, number>();
    for (let i = start; i < end; i++) indexes.set(list[i], indexes.has(list[i]) ? -1 : i);
    return indexes;
  };
  const inRight = soleIndexes(b, gap.right, gap.rightEnd);
  interface Chain {
    readonly pair: [number, number];
    readonly before: Chain | undefined;
  }
  /** By length: the chain that ends soonest on the right. */
  const chains: Chain[] = [];
  for (const [element, i] of soleIndexes(a, gap.left, gap.leftEnd)) {
    const j = inRight.get(element) ?? -1;
    if (i < 0 || j < 0) continue;
    let low = 0;
    for (let high = chains.length; low < high;) {
      const middle = (low + high) >> 1;
      if (chains[middle].pair[1] < j) low = middle + 1;
      else high = middle;
    }
    chains[low] = { pair: [i, j], before: chains[low - 1] };
  }
  const anchors: [number, number][] = [];
  for (let chain: Chain | undefined = chains[chains.length - 1]; chain; chain = chain.before) anchors.push(chain.pair);
  return anchors.reverse();
}

/** Every index of each list once, in their order. Two that are matched need not be equal. */
export function align<T>(a: readonly T[], b: readonly T[]): Match[] {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  while (start < shorter && a[start] === b[start]) start++;
  let tail = 0;
  while (start + tail < shorter && a[a.length - 1 - tail] === b[b.length - 1 - tail]) tail++;
  const middle = { left: start, leftEnd: a.length - tail, right: start, rightEnd: b.length - tail };
  const matches: Match[] = [];
  const fill = (gap: Gap): boolean =>
    gap.left < gap.leftEnd && gap.right < gap.rightEnd
      ? byFewestEdits(a, b, gap, matches)
      : (byPosition(gap, matches), true);

  byPosition({ left: 0, leftEnd: start, right: 0, rightEnd: start }, matches);
  if (!fill(middle)) {
    let [left, right] = [start, start];
    for (const [leftEnd, rightEnd] of [...anchorsIn(a, b, middle), [middle.leftEnd, middle.rightEnd]]) {
      if (!fill({ left, leftEnd, right, rightEnd })) byPosition({ left, leftEnd, right, rightEnd }, matches);
      if (leftEnd < middle.leftEnd) matches.push([leftEnd, rightEnd]);
      [left, right] = [leftEnd + 1, rightEnd + 1];
    }
  }
  byPosition({ left: middle.leftEnd, leftEnd: a.length, right: middle.rightEnd, rightEnd: b.length }, matches);
  return matches;
}
