// The generator's intermediate representation. A front end (CDDL or blueprints) builds shapes, each planning stage
// refines them, and the emitter turns them into code. Shapes are immutable, so a stage returns new ones.
// docs/architecture.md has a table of the terms.
import type { TextEncoding } from '../../toolkit/cursor/encodings';
import type { Next } from '../../toolkit/cursor/lookahead';
import type { SchemaPosition } from './fault';
import { areSafe, type Ranges, singleton } from './ranges';
import type { TableForm } from './representation';
import { type Constant, constantOfScalar, isPrimitiveSimple, type Scalar } from './scalars';

/** The value of the `kind` property, which tells a program which alternative of a union was read. */
export type Label = string | number;

/**
 * One entry of a FIRST set, which lists the items that a shape can begin with. The entry says which items of one kind,
 * such as integers, are allowed. An entry with no properties allows every item of that kind.
 */
export interface FirstSetEntry {
  /** The allowed integer values, tag numbers or constructor indexes. Unsafe integers are clamped to ±2^53. */
  readonly ranges?: Ranges;
  /** The allowed text strings. */
  readonly texts?: ReadonlySet<string>;
  /** The FIRST set of an array's first item, or of a map's first key. */
  readonly first?: FirstSet;
}

/** A kind of item that lookahead can detect. `'end'` is the end of a container, and `'constr'` a Plutus constructor. */
export type LookaheadKind = Next | 'constr';
/** A FIRST set, as in an LL parser: the items that a shape can begin with, grouped by their kind. */
export type FirstSet = ReadonlyMap<LookaheadKind, FirstSetEntry>;

/**
 * How generated code decides whether to read an alternative, an optional part, or one more element of a repeat. It uses
 * lookahead where that is enough, and otherwise a backtracking attempt, which matches the data and then rewinds. An
 * optional part or a repeat that has no decision is read whenever its container has another item.
 */
export interface Decision {
  /** The FIRST set that the next item must be in. */
  readonly lookahead?: FirstSet;
  /** Whether an attempt is needed because lookahead cannot decide, as between `[int, int]` and `[int, text]`. */
  readonly needsAttempt: boolean;
  /**
   * Whether the attempt can accept any item for a rule that the option `skip` names, because the rest of the data
   * decides the choice. In `[skipped, 0] / [skipped, 1]`, the 0 or 1 decides it.
   */
  readonly passesSkipped?: boolean;
  /**
   * Whether the alternative is first tried in an exact attempt, which is one in which no map skips an unknown key.
   * Without that, `{a: int} / {a: int, b: int}` could never return its `b` under `unknownKeys: 'ignore'`.
   */
  readonly prefersExact?: boolean;
  /**
   * The lookahead for the exact attempt. It is set if the alternative can match zero items, because an attempt alone
   * would then always succeed.
   */
  readonly exactLookahead?: FirstSet;
}

/** A property of a decoded object. */
export interface Property {
  readonly name: string;
  readonly shape: Shape;
  /** The rule in which the property is written. An option can name the property as `origin.name`. */
  readonly origin?: string;
  /** The default value, which the property has when the data omits it. */
  readonly fallback?: Fallback;
  /** The text of the property's doc comment. */
  readonly comment?: string;
}

/** A default value from the schema, such as the one that `.default` specifies. */
export type Fallback = Constant | { readonly type: 'empty array' | 'empty map' };

/** One part of a record: a property, a constant that is validated but not returned, or an optional nested record. */
export type Part =
  | ({ readonly role: 'field' } & Property)
  | { readonly role: 'constant'; readonly shape: Shape }
  | { readonly role: 'optional'; readonly shape: Shape; readonly decision?: Decision };

/** One alternative of a union. */
export interface Alternative {
  readonly shape: Shape;
  /** The preferred value for the alternative's `kind`. */
  readonly name?: string;
  /** Whether `name` comes from the schema, such as `hash`, as opposed to a built-in type, such as `bytes`. */
  readonly isNamed: boolean;
  readonly decision?: Decision;
}

/** Identifies the alternative `choices[choice][alternative]` of a `MapShape`. */
export interface Branch {
  readonly choice: number;
  readonly alternative: number;
}

/** A field: a pair of a map that has a fixed key. The key may have several spellings, as in `("name" / 1) => text`. */
export interface Field extends Property {
  readonly keys: readonly Constant[];
  readonly isRequired: boolean;
  /**
   * Whether the key has a cut (RFC 8610 §3.5.4): if the value does not match, no wildcard may accept the pair instead.
   */
  readonly isCut: boolean;
  /**
   * Set if the pair is deferred, which means that it is read only at the end of the map. In
   * `{? (5 => bytes // 6 => bytes), * int => any}`, only the end shows whether key 6 belongs to this field. The pair
   * goes to the field if all of `branches` were chosen, and otherwise to the wildcard at the index `wildcard`.
   */
  readonly deferred?: { readonly wildcard: number; readonly branches: readonly Branch[] };
  readonly decision?: Decision;
}

