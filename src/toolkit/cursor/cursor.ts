import { MAX_NESTED_JOINS, tooManyJoins } from '../combinators/embedding';
import { Guard } from '../../core/conformance/guard';
import { CborMajorType } from '../../core/format/enums';
import type { CborException } from '../../core/format/errors';
import { tooDeep, truncatedItem, UNCOUNTED } from '../../core/format/grammar';
import { HEAD_SIZE, isIndefinite } from '../../core/format/head';
import { bytesAt } from '../../core/format/strings';
import { type CborInput, toBytes } from '../../core/reader/input';
import { ADVANCE, placeOf } from '../../core/reader/internal';
import { type CborReaderOptions, type Settings, toOffset, toSettings } from '../../core/reader/options';
import type { CborReader } from '../../core/reader/reader';
import { Frames } from '../../core/scan/frames';
import { buildValue } from '../value/builder';
import { fastBuild } from '../value/fast-builder';
import { BuildOptions } from '../value/build-options';
import type { CborValue } from '../value/types';
import { asMismatch, type Explain, explain, Failure, furthestOf, Mismatch, type Source } from './failure';
import { CursorScalars } from './scalars';
import { MAX_RECURSION_DEPTH, maxRulesFor, type Routine, runRoutine } from './deep';
import { type Attempt, AttemptFlags, Attempts, type Outcome, overBudget } from './backtracking';

/** A function that the generator emits for a schema rule. It reads one or more items from the cursor. */
export type CursorRule<T> = (cursor: CborCursor) => T;

/** Options for a backtracking attempt, which matches a rule and then moves the cursor back. */
export interface CursorManner {
  /**
   * Accepts any well-formed item for a rule that the generator's `skip` option names, without matching its content. The
   * generator sets this when the rest of the alternative is enough to decide the choice.
   */
  readonly passesSkipped?: boolean;
  /** Makes maps reject unknown keys instead of skipping them. */
  readonly isExact?: boolean;
}

/**
 * A key and value of a map whose reading is deferred until the end of the map. Only then is it known whether the pair
 * belongs to a named field, or to the list of pairs that a wildcard entry such as `* tstr => any` collects.
 */
export interface CborHeldPair {
  /** A cursor at the pair's key. */
  readonly atKey: CborCursor;
  /** Removes the pair's placeholder from the list, and returns a cursor at its value. */
  claim(): CborCursor;
  /** Replaces the pair's placeholder in the list with the key and value that were read. */
  leave(pair: [unknown, unknown]): void;
}

/** Runs the backtracking attempts for the alternatives of one choice. */
export interface CursorChoice {
  /** Returns whether `rule` matches what is next. The cursor does not move. */
  fits(rule: CursorRule<unknown>, manner?: CursorManner): boolean;
  /**
   * Tests whether `rule` matches what is next, as `fits` does, but without using the call stack. It is for deeply
   * nested input, and returns a generator that the caller must yield.
   */
  fitsDeep(rule: CursorRule<Routine<unknown>>, manner?: CursorManner): Routine<boolean>;
  /** Moves the cursor back to where the choice began. */
  back(): void;
  /**
   * Defers a map's pair: skips the value that has just been found to fit, and adds a placeholder to `list`. The choice
   * must have begun at the pair's key.
   */
  hold(list?: unknown[]): CborHeldPair;
  /**
   * Returns what to throw when no alternative fits: the failure that got furthest, or a mismatch for the next item if
   * no attempt has failed.
   */
  mismatch(rule: string, expected: string): unknown;
}

interface Mark {
  readonly offset: number;
  readonly left: number;
  readonly levels: number;
}

/**
 * The placeholder that a rule returns during a backtracking attempt, where values are discarded. It cannot be
 * `undefined`, because generated code takes that to mean that a map's key is missing.
 */
const NO_VALUE = {};

/**
 * How much each open container raises the limit on suspended generators. The allowance is needed because a choice
 * suspends several generators at one level of nesting.
 */
const RULES_PER_OPEN_LEVEL = 24;

const sourceOf = (bytes: Uint8Array, start: number, settings: Settings, reader: CborReader | undefined): Source => ({
  bytes,
  start,
  end: bytes.length,
  settings,
  reader,
  parent: undefined,
  base: 0,
  copies: 0,
});

