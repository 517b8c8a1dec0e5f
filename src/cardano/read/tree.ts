// Reads nested data without recursion. Anyone can nest metadata, Plutus data or a native script as deep as a
// transaction has room for, which would overflow the call stack.
import type { CborCursor } from 'cbor-reader';

/** An array or a map that has been entered, and whose items are still being read. */
export class Branch<T> {
  readonly outer: number;
  /** The items so far. For a map, keys and values alternate. */
  readonly items: T[];
  count = 0;
  parent: Branch<T> | undefined = undefined;

  /** `finish` builds the branch's value from its items when the container ends. */
  constructor(
    cursor: CborCursor,
    rule: string,
    readonly isMap: boolean,
    readonly finish: (items: T[]) => T,
  ) {
    this.outer = isMap ? cursor.startMap(rule) : cursor.startArray(rule);
    this.items = cursor.newList();
  }

  under(parent: Branch<T> | undefined): this {
    this.parent = parent;
    return this;
  }

  add(item: T): void {
    this.items[this.count++] = item;
  }

  close(cursor: CborCursor, rule: string): T {
    if (!this.isMap) cursor.endArray(rule, this.outer);
    else if (this.count % 2 === 0) cursor.endMap(rule, this.outer);
    else throw cursor.mismatch(rule, 'a value');
    return this.finish(this.items);
  }
}

export const asList = <T>(items: T[]): T[] => items;

export function asMap<T>(items: T[]): { map: [T, T][] } {
  const map = new Array<[T, T]>(items.length / 2);
  for (let i = 0; i < map.length; i++) map[i] = [items[2 * i], items[2 * i + 1]];
  return { map };
}

/** Reads a tree. `readNode` either reads a leaf and returns its value, or enters a container and returns a `Branch`. */
export function readTree<T>(cursor: CborCursor, rule: string, readNode: (cursor: CborCursor) => T | Branch<T>): T {
  for (let open: Branch<T> | undefined; ;) {
    let node: T | Branch<T>;
    if (open && !cursor.hasMore(open.count)) {
      node = open.close(cursor, rule);
      open = open.parent;
    } else {
      node = readNode(cursor);
    }
    if (node instanceof Branch) {
      open = node.under(open);
    } else if (open) {
      open.add(node);
    } else {
      return node;
    }
  }
}
