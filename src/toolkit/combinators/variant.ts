import { ADVANCE } from '../../core/reader/internal';
import type { ReadItem } from './callback';
import { entriesOf, nonConforming, type ObjectOfFields, startOfContainer } from './fields';
import { checkPair, endOfKey, type FieldKey, KeyTable } from './key-table';
import { type FieldList, readFieldList, toFieldList, type TupleFields } from './tuple';

/** The cases of a variant: for each name, the array's first item and the fields that follow it. */
export type VariantCases = Readonly<Record<string, readonly [key: FieldKey, fields: TupleFields]>>;

interface Case extends FieldList {
  readonly kind: string;
}

/**
 * Builds a function that reads a tagged union: an array whose first item, an integer or a text, selects one of `cases`.
 * Each case is `name: [first item, fields]`, with fields as in `tuple`. The result has the case's name as `kind`.
 * `name` is what error messages call the array.
 *
 * The function throws `non-conforming` for an unknown case, and for too few or too many items.
 * @example variant('shape', { dot: [0, {}], circle: [1, { radius: (r) => r.readUInt32() }] })
 * @throws TypeError if the definition cannot work, as when two cases share a first item or a field is named `kind`
 */
export function variant<C extends VariantCases>(
  name: string,
  cases: C,
): ReadItem<{ [K in keyof C]: ObjectOfFields<C[K][1], { kind: `${K & (string | number)}` }> }[keyof C]>;
export function variant(name: string, cases: VariantCases): ReadItem<unknown> {
  const entries = entriesOf(name, cases, 'cases');
  if (entries.length === 0) throw new TypeError(`${name} must have at least one case`);
  const table = new KeyTable<Case>();
  for (const [kind, definition] of entries) {
    const label = `${name}.${kind}`;
    const [key, fields] = checkPair(label, definition, 'fields');
    const list = toFieldList(label, fields);
    if (list.fields.some((field) => field.name === 'kind')) {
      throw new TypeError(`${label} cannot have a field named kind, since that property holds the case's name`);
    }
    table.add(key, { ...list, kind });
  }

  return (reader) => {
    const start = startOfContainer(reader);
    reader.readStartArray();
    if (!reader.hasNext()) throw nonConforming(reader, `a case of ${name}`, 'an empty array', start);
    const keyEnd = endOfKey(reader);
    const chosen = table.find(reader, keyEnd);
    if (!chosen) throw table.unknown(reader, `a case of ${name}`);
    reader[ADVANCE](keyEnd);
    return readFieldList(reader, start, chosen, { kind: chosen.kind });
  };
}
