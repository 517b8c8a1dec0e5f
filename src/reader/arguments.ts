// Checks on what callers pass. A bad argument is the program's fault, so these throw `TypeError` and `RangeError`.
import { quote } from '../format/quote';

/** An argument as a message shows it: short, and safe to print. */
export function show(value: unknown): string {
  if (typeof value === 'string') return quote(value.slice(0, 40));
  return typeof value === 'object' || typeof value === 'function' ? (value ? typeName(value) : 'null') : String(value);
}

/** The built-in type of an object, which unlike `instanceof` holds across realms. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** The error for an argument that is of the wrong type, or of the right type and out of range. */
export function badArgument(name: string, expected: string, value: unknown, type?: string): Error {
  return new (typeof value === type ? RangeError : TypeError)(`${name} must be ${expected}, not ${show(value)}`);
}

/** Returns `value` if it is an integer from 0 to `max`. */
export function checkCount(name: string, value: unknown, max: number = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= max) return value as number;
  throw badArgument(name, `an integer from 0 to ${max}`, value, 'number');
}

/** Returns `value` if it is `true` or `false`. */
export function checkFlag(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw badArgument(name, 'a boolean', value);
}

/** Returns `value` if it is one of `choices`. */
export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw badArgument(name, `one of ${choices.join(', ')}`, value, 'string');
}

/** Returns an options object, or an empty one for `undefined`. */
export function checkOptions<T extends object>(options: T | undefined): Partial<T> {
  if (options === undefined) return {};
  if (typeof options === 'object' && options !== null) return options;
  throw badArgument('options', 'an object', options);
}

/** Throws unless `tag` is a tag number. */
export function checkTag(tag: number | bigint): void {
  if (typeof tag !== 'bigint') checkCount('tag', tag);
  else if (BigInt.asUintN(64, tag) !== tag) throw badArgument('tag', 'from 0 to 2^64 - 1', tag, 'bigint');
}
