// Merging the options of a choice that are really one type.
import { CborTag } from '../../format/enums';
import { type Budget, Cost, MOST_ALTERNATIVES } from '../../generator/limits';
import { areSafe, only, type Ranges, soleMember, union } from '../../generator/ranges';
import { Identities, meaningOf, parenthesized, type Rule, type Type } from '../resolve/types';
import { mayOverlap } from './overlap';

/** One turn in the matching of a choice: the index of an option, and the part of it whose turn it is, if not all. */
export interface Turn {
  readonly index: number;
  readonly only?: Type;
}

/** A simplified choice has `turns` if merging has moved an option past another that could take its items. */
export type Simplified = Type & { readonly turns?: readonly Turn[] };

type Kind<K extends Type['kind']> = Type & { kind: K };

/** Integers, listed texts and simple values can each be merged with others of their kind; so can listed bytes, if `areMany`. */
const isMergeable = (type: Type, areMany: boolean): boolean =>
  (type.kind === 'int' && type.tests.length === 0) ||
  ((type.kind === 'text' || (type.kind === 'bytes' && areMany)) && type.values !== undefined) ||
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
  readonly #identities = new Identities();
  readonly #simplified = new Map<Type, Simplified>();
  readonly #budget: Budget;

  /** A rule that an option names, such as one that keeps its bytes, is never merged away. */
  constructor(isKept: (rule: Rule) => boolean, budget: Budget) {
    this.#budget = budget;
    this.#isKept = isKept;
  }

  /** A choice with its options merged, or the one that is left. Any other type stays as it is. */
  simplify(type: Type): Simplified {
    if (type.kind !== 'choice') return type;
    let simplified = this.#simplified.get(type);
    if (!simplified) {
      const flat = this.#flatten(type, new Set());
      const { options, turns } = this.#mergeScalars(this.#mergeTags(this.#mergeSets(flat)));
      // Several tags stay a choice, so that their number is its kind.
      const isOne = options.length === 1 && (flat.length === 1 || options[0].kind !== 'tag' || options[0].isOptional);
      this.#simplified.set(type, (simplified = isOne ? options[0] : { ...type, options, turns }));
    }
    return simplified;
  }

  /** What a type is behind its names, and behind the choices that merge into one option. */
  coreOf(type: Type): Type {
    const inner = this.#behindNames(type);
    const simplified = this.simplify(inner);
    return simplified.kind === inner.kind ? simplified : this.coreOf(simplified);
  }

  #flatten(type: Type, seen: Set<Type>): Type[] {
    if (seen.has(type)) return [];
    seen.add(type);
    if (type.kind === 'choice') {
      return type.options.flatMap((option) => this.#flatten(parenthesized(option) ?? option, seen));
    }
    const meaning = meaningOf(type);
    return meaning.kind === 'choice' && meaning.options.length === 0 ? [] : [type];
  }

  /** A type behind its names, as far as none of them is kept. */
  #behindNames(type: Type): Type {
    const inner = type.kind === 'rule' && !this.#isKept(type.rule) ? type.rule.body : parenthesized(type);
    return inner ? this.#behindNames(inner) : type;
  }

  #isSame(a: Type, b: Type): boolean {
    return this.#identities.of(this.#behindNames(a)) === this.#identities.of(this.#behindNames(b));
  }

  /**
   * A list with tag 258 and the same without it, in the place of the tag. Not in `ints / anys / #6.258(ints)`, where that
   * would put `anys` first, nor where the content may have the tag too.
   */
  #mergeSets(options: readonly Type[]): Type[] {
    let merged = [...options];
    for (const option of options) {
      const tag = this.#behindNames(option);
      if (tag.kind !== 'tag' || soleMember(tag.numbers) !== BigInt(CborTag.Set)) continue;
      this.#budget.spend(option.at, Cost.Type * merged.length);
      const bare = merged.find((other) => this.#isSame(other, tag.content));
      if (!bare || !merged.includes(option)) continue;
      const [from, to] = [merged.indexOf(bare), merged.indexOf(option)].sort((a, b) => a - b);
      const anySet: Type = {
        at: tag.at,
        kind: 'tag',
        numbers: only(BigInt(CborTag.Set)),
        content: { at: tag.at, kind: 'any' },
      };
      if ([anySet, ...merged.slice(from + 1, to)].some((other) => mayOverlap(bare, other, this.#budget))) continue;
      merged = merged
        .filter((other) => other !== bare)
        .map((other) => (other === option ? { ...tag, isOptional: true } : other));
    }
    return merged;
  }

  /** Tags in a row around the same content. */
  #mergeTags(options: readonly Type[]): Type[] {
    const runs: { first: Type; numbers: Ranges[] }[] = [];
    for (const option of options) {
      const last = runs.at(-1)?.first;
      const areTags = last?.kind === 'tag' && option.kind === 'tag' && !last.isOptional && !option.isOptional;
      if (!areTags || this.#identities.of(last.content) !== this.#identities.of(option.content)) {
        runs.push({ first: option, numbers: [] });
      }
      if (option.kind === 'tag') runs.at(-1)!.numbers.push(option.numbers);
    }
    return runs.map(({ first, numbers }) =>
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

  /** Each kind goes to the place of its first option. Beside a bignum, integers are `bigint`s too. */
  #mergeScalars(given: readonly Type[]): { options: Type[]; turns?: Turn[] } {
    const cores = given.map((option) => this.coreOf(option));
    const isWide = given.some((option) => this.#hasBignum(option));
    /** By kind, or by its index for an option that stays as it is: the indexes of the options that become one. */
    const groups = new Map<string | number, number[]>();
    cores.forEach((core, i) => {
      const key = isMergeable(core, given.length > MOST_ALTERNATIVES) ? core.kind : i;
      (groups.get(key) ?? groups.set(key, []).get(key)!).push(i);
    });
    const partOf = (indexes: readonly number[]): Type => merge(indexes.map((i) => cores[i]));
    const options = [...groups].map(([key, kin]): Type => {
      const merged = kin.length > 1 ? partOf(kin) : cores[kin[0]];
      if (isWide && key === 'int' && merged.kind === 'int' && areSafe(merged.ranges)) return { ...merged, isWide };
      return kin.length > 1 ? merged : given[kin[0]];
    });
    return { options, turns: this.#turnsOf([...groups.values()], given, partOf) };
  }

  /** In `0..9 / any / 10..99` the integers are one option, but `any` has its turn before those from 10. */
  #turnsOf(
    groups: readonly number[][],
    given: readonly Type[],
    partOf: (indexes: readonly number[]) => Type,
  ): Turn[] | undefined {
    const alone = groups.filter(({ length }) => length === 1).flat();
    const turns = groups.flatMap((kin, index) => {
      const whole = kin.length > 1 ? partOf(kin) : undefined;
      const rivals = whole
        ? alone.filter((i) => i > kin[0] && i < kin[kin.length - 1] && mayOverlap(whole, given[i], this.#budget))
        : [];
      this.#budget.spend(given[kin[0]].at, rivals.length * kin.length);
      const parts = [...rivals, Infinity]
        .map((end, i) => kin.filter((each) => each < end && each > (rivals[i - 1] ?? -1)))
        .filter(({ length }) => length > 0);
      return parts.map((part, i) => ({
        position: part[0],
        index,
        only: i < parts.length - 1 ? partOf(part) : undefined,
      }));
    });
    return turns.length > groups.length ? turns.sort((a, b) => a.position - b.position) : undefined;
  }
}
