// JSON of trees that may be thousands of levels deep. Each level is made only when it is reached, so none takes stack.
import type { CborJsonValue } from 'cbor-reader';
import { type Members, walkJson } from '../print/json-walk';

/** JSON in which a function stands for what it returns, and a `bigint` for an exact number. */
export type Lazy = null | boolean | number | bigint | string | Lazy[] | { [name: string]: Lazy } | (() => Lazy);

const DEEPEST = 100;

/** An array or an object that is being written. */
interface Container {
  readonly members: Members;
  readonly bracket: ']' | '}';
  isEmpty: boolean;
}

/** Returns the compact JSON text of a tree of any depth. A `bigint` is written as an exact JSON number. */
export function jsonText(root: Lazy): string {
  const pieces: string[] = [];
  const enter = (lazy: unknown, key?: number | string, parent?: Container): Container | undefined => {
    const value: unknown = typeof lazy === 'function' ? lazy() : lazy;
    if (parent) {
      pieces.push((parent.isEmpty ? '' : ',') + (typeof key === 'string' ? `${JSON.stringify(key)}:` : ''));
      parent.isEmpty = false;
    }
    if (typeof value !== 'object' || value === null) {
      pieces.push(typeof value === 'bigint' ? `${value}` : JSON.stringify(value));
      return undefined;
    }
    const isArray = Array.isArray(value);
    pieces.push(isArray ? '[' : '{');
    const members = isArray ? value.entries() : Object.entries(value).values();
    return { members, bracket: isArray ? ']' : '}', isEmpty: true };
  };
  walkJson(root, enter, ({ bracket }) => pieces.push(bracket));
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
