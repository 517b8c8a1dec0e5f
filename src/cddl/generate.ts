import { quote } from '../bytes/quote';
import { emit } from '../generator/emit/emit';
import type { Style } from '../generator/emit/module';
import { callBack, catchingFaults, OptionError, SchemaFault, START } from '../generator/fault';
import { newComparisons } from '../generator/limits';
import { checkGenerateOptions, checkTable, checkTexts, type GenerateOptions, Treatments } from '../generator/options';
import { plan, type Plan } from '../generator/plan/plan';
import { byId } from '../generator/shapes';
import { badArgument, checkChoice, checkFunction } from '../reader/arguments';
import { EDITIONS } from './edition';
import { layOut } from './layout/layout';
import { rename } from './layout/rename';
import { type Named, Names } from './modules/names';
import { causesOf, reachedFrom, type Warn, warnOfSlips } from './modules/reach';
import { type FindModule, Texts } from './modules/texts';
import { resolve } from './resolve/resolver';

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
  /** By a rule, a dot, and the name that a field would have had: the name that it gets. */
  rename?: Readonly<Record<string, string>>;
  /** Hears of what is probably a slip. */
  onWarning?: (message: string) => void;
}

function checkCddlOptions(options: CddlOptions): void {
  checkGenerateOptions(options);
  const { edition, modules, onWarning } = options;
  checkTexts('disableFeatures', options.disableFeatures);
  checkTexts('unchecked', options.unchecked);
  checkTable('rename', options.rename);
  if (edition !== undefined) checkChoice('edition', edition, [1, 2]);
  for (const [name, value] of Object.entries({ modules, onWarning })) {
    if (value !== undefined) checkFunction(name, value);
  }
}

/** The stages up to the plan. They throw a `SchemaFault` or an `OptionError`. */
export function planCddl(texts: Texts, options: CddlOptions, warn: Warn): { plan: Plan; style: Style } {
  const { rules = [], unchecked = [], disableFeatures = [] } = options;
  const edition = EDITIONS[options.edition ?? 1];
  const meaning = {
    edition,
    unchecked: new Set(unchecked.map((name) => name.replace(/^\./, ''))),
    disabledFeatures: new Set(disableFeatures),
  };
  const names = new Names(texts);
  const find = (name: string, option: string): Named => {
    const found = names.find(name);
    if (found?.parts.length) return found;
    throw new OptionError(option, `rules of the schema, which has no ${quote(name)}${causesOf([], texts)}`);
  };
  const first = texts.given.flatMap(({ assignments }) => assignments)[0];
  if (!first && rules.length === 0) throw new SchemaFault('the schema has no rule', START);
  const roots = [...new Set((rules.length > 0 ? rules : [first.name]).map((name) => find(name, 'rules')))];
  for (const {
    name,
    parts: [{ assignment }],
  } of roots) {
    const which = rules.length > 0 ? `${name} is generic` : `the first rule, ${name}, is generic`;
    if (assignment.parameters.length > 0) {
      throw new SchemaFault(
        `${which}, and cannot be a root; name another with the option rules (--rule)`,
        assignment.at,
      );
    }
  }
  const treatments = new Treatments(options, (name, option) => find(name, option).name);
  warnOfSlips(reachedFrom(roots, names, texts, meaning.unchecked), texts, warn);

  const comparisons = newComparisons();
  const definitions = rename(
    layOut(resolve(names, roots, meaning, comparisons), meaning, treatments, comparisons),
    Object.entries(options.rename ?? {}),
  );
  const isHex = options.bytes === 'hex';
  const style = { isHex, isHexInAny: isHex && edition.hasHexInAny, exportsAllTypes: edition.exportsAllTypes };
  return { plan: plan(byId(definitions), isHex, comparisons), style };
}

export const CDDL_SCHEMA = 'a CDDL schema';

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

/**
 * The TypeScript source of deserializers for a CDDL schema (RFC 8610, RFC 9682). The schema may come in several texts,
 * and an `=` in a later one replaces the rule of an earlier one.
 * @throws CddlError for a fault in the schema, or for what is not supported
 * @throws TypeError or RangeError for a bad argument, such as a rule that the schema lacks
 */
export function generate(texts: string | readonly string[], options: CddlOptions = {}): string {
  checkCddlOptions(options);
  const all = new Texts(
    typeof texts === 'string' ? [texts] : checkTexts('texts', texts ?? null),
    finderOf(options.modules),
  );
  const warn: Warn = (message, at) =>
    callBack(() => options.onWarning?.(all.errorOf(new SchemaFault(message, at)).message));
  const write = (): string => emit({ ...planCddl(all, options, warn), schema: CDDL_SCHEMA, options });
  return catchingFaults(write, (fault) => all.errorOf(fault));
}
