// Recursion without the call stack, for `Match`.
import { tooDeep } from '../../../core/format/grammar';
import { ADVANCE, PLACE, placeOf } from '../../../core/reader/internal';
import type { CborReader } from '../../../core/reader/reader';
import { MAX_RECURSION_DEPTH, maxRulesFor, type Routine, runRoutine } from '../deep';

/** The outcome of one rule at one position. */
type Outcome = { readonly value: unknown; readonly length: number } | { readonly error: unknown };

/** Memoized outcomes, keyed by rule and then by offset in the outermost input. */
type Memo = Map<unknown, Map<number, Outcome>>;

export const isDeep = (reader: CborReader): boolean => {
  // Unlike `depth`, this counts the levels around an embedded item too.
  const { maxDepth, levelsLeft } = placeOf(reader).frames;
  return maxDepth - levelsLeft > MAX_RECURSION_DEPTH;
};

/** A call whose outcome at each position is memoized, so that backtracking never takes exponential time. */
export class Once {
  readonly #reader: CborReader;
  readonly #rule: (reader: CborReader) => Routine<unknown>;

  constructor(reader: CborReader, rule: (reader: CborReader) => Routine<unknown>) {
    this.#reader = reader;
    this.#rule = rule;
  }

  *routine(memo: Memo): Routine<unknown> {
    const reader = this.#reader;
    // The end of an array has the same offset as the item after it, so it cannot be memoized by offset.
    if (!reader.hasNext()) return yield* this.#rule(reader);
    const { offset, frames } = reader[PLACE]();
    const place = frames.offsetOf(offset);
    const outcomes = memo.get(this.#rule) ?? new Map<number, Outcome>();
    memo.set(this.#rule, outcomes);
    const known = outcomes.get(place);
    if (known && 'error' in known) throw known.error;
    if (known) {
      reader[ADVANCE](offset + known.length);
      return known.value;
    }
    try {
      const value = yield* this.#rule(reader);
      outcomes.set(place, { value, length: reader.offset - offset });
      return value;
    } catch (error) {
      outcomes.set(place, { error });
      throw error;
    }
  }
}

export function run<T>(reader: CborReader, root: Routine<T>): T {
  const maxRules = maxRulesFor(placeOf(reader).frames.maxDepth);
  let memo: Memo | undefined;
  return runRoutine(root, (callee, callers) => {
    if (callers <= maxRules) {
      return callee instanceof Once ? callee.routine((memo ??= new Map())) : (callee as Routine<unknown>);
    }
    const { bytes, offset, frames } = reader[PLACE]();
    throw frames.explain(tooDeep(frames.maxDepth, offset), bytes);
  });
}
