interface NativeMethods {
  utf8Slice(this: Uint8Array, start: number, end: number): string;
  latin1Slice(this: Uint8Array, start: number, end: number): string;
}

/**
 * Node's own `Buffer`, if there is one, for its native conversions. Its polyfills, which have no `utf8Slice`, read bad
 * hex as good. The browser build has `undefined` in place of this module, and so none of the code that uses it.
 */
export const NodeBuffer: (BufferConstructor & { prototype: NativeMethods }) | undefined = /* @__PURE__ */ (() =>
  globalThis.Buffer?.prototype.utf8Slice && globalThis.Buffer)();
