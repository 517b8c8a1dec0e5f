// Computes and compares FIRST sets. As in an LL parser, a shape's FIRST set holds the items that it can begin with. If
// the sets of two alternatives do not overlap, lookahead can choose between them without backtracking.
import { CborSimpleValue } from '../../format/enums';
import type { Next } from '../../match/look';
import { Cost } from '../limits';
import { INTEGERS, only, overlap, type Range, type Ranges, union, UNSIGNED } from '../ranges';
import { type Constant, isOnlySized, isWord, type Scalar } from '../scalars';
import {
  childrenOf,
  type Definitions,
  type MapShape,
  type Shape,
  type Start,
  type StartKind,
  type Starts,
} from '../shapes';
import { closure } from './graph';

/** 2^53. In a FIRST set it also stands for every larger integer, because a `number` cannot tell those apart. */
export const UNSAFE = 0x20_0000_0000_0000n;

const one = (kind: StartKind, start: Start = {}): Starts => new Map([[kind, start]]);

/** The FIRST set that holds only the end of the enclosing container. */
export const END: Starts = /* @__PURE__ */ one('end');

export const ITEM_KINDS = 'int bytes text array map tag float false true null undefined simple'.split(' ') as Next[];

/** The FIRST set of a shape, and whether the shape can also match zero items. */
export interface Beginning {
  readonly starts: Starts;
  readonly mayBeEmpty: boolean;
}

const clamp = (value: bigint): bigint => (value > UNSAFE ? UNSAFE : value < -UNSAFE ? -UNSAFE : value);
const within = (ranges: Ranges): Start => ({
  ranges: union(ranges.map(([min, max]): Range => [clamp(min), clamp(max)])),
});

/** Returns the size of a FIRST set, which is the cost of iterating over it. */
export function weightOf(starts: Starts): number {
  let weight = 0;
  for (const { ranges, texts, first } of starts.values()) {
    weight += ranges?.length ?? texts?.size ?? (first ? weightOf(first) : 1);
  }
  return weight;
}

function mergeKin(all: readonly Start[]): Start {
  if (all.length === 1) return all[0];
  if (all.every(({ ranges }) => ranges)) return { ranges: union(all.flatMap(({ ranges }) => ranges!)) };
  if (all.every(({ texts }) => texts)) return { texts: new Set(all.flatMap(({ texts }) => [...texts!])) };
  return all.every(({ first }) => first) ? { first: merge(all.map(({ first }) => first!)) } : {};
}

/** Returns the union of FIRST sets. */
export function merge(all: readonly Starts[]): Starts {
  const byKind = new Map<StartKind, Start[]>();
  for (const starts of all) {
    for (const [kind, start] of starts) (byKind.get(kind) ?? byKind.set(kind, []).get(kind)!).push(start);
  }
  return new Map([...byKind].map(([kind, kin]) => [kind, mergeKin(kin)]));
}

function kinOverlap(a: Start, b: Start): boolean {
  if (a.ranges && b.ranges) return overlap(a.ranges, b.ranges);
  if (!a.texts || !b.texts) return !a.first || !b.first || overlaps(a.first, b.first);
  for (const text of a.texts) if (b.texts.has(text)) return true;
  return false;
}

/** Whether some item could be in both FIRST sets. */
export function overlaps(left: Starts, right: Starts): boolean {
  for (const [kind, start] of left) if (right.has(kind) && kinOverlap(start, right.get(kind)!)) return true;
  return false;
}

/**
 * Returns the least detailed lookahead that still tells `own` from its competitors. In `0..9 / text`, it is enough to
 * test for an integer. The omitted details are checked when the item is read, which produces a better error.
 */
export function tellingPart(own: Starts, rivals: readonly Starts[]): Starts {
  const telling = [...own].map(([kind, start]): [StartKind, Start] => {
    const apart = rivals.map((rival) => rival.get(kind)!).filter((other) => other && !kinOverlap(start, other));
    // A Plutus constructor is also a tag, so the tag numbers are needed to tell the two apart.
    if (kind === 'tag' && rivals.some((rival) => rival.has('constr'))) return [kind, start];
    if (apart.length === 0) return [kind, {}];
    return [
      kind,
      start.first
        ? {
            first: tellingPart(
              start.first,
              apart.map(({ first }) => first!),
            ),
          }
        : start,
    ];
  });
  return new Map(telling);
}

const simpleKind = (value: number): Next =>
  (['false', 'true', 'null', 'undefined'] as const)[value - CborSimpleValue.False] ?? 'simple';

export function startsOfConstant(constant: Constant): Starts {
  if (constant.type === 'int') return one('int', within(only(constant.value)));
  if (constant.type === 'text') return one('text', { texts: new Set([constant.value]) });
  return one(constant.type === 'simple' ? simpleKind(constant.value) : constant.type);
}

