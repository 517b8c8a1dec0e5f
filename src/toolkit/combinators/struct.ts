import { Fault } from '../../core/format/fault';
import { checkChoice, checkOptions } from '../../core/reader/arguments';
import { ADVANCE, explain } from '../../core/reader/internal';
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
import { checkPair, endOfKey, type FieldKey, KeyTable, showKey } from './key-table';

/** The fields of a struct: for each name, its key in the map and how its value is read. */
export type StructFields = Readonly<Record<string, readonly [key: FieldKey, read: FieldReader]>>;

interface KeyedField extends Field {
  readonly key: FieldKey;
  /** The field's position in the definition. */
  readonly index: number;
}

/** Stands for a field that has not been read. `undefined` cannot, since a field's reader may return that. */
const MISSING: unique symbol = /* @__PURE__ */ Symbol('missing');

const describeField = ({ label, key }: KeyedField): string => `the field ${label} (key ${showKey(key)})`;

/** Returns the object for the map at `start`, with its properties in the order of the definition. */
const toResult = (reader: CborReader, start: number, fields: readonly KeyedField[], values: unknown[]): Result => {
  const result: Result = {};
  for (const field of fields) {
    const value = values[field.index];
    if (value !== MISSING) setField(result, field, value);
    else if (!field.isOptional) throw nonConforming(reader, describeField(field), 'a map without it', start);
  }
  return result;
};

/**
 * Builds a function that reads a map with known keys, in any order, into an object. Each field is `name: [key, read]`,
 * where the key is an integer or a text. `name` is what error messages call the map.
 *
 * The function throws `non-conforming` for a missing field and `duplicate-key` for a repeated one. An unknown key is
 * `non-conforming` too, unless `unknownKeys` is `'ignore'`.
 * @example struct('point', { x: [0, (r) => r.readInt32()], label: ['name', optional((r) => r.readTextString())] })
 * @throws TypeError if the definition cannot work, as when a key is used twice
 * @throws TypeError or RangeError for a bad option
 */
export function struct<F extends StructFields>(
  name: string,
  fields: F,
  options?: { unknownKeys?: 'ignore' },
): ReadItem<ObjectOfFields<{ [K in keyof F]: F[K][1] }>>;
export function struct(name: string, fields: StructFields, options: { unknownKeys?: string } = {}): ReadItem<unknown> {
  const { unknownKeys } = checkOptions(options);
  if (unknownKeys !== undefined) checkChoice('unknownKeys', unknownKeys, ['ignore']);
  const keyedFields = entriesOf(name, fields, 'fields').map(([fieldName, definition], index): KeyedField => {
    const [key, read] = checkPair(`${name}.${fieldName}`, definition, 'read');
    return { ...toField(name, fieldName, read), key, index };
  });
  const table = new KeyTable<KeyedField>();
  for (const field of keyedFields) table.add(field.key, field);
  const noValues = keyedFields.map((): unknown => MISSING);

  return (reader) => {
    const start = startOfContainer(reader);
    reader.readStartMap();
    const values = noValues.slice();
    while (reader.hasNext()) {
      const keyEnd = endOfKey(reader);
      const field = table.find(reader, keyEnd);
      if (!field && unknownKeys !== 'ignore') throw table.unknown(reader, `a key of ${name}`);
      if (field && values[field.index] !== MISSING) {
        throw explain(reader, new Fault('duplicate-key', `${describeField(field)} once`, 'it again', reader.offset));
      }
      reader[ADVANCE](keyEnd);
      if (field) values[field.index] = readField(reader, field);
      else reader.skipValue();
    }
    const result = toResult(reader, start, keyedFields, values);
    reader.readEndMap();
    return result;
  };
}