/** A wildcard: the pairs of a map whose keys are described by a type, as in `* text => int`. */
export interface Wildcard {
  readonly key: Shape;
  readonly shape: Shape;
  readonly min: number;
  readonly max: number;
  readonly isCut: boolean;
  /**
   * The name of the property that collects the pairs. If a program could not tell the pairs of two wildcards apart,
   * planning moves one of them to a list of its own.
   */
  readonly list: string;
  /** How that property is represented. Planning sets this. */
  readonly form?: TableForm;
  readonly decision?: Decision;
}

/** A condition on which members of a map are present. `index` refers to the map's `fields` or `wildcards`. */
export type Condition =
  | { readonly kind: 'field' | 'wildcard'; readonly index: number }
  | { readonly kind: 'all' | 'any' | 'none'; readonly conditions: readonly Condition[] };

/** A record: consecutive items of an array that are read into one object. */
export interface RecordShape {
  readonly kind: 'record';
  readonly parts: readonly Part[];
  readonly label?: Label;
}

/** A repeat: from `min` to `max` occurrences of a shape in an array, which are read into a list. */
export interface RepeatShape {
  readonly kind: 'repeat';
  readonly shape: Shape;
  readonly min: number;
  readonly max: number;
  readonly decision?: Decision;
  /** Whether an element can match zero items, as in `[* (? int)]`. The loop must then check that it makes progress. */
  readonly mayBeEmpty?: boolean;
}

/** A CBOR map. Its value is an object, or only the collection of its pairs if it is a table (see `isTable`). */
export interface MapShape {
  readonly kind: 'map';
  readonly fields: readonly Field[];
  readonly wildcards: readonly Wildcard[];
  readonly conditions: readonly Condition[];
  /**
   * For each choice that has a deferred field (see `Field.deferred`), the conditions under which its alternatives match.
   * The first alternative whose condition holds is chosen.
   */
  readonly choices: readonly (readonly Condition[])[];
  /**
   * Set if the map skips unknown keys. `known.shape` matches the keys that the schema lists, which must not be skipped.
   * It omits the keys that a field always consumes, because they need no such check.
   */
  readonly known?: { readonly shape: Shape; readonly decision?: Decision };
  /**
   * The keys that no wildcard may accept, because they have a cut in a group that was not chosen. If one pass over the
   * pairs cannot decide a map's choices, the front end makes a separate shape for each combination of them. In the
   * shape for `{? (1: int, 2: int), * int => any}` without the optional group, the locked keys are 1 and 2.
   */
  readonly lockedKeys: readonly Constant[];
  readonly label?: Label;
}

/** A choice between alternatives. The first one that matches is read. */
export interface UnionShape {
  readonly kind: 'union';
  readonly alternatives: readonly Alternative[];
  /** Whether the alternatives are item sequences, as in `[0, a // 1, b]`, and not single items. */
  readonly isGroup: boolean;
  /** Set if the front end already knows that the union is plain, which means that its values need no `kind`. */
  readonly isPlain?: boolean;
  /**
   * The match order, if it differs from the order of the alternatives. Each step tries the alternative at `index`,
   * restricted to `only` if that is set. In `0..9 / any / 10..99` the two ranges are merged into one alternative, but
   * the three steps still try `0..9`, then `any`, and then `10..99`.
   */
  readonly matchOrder?: readonly { readonly index: number; readonly only?: Shape }[];
}

/** A tag whose number is one of `numbers`. With `isOptional`, the content may also appear without the tag. */
export interface TagShape {
  readonly kind: 'tag';
  readonly shape: Shape;
  readonly numbers: Ranges;
  readonly isOptional: boolean;
  /** If several numbers are allowed, the name of the property that holds the number that was read. */
  readonly numberAs?: 'tag' | 'kind';
  /** Whether the content's properties are copied into the same object as the number, instead of nested in `value`. */
  readonly isSpliced?: boolean;
}

/** A user's function from the option `convert`, identified by its module and its exported name. */
export interface Converter {
  readonly module: string;
  readonly name: string;
}

interface Wrapper<Kind extends string> {
  readonly kind: Kind;
  readonly shape: Shape;
}

