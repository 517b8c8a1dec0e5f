// Defines the flags, and which of them can be combined.
import { parseArgs } from 'node:util';
import { printable } from './excerpt';
import { CommandError, Status } from './status';

const SWITCH = { type: 'boolean' } as const;
const VALUE = { type: 'string' } as const;
const VALUES = { type: 'string', multiple: true } as const;

const each = <Name extends string, T>(kind: T, ...names: Name[]): Record<Name, T> =>
  Object.fromEntries(names.map((name) => [name, kind])) as Record<Name, T>;

const OPTIONS = {
  ...each(SWITCH, 'pretty', 'json', 'embedded', 'text', 'annotate', 'hex', 'diff', 'all'),
  ...each(SWITCH, 'cardano', 'view', 'generate', 'verify'),
  ...each(VALUE, 'bytes', 'path', 'check', 'from', 'field', 'as'),
  ...each(VALUE, 'blueprint', 'edition', 'maps', 'integers', 'unknown-keys', 'out'),
  ...each(VALUES, 'cddl', 'rule', 'keep-bytes', 'skip', 'convert', 'include', 'rename', 'disable-feature', 'unchecked'),
  help: { ...SWITCH, short: 'h' },
  version: { ...SWITCH, short: 'v' },
} as const;

export type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];
export type Flag = keyof Values;

const INPUT_FLAGS: Flag[] = ['from', 'field', 'path', 'pretty'];
const CDDL_FLAGS: Flag[] = ['edition', 'include', 'unknown-keys', 'disable-feature', 'unchecked'];
const SCHEMA_FLAGS: Flag[] = ['rule', 'keep-bytes', 'skip', 'rename', 'maps', 'integers'];
const GENERATE_FLAGS: Flag[] = ['generate', 'convert', 'out', 'verify'];
const WITH_A_SCHEMA: Flag[] = [...INPUT_FLAGS, ...SCHEMA_FLAGS, ...GENERATE_FLAGS, 'json', 'bytes', 'embedded'];

/** Each of `flags` requires one of `requires`, and can be combined only with the flags in `allows`. */
const RULES: readonly { flags: Flag[]; requires?: Flag[]; allows?: Flag[] }[] = [
  { flags: ['diff'], allows: ['all', 'json', 'from', 'field'] },
  { flags: ['cardano'], allows: [...INPUT_FLAGS, 'json'] },
  { flags: ['view'], allows: [...INPUT_FLAGS, 'json', 'text', 'as'] },
  { flags: ['check'], allows: INPUT_FLAGS },
  { flags: ['annotate', 'hex'], allows: [...INPUT_FLAGS, 'embedded'] },
  { flags: ['text'], allows: [...INPUT_FLAGS, 'embedded', 'view', 'as'] },
  { flags: ['cddl'], allows: [...WITH_A_SCHEMA, ...CDDL_FLAGS] },
  { flags: ['blueprint'], allows: WITH_A_SCHEMA },
  {
    flags: ['generate'],
    allows: ['cddl', 'blueprint', 'bytes', 'pretty', ...SCHEMA_FLAGS, ...CDDL_FLAGS, ...GENERATE_FLAGS],
  },
  { flags: ['as'], requires: ['view'] },
  { flags: ['all'], requires: ['diff'] },
  { flags: ['bytes'], requires: ['json', 'cddl', 'blueprint'] },
  { flags: CDDL_FLAGS, requires: ['cddl'] },
  { flags: [...SCHEMA_FLAGS, 'generate'], requires: ['cddl', 'blueprint'] },
  { flags: ['convert', 'out'], requires: ['generate'] },
  { flags: ['verify'], requires: ['out'] },
];

/** Returns the error for a wrong command line. */
export const usageError = (message: string): CommandError =>
  new CommandError(Status.UsageError, `${message}\nSee cbor-reader --help.`);

function checkCombination(given: Flag[]): void {
  for (const { flags, requires, allows } of RULES) {
    const flag = given.find((each) => flags.includes(each));
    const clash = allows && given.find((each) => each !== flag && !allows.includes(each));
    if (flag && clash) throw usageError(`--${clash} and --${flag} do not go together`);
    if (flag && requires?.every((each) => !given.includes(each))) {
      throw usageError(`--${flag} goes with --${requires.join(' or --')}`);
    }
  }
}

/** Splits a command line into flags and positional arguments. Throws if a flag is unknown or two cannot be combined. */
export function parseFlags(args: string[]): { values: Values; positionals: string[] } {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw usageError(printable((error as Error).message.split('. ')[0]));
  }
  if (!parsed.values.help && !parsed.values.version) checkCombination(Object.keys(parsed.values) as Flag[]);
  return parsed;
}
