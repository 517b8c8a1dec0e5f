// Computes and compares FIRST sets. As in an LL parser, a shape's FIRST set holds the items that it can begin with. If
// the sets of two alternatives do not overlap, lookahead can choose between them without backtracking.
import { CborSimpleValue } from '../../../core/format/enums';
import type { Next } from '../../../toolkit/cursor/lookahead';
import { Cost } from '../limits';
import { INTEGERS, overlap, type Range, type Ranges, singleton, union, UNSIGNED } from '../ranges';
import { type Constant, isOnlySized, isPrimitiveSimple, type Scalar } from '../scalars';
import {
  childrenOf,
  type Definitions,
  type FirstSet,
  type FirstSetEntry,
  type LookaheadKind,
  type MapShape,
  type Shape,
} from '../shapes';
import { closure } from './graph';

/** 2^53. In a FIRST set it also stands for every larger integer, because a `number` cannot tell those apart. */
export const MIN_UNSAFE_INTEGER = 0x20_0000_0000_0000n;

const one = (kind: LookaheadKind, entry: FirstSetEntry = {}): FirstSet => new Map([[kind, entry]]);

/** The FIRST set that holds only the end of the enclosing container. */
export const END: FirstSet = /* @__PURE__ */ one('end');

export const ITEM_KINDS = 'int bytes text array map tag float false true null undefined simple'.split(' ') as Next[];

/** The FIRST set of a shape, and whether the shape can also match zero items. */
export interface FirstSetInfo {
  readonly firstSet: FirstSet;
  readonly mayBeEmpty: boolean;
}

const clamp = (value: bigint): bigint =>
  value > MIN_UNSAFE_INTEGER ? MIN_UNSAFE_INTEGER : value < -MIN_UNSAFE_INTEGER ? -MIN_UNSAFE_INTEGER : value;
const within = (ranges: Ranges): FirstSetEntry => ({
  ranges: union(ranges.map(([min, max]): Range => [clamp(min), clamp(max)])),
});

/** Returns the size of a FIRST set, which is the cost of iterating over it. */
export function weightOf(firstSet: FirstSet): number {
  let weight = 0;
  for (const { ranges, texts, first } of firstSet.values()) {
    weight += ranges?.length ?? texts?.size ?? (first ? weightOf(first) : 1);
  }
  return weight;
}

function mergeEntries(all: readonly FirstSetEntry[]): FirstSetEntry {
  if (all.length === 1) return all[0];
  if (all.every(({ ranges }) => ranges)) return { ranges: union(all.flatMap(({ ranges }) => ranges!)) };
  if (all.every(({ texts }) => texts)) return { texts: new Set(all.flatMap(({ texts }) => [...texts!])) };
  return all.every(({ first }) => first) ? { first: merge(all.map(({ first }) => first!)) } : {};
}

/** Returns the union of FIRST sets. */
export function merge(all: readonly FirstSet[]): FirstSet {
  const byKind = new Map<LookaheadKind, FirstSetEntry[]>();
  for (const firstSet of all) {
    for (const [kind, entry] of firstSet) (byKind.get(kind) ?? byKind.set(kind, []).get(kind)!).push(entry);
  }
  return new Map([...byKind].map(([kind, entries]) => [kind, mergeEntries(entries)]));
}

function entriesOverlap(a: FirstSetEntry, b: FirstSetEntry): boolean {
  if (a.ranges && b.ranges) return overlap(a.ranges, b.ranges);
  if (!a.texts || !b.texts) return !a.first || !b.first || overlaps(a.first, b.first);
  for (const text of a.texts) if (b.texts.has(text)) return true;
  return false;
}

/** Whether some item could be in both FIRST sets. */
export function overlaps(left: FirstSet, right: FirstSet): boolean {
  for (const [kind, entry] of left) if (right.has(kind) && entriesOverlap(entry, right.get(kind)!)) return true;
  return false;
}

/**
 * Returns the least detailed lookahead that still tells `own` from its competitors. In `0..9 / text`, it is enough to
 * test for an integer. The omitted details are checked when the item is read, which produces a better error.
 */
