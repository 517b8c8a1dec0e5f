import type { Settings } from './options';

/**
 * The key of the reader's one method for the rest of the package. The symbol is not exported from the package, so the
 * method is no part of the public surface.
 */
export const READ_ITEM: unique symbol = /* @__PURE__ */ Symbol('readItem');

/** Makes a value of the item from `start` to `end`, which is well-formed and conforms. It may throw a `Fault`. */
export type ItemParser<T> = (bytes: Uint8Array, start: number, end: number, settings: Settings) => T;

/**
 * Finds the end of the item at `start` in place of the scanner, inside `depth` open containers. It returns nothing
 * unless it has seen for itself that the item is well-formed and not too deep. The mode is checked afterwards.
 */
export type ItemShortcut = (bytes: Uint8Array, start: number, depth: number, settings: Settings) => number | undefined;
