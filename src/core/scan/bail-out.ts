// A fast path handles only common, valid input. On anything else it bails out, and the slower general code starts over
// to find the result or the error. These helpers let a recursive fast path bail out by throwing.
import { Fault } from '../format/fault';

/** A fast path throws this to bail out. It is not an `Error`, so no stack trace is captured. */
export const BAIL_OUT = {};

/**
 * Call this with whatever a fast path has caught. It returns if the general code should take over: after a bail-out,
 * after a fault in the input, or if the engine ran out of stack or rejected a size. Anything else is a bug and is
 * thrown again, so that it cannot hide as a slowdown.
 */
export const rethrowUnexpected = (error: unknown): void => {
  // Firefox and QuickJS report a stack overflow as an `InternalError`, and other engines as a `RangeError`.
  const isEngineLimit = error instanceof RangeError || (error as Error).name === 'InternalError';
  if (error !== BAIL_OUT && !(error instanceof Fault) && !isEngineLimit) throw error;
};