export function minimalLookahead(own: FirstSet, competitors: readonly FirstSet[]): FirstSet {
  const minimal = [...own].map(([kind, entry]): [LookaheadKind, FirstSetEntry] => {
    const disjoint = competitors
      .map((competitor) => competitor.get(kind)!)
      .filter((other) => other && !entriesOverlap(entry, other));
    // A Plutus constructor is also a tag, so the tag numbers are needed to tell the two apart.
    if (kind === 'tag' && competitors.some((competitor) => competitor.has('constr'))) return [kind, entry];
    if (disjoint.length === 0) return [kind, {}];
    return [
      kind,
      entry.first
        ? {
            first: minimalLookahead(
              entry.first,
              disjoint.map(({ first }) => first!),
            ),
          }
        : entry,
    ];
  });
  return new Map(minimal);
}

const simpleKind = (value: number): Next =>
  (['false', 'true', 'null', 'undefined'] as const)[value - CborSimpleValue.False] ?? 'simple';

export function firstSetOfConstant(constant: Constant): FirstSet {
  if (constant.type === 'int') return one('int', within(singleton(constant.value)));
  if (constant.type === 'text') return one('text', { texts: new Set([constant.value]) });
  return one(constant.type === 'simple' ? simpleKind(constant.value) : constant.type);
}

function firstSetOfScalar(scalar: Scalar): FirstSet {
  switch (scalar.kind) {
    case 'any':
      return new Map(ITEM_KINDS.map((kind) => [kind, {}]));
    case 'int':
      return one('int', within(scalar.ranges));
    case 'bignum':
      return one('tag', within(singleton(BigInt(scalar.tag))));
    case 'integer':
      return merge([one('int', within(INTEGERS)), one('tag', within([[2n, 3n]]))]);
    case 'text':
      return one('text', { texts: scalar.values && new Set(scalar.values) });
    case 'simple':
      return new Map(scalar.values.map((value) => [simpleKind(value), {}]));
    case 'float':
      return one('float');
    case 'bytes':
    case 'utf8':
      return one('bytes');
  }
}

/** Whether lookahead alone proves that an item matches a shape. That is true of `text`, but not of `text .size 2`. */
export function isProvenByLookahead(shape: Shape, definitions: Definitions): boolean {
  const within = (each: Shape): Shape[] => {
    if (each.kind === 'call') return [definitions.get(each.id)!.shape];
    return each.kind === 'union' || each.kind === 'labelled' ? childrenOf(each) : [];
  };
  return [...closure([shape], within)].every((each) => {
    if (each.kind !== 'scalar') return ['call', 'union', 'labelled'].includes(each.kind);
    const { scalar } = each;
    if (scalar.kind === 'simple') return scalar.values.every(isPrimitiveSimple);
    if (scalar.kind === 'text' && scalar.values) return true;
    if (scalar.kind === 'text' || scalar.kind === 'bytes') return isOnlySized(scalar) && scalar.sizes === UNSIGNED;
    const isExact = (bound: bigint): boolean =>
      INTEGERS[0].includes(bound) || (bound > -MIN_UNSAFE_INTEGER && bound < MIN_UNSAFE_INTEGER - 1n);
    return (
      scalar.kind === 'int' &&
      scalar.tests.length === 0 &&
      scalar.ranges.every(
        ([min, max]) => min < MIN_UNSAFE_INTEGER && max > -MIN_UNSAFE_INTEGER && isExact(min) && isExact(max),
      )
    );
  });
}

/** Computes the FIRST set of each shape once. The recursion ends because the front end has rejected left recursion. */
export class FirstSets {
  readonly #definitions: Definitions;
  readonly #spend: (work: number) => void;
  readonly #caches = [new Map<Shape, FirstSetInfo>(), new Map<Shape, FirstSetInfo>()];
  readonly #isExact: boolean;

  /**
   * `spend` charges work to the comparison budget. With `isExact`, a map that skips unknown keys is assumed to begin
   * with a known key.
   */
  constructor(definitions: Definitions, spend: (work: number) => void, isExact = false) {
    this.#isExact = isExact;
    this.#definitions = definitions;
    this.#spend = spend;
  }