/**
 * A shape describes how some CBOR data is read, and what value is returned for it.
 *
 * Most shapes read exactly one item. A record, a tuple, a literal, a repeat and a union of groups are item sequences,
 * which may read any number of items from the enclosing array.
 */
export type Shape =
  | { readonly kind: 'scalar'; readonly scalar: Scalar }
  /** Reads the definition that has this id. */
  | { readonly kind: 'call'; readonly id: number }
  /** Returns a fixed value, and consumes no input. */
  | { readonly kind: 'literal'; readonly value: boolean | null }
  | { readonly kind: 'tuple'; readonly items: readonly Shape[] }
  | RecordShape
  | RepeatShape
  | MapShape
  | UnionShape
  | TagShape
  | Wrapper<'array'>
  /** A byte string that contains an encoded item, or a CBOR sequence. */
  | (Wrapper<'embedded'> & { readonly sizes: Ranges; readonly isSequence: boolean })
  /** A text string that encodes bytes, for example in base64. The decoded bytes are read as the inner shape. */
  | (Wrapper<'encoded'> & { readonly encoding: TextEncoding })
  /**
   * A Plutus constructor, whose inner shape is the array of its fields. Without `index` it accepts any constructor, and
   * its value is `{ constr, fields }`.
   */
  | (Wrapper<'constr'> & { readonly index?: number })
  /** An item that must also match `other`, or with `isNegated`, must not match it. */
  | (Wrapper<'checked'> & { readonly other: Shape; readonly isNegated: boolean })
  /** Returns `{ value, bytes }`, for the option `keepBytes`. */
  | Wrapper<'kept'>
  | (Wrapper<'converted'> & { readonly converter: Converter })
  /** Returns the item's bytes, for the option `skip`. The inner shape is used only for lookahead and in attempts. */
  | Wrapper<'skipped'>
  // Only planning creates the remaining shapes.
  /**
   * Adds a `kind` property. With `isSpliced`, the value is `{ kind, ...inner }`, and otherwise
   * `{ kind, value: inner }`.
   */
  | (Wrapper<'labelled'> & { readonly label: Label; readonly isSpliced: boolean })
  | Wrapper<'nullable'>
  /** An item sequence that must reach the end of its array. */
  | Wrapper<'last'>;

export type ShapeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

/**
 * A definition: a shape that gets its own function in the output. It is either a whole rule, or a helper that reads a
 * piece of one.
 */
export interface Definition {
  readonly id: number;
  readonly shape: Shape;
  /** The name of the rule, which the function's error messages report. */
  readonly rule: string;
  /** The words from which the names of the function and its type are built. */
  readonly words: string;
  /** The name by which options refer to the rule. A helper has none. */
  readonly key?: string;
  /** The name that the option `rename` has given it. */
  readonly name?: string;
  readonly at: SchemaPosition;
  /** The rule's source text, which becomes its doc comment. A helper has none. */
  readonly source?: string;
  /** An exported definition gets a `read…` function, and a root gets a `decode…` function as well. */
  readonly visibility: 'root' | 'exported' | 'private';
  /** Whether the rule is a group, which is an item sequence. As a root, it decodes a CBOR sequence. */
  readonly isGroup?: boolean;
  /** The names of the rule's values, as in `&(a: 1, b: 2)`. They are exported as a constant object. */
  readonly names?: readonly (readonly [name: string, value: Constant])[];
}

/** Definitions by id. The order matters: if two would get the same name, the earlier one keeps it. */
export type Definitions = ReadonlyMap<number, Definition>;

export const byId = (all: readonly Definition[]): Definitions => new Map(all.map((each) => [each.id, each]));

/** Returns the ids of the exported definitions, including the roots. */
export const exportedOf = (definitions: Definitions): number[] =>
  [...definitions.values()].filter(({ visibility }) => visibility !== 'private').map(({ id }) => id);

/** The shape that matches no data. */
export const NEVER: Shape = { kind: 'union', alternatives: [], isGroup: false };

/** Returns a copy of a shape in which `change` has been applied to each direct child. */
export function mapChildren(shape: Shape, change: (child: Shape) => Shape): Shape {
  const within = <T extends { shape: Shape }>(holder: T): T => ({ ...holder, shape: change(holder.shape) });
  switch (shape.kind) {
    case 'scalar':
    case 'call':
    case 'literal':
      return shape;
    case 'tuple':
      return { ...shape, items: shape.items.map((item) => change(item)) };
    case 'record':
      return { ...shape, parts: shape.parts.map(within) };
    case 'map': {
      const fields = shape.fields.map(within);
      const wildcards = shape.wildcards.map((each) => within({ ...each, key: change(each.key) }));
      return { ...shape, fields, wildcards, known: shape.known && within(shape.known) };
    }
    case 'union':
      return { ...shape, alternatives: shape.alternatives.map(within) };
    case 'checked':
      return within({ ...shape, other: change(shape.other) });
    default:
      // A new kind of shape that has no `shape` property fails to compile here, until it is given its own case.
      return within(shape);
  }
}