const AS_ENTRIES = /* @__PURE__ */ new BuildOptions({ maps: 'entries' });

/**
 * `VALID` and `WELL_FORMED` are the keys under which the end offsets of items are memoized. `VALID` means that the item
 * was decoded without error, and `WELL_FORMED` means that only its structure was checked.
 */
const VALID = {};
const WELL_FORMED = {};

const flagsOf = (manner: CursorManner | undefined): AttemptFlags =>
  (manner?.passesSkipped ? AttemptFlags.PassesSkipped : 0) | (manner?.isExact ? AttemptFlags.Exact : 0);

const asTrailing: Explain = (reader) => reader.assertFinished();

/**
 * The low-level reader that generated code runs on. It tracks only its offset, the number of items left in the current
 * container and the remaining nesting depth, whereas a `CborReader` keeps a stack of frames. Its API is as stable as
 * the rest of the package, but it is designed for generated code. Its methods throw internal failure objects, which
 * `decode` and `read` turn into a `CborException`.
 */
export class CborCursor extends CursorScalars {
  /** @internal */
  private readonly attempts: Attempts;
  /** @internal The input counts as deep when `levels` falls below this. */
  private readonly deepBelow: number;

  /** @internal */
  constructor(source: Source, offset: number, left: number, levels: number, outer?: CborCursor) {
    super(source, offset, left, levels);
    this.attempts = outer?.attempts ?? new Attempts(offset);
    this.deepBelow = outer?.deepBelow ?? levels - MAX_RECURSION_DEPTH;
  }

  /**
   * Reads a whole input with `rule`. The input must be one item, or a sequence of items if `group` names a group.
   * @throws what the package's `decode` function throws, and what `rule` throws
   */
  static decode<T>(data: CborInput, options: CborReaderOptions | undefined, rule: CursorRule<T>, group?: string): T {
    const settings = toSettings(options);
    const bytes = toBytes(data);
    const start = toOffset(options, bytes);
    const cursor = new CborCursor(sourceOf(bytes, start, settings, undefined), start, UNCOUNTED, settings.maxDepth);
    try {
      if (group === undefined) cursor.requireItem();
      const value = rule(cursor);
      cursor.finish(group);
      return value;
    } catch (error) {
      throw error instanceof Failure ? explain(error) : error;
    }
  }

  /** Reads what is next in `reader` with `rule`. If that throws, the reader stays where it was. */
  static read<T>(reader: CborReader, rule: CursorRule<T>): T {
    const { bytes, offset, frames, settings, guard } = placeOf(reader);
    // Let the reader check the next head, since the cursor does not know which heads its container forbids.
    reader.peekState();
    const cursor = new CborCursor(sourceOf(bytes, offset, settings, reader), offset, frames.left, frames.levelsLeft);
    let value: T;
    try {
      value = rule(cursor);
    } catch (error) {
      throw error instanceof Failure ? explain(error) : error;
    }
    guard?.validate(bytes, cursor.offset);
    if (frames.left - cursor.left === 1) reader[ADVANCE](cursor.offset);
    while (reader.offset < cursor.offset) reader.skipValue();
    return value;
  }

  // Whole items

  /** Reads any item as `readValue` does with `maps: 'entries'`, or throws. */
  any(rule: string): CborValue {
    if (!this.hasNext()) throw this.mismatch(rule, 'an item');
    if (!this.isTrying) return this.build(AS_ENTRIES);
    const start = this.offset;
    if (!this.jumpOver(VALID)) {
      this.build(AS_ENTRIES);
      this.attempts.storeEnds(VALID, this.input, start, this.offset);
    }
    return null;
  }

  /** Consumes any well-formed item and returns a view of its bytes, or throws. */
  skip(rule: string): Uint8Array {
    if (!this.hasNext()) throw this.mismatch(rule, 'an item');
    const start = this.offset;
    if (!this.isTrying || !this.jumpOver(WELL_FORMED)) {
      this.takeTo(this.itemEnd());
      // Memoizing the ends costs as much as several skips, so it waits until attempts have backtracked often.
      if (this.isTrying && this.attempts.isRepeating) {
        this.attempts.storeEnds(WELL_FORMED, this.input, start, this.offset);
      }
    }
    return this.bytesSince(start);
  }

