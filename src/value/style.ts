import { badArgument, checkChoice, checkFunction, checkOptions } from '../reader/arguments';
import { CONTENT_CHECKS, UnplacedException } from '../tags/unplaced';
import { tagNumberAt } from './leaf';
import { CborTagged, type CborTagHandlers, type CborValue, type CborValueOptions, type MapStyle } from './types';

const MAP_STYLES = ['map', 'object', 'entries'];

/** Carries a user's own error past the code that takes a `RangeError` for the engine refusing a size. */
export class HandlerFailure {
  constructor(readonly error: unknown) {}
}

function checkHandlers(tags: CborTagHandlers): void {
  const isTable = typeof tags === 'object' && tags !== null && !(tags instanceof Map);
  if (!isTable) throw badArgument('tags', 'an object of functions by tag number');
  for (const [tag, handler] of Object.entries(tags)) if (handler !== undefined) checkFunction(`tags[${tag}]`, handler);
}

/** The options for values, checked: what becomes of maps, tags and keys. */
export class Style {
  readonly maps: MapStyle;
  readonly #tags: CborTagHandlers | undefined;
  readonly #keys: CborValueOptions['keys'];

  constructor(options: CborValueOptions = {}) {
    const { maps, tags, keys } = checkOptions(options);
    if (tags !== undefined) checkHandlers(tags);
    if (keys !== undefined) checkFunction('keys', keys);
    this.maps = maps === undefined ? 'map' : checkChoice('maps', maps, MAP_STYLES);
    this.#tags = tags;
    this.#keys = keys;
  }

  /** Whether building calls a user's functions, and so must not be given up and done again. */
  get hasHandlers(): boolean {
    return this.#tags !== undefined || this.#keys !== undefined;
  }

  handles(tag: number | bigint): boolean {
    return this.#tags !== undefined && Object.hasOwn(this.#tags, `${tag}`) && this.#tags[tag as number] !== undefined;
  }

  /** The value of the tag at `at` around `content`. */
  tagged(bytes: Uint8Array, at: number, content: CborValue): CborValue {
    const tag = tagNumberAt(bytes, at);
    if (!this.handles(tag)) return new CborTagged(tag, content);
    try {
      CONTENT_CHECKS.get(this.#tags![tag as number]!)?.(bytes, at);
      return this.#tags![tag as number]!(content, tag) as CborValue;
    } catch (error) {
      throw error instanceof UnplacedException ? error.placedAt(at) : new HandlerFailure(error);
    }
  }

  /** What a map's key becomes. */
  key(key: CborValue): CborValue {
    const convert = this.#keys;
    try {
      return convert === undefined || typeof key === 'string' ? key : (convert(key) as CborValue);
    } catch (error) {
      throw new HandlerFailure(error);
    }
  }
}
