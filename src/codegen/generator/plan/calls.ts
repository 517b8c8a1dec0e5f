// The last planning stage analyses the call graph. It finds the functions that are needed, those that a backtracking
// attempt can reach, and those that must be able to run without using the call stack.
import { MAX_RULE_CHAIN } from '../limits';
import {
  byId,
  childrenOf,
  type Decision,
  type Definitions,
  exportedOf,
  isItemSequence,
  mapChildren,
  NEVER,
  type Shape,
} from '../shapes';
import { closure, type Edges, pruneSinks, reversed } from './graph';

/**
 * When a recursive function switches to its generator version, which does not use the call stack. Normally it does so
 * `when deep` in the input. It does so `always` if the depth of the input does not bound its calls, as when it can
 * recurse through tags alone.
 */
export type Recursion = 'when deep' | 'always';

/** How many nested calls one level of the input may take, so that a limit on the depth also limits the stack. */
const MAX_CALLS_PER_LEVEL = 8;

/** Returns the ids of the definitions that a shape calls. It looks inside only the shapes that `enters` accepts. */
export function callsIn(shape: Shape, enters: (shape: Shape) => boolean = () => true): number[] {
  if (shape.kind === 'call') return [shape.id];
  return enters(shape) ? childrenOf(shape).flatMap((child) => callsIn(child, enters)) : [];
}

/** Returns a predicate for the shapes that contain one that `isSought` accepts, directly or through calls. */
export function reaching(definitions: Definitions, isSought: (shape: Shape) => boolean): (shape: Shape) => boolean {
  const holds = (shape: Shape): boolean => isSought(shape) || childrenOf(shape).some(holds);
  const holders = [...definitions.values()].filter(({ shape }) => holds(shape)).map(({ id }) => id);
  if (holders.length === 0) return () => false;
  const callers = reversed(new Map([...definitions].map(([id, { shape }]) => [id, callsIn(shape)])));
  const ids = closure(holders, (id) => callers.get(id)!);
  return (shape) => holds(shape) || callsIn(shape).some((id) => ids.has(id));
}

/** Returns the direct children of a shape that are matched in an attempt. */
function attemptedIn(shape: Shape): Shape[] {
  if (shape.kind === 'checked') return [shape.other];
  if (shape.kind === 'repeat') return shape.decision?.needsAttempt ? [shape.shape] : [];
  if (shape.kind === 'record') {
    return shape.parts.flatMap((part) => (part.role === 'optional' && part.decision?.needsAttempt ? [part.shape] : []));
  }
  const holders: readonly { shape: Shape; key?: Shape; decision?: Decision }[] =
    shape.kind === 'map'
      ? [...shape.fields, ...shape.wildcards, ...(shape.known ? [shape.known] : [])]
      : shape.kind === 'union'
        ? shape.alternatives
        : [];
  return holders.flatMap(({ shape: value, key, decision }) =>
    !decision?.needsAttempt ? [] : key ? [key, value] : [value],
  );
}

/** Whether a shape is a map that skips unknown keys. */
export const skipsUnknownKeys = (shape: Shape): boolean => shape.kind === 'map' && shape.known !== undefined;

/**
 * Returns the definitions that must first get an exact attempt. These read a container or a sequence in which skipping
 * unknown keys could assign an item to a different entry. In `[? {? a: int}, * {b: int}]`, the optional map would
 * otherwise consume the first `{b: int}`.
 */
export function exactFirstOf(definitions: Definitions): Set<number> {
  const maySkipKeys = reaching(definitions, skipsUnknownKeys);
  const isAmbiguous = (shape: Shape): boolean => {
    if (shape.kind === 'call') {
      return isItemSequence(shape, definitions) && isAmbiguous(definitions.get(shape.id)!.shape);
    }
    // A choice needs no help here, because its own code makes exact attempts at its alternatives first.
    const isOccurrence = shape.kind !== 'union' && shape.kind !== 'checked';
    return (isOccurrence && attemptedIn(shape).some(maySkipKeys)) || childrenOf(shape).some(isAmbiguous);
  };
  const candidates = [...definitions.values()].filter(
    ({ shape, isGroup }) => isGroup || !isItemSequence(shape, definitions),
  );
  return new Set(candidates.filter(({ shape }) => isAmbiguous(shape)).map(({ id }) => id));
}

const isRead = ({ kind }: Shape): boolean => kind !== 'skipped';

const attemptsIn = (shape: Shape): number[] =>
  isRead(shape)
    ? [...attemptedIn(shape).flatMap((attempted) => callsIn(attempted)), ...childrenOf(shape).flatMap(attemptsIn)]
    : [];

const withoutSkipped = (shape: Shape): Shape =>
  shape.kind === 'skipped' ? { ...shape, shape: NEVER } : mapChildren(shape, withoutSkipped);

/**
 * Returns the definitions that can run during an attempt that one of `ids` makes. The definitions in `attempted` are
 * known to be attempted themselves.
 */
export function attemptedFrom(
  ids: Iterable<number>,
  definitions: Definitions,
  attempted: Iterable<number> = [],
): Set<number> {
  const shapeOf = (id: number): Shape => definitions.get(id)!.shape;
  return closure([...attempted, ...[...ids].flatMap((id) => attemptsIn(shapeOf(id)))], (id) => callsIn(shapeOf(id)));
}

/**
 * Removes the definitions that are neither exported nor called. The content of a skipped rule is kept only if an
 * attempt can reach it.
 */
export function neededOf(definitions: Definitions): Definitions {
  const read = closure(exportedOf(definitions), (id) => callsIn(definitions.get(id)!.shape, isRead));
  const attempted = attemptedFrom(read, definitions);
  return byId(
    [...definitions.values()].flatMap((each) => {
      if (attempted.has(each.id)) return [each];
      return read.has(each.id) ? [{ ...each, shape: withoutSkipped(each.shape) }] : [];
    }),
  );
}

/** Finds the definitions that need a generator version, because their calls could overflow the stack. */
export function recursionsOf(definitions: Definitions): Map<number, Recursion> {
  const edgesBy = (enters?: (shape: Shape) => boolean): Edges =>
    new Map([...definitions].map(([id, { shape }]) => [id, [...new Set(callsIn(shape, enters))]]));
  const callees = edgesBy();
  const onLevel = edgesBy(({ kind }) => !['array', 'map', 'embedded', 'encoded'].includes(kind));
  // Each round of pruning is one level of the call stack. What remains is on a cycle, between two cycles, or in the
  // middle of a very long chain.
  const recursive = pruneSinks(
    pruneSinks(definitions.keys(), callees, MAX_RULE_CHAIN),
    reversed(callees),
    MAX_RULE_CHAIN,
  );
  const unbounded = pruneSinks(recursive, onLevel, MAX_CALLS_PER_LEVEL);
  return new Map([...recursive].map((id) => [id, unbounded.has(id) ? 'always' : 'when deep']));
}
