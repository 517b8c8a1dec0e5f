import { ASYNC_ITERATOR } from '../../core/bytes/platform';
import { badArgument, checkBytes } from '../../core/reader/arguments';

/** The part of a web `ReadableStream` that `CborStreamReader` uses. */
export interface CborWebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Uint8Array }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** The input of a `CborStreamReader`: a sync or async iterable of `Uint8Array`, a Node stream or a web stream. */
export type CborSource = Iterable<Uint8Array> | AsyncIterable<Uint8Array> | CborWebStream;

/** The members of a Node stream that are used if a source has them. */
interface NodeStream {
  on?(event: 'error', listener: (error: unknown) => void): unknown;
  destroy?(): void;
  readonly method?: unknown;
  readonly socket?: unknown;
}

/** A common interface to every kind of source. A piece is one `Uint8Array` that the source delivers. */
export interface Pieces {
  /**
   * Passes the next piece to `use`, or `undefined` at the end. `use` is called as soon as the piece arrives, because
   * the source may overwrite it soon afterwards.
   */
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
      // Cancelling one branch of a `tee` settles only when the other branch is finished too, which may never happen.
      reader.cancel().catch(ignore);
      reader.releaseLock();
    },
  };
}

/** Detects an incoming HTTP request. Destroying one would also drop the connection that the response needs. */
const isServerRequest = ({ method, socket }: NodeStream): boolean => typeof method === 'string' && Boolean(socket);

function fromIterator(iterator: Iterator<unknown> | AsyncIterator<unknown>, stream: NodeStream): Pieces {
  let isWaiting = false;
  let failure: { error: unknown } | undefined;
  // A Node stream's iterator listens for errors only once it has started, and an unhandled error ends the process.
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
      // A Node stream's iterator releases the stream only if it has started and is not waiting, so destroy it here.
      if (!isServerRequest(stream)) stream.destroy?.();
      const returned = Promise.resolve(iterator.return?.());
      // A generator that is waiting for its next piece cannot return until that arrives, which may never happen.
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
