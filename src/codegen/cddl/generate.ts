import { quote } from '../../core/bytes/quote';
import { closestFirst } from '../generator/closest';
import { emit, type Planned } from '../generator/emit/emit';
import { catchingFaults, OptionError, runCallback, SCHEMA_START, SchemaFault } from '../generator/fault';
import { newComparisonBudget } from '../generator/limits';
import { applyNamingOptions } from '../generator/naming-options';
import {
  checkGenerateOptions,
  checkStringArray,
  type GenerateOptions,
  OPTION_NAMES,
  type RuleFinder,
  Treatments,
} from '../generator/options';
import { plan } from '../generator/plan/plan';
import { Representation } from '../generator/representation';
import { didYouMean, joinNames } from '../generator/spelling';
import { badArgument, checkChoice, checkFunction } from '../../core/reader/arguments';
import { EDITIONS } from './edition';
import { layOut } from './layout/layout';
import { type NamedRule, Names } from './modules/names';
import { likelyCausesOf, reachedFrom, type Warn, warnOfLikelyMistakes } from './modules/reachability';
import { type FindModule, Texts } from './modules/texts';
import { resolve } from './resolve/resolver';
import { rulesBlockedBySockets } from './resolve/sockets';

/** The options of `generate` and `compile` for a CDDL schema. By default, the first rule is the only root. */
export interface CddlOptions extends GenerateOptions {
  /**
   * Selects the conventions for generated names, types and values. Use 2 for every new module. The default is 1, so
   * that regenerating an existing module does not change it.
   */
  edition?: 1 | 2;
  /** Returns the text of a module that `;# import` or `;# include` names, or `undefined` if there is none. */
  modules?: (name: string) => string | undefined;
  /** Features to disable. A type that `.feature` marks with one of these names matches nothing. */
  disableFeatures?: readonly string[];
  /** Control operators to ignore, such as `abnf`. Only the target type, on the operator's left, is checked. */
  unchecked?: readonly string[];
  /** With `'ignore'`, a map skips any pair whose key matches none of its entries. By default, that is an error. */
  unknownKeys?: 'ignore';
}

const CDDL_OPTION_NAMES: readonly (keyof CddlOptions)[] = [
  ...OPTION_NAMES,
  'edition',
  'modules',
  'disableFeatures',
  'unchecked',
  'unknownKeys',
];

const MAX_SOCKET_WARNINGS = 20;

function checkCddlOptions(given: CddlOptions): CddlOptions {
  const options = checkGenerateOptions(given, CDDL_OPTION_NAMES);
  const { edition, modules, unknownKeys } = options;
  checkStringArray('disableFeatures', options.disableFeatures);
  checkStringArray('unchecked', options.unchecked);
  if (edition !== undefined) checkChoice('edition', edition, [1, 2]);
  if (unknownKeys !== undefined) checkChoice('unknownKeys', unknownKeys, ['ignore']);
  if (modules !== undefined) checkFunction('modules', modules);
  return options;
}

/** Returns the names of the rules in the texts that the caller passed, in source order. */
const givenNamesOf = (texts: Texts): string[] => [
  ...new Set(texts.given.flatMap(({ assignments }) => assignments.map(({ name }) => name))),
];

function findRule(name: string, option: string, names: Names, texts: Texts): NamedRule {
  const found = names.find(name);
  if (found?.parts.length) return found;
  const all = closestFirst(name, givenNamesOf(texts), (other) => [other]);
  const others = all.length > 0 ? `, but ${joinNames(all)}${didYouMean(name, all)}` : '';
  throw new OptionError(
    option,
    `rules of the schema, which has no ${quote(name)}${others}${likelyCausesOf([], texts)}`,
  );
}

