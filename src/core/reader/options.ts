import { type CborConformance, CONFORMANCES, type Mode, MODES } from '../conformance/modes';
import { checkChoice, checkCount, checkFlag, checkOptions } from './arguments';

/** The options of a `CborReader`. An unknown option is ignored. */
export interface CborReaderOptions {
  /** The index of the first byte to read. Reported offsets still count from the start of the data. Default 0. */
  offset?: number;
  /** How many arrays, maps and chunked strings may be open at once. Default 100,000. */
  maxDepth?: number;
  /** Whether byte strings are returned as views of the data instead of copies. Default `false`. */
  zeroCopy?: boolean;
  /** Which encodings to accept. Default `'lax'`. */
  conformance?: CborConformance;
  /**
   * Whether invalid UTF-8 throws, or is replaced by U+FFFD. Modes other than `lax` always reject it. Default `'throw'`.
   */
  invalidUtf8?: 'throw' | 'replace';
}

/** The options that do not depend on the data, checked and with their defaults filled in. */
export interface Settings {
  readonly maxDepth: number;
  readonly zeroCopy: boolean;
  readonly mode: Mode | undefined;
  readonly replacesBadText: boolean;
}

export const DEFAULT_MAX_DEPTH = 100_000;

/** A larger `maxDepth` is lowered to this, since the frames alone would fill much of the heap. */
const MAX_DEPTH_OPTION = 10_000_000;

const DEFAULTS: Settings = { maxDepth: DEFAULT_MAX_DEPTH, zeroCopy: false, mode: undefined, replacesBadText: false };

const UTF8_CHOICES = ['throw', 'replace'];

/** Checks the options that do not depend on the data. A missing option gets its value from `base`. */
export const toSettings = (options: CborReaderOptions | undefined, base: Settings = DEFAULTS): Settings => {
  if (options === undefined) return base;
  const { maxDepth, zeroCopy = base.zeroCopy, conformance, invalidUtf8 } = checkOptions(options);
  return {
    maxDepth: maxDepth === undefined ? base.maxDepth : Math.min(checkCount('maxDepth', maxDepth), MAX_DEPTH_OPTION),
    zeroCopy: checkFlag('zeroCopy', zeroCopy),
    mode: conformance === undefined ? base.mode : MODES[checkChoice('conformance', conformance, CONFORMANCES)],
    replacesBadText:
      invalidUtf8 === undefined
        ? base.replacesBadText
        : checkChoice('invalidUtf8', invalidUtf8, UTF8_CHOICES) === 'replace',
  };
};

export const areSame = (a: Settings, b: Settings): boolean =>
  a.maxDepth === b.maxDepth &&
  a.zeroCopy === b.zeroCopy &&
  a.mode === b.mode &&
  a.replacesBadText === b.replacesBadText;

/** Returns the option `offset`, after checking that it lies within the data. */
export const toOffset = (options: CborReaderOptions | undefined, bytes: Uint8Array): number =>
  options?.offset === undefined ? 0 : checkCount('offset', options.offset, bytes.length);
