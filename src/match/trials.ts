// Where looking ahead cannot decide a choice, an alternative gets a trial: it is matched, and the cursor goes back. Only
// the one that fits is then read for its value. A trial's outcome holds no value, so remembering it costs little, and
// that keeps trials inside trials from taking exponential time.
import { MOST_MAP_KEYS } from '../compose/containers';
import { CborMajorType, Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { HEAD_SIZE, isContainer, majorOf } from '../format/head';
import { Frames } from '../scan/frames';
import { restOf, scan } from '../scan/scanner';
import { type Failure, further, type Position } from './failure';

export interface Outcome {
  /** Those at its start. */
  readonly levels: number;
  readonly fits: boolean;
  /** Where it stopped, and how many items of the current container it took. */
  readonly end: number;
  readonly taken: number;
  /** Of a choice's alternatives that have failed before, only the one that got furthest still has this. */
  readonly failure: Failure | undefined;
}

/** How a trial matches, as bits. Each manner has a memory of its own. */
export const enum Manner {
  Plain = 0,
  /** A skipped rule takes any item, as it does outside trials. */
  PassingSkipped = 1,
  /** A map passes over no unknown key. */
  Exact = 2,
}

/** One trial: `rule` from a position. `first` is the first rule that its choice has tried, and stands for that choice. */
export interface Trial extends Position {
  readonly bytes: Uint8Array;
  readonly rule: object;
  readonly first: object | undefined;
  readonly manner: Manner;
}

/** The alternatives of one choice that have failed at one place. That is one entry of the memory, however many they are. */
interface Losers {
  readonly levels: number;
  /** The bits of their rules. */
  rules: bigint;
  failure: Failure;
  /** The rule whose failure that is. */
  furthest: object;
}

/** The budget: the bytes that trials may pass in all, for each byte read and besides. */
const TRIALS_A_BYTE = 128;
const SPARE_BYTES = 0x40_0000;

export const overBudget = (at: number): Fault =>
  new Fault('too-large', `to go back over each byte at most ${TRIALS_A_BYTE} times`, 'data that takes more', at);

/** An item that is shorter than this is passed as quickly as it is looked up. */
const SHORT_ITEM = 64;

/** When trials have passed each byte this often, it pays to remember more. */
const MANY_PASSES = 8;

/** By the bytes that are read, by subject (most are rules), and by offset. */
type Memory = Map<Uint8Array, Map<object, Map<number, unknown>>>;

/** All the trials of one read. A distance counts from the start of the caller's input, also inside embedded items. */
export class Trials {
  readonly #origin: number;
  /** How many are under way, and the manner of the innermost. */
  #open = 0;
  #manner = Manner.Plain;
  #spent = 0;
  /** The greatest distance that any has reached. */
  #furthest = 0;
  #mostAlternatives = 0;
  /** By manner. */
  #memories: Memory[] | undefined;
  #entries = 0;
  /** By rule: its bit among `Losers`. The object is also the subject of the losers of the choice that starts with it. */
  #bits: Map<object, { readonly bit: bigint }> | undefined;

  /** `origin` is the distance at which the read starts. */
  constructor(origin: number) {
    this.#origin = origin;
  }

  get isUnderWay(): boolean {
    return this.#open > 0;
  }

  get manner(): Manner {
    return this.#manner;
  }

  /** The manner of a trial that asks for `own`. It is never less thorough than the one that it is in. */
  mannerFor(own: Manner): Manner {
    if (!this.isUnderWay) return own | this.#manner;
    return (own & this.#manner & Manner.PassingSkipped) | ((own | this.#manner) & Manner.Exact);
  }

  /** Passes over no unknown key from here on, in a trial or not. It returns the manner so far, for `endExact`. */
  beginExact(): Manner {
    const outer = this.#manner;
    this.#manner = this.mannerFor(Manner.Exact);
    return outer;
  }

  endExact(outer: Manner): void {
    this.#manner = outer;
  }

  get areRepeating(): boolean {
    return this.#spent > MANY_PASSES * (this.#furthest - this.#origin);
  }

  recall(trial: Trial): Outcome | undefined {
    const { bytes, rule, first, offset, levels, manner } = trial;
    const outcome = this.#recall(bytes, rule, offset, manner) as Outcome | undefined;
    if (outcome?.levels === levels) return outcome;
    const losers = first && this.#memories && this.#losersOf(trial);
    if (!losers || (losers.rules & this.#bitOf(rule).bit) === 0n) return undefined;
    return {
      levels,
      fits: false,
      end: offset,
      taken: 0,
      failure: losers.furthest === rule ? losers.failure : undefined,
    };
  }

  /** Begins a trial at some distance. It returns the manner of the one around it, for `end`. */
  begin({ manner }: Trial, distance: number): Manner {
    // The read never goes back to before a trial that is inside no other.
    if (this.#open++ === 0 && distance >= this.#furthest) {
      this.#memories = undefined;
      this.#entries = 0;
    }
    const outer = this.#manner;
    this.#manner = manner;
    return outer;
  }

  /** Ends a trial that has stopped at some distance. Returns whether the budget holds. */
  end(trial: Trial, outer: Manner, distance: number, outcome: Outcome): boolean {
    this.#manner = outer;
    // Nothing comes back to a trial that is inside no other.
    if (--this.#open > 0) {
      if (trial.first && outcome.failure) this.#addLoser(trial, outcome.failure);
      else this.#remember(trial.bytes, trial.rule, trial.offset, outcome, trial.manner);
    }
    this.#spent += 1 + outcome.end - trial.offset;
    this.#furthest = Math.max(this.#furthest, distance);
    const budget = (TRIALS_A_BYTE + this.#mostAlternatives) * (this.#furthest - this.#origin) + SPARE_BYTES;
    return this.#spent <= budget && this.#entries < MOST_MAP_KEYS;
  }

  /** Notes that a trial has jumped over bytes whose outcome was known. That counts as one. */
  jumped(length: number): void {
    this.#spent -= length - 1;
  }

  /** A wide choice may pass each byte once for each of its alternatives. */
  allowFor(alternatives: number): void {
    this.#mostAlternatives = Math.max(this.#mostAlternatives, alternatives);
  }

  /** Where the item at `offset` ends, if it is inside one that has been noted as `known`. */
  endOf(known: object, bytes: Uint8Array, offset: number): number | undefined {
    return this.#recall(bytes, known, offset) as number | undefined;
  }

  /** Notes where the parts of an item end, so that they need not be gone through again at each level of a recursive rule. */
  noteEnds(known: object, bytes: Uint8Array, start: number, end: number): void {
    if (end - start < SHORT_ITEM) return;
    /** Where each open container starts, with its tags. */
    const open: number[] = [];
    let firstTag: number | undefined;
    const note = (from: number, to: number): void => {
      for (let at = from; to - at >= SHORT_ITEM; at += HEAD_SIZE[bytes[at]]) {
        this.#remember(bytes, known, at, to);
        if (majorOf(bytes[at]) !== CborMajorType.Tag) break;
      }
    };
    const onHead = (_: Uint8Array, at: number, headEnd: number): void => {
      if (bytes[at] === Initial.Break) return;
      firstTag ??= at;
      if (majorOf(bytes[at]) === CborMajorType.Tag) return;
      if (isContainer(bytes[at])) open.push(firstTag);
      else note(firstTag, headEnd);
      firstTag = undefined;
    };
    const onClose = (_: Uint8Array, at: number): void => note(open.pop()!, at);
    scan(new Frames(start, Infinity), restOf(bytes, start), 0, { onHead, onClose, onKey() {} });
  }

  /** The same copy of a string's content each time, so that what is remembered of that is found again. */
  copyOf(bytes: Uint8Array, way: object, offset: number, make: () => Uint8Array): Uint8Array {
    const copy = (this.#recall(bytes, way, offset) as Uint8Array | undefined) ?? make();
    if (this.isUnderWay) this.#remember(bytes, way, offset, copy);
    return copy;
  }

  #bitOf(rule: object): { readonly bit: bigint } {
    const bits = (this.#bits ??= new Map());
    if (!bits.has(rule)) bits.set(rule, { bit: 1n << BigInt(bits.size) });
    return bits.get(rule)!;
  }

  #losersOf({ bytes, first, offset, levels, manner }: Trial): Losers | undefined {
    const losers = this.#recall(bytes, this.#bitOf(first!), offset, manner) as Losers | undefined;
    return losers?.levels === levels ? losers : undefined;
  }

  #addLoser(trial: Trial, failure: Failure): void {
    const { bytes, rule, first, offset, levels, manner } = trial;
    const rules = this.#bitOf(rule).bit;
    const losers = this.#losersOf(trial);
    if (!losers) {
      return this.#remember(bytes, this.#bitOf(first!), offset, { levels, rules, failure, furthest: rule }, manner);
    }
    if (failure.rank > losers.failure.rank) losers.furthest = rule;
    losers.rules |= rules;
    losers.failure = further(losers.failure, failure);
  }

  #recall(bytes: Uint8Array, subject: object, offset: number, manner = Manner.Plain): unknown {
    return this.#memories?.[manner]?.get(bytes)?.get(subject)?.get(offset);
  }

  #remember(bytes: Uint8Array, subject: object, offset: number, value: unknown, manner = Manner.Plain): void {
    if (this.#entries >= MOST_MAP_KEYS) return;
    this.#entries++;
    const memory: Memory = ((this.#memories ??= [])[manner] ??= new Map());
    if (!memory.has(bytes)) memory.set(bytes, new Map());
    const bySubject = memory.get(bytes)!;
    if (!bySubject.has(subject)) bySubject.set(subject, new Map());
    bySubject.get(subject)!.set(offset, value);
  }
}
