import { MOST_JOINS, tooManyJoins } from '../compose/embedding';
import { Guard } from '../conformance/guard';
import { CborMajorType } from '../format/enums';
import type { CborException } from '../format/errors';
import { cutShort, tooDeep, UNCOUNTED } from '../format/grammar';
import { HEAD_SIZE, isIndefinite } from '../format/head';
import { bytesAt } from '../format/strings';
import { type CborInput, toBytes } from '../reader/input';
import { ADVANCE, placeOf } from '../reader/inside';
import { type CborReaderOptions, type Settings, toOffset, toSettings } from '../reader/options';
import type { CborReader } from '../reader/reader';
import { Frames } from '../scan/frames';
import { buildValue } from '../value/builder';
import { buildQuickly } from '../value/quick-builder';
import { Style } from '../value/style';
import type { CborValue } from '../value/types';
import { asMismatch, type Explain, explain, Failure, further, Mismatch, type Source } from './failure';
import { CursorScalars } from './scalars';
import { mostRulesFor, type Routine, runRoutine, SHALLOW_LEVELS } from './deep';
import { Manner, type Outcome, overBudget, type Trial, Trials } from './trials';

/** A function of a generated module, which reads one item or several. */
export type CursorRule<T> = (cursor: CborCursor) => T;

/** How a trial differs from the usual. */
export interface CursorManner {
  /** The rest decides the choice, so what is inside a skipped rule is not matched. */
  readonly passesSkipped?: boolean;
  /** No map passes over an unknown key. */
  readonly isExact?: boolean;
}

/** A pair that is read only at the end of its map, when it is known whether it goes to a field or to a list. */
export interface CborHeldPair {
  /** A cursor at its key. */
  readonly atKey: CborCursor;
  /** Gives up its place in the list, and returns a cursor at its value. */
  claim(): CborCursor;
  /** Puts what has been read of it into its place in the list. */
  leave(pair: [unknown, unknown]): void;
}

/** The trials of one choice's alternatives. */
export interface CursorChoice {
  /** Whether `rule` matches what is next. The cursor stays. */
  fits(rule: CursorRule<unknown>, manner?: CursorManner): boolean;
  /** The same, for a generator to yield. */
  fitsDeep(rule: CursorRule<Routine<unknown>>, manner?: CursorManner): Routine<boolean>;
  /** Goes back to where the choice began. */
  back(): void;
  /** Passes a value that has just been found to fit. The choice began at its key. The pair keeps a place in `list`. */
  hold(list?: unknown[]): CborHeldPair;
  /** What to throw if nothing fits: the failure that got furthest, or if there was none, the mismatch of what is next. */
  mismatch(rule: string, expected: string): unknown;
}

interface Mark {
  readonly offset: number;
  readonly left: number;
  readonly levels: number;
}

/** What a rule gives in a trial, where no value is used. It is not `undefined`, which stands for a missing key. */
const NO_VALUE = {};

/** A choice on a level waits in several generators, so each level that is open allows for some more rules. */
const RULES_AN_OPEN_LEVEL = 24;

const sourceOf = (bytes: Uint8Array, start: number, settings: Settings, reader: CborReader | undefined): Source => ({
  bytes,
  start,
  end: bytes.length,
  settings,
  reader,
  opening: undefined,
  base: 0,
  copies: 0,
});

const AS_ENTRIES = /* @__PURE__ */ new Style({ maps: 'entries' });

/** What is known of an item whose end a trial has noted. */
const VALID = {};
const WELL_FORMED = {};

const mannerOf = (manner: CursorManner | undefined): Manner =>
  (manner?.passesSkipped ? Manner.PassingSkipped : 0) | (manner?.isExact ? Manner.Exact : 0);

const asTrailing: Explain = (reader) => reader.assertFinished();

/**
 * What generated code runs on: an offset and two counts, where a `CborReader` has frames. It is as stable as the rest of
 * the package, but made for the generator. What its methods throw becomes a `CborException` in `decode` and `read`.
 */
export class CborCursor extends CursorScalars {
  /** @internal */
  private readonly trials: Trials;
  /** @internal With fewer levels left than this, the input is deep. */
  private readonly deepBelow: number;

