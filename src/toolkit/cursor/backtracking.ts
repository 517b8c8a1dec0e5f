// When lookahead cannot decide a choice, each alternative gets a backtracking attempt: the cursor matches it and then
// goes back. Only the alternative that fits is then read for its value. The outcome of an attempt holds no value, so it
// is cheap to memoize, and memoizing keeps nested attempts from taking exponential time.
import { MAX_MAP_KEYS } from '../combinators/containers';
import { CborMajorType, Initial } from '../../core/format/enums';
import { Fault } from '../../core/format/fault';
import { HEAD_SIZE, isContainer, majorOf } from '../../core/format/head';
import { Frames } from '../../core/scan/frames';
import { scan, spanFrom } from '../../core/scan/scanner';
import { type Failure, furthestOf, type Position } from './failure';

export interface Outcome {
  /** How many more containers could be opened where the attempt started. */
  readonly levels: number;
  readonly fits: boolean;
  /** The offset at which the attempt stopped. */
  readonly end: number;
  /** How many items of the current container the attempt consumed. */
  readonly consumed: number;
  /**
   * Why the attempt failed. When the failed alternatives of a choice are memoized, only the one that got furthest keeps
   * its failure, so this may be `undefined` even if `fits` is false.
   */
  readonly failure: Failure | undefined;
}

/** Bit flags that change how an attempt matches. Each combination has its own memo table. */
export const enum AttemptFlags {
  None = 0,
  /** A rule that the generator's `skip` option names accepts any well-formed item, as it does outside attempts. */
  PassesSkipped = 1,
  /** Maps reject unknown keys instead of skipping them. */
  Exact = 2,
}

/**
 * A backtracking attempt to match `rule` at a position. If the attempt belongs to a choice, `first` is the first rule
 * that the choice tried, and serves to identify the choice.
 */
export interface Attempt extends Position {
  readonly bytes: Uint8Array;
  readonly rule: object;
  readonly first: object | undefined;
  readonly flags: AttemptFlags;
}

/** The alternatives of one choice that failed at one position. They share a single memo entry. */
interface FailedAlternatives {
  readonly levels: number;
  /** A bit set of the rules that failed. */
  rules: bigint;
  failure: Failure;
  /** The rule that got furthest, which is the source of `failure`. */
  furthest: object;
}

/**
 * The backtracking budget, as the average number of times that attempts may scan each byte that has been read.
 * `SPARE_BYTES` is allowed in addition.
 */
const MAX_PASSES_PER_BYTE = 128;
const SPARE_BYTES = 0x40_0000;

export const overBudget = (at: number): Fault =>
  new Fault('too-large', `to go back over each byte at most ${MAX_PASSES_PER_BYTE} times`, 'data that takes more', at);

/** The size of the smallest item whose end is memoized. A shorter item is as fast to scan again as to look up. */
const MIN_MEMOIZED_BYTES = 64;

/** The average number of scans of each byte above which it pays to memoize where skipped items end. */
const REPEATING_PASSES = 8;

/**
 * A memo table with three levels of keys: the bytes being read, a "subject", and an offset. The subject is an object
 * that identifies what was computed at that offset, and is usually a rule.
 */
type Memo = Map<Uint8Array, Map<object, Map<number, unknown>>>;

/**
 * The state that all the attempts of one read share: the memo tables and the budget. A "distance" is an offset from the
 * start of the caller's input, even for a position inside an embedded item.
 */
export class Attempts {
  readonly #origin: number;
  /** How many nested attempts are in progress. */
  #active = 0;
  /** The flags of the innermost attempt. */
  #flags = AttemptFlags.None;
  #spent = 0;
  /** The furthest offset in the caller's input that any attempt has reached. */
  #furthest = 0;
  #maxAlternatives = 0;
  /** The memo tables, indexed by flags. */
  #memos: Memo[] | undefined;
  #entries = 0;
  /**
   * Maps each rule to its bit in `FailedAlternatives.rules`. The object that wraps the bit has a second use: it is the
   * memo key for the failed alternatives of the choice whose first rule this is.
   */
  #bits: Map<object, { readonly bit: bigint }> | undefined;

