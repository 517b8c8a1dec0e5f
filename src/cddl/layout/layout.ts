// Laying out the shapes of the rules that a schema's roots reach.
import { type At, SchemaFault } from '../../generator/fault';
import { Budget, chainTooLong, LONGEST_CHAIN } from '../../generator/limits';
import { treated, type Treatments } from '../../generator/options';
import { closure } from '../../generator/plan/graph';
import { INTEGERS, intersection, sizeOf } from '../../generator/ranges';
import type { Scalar } from '../../generator/scalars';
import { type Alternative, type Definition, NEVER, type Shape } from '../../generator/shapes';
import { bareEntry } from '../parse/syntax';
import type { Meaning } from '../resolve/resolver';
import {
  constantOf,
  type Group,
  Identities,
  isDisabled,
  isScalar,
  meaningOf,
  parenthesized,
  type Rule,
  type Type,
  typesIn,
  weightOf,
} from '../resolve/types';
import type { Edition } from '../edition';
import { runOf } from './arrays';
import { Choices, type Simplified } from './choices';
import { namesOf } from './constants';
import type { Context } from './groups';
import { mapOf } from './maps';
import { ruleNameOf } from './naming';

/** A container with more is written out only once in a rule. */
const FEW_PARTS = 64;

type Container = Type & { kind: 'array' | 'map' | 'group' | 'embedded' };

/** A definition whose shape is still to be laid out. */
type Pending = Omit<Definition, 'shape'>;

const isGroup = (rule: Rule): boolean => meaningOf(rule.body!).kind === 'group';

/** The name of the rule that an option is, or that it embeds. */
function nameOf(option: Type): Pick<Alternative, 'name' | 'isNamed'> {
  const type = option.kind === 'embedded' ? option.content : option;
  if (type.kind !== 'rule') return { name: type.name, isNamed: false };
  return { name: type.written, isNamed: type.rule.origin !== 'prelude' };
}

/** The rules that a type names once its controls are folded in, and what is disabled has gone. */
function rulesIn(root: Type): Rule[] {
  const isLive = (entry: { key?: Type; value: Type }): boolean =>
    [entry.key, entry.value].every((type) => !type || !isDisabled(meaningOf(type)));
  const next = (type: Type): readonly Type[] =>
    typesIn('group' in type ? { ...type, group: type.group.map((entries) => entries.filter(isLive)) } : type);
  return [...closure([root], next)].flatMap((type) =>
    type.kind === 'rule' && !isDisabled(meaningOf(type)) ? [type.rule] : [],
  );
}

function shapeOfScalar(scalar: Scalar): Shape {
  const members = scalar.kind === 'int' ? scalar.ranges : 'values' in scalar ? scalar.values : undefined;
  const isEmpty = members?.length === 0 || ('sizes' in scalar && scalar.sizes.length === 0);
  // Without what only this front end has noted, so that equal shapes look equal.
  const bare = { ...scalar, at: undefined, name: undefined, fallback: undefined, names: undefined };
  return isEmpty ? NEVER : { kind: 'scalar', scalar: bare };
}

/** The items that `.cborseq` takes, which are given as an array. */
function sequenceOf(content: Type): Group {
  const meaning = meaningOf(content);
  if (meaning.kind === 'array') return meaning.group;
  if (meaning.kind === 'any') return [[{ ...bareEntry(meaning, content.at), min: 0, max: Infinity }]];
  const options = meaning.kind === 'choice' ? meaning.options.map(meaningOf) : [meaning];
  return options.flatMap((option) => {
    if (option.kind !== 'array') throw new SchemaFault('.cborseq takes an array, or a choice of arrays', content.at);
    return option.group;
  });
}

class Layout implements Context {
  readonly edition: Edition;
  readonly ignoresKeys: boolean;
  readonly #hasDisabled: boolean;
  readonly #treatments: Treatments;
  readonly #comparisons: Budget;
  readonly #choices: Choices;
  readonly #identities = new Identities();
  readonly #parts = new Budget(200_000, 'parts');
  /** By its rule, or by its container if that has no name. */
  readonly #pending = new Map<Rule | Container, Pending>();
  /** The containers to call if they are met again, by their rule and how they are written. */
  readonly #toCall = new Map<string, Container>();
  #current!: Pending;
  #depth = 0;