  /** With `looksInside`, the entries for arrays and maps also describe their first item or key. */
  of(shape: Shape, looksInside = true): FirstSetInfo {
    const known = this.#caches[Number(looksInside)];
    if (!known.has(shape)) known.set(shape, this.#find(shape, looksInside));
    return known.get(shape)!;
  }

  /** Returns the FIRST set of a shape that is followed by `then`, which matters if the shape can match zero items. */
  followedBy(shape: Shape, then: FirstSet, looksInside = true): FirstSet {
    const { firstSet, mayBeEmpty } = this.of(shape, looksInside);
    return mayBeEmpty ? this.merge([firstSet, then]) : firstSet;
  }

  merge(all: readonly FirstSet[]): FirstSet {
    if (all.length === 1) return all[0];
    this.#spend(Cost.Merge * all.reduce((sum, firstSet) => sum + weightOf(firstSet), 0));
    return merge(all);
  }

  #find(shape: Shape, looksInside: boolean): FirstSetInfo {
    const item = (...all: FirstSet[]): FirstSetInfo => ({ firstSet: this.merge(all), mayBeEmpty: false });
    const of = (inner: Shape): FirstSetInfo => this.of(inner, looksInside);
    switch (shape.kind) {
      case 'scalar':
        return item(firstSetOfScalar(shape.scalar));
      case 'call':
        return of(this.#definitions.get(shape.id)!.shape);
      case 'array':
        return item(one('array', { first: looksInside ? this.followedBy(shape.shape, END, false) : undefined }));
      case 'map': {
        const knowsFirstKeys = looksInside && (this.#isExact || !shape.known);
        return item(one('map', { first: knowsFirstKeys ? this.#firstKeys(shape) : undefined }));
      }
      case 'embedded':
        return item(one('bytes'));
      case 'encoded':
        return item(one('text'));
      case 'constr':
        return item(one('constr', within(shape.index === undefined ? UNSIGNED : singleton(BigInt(shape.index)))));
      case 'tag':
        return item(one('tag', within(shape.numbers)), ...(shape.isOptional ? [of(shape.shape).firstSet] : []));
      case 'nullable':
        return item(one('null'), of(shape.shape).firstSet);
      case 'repeat':
        return { firstSet: of(shape.shape).firstSet, mayBeEmpty: shape.min === 0 || of(shape.shape).mayBeEmpty };
      case 'union': {
        const all = shape.alternatives.map((alternative) => of(alternative.shape));
        return {
          firstSet: this.merge(all.map(({ firstSet }) => firstSet)),
          mayBeEmpty: all.some((each) => each.mayBeEmpty),
        };
      }
      case 'literal':
        return this.#ofSequence([], of);
      case 'tuple':
        return this.#ofSequence(
          shape.items.map((inner) => ({ role: 'field', shape: inner })),
          of,
        );
      case 'record':
        return this.#ofSequence(shape.parts, of);
      case 'checked':
      case 'kept':
      case 'converted':
      case 'skipped':
      case 'labelled':
      case 'last':
        return of(shape.shape);
    }
  }

  #ofSequence(parts: readonly { role: string; shape: Shape }[], of: (shape: Shape) => FirstSetInfo): FirstSetInfo {
    const needed = parts.findIndex(({ role, shape }) => role !== 'optional' && !of(shape).mayBeEmpty);
    const leading = needed < 0 ? parts : parts.slice(0, needed + 1);
    return { firstSet: this.merge(leading.map(({ shape }) => of(shape).firstSet)), mayBeEmpty: needed < 0 };
  }

  #firstKeys({ fields, wildcards }: MapShape): FirstSet {
    const mayBeEmpty = !fields.some(({ isRequired }) => isRequired) && !wildcards.some(({ min }) => min > 0);
    return this.merge([
      ...(mayBeEmpty ? [END] : []),
      ...fields.flatMap(({ keys }) => keys.map(firstSetOfConstant)),
      ...wildcards.map(({ key }) => this.of(key, false).firstSet),
    ]);
  }
}
