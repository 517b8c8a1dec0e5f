// What a shape can start with.
import { CborSimpleValue } from '../../format/enums';
import type { Next } from '../../match/look';
import { only, overlap, type Range, type Ranges, union } from '../resolve/ranges';
import type { Constant, Scalar } from '../resolve/schema';
import type { Definition, Head, Heads, MapShape, Shape } from './shapes';

/** Stands for itself and all beyond it, which a `number` cannot tell apart. */
export const UNSAFE = 0x20_0000_0000_0000n;

export const END: Heads = { end: {} };

export const ITEM_KINDS: readonly Next[] = [
  'int',
  'bytes',
  'text',
  'array',
  'map',
  'tag',
  'float',
  'false',
  'true',
  'null',
  'undefined',
  'simple',
];

/** What a shape starts with if it takes an item, and whether it may take none. */
export interface Start {
  readonly heads: Heads;
  readonly mayBeEmpty: boolean;
}

export const entriesOf = (heads: Heads): [Next, Head][] => Object.entries(heads) as [Next, Head][];

const clamp = (value: bigint): bigint => (value > UNSAFE ? UNSAFE : value < -UNSAFE ? -UNSAFE : value);
const clamped = (ranges: Ranges): Ranges => union(ranges.map(([min, max]): Range => [clamp(min), clamp(max)]));

export function merge(left: Heads, right: Heads): Heads {
  const merged = { ...left };
  for (const [kind, head] of entriesOf(right)) {
    const other = left[kind];
    merged[kind] = other
      ? {
          ranges: head.ranges && other.ranges && union([...other.ranges, ...head.ranges]),
          texts: head.texts && other.texts && [...new Set([...other.texts, ...head.texts])],
          first: head.first && other.first && merge(other.first, head.first),
        }
      : head;
  }
  return merged;
}

function headsOverlap(a: Head, b: Head): boolean {
  if (a.ranges && b.ranges) return overlap(a.ranges, b.ranges);
  if (a.texts && b.texts) return a.texts.some((text) => b.texts!.includes(text));
  return !a.first || !b.first || overlaps(a.first, b.first);
}

/** Whether some item could start with both. */
export const overlaps = (left: Heads, right: Heads): boolean =>
  entriesOf(left).some(([kind, head]) => right[kind] !== undefined && headsOverlap(head, right[kind]));

/** As little of `own` as tells it from its rivals. What is left out is checked by reading, which gives a better error. */
export function tellingPart(own: Heads, rivals: readonly Heads[]): Heads {
  const telling: Heads = {};
  for (const [kind, head] of entriesOf(own)) {
    const apart = rivals.flatMap((rival) => (rival[kind] && !headsOverlap(head, rival[kind]) ? [rival[kind]] : []));
    if (apart.length === 0) telling[kind] = {};
    else {
      telling[kind] = head.first
        ? {
            first: tellingPart(
              head.first,
              apart.map(({ first }) => first!),
            ),
          }
        : head;
    }
  }
  return telling;
}

const simpleKind = (value: number): Next =>
  (['false', 'true', 'null', 'undefined'] as const)[value - CborSimpleValue.False] ?? 'simple';

export function headsOfConstant(constant: Constant): Heads {
  if (constant.type === 'int') return { int: { ranges: clamped(only(constant.value)) } };
  if (constant.type === 'text') return { text: { texts: [constant.value] } };
  return { [constant.type === 'simple' ? simpleKind(constant.value) : constant.type]: {} };
}

function headsOfScalar(scalar: Scalar): Heads {
  if (scalar.kind === 'int') return { int: { ranges: clamped(scalar.ranges) } };
  if (scalar.kind === 'bignum') return { tag: { ranges: only(BigInt(scalar.tag)) } };
  if (scalar.kind === 'text') return { text: { texts: scalar.values } };
  const kinds =
    scalar.kind === 'any' ? ITEM_KINDS : scalar.kind === 'simple' ? scalar.values.map(simpleKind) : [scalar.kind];
  return Object.fromEntries(kinds.map((kind) => [kind, {}]));
}

/** What comes first where `start` is followed by `then`. */
export const followedBy = ({ heads, mayBeEmpty }: Start, then: Heads): Heads =>
  mayBeEmpty ? merge(heads, then) : heads;

/** Works out starts, each definition's once. Left recursion has been refused, so that ends. */
export class Starts {
  readonly #known = [new Map<Definition, Start>(), new Map<Definition, Start>()];

  /** With `looksInside`, arrays and maps say what comes first in them. */
  of(shape: Shape, looksInside = true): Start {
    const item = (heads: Heads): Start => ({ heads, mayBeEmpty: false });
    switch (shape.kind) {
      case 'scalar':
        return item(headsOfScalar(shape.scalar));
      case 'call': {
        const known = this.#known[Number(looksInside)];
        if (!known.has(shape.definition)) known.set(shape.definition, this.of(shape.definition.shape, looksInside));
        return known.get(shape.definition)!;
      }
      case 'array':
        return item({ array: { first: looksInside ? followedBy(this.of(shape.shape, false), END) : undefined } });
      case 'map':
        return item({ map: { first: looksInside ? this.#firstKeys(shape) : undefined } });
      case 'embedded':
        return item({ bytes: {} });
      case 'tag':
        return item(
          merge(
            { tag: { ranges: clamped(shape.numbers) } },
            shape.isOptional ? this.of(shape.shape, looksInside).heads : {},
          ),
        );
      case 'nullable':
        return item(merge({ null: {} }, this.of(shape.shape, looksInside).heads));
      case 'repeat': {
        const { heads, mayBeEmpty } = this.of(shape.shape, looksInside);
        return { heads, mayBeEmpty: mayBeEmpty || shape.min === 0 };
      }
      case 'union': {
        const starts = shape.alternatives.map((alternative) => this.of(alternative.shape, looksInside));
        return {
          heads: starts.map(({ heads }) => heads).reduce(merge, {}),
          mayBeEmpty: starts.some(({ mayBeEmpty }) => mayBeEmpty),
        };
      }
      case 'record': {
        let heads: Heads = {};
        for (const part of shape.parts) {
          const start = this.of(part.shape, looksInside);
          heads = merge(heads, start.heads);
          if (!start.mayBeEmpty && part.role !== 'optional') return item(heads);
        }
        return { heads, mayBeEmpty: true };
      }
      default:
        return this.of(shape.shape, looksInside);
    }
  }

  #firstKeys({ fields, wildcards }: MapShape): Heads {
    const keys = [
      ...fields.map(({ key }) => headsOfConstant(key)),
      ...wildcards.map(({ key }) => this.of(key.shape, false).heads),
    ];
    const mayBeEmpty = !fields.some(({ isRequired }) => isRequired) && !wildcards.some(({ min }) => min > 0);
    return keys.reduce(merge, mayBeEmpty ? END : {});
  }
}
