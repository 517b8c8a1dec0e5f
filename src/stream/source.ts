import { ASYNC_ITERATOR } from '../bytes/platform';
import { badArgument, checkBytes } from '../reader/arguments';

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

/** The parts of a Node stream that are used, where a source has them. */
interface NodeStream {
  on?(event: 'error', listener: (error: unknown) => void): unknown;
  destroy?(): void;
  readonly method?: unknown;
  readonly socket?: unknown;
}

/** A source of any kind, as two calls. */
export interface Pieces {
  /** Gives `use` the next piece, or nothing at the end, at once: the source may soon write over it. */
  pull(use: (piece: Uint8Array | undefined) => void): Promise<void>;
  close(): Promise<void>;
}

const ignore = (): void => undefined;

const pieceOf = ({ done, value }: { done?: boolean; value?: unknown }): Uint8Array | undefined =>
  done ? undefined : checkBytes('each piece of source', value);

function fromWebStream(stream: CborWebStream): Pieces {
  const reader = stream.getReader();
  return {
    async pull(use): Promise<void> {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      use(pieceOf(result));
    },
    async close(): Promise<void> {
      // Cancelling one branch of a `tee` settles only once the other is done with, which may be never.
      reader.cancel().catch(ignore);
      reader.releaseLock();
    },
  };
}

/** Destroying a request that a server has received would also drop the connection that the reply needs. */
const isServerRequest = ({ method, socket }: NodeStream): boolean => typeof method === 'string' && Boolean(socket);

function fromIterator(iterator: Iterator<unknown> | AsyncIterator<unknown>, stream: NodeStream): Pieces {
  let isWaiting = false;
  let failure: { error: unknown } | undefined;
  // A Node stream's iterator listens only once it has been started. An error that nobody hears ends the process.
  if (typeof stream.on === 'function' && typeof stream.destroy === 'function') {
    stream.on('error', (error) => (failure ??= { error }));
  }
  return {
    async pull(use): Promise<void> {
      if (failure) throw failure.error;
      isWaiting = true;
      try {
        use(pieceOf(await iterator.next()));
      } finally {
        isWaiting = false;
      }
    },
    async close(): Promise<void> {
      // A Node stream's iterator lets go of the stream only once it has been started, and not while it waits.
      if (!isServerRequest(stream)) stream.destroy?.();
      const returned = Promise.resolve(iterator.return?.());
      // A generator that is waiting for its next piece cannot return until that comes, which may be never.
      if (isWaiting) returned.catch(ignore);
      else await returned;
    },
  };
}

/** Opens a source. Nothing is read from it yet. */
export function openSource(source: CborSource): Pieces {
  if (typeof source === 'object' && source !== null && !ArrayBuffer.isView(source)) {
    if ('getReader' in source) return fromWebStream(source);
    if (ASYNC_ITERATOR in source) {
      return fromIterator((source as AsyncIterable<unknown>)[ASYNC_ITERATOR](), source as NodeStream);
    }
    if (Symbol.iterator in source) return fromIterator(source[Symbol.iterator](), {});
  }
  throw badArgument('source', 'a stream or an iterable of Uint8Array, such as [bytes]');
}