  constructor({ edition, disabledFeatures, ignoresKeys }: Meaning, treatments: Treatments, comparisons: Budget) {
    this.edition = edition;
    this.ignoresKeys = ignoresKeys;
    this.#hasDisabled = disabledFeatures.size > 0;
    this.#treatments = treatments;
    this.#comparisons = comparisons;
    this.#choices = new Choices((rule) => treatments.rules.has(rule.name), comparisons);
  }

  /** A definition for each rule with a value of its own, then for the generics and the like that those need. */
  layOut(roots: readonly Rule[]): Definition[] {
    const usesOf = (rule: Rule): Iterable<Rule> => (this.#hasDisabled ? rulesIn(rule.body!) : rule.uses);
    for (const rule of closure(roots, (each) =>
      this.#treatments.rules.get(each.name)?.isSkipped ? [] : usesOf(each),
    )) {
      if (isGroup(rule) && this.#treatments.rules.has(rule.name)) {
        throw new SchemaFault(`${rule.name} is a group, which has no value of its own`, rule.at);
      }
      if (roots.includes(rule)) this.#define(rule, 'root');
      else if (rule.origin === 'schema' && !isGroup(rule) && !this.#isInlined(rule)) this.#define(rule, 'exported');
    }
    const definitions: Definition[] = [];
    // This also visits those that are added meanwhile.
    for (const [key, pending] of this.#pending) {
      this.#current = pending;
      definitions.push({ ...pending, shape: 'kind' in key ? this.#layOutContainer(key) : this.#layOutRule(key) });
    }
    return definitions;
  }

  spend(at: At, parts?: number): void {
    this.#parts.spend(at, parts);
  }

  compare(at: At, comparisons: number): void {
    this.#comparisons.spend(at, comparisons);
  }

  shapeOf(given: Type): Shape {
    const type = this.#choices.simplify(given);
    this.spend(given.at, weightOf(type));
    if (++this.#depth > 2 * LONGEST_CHAIN) throw chainTooLong(given.at);
    const shape = this.#shapeOf(type);
    this.#depth--;
    return shape;
  }

  /** Constants and the prelude's types are read where they stand. */
  #isInlined(rule: Rule): boolean {
    if (this.#treatments.rules.has(rule.name)) return false;
    return rule.origin === 'prelude' || constantOf(this.#choices.coreOf(rule.body!)) !== undefined;
  }

  #define(rule: Rule, visibility: Definition['visibility']): Pending {
    if (this.#pending.has(rule)) return this.#pending.get(rule)!;
    const { name, args, at, source } = rule;
    const argWords = args.map(
      (arg) => ruleNameOf(arg, this.edition) ?? (arg.kind === 'rule' ? arg.rule.localName : arg.kind),
    );
    const words = args.length > 0 ? `${name} of ${argWords.join(' and ')}` : name;
    return this.#add(rule, {
      rule: name,
      key: name,
      words,
      at,
      source,
      visibility,
      isGroup: isGroup(rule),
      names: namesOf(rule.body!),
    });
  }

  #add(key: Rule | Container, about: Omit<Pending, 'id'>): Pending {
    if (!this.#pending.has(key)) this.#pending.set(key, { ...about, id: this.#pending.size });
    return this.#pending.get(key)!;
  }

  #layOutRule(rule: Rule): Shape {
    const meaning = meaningOf(rule.body!);
    return meaning.kind === 'group'
      ? runOf(meaning.group, this)
      : treated(this.shapeOf(rule.body!), this.#treatments.rules.get(rule.name));
  }

  #shapeOf(type: Simplified): Shape {
    if (type.kind === 'int') return shapeOfScalar({ ...type, ranges: intersection(type.ranges, INTEGERS) });
    if (isScalar(type)) return shapeOfScalar(type);
    switch (type.kind) {
      case 'refused':
        throw type.fault;
      case 'rule':
        return this.#isInlined(type.rule) ? this.shapeOf(type.rule.body!) : this.#callOf(type.rule, type.at);
      case 'choice': {
        const group = type.options.find((option) => meaningOf(option).kind === 'group');
        if (group) throw misplaced(group, 'a choice between groups is //, not /');
        const alternatives = type.options.map((option) => ({ shape: this.shapeOf(option), ...nameOf(option) }));
        const turns = type.turns?.map(({ index, only }) => ({ index, only: only && this.shapeOf(only) }));
        return { kind: 'union', alternatives, isGroup: false, turns };
      }
      case 'tag': {
        const { numbers, isOptional = false } = type;
        if (numbers.length === 0) return NEVER;
        return {
          kind: 'tag',
          shape: this.shapeOf(type.content),
          numbers,
          isOptional,
          numberAs: sizeOf(numbers) > 1n ? 'tag' : undefined,
        };
      }
      case 'both':
        return {
          kind: 'checked',
          shape: this.shapeOf(type.type),
          other: this.shapeOf(type.other),
          isNegated: type.isNegated,
        };
      case 'encoded':
        return { kind: 'encoded', encoding: type.encoding, shape: this.shapeOf(type.content) };
      case 'group': {
        const inner = parenthesized(type);
        if (!inner) throw misplaced(type);
        return this.shapeOf(inner);
      }
      case 'array':
      case 'map':
      case 'embedded':
        return this.#containerOf(type);
    }
  }

  #callOf(rule: Rule, at: At): Shape {
    if (isGroup(rule)) throw misplaced({ at, kind: 'rule', rule, written: rule.name });
    return { kind: 'call', id: this.#define(rule, 'private').id };
  }

  /**
   * A container in a group is met wherever that group is spliced in: in `g = (? next: [g])` inside itself, or at each
   * level twice as often. So one that is still open, or has turned out large, gets a definition to call.
   */
  #containerOf(type: Container): Shape {
    const { rule, words } = this.#current;
    const key = `${rule} ${this.#identities.of(type)}`;
    const twin = this.#toCall.get(key);
    if (twin) {
      return {
        kind: 'call',
        id: this.#add(twin, { rule, words: `${words} inner`, at: twin.at, visibility: 'private' }).id,
      };
    }
    this.#toCall.set(key, type);
    const partsBefore = this.#parts.spent;
    const shape = this.#layOutContainer(type);
    if (this.#parts.spent - partsBefore <= FEW_PARTS && !this.#pending.has(type)) this.#toCall.delete(key);
    return shape;
  }

  #layOutContainer(type: Container): Shape {
    if (type.kind === 'map') return mapOf(type.group, type.at, this);
    if (type.kind !== 'embedded') return { kind: 'array', shape: runOf(type.group, this) };
    const { sizes, isSequence, content } = type;
    if (sizes.length !== 1) {
      throw new SchemaFault('the .size of a byte string that holds CBOR must be one range', type.at);
    }
    const shape = isSequence ? runOf(sequenceOf(content), this) : this.shapeOf(content);
    return { kind: 'embedded', sizes, isSequence, shape };
  }
}

function misplaced(group: Type, hint = 'put it in [ ] or { }'): SchemaFault {
  return new SchemaFault(
    `${group.kind === 'rule' ? `${group.written} is a group, and` : 'a group'} stands where a type should; ${hint}`,
    group.at,
  );
}

/** The definitions for some roots, in the order of their text. It throws a `SchemaFault`. */
export function layOut(
  roots: readonly Rule[],
  meaning: Meaning,
  treatments: Treatments,
  comparisons: Budget,
): Definition[] {
  // Of two rules with one name in PascalCase, the first in the text must always have it.
  return new Layout(meaning, treatments, comparisons)
    .layOut(roots)
    .sort((a, b) => a.at.text - b.at.text || a.at.offset - b.at.offset);
}
