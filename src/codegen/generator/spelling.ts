// Helpers for error messages about misspelled names.

const MAX_LISTED_NAMES = 50;

/** A name of at least this length may be two edits away from a suggestion. A shorter name may be only one away. */
const LONG_NAME = 8;

/** Joins names with commas for a message, and shortens a long list with "and N more". */
export const joinNames = (names: readonly string[]): string =>
  names.slice(0, MAX_LISTED_NAMES).join(', ') +
  (names.length > MAX_LISTED_NAMES ? ` and ${names.length - MAX_LISTED_NAMES} more` : '');

/** Whether the edit distance between two names (insertions, deletions and substitutions) is at most `edits`. */
function isWithinEdits(a: string, b: string, edits: number): boolean {
  if (Math.abs(a.length - b.length) > edits || edits < 0) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length && same === b.length) return true;
  return [
    [1, 0],
    [0, 1],
    [1, 1],
  ].some(([i, j]) => isWithinEdits(a.slice(same + i), b.slice(same + j), edits - 1));
}

const normalized = (name: string): string => name.toLowerCase().replaceAll('-', '_');

/** Returns a predicate for the names of which `name` could be a misspelling. It ignores case, and `-` versus `_`. */
export function similarTo(name: string): (other: string) => boolean {
  const own = normalized(name);
  const edits = name.length < LONG_NAME ? 1 : 2;
  return (other) => Math.abs(other.length - own.length) <= edits && isWithinEdits(own, normalized(other), edits);
}

/** Returns a "; did you mean …?" suffix for the first of `names` that resembles `name`, or an empty string. */
export function didYouMean(name: string, names: readonly string[]): string {
  const isNear = similarTo(name);
  const meant = names.find((other) => other !== name && isNear(other));
  return meant === undefined ? '' : `; did you mean ${meant}?`;
}
