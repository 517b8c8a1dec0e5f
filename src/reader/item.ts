import type { Frames } from '../format/frames';
import type { Settings } from './options';

/**
 * The key of the reader's one method for the rest of the package. The symbol is not exported from the package, so the
 * method is no part of the public surface.
 */
export const READ_ITEM: unique symbol = /* @__PURE__ */ Symbol();

/**
 * Makes a value of the item from `start` to `end`, which is well-formed. It must not change `frames`, which stand at
 * that item. A `Fault` that it throws gets the item's own path.
 */
export type ItemParser<T> = (bytes: Uint8Array, start: number, end: number, settings: Settings, frames: Frames) => T;

/**
 * Finds the end of the item at `start` in place of the scanner. It returns nothing unless it has seen for itself that
 * the item is well-formed and not too deep. The mode is checked afterwards.
 */
export type ItemShortcut = (bytes: Uint8Array, start: number, settings: Settings, frames: Frames) => number | undefined;
