// How the command reaches into a stream. The package does not export these symbols.

export const SHOW_ITEM: unique symbol = /* @__PURE__ */ Symbol('show item');
export const SKIP_TAG: unique symbol = /* @__PURE__ */ Symbol('skip tag');
export const TAKE_READER: unique symbol = /* @__PURE__ */ Symbol('take reader');
export const AT_HAND: unique symbol = /* @__PURE__ */ Symbol('at hand');

/** The part of a stream that is in memory, and the place in the stream of its first byte. */
export interface AtHand {
  readonly bytes: Uint8Array;
  readonly origin: number;
}
