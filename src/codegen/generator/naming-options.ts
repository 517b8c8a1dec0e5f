// Applies the options that refer to rules and fields by name to the definitions that a front end has built.
import { quote } from '../../core/bytes/quote';
import { GLOBALS, RESERVED_NAMES } from './emit/globals';
import { OptionError } from './fault';
import { escapeText } from '../../toolkit/print/formatting';
import { Fields } from './fields';
import type { RuleFinder, Treatments } from './options';
import { byId, type Definition, type Definitions } from './shapes';

/** Renames rules. `names` maps a rule's key to its new name, which is also used to name the rule's helper functions. */
function withNames(definitions: Definitions, names: ReadonlyMap<string, string>): Definitions {
  const all = [...definitions.values()];
  const taken = new Set<string>();
  for (const [key, name] of names) {
    if (!/^[A-Z]\w*$/.test(name) || GLOBALS.has(name) || RESERVED_NAMES.includes(name) || taken.has(name)) {
      throw new OptionError('rename', `names for types that start with a capital, and are free; not ${quote(name)}`);
    }
    taken.add(name);
    const count = all.filter((each) => each.key === key).length;
    if (count === 1) continue;
    const reason = count === 0 ? 'is not reached, or is a constant or a group' : 'is generic, and has several';
    throw new OptionError('rename', `rules that have one type; ${quote(key)} ${reason}`);
  }
  const renamed = (definition: Definition): Definition => {
    const name = names.get(definition.key ?? definition.rule);
    if (name === undefined) return definition;
    return definition.key === undefined
      ? { ...definition, words: `${name} inner` }
      : { ...definition, name, words: name };
  };
  return byId(all.map(renamed));
}

/**
 * Applies `rename`, and applies `keepBytes`, `skip` and `convert` to fields. The front end (CDDL or blueprints) has
 * already applied those three to whole rules. Throws an `OptionError` if an option does not fit the schema.
 */
export function applyNamingOptions(
  laidOut: readonly Definition[],
  treatments: Treatments,
  rename: Readonly<Record<string, string>> = {},
  finder: RuleFinder,
  warn: (message: string) => void,
): Definitions {
  const keys = new Set(laidOut.map(({ key }) => key));
  for (const [key, { option }] of treatments.rules) {
    if (!keys.has(key)) warn(`${option} names ${escapeText(key)}, whose value no root reads`);
  }
  const fields = new Fields(byId(laidOut), finder);
  const names = new Map<string, string>();
  fields.treat(treatments.fields);
  for (const [key, name] of Object.entries(rename)) {
    if (!fields.has(key) && finder.has(key)) names.set(finder.keyOf(key, 'rename'), name);
    else fields.rename(key, name);
  }
  return withNames(fields.changed(), names);
}
