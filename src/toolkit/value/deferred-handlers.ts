import type { BuildOptions, Handler } from './build-options';
import type { CborValue } from './types';

/** A postponed call of a tag's handler. Its result becomes `object[key]`. */
interface DeferredCall {
  readonly object: Record<string, CborValue>;
  readonly key: string;
  readonly tag: number;
  readonly handler: Handler;
  /** The offset of the tag. */
  readonly at: number;
  readonly content: CborValue;
  /** The calls form a linked list, since allocating an array is a measurable part of decoding a small record. */
  next: DeferredCall | undefined;
}

/**
 * The calls to the user's tag handlers that the fast builder has postponed, in the order in which they must be made.
 *
 * A handler must never see part of an item that turns out to be invalid further on. The builder can ensure that by
 * scanning the whole item first, but that is a second pass. It avoids that pass when the tag is the value of an
 * object's property, such as a link in an atproto record. It stores a placeholder and queues the call here, until it
 * has built and validated the whole item. Without this, atproto records take 1.5 times as long.
 */
export class DeferredHandlers {
  private last: DeferredCall;

  constructor(private readonly first: DeferredCall) {
    this.last = first;
  }

  /** Returns the handler of `tag` if the first queued call has that tag, which saves looking it up. */
  cached(tag: number): Handler | undefined {
    // The tags of one item are mostly the same, and looking the handler up each time is 5 to 10% slower.
    return this.first.tag === tag ? this.first.handler : undefined;
  }

  add(call: DeferredCall): void {
    this.last.next = call;
    this.last = call;
  }

  /** Makes the calls, and replaces each placeholder with its result. The whole item must have been validated. */
  run(options: BuildOptions, bytes: Uint8Array): void {
    for (let call: DeferredCall | undefined = this.first; call; call = call.next) {
      call.object[call.key] = options.handle(call.handler, call.tag, call.content, bytes, call.at);
    }
  }
}
