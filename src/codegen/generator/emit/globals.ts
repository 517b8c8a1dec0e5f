/**
 * The global names that a generated type should not shadow: those of ECMAScript, TypeScript's utility types, and those
 * that browsers and servers share. Only names that `typeName` can produce are listed.
 */
export const GLOBALS: ReadonlySet<string> = /* @__PURE__ */ new Set(
  `AggregateError Array ArrayBuffer ArrayBufferLike ArrayBufferView ArrayLike AsyncGenerator AsyncIterable AsyncIterator
  Atomics BigInt BigInt64Array BigUint64Array Boolean DataView Date Disposable Error EvalError FinalizationRegistry
  Float16Array Float32Array Float64Array Function Generator Infinity Int16Array Int32Array Int8Array Intl Iterable
  IterableIterator Iterator IteratorResult Map Math NaN Number Object Promise PromiseLike PropertyDescriptor PropertyKey
  Proxy RangeError ReadonlyArray ReadonlyMap ReadonlySet ReferenceError Reflect RegExp Set SharedArrayBuffer String
  Symbol SyntaxError Temporal TypeError Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakRef WeakSet
  WebAssembly
  Awaited Capitalize ConstructorParameters Exclude Extract InstanceType Lowercase NoInfer NonNullable Omit Parameters
  Partial Pick Readonly Record Required ReturnType ThisType Uncapitalize Uppercase
  AbortController AbortSignal Blob BroadcastChannel Buffer Crypto CryptoKey CustomEvent Event EventTarget File FormData
  Headers MessageChannel MessageEvent MessagePort Navigator Performance ReadableStream Request Response SubtleCrypto
  TextDecoder TextEncoder TransformStream WebSocket WritableStream`.split(/\s+/),
);

/** The importable types whose names are reserved. Any other import gets an alias if a rule has its name. */
const RESERVED_TYPES = ['CborInput', 'CborReader', 'CborReaderOptions', 'CborSimple', 'CborValue'] as const;
/** The types that generated code may import. */
export const IMPORTED_TYPES = [...RESERVED_TYPES, 'CborHeldPair'] as const;

/** A rule with one of these names gets a numeric suffix. Changing this list would change what modules export. */
export const RESERVED_NAMES: readonly string[] = [...RESERVED_TYPES, 'Generator', 'Match', 'Steps', 'Uint8Array'];
