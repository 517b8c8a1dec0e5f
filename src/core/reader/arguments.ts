// Checks on callers' arguments. A bad argument is a bug in the program, so these throw `TypeError` or `RangeError`.
import { MAX_SAFE } from '../format/head';

/** Returns the error for a bad argument: a `RangeError` if its type is right, and otherwise a `TypeError`. */
export const badArgument = (name: string, expected: string, hasRightType?: boolean): Error =>
  new (hasRightType ? RangeError : TypeError)(`${name} must be ${expected}`);

/** Whether the name of a value's built-in class contains `name`. Unlike `instanceof`, this works across realms. */
export const isBuiltIn = (value: unknown, name: string): boolean => ({}).toString.call(value).includes(name);

/** Returns `value` if it is an integer from 0 to `max`, and throws otherwise. */
export const checkCount = (name: string, value: number, max: number = MAX_SAFE): number => {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw badArgument(name, `an integer from 0 to ${max}`, typeof value === 'number');
};

/** Returns `value` if it is one of `choices`, and throws otherwise. */
export const checkChoice = <T>(name: string, value: T, choices: readonly unknown[]): T => {
  if (choices.includes(value)) return value;
  throw badArgument(name, `one of ${choices}`, typeof value === typeof choices[0]);
};

/** Returns `options` if it is an object, and throws otherwise. */
export const checkOptions = <T extends object>(options: T): T => {
  if (options && typeof options === 'object') return options;
  throw badArgument('options', 'an object');
};

/** Throws unless `tag` can be compared exactly with a tag's number. */
export const checkTag = (tag: number | bigint): void => {
  if (typeof tag !== 'bigint') checkCount('tag', tag);
};

/** Returns `value` if it is a boolean, and throws otherwise. */
export const checkFlag = (name: string, value: boolean): boolean => {
  if (typeof value === 'boolean') return value;
  throw badArgument(name, 'one of true,false');
};

/** Returns `value` if it is a `Uint8Array` from any realm, and throws otherwise. */
export const checkBytes = (name: string, value: unknown): Uint8Array => {
  if (value instanceof Uint8Array || isBuiltIn(value, 'Uint8Array')) return value as Uint8Array;
  throw badArgument(name, 'a Uint8Array');
};

/** Throws unless `value` is a function. */
export const checkFunction = (name: string, value: unknown): void => {
  if (typeof value !== 'function') throw badArgument(name, 'a function');
};
