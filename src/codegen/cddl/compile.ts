import { type CborCompiled, compiled } from '../generator/compiled';
import { emitScript } from '../generator/emit/emit';
import { checkCompilable } from '../generator/link';
import { type CddlOptions, fromCddl } from './generate';

/**
 * Compiles one rule of a CDDL schema into a deserializer at run time, with no build step. The deserializer runs the
 * code that `generate` would write.
 * @throws CddlError if the schema is invalid or uses an unsupported feature
 * @throws TypeError or RangeError for a bad argument, such as a rule that the schema does not define
 * @throws Error if the environment forbids `new Function`
 */
export function compile(texts: string | readonly string[], options: Omit<CddlOptions, 'convert'> = {}): CborCompiled {
  checkCompilable(options);
  return compiled(fromCddl(texts, options, emitScript));
}
