import { emit, type Planned } from '../generator/emit/emit';
import { catchingFaults, START } from '../generator/fault';
import { newComparisons } from '../generator/limits';
import { checkGenerateOptions, type GenerateOptions, Treatments } from '../generator/options';
import { plan } from '../generator/plan/plan';
import { byId } from '../generator/shapes';
import { badArgument } from '../reader/arguments';
import { BlueprintError } from './error';
import { Json } from './json';
import { Layout } from './layout';
import { type Rule, Rules } from './rules';

/** What `generate` makes. By default every rule is a root. */
export type BlueprintOptions = GenerateOptions;

/**
 * What `write` makes of a blueprint's plan. `checkRoots` may refuse the roots first.
 * It throws a `BlueprintError` or an `OptionError`.
 */
export function fromBlueprint<T>(
  json: string | object,
  options: BlueprintOptions,
  write: (planned: Planned) => T,
  checkRoots?: (roots: readonly Rule[]) => void,
): T {
  let layout: Layout | undefined;
  const run = (): T => {
    const rules = new Rules(typeof json === 'string' ? Json.parse(json) : new Json(json));
    const roots = options.rules?.length ? options.rules.map((name) => rules.find(name, 'rules')) : rules.all;
    if (roots.length === 0) throw new BlueprintError('the blueprint has no definition, datum or redeemer', '');
    checkRoots?.(roots);
    layout = new Layout(rules, new Treatments(options, (name, option) => rules.find(name, option).key));
    const isHex = options.bytes === 'hex';
    const style = { isHex, isHexInAny: false, exportsAllTypes: true };
    return write({
      plan: plan(byId(layout.layOut(roots)), isHex, newComparisons()),
      style,
      schema: 'a Plutus blueprint',
      options,
    });
  };
  return catchingFaults(
    run,
    ({ message, at }) => new BlueprintError(message, at === START ? '' : layout!.pointers[at.offset]),
  );
}

/**
 * The TypeScript source of deserializers for a Plutus blueprint (CIP-57), given as JSON text or as its object.
 * @throws BlueprintError for a fault in the blueprint, or for a keyword that would not be checked
 * @throws TypeError or RangeError for a bad argument, such as a rule that the blueprint lacks
 */
export function generate(json: string | object, options: BlueprintOptions = {}): string {
  if ((typeof json !== 'string' && typeof json !== 'object') || ArrayBuffer.isView(json)) {
    throw badArgument('json', 'JSON text or its object');
  }
  checkGenerateOptions(options);
  return fromBlueprint(json, options, emit);
}
