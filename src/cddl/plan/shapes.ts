// The plan: how each rule is read, and what value it gives. The planner lays out the shapes; later passes fill in the
// fields that are not `readonly`.
import type { Next } from '../../match/look';
import type { At } from '../error';
import type { Ranges } from '../resolve/ranges';
import type { Constant, Scalar } from '../resolve/schema';

/** What is known of one kind of item that may come next. A missing field says nothing. */
export interface Head {
  /** Its value or its tag number. All that is not safe counts as ±2^53. */
  readonly ranges?: Ranges;
  readonly texts?: readonly string[];
  /** The first item of an array, or the first key of a map. */
  readonly first?: Heads;
}

export type Heads = Partial<Record<Next, Head>>;

/** When to read something that need not be there. */
export interface Guard {
  /** What must be next. Without this, it is read whenever an item is. */
  readonly heads?: Heads;
  /** Whether looking is not enough, so that after a failure the reader goes back and tries what else there is. */
  readonly isTried: boolean;
}

/** Holds a shape. Every shape is in exactly one slot. */
export interface Slot {
  shape: Shape;
}

/** The value of the property `kind`. */
export type Label = string | number;

/** A property of an object. */
export interface Named {
  /** The names that it could have, best first. */
  readonly candidates: readonly (string | undefined)[];
  name: string;
}

/** One step through an array: a property, a constant that is only checked, or a record that may be missing. */
export type Part = Slot &
  (({ readonly role: 'field' } & Named) | { readonly role: 'constant' } | { readonly role: 'optional'; guard: Guard });

export interface Alternative extends Slot {
  readonly ruleName?: string;
  /** Whether the schema, and not the prelude, names it. */
  readonly isNamed: boolean;
  guard: Guard;
}

/** A map's pair with a fixed key. */
export interface Field extends Slot, Named {
  readonly key: Constant;
  readonly isRequired: boolean;
  readonly isCut: boolean;
  isTried: boolean;
  /** Whether its value may be `undefined`, which then cannot stand for its absence. */
  isBoxed: boolean;
}

/** A map's pairs whose keys have a type. */
export interface Wildcard extends Slot {
  readonly key: Slot;
  readonly min: number;
  readonly max: number;
  readonly isCut: boolean;
  guard: Guard;
  /** The property that its pairs go to. */
  list: string;
}

/** Which members a map must have together. */
export type Condition =
  | { readonly operator: 'has' | 'lacks'; readonly member: Field | Wildcard }
  | { readonly operator: 'all' | 'any'; readonly conditions: readonly Condition[] };

export interface RecordShape {
  readonly kind: 'record';
  readonly parts: readonly Part[];
  label?: Label;
}

export interface RepeatShape extends Slot {
  readonly kind: 'repeat';
  readonly min: number;
  readonly max: number;
  guard: Guard;
  /** Whether its shape may take no item. */
  mayStall: boolean;
}

export interface MapShape {
  readonly kind: 'map';
  readonly fields: readonly Field[];
  readonly wildcards: readonly Wildcard[];
  readonly conditions: readonly Condition[];
  label?: Label;
}

export interface UnionShape {
  readonly kind: 'union';
  readonly alternatives: readonly Alternative[];
  /** Whether its alternatives are runs of an array's items, and whether the array ends after them. */
  readonly isGroup: boolean;
  isLast: boolean;
}

export interface TagShape extends Slot {
  readonly kind: 'tag';
  readonly numbers: Ranges;
  readonly isOptional: boolean;
  /** With several numbers, the property that says which it was, and whether the content's are spliced in beside that. */
  numberAs?: 'tag' | 'kind';
  isSpliced: boolean;
}

/** A record, a repeat and a union of groups read a run of items. The others read one. */
export type Shape =
  | { readonly kind: 'scalar'; readonly scalar: Scalar }
  | { readonly kind: 'call'; readonly definition: Definition }
  | RecordShape
  | RepeatShape
  | MapShape
  | UnionShape
  | TagShape
  | ({ readonly kind: 'array' | 'kept' | 'nullable' } & Slot)
  | ({ readonly kind: 'labelled'; readonly label: Label; readonly isSpliced: boolean } & Slot)
  | ({ readonly kind: 'embedded'; readonly sizes: Ranges; readonly isSequence: boolean } & Slot)
  | ({ readonly kind: 'checked'; readonly other: Slot; readonly isNegated: boolean } & Slot);

/** One reader of the output. */
export interface Definition extends Slot {
  /** The rule that its errors name, and the words that its own name is made of. */
  readonly rule: string;
  readonly words: string;
  readonly at: At;
  /** The rule's text, unless it is only a part of one. */
  readonly source?: string;
  readonly visibility: 'root' | 'exported' | 'private';
  /** Whether it reads by calling other functions, as a generator, or by calls until the input is deep. */
  form: 'calls' | 'steps' | 'both';
  /** Whether its outcome at each place is remembered. */
  isRemembered: boolean;
}

export interface Plan {
  readonly definitions: readonly Definition[];
  /** Whether byte strings are given as hex. */
  readonly isHex: boolean;
}

/** The guard of a shape that has not been looked at yet. */
export const UNGUARDED: Guard = { isTried: false };

/** The slots directly inside a shape. */
export function slotsOf(shape: Shape): readonly Slot[] {
  switch (shape.kind) {
    case 'scalar':
    case 'call':
      return [];
    case 'record':
      return shape.parts;
    case 'map':
      return [...shape.fields, ...shape.wildcards.flatMap((wildcard) => [wildcard.key, wildcard])];
    case 'union':
      return shape.alternatives;
    case 'checked':
      return [shape.other, shape];
    default:
      return [shape];
  }
}

/** A record's properties, with those of its optional parts. */
export function fieldsOf(record: RecordShape, isOptional = false): { field: Slot & Named; isOptional: boolean }[] {
  return record.parts.flatMap((part) => {
    if (part.role === 'optional') return fieldsOf(part.shape as RecordShape, true);
    return part.role === 'field' ? [{ field: part, isOptional }] : [];
  });
}

/** The names of a map's lists of pairs. */
export const listsOf = (map: MapShape): string[] => [...new Set(map.wildcards.map(({ list }) => list))];

/** Whether a map's value is just its pairs. */
export const isTable = (map: MapShape): boolean => map.fields.length === 0 && listsOf(map).length === 1;

/** Whether a shape reads a run of items. */
export const isRun = (shape: Shape): boolean =>
  shape.kind === 'record' ||
  shape.kind === 'repeat' ||
  (shape.kind === 'union' && shape.isGroup) ||
  (shape.kind === 'labelled' && isRun(shape.shape));
