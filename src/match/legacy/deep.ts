// `Match`'s side of recursion without the call stack.
import { tooDeep } from '../../format/grammar';
import { ADVANCE, PLACE, placeOf } from '../../reader/inside';
import type { CborReader } from '../../reader/reader';
import { mostRulesFor, type Routine, runRoutine, SHALLOW_LEVELS } from '../deep';

/** What became of one rule at one place. */
type Outcome = { readonly value: unknown; readonly length: number } | { readonly error: unknown };

/** By rule, and then by offset in the outermost input. */
type Memory = Map<unknown, Map<number, Outcome>>;

export const isDeep = (reader: CborReader): boolean => {
  // Unlike `depth`, this counts the levels around an embedded item too.
  const { maxDepth, levelsLeft } = placeOf(reader).frames;
  return maxDepth - levelsLeft > SHALLOW_LEVELS;
};

/** A call that is made only once at each place, so that going back never takes exponential time. */
export class Once {
  readonly #reader: CborReader;
  readonly #rule: (reader: CborReader) => Routine<unknown>;

  constructor(reader: CborReader, rule: (reader: CborReader) => Routine<unknown>) {
    this.#reader = reader;
    this.#rule = rule;
  }

  *routine(memory: Memory): Routine<unknown> {
    const reader = this.#reader;
    // The end of an array has the offset of the item after it.
    if (!reader.hasNext()) return yield* this.#rule(reader);
    const { offset, frames } = reader[PLACE]();
    const place = frames.offsetOf(offset);
    const outcomes = memory.get(this.#rule) ?? new Map<number, Outcome>();
    memory.set(this.#rule, outcomes);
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
  const mostRules = mostRulesFor(placeOf(reader).frames.maxDepth);
  let memory: Memory | undefined;
  return runRoutine(root, (callee, callers) => {
    if (callers <= mostRules) {
      return callee instanceof Once ? callee.routine((memory ??= new Map())) : (callee as Routine<unknown>);
    }
    const { bytes, offset, frames } = reader[PLACE]();
    throw frames.explain(tooDeep(frames.maxDepth, offset), bytes);
  });
}
