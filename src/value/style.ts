import { badArgument, checkChoice, checkFunction, checkOptions } from '../reader/arguments';
import { NUMBER_CHECKS, UnplacedException } from '../tags/unplaced';
import { tagNumberAt } from './leaf';
import { CborTagged, type CborTagHandlers, type CborValue, type CborValueOptions, type MapStyle } from './types';

const MAP_STYLES = ['map', 'object', 'entries', 'auto'];

export type Handler = NonNullable<CborTagHandlers[number]>;

/** Carries a user's own error past the code that takes a `RangeError` for the engine refusing a size. */
export class HandlerFailure {
  constructor(readonly error: unknown) {}
}

/** Going through a table takes far longer than decoding a small input, so each is gone through once. */
const checkedTables = /* @__PURE__ */ new WeakSet<CborTagHandlers>();

function checkHandlers(tags: CborTagHandlers): void {
  if (checkedTables.has(tags)) return;
  const isTable = typeof tags === 'object' && tags !== null && !(tags instanceof Map);
  if (!isTable) throw badArgument('tags', 'an object of functions by tag number');
  for (const [tag, handler] of Object.entries(tags)) if (handler !== undefined) checkFunction(`tags[${tag}]`, handler);
  checkedTables.add(tags);
}

/**
 * The options for one value, checked: what becomes of maps, tags and keys.
 *
 * The quick builder may give up after it has called a user's functions, and each of those is to be called once. So what
 * they have returned or thrown is kept, and the general builder, which asks in the same order, gets that again.
 */
export class Style {
  readonly maps: MapStyle;
  readonly hasHandlers: boolean;
  /** What stands for the user's call, which may build several values. */
  readonly call: object;
  readonly #tags: CborTagHandlers | undefined;
  readonly #keys: CborValueOptions['keys'];
  #results: CborValue[] | undefined;
  /** What the call after those has thrown. */
  #failure: unknown;
  /** How many results have been given again, once the quick builder has given up. */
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

  /** Says that the value is built again from its start. */
  startOver(): void {
    if (this.hasHandlers) this.#replayed = 0;
  }

  handlerOf(tag: number | bigint): Handler | undefined {
    const tags = this.#tags;
    const handler = tags?.[tag as number];
    return handler !== undefined && Object.hasOwn(tags!, tag as number) ? handler : undefined;
  }

  /** The value of the tag at `at` around `content`. */
  tagged(bytes: Uint8Array, at: number, content: CborValue): CborValue {
    const tag = tagNumberAt(bytes, at);
    const handler = this.handlerOf(tag);
    return handler === undefined ? new CborTagged(tag, content) : this.handle(handler, tag, content, bytes, at);
  }

  /** The same for a tag whose handler has been found. */
  handle(handler: Handler, tag: number | bigint, content: CborValue, bytes: Uint8Array, at: number): CborValue {
    if (this.#isReplaying()) return this.#replay();
    try {
      // The table may have changed since it was checked.
      if (typeof handler !== 'function') checkFunction(`tags[${tag}]`, handler);
      if (typeof content === 'number') NUMBER_CHECKS.get(handler)?.(bytes, at);
      return this.#keep(handler.call(this.#tags, content, tag));
    } catch (error) {
      throw (this.#failure = error instanceof UnplacedException ? error.placedAt(at) : new HandlerFailure(error));
    }
  }

  converts(key: CborValue): boolean {
    return this.#keys !== undefined && typeof key !== 'string';
  }

  /** What a map's key becomes. */
  key(key: CborValue): CborValue {
    if (!this.converts(key)) return key;
    const convert = this.#keys!;
    if (this.#isReplaying()) return this.#replay();
    try {
      return this.#keep(convert(key));
    } catch (error) {
      throw (this.#failure = new HandlerFailure(error));
    }
  }

  #keep(result: unknown): CborValue {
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
