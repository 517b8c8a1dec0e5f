// Laying out the shapes of the rules that a schema's roots reach.
import { type At, SchemaFault } from '../error';
import { bareEntry } from '../parse/syntax';
import { INTEGERS, intersection, sizeOf } from '../resolve/ranges';
import { chainTooLong, LONGEST_CHAIN } from '../resolve/recursion';
import {
  constantOf,
  type Group,
  Identities,
  isScalar,
  meaningOf,
  parenthesized,
  type Rule,
  type Scalar,
  type Schema,
  type Type,
} from '../resolve/schema';
import { runOf } from './arrays';
import { Choices } from './choices';
import type { Planning } from './groups';
import { mapOf } from './maps';
import { ruleNameOf } from './naming';
import { type Alternative, type Definition, type Shape, UNGUARDED } from './shapes';

const MOST_PARTS = 200_000;
/** A container with more is written out only once in a rule. */
const FEW_PARTS = 64;

type Container = Type & { kind: 'array' | 'map' | 'group' | 'embedded' };

const never = (): Shape => ({ kind: 'union', alternatives: [], isGroup: false, isLast: false });

/** The name of the rule that an option is, or that it embeds. */
function ruleOf(option: Type): { ruleName?: string; isNamed: boolean } {
  const type = option.kind === 'embedded' ? option.content : option;
  if (type.kind !== 'rule') return { ruleName: type.name, isNamed: false };
  return { ruleName: type.rule.name, isNamed: type.rule.origin !== 'prelude' };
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

export class Planner implements Planning {
  readonly #keepBytes: readonly string[];
  readonly #choices = new Choices((rule) => this.#isKept(rule));
  readonly #identities = new Identities();
  /** By its rule, or by its container if that has no name. */
  readonly #definitions = new Map<Rule | Container, Definition>();
  /** The containers to call if they are met again, by their rule and how they are written. */
  readonly #toCall = new Map<string, Container>();
  #current!: Definition;
  #depth = 0;
  #parts = 0;

  constructor(keepBytes: readonly string[]) {
    this.#keepBytes = keepBytes;
  }

  /** A definition for each rule with a value of its own, then for the generics and the like that those need. */
  layOut({ roots }: Schema): Definition[] {
    const reached = new Set(roots);
    for (const rule of reached) for (const used of rule.uses) reached.add(used);
    for (const rule of reached) {
      const isRoot = roots.includes(rule);
      const isGroup = meaningOf(rule.body!).kind === 'group';
      if (isGroup && (isRoot || this.#isKept(rule))) {
        throw new SchemaFault(`${rule.name} is a group, which has no value of its own`, rule.at);
      }
      if (isRoot || (rule.origin === 'schema' && !isGroup && !this.#isInlined(rule))) {
        this.#define(rule, isRoot ? 'root' : 'exported');
      }
    }
    // This also visits the definitions that are added meanwhile.
    for (const [key, definition] of this.#definitions) {
      this.#current = definition;
      const shape = 'kind' in key ? this.#layOutContainer(key) : this.shapeOf(key.body!);
      definition.shape = !('kind' in key) && this.#isKept(key) ? { kind: 'kept', shape } : shape;
    }
    return [...this.#definitions.values()];
  }

  spend({ at }: { at: At }): void {
    if (++this.#parts > MOST_PARTS) throw new SchemaFault(`the schema expands to more than ${MOST_PARTS} parts`, at);
  }

  shapeOf(type: Type): Shape {
    this.spend(type);
    if (++this.#depth > 2 * LONGEST_CHAIN) throw chainTooLong(type);
    const shape = this.#shapeOf(this.#choices.simplify(type));
    this.#depth--;
    return shape;
  }

  #isKept({ name }: Rule): boolean {
    return this.#keepBytes.includes(name);
  }

  /** Constants and the prelude's types are read where they stand. */
  #isInlined(rule: Rule): boolean {
    return (
      !this.#isKept(rule) && (rule.origin === 'prelude' || constantOf(this.#choices.coreOf(rule.body!)) !== undefined)
    );
  }

  #define(rule: Rule, visibility: Definition['visibility']): Definition {
    const { name, args, at, source } = rule;
    const argWords = args.map((arg) => ruleNameOf(arg) ?? (arg.kind === 'rule' ? arg.rule.name : arg.kind));
    const words = args.length > 0 ? `${name} of ${argWords.join(' and ')}` : name;
    return this.#definitionOf(rule, { rule: name, words, at, source, visibility });
  }

  #definitionOf(key: Rule | Container, about: Omit<Definition, 'shape' | 'form' | 'isRemembered'>): Definition {
    if (!this.#definitions.has(key)) {
      this.#definitions.set(key, { ...about, shape: never(), form: 'calls', isRemembered: false });
    }
    return this.#definitions.get(key)!;
  }

  #shapeOf(type: Type): Shape {
    if (type.kind === 'int') return this.#scalarOf({ ...type, ranges: intersection(type.ranges, INTEGERS) });
    if (isScalar(type)) return this.#scalarOf(type);
    switch (type.kind) {
      case 'rule':
        return this.#isInlined(type.rule) ? this.shapeOf(type.rule.body!) : this.#callOf(type.rule, type.at);
      case 'choice': {
        const alternatives = type.options.map((option): Alternative => ({
          shape: this.shapeOf(option),
          ...ruleOf(option),
          guard: UNGUARDED,
        }));
        return { kind: 'union', alternatives, isGroup: false, isLast: false };
      }
      case 'tag': {
        if (type.numbers.length === 0) return never();
        const numberAs = sizeOf(type.numbers) > 1n ? 'tag' : undefined;
        const { numbers, isOptional = false } = type;
        return { kind: 'tag', shape: this.shapeOf(type.content), numbers, isOptional, numberAs, isSpliced: false };
      }
      case 'both':
        return {
          kind: 'checked',
          shape: this.shapeOf(type.type),
          other: { shape: this.shapeOf(type.other) },
          isNegated: type.isNegated,
        };
      case 'group': {
        const inner = parenthesized(type);
        if (!inner) throw new SchemaFault('a group stands where a type should; put it in [ ] or { }', type.at);
        return this.shapeOf(inner);
      }
      default:
        return this.#containerOf(type);
    }
  }

  #scalarOf(scalar: Type & Scalar): Shape {
    const members = scalar.kind === 'int' ? scalar.ranges : 'values' in scalar ? scalar.values : undefined;
    const isEmpty = members?.length === 0 || ('sizes' in scalar && scalar.sizes.length === 0);
    return isEmpty ? never() : { kind: 'scalar', scalar };
  }

  #callOf(rule: Rule, at: At): Shape {
    if (meaningOf(rule.body!).kind === 'group') {
      throw new SchemaFault(`${rule.name} is a group, and stands where a type should; put it in [ ] or { }`, at);
    }
    return { kind: 'call', definition: this.#define(rule, 'private') };
  }

  /**
   * A container in a group is met wherever that group is spliced in: perhaps inside itself, or at each level twice as
   * often. So one that is still open, or has turned out large, gets a definition to call.
   */
  #containerOf(type: Container): Shape {
    const { rule, words } = this.#current;
    const key = `${rule} ${this.#identities.of(type)}`;
    const twin = this.#toCall.get(key);
    if (twin) {
      const about = { rule, words: `${words} inner`, at: twin.at, visibility: 'private' } as const;
      return { kind: 'call', definition: this.#definitionOf(twin, about) };
    }
    this.#toCall.set(key, type);
    const partsBefore = this.#parts;
    const shape = this.#layOutContainer(type);
    if (this.#parts - partsBefore <= FEW_PARTS && !this.#definitions.has(type)) this.#toCall.delete(key);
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
