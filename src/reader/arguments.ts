// Checks on what callers pass. A bad argument is the program's fault, so these throw `TypeError` and `RangeError`.

/** The error for an argument: a `RangeError` if at least its type is right. */
export const badArgument = (name: string, expected: string, hasRightType?: boolean): Error =>
  new (hasRightType ? RangeError : TypeError)(`${name} must be ${expected}`);

/** Whether a value is of a built-in class whose name ends so. Unlike `instanceof`, this holds across realms. */
export const isBuiltIn = (value: unknown, name: string): boolean =>
  Object.prototype.toString.call(value).endsWith(`${name}]`);

/** Returns `value` if it is an integer from 0 to `max`. */
export const checkCount = (name: string, value: number, max: number = Number.MAX_SAFE_INTEGER): number => {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw badArgument(name, `an integer from 0 to ${max}`, typeof value === 'number');
};

/** Throws unless `value` is `true` or `false`. */
export const checkFlag = (name: string, value: boolean): void => {
  if (typeof value !== 'boolean') throw badArgument(name, 'a boolean');
};

/** Throws unless `value` is one of `choices`. */
export const checkChoice = (name: string, value: string, choices: readonly string[]): void => {
  if (!choices.includes(value)) throw badArgument(name, choices.join(' or '), typeof value === 'string');
};

/** Returns `options` if it is an object. */
export const checkOptions = <T extends object>(options: T): T => {
  if (options && typeof options === 'object') return options;
  throw badArgument('options', 'an object');
};

/** Throws unless `tag` is a tag number. */
export const checkTag = (tag: number | bigint): void => {
  if (typeof tag !== 'bigint' || tag >> 64n) checkCount('tag', typeof tag === 'bigint' ? Number(tag) : tag);
};
