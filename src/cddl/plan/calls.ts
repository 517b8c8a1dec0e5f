// Which definitions must be generators, and which must remember their outcomes.
import { chainTooLong, LONGEST_CHAIN } from '../resolve/recursion';
import { type Definition, type Guard, isRun, type Shape, type Slot, slotsOf } from './shapes';

type Edges = Map<Definition, Set<Definition>>;

/** How many calls may be made on one level of the input, so that a bound on its depth is one on the stack. */
const MOST_CALLS_A_LEVEL = 8;

const opensLevel = ({ kind }: Shape): boolean => kind === 'array' || kind === 'map' || kind === 'embedded';

/** Whether the reader may go back over a slot of a shape. */
function isTried(slot: Slot, shape: Shape): boolean {
  if (shape.kind === 'checked') return true;
  if (shape.kind === 'map') {
    return shape.fields.some((field) => field.isTried) || shape.wildcards.some(({ guard }) => guard.isTried);
  }
  return 'guard' in slot && (slot.guard as Guard).isTried;
}

/** Some definitions, and all that they lead to. */
function closure(seeds: Iterable<Definition>, edges: Edges): Set<Definition> {
  const reached = new Set(seeds);
  for (const definition of reached) for (const next of edges.get(definition)!) reached.add(next);
  return reached;
}

/** Takes from `left`, round after round, those that lead to none of it. Returns one that the next round would take. */
function peel(left: Set<Definition>, edges: Edges, rounds: number): Definition | undefined {
  for (let round = 0; ; round++) {
    const ends = [...left].filter((definition) => ![...edges.get(definition)!].some((next) => left.has(next)));
    if (ends.length === 0 || round === rounds) return ends[0];
    for (const end of ends) left.delete(end);
  }
}

/** Marks the definitions, and returns those that are exported or called. */
export function markCalls(definitions: readonly Definition[]): Definition[] {
  const noEdges = (): Edges => new Map(definitions.map((definition) => [definition, new Set()]));
  const [callees, callers, calleesOnLevel] = [noEdges(), noEdges(), noEdges()];
  const goingBack = new Set<Definition>();
  const calledInTry = new Set<Definition>();
  for (const definition of definitions) {
    const visit = (shape: Shape, isInTry: boolean, isOnLevel: boolean): void => {
      if (isInTry) goingBack.add(definition);
      if (shape.kind === 'call') {
        callees.get(definition)!.add(shape.definition);
        callers.get(shape.definition)!.add(definition);
        if (isInTry) calledInTry.add(shape.definition);
        if (isOnLevel) calleesOnLevel.get(definition)!.add(shape.definition);
      }
      for (const slot of slotsOf(shape)) {
        visit(slot.shape, isInTry || isTried(slot, shape), isOnLevel && !opensLevel(shape));
      }
    };
    visit(definition.shape, false, true);
  }

  // Each round is a level of the call stack. What is left is on a cycle, or between two.
  const recursive = new Set(definitions);
  for (const edges of [callees, callers]) {
    const tooFar = peel(recursive, edges, LONGEST_CHAIN + 1);
    if (tooFar) throw chainTooLong(tooFar);
  }
  const unbounded = new Set(recursive);
  peel(unbounded, calleesOnLevel, MOST_CALLS_A_LEVEL);
  for (const definition of recursive) definition.form = unbounded.has(definition) ? 'steps' : 'both';

  // Going back inside what may itself be gone back over would take exponential time.
  const repeatable = closure(calledInTry, callees);
  for (const definition of closure(goingBack, callers)) {
    if (!repeatable.has(definition)) continue;
    definition.form = 'steps';
    definition.isRemembered = !isRun(definition.shape);
  }

  const needed = closure(
    definitions.filter(({ visibility }) => visibility !== 'private'),
    callees,
  );
  return definitions.filter((definition) => needed.has(definition));
}