  /** @internal */
  constructor(source: Source, offset: number, left: number, levels: number, outer?: CborCursor) {
    super(source, offset, left, levels);
    this.trials = outer?.trials ?? new Trials(offset);
    this.deepBelow = outer?.deepBelow ?? levels - SHALLOW_LEVELS;
  }

  /** What `rule` makes of a whole input: one item, or for a group a sequence. It throws as `decode` and `rule` do. */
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

  /** What `rule` makes of what is next in `reader`. If it throws, the reader stays where it was. */
  static read<T>(reader: CborReader, rule: CursorRule<T>): T {
    const { bytes, offset, frames, settings, guard } = placeOf(reader);
    // The cursor does not know which heads the reader's container forbids.
    reader.peekState();
    const cursor = new CborCursor(sourceOf(bytes, offset, settings, reader), offset, frames.left, frames.levelsLeft);
    let value: T;
    try {
      value = rule(cursor);
    } catch (error) {
      throw error instanceof Failure ? explain(error) : error;
    }
    guard?.pass(bytes, cursor.offset);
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
      this.trials.noteEnds(VALID, this.input, start, this.offset);
    }
    return null;
  }

  /** Takes any well-formed item as a view of its bytes, or throws. */
  skip(rule: string): Uint8Array {
    if (!this.hasNext()) throw this.mismatch(rule, 'an item');
    const start = this.offset;
    if (!this.isTrying || !this.jumpOver(WELL_FORMED)) {
      this.takeTo(this.itemEnd());
      // Noting the ends costs several skips, so it waits until trials have gone back often.
      if (this.isTrying && this.trials.areRepeating) this.trials.noteEnds(WELL_FORMED, this.input, start, this.offset);
    }
    return this.bytesSince(start);
  }

  /** What a user's function makes of a value, which it is not given in a trial. It throws what that does. */
  convert<T, U>(value: T, convert: (value: T) => U): U {
    return this.isTrying ? (NO_VALUE as U) : convert(value);
  }

  /** What `rule` makes of a default, given as hex. In a trial it is not read. It throws as `decode` does. */
  fallback<T>(hex: string, rule: CursorRule<T>): T {
    return this.isTrying ? (NO_VALUE as T) : CborCursor.decode(hex, undefined, rule);
  }

  // Other cursors

  /** Another cursor, inside the next array or map, to look at its first item. It throws as entering that would. */
  inside(): CborCursor {
    const cursor = this.at(this.mark());
    const kind = this.peekKind();
    if (kind === 'array') cursor.startArray('');
    else if (kind === 'map') cursor.startMap('');
    cursor.checkHead();
    return cursor;
  }

  /** Takes a byte string that holds an item, and gives a cursor over that; or throws. `finish` must follow on it. */
  open(rule: string, min?: number, max?: number): CborCursor {
    const inner = this.openSequence(rule, min, max);
    inner.requireItem();
    return inner;
  }

  /** The same for any count of items. It throws as `bytes` does. */
  openSequence(rule: string, min = 0, max = Infinity): CborCursor {
    const { input, offset } = this;
    const end = this.stringEnd(rule, CborMajorType.ByteString, min, max);
    const joined = isIndefinite(input[offset]) ? this.joined(end) : undefined;
    return this.enterString(end, joined, undefined);
  }

  /** Likewise for a text that `decode` turns into an item. It throws a mismatch if that gives nothing. */
  openText(rule: string, expected: string, decode: (text: string) => Uint8Array | undefined): CborCursor {
    const end = this.stringEnd(rule, CborMajorType.Utf8String, 0, Infinity);
    const item = this.trials.copyOf(this.input, decode, this.offset, () => {
      const decoded = decode(this.peekText()!);
      if (!decoded) throw this.mismatch(rule, expected);
      return decoded;
    });
    return this.enterString(end, item, asMismatch(rule, expected));
  }

  /**
   * Ends a read. `group` names the rule that has read a sequence.
   * @throws CborContentException unless all has been read, and is in the mode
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
      new Guard(settings.mode, new Frames(start, this.levels)).pass(bytes, end);
    } catch (error) {
      // The reader that explains this is refused on its way here.
      throw this.fail(() => error, error as CborException);
    }
  }

  // Trials

  /** @internal An object that all the cursors of one read share. */
  get call(): object {
    return this.trials;
  }

  /** Whether the rule under way is only being tried. Never throws. */
  get isTrying(): boolean {
    return this.trials.isUnderWay;
  }

  /** Whether what is inside a skipped rule must be matched, to decide a choice. Never throws. */
  get matchesSkipped(): boolean {
    return this.isTrying && (this.trials.manner & Manner.PassingSkipped) === 0;
  }

  /** Whether a map may not pass over an unknown key just now. Never throws. */
  get isExact(): boolean {
    return (this.trials.manner & Manner.Exact) !== 0;
  }

  /** Begins a choice that looking ahead cannot decide. Never throws. */
  choice(): CursorChoice {
    const start = this.mark();
    let first: object | undefined;
    let last: Outcome;
    let furthest: Failure | undefined;
    let tried = 0;
    const trialOf = (rule: object, manner: CursorManner | undefined): Trial & Mark =>
      this.trialOf(rule, (first ??= rule), this.trials.mannerFor(mannerOf(manner)));
    const note = (outcome: Outcome): boolean => {
      this.trials.allowFor(++tried);
      if (outcome.failure) furthest = further(furthest, outcome.failure);
      return (last = outcome).fits;
    };
    return {
      fits: (rule, manner) => note(this.attempt(rule, trialOf(rule, manner))),
      fitsDeep: (rule, manner) => this.attemptDeep(rule, trialOf(rule, manner), note),
      back: () => this.goTo(start),
      hold: (list) => this.hold(start, last.end, list),
      mismatch: (rule, expected) =>
        furthest instanceof Mismatch
          ? furthest.with(furthest.rule ?? rule)
          : (furthest ?? this.mismatch(rule, expected)),
    };
  }

  /** Calls `rule`, and throws what it does. In a trial, it is matched only once at each place. */
  take<T>(rule: CursorRule<T>): T {
    return this.isTrying ? this.follow(this.attempt(rule, this.trialOf(rule))) : rule(this);
  }

  /** The same, for a generator to yield. Never throws. */
  takeDeep<T>(rule: CursorRule<Routine<T>>): Routine<T> {
    return this.isTrying ? this.attemptDeep(rule, this.trialOf(rule), (outcome) => this.follow(outcome)) : rule(this);
  }

  /** As `take`, and throws as it does, with no unknown key passed over. */
  takeExact<T>(rule: CursorRule<T>): T {
    const outer = this.trials.beginExact();
    try {
      return this.take(rule);
    } finally {
      this.trials.endExact(outer);
    }
  }

  /** The same, for a generator to yield. Never throws. */
  *takeExactDeep<T>(rule: CursorRule<Routine<T>>): Routine<T> {
    const outer = this.trials.beginExact();
    try {
      return yield* this.takeDeep(rule);
    } finally {
      this.trials.endExact(outer);
    }
  }

  // Recursion

  /** Whether so many containers are open that a recursive rule must go on with `run`. Never throws. */
  get isDeep(): boolean {
    return this.levels < this.deepBelow;
  }

  /** Runs a generator that yields others where it would call them. It throws what they do. */
  run<T>(routine: Routine<T>): T {
    const { maxDepth } = this.source.settings;
    return runRoutine(routine, (callee, callers) => {
      const most = mostRulesFor(maxDepth) + RULES_AN_OPEN_LEVEL * (maxDepth - this.levels);
      if (callers > most) throw this.failAt(tooDeep(maxDepth, this.offset));
      return callee as Routine<unknown>;
    });
  }

  /** @internal */
  private requireItem(): void {
    if (this.offset >= this.end) throw this.failAt(cutShort(this.input, this.offset, this.end));
  }

  /** @internal Takes the next item if a trial has noted its end, and says whether one has. */
  private jumpOver(known: object): boolean {
    const end = this.trials.endOf(known, this.input, this.offset);
    if (end === undefined) return false;
    this.trials.jumped(end - this.offset);
    this.takeTo(end);
    return true;
  }

  /** @internal Reads the item that is next. */
  build(style: Style): CborValue {
    const { input, offset, end } = this;
    const { settings } = this.source;
    const bytes = end < input.length ? input.subarray(0, end) : input;
    const built = buildQuickly(bytes, offset, settings, style, undefined, this.levels);
    if (!built) return this.takeParsed(this.itemEnd(), () => buildValue(bytes, offset, settings, style), false);
    this.takeTo(built.end);
    return built.value;
  }

  /** @internal The content of the chunked string that ends at `end`. */
  private joined(end: number): Uint8Array {
    return this.trials.copyOf(this.input, bytesAt, this.offset, () => bytesAt(this.input, this.offset, end, true));
  }

  /** @internal Takes a string, and gives a cursor over its content: where it lies, or else `copy`. */
  private enterString(end: number, copy: Uint8Array | undefined, explain: Explain | undefined): CborCursor {
    const { source, input, offset, levels } = this;
    const { settings } = source;
    if (levels <= 0) throw this.failAt(tooDeep(settings.maxDepth, offset));
    if (copy && source.copies === MOST_JOINS) throw this.failAt(tooManyJoins(offset));
    const inner: Source = {
      bytes: copy ?? input,
      start: copy ? 0 : offset + HEAD_SIZE[input[offset]],
      end: copy ? copy.length : end,
      settings,
      reader: undefined,
      opening: { source, offset, levels, explain },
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

  /** @internal Another cursor over the same source. */
  private at({ offset, left, levels }: Mark): CborCursor {
    return new CborCursor(this.source, offset, left, levels, this);
  }

  /** @internal Passes the value, ending at `end`, of the pair that starts at `key`. */
  private hold(key: Mark, end: number, list: unknown[] = []): CborHeldPair {
    const atValue = this.at(this.mark());
    const held: CborHeldPair = {
      atKey: this.at(key),
      claim: () => (list.splice(list.indexOf(held), 1), atValue),
      leave: (pair) => void (list[list.indexOf(held)] = pair),
    };
    list.push(held);
    this.takeTo(end);
    return held;
  }

  /** @internal */
  private trialOf(rule: object, first?: object, manner = this.trials.manner): Trial & Mark {
    return { bytes: this.input, offset: this.offset, left: this.left, levels: this.levels, rule, first, manner };
  }

  /** @internal */
  private attempt(rule: CursorRule<unknown>, trial: Trial & Mark): Outcome {
    const known = this.trials.recall(trial);
    if (known) return known;
    const outer = this.trials.begin(trial, this.source.base + trial.offset);
    try {
      rule(this);
    } catch (error) {
      return this.endTrial(trial, outer, error);
    }
    return this.endTrial(trial, outer, undefined);
  }

  /** @internal */
  private *attemptDeep<T>(
    rule: CursorRule<Routine<unknown>>,
    trial: Trial & Mark,
    then: (outcome: Outcome) => T,
  ): Routine<T> {
    const known = this.trials.recall(trial);
    if (known) return then(known);
    const outer = this.trials.begin(trial, this.source.base + trial.offset);
    try {
      yield* rule(this);
    } catch (error) {
      return then(this.endTrial(trial, outer, error));
    }
    return then(this.endTrial(trial, outer, undefined));
  }

  /** @internal Goes back to the trial's start. `error` is what the rule threw, if anything. */
  private endTrial(trial: Trial & Mark, outer: Manner, error: unknown): Outcome {
    if (error !== undefined && (!(error instanceof Failure) || error.isFatal)) throw error;
    const { offset, left, levels } = trial;
    const outcome = { levels, fits: !error, end: this.offset, taken: left - this.left, failure: error };
    this.goTo(trial);
    if (this.trials.end(trial, outer, this.source.base + outcome.end, outcome)) return outcome;
    throw this.failAt(overBudget(offset));
  }

  /** @internal Does what a trial did. */
  private follow<T>({ end, taken, failure }: Outcome): T {
    if (failure) throw failure;
    this.trials.jumped(end - this.offset);
    this.offset = end;
    this.left -= taken;
    return NO_VALUE as T;
  }
}