  /**
   * Returns the result of a user's `convert` function for `value`. During a backtracking attempt it returns a
   * placeholder without calling the function. It throws what `convert` throws.
   */
  convert<T, U>(value: T, convert: (value: T) => U): U {
    return this.isTrying ? (NO_VALUE as U) : convert(value);
  }

  /**
   * Returns a field's default value, by decoding the CBOR in `hex` with `rule`. During a backtracking attempt it
   * returns a placeholder instead. It throws as `decode` does.
   */
  fallback<T>(hex: string, rule: CursorRule<T>): T {
    return this.isTrying ? (NO_VALUE as T) : CborCursor.decode(hex, undefined, rule);
  }

  // Other cursors

  /**
   * Returns a new cursor inside the next array or map, for peeking at its first item. If another kind of item is next,
   * the new cursor is at that item. It throws if the container cannot be entered, or if the head there is malformed or
   * truncated.
   */
  inside(): CborCursor {
    const cursor = this.at(this.mark());
    const kind = this.peekKind();
    if (kind === 'array') cursor.startArray('');
    else if (kind === 'map') cursor.startMap('');
    cursor.checkHead();
    return cursor;
  }

  /**
   * Consumes a byte string that holds an item and returns a cursor over its content, or throws. The caller must call
   * `finish` on that cursor.
   */
  open(rule: string, min?: number, max?: number): CborCursor {
    const inner = this.openSequence(rule, min, max);
    inner.requireItem();
    return inner;
  }

  /**
   * Consumes a byte string that holds any number of items and returns a cursor over them. It throws as `bytes` does.
   */
  openSequence(rule: string, min = 0, max = Infinity): CborCursor {
    const { input, offset } = this;
    const end = this.stringEnd(rule, CborMajorType.ByteString, min, max);
    const joined = isIndefinite(input[offset]) ? this.joined(end) : undefined;
    return this.enterString(end, joined, undefined);
  }

  /**
   * Consumes a text string and returns a cursor over the item that `decode` makes of it. It throws a mismatch if
   * `decode` returns `undefined`.
   */
  openText(rule: string, expected: string, decode: (text: string) => Uint8Array | undefined): CborCursor {
    const end = this.stringEnd(rule, CborMajorType.Utf8String, 0, Infinity);
    const item = this.attempts.copyOf(this.input, decode, this.offset, () => {
      const decoded = decode(this.peekText()!);
      if (!decoded) throw this.mismatch(rule, expected);
      return decoded;
    });
    return this.enterString(end, item, asMismatch(rule, expected));
  }

  /**
   * Checks that the whole input has been read, and that it satisfies the conformance mode. If a sequence of items was
   * read, pass the name of its group rule as `group`, for the error message.
   * @throws CborContentException if any input is left, or if the input breaks the conformance mode
   */
  finish(group?: string): void {
    const { bytes, start, end, settings } = this.source;
    if (this.offset < end) {
      throw group === undefined
        ? this.fail(asTrailing, { code: 'trailing-bytes', offset: this.offset })
        : this.mismatch(group, 'no more items');
    }
    if (!settings.mode) return;
    try {
      new Guard(settings.mode, new Frames(start, this.levels)).validate(bytes, end);
    } catch (error) {
      // The public error is built by a `CborReader` that advances to this offset in the same conformance mode. That
      // reader meets the same violation first, and throws the public error itself.
      throw this.fail(() => error, error as CborException);
    }
  }

  // Backtracking

  /** @internal An object that identifies the current read, and is shared by all of its cursors. */
  get call(): object {
    return this.attempts;
  }

  /** Whether a backtracking attempt is in progress, in which case values are discarded. Never throws. */
  get isTrying(): boolean {
    return this.attempts.isActive;
  }

  /**
   * Whether a rule that the generator's `skip` option names must have its content matched anyway, because the current
   * backtracking attempt may depend on that content. Never throws.
   */
  get matchesSkipped(): boolean {
    return this.isTrying && (this.attempts.flags & AttemptFlags.PassesSkipped) === 0;
  }

  /** Whether maps must currently reject unknown keys instead of skipping them. Never throws. */
  get isExact(): boolean {
    return (this.attempts.flags & AttemptFlags.Exact) !== 0;
  }

