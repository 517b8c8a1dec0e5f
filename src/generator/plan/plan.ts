import type { Budget } from '../limits';
import type { Representation } from '../representation';
import { type Definition, type Definitions, identityOfShape } from '../shapes';
import { exactFirstOf, neededOf, type Recursion, recursionsOf, triedFrom } from './calls';
import { decide } from './decisions';
import type { Choosing } from './flavours';
import { splitIntoFunctions } from './functions';
import { settleValues } from './values';

/** The functions of a module. */
export interface Plan {
  readonly definitions: Definitions;
  readonly recursions: ReadonlyMap<number, Recursion>;
  /** The recursive rules that trials come to. Without a memory of those, each level would go through all below it. */
  readonly remembered: ReadonlySet<number>;
  /** Those that are first tried with no unknown key passed over. */
  readonly exactFirst: ReadonlySet<number>;
  /** The helpers that repeat another, with the id of that one. They keep their names, and get no code. */
  readonly originals: ReadonlyMap<number, number>;
  readonly representation: Representation;
}

/** By helper, the first one of its rule that is the same. A helper comes before those that it calls. */
function originalsOf(helpers: readonly Definition[], recursions: Plan['recursions']): Map<number, number> {
  /** By helper, the last one that is the same; and by that, the first. */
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

/** How to read what a front end has laid out. It throws a `SchemaFault`. */
export function plan(given: Definitions, choosing: Choosing, comparisons: Budget): Plan {
  const valued = settleValues(given, choosing, comparisons);
  const decided = decide(valued, comparisons);
  const definitions = neededOf(splitIntoFunctions(decided));
  const recursions = recursionsOf(definitions);
  const exactFirst = exactFirstOf(definitions);
  const remembered = [...triedFrom(definitions.keys(), definitions, exactFirst)].filter(
    (id) => recursions.has(id) && given.has(id),
  );
  const helpers = [...definitions.values()].filter(({ id }) => !given.has(id));
  return {
    definitions,
    recursions,
    remembered: new Set(remembered),
    exactFirst,
    originals: originalsOf(helpers, recursions),
    representation: choosing.representation,
  };
}
