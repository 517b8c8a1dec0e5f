import { quote } from '../bytes/quote';
import { closestFirst } from '../generator/closest';
import { emit, type Planned } from '../generator/emit/emit';
import { callBack, catchingFaults, OptionError, SchemaFault, START } from '../generator/fault';
import { newComparisons } from '../generator/limits';
import { applyNamingOptions } from '../generator/naming-options';
import {
  checkGenerateOptions,
  checkTexts,
  type GenerateOptions,
  OPTION_NAMES,
  type RuleFinder,
  Treatments,
} from '../generator/options';
import { plan } from '../generator/plan/plan';
import { Representation } from '../generator/representation';
import { listed, nearMiss } from '../generator/spelling';
import { badArgument, checkChoice, checkFunction } from '../reader/arguments';
import { EDITIONS } from './edition';
import { layOut } from './layout/layout';
import { type Named, Names } from './modules/names';
import { causesOf, reachedFrom, type Warn, warnOfSlips } from './modules/reach';
import { type FindModule, Texts } from './modules/texts';
import { resolve } from './resolve/resolver';
import { rulesBlockedBySockets } from './resolve/sockets';

/** What `generate` makes. By default the only root is the first rule. */
export interface CddlOptions extends GenerateOptions {
  /** 2 gives better names and values, and is for all new modules. The default is 1, so that old ones stay as they are. */
  edition?: 1 | 2;
  /** Finds the text of what `;# import` and `;# include` name. */
  modules?: (name: string) => string | undefined;
  /** What is marked with one of these by `.feature` matches nothing. */
  disableFeatures?: readonly string[];
  /** These controls are passed over, and the type that they control is checked. */
  unchecked?: readonly string[];
  /** With `'ignore'`, a map passes over a pair whose key none of its entries takes. By default that is an error. */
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

/** So many sockets with no plug are warned of. */
const MOST_SOCKETS = 20;

function checkCddlOptions(given: CddlOptions): CddlOptions {
  const options = checkGenerateOptions(given, CDDL_OPTION_NAMES);
  const { edition, modules, unknownKeys } = options;
  checkTexts('disableFeatures', options.disableFeatures);
  checkTexts('unchecked', options.unchecked);
  if (edition !== undefined) checkChoice('edition', edition, [1, 2]);
  if (unknownKeys !== undefined) checkChoice('unknownKeys', unknownKeys, ['ignore']);
  if (modules !== undefined) checkFunction('modules', modules);
  return options;
}

const givenNamesOf = (texts: Texts): string[] => [
  ...new Set(texts.given.flatMap(({ assignments }) => assignments.map(({ name }) => name))),
];

function ruleOf(name: string, option: string, names: Names, texts: Texts): Named {
  const found = names.find(name);
  if (found?.parts.length) return found;
  const all = closestFirst(name, givenNamesOf(texts), (other) => [other]);
  const others = all.length > 0 ? `, but ${listed(all)}${nearMiss(name, all)}` : '';
  throw new OptionError(option, `rules of the schema, which has no ${quote(name)}${others}${causesOf([], texts)}`);
}

function rootsOf(rules: readonly string[], names: Names, texts: Texts): Named[] {
  const wanted = rules.length > 0 ? rules : givenNamesOf(texts).slice(0, 1);
  if (wanted.length === 0) throw new SchemaFault('the schema has no rule', START);
  const roots = [...new Set(wanted.map((name) => ruleOf(name, 'rules', names, texts)))];
  for (const { name, parts } of roots) {
    const { parameters, at } = parts[0].assignment;
    if (parameters.length === 0) continue;
    const which = rules.length > 0 ? `${name} is generic` : `the first rule, ${name}, is generic`;
    throw new SchemaFault(`${which}, and cannot be a root; name another with the option rules (--rule)`, at);
  }
  return roots;
}

/** The stages up to the plan. They throw a `SchemaFault` or an `OptionError`. */
export function planCddl(texts: Texts, options: CddlOptions, warn: Warn): Planned {
  const { rules = [], unchecked = [], disableFeatures = [] } = options;
  const edition = EDITIONS[options.edition ?? 1];
  const names = new Names(texts);
  const named = rootsOf(rules, names, texts);
  const finder: RuleFinder = {
    has: (name) => Boolean(names.find(name)?.parts.length),
    keyOf: (name, option) => ruleOf(name, option, names, texts).name,
  };
  const treatments = new Treatments(options, finder);
  const meaning = {
    edition,
    unchecked: new Set(unchecked.map((name) => name.replace(/^\./, ''))),
    disabledFeatures: new Set(disableFeatures),
    treated: new Set(treatments.rules.keys()),
    ignoresKeys: options.unknownKeys === 'ignore',
  };
  warnOfSlips(reachedFrom(named, names, texts, meaning.unchecked), names, texts, warn);

  const comparisons = newComparisons();
  const roots = resolve(names, named, meaning, comparisons, warn);
  for (const [{ name, at }, rule] of [...rulesBlockedBySockets(roots)].slice(0, MOST_SOCKETS)) {
    warn(`${name} has no plug, so nothing matches ${rule.name}${nearMiss(name, givenNamesOf(texts))}`, at);
  }
  const laidOut = layOut(roots, meaning, treatments, comparisons);
  const definitions = applyNamingOptions(laidOut, treatments, options.rename, finder, warn);
  const representation = new Representation(options, edition.hasHexInAny);
  return {
    plan: plan(definitions, { representation, labelsWholeCycles: edition.labelsWholeCycles }, comparisons),
    writing: { exportsAllTypes: edition.exportsAllTypes, ignoresKeys: meaning.ignoresKeys },
    schema: 'a CDDL schema',
    options,
  };
}

function finderOf(modules: CddlOptions['modules']): FindModule {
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

/** What `write` makes of a schema's plan. It checks its arguments, and throws as `generate` does. */
export function fromCddl<T>(texts: string | readonly string[], given: CddlOptions, write: (planned: Planned) => T): T {
  const options = checkCddlOptions(given);
  const all = new Texts(
    typeof texts === 'string' ? [texts] : checkTexts('texts', texts ?? null),
    finderOf(options.modules),
  );
  const warn: Warn = (message, at) =>
    callBack(() => options.onWarning?.(at ? all.errorOf(new SchemaFault(message, at)).message : message));
  return catchingFaults(
    () => write(planCddl(all, options, warn)),
    (fault) => all.errorOf(fault),
  );
}

/**
 * The TypeScript source of deserializers for a CDDL schema (RFC 8610, RFC 9682). The schema may come in several texts,
 * and an `=` in a later one replaces the rule of an earlier one.
 * @throws CddlError for a fault in the schema, or for what is not supported
 * @throws TypeError or RangeError for a bad argument, such as a rule that the schema lacks
 */
export function generate(texts: string | readonly string[], options: CddlOptions = {}): string {
  return fromCddl(texts, options, emit);
}
