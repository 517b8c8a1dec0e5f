// Converts trees that may be thousands of levels deep to JSON. Each level is computed lazily, when it is reached, so a
// deep tree cannot overflow the call stack.
import type { CborJsonValue } from 'cbor-reader';
import { type Members, walkJson } from '../toolkit/print/json-walk';

/** A JSON tree with lazy nodes. A function stands for the tree that it returns. */
export type Lazy = null | boolean | number | string | Lazy[] | { [name: string]: Lazy } | (() => Lazy);

const MAX_PLAIN_DEPTH = 100;

/** An array or an object that is being written. */
interface Container {
  readonly members: Members;
  readonly bracket: ']' | '}';
  isEmpty: boolean;
}

/** Returns the compact JSON text of a tree of any depth. */
function jsonText(root: Lazy): string {
  const pieces: string[] = [];
  const enter = (lazy: unknown, key?: number | string, parent?: Container): Container | undefined => {
    const value: unknown = typeof lazy === 'function' ? lazy() : lazy;
    if (parent) {
      pieces.push((parent.isEmpty ? '' : ',') + (typeof key === 'string' ? `${JSON.stringify(key)}:` : ''));
      parent.isEmpty = false;
    }
    if (typeof value !== 'object' || value === null) {
      pieces.push(JSON.stringify(value));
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

/**
 * Evaluates a lazy tree into plain data that `JSON.stringify` accepts. An array or an object that is more than 100
 * levels deep becomes one string, which holds its JSON text.
 */
export function evaluate(lazy: Lazy, depth = 0): CborJsonValue {
  if (typeof lazy === 'function') return evaluate(lazy(), depth);
  if (typeof lazy !== 'object' || lazy === null) return lazy;
  if (depth === MAX_PLAIN_DEPTH) return jsonText(lazy);
  if (Array.isArray(lazy)) return lazy.map((each) => evaluate(each, depth + 1));
  return Object.fromEntries(Object.entries(lazy).map(([name, each]) => [name, evaluate(each, depth + 1)]));
}
