// Matching in time linear in the text, by following all ways through the expression at once. An engine's own matcher
// backtracks, so with an expression such as `(a+)+b`, a short text from a stranger would hang it.
import { type CharTest, parsePattern, type Pattern } from './pattern';

/** A state leads on to `next`: at once, or if it has a `test`, by taking a character. */
interface State {
  readonly test?: CharTest;
  readonly next: State[];
}

/** Counts are written out, so `a{100}` takes 100 of these. */
const MOST_PARTS = 20_000;

const CHARACTERS_A_STEP = 64;

/** Is told of the work as it is done, and may throw to end it. */
export type Meter = (steps: number) => void;

function compile(root: Pattern, accept: State, meter: Meter | undefined): State {
  let parts = 0;
  const build = (pattern: Pattern, then: State): State => {
    if (++parts > MOST_PARTS) {
      throw new SyntaxError(`it has more than ${MOST_PARTS} parts once its counts are written out`);
    }
    if (pattern.kind === 'char') return { test: pattern.test, next: [then] };
    if (pattern.kind !== 'repeat') {
      if (pattern.kind === 'one') return { next: pattern.parts.map((part) => build(part, then)) };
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

/** Adds all that some states lead to without a character. */
function closed(states: Set<State>): Set<State> {
  for (const { test, next } of states) if (!test) for (const state of next) states.add(state);
  return states;
}

/** `regexp`, with its work counted: that grows with the expression times the text, and in a schema both may be large. */
export function meteredRegexp(source: string, isLoose: boolean, meter?: Meter): (text: string) => boolean {
  // A state may have a class to search, which is at most as long as the expression.
  const stepsAState = Math.ceil(source.length / CHARACTERS_A_STEP);
  const accept: State = { next: [] };
  const start = closed(new Set([compile(parsePattern(source, isLoose), accept, meter)]));
  return (text) => {
    let states = start;
    for (const char of text) {
      meter?.(states.size * stepsAState);
      const reached = new Set<State>();
      for (const { test, next } of states) if (test?.(char)) reached.add(next[0]);
      if (reached.size === 0) return false;
      states = closed(reached);
    }
    return states.has(accept);
  };
}

/** A test of whole texts against an expression. It throws a `SyntaxError` for one that is wrong or not supported. */
export const regexp = (source: string, isLoose = false): ((text: string) => boolean) => meteredRegexp(source, isLoose);
