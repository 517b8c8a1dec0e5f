// Matches regular expressions by simulating an NFA, in time linear in the length of the text. The engine's own matcher
// backtracks, so a short untrusted text could hang it on an expression such as `(a+)+b`.
import { type CharTest, parsePattern, type Pattern } from './pattern';

/**
 * A state of the nondeterministic finite automaton (NFA). A state with a `test` moves to `next` by consuming a matching
 * character. A state without one has epsilon transitions, which consume nothing.
 */
interface State {
  readonly test?: CharTest;
  readonly next: State[];
}

/**
 * The maximum number of nodes in a pattern after its counted repetitions are expanded. For example, `a{100}` expands to
 * 100 copies of `a`.
 */
const MAX_EXPANDED_PARTS = 20_000;

const CHARACTERS_PER_STEP = 64;

/** A callback that is told how much work is being done, and may throw to stop it. */
export type Meter = (steps: number) => void;

function compile(root: Pattern, accept: State, meter: Meter | undefined): State {
  let parts = 0;
  const build = (pattern: Pattern, then: State): State => {
    if (++parts > MAX_EXPANDED_PARTS) {
      throw new SyntaxError(`it has more than ${MAX_EXPANDED_PARTS} parts once its counts are written out`);
    }
    if (pattern.kind === 'char') return { test: pattern.test, next: [then] };
    if (pattern.kind !== 'repeat') {
      if (pattern.kind === 'alt') return { next: pattern.parts.map((part) => build(part, then)) };
      return pattern.parts.reduceRight((after: State, part) => build(part, after), then);
    }
    const { part, min, max } = pattern;
    let state: State = { next: [then] };
    if (max === Infinity) state.next.push(build(part, state));
    else for (let count = min; count < max; count++) state = { next: [then, build(part, state)] };
    for (let count = 0; count < min; count++) state = build(part, state);
    return state;
  };
  const start = build(root, accept);
  meter?.(parts);
  return start;
}

/** Adds every state that is reachable from `states` without consuming a character. */
function epsilonClosure(states: Set<State>): Set<State> {
  for (const { test, next } of states) if (!test) for (const state of next) states.add(state);
  return states;
}

/**
 * Compiles an expression as `regexp` does, and reports the work to `meter`. The work grows with the size of the
 * expression times the length of the text, and a schema can make both large.
 */
export function meteredRegexp(source: string, isLoose: boolean, meter?: Meter): (text: string) => boolean {
  // Testing a state may search a character class, which is at most as long as the expression.
  const stepsPerState = Math.ceil(source.length / CHARACTERS_PER_STEP);
  const accept: State = { next: [] };
  const start = epsilonClosure(new Set([compile(parsePattern(source, isLoose), accept, meter)]));
  return (text) => {
    let states = start;
    for (const char of text) {
      meter?.(states.size * stepsPerState);
      const reached = new Set<State>();
      for (const { test, next } of states) if (test?.(char)) reached.add(next[0]);
      if (reached.size === 0) return false;
      states = epsilonClosure(reached);
    }
    return states.has(accept);
  };
}

/** Compiles an expression to a test of whole texts. Throws a `SyntaxError` if it is invalid or unsupported. */
export const regexp = (source: string, isLoose = false): ((text: string) => boolean) => meteredRegexp(source, isLoose);
