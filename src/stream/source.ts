import { badArgument, isBuiltIn } from '../reader/arguments';

/** The part of a web `ReadableStream` that is used. */
export interface CborWebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Uint8Array }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Where a `CborStreamReader` gets its bytes: an array or generator of pieces, a Node stream or a web stream. */
export type CborSource = Iterable<Uint8Array> | AsyncIterable<Uint8Array> | CborWebStream;

/** A source of any kind, as two calls. */
export interface Pieces {
  /** The next piece, or nothing at the end. */
  next(): Promise<Uint8Array | undefined>;
  close(): Promise<void>;
}

function checkPiece(piece: unknown): Uint8Array {
  if (piece instanceof Uint8Array || isBuiltIn(piece, 'Uint8Array')) return piece as Uint8Array;
  throw badArgument('each piece of source', 'a Uint8Array');
}

function fromWebStream(stream: CborWebStream): Pieces {
  const reader = stream.getReader();
  return {
    async next(): Promise<Uint8Array | undefined> {
      const { done, value } = await reader.read();
      if (!done) return checkPiece(value);
      reader.releaseLock();
      return undefined;
    },
    async close(): Promise<void> {
      // It fails for a stream that has ended or failed, which needs no cancelling.
      await reader.cancel().catch(() => undefined);
      reader.releaseLock();
    },
  };
}

function fromIterator(iterator: Iterator<unknown> | AsyncIterator<unknown>, source: { destroy?(): void }): Pieces {
  let waiting = false;
  return {
    async next(): Promise<Uint8Array | undefined> {
      waiting = true;
      try {
        const { done, value } = await iterator.next();
        return done ? undefined : checkPiece(value);
      } finally {
        waiting = false;
      }
    },
    async close(): Promise<void> {
      // A Node stream's iterator lets go of the stream only once it has been started, and not while it waits.
      source.destroy?.();
      const returned = Promise.resolve(iterator.return?.());
      // A generator that is waiting for its next piece cannot return until that comes, which may be never.
      if (waiting) returned.catch(() => undefined);
      else await returned;
    },
  };
}

/** Opens a source. Nothing is read from it yet. */
export function openSource(source: CborSource): Pieces {
  if (typeof source === 'object' && source !== null && !ArrayBuffer.isView(source)) {
    if ('getReader' in source) return fromWebStream(source);
    if (Symbol.asyncIterator in source) return fromIterator(source[Symbol.asyncIterator](), source as object);
    if (Symbol.iterator in source) return fromIterator(source[Symbol.iterator](), {});
  }
  throw badArgument('source', 'a stream or an iterable of Uint8Array, such as [bytes]');
}
