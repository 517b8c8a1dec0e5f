// Simplifies type choices by merging alternatives that can share one TypeScript type, such as `1 / 2`.
import { CborTag } from '../../../core/format/enums';
import { type Budget, Cost, MAX_ALTERNATIVES } from '../../generator/limits';
import { areSafe, type Ranges, singleton, soleMember, union } from '../../generator/ranges';
import { parenthesized, type Rule, type Type, TypeIds, underlyingType } from '../resolve/types';
import { mayOverlap } from './overlap';

/**
 * One step in the match order of a choice. `index` selects an alternative, and `only` is set if this step matches just
 * a subset of it.
 */
export interface MatchStep {
  readonly index: number;
  readonly only?: Type;
}

/** A simplified choice has a `matchOrder` if merging moved an alternative ahead of another that overlaps it. */
export type Simplified = Type & { readonly matchOrder?: readonly MatchStep[] };

type Kind<K extends Type['kind']> = Type & { kind: K };

/**
 * Whether a type can be merged with others of its kind. Integers, text literals and simple values always can. Byte
 * string literals are merged only if the choice would otherwise have too many alternatives.
 */
const isMergeable = (type: Type, hasTooManyAlternatives: boolean): boolean =>
  (type.kind === 'int' && type.tests.length === 0) ||
  ((type.kind === 'text' || (type.kind === 'bytes' && hasTooManyAlternatives)) && type.values !== undefined) ||
  type.kind === 'simple';

function merge([first, ...others]: readonly Type[]): Type {
  const all = [first, ...others];
  const merged = { ...first, name: undefined };
  if (merged.kind === 'int') {
    const ints = all as Kind<'int'>[];
    return {
      ...merged,
      ranges: union(ints.flatMap(({ ranges }) => ranges)),
      isListed: ints.every(({ isListed }) => isListed),
    };
  }
  const values = [...new Set((all as Kind<'simple' | 'text'>[]).flatMap((type): readonly unknown[] => type.values!))];
  return { ...merged, values } as Type;
}

export class Choices {
  readonly #isKept: (rule: Rule) => boolean;
  readonly #identities = new TypeIds();
  readonly #simplified = new Map<Type, Simplified>();
  readonly #budget: Budget;

  /** `isKept` selects the rules that must not be merged away, because an option such as `keepBytes` names them. */
  constructor(isKept: (rule: Rule) => boolean, budget: Budget) {
    this.#budget = budget;
    this.#isKept = isKept;
  }

  /** Merges the alternatives of a choice, and unwraps it if only one remains. Any other type is returned unchanged. */
  simplify(type: Type): Simplified {
    if (type.kind !== 'choice') return type;
    let simplified = this.#simplified.get(type);
    if (!simplified) {
      const flat = this.#flatten(type, new Set());
      const { options, matchOrder } = this.#mergeScalars(this.#mergeTags(this.#mergeSets(flat)));
      // Merged tags stay inside a choice, so that the tag number becomes the `kind`.
      const isOne = options.length === 1 && (flat.length === 1 || options[0].kind !== 'tag' || options[0].isOptional);
      this.#simplified.set(type, (simplified = isOne ? options[0] : { ...type, options, matchOrder }));
    }
    return simplified;
  }

  /** Follows rule names, and choices that merge into one alternative, to the type that they stand for. */
  coreOf(type: Type): Type {
    const inner = this.#followNames(type);
    const simplified = this.simplify(inner);
    return simplified.kind === inner.kind ? simplified : this.coreOf(simplified);
  }

  #flatten(type: Type, seen: Set<Type>): Type[] {
    if (seen.has(type)) return [];
    seen.add(type);
    if (type.kind === 'choice') {
      return type.options.flatMap((option) => this.#flatten(parenthesized(option) ?? option, seen));
    }
    const underlying = underlyingType(type);
    return underlying.kind === 'choice' && underlying.options.length === 0 ? [] : [type];
  }

