import { type CborConformance, MODES, type Mode } from '../conformance/modes';
import { checkChoice, checkCount, checkFlag, checkOptions } from './arguments';

/** How a `CborReader` reads. */
export interface CborReaderOptions {
  /** Where to start. Offsets stay relative to the start of the data. Default 0. */
  offset?: number;
  /** How many arrays, maps and chunked strings may be open at once. Default 100,000. */
  maxDepth?: number;
  /** Whether byte strings come back as views of the data rather than copies. Default `false`. */
  zeroCopy?: boolean;
  /** Which encodings to accept. Default `'lax'`. */
  conformance?: CborConformance;
}

/** Options, checked and with their defaults filled in. */
export interface Settings {
  readonly maxDepth: number;
  readonly zeroCopy: boolean;
  readonly mode: Mode | undefined;
}

/** Beyond this depth the stack of frames would outgrow the longest array that V8 makes, which ends the process. */
const DEEPEST = 10_000_000;

const DEFAULTS: Settings = { maxDepth: 100_000, zeroCopy: false, mode: undefined };

/** The names of all modes. */
export const CONFORMANCES: readonly CborConformance[] = /* @__PURE__ */ (() => [
  'lax',
  ...MODES.map((mode) => mode.name),
])();

/** Checks the options that do not depend on the data. */
export function toSettings(options: CborReaderOptions | undefined): Settings {
  if (options === undefined) return DEFAULTS;
  const { maxDepth = DEFAULTS.maxDepth, zeroCopy = false, conformance = 'lax' } = checkOptions(options);
  checkChoice('conformance', conformance, CONFORMANCES);
  return {
    maxDepth: Math.min(checkCount('maxDepth', maxDepth), DEEPEST),
    zeroCopy: checkFlag('zeroCopy', zeroCopy),
    mode: MODES.find((mode) => mode.name === conformance),
  };
}