  /**
   * Begins a choice between alternatives that lookahead cannot tell apart. Returns an object that tries each
   * alternative by backtracking. Never throws.
   */
  choice(): CursorChoice {
    const start = this.mark();
    let first: object | undefined;
    let last: Outcome;
    let furthest: Failure | undefined;
    let tried = 0;
    const attemptOf = (rule: object, manner: CursorManner | undefined): Attempt & Mark =>
      this.attemptOf(rule, (first ??= rule), this.attempts.flagsFor(flagsOf(manner)));
    const record = (outcome: Outcome): boolean => {
      this.attempts.allowFor(++tried);
      if (outcome.failure) furthest = furthestOf(furthest, outcome.failure);
      return (last = outcome).fits;
    };
    return {
      fits: (rule, manner) => record(this.tryRule(rule, attemptOf(rule, manner))),
      fitsDeep: (rule, manner) => this.tryDeep(rule, attemptOf(rule, manner), record),
      back: () => this.goTo(start),
      hold: (list) => this.defer(start, last.end, list),
      mismatch: (rule, expected) =>
        furthest instanceof Mismatch
          ? furthest.with(furthest.rule ?? rule)
          : (furthest ?? this.mismatch(rule, expected)),
    };
  }

  /** Calls `rule`, and throws what it throws. During an attempt, the outcome at each position is memoized. */
  take<T>(rule: CursorRule<T>): T {
    return this.isTrying ? this.replay(this.tryRule(rule, this.attemptOf(rule))) : rule(this);
  }

  /**
   * Calls `rule` as `take` does, but without using the call stack. It is for deeply nested input, and returns a
   * generator that the caller must yield. Never throws.
   */
  takeDeep<T>(rule: CursorRule<Routine<T>>): Routine<T> {
    return this.isTrying ? this.tryDeep(rule, this.attemptOf(rule), (outcome) => this.replay(outcome)) : rule(this);
  }

  /** Calls `rule` as `take` does, but maps reject unknown keys meanwhile. Throws what `rule` throws. */
  takeExact<T>(rule: CursorRule<T>): T {
    const outer = this.attempts.beginExact();
    try {
      return this.take(rule);
    } finally {
      this.attempts.endExact(outer);
    }
  }

  /**
   * Calls `rule` while maps reject unknown keys, as `takeExact` does, but without using the call stack. It is for
   * deeply nested input, and returns a generator that the caller must yield. Never throws.
   */
  *takeExactDeep<T>(rule: CursorRule<Routine<T>>): Routine<T> {
    const outer = this.attempts.beginExact();
    try {
      return yield* this.takeDeep(rule);
    } finally {
      this.attempts.endExact(outer);
    }
  }

  // Recursion

  /** Whether the input is nested so deeply that a recursive rule must continue with `run`. Never throws. */
  get isDeep(): boolean {
    return this.levels < this.deepBelow;
  }

  /** Runs a generator that yields other generators in place of recursive calls. It throws what they throw. */
  run<T>(routine: Routine<T>): T {
    const { maxDepth } = this.source.settings;
    return runRoutine(routine, (callee, callers) => {
      const maxRules = maxRulesFor(maxDepth) + RULES_PER_OPEN_LEVEL * (maxDepth - this.levels);
      if (callers > maxRules) throw this.failAt(tooDeep(maxDepth, this.offset));
      return callee as Routine<unknown>;
    });
  }

  /** @internal */
  private requireItem(): void {
    if (this.offset >= this.end) throw this.failAt(truncatedItem(this.input, this.offset, this.end));
  }

  /** @internal Consumes the next item if its end is memoized under `known`, and returns whether it did. */
  private jumpOver(known: object): boolean {
    const end = this.attempts.endOf(known, this.input, this.offset);
    if (end === undefined) return false;
    this.attempts.jumped(end - this.offset);
    this.takeTo(end);
    return true;
  }

  /** @internal Reads the next item as a value. It tries the fast path, and falls back to the general builder. */
  build(style: BuildOptions): CborValue {
    const { input, offset, end } = this;
    const { settings } = this.source;
    const bytes = end < input.length ? input.subarray(0, end) : input;
    const built = fastBuild(bytes, offset, settings, style, undefined, this.levels);
    if (!built) return this.takeParsed(this.itemEnd(), () => buildValue(bytes, offset, settings, style), false);
    this.takeTo(built.end);
    return built.value;
  }

