import { type CborCompiled, compiled } from '../generator/compiled';
import { emitScript } from '../generator/emit/emit';
import { checkCompilable } from '../generator/link';
import { type BlueprintOptions, fromBlueprint } from './generate';

/**
 * The deserializer of one rule of a Plutus blueprint, with no build step. It is the code that `generate` would write.
 * @throws what `generate` may, and an `Error` where `new Function` is forbidden
 */
export function compile(json: string | object, options: Omit<BlueprintOptions, 'convert'> = {}): CborCompiled {
  checkCompilable(options);
  return compiled(fromBlueprint(json, options, emitScript, true));
}
