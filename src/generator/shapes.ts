// What a front end gives the generator, and what each stage of the plan gives the next. A shape says how some data is
// read and what value it gives. Shapes never change: a stage returns new ones. docs/architecture.md lists the terms.
import type { TextEncoding } from '../match/encodings';
import type { Next } from '../match/look';
import type { At } from './fault';
import { areSafe, only, type Ranges } from './ranges';
import type { TableForm } from './representation';
import { type Constant, constantOfScalar, isWord, type Scalar } from './scalars';

/** The value of the property `kind`. */
export type Label = string | number;

/** What is known of one kind of item that may come next. A missing field says nothing. */
export interface Start {
  /** Its value, tag number or constructor index. All that is not safe counts as ±2^53. */
  readonly ranges?: Ranges;
  readonly texts?: ReadonlySet<string>;
  /** The first item of an array, or the first key of a map. */
  readonly first?: Starts;
}

export type StartKind = Next | 'constr';
export type Starts = ReadonlyMap<StartKind, Start>;

/** When to read something that need not be there. Without one, it is read whenever an item is next. */
export interface Decision {
  /** What must be next. */
  readonly lookahead?: Starts;
  /** Whether looking is not enough, as between `[int, int]` and `[int, text]`, so that it needs a trial. */
  readonly isTried: boolean;
  /** Whether the trial needs no look inside skipped rules, as the constant decides `[skipped, 0] / [skipped, 1]`. */
  readonly passesSkipped?: boolean;
  /** Whether it is first tried with no unknown key passed over, so that `{a: int} / {a: int, b: int}` can give its `b`. */
  readonly prefersExact?: boolean;
  /** What must be next for that first try, if the alternative may take no item, since a trial then always succeeds. */
  readonly exactLookahead?: Starts;
}

/** A property of an object. */
export interface Property {
  readonly name: string;
  readonly shape: Shape;
  /** The rule in whose text it stands, by which it can be renamed. */
  readonly origin?: string;
  /** What it is when the data leaves it out. */
  readonly fallback?: Fallback;
  /** The text for its doc comment. */
  readonly comment?: string;
}

export type Fallback = Constant | { readonly type: 'empty array' | 'empty map' };

/** Some of an array's items: a property, a constant that is only checked, or a record that may be missing. */
export type Part =
  | ({ readonly role: 'field' } & Property)
  | { readonly role: 'constant'; readonly shape: Shape }
  | { readonly role: 'optional'; readonly shape: Shape; readonly decision?: Decision };

export interface Alternative {
  readonly shape: Shape;
  /** The first choice for its `kind`. */
  readonly name?: string;
  /** Whether that name is the schema's own, as `hash` is and `bytes` is not. */
  readonly isNamed: boolean;
  readonly decision?: Decision;
}

/** One alternative of one of a map's `choices`, by their indexes. */
export interface Branch {
  readonly choice: number;
  readonly alternative: number;
}

/** A map's pair with a fixed key, which may have several spellings. */
export interface Field extends Property {
  readonly keys: readonly Constant[];
  readonly isRequired: boolean;
  /** Whether a value that does not match is an error, and is not left to a wildcard. */
  readonly isCut: boolean;
  /**
   * In `{? (5 => bytes // 6 => bytes), * int => any}`, only the end of the map shows whether 6 is this field. Its pair is
   * held until then, and goes to the wildcard with this index unless all these branches have won.
   */
  readonly held?: { readonly wildcard: number; readonly branches: readonly Branch[] };
  readonly decision?: Decision;
}

/** A map's pairs whose keys have a type, as in `* text => int`. */
export interface Wildcard {
  readonly key: Shape;
  readonly shape: Shape;
  readonly min: number;
  readonly max: number;
  readonly isCut: boolean;
  /** The property that its pairs go to. Those that would be confused there are moved to others. */
  readonly list: string;
  /** What that property is. The plan says. */
  readonly form?: TableForm;
  readonly decision?: Decision;
}

/** Which members a map must have together. A member is given by its index among the fields or the wildcards. */
export type Condition =
  | { readonly kind: 'field' | 'wildcard'; readonly index: number }
  | { readonly kind: 'all' | 'any' | 'none'; readonly conditions: readonly Condition[] };

