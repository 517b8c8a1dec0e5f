// Everything that the library uses from the platform beyond ES2022, and the engine limits that several folders share.
// Each feature is detected once, and has a portable fallback.

/** The conversion methods of Node's `Buffer`, which work on any `Uint8Array`. */
interface NodeSlices {
  utf8Slice(this: Uint8Array, start: number, end: number): string;
  latin1Slice(this: Uint8Array, start: number, end: number): string;
  hexSlice(this: Uint8Array, start: number, end: number): string;
}

/** The globals that ES2025 and ES2026 add. */
interface NewerGlobals {
  Float16Array?: new (buffer: ArrayBuffer) => ArrayBufferView;
  Uint8Array: { fromHex?(hex: string): Uint8Array; prototype: { toHex?(this: Uint8Array): string } };
}

/** Node's native `Buffer`. Polyfills, which have no `utf8Slice`, are ignored because the portable code is faster. */
export const NodeBuffer: (BufferConstructor & { prototype: NodeSlices }) | undefined = /* @__PURE__ */ (() =>
  globalThis.Buffer?.prototype?.utf8Slice ? globalThis.Buffer : undefined)();

// These methods are cached because V8 would look them up on every call. That lookup takes a third as long as converting
// a hash to hex.
export const hexSlice = /* @__PURE__ */ (() => NodeBuffer?.prototype.hexSlice)();
export const latin1Slice = /* @__PURE__ */ (() => NodeBuffer?.prototype.latin1Slice)();

/** A UTF-8 decoder that keeps a byte-order mark, and replaces invalid bytes with U+FFFD. */
export const textDecoder: { decode(bytes: Uint8Array): string } | undefined = /* @__PURE__ */ (() =>
  globalThis.TextDecoder && new TextDecoder('utf-8', { ignoreBOM: true }))();

export const textEncoder: { encodeInto(text: string, bytes: Uint8Array): { written: number } } | undefined =
  /* @__PURE__ */ (() =>
    typeof globalThis.TextEncoder?.prototype?.encodeInto === 'function' ? new TextEncoder() : undefined)();

export const nativeFromHex = /* @__PURE__ */ (() => (globalThis as NewerGlobals).Uint8Array.fromHex)();

export const nativeToHex = /* @__PURE__ */ (() => (globalThis as NewerGlobals).Uint8Array.prototype.toHex)();

export const NativeFloat16Array = /* @__PURE__ */ (() => (globalThis as NewerGlobals).Float16Array)();

/** `Symbol.asyncIterator`, or on engines that lack it, the string that Babel's `for await` looks for. */
export const ASYNC_ITERATOR: typeof Symbol.asyncIterator = /* @__PURE__ */ (() =>
  Symbol.asyncIterator ?? '@@asyncIterator')() as typeof Symbol.asyncIterator;

/** `Symbol.asyncDispose`. On engines that lack it nothing looks the method up, so any other symbol will do. */
export const ASYNC_DISPOSE: unique symbol = /* @__PURE__ */ (() =>
  Symbol.asyncDispose ?? Symbol('asyncDispose'))() as never;

/** Whether this machine's typed arrays store the least significant byte first. */
export const IS_LITTLE_ENDIAN: boolean = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();

/**
 * The longest string that V8 can create. Its native decoders misbehave on longer input, so callers must check first.
 */
export const MAX_STRING_LENGTH = 0x1fff_ffe8;

/**
 * The longest string that V8 hashes by its content. It hashes a longer one by its length alone, so a `Map`, a `Set` or
 * an object with many longer keys of one length takes quadratic time to fill.
 */
export const MAX_HASHED_LENGTH = 16_383;

/**
 * Whether the engine is Firefox's, the only browser with the global `InternalError`. Its `slice` allocates an
 * `ArrayBuffer` at once, which takes ten times as long as copying with `set`.
 */
export const IS_SLICE_SLOW: boolean = /* @__PURE__ */ (() => 'InternalError' in globalThis)();