export function childrenOf(shape: Shape): Shape[] {
  const children: Shape[] = [];
  mapChildren(shape, (child) => (children.push(child), child));
  return children;
}

/**
 * Returns a string that is equal for shapes that read the same data and return the same values. `idOf` maps the id of
 * each call to a canonical one, so that calls to equivalent definitions compare as equal.
 */
export const identityOfShape = (shape: Shape, idOf = (id: number): number => id): string =>
  JSON.stringify(shape, (key, value) => {
    if (key === 'comment' || key === 'origin') return undefined;
    if (key === 'id') return idOf(value);
    if (typeof value === 'bigint' || value === Infinity || Object.is(value, -0)) return [typeof value, `${value}`];
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });

/**
 * Returns the inner shape of a wrapper that adds nothing to the value, such as the array around a record. Returns
 * `undefined` for any other shape.
 */
export function contentOf(shape: Shape): Shape | undefined {
  const isPlainTag = shape.kind === 'tag' && !shape.numberAs;
  const isPlainConstr = shape.kind === 'constr' && shape.index !== undefined;
  const addsNothing = isPlainTag || isPlainConstr || ['array', 'embedded', 'checked', 'last'].includes(shape.kind);
  return addsNothing && 'shape' in shape ? shape.shape : undefined;
}

/**
 * Returns the core of a shape: the one that produces its value, after removing every wrapper that adds nothing to it.
 * If `definitions` is passed, calls are followed too.
 */
export function coreOf(shape: Shape, definitions?: Definitions): Shape {
  let core = shape;
  for (let inner; (inner = core.kind === 'call' ? definitions?.get(core.id)!.shape : contentOf(core));) core = inner;
  return core;
}

/** Whether a shape is an item sequence, which may read any number of items instead of exactly one. */
export function isItemSequence(shape: Shape, definitions: Definitions): boolean {
  if (shape.kind === 'call') return isItemSequence(definitions.get(shape.id)!.shape, definitions);
  if (shape.kind === 'labelled') return isItemSequence(shape.shape, definitions);
  return shape.kind === 'union' ? shape.isGroup : ['record', 'tuple', 'literal', 'repeat', 'last'].includes(shape.kind);
}

export const constantOfShape = (shape: Shape | undefined): Constant | undefined =>
  shape?.kind === 'scalar' ? constantOfScalar(shape.scalar) : undefined;

/**
 * Whether a default value can be emitted as a literal. Any other default, such as one that needs a `kind`, is produced
 * at run time by decoding its CBOR encoding.
 */
export function isLiteralOf(shape: Shape, fallback: Fallback): boolean {
  const core = coreOf(shape);
  if (!('value' in fallback)) {
    return core.kind === 'repeat' || (core.kind === 'map' && core.wildcards[0].form === 'pairs');
  }
  if (fallback.type === 'int' && !areSafe(singleton(fallback.value))) return false;
  const isPrimitive = fallback.type === 'simple' ? isPrimitiveSimple(fallback.value) : fallback.type !== 'bytes';
  return isPrimitive && shape.kind === 'scalar' && shape.scalar.kind === fallback.type;
}

/** Returns the names of the properties that collect a map's wildcard pairs. */
export const listsOf = (map: MapShape): string[] => [...new Set(map.wildcards.map(({ list }) => list))];

/** Whether a map is a table: it has no fields and only one list of pairs, so that list is its whole value. */
export const isTable = (map: MapShape): boolean => map.fields.length === 0 && listsOf(map).length === 1;

export type OwnProperty = Property & { readonly isOptional: boolean };

/**
 * Returns the properties that come from a record's items or a map's fields. A property that has a default value is
 * never optional.
 */
export function propertiesOf(shape: RecordShape | MapShape, definitions?: Definitions): OwnProperty[] {
  if (shape.kind === 'map') {
    return shape.fields.map((each) => ({ ...each, isOptional: !each.isRequired && !each.fallback }));
  }
  return shape.parts.flatMap((part): OwnProperty[] => {
    if (part.role !== 'optional') return part.role === 'field' ? [{ ...part, isOptional: false }] : [];
    const inner = propertiesOf(coreOf(part.shape, definitions) as RecordShape, definitions);
    return inner.map((each) => ({ ...each, isOptional: !each.fallback }));
  });
}
