// The symbols that name the internal methods of `CborStreamReader`, which the command-line tool calls. The package does
// not export them.

export const SHOW_ITEM: unique symbol = /* @__PURE__ */ Symbol('show item');
export const SKIP_TAG: unique symbol = /* @__PURE__ */ Symbol('skip tag');
export const READ_AS_READER: unique symbol = /* @__PURE__ */ Symbol('take reader');
export const BUFFERED_BYTES: unique symbol = /* @__PURE__ */ Symbol('at hand');

/** The buffered part of a stream. `origin` is the offset of its first byte in the stream. */
export interface BufferedBytes {
  readonly bytes: Uint8Array;
  readonly origin: number;
}