/** An object of several of an array's items. */
export interface RecordShape {
  readonly kind: 'record';
  readonly parts: readonly Part[];
  readonly label?: Label;
}

export interface RepeatShape {
  readonly kind: 'repeat';
  readonly shape: Shape;
  readonly min: number;
  readonly max: number;
  readonly decision?: Decision;
  /** Whether its shape may take no item, as in `[* (? int)]`. */
  readonly mayStall?: boolean;
}

export interface MapShape {
  readonly kind: 'map';
  readonly fields: readonly Field[];
  readonly wildcards: readonly Wildcard[];
  readonly conditions: readonly Condition[];
  /** For each choice that has a held field: when each of its alternatives wins, if no earlier one has. */
  readonly choices: readonly (readonly Condition[])[];
  /** If unknown keys are passed over: the keys that are known, besides those that always find their field. */
  readonly known?: { readonly shape: Shape; readonly decision?: Decision };
  /** Keys that no wildcard may take. In `{? (1: int, 2: int), * int => any}` without its group, they are 1 and 2. */
  readonly lockedKeys: readonly Constant[];
  readonly label?: Label;
}

export interface UnionShape {
  readonly kind: 'union';
  readonly alternatives: readonly Alternative[];
  /** Whether its alternatives are runs, as in `[0, a // 1, b]`. */
  readonly isGroup: boolean;
  /** Whether the front end knows that its values need no `kind`. */
  readonly isPlain?: boolean;
  /** The order of matching, if another than that of the alternatives. `0..9 / any / 10..99` has two of those and three turns. */
  readonly turns?: readonly { readonly index: number; readonly only?: Shape }[];
}

export interface TagShape {
  readonly kind: 'tag';
  readonly shape: Shape;
  readonly numbers: Ranges;
  readonly isOptional: boolean;
  /** With several numbers, the property that says which it was, and whether the content's are spliced in beside that. */
  readonly numberAs?: 'tag' | 'kind';
  readonly isSpliced?: boolean;
}

/** A function of the user's. */
export interface Converter {
  readonly module: string;
  readonly name: string;
}

interface Around<Kind extends string> {
  readonly kind: Kind;
  readonly shape: Shape;
}

/** A record, a tuple, a literal, a repeat and a union of groups are runs: they read any count of items. Others read one. */
export type Shape =
  | { readonly kind: 'scalar'; readonly scalar: Scalar }
  | { readonly kind: 'call'; readonly id: number }
  /** Reads nothing. */
  | { readonly kind: 'literal'; readonly value: boolean | null }
  | { readonly kind: 'tuple'; readonly items: readonly Shape[] }
  | RecordShape
  | RepeatShape
  | MapShape
  | UnionShape
  | TagShape
  | Around<'array'>
  | (Around<'embedded'> & { readonly sizes: Ranges; readonly isSequence: boolean })
  /** A text that stands for a byte string of its shape. */
  | (Around<'encoded'> & { readonly encoding: TextEncoding })
  /** Of Plutus, around the array of its fields. With no index it is any, and its value is `{ constr, fields }`. */
  | (Around<'constr'> & { readonly index?: number })
  /** An item that also matches `other`, or if negated, does not. */
  | (Around<'checked'> & { readonly other: Shape; readonly isNegated: boolean })
  | Around<'kept'>
  | (Around<'converted'> & { readonly converter: Converter })
  /** Its shape is for looking ahead, and for trials. */
  | Around<'skipped'>
  // Only the plan makes the rest.
  | (Around<'labelled'> & { readonly label: Label; readonly isSpliced: boolean })
  | Around<'nullable'>
  /** A run that must reach the end of its array. */
  | Around<'last'>;

export type ShapeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

/** One function of the output. */
export interface Definition {
  readonly id: number;
  readonly shape: Shape;
  /** The rule that its errors name, and the words that its own name is made of. */
  readonly rule: string;
  readonly words: string;
  /** What options call it, if it is all of a rule; and the name that `rename` has given it. */
  readonly key?: string;
  readonly name?: string;
  readonly at: At;
  /** The text for its doc comment. A definition that is only a part of a rule has none. */
  readonly source?: string;
  readonly visibility: 'root' | 'exported' | 'private';
  /** Whether it is a run, so that as a root it reads a sequence. */
  readonly isGroup?: boolean;
  /** The names of its values, to export as a constant. */
  readonly names?: readonly (readonly [name: string, value: Constant])[];
}

