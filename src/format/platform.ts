// Native conversions, found once at load. Each is optional: its callers have a path in plain JavaScript.

/** Decodes UTF-8, keeping a byte-order mark and putting U+FFFD for what is not valid. */
type LossyDecoder = (bytes: Uint8Array, start: number, end: number) => string;

/** Fills `target` from hex, up to the first bad digit, and returns how many bytes it wrote. */
type HexWriter = (target: Uint8Array, hex: string) => number;

interface Platform {
  Buffer?: {
    prototype: {
      utf8Slice?(this: Uint8Array, start: number, end: number): string;
      hexWrite?(this: Uint8Array, hex: string): number;
    };
  };
  TextDecoder?: new (label: string, options: { ignoreBOM: boolean }) => { decode(bytes: Uint8Array): string };
}

const platform = globalThis as Platform;

/** Keeps a function only if it gives a known answer: polyfills and other runtimes copy the names, not always more. */
function ifItWorks<T>(find: () => T, works: (found: T) => boolean): T | undefined {
  try {
    const found = find();
    return works(found) ? found : undefined;
  } catch {
    return undefined;
  }
}

function nodeDecoder(): LossyDecoder {
  const slice = platform.Buffer!.prototype.utf8Slice!;
  return (bytes, start, end) => slice.call(bytes, start, end);
}

function webDecoder(): LossyDecoder {
  const decoder = new platform.TextDecoder!('utf-8', { ignoreBOM: true });
  // A copy, because browsers refuse views of shared and resizable buffers.
  return (bytes, start, end) => decoder.decode(bytes.slice(start, end));
}

function nodeHexWriter(): HexWriter {
  const write = platform.Buffer!.prototype.hexWrite!;
  return (target, hex) => write.call(target, hex);
}

function decodesWell(decode: LossyDecoder): boolean {
  return decode(Uint8Array.of(0xef, 0xbb, 0xbf, 0xc0, 0x80), 0, 5) === '\ufeff\ufffd\ufffd';
}

/** The platform's UTF-8 decoder, if it has one. */
export const nativeDecodeUtf8: LossyDecoder | undefined =
  /* @__PURE__ */ ifItWorks(nodeDecoder, decodesWell) ?? /* @__PURE__ */ ifItWorks(webDecoder, decodesWell);

/** The platform's hex decoder, if it has one. */
export const nativeWriteHex: HexWriter | undefined = /* @__PURE__ */ ifItWorks(
  nodeHexWriter,
  (write) => write(new Uint8Array(2), '011z') === 1,
);
