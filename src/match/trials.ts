// Where looking ahead cannot decide a choice, an alternative gets a trial: it is matched, and the cursor goes back. Only
// the one that fits is then read for its value. A trial's outcome holds no value, so remembering it costs little, and
// that keeps trials inside trials from taking exponential time.
import { MOST_MAP_KEYS } from '../compose/containers';
import { Initial } from '../format/enums';
import { Fault } from '../format/fault';
import { isContainer } from '../format/head';
import { Frames } from '../scan/frames';
import { restOf, scan } from '../scan/scanner';
import type { Failure, Position } from './failure';

export interface Outcome {
  /** Those at its start. */
  readonly levels: number;
  /** Where it stopped, and how many items of the current container it took. */
  readonly end: number;
  readonly taken: number;
  readonly failure: Failure | undefined;
}

/** The budget: the bytes that trials may pass in all, for each byte read and besides. */
const TRIALS_A_BYTE = 128;
const SPARE_BYTES = 0x40_0000;

export const overBudget = (at: number): Fault =>
  new Fault('too-large', `to go back over each byte at most ${TRIALS_A_BYTE} times`, 'data that takes more', at);

/** An item that is shorter than this is passed as quickly as it is looked up. */
const SHORT_ITEM = 64;

/** The subject under which the ends of valid items are remembered. */
const ENDS = {};

/** By the bytes that are read, by subject (most are rules), and by offset. */
type Memory = Map<Uint8Array, Map<object, Map<number, unknown>>>;

/** All the trials of one read. */
export class Trials {
  /** How many are under way. */
  #open = 0;
  #spent = 0;
  #furthest = 0;
  #mostAlternatives = 0;
  #memory: Memory | undefined;
  #entries = 0;

  get isUnderWay(): boolean {
    return this.#open > 0;
  }

  recall(bytes: Uint8Array, rule: object, { offset, levels }: Position): Outcome | undefined {
    const outcome = this.#recall(bytes, rule, offset) as Outcome | undefined;
    return outcome?.levels === levels ? outcome : undefined;
  }

  begin(): void {
    this.#open++;
  }

  /** Ends the trial from `start`, which is `distance` into its source. Returns whether the budget holds. */
  end(bytes: Uint8Array, rule: object, start: number, distance: number, outcome: Outcome): boolean {
    // Nothing comes back to a trial that is inside no other.
    if (--this.#open > 0) this.#remember(bytes, rule, start, outcome);
    this.#spent += 1 + outcome.end - start;
    this.#furthest = Math.max(this.#furthest, distance + outcome.end - start);
    const budget = (TRIALS_A_BYTE + this.#mostAlternatives) * this.#furthest + SPARE_BYTES;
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

  /** Where the container at `offset` ends, if it is inside an item that has been found valid. */
  endOfValid(bytes: Uint8Array, offset: number): number | undefined {
    return this.#recall(bytes, ENDS, offset) as number | undefined;
  }

  /** Notes a valid item, so that `any` need not go through its parts again at each level of a recursive rule. */
  noteValid(bytes: Uint8Array, start: number, end: number): void {
    if (end - start < SHORT_ITEM) return;
    const open: number[] = [];
    const onHead = (_: Uint8Array, at: number): void => {
      if (isContainer(bytes[at]) && bytes[at] !== Initial.Break) open.push(at);
    };
    const onClose = (_: Uint8Array, at: number): void => {
      const from = open.pop()!;
      if (at - from >= SHORT_ITEM) this.#remember(bytes, ENDS, from, at);
    };
    scan(new Frames(start, Infinity), restOf(bytes, start), 0, { onHead, onClose, onKey() {} });
  }

  /** The same copy of a string's content each time, so that what is remembered of that is found again. */
  copyOf(bytes: Uint8Array, way: object, offset: number, make: () => Uint8Array): Uint8Array {
    const copy = (this.#recall(bytes, way, offset) as Uint8Array | undefined) ?? make();
    if (this.isUnderWay) this.#remember(bytes, way, offset, copy);
    return copy;
  }

  #recall(bytes: Uint8Array, subject: object, offset: number): unknown {
    return this.#memory?.get(bytes)?.get(subject)?.get(offset);
  }

  #remember(bytes: Uint8Array, subject: object, offset: number, value: unknown): void {
    if (this.#entries >= MOST_MAP_KEYS) return;
    this.#entries++;
    const memory: Memory = (this.#memory ??= new Map());
    if (!memory.has(bytes)) memory.set(bytes, new Map());
    const bySubject = memory.get(bytes)!;
    if (!bySubject.has(subject)) bySubject.set(subject, new Map());
    bySubject.get(subject)!.set(offset, value);
  }
}
