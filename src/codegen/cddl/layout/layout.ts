// Layout converts resolved CDDL rules to the generator's shapes, which say how data is read and what value is returned.
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import { Budget, chainTooLong, MAX_RULE_CHAIN } from '../../generator/limits';
import { applyTreatment, type Treatments } from '../../generator/options';
import { closure } from '../../generator/plan/graph';
import { INTEGERS, intersection, sizeOf } from '../../generator/ranges';
import type { Scalar } from '../../generator/scalars';
import { type Alternative, type Definition, NEVER, type Shape } from '../../generator/shapes';
import { bareEntry } from '../parse/syntax';
import type { ResolveOptions } from '../resolve/resolver';
import {
  constantOf,
  type Group,
  isDisabled,
  isScalar,
  parenthesized,
  type Rule,
  type Type,
  TypeIds,
  typesIn,
  underlyingType,
  weightOf,
} from '../resolve/types';
import type { Edition } from '../edition';
import { itemSequenceOf } from './arrays';
import { Choices, type Simplified } from './choices';
import { namesOf } from './constants';
import type { LayoutContext } from './groups';
import { mapOf } from './maps';
import { ruleNameOf } from './naming';

/** A container with more parts than this is inlined only once in a rule. Further uses call a shared definition. */
const MAX_INLINED_PARTS = 64;

type Container = Type & { kind: 'array' | 'map' | 'group' | 'embedded' };

/** A definition whose shape has not been laid out yet. */
type Pending = Omit<Definition, 'shape'>;

const isGroup = (rule: Rule): boolean => underlyingType(rule.body!).kind === 'group';

/** Returns the name of the rule that an alternative refers to, directly or through `.cbor`. */
function nameOf(option: Type): Pick<Alternative, 'name' | 'isNamed'> {
  const type = option.kind === 'embedded' ? option.content : option;
  if (type.kind !== 'rule') return { name: type.name, isNamed: false };
  return { name: type.written, isNamed: type.rule.origin !== 'prelude' };
}

/** Returns the rules that a resolved type refers to, leaving out whatever a disabled feature has removed. */
function rulesIn(root: Type): Rule[] {
  const isLive = (entry: { key?: Type; value: Type }): boolean =>
    [entry.key, entry.value].every((type) => !type || !isDisabled(underlyingType(type)));
  const next = (type: Type): readonly Type[] =>
    typesIn('group' in type ? { ...type, group: type.group.map((entries) => entries.filter(isLive)) } : type);
  return [...closure([root], next)].flatMap((type) =>
    type.kind === 'rule' && !isDisabled(underlyingType(type)) ? [type.rule] : [],
  );
}

function shapeOfScalar(scalar: Scalar): Shape {
  const members = scalar.kind === 'int' ? scalar.ranges : 'values' in scalar ? scalar.values : undefined;
  const isEmpty = members?.length === 0 || ('sizes' in scalar && scalar.sizes.length === 0);
  // Clear the properties that only this front end uses, so that equal shapes compare as equal.
  const bare = { ...scalar, at: undefined, name: undefined, fallback: undefined, names: undefined };
  return isEmpty ? NEVER : { kind: 'scalar', scalar: bare };
}

/** Returns the group of items that `.cborseq` matches. The schema writes them as an array. */
function sequenceOf(content: Type): Group {
  const underlying = underlyingType(content);
  if (underlying.kind === 'array') return underlying.group;
  if (underlying.kind === 'any') return [[{ ...bareEntry(underlying, content.at), min: 0, max: Infinity }]];
  const options = underlying.kind === 'choice' ? underlying.options.map(underlyingType) : [underlying];
  return options.flatMap((option) => {
    if (option.kind !== 'array') throw new SchemaFault('.cborseq takes an array, or a choice of arrays', content.at);
    return option.group;
  });
}

class Layout implements LayoutContext {
  readonly edition: Edition;
  readonly ignoresKeys: boolean;
  readonly #hasDisabled: boolean;
  readonly #treatments: Treatments;
  readonly #comparisons: Budget;
  readonly #choices: Choices;
  readonly #identities = new TypeIds();
  readonly #parts = new Budget(200_000, 'parts');
  /** Keyed by rule, or by container for a definition that has no rule of its own. */
  readonly #pending = new Map<Rule | Container, Pending>();
  /** The containers to call instead of inlining when they recur, keyed by the enclosing rule and their structure. */
  readonly #toCall = new Map<string, Container>();
  #current!: Pending;
  #depth = 0;

