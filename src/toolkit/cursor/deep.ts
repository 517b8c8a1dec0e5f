// Recursion without the call stack. In deeply nested input, a recursive rule runs as a generator, which yields each
// rule that it would otherwise call.

/** The generator form of a rule, which uses no call stack. It yields its calls, and is resumed with their results. */
export type Routine<T> = Generator<unknown, T, unknown>;

/**
 * The greatest nesting depth at which generated rules call each other directly. Deeper input is read with generators.
 * Direct calls are several times as fast, and at this depth they use a few hundred stack frames at most.
 */
export const MAX_RECURSION_DEPTH = 32;

const RULES_PER_LEVEL = 8;
const SPARE_RULES = 4096;

/**
 * Returns how many rules may be suspended at once. Tags do not count towards `maxDepth`, so this limit is what stops a
 * rule that recurses through tags alone.
 */
export const maxRulesFor = (maxDepth: number): number => RULES_PER_LEVEL * maxDepth + SPARE_RULES;

/**
 * Runs a generator that yields its calls, and resumes it with what they return or throw. `enter` receives each yielded
 * value and the number of suspended callers. It returns the generator to run next, or throws to end the run.
 */
export function runRoutine<T>(root: Routine<T>, enter: (callee: unknown, callers: number) => Routine<unknown>): T {
  const callers: Routine<unknown>[] = [];
  let current: Routine<unknown> = root;
  // What the last rule yielded or returned, or what it threw if `hasFailed` is set.
  let result: unknown;
  let hasFailed = false;
  for (;;) {
    let isDone = true;
    try {
      const step: IteratorResult<unknown> = hasFailed ? current.throw(result) : current.next(result);
      hasFailed = false;
      isDone = step.done === true;
      result = step.value;
    } catch (error) {
      hasFailed = true;
      result = error;
    }
    if (!isDone) current = enter(result, callers.push(current));
    else if (callers.length > 0) current = callers.pop()!;
    else if (hasFailed) throw result;
    else return result as T;
  }
}
