// The building blocks of a view, which is the model converted to plain JSON data. Each type of the model has a
// formatting function that lists all of its fields, so the compiler reports a field that is added, renamed or removed.
import { CborException, type CborJsonValue, toHex } from 'cbor-reader';
import type { ViewStyle } from './style';

/** Converts a value of the model to plain JSON data. */
export type Format<T, Shown = CborJsonValue> = (value: T, style: ViewStyle) => Shown;

/** A format for each field of `T`. A format that returns `undefined` leaves its field out. */
type Formats<T> = { [Name in keyof T]-?: Format<Exclude<T[Name], undefined>, CborJsonValue | undefined> };

/**
 * Whether a view always, sometimes or never has a field, given the field's type in the model and the result type of its
 * format. A list is only sometimes present, because an empty one is left out.
 */
type Presence<Value, Result> = [Result] extends [undefined]
  ? 'never'
  : [Extract<Value, unknown[] | undefined>] extends [never]
    ? 'always'
    : 'sometimes';

/** The view of a `T` whose fields have the formats `F`. */
type Shown<T, F extends Formats<T>> = {
  [Name in keyof T as Presence<T[Name], ReturnType<F[Name]>> extends 'always' ? Name : never]: ReturnType<F[Name]>;
} & {
  [Name in keyof T as Presence<T[Name], ReturnType<F[Name]>> extends 'sometimes' ? Name : never]?: ReturnType<F[Name]>;
};

/** An object in a view. */
export type Fields = { [name: string]: CborJsonValue };

function formatEach(object: object, style: ViewStyle, formats: Record<string, unknown>): Fields {
  const shown: Fields = {};
  for (const [name, value] of Object.entries(object)) {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) continue;
    const format = (formats[name] ?? plain) as Format<unknown, CborJsonValue | undefined>;
    const field = format(value, style);
    if (field !== undefined) shown[name] = field;
  }
  return shown;
}

/**
 * Formats each field of an object, in the model's order, and leaves out empty lists. The loop runs over the object and
 * not over `formats`, so even a field that its type does not declare is shown.
 */
export const fields = <T extends object, F extends Formats<T>>(
  object: T,
  style: ViewStyle,
  formats: F & Record<Exclude<keyof F, keyof T>, never>,
): Shown<T, F> => formatEach(object, style, formats) as Shown<T, F>;

/**
 * Formats data that needs no interpretation: a `bigint` becomes its digits, and bytes become hex. This function is
 * recursive, so the data must not be deeply nested.
 */
export function plain(value: unknown, style: ViewStyle): CborJsonValue {
  if (typeof value === 'bigint') return `${value}`;
  if (typeof value === 'string') return style.word(value);
  if (typeof value !== 'object' || value === null) return value as CborJsonValue;
  if (ArrayBuffer.isView(value)) return toHex(value as Uint8Array);
  return Array.isArray(value) ? value.map((item) => plain(item, style)) : formatEach(value, style, {});
}

/** The format of a string that the model has as hex. */
export const hex: Format<string, string> = (value) => value;

/** The format of a number that may be too large for JSON, such as a slot. */
export const digits: Format<bigint, string> = (value) => `${value}`;

export const lovelace: Format<bigint, string> = (amount, style) => style.lovelace(amount);

export const text: Format<string, string> = (value, style) => style.text(value);

/** The format of original bytes, which are left out because the view shows their content in other fields. */
export const omitted: Format<unknown, undefined> = () => undefined;

export const listOf =
  <T, Item>(format: Format<T, Item>): Format<T[], Item[]> =>
  (items, style) =>
    items.map((item) => format(item, style));

export const pairsOf = <Key, Value>(formatKey: Format<Key>, formatValue: Format<Value>): Format<[Key, Value][]> =>
  listOf(([key, value], style) => [formatKey(key, style), formatValue(value, style)]);

export const nullable =
  <T>(format: Format<T>): Format<T | null> =>
  (value, style) =>
    value === null ? null : format(value, style);

/**
 * Returns the result of `convert`, or `undefined` if it throws a `RangeError` or a `CborException`. For example, a hash
 * of the wrong size cannot be converted to Bech32.
 */
export function attempt<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof RangeError || error instanceof CborException) return undefined;
    throw error;
  }
}
