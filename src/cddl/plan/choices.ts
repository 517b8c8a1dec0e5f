// Merging the options of a choice that are really one type.
import { CborTag } from '../../format/enums';
import { areSafe, union } from '../resolve/ranges';
import { Identities, meaningOf, parenthesized, type Rule, type Type } from '../resolve/schema';

type Kind<K extends Type['kind']> = Type & { kind: K };

/** Integers, listed texts and simple values can each be merged with others of their kind. */
const isMergeable = (type: Type): boolean =>
  (type.kind === 'int' && type.bitMask === undefined) ||
  (type.kind === 'text' && type.values !== undefined) ||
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
  readonly #simplified = new Map<Type, Type>();

  /** A rule that keeps its bytes is never merged away. */
  constructor(isKept: (rule: Rule) => boolean) {
    this.#isKept = isKept;
  }

  /** A choice with its options merged, or the one that is left. Any other type stays as it is. */
  simplify(type: Type): Type {
    if (type.kind !== 'choice') return type;
    let simplified = this.#simplified.get(type);
    if (!simplified) {
      const flat = this.#flatten(type, new Set());
      const options = this.#mergeScalars(this.#mergeTags(this.#mergeSets(flat)));
      // Several tags stay a choice, so that their number is its kind.
      const isOne = options.length === 1 && (flat.length === 1 || options[0].kind !== 'tag' || options[0].isOptional);
      this.#simplified.set(type, (simplified = isOne ? options[0] : { ...type, options }));
    }
    return simplified;
  }

  /** What a type is behind its names, as far as none of them keeps its bytes. */
  coreOf(type: Type): Type {
    const inner = type.kind === 'rule' && !this.#isKept(type.rule) ? type.rule.body : parenthesized(type);
    const simplified = inner ?? this.simplify(type);
    return inner === undefined && simplified.kind === type.kind ? simplified : this.coreOf(simplified);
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

  #isSame(a: Type, b: Type): boolean {
    return this.#identities.of(meaningOf(a)) === this.#identities.of(meaningOf(b));
  }

  /** A list with tag 258 and the same without it. */
  #mergeSets(options: readonly Type[]): Type[] {
    let merged = [...options];
    for (const option of options) {
      const tag = meaningOf(option);
      if (tag.kind !== 'tag' || `${tag.numbers}` !== `${CborTag.Set},${CborTag.Set}`) continue;
      const bare = merged.find((other) => this.#isSame(other, tag.content));
      if (bare) {
        merged = merged
          .filter((other) => other !== bare)
          .map((other) => (other === option ? { ...tag, isOptional: true } : other));
      }
    }
    return merged;
  }

  /** Tags in a row around the same content. */
  #mergeTags(options: readonly Type[]): Type[] {
    const merged: Type[] = [];
    for (const option of options) {
      const last = merged[merged.length - 1];
      const areTags = last?.kind === 'tag' && option.kind === 'tag' && !last.isOptional && !option.isOptional;
      if (areTags && this.#identities.of(last.content) === this.#identities.of(option.content)) {
        merged[merged.length - 1] = { ...last, numbers: union([...last.numbers, ...option.numbers]) };
      } else {
        merged.push(option);
      }
    }
    return merged;
  }

  #hasBignum(type: Type): boolean {
    const core = this.coreOf(type);
    return (
      core.kind === 'bignum' ||
      (core.kind === 'choice' && core.options.some((option) => this.coreOf(option).kind === 'bignum'))
    );
  }

  /** Each kind goes to the place of its first option. Beside a bignum, integers are `bigint`s too. */
  #mergeScalars(options: readonly Type[]): Type[] {
    const cores = options.map((option) => this.coreOf(option));
    const byKind = new Map<string, Type[]>();
    for (const core of cores.filter(isMergeable)) {
      if (!byKind.has(core.kind)) byKind.set(core.kind, []);
      byKind.get(core.kind)!.push(core);
    }
    const isWide = options.some((option) => this.#hasBignum(option));
    return options.flatMap((option, i): Type[] => {
      const core = cores[i];
      if (!isMergeable(core)) return [option];
      const kin = byKind.get(core.kind);
      byKind.delete(core.kind);
      if (!kin) return [];
      const merged = kin.length > 1 ? merge(kin) : core;
      if (isWide && merged.kind === 'int' && areSafe(merged.ranges)) return [{ ...merged, isWide }];
      return [kin.length > 1 ? merged : option];
    });
  }
}
