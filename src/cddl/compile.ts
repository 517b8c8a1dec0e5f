import { type CborCompiled, compiled } from '../generator/compiled';
import { emitScript } from '../generator/emit/emit';
import { checkCompilable } from '../generator/link';
import { type CddlOptions, fromCddl } from './generate';

/**
 * The deserializer of one rule of a CDDL schema, with no build step. It is the code that `generate` would write.
 * @throws what `generate` may, and an `Error` where `new Function` is forbidden
 */
export function compile(texts: string | readonly string[], options: Omit<CddlOptions, 'convert'> = {}): CborCompiled {
  checkCompilable(options);
  return compiled(fromCddl(texts, options, emitScript));
}
