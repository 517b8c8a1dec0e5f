// Gathering the assignments of each name in some texts that are read as one.
import { SchemaFault } from '../../generator/fault';
import type { Assignment, Directive } from '../parse/syntax';

export type Assignments = ReadonlyMap<string, readonly Assignment[]>;

/** `;# import a from m as p` also says `a = p.a`. */
function aliasesOf({ at, names = [], prefix }: Directive): Assignment[] {
  return names
    .filter((name) => !name.startsWith(prefix))
    .map((name) => {
      const value = { at, kind: 'name', name: prefix + name, args: [] } as const;
      return { at, name, parameters: [], operator: '=', value, source: `${name} = ${value.name}` };
    });
}

/** By name, the assignments that hold. An `=` replaces all that earlier texts said of its name. */
export function gather(assignments: readonly Assignment[], directives: readonly Directive[]): Assignments {
  const byName = new Map<string, Assignment[]>();
  const definitions = new Map<string, Assignment>();
  for (const assignment of assignments) {
    const { name, operator, at, parameters } = assignment;
    let earlier = byName.get(name) ?? [];
    if (operator === '=') {
      const twin = definitions.get(name);
      if (twin?.at.text === at.text && twin.source === assignment.source) continue;
      if (twin?.at.text === at.text) throw new SchemaFault(`${name} is defined twice; /= or //= adds a choice`, at);
      definitions.set(name, assignment);
      earlier = earlier.filter((other) => other.at.text === at.text);
    }
    if (earlier.length > 0 && earlier[0].parameters.length !== parameters.length) {
      throw new SchemaFault(`${name} has another count of parameters elsewhere`, at);
    }
    earlier.push(assignment);
    byName.set(name, earlier);
  }
  for (const alias of directives.flatMap(aliasesOf)) if (!byName.has(alias.name)) byName.set(alias.name, [alias]);
  return byName;
}
