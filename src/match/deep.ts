// Recursion without the call stack. In deep input a recursive rule is a generator, which yields each rule that it would
// have called.

/** A rule of a generated module that takes no stack: it yields its calls, and is sent what they return. */
export type Routine<T> = Generator<unknown, T, unknown>;

/** Down to this depth, rules call each other. That is several times as quick, and takes some hundred frames at most. */
export const SHALLOW_LEVELS = 32;

const RULES_A_LEVEL = 8;
const SPARE_RULES = 4096;

/** Tags do not count towards `maxDepth`, so a rule that recurses through them alone is stopped by a count of rules. */
export const mostRulesFor = (maxDepth: number): number => RULES_A_LEVEL * maxDepth + SPARE_RULES;

/**
 * Runs a generator that yields its calls, and sends it what they return or throw. `enter` gives the generator for what
 * has been yielded while `callers` wait, or throws to end the run.
 */
export function runRoutine<T>(root: Routine<T>, enter: (callee: unknown, callers: number) => Routine<unknown>): T {
  const callers: Routine<unknown>[] = [];
  let current: Routine<unknown> = root;
  // What the last rule yielded or returned, or if it has failed, what it threw.
  let result: unknown;
  let hasFailed = false;
  for (;;) {
    let isDone = true;
    try {
      const turn: IteratorResult<unknown> = hasFailed ? current.throw(result) : current.next(result);
      hasFailed = false;
      isDone = turn.done === true;
      result = turn.value;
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