  /** Creates the state for a read that starts at the offset `origin` in the caller's input. */
  constructor(origin: number) {
    this.#origin = origin;
  }

  get isActive(): boolean {
    return this.#active > 0;
  }

  get flags(): AttemptFlags {
    return this.#flags;
  }

  /** Returns the flags for an attempt that asks for `own`. A nested attempt is never more lenient than its parent. */
  flagsFor(own: AttemptFlags): AttemptFlags {
    if (!this.isActive) return own | this.#flags;
    return (own & this.#flags & AttemptFlags.PassesSkipped) | ((own | this.#flags) & AttemptFlags.Exact);
  }

  /** Rejects unknown keys from here on, inside attempts or not. Returns the previous flags, for `endExact`. */
  beginExact(): AttemptFlags {
    const outer = this.#flags;
    this.#flags = this.flagsFor(AttemptFlags.Exact);
    return outer;
  }

  endExact(outer: AttemptFlags): void {
    this.#flags = outer;
  }

  /** Whether attempts have scanned the same bytes many times over. */
  get isRepeating(): boolean {
    return this.#spent > REPEATING_PASSES * (this.#furthest - this.#origin);
  }

  /** Returns the memoized outcome of an attempt, if there is one. */
  find(attempt: Attempt): Outcome | undefined {
    const { bytes, rule, first, offset, levels, flags } = attempt;
    const outcome = this.#lookUp(bytes, rule, offset, flags) as Outcome | undefined;
    if (outcome?.levels === levels) return outcome;
    const failed = first && this.#memos && this.#failedAlternativesOf(attempt);
    if (!failed || (failed.rules & this.#bitOf(rule).bit) === 0n) return undefined;
    return {
      levels,
      fits: false,
      end: offset,
      consumed: 0,
      failure: failed.furthest === rule ? failed.failure : undefined,
    };
  }

  /**
   * Begins an attempt at `distance`, an offset in the caller's input. Returns the flags of the enclosing attempt, which
   * must be passed to `end`.
   */
  begin({ flags }: Attempt, distance: number): AttemptFlags {
    // A read never goes back to before an outermost attempt, so what was memoized earlier can be dropped.
    if (this.#active++ === 0 && distance >= this.#furthest) {
      this.#memos = undefined;
      this.#entries = 0;
    }
    const outer = this.#flags;
    this.#flags = flags;
    return outer;
  }

  /**
   * Ends an attempt that stopped at `distance`, an offset in the caller's input. Returns whether the read is still
   * within its backtracking budget.
   */
  end(attempt: Attempt, outer: AttemptFlags, distance: number, outcome: Outcome): boolean {
    this.#flags = outer;
    // An outermost attempt is never repeated, so only nested ones are memoized.
    if (--this.#active > 0) {
      if (attempt.first && outcome.failure) this.#addFailedAlternative(attempt, outcome.failure);
      else this.#memoize(attempt.bytes, attempt.rule, attempt.offset, outcome, attempt.flags);
    }
    this.#spent += 1 + outcome.end - attempt.offset;
    this.#furthest = Math.max(this.#furthest, distance);
    const budget = (MAX_PASSES_PER_BYTE + this.#maxAlternatives) * (this.#furthest - this.#origin) + SPARE_BYTES;
    return this.#spent <= budget && this.#entries < MAX_MAP_KEYS;
  }

  /**
   * Records that an attempt skipped `length` bytes by using a memoized result. The backtracking budget is charged for
   * one byte instead of all of them.
   */
  jumped(length: number): void {
    this.#spent -= length - 1;
  }

  /** Raises the backtracking budget for a choice with this many alternatives, since each may scan the same bytes. */
  allowFor(alternatives: number): void {
    this.#maxAlternatives = Math.max(this.#maxAlternatives, alternatives);
  }

  /** Returns where the item at `offset` ends, if `storeEnds` has memoized that under `known`. */
  endOf(known: object, bytes: Uint8Array, offset: number): number | undefined {
    return this.#lookUp(bytes, known, offset) as number | undefined;
  }

  /**
   * Memoizes where an item and the items in it end, so that a recursive rule does not scan them again at every level.
   * `known` identifies what has been checked about them.
   */
  storeEnds(known: object, bytes: Uint8Array, start: number, end: number): void {
    if (end - start < MIN_MEMOIZED_BYTES) return;
    /** The start of each open container, including its tags. */
    const open: number[] = [];
    let firstTag: number | undefined;
    const record = (from: number, to: number): void => {
      for (let at = from; to - at >= MIN_MEMOIZED_BYTES; at += HEAD_SIZE[bytes[at]]) {
        this.#memoize(bytes, known, at, to);
        if (majorOf(bytes[at]) !== CborMajorType.Tag) break;
      }
    };
    const onHead = (_: Uint8Array, at: number, headEnd: number): void => {
      if (bytes[at] === Initial.Break) return;
      firstTag ??= at;
      if (majorOf(bytes[at]) === CborMajorType.Tag) return;
      if (isContainer(bytes[at])) open.push(firstTag);
      else record(firstTag, headEnd);
      firstTag = undefined;
    };
    const onClose = (_: Uint8Array, at: number): void => record(open.pop()!, at);
    scan(new Frames(start, Infinity), spanFrom(bytes, start), 0, { onHead, onClose, onKey() {} });
  }

  /**
   * Returns a decoded copy of a string's content. The copy is memoized, because the results for its items are keyed by
   * the identity of their bytes.
   */
  copyOf(bytes: Uint8Array, decoder: object, offset: number, make: () => Uint8Array): Uint8Array {
    const copy = (this.#lookUp(bytes, decoder, offset) as Uint8Array | undefined) ?? make();
    if (this.isActive) this.#memoize(bytes, decoder, offset, copy);
    return copy;
  }

  #bitOf(rule: object): { readonly bit: bigint } {
    const bits = (this.#bits ??= new Map());
    if (!bits.has(rule)) bits.set(rule, { bit: 1n << BigInt(bits.size) });
    return bits.get(rule)!;
  }

  #failedAlternativesOf({ bytes, first, offset, levels, flags }: Attempt): FailedAlternatives | undefined {
    const failed = this.#lookUp(bytes, this.#bitOf(first!), offset, flags) as FailedAlternatives | undefined;
    return failed?.levels === levels ? failed : undefined;
  }

  #addFailedAlternative(attempt: Attempt, failure: Failure): void {
    const { bytes, rule, first, offset, levels, flags } = attempt;
    const rules = this.#bitOf(rule).bit;
    const failed = this.#failedAlternativesOf(attempt);
    if (!failed) {
      return this.#memoize(bytes, this.#bitOf(first!), offset, { levels, rules, failure, furthest: rule }, flags);
    }
    if (failure.rank > failed.failure.rank) failed.furthest = rule;
    failed.rules |= rules;
    failed.failure = furthestOf(failed.failure, failure);
  }

  #lookUp(bytes: Uint8Array, subject: object, offset: number, flags = AttemptFlags.None): unknown {
    return this.#memos?.[flags]?.get(bytes)?.get(subject)?.get(offset);
  }

  #memoize(bytes: Uint8Array, subject: object, offset: number, value: unknown, flags = AttemptFlags.None): void {
    if (this.#entries >= MAX_MAP_KEYS) return;
    this.#entries++;
    const memo: Memo = ((this.#memos ??= [])[flags] ??= new Map());
    if (!memo.has(bytes)) memo.set(bytes, new Map());
    const bySubject = memo.get(bytes)!;
    if (!bySubject.has(subject)) bySubject.set(subject, new Map());
    bySubject.get(subject)!.set(offset, value);
  }
}