  constructor({ edition, disabledFeatures, ignoresKeys }: ResolveOptions, treatments: Treatments, comparisons: Budget) {
    this.edition = edition;
    this.ignoresKeys = ignoresKeys;
    this.#hasDisabled = disabledFeatures.size > 0;
    this.#treatments = treatments;
    this.#comparisons = comparisons;
    this.#choices = new Choices((rule) => treatments.rules.has(rule.name), comparisons);
  }

  /**
   * Returns a definition for each rule that has a value of its own, followed by the private definitions that those
   * need, such as instances of generic rules.
   */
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
    // The iterator also visits the definitions that are added during the loop.
    for (const [key, pending] of this.#pending) {
      this.#current = pending;
      definitions.push({ ...pending, shape: 'kind' in key ? this.#layOutContainer(key) : this.#layOutRule(key) });
    }
    return definitions;
  }

  spend(at: SchemaPosition, parts?: number): void {
    this.#parts.spend(at, parts);
  }

  compare(at: SchemaPosition, comparisons: number): void {
    this.#comparisons.spend(at, comparisons);
  }

  shapeOf(given: Type): Shape {
    const type = this.#choices.simplify(given);
    this.spend(given.at, weightOf(type));
    if (++this.#depth > 2 * MAX_RULE_CHAIN) throw chainTooLong(given.at);
    const shape = this.#shapeOf(type);
    this.#depth--;
    return shape;
  }

  /** Constants and prelude types are inlined where they are used, unless an option names them. */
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
    const underlying = underlyingType(rule.body!);
    return underlying.kind === 'group'
      ? itemSequenceOf(underlying.group, this)
      : applyTreatment(this.shapeOf(rule.body!), this.#treatments.rules.get(rule.name));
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
        const group = type.options.find((option) => underlyingType(option).kind === 'group');
        if (group) throw misplaced(group, 'a choice between groups is //, not /');
        const alternatives = type.options.map((option) => ({ shape: this.shapeOf(option), ...nameOf(option) }));
        const turns = type.matchOrder?.map(({ index, only }) => ({ index, only: only && this.shapeOf(only) }));
        return { kind: 'union', alternatives, isGroup: false, matchOrder: turns };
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

  #callOf(rule: Rule, at: SchemaPosition): Shape {
    if (isGroup(rule)) throw misplaced({ at, kind: 'rule', rule, written: rule.name });
    return { kind: 'call', id: this.#define(rule, 'private').id };
  }

  /**
   * Inlines a container, or calls a definition for it. A container inside a group is laid out again wherever that group
   * is expanded. That would never end for `g = (? next: [g])`, and nested groups can double the work at each level. So
   * a container that is still being laid out, or that has proved large, gets its own definition.
   */
  #containerOf(type: Container): Shape {
    const { rule, words } = this.#current;
    const key = `${rule} ${this.#identities.of(type)}`;
    const shared = this.#toCall.get(key);
    if (shared) {
      return {
        kind: 'call',
        id: this.#add(shared, { rule, words: `${words} inner`, at: shared.at, visibility: 'private' }).id,
      };
    }
    this.#toCall.set(key, type);
    const partsBefore = this.#parts.spent;
    const shape = this.#layOutContainer(type);
    if (this.#parts.spent - partsBefore <= MAX_INLINED_PARTS && !this.#pending.has(type)) this.#toCall.delete(key);
    return shape;
  }

  #layOutContainer(type: Container): Shape {
    if (type.kind === 'map') return mapOf(type.group, type.at, this);
    if (type.kind !== 'embedded') return { kind: 'array', shape: itemSequenceOf(type.group, this) };
    const { sizes, isSequence, content } = type;
    if (sizes.length !== 1) {
      throw new SchemaFault('the .size of a byte string that holds CBOR must be one range', type.at);
    }
    const shape = isSequence ? itemSequenceOf(sequenceOf(content), this) : this.shapeOf(content);
    return { kind: 'embedded', sizes, isSequence, shape };
  }
}

function misplaced(group: Type, hint = 'put it in [ ] or { }'): SchemaFault {
  return new SchemaFault(
    `${group.kind === 'rule' ? `${group.written} is a group, and` : 'a group'} stands where a type should; ${hint}`,
    group.at,
  );
}

/** Returns the definitions for the roots and the rules that they reach, in source order. Throws a `SchemaFault`. */
export function layOut(
  roots: readonly Rule[],
  options: ResolveOptions,
  treatments: Treatments,
  comparisons: Budget,
): Definition[] {
  // If two rules have the same name in PascalCase, the one that comes first in the source must always get it.
  return new Layout(options, treatments, comparisons)
    .layOut(roots)
    .sort((a, b) => a.at.text - b.at.text || a.at.offset - b.at.offset);
}
