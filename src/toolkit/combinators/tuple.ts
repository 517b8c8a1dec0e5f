import { describeAt } from '../../core/format/head';
import { BYTES } from '../../core/reader/internal';
import type { CborReader } from '../../core/reader/reader';
import type { ReadItem } from './callback';
import {
  entriesOf,
  type Field,
  type FieldReader,
  nonConforming,
  type ObjectOfFields,
  readField,
  type Result,
  setField,
  startOfContainer,
  toField,
} from './fields';

/** The fields of a tuple or of a variant's case, in the order of the array: for each name, how its value is read. */
export type TupleFields = Readonly<Record<string, FieldReader>>;

/** The checked fields of a tuple or of a variant's case. */
export interface FieldList {
  /** What messages call the array, such as `input` or `credential.script`. */
  readonly label: string;
  readonly fields: readonly Field[];
}

/** JavaScript lists such properties first and in numeric order, so their order in the definition is lost. */
const looksLikeIndex = (name: string): boolean => `${Number(name) >>> 0}` === name;

/** Checks the definition of an array's fields. Throws a `TypeError` if it cannot work. */
export function toFieldList(label: string, definitions: TupleFields): FieldList {
  const fields = entriesOf(label, definitions, 'fields').map(([name, read]) => toField(label, name, read));
  fields.forEach((field, index) => {
    if (looksLikeIndex(field.name)) {
      throw new TypeError(`${field.label} needs a name that is not an index, since JavaScript reorders such names`);
    }
    if (!field.isOptional && fields[index - 1]?.isOptional) {
      throw new TypeError(`${field.label} is required, so it cannot follow the optional ${fields[index - 1].label}`);
    }
  });
  return { label, fields };
}

/** Reads the rest of the open array, which starts at `start`, into `result`, and leaves the array. */
export const readFieldList = (
  reader: CborReader,
  start: number,
  { label, fields }: FieldList,
  result: Result,
): Result => {
  for (const field of fields) {
    if (reader.hasNext()) setField(result, field, readField(reader, field));
    else if (!field.isOptional) throw nonConforming(reader, `the field ${field.label}`, 'an array without it', start);
  }
  if (reader.hasNext()) {
    const found = describeAt(reader[BYTES](), reader.offset);
    throw nonConforming(reader, `no more items in ${label}`, found, reader.offset);
  }
  reader.readEndArray();
  return result;
};

/**
 * Builds a function that reads an array into an object, with one item for each of `fields` in their order. Only the
 * last fields may be optional. `name` is what error messages call the array.
 *
 * The function throws `non-conforming` if the array has too few or too many items.
 * @example tuple('input', { txId: (r) => readHex(r, 32), index: (r) => r.readUInt32() })
 * @throws TypeError if the definition cannot work, as when a required field follows an optional one
 */
export function tuple<F extends TupleFields>(name: string, fields: F): ReadItem<ObjectOfFields<F>>;
export function tuple(name: string, fields: TupleFields): ReadItem<unknown> {
  const list = toFieldList(name, fields);
  return (reader) => {
    const start = startOfContainer(reader);
    reader.readStartArray();
    return readFieldList(reader, start, list, {});
  };
}