function startsOfScalar(scalar: Scalar): Starts {
  switch (scalar.kind) {
    case 'any':
      return new Map(ITEM_KINDS.map((kind) => [kind, {}]));
    case 'int':
      return one('int', within(scalar.ranges));
    case 'bignum':
      return one('tag', within(only(BigInt(scalar.tag))));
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
export function isKnownByLooking(shape: Shape, definitions: Definitions): boolean {
  const within = (each: Shape): Shape[] => {
    if (each.kind === 'call') return [definitions.get(each.id)!.shape];
    return each.kind === 'union' || each.kind === 'labelled' ? childrenOf(each) : [];
  };
  return [...closure([shape], within)].every((each) => {
    if (each.kind !== 'scalar') return ['call', 'union', 'labelled'].includes(each.kind);
    const { scalar } = each;
    if (scalar.kind === 'simple') return scalar.values.every(isWord);
    if (scalar.kind === 'text' && scalar.values) return true;
    if (scalar.kind === 'text' || scalar.kind === 'bytes') return isOnlySized(scalar) && scalar.sizes === UNSIGNED;
    const isExact = (bound: bigint): boolean => INTEGERS[0].includes(bound) || (bound > -UNSAFE && bound < UNSAFE - 1n);
    return (
      scalar.kind === 'int' &&
      scalar.tests.length === 0 &&
      scalar.ranges.every(([min, max]) => min < UNSAFE && max > -UNSAFE && isExact(min) && isExact(max))
    );
  });
}

/** Computes the FIRST set of each shape once. The recursion ends because the front end has rejected left recursion. */
export class Beginnings {
  readonly #definitions: Definitions;
  readonly #spend: (work: number) => void;
  readonly #known = [new Map<Shape, Beginning>(), new Map<Shape, Beginning>()];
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
  of(shape: Shape, looksInside = true): Beginning {
    const known = this.#known[Number(looksInside)];
    if (!known.has(shape)) known.set(shape, this.#find(shape, looksInside));
    return known.get(shape)!;
  }

  /** Returns the FIRST set of a shape that is followed by `then`, which matters if the shape can match zero items. */
  followedBy(shape: Shape, then: Starts, looksInside = true): Starts {
    const { starts, mayBeEmpty } = this.of(shape, looksInside);
    return mayBeEmpty ? this.merge([starts, then]) : starts;
  }

  merge(all: readonly Starts[]): Starts {
    if (all.length === 1) return all[0];
    this.#spend(Cost.Merge * all.reduce((sum, starts) => sum + weightOf(starts), 0));
    return merge(all);
  }

  #find(shape: Shape, looksInside: boolean): Beginning {
    const item = (...all: Starts[]): Beginning => ({ starts: this.merge(all), mayBeEmpty: false });
    const of = (inner: Shape): Beginning => this.of(inner, looksInside);
    switch (shape.kind) {
      case 'scalar':
        return item(startsOfScalar(shape.scalar));
      case 'call':
        return of(this.#definitions.get(shape.id)!.shape);
      case 'array':
        return item(one('array', { first: looksInside ? this.followedBy(shape.shape, END, false) : undefined }));
      case 'map': {
        const tellsKeys = looksInside && (this.#isExact || !shape.known);
        return item(one('map', { first: tellsKeys ? this.#firstKeys(shape) : undefined }));
      }
      case 'embedded':
        return item(one('bytes'));
      case 'encoded':
        return item(one('text'));
      case 'constr':
        return item(one('constr', within(shape.index === undefined ? UNSIGNED : only(BigInt(shape.index)))));
      case 'tag':
        return item(one('tag', within(shape.numbers)), ...(shape.isOptional ? [of(shape.shape).starts] : []));
      case 'nullable':
        return item(one('null'), of(shape.shape).starts);
      case 'repeat':
        return { starts: of(shape.shape).starts, mayBeEmpty: shape.min === 0 || of(shape.shape).mayBeEmpty };
      case 'union': {
        const all = shape.alternatives.map((alternative) => of(alternative.shape));
        return { starts: this.merge(all.map(({ starts }) => starts)), mayBeEmpty: all.some((each) => each.mayBeEmpty) };
      }
      case 'literal':
        return this.#ofRun([], of);
      case 'tuple':
        return this.#ofRun(
          shape.items.map((inner) => ({ role: 'field', shape: inner })),
          of,
        );
      case 'record':
        return this.#ofRun(shape.parts, of);
      case 'checked':
      case 'kept':
      case 'converted':
      case 'skipped':
      case 'labelled':
      case 'last':
        return of(shape.shape);
    }
  }

  #ofRun(parts: readonly { role: string; shape: Shape }[], of: (shape: Shape) => Beginning): Beginning {
    const needed = parts.findIndex(({ role, shape }) => role !== 'optional' && !of(shape).mayBeEmpty);
    const leading = needed < 0 ? parts : parts.slice(0, needed + 1);
    return { starts: this.merge(leading.map(({ shape }) => of(shape).starts)), mayBeEmpty: needed < 0 };
  }

  #firstKeys({ fields, wildcards }: MapShape): Starts {
    const mayBeEmpty = !fields.some(({ isRequired }) => isRequired) && !wildcards.some(({ min }) => min > 0);
    return this.merge([
      ...(mayBeEmpty ? [END] : []),
      ...fields.flatMap(({ keys }) => keys.map(startsOfConstant)),
      ...wildcards.map(({ key }) => this.of(key, false).starts),
    ]);
  }
}
