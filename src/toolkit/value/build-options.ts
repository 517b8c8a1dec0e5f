import { badArgument, checkChoice, checkFunction, checkOptions } from '../../core/reader/arguments';
import { NUMBER_CHECKS, UnplacedException } from '../tags/unplaced';
import { tagNumberAt } from './leaf';
import { CborTagged, type CborTagHandlers, type CborValue, type CborValueOptions, type MapStyle } from './types';

const MAP_STYLES = ['map', 'object', 'entries', 'auto'];

/** A user's handler for one tag. */
export type Handler = NonNullable<CborTagHandlers[number]>;

/** Wraps an error from a user's function, so that a `RangeError` of theirs is not mistaken for an engine limit. */
export class HandlerFailure {
  constructor(readonly error: unknown) {}
}

/** Validating a table of handlers takes far longer than decoding a small input, so each is validated only once. */
const checkedTables = /* @__PURE__ */ new WeakSet<CborTagHandlers>();

function checkHandlers(tags: CborTagHandlers): void {
  if (checkedTables.has(tags)) return;
  const isTable = typeof tags === 'object' && tags !== null && !(tags instanceof Map);
  if (!isTable) throw badArgument('tags', 'an object of functions by tag number');
  for (const [tag, handler] of Object.entries(tags)) if (handler !== undefined) checkFunction(`tags[${tag}]`, handler);
  checkedTables.add(tags);
}

/**
 * The validated options for building one value, which decide how maps, tags and keys are converted.
 *
 * The fast builder may bail out after it has called the user's `tags` or `keys` functions, and the general builder
 * (`buildValue`) then starts over. No function may be called twice for the same item, so this class records what each
 * returned or threw. It replays those outcomes to the general builder, which makes the same calls in the same order.
 */
export class BuildOptions {
  readonly maps: MapStyle;
  readonly hasHandlers: boolean;
  /** An object that identifies the user's call, which may build several values. */
  readonly call: object;
  readonly #tags: CborTagHandlers | undefined;
  readonly #keys: CborValueOptions['keys'];
  #results: CborValue[] | undefined;
  /** The error from a user's function, if one threw. It is replayed after all of `#results`. */
  #failure: unknown;
  /** The number of results that have been replayed. It is undefined until the general builder starts. */
  #replayed: number | undefined;

  constructor(options: CborValueOptions = {}, call?: object) {
    const { maps, tags, keys } = checkOptions(options);
    if (tags !== undefined) checkHandlers(tags);
    if (keys !== undefined) checkFunction('keys', keys);
    this.maps = maps === undefined ? 'map' : checkChoice('maps', maps, MAP_STYLES);
    this.hasHandlers = tags !== undefined || keys !== undefined;
    this.call = call ?? this;
    this.#tags = tags;
    this.#keys = keys;
  }

  /** Signals that the value is being built again from its start, so recorded results must be replayed. */
  startReplay(): void {
    if (this.hasHandlers) this.#replayed = 0;
  }

  handlerOf(tag: number | bigint): Handler | undefined {
    const tags = this.#tags;
    const handler = tags?.[tag as number];
    return handler !== undefined && Object.hasOwn(tags!, tag as number) ? handler : undefined;
  }

  /** Returns the value of the tag at `at`: its handler's result, or a `CborTagged` if it has no handler. */
  tagged(bytes: Uint8Array, at: number, content: CborValue): CborValue {
    const tag = tagNumberAt(bytes, at);
    const handler = this.handlerOf(tag);
    return handler === undefined ? new CborTagged(tag, content) : this.handle(handler, tag, content, bytes, at);
  }

  /** Calls a tag's handler on `content`, or replays the recorded outcome of that call. */
  handle(handler: Handler, tag: number | bigint, content: CborValue, bytes: Uint8Array, at: number): CborValue {
    if (this.#isReplaying()) return this.#replay();
    try {
      // The table may have changed since it was checked.
      if (typeof handler !== 'function') checkFunction(`tags[${tag}]`, handler);
      if (typeof content === 'number') NUMBER_CHECKS.get(handler)?.(bytes, at);
      return this.#record(handler.call(this.#tags, content, tag));
    } catch (error) {
      throw (this.#failure = error instanceof UnplacedException ? error.placedAt(at) : new HandlerFailure(error));
    }
  }

  /** Returns whether the option `keys` applies to this key. */
  converts(key: CborValue): boolean {
    return this.#keys !== undefined && typeof key !== 'string';
  }

  /** Converts a map's key with the option `keys`, if that applies to it. */
  key(key: CborValue): CborValue {
    if (!this.converts(key)) return key;
    const convert = this.#keys!;
    if (this.#isReplaying()) return this.#replay();
    try {
      return this.#record(convert(key));
    } catch (error) {
      throw (this.#failure = new HandlerFailure(error));
    }
  }

  #record(result: unknown): CborValue {
    if (this.#replayed === undefined) (this.#results ??= []).push(result as CborValue);
    return result as CborValue;
  }

  #isReplaying(): boolean {
    return (
      this.#replayed !== undefined && (this.#replayed < (this.#results?.length ?? 0) || this.#failure !== undefined)
    );
  }

  #replay(): CborValue {
    if (this.#replayed === (this.#results?.length ?? 0)) throw this.#failure;
    return this.#results![this.#replayed!++];
  }
}
