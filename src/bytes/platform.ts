// All that the library asks of the platform beyond ES2022. Each is looked for once, and each has a portable stand-in.

/** The conversions of Node's `Buffer`, which work on any `Uint8Array`. */
interface NodeSlices {
  utf8Slice(this: Uint8Array, start: number, end: number): string;
  latin1Slice(this: Uint8Array, start: number, end: number): string;
  hexSlice(this: Uint8Array, start: number, end: number): string;
}

/** What ES2025 and ES2026 add. */
interface Newer {
  Float16Array?: new (buffer: ArrayBuffer) => ArrayBufferView;
  Uint8Array: { fromHex?(hex: string): Uint8Array; prototype: { toHex?(this: Uint8Array): string } };
}

/** Node's own `Buffer`. Its polyfills have no `utf8Slice`, and are slower than the portable code. */
export const NodeBuffer: (BufferConstructor & { prototype: NodeSlices }) | undefined = /* @__PURE__ */ (() =>
  globalThis.Buffer?.prototype?.utf8Slice ? globalThis.Buffer : undefined)();

// V8 would look each of these up anew at every call, which takes a third as long as converting a hash does.
export const hexSlice = /* @__PURE__ */ (() => NodeBuffer?.prototype.hexSlice)();
export const latin1Slice = /* @__PURE__ */ (() => NodeBuffer?.prototype.latin1Slice)();

/** Keeps a byte-order mark, and gives U+FFFD for bad bytes. */
export const textDecoder: { decode(bytes: Uint8Array): string } | undefined = /* @__PURE__ */ (() =>
  globalThis.TextDecoder && new TextDecoder('utf-8', { ignoreBOM: true }))();

export const textEncoder: { encodeInto(text: string, bytes: Uint8Array): { written: number } } | undefined =
  /* @__PURE__ */ (() =>
    typeof globalThis.TextEncoder?.prototype?.encodeInto === 'function' ? new TextEncoder() : undefined)();

export const nativeFromHex = /* @__PURE__ */ (() => (globalThis as Newer).Uint8Array.fromHex)();

export const nativeToHex = /* @__PURE__ */ (() => (globalThis as Newer).Uint8Array.prototype.toHex)();

export const NativeFloat16Array = /* @__PURE__ */ (() => (globalThis as Newer).Float16Array)();

/** Where the symbol is missing, Babel's `for await` looks for this string. */
export const ASYNC_ITERATOR: typeof Symbol.asyncIterator = /* @__PURE__ */ (() =>
  Symbol.asyncIterator ?? '@@asyncIterator')() as typeof Symbol.asyncIterator;

/** Where the symbol is missing, nothing asks for it, and any other will do. */
export const ASYNC_DISPOSE: unique symbol = /* @__PURE__ */ (() =>
  Symbol.asyncDispose ?? Symbol('asyncDispose'))() as never;

/** Whether this machine's typed arrays hold the least significant byte first. */
export const IS_LITTLE_ENDIAN: boolean = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();

/** The longest string that V8 makes. Its native decoders misbehave beyond this, so they must never be asked. */
export const LONGEST_STRING = 0x1fff_ffe8;

/**
 * The longest string that V8 hashes by its content. It hashes a longer one by its length alone, so a `Map`, a `Set` or an
 * object with many longer keys of one length takes quadratic time to fill.
 */
export const MAX_HASHED_LENGTH = 16_383;

/** Firefox's `slice` makes an `ArrayBuffer` at once, which takes it ten times as long as `set` does. Only it has this global. */
export const SLICES_SLOWLY: boolean = /* @__PURE__ */ (() => 'InternalError' in globalThis)();
