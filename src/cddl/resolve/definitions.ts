// Gathering the assignments of each name.
import { SchemaFault } from '../error';
import { parse } from '../parse/parser';
import { type Assignment, bareEntry, type Node } from '../parse/syntax';
import { PRELUDE } from './prelude';

/** The number of the prelude among a schema's texts. */
export const PRELUDE_TEXT = -1;

/** By name, the assignments that hold. An `=` replaces all that earlier texts said of its name. */
export function gather(texts: readonly (readonly Assignment[])[]): Map<string, Assignment[]> {
  const byName = new Map<string, Assignment[]>();
  for (const assignment of [parse(PRELUDE, PRELUDE_TEXT), ...texts].flat()) {
    const { name, operator, at, parameters } = assignment;
    let earlier = byName.get(name) ?? [];
    if (operator === '=') {
      earlier = earlier.filter((other) => other.at.text === at.text);
      const twin = earlier.find((other) => other.operator === '=');
      if (twin?.source === assignment.source) continue;
      if (twin) throw new SchemaFault(`${name} is defined twice; /= or //= adds a choice`, at);
    }
    if (earlier.length > 0 && earlier[0].parameters.length !== parameters.length) {
      throw new SchemaFault(`${name} has another count of parameters elsewhere`, at);
    }
    earlier.push(assignment);
    byName.set(name, earlier);
  }
  return byName;
}

/** The choice that several assignments make: of groups if any is by `//=`, else of types. */
export function isGroupChoice(name: string, assignments: readonly Assignment[]): boolean {
  return assignments.length === 0 ? name.startsWith('$$') : assignments.some(({ operator }) => operator === '//=');
}

/** A node as the alternatives that it adds to a group. */
export function asGroup(node: Node): Node {
  return node.kind === 'group' ? node : { at: node.at, kind: 'group', group: [[bareEntry(node, node.at)]] };
}
