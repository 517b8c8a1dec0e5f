// Helping with names that are misspelt.

const MOST_LISTED = 50;

/** From this length on, a name may have two slips. */
const LONG_NAME = 8;

export const listed = (names: readonly string[]): string =>
  names.slice(0, MOST_LISTED).join(', ') +
  (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '');

/** Whether at most `edits` characters put in, left out or changed make one name the other. */
function isWithin(a: string, b: string, edits: number): boolean {
  if (Math.abs(a.length - b.length) > edits || edits < 0) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length && same === b.length) return true;
  return [
    [1, 0],
    [0, 1],
    [1, 1],
  ].some(([i, j]) => isWithin(a.slice(same + i), b.slice(same + j), edits - 1));
}

const plain = (name: string): string => name.toLowerCase().replaceAll('-', '_');

/** A test of whether another name may be what was meant by this one. */
export function nearTo(name: string): (other: string) => boolean {
  const own = plain(name);
  const edits = name.length < LONG_NAME ? 1 : 2;
  return (other) => Math.abs(other.length - own.length) <= edits && isWithin(own, plain(other), edits);
}

/** The end of a message that points to the one of `names` that is nearly `name`, or nothing. */
export function nearMiss(name: string, names: readonly string[]): string {
  const isNear = nearTo(name);
  const meant = names.find((other) => other !== name && isNear(other));
  return meant === undefined ? '' : `; did you mean ${meant}?`;
}
