/**
 * Whether this build has the quick paths: second copies of hot code, which change no result. The browser build has
 * `false` in place of this module, and so is smaller.
 */
export const QUICK_PATHS: boolean = true;
