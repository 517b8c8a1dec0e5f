// Recursion without the call stack. In deep input a recursive rule is a generator, which yields each rule that it would
// have called.
import { tooDeep } from '../format/grammar';
import { ADVANCE, PLACE, placeOf } from '../reader/inside';
import type { CborReader } from '../reader/reader';

type Steps<T> = Generator<unknown, T, unknown>;

/** What became of one rule at one place. */
type Outcome = { readonly value: unknown; readonly length: number } | { readonly error: unknown };

/** By rule, and then by offset in the outermost input. */
type Memory = Map<unknown, Map<number, Outcome>>;

/** Tags do not count towards `maxDepth`, so a rule that recurses through them alone is stopped by a count of rules. */
const RULES_A_LEVEL = 8;
const SPARE_RULES = 4096;

/** Down to this depth, rules call each other. That is several times as quick, and takes some hundred frames at most. */
const SHALLOW_LEVELS = 32;

export const isDeep = (reader: CborReader): boolean => {
  // Unlike `depth`, this counts the levels around an embedded item too.
  const { maxDepth, levelsLeft } = placeOf(reader).frames;
  return maxDepth - levelsLeft > SHALLOW_LEVELS;
};

/** A call that is made only once at each place, so that going back never takes exponential time. */
export class Once {
  readonly #reader: CborReader;
  readonly #rule: (reader: CborReader) => Steps<unknown>;

  constructor(reader: CborReader, rule: (reader: CborReader) => Steps<unknown>) {
    this.#reader = reader;
    this.#rule = rule;
  }

  *steps(memory: Memory): Steps<unknown> {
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

export function run<T>(reader: CborReader, root: Steps<T>): T {
  const mostRules = RULES_A_LEVEL * placeOf(reader).frames.maxDepth + SPARE_RULES;
  const callers: Steps<unknown>[] = [];
  let memory: Memory | undefined;
  let current: Steps<unknown> = root;
  // What the last rule returned, or if it has failed, what it threw.
  let result: unknown;
  let hasFailed = false;
  for (;;) {
    try {
      const step: IteratorResult<unknown> = hasFailed ? current.throw(result) : current.next(result);
      hasFailed = false;
      result = step.value;
      if (!step.done) {
        if (callers.push(current) > mostRules) break;
        current = result instanceof Once ? result.steps((memory ??= new Map())) : (result as Steps<unknown>);
        continue;
      }
    } catch (error) {
      hasFailed = true;
      result = error;
    }
    const caller = callers.pop();
    if (caller === undefined && hasFailed) throw result;
    if (caller === undefined) return result as T;
    current = caller;
  }
  const { bytes, offset, frames } = reader[PLACE]();
  throw frames.explain(tooDeep(frames.maxDepth, offset), bytes);
}
