import { emit, type Planned } from '../generator/emit/emit';
import { catchingFaults, OptionError, runCallback, SCHEMA_START } from '../generator/fault';
import { newComparisonBudget } from '../generator/limits';
import { applyNamingOptions } from '../generator/naming-options';
import { checkGenerateOptions, type GenerateOptions, OPTION_NAMES, Treatments } from '../generator/options';
import { plan } from '../generator/plan/plan';
import { Representation } from '../generator/representation';
import { badArgument } from '../../core/reader/arguments';
import { BlueprintError } from './error';
import { Json } from './json';
import { Layout } from './layout';
import { listKeys, Rules } from './rules';

/**
 * The options of `generate` and `compile` for a Plutus blueprint. By default, every definition, datum and redeemer is a
 * root, and a validator's parameters are not.
 */
export type BlueprintOptions = GenerateOptions;

/**
 * Checks the arguments, plans the blueprint, and returns the result of `write`. Throws the same errors as `generate`.
 */
export function fromBlueprint<T>(
  json: string | object,
  given: BlueprintOptions,
  write: (planned: Planned) => T,
  needsOneRoot = false,
): T {
  if ((typeof json !== 'string' && typeof json !== 'object') || ArrayBuffer.isView(json)) {
    throw badArgument('json', 'JSON text or its object');
  }
  if ((given as { unknownKeys?: unknown } | null)?.unknownKeys !== undefined) {
    throw new OptionError('unknownKeys', 'left out, since the maps of a blueprint have no fixed keys');
  }
  const options = checkGenerateOptions(given, OPTION_NAMES);
  const warn = (message: string): void => runCallback(() => options.onWarning?.(message));
  let layout: Layout | undefined;
  const run = (): T => {
    const rules = new Rules(typeof json === 'string' ? Json.parse(json) : new Json(json));
    const roots = options.rules?.length ? options.rules.map((name) => rules.find(name, 'rules')) : rules.all;
    if (roots.length === 0) throw new BlueprintError('the blueprint has no definition, datum or redeemer', '');
    if (needsOneRoot && roots.length > 1) throw new OptionError('rules', `one of ${listKeys(roots)}`);
    const treatments = new Treatments(options, rules);
    layout = new Layout(rules, treatments);
    const definitions = applyNamingOptions(layout.layOut(roots), treatments, options.rename, rules, warn);
    const planOptions = { representation: new Representation(options, false), labelsWholeCycles: true };
    return write({
      plan: plan(definitions, planOptions, newComparisonBudget()),
      emitOptions: { exportsAllTypes: true },
      schema: 'a Plutus blueprint',
      options,
    });
  };
  return catchingFaults(
    run,
    ({ message, at }) => new BlueprintError(message, at === SCHEMA_START ? '' : layout!.pointers[at.offset]),
  );
}

/**
 * Generates the source of a TypeScript module with deserializers for a Plutus blueprint (CIP-57). `json` is the
 * blueprint's JSON text or the parsed object.
 * @throws BlueprintError if the blueprint is invalid, or has a keyword that the deserializers would not check
 * @throws TypeError or RangeError for a bad argument, such as a rule that the blueprint does not have
 */
export function generate(json: string | object, options: BlueprintOptions = {}): string {
  return fromBlueprint(json, options, emit);
}
