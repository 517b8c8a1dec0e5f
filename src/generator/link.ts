// Running generated code at once, with no module in between. `compile` and the command both do so.
import type { Script } from './emit/emit';
import { OptionError } from './fault';
import type { GenerateOptions } from './options';

/** Throws for the options that only a module can have. */
export function checkCompilable(options: GenerateOptions | undefined): void {
  if (options?.convert !== undefined) {
    throw new OptionError('convert', 'left out, since compile imports nothing; use generate');
  }
  if (Array.isArray(options?.rules) && options.rules.length > 1) {
    throw new OptionError('rules', 'one rule, for compile');
  }
}

/** What a script returns. `runtime` holds what a module would import. */
export function link<Functions>({ body, parameters }: Script, runtime: Readonly<Record<string, unknown>>): Functions {
  let run: (...imports: unknown[]) => Functions;
  try {
    // eslint-disable-next-line no-new-func -- The printer has escaped all that came from the schema.
    run = new Function(...parameters.map(({ as }) => as), body) as typeof run;
  } catch (cause) {
    throw new Error('compile needs new Function, which is forbidden here; use generate when you build', { cause });
  }
  return run(...parameters.map(({ name }) => runtime[name]));
}
