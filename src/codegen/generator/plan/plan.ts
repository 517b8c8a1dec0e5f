// Runs the planning stages in order: values, decisions, functions and calls. Their result is what the emitter needs.
import type { Budget } from '../limits';
import type { Representation } from '../representation';
import { type Definition, type Definitions, identityOfShape } from '../shapes';
import { attemptedFrom, exactFirstOf, neededOf, type Recursion, recursionsOf } from './calls';
import { decide } from './decisions';
import type { ValueOptions } from './runtime-types';
import { splitIntoFunctions } from './functions';
import { settleValues } from './values';

/** Describes the functions of one generated module. */
export interface Plan {
  readonly definitions: Definitions;
  /** The definitions that need a generator version for deep input, with the condition on which it is used. */
  readonly recursions: ReadonlyMap<number, Recursion>;
  /**
   * The recursive rules that a backtracking attempt can reach. Their outcomes are memoized, because each level of the
   * input would otherwise match all the levels below it again.
   */
  readonly memoized: ReadonlySet<number>;
  /** The definitions that first get an exact attempt, in which no map skips an unknown key. */
  readonly exactFirst: ReadonlySet<number>;
  /**
   * Maps each helper that duplicates another to the id of the original. A duplicate keeps its name, but has no code.
   */
  readonly originals: ReadonlyMap<number, number>;
  readonly representation: Representation;
}

/**
 * Maps each duplicate helper to the first identical helper of the same rule. A helper precedes those that it calls, so
 * the reverse order visits callees before their callers.
 */
function originalsOf(helpers: readonly Definition[], recursions: Plan['recursions']): Map<number, number> {
  /** `lasts` maps a helper to the last one that is identical to it, and `firsts` maps that last one to the first. */
  const lasts = new Map<number, number>();
  const firsts = new Map<number, number>();
  const byIdentity = new Map<string, number>();
  for (const { id, rule, shape } of [...helpers].reverse()) {
    const identity = `${rule} ${recursions.get(id)} ${identityOfShape(shape, (callee) => lasts.get(callee) ?? callee)}`;
    if (!byIdentity.has(identity)) byIdentity.set(identity, id);
    lasts.set(id, byIdentity.get(identity)!);
    firsts.set(lasts.get(id)!, id);
  }
  return new Map(
    [...lasts].map(([id, last]): [number, number] => [id, firsts.get(last)!]).filter(([id, first]) => id !== first),
  );
}

/** Plans the code for the definitions that a front end has built. Throws a `SchemaFault` if that is not possible. */
export function plan(given: Definitions, valueOptions: ValueOptions, comparisons: Budget): Plan {
  const valued = settleValues(given, valueOptions, comparisons);
  const decided = decide(valued, comparisons);
  const definitions = neededOf(splitIntoFunctions(decided));
  const recursions = recursionsOf(definitions);
  const exactFirst = exactFirstOf(definitions);
  const memoized = [...attemptedFrom(definitions.keys(), definitions, exactFirst)].filter(
    (id) => recursions.has(id) && given.has(id),
  );
  const helpers = [...definitions.values()].filter(({ id }) => !given.has(id));
  return {
    definitions,
    recursions,
    memoized: new Set(memoized),
    exactFirst,
    originals: originalsOf(helpers, recursions),
    representation: valueOptions.representation,
  };
}