  /** Follows rule names and parentheses, but stops at a rule that must be kept. */
  #followNames(type: Type): Type {
    const inner = type.kind === 'rule' && !this.#isKept(type.rule) ? type.rule.body : parenthesized(type);
    return inner ? this.#followNames(inner) : type;
  }

  #isSame(a: Type, b: Type): boolean {
    return this.#identities.of(this.#followNames(a)) === this.#identities.of(this.#followNames(b));
  }

  /**
   * Merges `T / #6.258(T)` into one alternative with an optional tag, at the position of the tagged one. It does not
   * merge if that could change which alternative wins, as in `ints / anys / #6.258(ints)`, where `anys` would come
   * first. Nor does it merge if `T` itself may have tag 258.
   */
  #mergeSets(options: readonly Type[]): Type[] {
    let merged = [...options];
    for (const option of options) {
      const tag = this.#followNames(option);
      if (tag.kind !== 'tag' || soleMember(tag.numbers) !== BigInt(CborTag.Set)) continue;
      this.#budget.spend(option.at, Cost.Type * merged.length);
      const bare = merged.find((other) => this.#isSame(other, tag.content));
      if (!bare || !merged.includes(option)) continue;
      const [from, to] = [merged.indexOf(bare), merged.indexOf(option)].sort((a, b) => a - b);
      const anySet: Type = {
        at: tag.at,
        kind: 'tag',
        numbers: singleton(BigInt(CborTag.Set)),
        content: { at: tag.at, kind: 'any' },
      };
      if ([anySet, ...merged.slice(from + 1, to)].some((other) => mayOverlap(bare, other, this.#budget))) continue;
      merged = merged
        .filter((other) => other !== bare)
        .map((other) => (other === option ? { ...tag, isOptional: true } : other));
    }
    return merged;
  }

  /** Merges consecutive tags that have the same content into one alternative with several tag numbers. */
  #mergeTags(options: readonly Type[]): Type[] {
    const tagGroups: { first: Type; numbers: Ranges[] }[] = [];
    for (const option of options) {
      const last = tagGroups.at(-1)?.first;
      const areTags = last?.kind === 'tag' && option.kind === 'tag' && !last.isOptional && !option.isOptional;
      if (!areTags || this.#identities.of(last.content) !== this.#identities.of(option.content)) {
        tagGroups.push({ first: option, numbers: [] });
      }
      if (option.kind === 'tag') tagGroups.at(-1)!.numbers.push(option.numbers);
    }
    return tagGroups.map(({ first, numbers }) =>
      numbers.length > 1 ? { ...first, numbers: union(numbers.flat()) } : first,
    );
  }

  #hasBignum(type: Type): boolean {
    const core = this.coreOf(type);
    return (
      core.kind === 'bignum' ||
      (core.kind === 'choice' && core.options.some((option) => this.coreOf(option).kind === 'bignum'))
    );
  }

  /**
   * Merges scalars of the same kind, at the position of the first of them. If the choice has a bignum, its integers
   * become `bigint`s too.
   */
  #mergeScalars(given: readonly Type[]): { options: Type[]; matchOrder?: MatchStep[] } {
    const cores = given.map((option) => this.coreOf(option));
    const isWide = given.some((option) => this.#hasBignum(option));
    /**
     * The indexes of the alternatives to merge, keyed by kind. An unmergeable alternative is keyed by its own index.
     */
    const groups = new Map<string | number, number[]>();
    cores.forEach((core, i) => {
      const key = isMergeable(core, given.length > MAX_ALTERNATIVES) ? core.kind : i;
      (groups.get(key) ?? groups.set(key, []).get(key)!).push(i);
    });
    const partOf = (indexes: readonly number[]): Type => merge(indexes.map((i) => cores[i]));
    const options = [...groups].map(([key, indexes]): Type => {
      const merged = indexes.length > 1 ? partOf(indexes) : cores[indexes[0]];
      if (isWide && key === 'int' && merged.kind === 'int' && areSafe(merged.ranges)) return { ...merged, isWide };
      return indexes.length > 1 ? merged : given[indexes[0]];
    });
    return { options, matchOrder: this.#matchOrderOf([...groups.values()], given, partOf) };
  }

  /**
   * Returns the match order if merging has changed it. In `0..9 / any / 10..99`, the integers become one alternative,
   * but `any` must still be tried before `10..99`.
   */
  #matchOrderOf(
    groups: readonly number[][],
    given: readonly Type[],
    partOf: (indexes: readonly number[]) => Type,
  ): MatchStep[] | undefined {
    const alone = groups.filter(({ length }) => length === 1).flat();
    const matchOrder = groups.flatMap((indexes, index) => {
      const whole = indexes.length > 1 ? partOf(indexes) : undefined;
      const overlapping = whole
        ? alone.filter(
            (i) => i > indexes[0] && i < indexes[indexes.length - 1] && mayOverlap(whole, given[i], this.#budget),
          )
        : [];
      this.#budget.spend(given[indexes[0]].at, overlapping.length * indexes.length);
      const parts = [...overlapping, Infinity]
        .map((end, i) => indexes.filter((each) => each < end && each > (overlapping[i - 1] ?? -1)))
        .filter(({ length }) => length > 0);
      return parts.map((part, i) => ({
        position: part[0],
        index,
        only: i < parts.length - 1 ? partOf(part) : undefined,
      }));
    });
    return matchOrder.length > groups.length ? matchOrder.sort((a, b) => a.position - b.position) : undefined;
  }
}
