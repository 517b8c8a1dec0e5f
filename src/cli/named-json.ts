// Writes the value that a schema's reader returned as JSON. It uses the forms of `toJson`, and works at any depth.
import { CborSimpleValue } from '../core/format/enums';
import { JsonPrinter } from '../toolkit/print/json';
import { membersOf } from '../toolkit/print/json-value';
import { type Members, walkJson } from '../toolkit/print/json-walk';
import type { JsonWriter } from '../toolkit/print/json-writer';
import { writeQuoted } from '../toolkit/print/formatting';
import { visitItem } from '../toolkit/print/visit';
import { Walk } from '../toolkit/print/walk';
import { CborReader } from '../core/reader/reader';
import { CborSimple } from '../toolkit/value/types';

/** The encoded bytes of an item whose type the schema leaves open. */
export class AnyItem {
  constructor(readonly bytes: Uint8Array) {}
}

/** An array or an object that is being written. */
interface Container {
  readonly members: Members;
  readonly bracket: ']' | '}';
}

/** Writes a leaf value. For an array or an object, it writes the opening bracket and returns the members. */
function startValue(value: unknown, json: JsonWriter, embedded: boolean): Container | undefined {
  if (typeof value === 'bigint') json.integer(value);
  else if (typeof value === 'number') json.float(value);
  else if (typeof value === 'string') writeQuoted(json.write, value);
  else if (typeof value === 'boolean' || value === null) json.write(`${value}`, 'simple');
  else if (value === undefined) json.simple(CborSimpleValue.Undefined);
  else if (value instanceof CborSimple) json.simple(value.value);
  else if (value instanceof Uint8Array) json.bytes(value, 0, value.length);
  else if (value instanceof AnyItem) {
    visitItem(new CborReader(value.bytes), new Walk(new JsonPrinter(json), { embedded, badText: 'throw' }).visit);
  } else {
    const { members, isArray } = membersOf(value as object);
    json.open(isArray ? '[' : '{');
    return { members, bracket: isArray ? ']' : '}' };
  }
  return undefined;
}

/** Writes `root` to `json`. With `embedded`, CBOR in the byte strings of an `AnyItem` is shown decoded. */
export function writeNamedJson(root: unknown, json: JsonWriter, embedded: boolean): void {
  const enter = (value: unknown, key?: number | string): Container | undefined => {
    if (typeof key === 'string') json.member(key);
    else if (key !== undefined) json.element();
    return startValue(value, json, embedded);
  };
  walkJson(root, enter, ({ bracket }) => json.close(bracket));
}
