import { SchemaFault } from '../error';
import type { Schema } from '../resolve/schema';
import { markCalls } from './calls';
import { setGuards } from './guards';
import { withHelpers } from './helpers';
import { Planner } from './planner';
import { type Definition, type Plan, type Shape, slotsOf } from './shapes';
import { settleValues } from './values';

/** Each is compared with each other. */
const MOST_ALTERNATIVES = 1000;

function checkSize(shape: Shape, owner: Definition): void {
  if (shape.kind === 'union' && shape.alternatives.length > MOST_ALTERNATIVES) {
    throw new SchemaFault(
      `a choice in ${owner.rule} has more than ${MOST_ALTERNATIVES} alternatives that are not constants`,
      owner.at,
    );
  }
  for (const slot of slotsOf(shape)) checkSize(slot.shape, owner);
}

/** How to read a schema's roots. It throws a `SchemaFault`. */
export function plan(schema: Schema, keepBytes: readonly string[], isHex: boolean): Plan {
  // In the order of their text, so that of two rules with one name in camelCase, the first always has it.
  const definitions = new Planner(keepBytes)
    .layOut(schema)
    .sort((a, b) => a.at.text - b.at.text || a.at.offset - b.at.offset);
  for (const definition of definitions) checkSize(definition.shape, definition);
  settleValues(definitions, isHex);
  setGuards(definitions);
  return { definitions: markCalls(withHelpers(definitions)), isHex };
}
