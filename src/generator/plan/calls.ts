// The last stage: which functions are needed, and which must be able to run without the call stack.
import { LONGEST_CHAIN } from '../limits';
import {
  byId,
  childrenOf,
  type Decision,
  type Definitions,
  exportedOf,
  isRun,
  mapChildren,
  NEVER,
  type Shape,
} from '../shapes';
import { closure, type Edges, peeled, reversed } from './graph';

/** A recursive function is also written as a generator. It turns to that `when deep`, or if tags alone can recur, `always`. */
export type Recursion = 'when deep' | 'always';

/** How many calls may be made on one level of the input, so that a bound on its depth is one on the stack. */
const MOST_CALLS_A_LEVEL = 8;

/** The ids that a shape calls, as far as `enters` lets it look. */
export function callsIn(shape: Shape, enters: (shape: Shape) => boolean = () => true): number[] {
  if (shape.kind === 'call') return [shape.id];
  return enters(shape) ? childrenOf(shape).flatMap((child) => callsIn(child, enters)) : [];
}

/** A test of whether a shape holds one that `isSought`, itself or through calls. */
export function reaching(definitions: Definitions, isSought: (shape: Shape) => boolean): (shape: Shape) => boolean {
  const holds = (shape: Shape): boolean => isSought(shape) || childrenOf(shape).some(holds);
  const holders = [...definitions.values()].filter(({ shape }) => holds(shape)).map(({ id }) => id);
  if (holders.length === 0) return () => false;
  const callers = reversed(new Map([...definitions].map(([id, { shape }]) => [id, callsIn(shape)])));
  const ids = closure(holders, (id) => callers.get(id)!);
  return (shape) => holds(shape) || callsIn(shape).some((id) => ids.has(id));
}

/** The shapes directly inside one that get a trial. */
function triedIn(shape: Shape): Shape[] {
  if (shape.kind === 'checked') return [shape.other];
  if (shape.kind === 'repeat') return shape.decision?.isTried ? [shape.shape] : [];
  if (shape.kind === 'record') {
    return shape.parts.flatMap((part) => (part.role === 'optional' && part.decision?.isTried ? [part.shape] : []));
  }
  const holders: readonly { shape: Shape; key?: Shape; decision?: Decision }[] =
    shape.kind === 'map'
      ? [...shape.fields, ...shape.wildcards, ...(shape.known ? [shape.known] : [])]
      : shape.kind === 'union'
        ? shape.alternatives
        : [];
  return holders.flatMap(({ shape: value, key, decision }) => (!decision?.isTried ? [] : key ? [key, value] : [value]));
}

/** Whether a shape is a map that passes over unknown keys. */
export const passesKeys = (shape: Shape): boolean => shape.kind === 'map' && shape.known !== undefined;

/**
 * Those that read a container or a sequence in which passing over keys could send an item to another place. In
 * `[? {? a: int}, * {b: int}]`, the optional map would take any of the others.
 */
export function exactFirstOf(definitions: Definitions): Set<number> {
  const mayPassKeys = reaching(definitions, passesKeys);
  const isDoubtful = (shape: Shape): boolean => {
    if (shape.kind === 'call') return isRun(shape, definitions) && isDoubtful(definitions.get(shape.id)!.shape);
    // A choice tries its exact alternatives first by itself.
    const isOccurrence = shape.kind !== 'union' && shape.kind !== 'checked';
    return (isOccurrence && triedIn(shape).some(mayPassKeys)) || childrenOf(shape).some(isDoubtful);
  };
  const wholes = [...definitions.values()].filter(({ shape, isGroup }) => isGroup || !isRun(shape, definitions));
  return new Set(wholes.filter(({ shape }) => isDoubtful(shape)).map(({ id }) => id));
}

const isRead = ({ kind }: Shape): boolean => kind !== 'skipped';

const trialsIn = (shape: Shape): number[] =>
  isRead(shape) ? [...triedIn(shape).flatMap((tried) => callsIn(tried)), ...childrenOf(shape).flatMap(trialsIn)] : [];

const withoutSkipped = (shape: Shape): Shape =>
  shape.kind === 'skipped' ? { ...shape, shape: NEVER } : mapChildren(shape, withoutSkipped);

/** Those that a trial can come to, from any of `ids`. Those in `tried` get one themselves. */
export function triedFrom(ids: Iterable<number>, definitions: Definitions, tried: Iterable<number> = []): Set<number> {
  const shapeOf = (id: number): Shape => definitions.get(id)!.shape;
  return closure([...tried, ...[...ids].flatMap((id) => trialsIn(shapeOf(id)))], (id) => callsIn(shapeOf(id)));
}

/** Those that are exported or called. What is inside a skipped rule stays only if a trial can come to it. */
export function neededOf(definitions: Definitions): Definitions {
  const read = closure(exportedOf(definitions), (id) => callsIn(definitions.get(id)!.shape, isRead));
  const tried = triedFrom(read, definitions);
  return byId(
    [...definitions.values()].flatMap((each) => {
      if (tried.has(each.id)) return [each];
      return read.has(each.id) ? [{ ...each, shape: withoutSkipped(each.shape) }] : [];
    }),
  );
}

export function recursionsOf(definitions: Definitions): Map<number, Recursion> {
  const edgesBy = (enters?: (shape: Shape) => boolean): Edges =>
    new Map([...definitions].map(([id, { shape }]) => [id, [...new Set(callsIn(shape, enters))]]));
  const callees = edgesBy();
  const onLevel = edgesBy(({ kind }) => !['array', 'map', 'embedded', 'encoded'].includes(kind));
  // Each round is a level of the call stack. What is left is on a cycle, between two, or amid a very long chain.
  const recursive = peeled(peeled(definitions.keys(), callees, LONGEST_CHAIN), reversed(callees), LONGEST_CHAIN);
  const unbounded = peeled(recursive, onLevel, MOST_CALLS_A_LEVEL);
  return new Map([...recursive].map((id) => [id, unbounded.has(id) ? 'always' : 'when deep']));
}
