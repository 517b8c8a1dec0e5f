// Walks every name that the roots reach, so that one error can list all the undefined names. Also warns of likely
// mistakes in directives and overrides.
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import { Budget } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import { joinNames, similarTo } from '../../generator/spelling';
import { namesIn } from '../parse/syntax';
import type { NamedRule, Names } from './names';
import type { Texts } from './texts';

export type Warn = (message: string, at?: SchemaPosition) => void;

/** A name in a module is looked up along the whole import chain, so it costs as much as this many other names. */
const MODULE_NAME_COST = 10;

/** Limits the search for misspelt overrides, which compares each unused rule with every used one. */
const MAX_UNUSED_RULES_CHECKED = 100;

/**
 * Returns a suffix for an error message that suggests why `names` are undefined: a missing module, a malformed
 * directive, or a missing space before the dot of a control or range operator.
 */
export function likelyCausesOf(names: readonly string[], texts: Texts): string {
  const missing = new Map(texts.missing.map(([{ module }, lookedIn]) => [module, lookedIn]));
  const causes = [...new Set(missing.values())].map((lookedIn) => {
    const modules = [...missing.keys()].filter((module) => missing.get(module) === lookedIn);
    const subject = modules.length > 1 ? `the modules ${joinNames(modules)} were` : `the module ${modules[0]} was`;
    return `${subject} not found ${lookedIn}`;
  });
  const prefixes = texts.parsed.flatMap(({ directives }) => directives.map(({ prefix }) => prefix).filter(Boolean));
  if (texts.parsed.some(({ malformed }) => malformed.length > 0)) {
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

/** Returns the rules that the roots reach. Throws one `SchemaFault` that lists all the undefined names. */
export function reachedFrom(
  roots: readonly NamedRule[],
  names: Names,
  texts: Texts,
  unchecked: ReadonlySet<string>,
): Set<NamedRule> {
  const undefinedAt = new Map<string, SchemaPosition>();
  // One module imported under many prefixes is as much work as many modules, so the source size is no bound.
  const budget = new Budget(500_000, 'names');
  const reached = closure(roots, ({ parts }) =>
    parts.flatMap(({ assignment, unit }) =>
      namesIn(assignment, unchecked).flatMap(({ name, at }) => {
        budget.spend(at, unit === names.root ? 1 : MODULE_NAME_COST);
        const found = names.find(name, unit);
        if (!found && !undefinedAt.has(unit.prefix + name)) undefinedAt.set(unit.prefix + name, at);
        return found ?? [];
      }),
    ),
  );
  const all = [...undefinedAt.keys()];
  if (all.length === 0) return reached;
  throw new SchemaFault(
    `${joinNames(all)} ${all.length > 1 ? 'are' : 'is'} not defined${likelyCausesOf(all, texts)}`,
    undefinedAt.get(all[0])!,
  );
}

/**
 * Warns of malformed directives, of imported names that a module does not define, and of unused rules in later texts
 * that were probably meant to override a rule with a similar name.
 */
export function warnOfLikelyMistakes(reached: ReadonlySet<NamedRule>, names: Names, texts: Texts, warn: Warn): void {
  for (const { directive, name } of names.missingImports()) {
    warn(`the module ${directive.module} has no ${name}`, directive.at);
  }
  for (const at of texts.parsed.flatMap(({ malformed }) => malformed)) {
    warn('this is not a directive, and is read as a comment', at);
  }
  const given = texts.given.flatMap(({ assignments }) => assignments);
  const used = [...reached];
  const mentioned = new Set([...given.flatMap((each) => namesIn(each)), ...used].map(({ name }) => name));
  const unused = given.filter(({ name, at }) => at.text > 0 && !mentioned.has(name));
  for (const { name, at } of unused.slice(0, MAX_UNUSED_RULES_CHECKED)) {
    const isNear = similarTo(name);
    const intended = used.find(
      (rule) =>
        (rule.localName === name || isNear(rule.name)) &&
        rule.parts.every(({ assignment }) => assignment.at.text !== at.text),
    );
    if (intended) warn(`${name} is not used; to replace ${intended.name}, call it that`, at);
  }
}
