// Evaluates generated code directly, without writing a module. Both `compile` and the command use this.
import type { Script } from './emit/emit';
import { OptionError } from './fault';
import type { GenerateOptions } from './options';

/** Throws an `OptionError` for the options that work only in a generated module, and so not with `compile`. */
export function checkCompilable(options: GenerateOptions | undefined): void {
  if (options?.convert !== undefined) {
    throw new OptionError('convert', 'left out, since compile imports nothing; use generate');
  }
  if (Array.isArray(options?.rules) && options.rules.length > 1) {
    throw new OptionError('rules', 'one rule, for compile');
  }
}

/** Evaluates a script and returns its functions. `runtime` holds, by name, the values that a module would import. */
export function link<Functions>({ body, parameters }: Script, runtime: Readonly<Record<string, unknown>>): Functions {
  let run: (...imports: unknown[]) => Functions;
  try {
    // eslint-disable-next-line no-new-func -- The printer has escaped all text from the schema.
    run = new Function(...parameters.map(({ as }) => as), body) as typeof run;
  } catch (cause) {
    throw new Error('compile needs new Function, which is forbidden here; use generate when you build', { cause });
  }
  return run(...parameters.map(({ name }) => runtime[name]));
}
