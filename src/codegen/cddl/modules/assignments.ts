// Collects the assignments to each name across texts that form one schema.
import { SchemaFault } from '../../generator/fault';
import type { Assignment, Directive } from '../parse/syntax';

export type Assignments = ReadonlyMap<string, readonly Assignment[]>;

/** Returns the aliases that a directive implies: `;# import a from m as p` also defines `a = p.a`. */
function aliasesOf({ at, names = [], prefix }: Directive): Assignment[] {
  return names
    .filter((name) => !name.startsWith(prefix))
    .map((name) => {
      const value = { at, kind: 'name', name: prefix + name, args: [] } as const;
      return { at, name, parameters: [], operator: '=', value, source: `${name} = ${value.name}` };
    });
}

/** Groups the assignments by name. An `=` discards every assignment to the same name in earlier texts. */
export function groupByName(assignments: readonly Assignment[], directives: readonly Directive[]): Assignments {
  const byName = new Map<string, Assignment[]>();
  const definitions = new Map<string, Assignment>();
  for (const assignment of assignments) {
    const { name, operator, at, parameters } = assignment;
    let earlier = byName.get(name) ?? [];
    if (operator === '=') {
      const previous = definitions.get(name);
      if (previous?.at.text === at.text && previous.source === assignment.source) continue;
      if (previous?.at.text === at.text) throw new SchemaFault(`${name} is defined twice; /= or //= adds a choice`, at);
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
