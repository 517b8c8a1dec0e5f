import { type CborConformance, CONFORMANCES } from '../conformance/modes';
import { checkChoice, checkCount, checkOptions } from './arguments';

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

/** The options that do not depend on the data, checked and with their defaults filled in. */
export type Settings = Required<Omit<CborReaderOptions, 'offset'>>;

const enum Depth {
  Default = 100_000,
  /** Beyond this the stack of frames would outgrow the longest array that V8 makes, which ends the process. */
  Deepest = 10_000_000,
}

/** Checks the options that do not depend on the data. */
export const toSettings = (options: CborReaderOptions = {}): Settings => {
  const { maxDepth = Depth.Default, zeroCopy = false, conformance = 'lax' } = checkOptions(options);
  return {
    maxDepth: Math.min(checkCount('maxDepth', maxDepth), Depth.Deepest),
    zeroCopy: checkChoice('zeroCopy', zeroCopy, [true, false]),
    conformance: checkChoice('conformance', conformance, CONFORMANCES),
  };
};
