// What `struct`, `tuple` and `variant` share: the types of fields, and how one field is defined, read and stored.
import { CborContentException, CborException, CborInvalidOperationException } from '../../core/format/errors';
import { Fault } from '../../core/format/fault';
import { badArgument, checkFunction } from '../../core/reader/arguments';
import { bytesOf, explain, FRAMES } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import { callOnItem, type ReadItem } from './callback';

/** A field that may be missing, as `optional` returns it. */
export type OptionalField<T> = { readonly optional: ReadItem<T> };

/** How a field is read: a function for a required field, or the result of `optional`. */
export type FieldReader = ReadItem<unknown> | OptionalField<unknown>;

/** The type of the value that a field's reader returns. */
export type FieldValue<F> = F extends ReadItem<infer T> ? T : F extends OptionalField<infer T> ? T : never;

/** Merges an intersection into one object type, so that an editor shows its properties rather than an alias. */
export type Flatten<T> = T extends unknown ? { [K in keyof T]: T[K] } : never;

/** The object that is read by these field readers, with the properties of `Base` first. */
export type ObjectOfFields<F, Base = unknown> = Flatten<
  Base & { -readonly [K in keyof F as F[K] extends ReadItem<unknown> ? K : never]: FieldValue<F[K]> } & {
    -readonly [K in keyof F as F[K] extends ReadItem<unknown> ? never : K]?: FieldValue<F[K]>;
  }
>;

/** A field whose definition has been checked. */
export interface Field {
  readonly name: string;
  /** What messages call the field, such as `input.index`. */
  readonly label: string;
  readonly read: ReadItem<unknown>;
  readonly isOptional: boolean;
  /** Whether `Object.prototype` has a property of this name, as it has for `__proto__` and `toString`. */
  readonly isInherited: boolean;
}

/** The object that a builder is filling in. */
export type Result = Record<string, unknown>;

/**
 * A recursive definition can use over 1 KB of stack for each level of the data. The builders stop at this depth, which
 * leaves most of Node's 984 KB to the rest of the program.
 */
const MAX_BUILDER_DEPTH = 256;

/** The exceptions whose message already starts with a field. The fields around that one leave them alone. */
const labelled = /* @__PURE__ */ new WeakSet<CborException>();

/**
 * Marks a field of `struct`, `tuple` or `variant` that may be missing. The result then has no such property.
 * @throws TypeError if `read` is not a function
 */
export function optional<T>(read: ReadItem<T>): OptionalField<T> {
  checkFunction('read', read);
  return { optional: read };
}

/** Checks a builder's name and its table of fields or cases, and returns the table's entries. */
export function entriesOf<T>(name: string, table: Readonly<Record<string, T>>, noun: string): [string, T][] {
  if (typeof name !== 'string') throw badArgument('name', 'a string');
  const subject = `the ${noun} of ${name}`;
  if (!table || typeof table !== 'object' || Array.isArray(table)) throw badArgument(subject, 'a plain object');
  // In an object literal, `__proto__: x` sets the prototype. That entry would otherwise be dropped in silence.
  const prototype: unknown = Object.getPrototypeOf(table);
  if (prototype && Object.getPrototypeOf(prototype)) {
    throw badArgument(subject, "a plain object, in which the name __proto__ is written as ['__proto__']");
  }
  return Object.entries(table);
}

/** Checks the definition of the field `name`, which belongs to the builder or the case that is called `owner`. */
export function toField(owner: string, name: string, definition: FieldReader): Field {
  const label = `${owner}.${name}`;
  const isOptional = typeof definition !== 'function';
  const read = isOptional ? definition?.optional : definition;
  checkFunction(`the reader of ${label}`, read);
  return { name, label, read, isOptional, isInherited: name in Object.prototype };
}

/** Checks a builder's argument, and throws `too-deep` if too many containers are open. Returns the reader's offset. */
export const startOfContainer = (reader: CborReader): number => {
  bytesOf(reader);
  const { maxDepth, levelsLeft } = reader[FRAMES]();
  // Unlike `reader.depth`, this also counts the levels around an embedded item.
  if (maxDepth - levelsLeft < MAX_BUILDER_DEPTH) return reader.offset;
  const expected = `at most ${MAX_BUILDER_DEPTH} levels for struct, tuple and variant`;
  throw explain(reader, new Fault('too-deep', expected, 'a deeper item', reader.offset));
};

/** Returns an exception like `error`, whose message starts with `label`. */
function withLabel(error: CborException, label: string): CborException {
  const { message, code, stack } = error;
  // A conformance mode throws the same object for every read of the bytes that it rejects, so our own classes are
  // copied. A user's subclass may have any constructor, so its instance is changed in place.
  const classes = [CborException, CborContentException, CborInvalidOperationException];
  const Exception = classes.find((each) => each === error.constructor);
  const result = Exception ? Object.assign(new Exception(message, code), error) : error;
  const prefixed = `${label}: ${message}`;
  Reflect.set(result, 'message', prefixed);
  Reflect.set(result, 'stack', stack?.split(`: ${message}`).join(`: ${prefixed}`));
  labelled.add(result);
  return result;
}

/** Reads the value of a field. If that throws a `CborException`, its message starts with the innermost field. */
export const readField = (reader: CborReader, field: Field): unknown => {
  try {
    return callOnItem(reader, field.read, 1);
  } catch (error) {
    throw error instanceof CborException && !labelled.has(error) ? withLabel(error, field.label) : error;
  }
};

/** Adds a field's value to the result. */
export const setField = (result: Result, { name, isInherited }: Field, value: unknown): void => {
  // An assignment would change the prototype for `__proto__`, and would throw if `Object.prototype` is frozen.
  if (isInherited) Object.defineProperty(result, name, { value, writable: true, enumerable: true, configurable: true });
  else result[name] = value;
};

/** Returns the exception for data at `offset` that does not fit a builder's definition. */
export const nonConforming = (reader: CborReader, expected: string, found: string, offset: number): CborException =>
  explain(reader, new Fault('non-conforming', expected, found, offset));
