// The flags, and which of them go together.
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

const READING: Flag[] = ['from', 'field', 'path', 'pretty'];
const OF_CDDL: Flag[] = ['edition', 'include', 'unknown-keys', 'disable-feature', 'unchecked'];
const OF_SCHEMAS: Flag[] = ['rule', 'keep-bytes', 'skip', 'rename', 'maps', 'integers'];
const GENERATING: Flag[] = ['generate', 'convert', 'out', 'verify'];
const WITH_A_SCHEMA: Flag[] = [...READING, ...OF_SCHEMAS, ...GENERATING, 'json', 'bytes', 'embedded'];

/** Each of `flags` needs one of `needs`, and goes with no other flag than those that it `takes`. */
const RULES: readonly { flags: Flag[]; needs?: Flag[]; takes?: Flag[] }[] = [
  { flags: ['diff'], takes: ['all', 'json', 'from', 'field'] },
  { flags: ['cardano'], takes: [...READING, 'json'] },
  { flags: ['view'], takes: [...READING, 'json', 'text', 'as'] },
  { flags: ['check'], takes: READING },
  { flags: ['annotate', 'hex'], takes: [...READING, 'embedded'] },
  { flags: ['text'], takes: [...READING, 'embedded', 'view', 'as'] },
  { flags: ['cddl'], takes: [...WITH_A_SCHEMA, ...OF_CDDL] },
  { flags: ['blueprint'], takes: WITH_A_SCHEMA },
  { flags: ['generate'], takes: ['cddl', 'blueprint', 'bytes', 'pretty', ...OF_SCHEMAS, ...OF_CDDL, ...GENERATING] },
  { flags: ['as'], needs: ['view'] },
  { flags: ['all'], needs: ['diff'] },
  { flags: ['bytes'], needs: ['json', 'cddl', 'blueprint'] },
  { flags: OF_CDDL, needs: ['cddl'] },
  { flags: [...OF_SCHEMAS, 'generate'], needs: ['cddl', 'blueprint'] },
  { flags: ['convert', 'out'], needs: ['generate'] },
  { flags: ['verify'], needs: ['out'] },
];

export const wrongCall = (message: string): CommandError =>
  new CommandError(Status.WrongCall, `${message}\nSee cbor-reader --help.`);

function checkTogether(given: Flag[]): void {
  for (const { flags, needs, takes } of RULES) {
    const flag = given.find((each) => flags.includes(each));
    const clash = takes && given.find((each) => each !== flag && !takes.includes(each));
    if (flag && clash) throw wrongCall(`--${clash} and --${flag} do not go together`);
    if (flag && needs?.every((each) => !given.includes(each))) {
      throw wrongCall(`--${flag} goes with --${needs.join(' or --')}`);
    }
  }
}

/** The flags and the other arguments of a command line. It throws unless the flags are known, and go together. */
export function parseFlags(args: string[]): { values: Values; positionals: string[] } {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw wrongCall(printable((error as Error).message.split('. ')[0]));
  }
  if (!parsed.values.help && !parsed.values.version) checkTogether(Object.keys(parsed.values) as Flag[]);
  return parsed;
}
