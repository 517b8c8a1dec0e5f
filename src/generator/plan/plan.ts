import type { Budget } from '../limits';
import type { Definitions } from '../shapes';
import { neededOf, type Recursion, recursionsOf, triedFrom } from './calls';
import { decide } from './decisions';
import { splitIntoFunctions } from './functions';
import { settleValues } from './values';

/** The functions of a module. */
export interface Plan {
  readonly definitions: Definitions;
  readonly recursions: ReadonlyMap<number, Recursion>;
  /** The recursive rules that trials come to. Without a memory of those, each level would go through all below it. */
  readonly remembered: ReadonlySet<number>;
}

/** How to read what a front end has laid out. `isHex` says that byte strings are strings. It throws a `SchemaFault`. */
export function plan(given: Definitions, isHex: boolean, comparisons: Budget): Plan {
  const valued = settleValues(given, isHex, comparisons);
  const decided = decide(valued, comparisons);
  const definitions = neededOf(splitIntoFunctions(decided));
  const recursions = recursionsOf(definitions);
  const remembered = [...triedFrom(definitions.keys(), definitions)].filter(
    (id) => recursions.has(id) && given.has(id),
  );
  return { definitions, recursions, remembered: new Set(remembered) };
}
