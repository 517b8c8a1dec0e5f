// JSON of trees that may be thousands of levels deep. Each level is made only when it is reached, so none takes stack.
import type { CborJsonValue } from 'cbor-reader';

/** JSON in which a function stands for what it returns, and a `bigint` for an exact number. */
export type Lazy = null | boolean | number | bigint | string | Lazy[] | { [name: string]: Lazy } | (() => Lazy);

const DEEPEST = 100;

export function jsonText(root: Lazy): string {
  const pieces: string[] = [];
  /** The last is next: some punctuation, and the value after it, if there is one. */
  const waiting: [before: string, value?: Lazy][] = [['', root]];
  for (let next; (next = waiting.pop());) {
    const value = typeof next[1] === 'function' ? next[1]() : next[1];
    pieces.push(next[0]);
    if (typeof value === 'object' && value !== null) {
      const isArray = Array.isArray(value);
      const members = Object.entries(value);
      pieces.push(isArray ? '[' : '{');
      waiting.push([isArray ? ']' : '}']);
      for (let i = members.length - 1; i >= 0; i--) {
        waiting.push([(i > 0 ? ',' : '') + (isArray ? '' : `${JSON.stringify(members[i][0])}:`), members[i][1]]);
      }
    } else if (value !== undefined) {
      pieces.push(typeof value === 'bigint' ? `${value}` : JSON.stringify(value));
    }
  }
  return pieces.join('');
}

/** Plain data, which `JSON.stringify` can take: what lies more than 100 levels deep is one string, of its JSON. */
export function plain(lazy: Lazy, depth = 0): CborJsonValue {
  if (typeof lazy === 'function') return plain(lazy(), depth);
  if (typeof lazy === 'bigint') return `${lazy}`;
  if (typeof lazy !== 'object' || lazy === null) return lazy;
  if (depth === DEEPEST) return jsonText(lazy);
  if (Array.isArray(lazy)) return lazy.map((each) => plain(each, depth + 1));
  return Object.fromEntries(Object.entries(lazy).map(([name, each]) => [name, plain(each, depth + 1)]));
}