  /** @internal Returns the joined chunks of the indefinite-length string that ends at `end`. */
  private joined(end: number): Uint8Array {
    return this.attempts.copyOf(this.input, bytesAt, this.offset, () => bytesAt(this.input, this.offset, end, true));
  }

  /** @internal Consumes a string and returns a cursor over its content, which is `copy` if that is given. */
  private enterString(end: number, copy: Uint8Array | undefined, explain: Explain | undefined): CborCursor {
    const { source, input, offset, levels } = this;
    const { settings } = source;
    if (levels <= 0) throw this.failAt(tooDeep(settings.maxDepth, offset));
    if (copy && source.copies === MAX_NESTED_JOINS) throw this.failAt(tooManyJoins(offset));
    const inner: Source = {
      bytes: copy ?? input,
      start: copy ? 0 : offset + HEAD_SIZE[input[offset]],
      end: copy ? copy.length : end,
      settings,
      reader: undefined,
      parent: { source, offset, levels, explain },
      base: source.base + (copy ? offset + 1 : 0),
      copies: source.copies + (copy ? 1 : 0),
    };
    this.takeTo(end);
    return new CborCursor(inner, inner.start, UNCOUNTED, levels - 1, this);
  }

  /** @internal */
  private mark(): Mark {
    return { offset: this.offset, left: this.left, levels: this.levels };
  }

  /** @internal */
  private goTo({ offset, left, levels }: Mark): void {
    this.offset = offset;
    this.left = left;
    this.levels = levels;
  }

  /** @internal Returns a new cursor over the same source, at the given position. */
  private at({ offset, left, levels }: Mark): CborCursor {
    return new CborCursor(this.source, offset, left, levels, this);
  }

  /** @internal Defers the pair that starts at `key`, and skips its value, which ends at `end`. */
  private defer(key: Mark, end: number, list: unknown[] = []): CborHeldPair {
    const atValue = this.at(this.mark());
    const deferred: CborHeldPair = {
      atKey: this.at(key),
      claim: () => (list.splice(list.indexOf(deferred), 1), atValue),
      leave: (pair) => void (list[list.indexOf(deferred)] = pair),
    };
    list.push(deferred);
    this.takeTo(end);
    return deferred;
  }

  /** @internal */
  private attemptOf(rule: object, first?: object, flags = this.attempts.flags): Attempt & Mark {
    return { bytes: this.input, offset: this.offset, left: this.left, levels: this.levels, rule, first, flags };
  }

  /** @internal */
  private tryRule(rule: CursorRule<unknown>, attempt: Attempt & Mark): Outcome {
    const known = this.attempts.find(attempt);
    if (known) return known;
    const outer = this.attempts.begin(attempt, this.source.base + attempt.offset);
    try {
      rule(this);
    } catch (error) {
      return this.rewind(attempt, outer, error);
    }
    return this.rewind(attempt, outer, undefined);
  }

  /** @internal */
  private *tryDeep<T>(
    rule: CursorRule<Routine<unknown>>,
    attempt: Attempt & Mark,
    then: (outcome: Outcome) => T,
  ): Routine<T> {
    const known = this.attempts.find(attempt);
    if (known) return then(known);
    const outer = this.attempts.begin(attempt, this.source.base + attempt.offset);
    try {
      yield* rule(this);
    } catch (error) {
      return then(this.rewind(attempt, outer, error));
    }
    return then(this.rewind(attempt, outer, undefined));
  }

  /** @internal Ends an attempt and moves back to its start. `error` is what the rule threw, if anything. */
  private rewind(attempt: Attempt & Mark, outer: AttemptFlags, error: unknown): Outcome {
    if (error !== undefined && (!(error instanceof Failure) || error.isFatal)) throw error;
    const { offset, left, levels } = attempt;
    const outcome = { levels, fits: !error, end: this.offset, consumed: left - this.left, failure: error };
    this.goTo(attempt);
    if (this.attempts.end(attempt, outer, this.source.base + outcome.end, outcome)) return outcome;
    throw this.failAt(overBudget(offset));
  }

  /** @internal Replays an attempt's outcome: throws its failure, or moves to where it ended. */
  private replay<T>({ end, consumed, failure }: Outcome): T {
    if (failure) throw failure;
    this.attempts.jumped(end - this.offset);
    this.offset = end;
    this.left -= consumed;
    return NO_VALUE as T;
  }
}
