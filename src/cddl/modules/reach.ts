// One walk over all the names that the roots reach, to report those that are not defined at once, and to warn of slips.
import { type At, SchemaFault } from '../../generator/fault';
import { Budget } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import { listed, nearTo } from '../../generator/spelling';
import { namesIn } from '../parse/syntax';
import type { Named, Names } from './names';
import type { Texts } from './texts';

export type Warn = (message: string, at?: At) => void;

/** A name in a module is looked for along all the imports that lead there, and so counts as this many. */
const NAME_IN_A_MODULE = 10;

/** So many rules are compared with all that are used. */
const MOST_SUSPECTS = 100;

/** What may be why some names are not defined: modules that were not found, or else a dot that was meant to stand apart. */
export function causesOf(names: readonly string[], texts: Texts): string {
  const missing = new Map(texts.missing.map(([{ module }, lookedIn]) => [module, lookedIn]));
  const causes = [...new Set(missing.values())].map((lookedIn) => {
    const modules = [...missing.keys()].filter((module) => missing.get(module) === lookedIn);
    return `${modules.length > 1 ? `the modules ${listed(modules)} were` : `the module ${modules[0]} was`} not found ${lookedIn}`;
  });
  const prefixes = texts.parsed.flatMap(({ directives }) => directives.map(({ prefix }) => prefix).filter(Boolean));
  if (texts.parsed.some(({ misspelt }) => misspelt.length > 0)) {
    causes.push('a directive is not as it should be: a module has a name of letters, digits, dots, - and _');
  }
  if (
    causes.length === 0 &&
    names.some((name) => name.includes('.') && !prefixes.some((prefix) => name.startsWith(prefix)))
  ) {
    causes.push('a name needs a space before a dot');
  }
  return causes.map((cause) => `; ${cause}`).join('');
}

/** The rules that some roots reach. It throws a `SchemaFault` that lists all the names which stand for none. */
export function reachedFrom(
  roots: readonly Named[],
  names: Names,
  texts: Texts,
  unchecked: ReadonlySet<string>,
): Set<Named> {
  const undefinedAt = new Map<string, At>();
  // One module under many prefixes is as much work as many modules.
  const budget = new Budget(500_000, 'names');
  const reached = closure(roots, ({ parts }) =>
    parts.flatMap(({ assignment, unit }) =>
      namesIn(assignment, unchecked).flatMap(({ name, at }) => {
        budget.spend(at, unit === names.root ? 1 : NAME_IN_A_MODULE);
        const found = names.find(name, unit);
        if (!found && !undefinedAt.has(unit.prefix + name)) undefinedAt.set(unit.prefix + name, at);
        return found ?? [];
      }),
    ),
  );
  const all = [...undefinedAt.keys()];
  if (all.length === 0) return reached;
  throw new SchemaFault(
    `${listed(all)} ${all.length > 1 ? 'are' : 'is'} not defined${causesOf(all, texts)}`,
    undefinedAt.get(all[0])!,
  );
}

/** Warns of directives that are none or list a name in vain, and of rules in later texts that seem meant to replace one. */
export function warnOfSlips(reached: ReadonlySet<Named>, names: Names, texts: Texts, warn: Warn): void {
  for (const { directive, name } of names.lacking()) {
    warn(`the module ${directive.module} has no ${name}`, directive.at);
  }
  for (const at of texts.parsed.flatMap(({ misspelt }) => misspelt)) {
    warn('this is not a directive, and is read as a comment', at);
  }
  const given = texts.given.flatMap(({ assignments }) => assignments);
  const used = [...reached];
  const mentioned = new Set([...given.flatMap((each) => namesIn(each)), ...used].map(({ name }) => name));
  const suspects = given.filter(({ name, at }) => at.text > 0 && !mentioned.has(name));
  for (const { name, at } of suspects.slice(0, MOST_SUSPECTS)) {
    const isNear = nearTo(name);
    const meant = used.find(
      (rule) =>
        (rule.localName === name || isNear(rule.name)) &&
        rule.parts.every(({ assignment }) => assignment.at.text !== at.text),
    );
    if (meant) warn(`${name} is not used; to replace ${meant.name}, call it that`, at);
  }
}