function rootsOf(rules: readonly string[], names: Names, texts: Texts): NamedRule[] {
  const wanted = rules.length > 0 ? rules : givenNamesOf(texts).slice(0, 1);
  if (wanted.length === 0) throw new SchemaFault('the schema has no rule', SCHEMA_START);
  const roots = [...new Set(wanted.map((name) => findRule(name, 'rules', names, texts)))];
  for (const { name, parts } of roots) {
    const { parameters, at } = parts[0].assignment;
    if (parameters.length === 0) continue;
    const which = rules.length > 0 ? `${name} is generic` : `the first rule, ${name}, is generic`;
    throw new SchemaFault(`${which}, and cannot be a root; name another with the option rules (--rule)`, at);
  }
  return roots;
}

/**
 * Runs every stage of the generator before code is emitted, and returns the emitter's input. Throws a `SchemaFault` or
 * an `OptionError`.
 */
export function planCddl(texts: Texts, options: CddlOptions, warn: Warn): Planned {
  const { rules = [], unchecked = [], disableFeatures = [] } = options;
  const edition = EDITIONS[options.edition ?? 1];
  const names = new Names(texts);
  const named = rootsOf(rules, names, texts);
  const finder: RuleFinder = {
    has: (name) => Boolean(names.find(name)?.parts.length),
    keyOf: (name, option) => findRule(name, option, names, texts).name,
  };
  const treatments = new Treatments(options, finder);
  const resolveOptions = {
    edition,
    unchecked: new Set(unchecked.map((name) => name.replace(/^\./, ''))),
    disabledFeatures: new Set(disableFeatures),
    treated: new Set(treatments.rules.keys()),
    ignoresKeys: options.unknownKeys === 'ignore',
  };
  warnOfLikelyMistakes(reachedFrom(named, names, texts, resolveOptions.unchecked), names, texts, warn);

  const comparisons = newComparisonBudget();
  const roots = resolve(names, named, resolveOptions, comparisons, warn);
  for (const [{ name, at }, rule] of [...rulesBlockedBySockets(roots)].slice(0, MAX_SOCKET_WARNINGS)) {
    warn(`${name} has no plug, so nothing matches ${rule.name}${didYouMean(name, givenNamesOf(texts))}`, at);
  }
  const laidOut = layOut(roots, resolveOptions, treatments, comparisons);
  const definitions = applyNamingOptions(laidOut, treatments, options.rename, finder, warn);
  const representation = new Representation(options, edition.hasHexInAny);
  return {
    plan: plan(definitions, { representation, labelsWholeCycles: edition.labelsWholeCycles }, comparisons),
    emitOptions: { exportsAllTypes: edition.exportsAllTypes, ignoresKeys: resolveOptions.ignoresKeys },
    schema: 'a CDDL schema',
    options,
  };
}

function moduleFinderOf(modules: CddlOptions['modules']): FindModule {
  return (name) => {
    const text: unknown = modules?.(name);
    if (text !== undefined && typeof text !== 'string') {
      throw badArgument('modules', 'a function that returns a string or undefined');
    }
    return text === undefined
      ? { lookedIn: modules ? 'by the option modules' : 'as there is no option modules' }
      : { text };
  };
}

/** Checks the arguments, plans the schema, and returns the result of `write`. Throws the same errors as `generate`. */
export function fromCddl<T>(texts: string | readonly string[], given: CddlOptions, write: (planned: Planned) => T): T {
  const options = checkCddlOptions(given);
  const all = new Texts(
    typeof texts === 'string' ? [texts] : checkStringArray('texts', texts ?? null),
    moduleFinderOf(options.modules),
  );
  const warn: Warn = (message, at) =>
    runCallback(() => options.onWarning?.(at ? all.errorOf(new SchemaFault(message, at)).message : message));
  return catchingFaults(
    () => write(planCddl(all, options, warn)),
    (fault) => all.errorOf(fault),
  );
}

/**
 * Generates the source of a TypeScript module with deserializers for a CDDL schema (RFC 8610, RFC 9682). The schema may
 * be split over several texts. A rule that a later text defines with `=` replaces the earlier definition.
 * @throws CddlError if the schema is invalid or uses an unsupported feature
 * @throws TypeError or RangeError for a bad argument, such as a rule that the schema does not define
 */
export function generate(texts: string | readonly string[], options: CddlOptions = {}): string {
  return fromCddl(texts, options, emit);
}
