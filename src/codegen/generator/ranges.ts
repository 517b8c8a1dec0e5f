// Sets of integers, stored as sorted lists of ranges.

/** A range of integers. Both bounds are inclusive. */
export type Range = readonly [min: bigint, max: bigint];

/** A set of integers, as ranges in ascending order that neither overlap nor touch. */
export type Ranges = readonly Range[];

export const MAX_ARGUMENT = 0xffff_ffff_ffff_ffffn;

/** Every value that a head's argument can have, and therefore every possible length and tag number. */
export const UNSIGNED: Ranges = [[0n, MAX_ARGUMENT]];

/** Every integer that major types 0 and 1 can encode. */
export const INTEGERS: Ranges = [[-1n - MAX_ARGUMENT, MAX_ARGUMENT]];

export const singleton = (value: bigint): Ranges => [[value, value]];

/** Returns the union of ranges, which may be unsorted, overlapping or empty. */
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

/** Returns the members of `left` that are not in `right`. */
export function difference(left: Ranges, right: Ranges): Ranges {
  if (left.length === 0) return left;
  const [lowest, highest] = spanOf(left);
  const gaps = [...right, undefined].map((range, i): Range => [
    i > 0 ? right[i - 1][1] + 1n : lowest,
    range ? range[0] - 1n : highest,
  ]);
  return intersection(left, union(gaps));
}

/** Returns the only member of a set, or `undefined` unless the set has exactly one. */
export const soleMember = (ranges: Ranges): bigint | undefined =>
  ranges.length === 1 && ranges[0][0] === ranges[0][1] ? ranges[0][0] : undefined;

export const overlap = (left: Ranges, right: Ranges): boolean => intersection(left, right).length > 0;

export const isMember = (value: bigint, ranges: Ranges): boolean => overlap(ranges, singleton(value));

/** Returns the range from a set's smallest member to its largest. The set must not be empty. */
export const spanOf = (ranges: Ranges): Range => [ranges[0][0], ranges[ranges.length - 1][1]];

export const sizeOf = (ranges: Ranges): bigint => ranges.reduce((sum, [min, max]) => sum + max - min + 1n, 0n);

/** Lists every member of a set. The caller must make sure that the set is small. */
export const membersOf = (ranges: Ranges): bigint[] =>
  ranges.flatMap(([min, max]) => Array.from({ length: Number(max - min) + 1 }, (_, i) => min + BigInt(i)));

/** Whether every member is a safe integer, which a `number` holds exactly. */
export const areSafe = (ranges: Ranges): boolean =>
  ranges.every((range) => range.every((bound) => Number.isSafeInteger(Number(bound))));
