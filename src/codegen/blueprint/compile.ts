import { type CborCompiled, compiled } from '../generator/compiled';
import { emitScript } from '../generator/emit/emit';
import { checkCompilable } from '../generator/link';
import { type BlueprintOptions, fromBlueprint } from './generate';

/**
 * Compiles one rule of a Plutus blueprint (CIP-57) into a deserializer at run time, with no build step. The
 * deserializer runs the code that `generate` would write.
 * @throws BlueprintError if the blueprint is invalid, or has a keyword that the deserializer would not check
 * @throws TypeError or RangeError for a bad argument, such as a rule that the blueprint does not have
 * @throws Error if the environment forbids `new Function`
 */
export function compile(json: string | object, options: Omit<BlueprintOptions, 'convert'> = {}): CborCompiled {
  checkCompilable(options);
  return compiled(fromBlueprint(json, options, emitScript, true));
}
