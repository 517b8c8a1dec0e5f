// Checks on what callers pass. A bad argument is the program's fault, so these throw `TypeError` and `RangeError`.
import { MAX_SAFE } from '../format/head';

/** The error for an argument: a `RangeError` if at least its type is right. */
export const badArgument = (name: string, expected: string, hasRightType?: boolean): Error =>
  new (hasRightType ? RangeError : TypeError)(`${name} must be ${expected}`);

/** Whether a value is of a built-in class with this in its name. Unlike `instanceof`, this holds across realms. */
export const isBuiltIn = (value: unknown, name: string): boolean => ({}).toString.call(value).includes(name);

/** Returns `value` if it is an integer from 0 to `max`. */
export const checkCount = (name: string, value: number, max: number = MAX_SAFE): number => {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw badArgument(name, `an integer from 0 to ${max}`, typeof value === 'number');
};

/** Returns `value` if it is one of `choices`. */
export const checkChoice = <T>(name: string, value: T, choices: readonly unknown[]): T => {
  if (choices.includes(value)) return value;
  throw badArgument(name, `one of ${choices}`, typeof value === typeof choices[0]);
};

/** Returns `options` if it is an object. */
export const checkOptions = <T extends object>(options: T): T => {
  if (options && typeof options === 'object') return options;
  throw badArgument('options', 'an object');
};

/** Throws unless `tag` can be compared exactly with a tag's number. */
export const checkTag = (tag: number | bigint): void => {
  if (typeof tag !== 'bigint') checkCount('tag', tag);
};

/** Returns `value` if it is a boolean. */
export const checkFlag = (name: string, value: boolean): boolean => {
  if (typeof value === 'boolean') return value;
  throw badArgument(name, 'one of true,false');
};

/** Returns `value` if it is a `Uint8Array` of any realm. */
export const checkBytes = (name: string, value: unknown): Uint8Array => {
  if (value instanceof Uint8Array || isBuiltIn(value, 'Uint8Array')) return value as Uint8Array;
  throw badArgument(name, 'a Uint8Array');
};

/** Throws unless `value` is a function. */
export const checkFunction = (name: string, value: unknown): void => {
  if (typeof value !== 'function') throw badArgument(name, 'a function');
};
