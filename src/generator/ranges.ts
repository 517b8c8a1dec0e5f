// Sets of integers.

/** Its least and its greatest member. */
export type Range = readonly [min: bigint, max: bigint];

/** Ranges in rising order, with gaps between them. */
export type Ranges = readonly Range[];

export const LARGEST_ARGUMENT = 0xffff_ffff_ffff_ffffn;

/** All that a head's argument can be, and so every length and tag number. */
export const UNSIGNED: Ranges = [[0n, LARGEST_ARGUMENT]];

/** All that major types 0 and 1 hold. */
export const INTEGERS: Ranges = [[-1n - LARGEST_ARGUMENT, LARGEST_ARGUMENT]];

export const only = (value: bigint): Ranges => [[value, value]];

/** The set of all that is in any of some ranges. */
export function union(ranges: readonly Range[]): Ranges {
  const merged: [bigint, bigint][] = [];
  for (const [min, max] of ranges.filter(([from, to]) => from <= to).sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))) {
    const last = merged[merged.length - 1];
    if (last === undefined || min > last[1] + 1n) merged.push([min, max]);
    else if (max > last[1]) last[1] = max;
  }
  return merged;
}

export function intersection(left: Ranges, right: Ranges): Ranges {
  const shared: Range[] = [];
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    const min = left[i][0] > right[j][0] ? left[i][0] : right[j][0];
    const max = left[i][1] < right[j][1] ? left[i++][1] : right[j++][1];
    if (min <= max) shared.push([min, max]);
  }
  return shared;
}

/** The members of `left` that are not in `right`. */
export function difference(left: Ranges, right: Ranges): Ranges {
  if (left.length === 0) return left;
  const [least, most] = spanOf(left);
  const gaps = [...right, undefined].map((range, i): Range => [
    i > 0 ? right[i - 1][1] + 1n : least,
    range ? range[0] - 1n : most,
  ]);
  return intersection(left, union(gaps));
}

/** The member of a set that has just one. */
export const soleMember = (ranges: Ranges): bigint | undefined =>
  ranges.length === 1 && ranges[0][0] === ranges[0][1] ? ranges[0][0] : undefined;

export const overlap = (left: Ranges, right: Ranges): boolean => intersection(left, right).length > 0;

export const isMember = (value: bigint, ranges: Ranges): boolean => overlap(ranges, only(value));

/** The one range that spans a set which is not empty. */
export const spanOf = (ranges: Ranges): Range => [ranges[0][0], ranges[ranges.length - 1][1]];

export const sizeOf = (ranges: Ranges): bigint => ranges.reduce((sum, [min, max]) => sum + max - min + 1n, 0n);

/** Each member of a small set. */
export const membersOf = (ranges: Ranges): bigint[] =>
  ranges.flatMap(([min, max]) => Array.from({ length: Number(max - min) + 1 }, (_, i) => min + BigInt(i)));

/** Whether a `number` holds each member exactly. */
export const areSafe = (ranges: Ranges): boolean =>
  ranges.every((range) => range.every((bound) => Number.isSafeInteger(Number(bound))));