/** By their ids. Where two would have one name, the first gets it. */
export type Definitions = ReadonlyMap<number, Definition>;

export const byId = (all: readonly Definition[]): Definitions => new Map(all.map((each) => [each.id, each]));

/** The ids of those that are exported. */
export const exportedOf = (definitions: Definitions): number[] =>
  [...definitions.values()].filter(({ visibility }) => visibility !== 'private').map(({ id }) => id);

/** What matches nothing. */
export const NEVER: Shape = { kind: 'union', alternatives: [], isGroup: false };

/** The same shape, with what `change` makes of each that is directly inside it. */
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
      // A new kind that has no `shape` does not compile here.
      return within(shape);
  }
}

export function childrenOf(shape: Shape): Shape[] {
  const children: Shape[] = [];
  mapChildren(shape, (child) => (children.push(child), child));
  return children;
}

/** Equal for shapes that read alike and give the same values. `idOf` says which calls are alike. */
export const identityOfShape = (shape: Shape, idOf = (id: number): number => id): string =>
  JSON.stringify(shape, (key, value) => {
    if (key === 'comment' || key === 'origin') return undefined;
    if (key === 'id') return idOf(value);
    if (typeof value === 'bigint' || value === Infinity || Object.is(value, -0)) return [typeof value, `${value}`];
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });

/** The shape inside one that adds nothing to the value, as an array adds nothing to its record. */
export function contentOf(shape: Shape): Shape | undefined {
  const isPlainTag = shape.kind === 'tag' && !shape.numberAs;
  const isPlainConstr = shape.kind === 'constr' && shape.index !== undefined;
  const addsNothing = isPlainTag || isPlainConstr || ['array', 'embedded', 'checked', 'last'].includes(shape.kind);
  return addsNothing && 'shape' in shape ? shape.shape : undefined;
}

/** What makes a shape's value, behind all that adds nothing to it. Given the definitions, it goes through calls too. */
export function coreOf(shape: Shape, definitions?: Definitions): Shape {
  let core = shape;
  for (let inner; (inner = core.kind === 'call' ? definitions?.get(core.id)!.shape : contentOf(core));) core = inner;
  return core;
}

/** Whether a shape may read another count of items than one. */
export function isRun(shape: Shape, definitions: Definitions): boolean {
  if (shape.kind === 'call') return isRun(definitions.get(shape.id)!.shape, definitions);
  if (shape.kind === 'labelled') return isRun(shape.shape, definitions);
  return shape.kind === 'union' ? shape.isGroup : ['record', 'tuple', 'literal', 'repeat', 'last'].includes(shape.kind);
}

export const constantOfShape = (shape: Shape | undefined): Constant | undefined =>
  shape?.kind === 'scalar' ? constantOfScalar(shape.scalar) : undefined;

/** Whether a fallback's value can simply be written. Any other, such as one that has a `kind`, is made by reading it. */
export function isLiteralOf(shape: Shape, fallback: Fallback): boolean {
  const core = coreOf(shape);
  if (!('value' in fallback)) {
    return core.kind === 'repeat' || (core.kind === 'map' && core.wildcards[0].form === 'pairs');
  }
  if (fallback.type === 'int' && !areSafe(only(fallback.value))) return false;
  const isPrimitive = fallback.type === 'simple' ? isWord(fallback.value) : fallback.type !== 'bytes';
  return isPrimitive && shape.kind === 'scalar' && shape.scalar.kind === fallback.type;
}

/** The names of a map's lists of pairs. */
export const listsOf = (map: MapShape): string[] => [...new Set(map.wildcards.map(({ list }) => list))];

/** Whether a map's value is just its pairs. */
export const isTable = (map: MapShape): boolean => map.fields.length === 0 && listsOf(map).length === 1;

export type OwnProperty = Property & { readonly isOptional: boolean };

/** The properties that the items of a record, or the fixed keys of a map, give. A fallback makes one always there. */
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
