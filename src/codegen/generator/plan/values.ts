// The first planning stage decides what value each shape returns. If a program could confuse the alternatives of a
// union, they get a `kind` property. If it could confuse the pairs of two wildcards, they get separate lists.
import { SCHEMA_START, SchemaFault } from '../fault';
import { type Budget, chainTooLong, Cost, MAX_ALTERNATIVES, MAX_RULE_CHAIN } from '../limits';
import { firstUnshared, Namespace } from '../names';
import { areSafe, overlap, singleton, union } from '../ranges';
import type { Constant } from '../scalars';
import {
  type Alternative,
  byId,
  childrenOf,
  constantOfShape,
  contentOf,
  coreOf,
  type Definition,
  type Definitions,
  type Label,
  mapChildren,
  propertiesOf,
  type Shape,
  type TagShape,
  type UnionShape,
} from '../shapes';
import { RuntimeTypes, type ValueOptions } from './runtime-types';

function checkSize(shape: Shape, owner: Definition): void {
  if (shape.kind === 'union' && shape.alternatives.length > MAX_ALTERNATIVES) {
    const others = 'alternatives, not counting integer, text and byte constants';
    throw new SchemaFault(`a choice in ${owner.rule} has more than ${MAX_ALTERNATIVES} ${others}`, owner.at);
  }
  for (const child of childrenOf(shape)) checkSize(child, owner);
}

/** Throws for a rule that no finite item can match, such as `t = #6.7(t)`. */
function checkInhabited(definition: Definition, definitions: Definitions): void {
  const seen = new Set([definition]);
  for (let core = coreOf(definition.shape); core.kind === 'call';) {
    const callee = definitions.get(core.id)!;
    if (seen.has(callee)) {
      throw new SchemaFault(`${callee.rule} holds nothing but itself, so nothing matches it`, callee.at);
    }
    if (seen.size > MAX_RULE_CHAIN) throw chainTooLong(definition.at);
    seen.add(callee);
    core = coreOf(callee.shape);
  }
}

function toLabel(constant: Constant | undefined): Label | undefined {
  if (constant?.type === 'text') return constant.value;
  return constant?.type === 'int' && areSafe(singleton(constant.value)) ? Number(constant.value) : undefined;
}

const hasSeveralTags = (shape: Shape): shape is TagShape => shape.kind === 'tag' && shape.numberAs !== undefined;

/**
 * Returns the alternatives that allow several tag numbers and can use the number as their `kind`, because none of the
 * numbers collides with the `kind` of another alternative.
 */
function numberedTags(shapes: readonly Shape[], labels: readonly (Label | undefined)[]): Set<Shape> {
  const tags = shapes.filter(hasSeveralTags);
  const numbers = union(labels.flatMap((label) => (typeof label === 'number' ? singleton(BigInt(label)) : [])));
  const isUnambiguous = (tag: TagShape): boolean =>
    !overlap(numbers, tag.numbers) && tags.every((other) => other === tag || !overlap(other.numbers, tag.numbers));
  return new Set(tags.filter(isUnambiguous));
}

/** Returns a copy of a shape in which the record or map at its core has a `kind` property. */
function withLabel(shape: Shape, label: Label): Shape {
  if (shape.kind === 'record' || shape.kind === 'map') return { ...shape, label };
  return { ...shape, shape: withLabel(contentOf(shape)!, label) } as Shape;
}

/** Lists the alternatives in match order. One that is matched in several steps appears once for each step. */
function inMatchOrder(alternatives: readonly Alternative[], order: UnionShape['matchOrder']): readonly Alternative[] {
  if (!order) return alternatives;
  return order.map(({ index, only: other }) => {
    const { shape } = alternatives[index];
    return { ...alternatives[index], shape: other ? { kind: 'checked', shape, other, isNegated: false } : shape };
  });
}

class Values {
  readonly #definitions: Definitions;
  readonly #runtimeTypes: RuntimeTypes;
  readonly #budget: Budget;

  constructor(definitions: Definitions, runtimeTypes: RuntimeTypes, budget: Budget) {
    this.#definitions = definitions;
    this.#runtimeTypes = runtimeTypes;
    this.#budget = budget;
  }

  /**
   * Returns a shape with its `kind`s, lists and forms decided. Every query is made on the front end's original shapes,
   * so no decision depends on an earlier one.
   */
  settle(shape: Shape): Shape {
    const settled = mapChildren(shape, (child) => this.settle(child));
    if (shape.kind === 'map' && settled.kind === 'map') {
      const lists = this.#runtimeTypes.listsIn(shape);
      const forms = this.#runtimeTypes.formsIn(shape);
      return {
        ...settled,
        wildcards: settled.wildcards.map((each, i) => ({ ...each, list: lists[i], form: forms[i] })),
      };
    }
    if (shape.kind !== 'union' || settled.kind !== 'union') return settled;
    const alternatives = this.#runtimeTypes.isPlain(shape) ? settled.alternatives : this.#labelled(shape, settled);
    return { kind: 'union', alternatives: inMatchOrder(alternatives, shape.matchOrder), isGroup: shape.isGroup };
  }

  /**
   * Adds a unique `kind` to each alternative. The candidates are its name, its leading constant and its type, in that
   * order. The last resort is its position, as in `option2`.
   */
  #labelled(given: UnionShape, settled: UnionShape): Alternative[] {
    const shapes = given.alternatives.map(({ shape }) => shape);
    const labels = firstUnshared(
      given.alternatives.map(({ name, shape }) => [name, this.#leadingLabelOf(shape), this.#typeLabelOf(shape)]),
    );
    const others = new Namespace(labels.filter((each) => typeof each === 'string'));
    const numbered = numberedTags(shapes, labels);
    return settled.alternatives.map((alternative, i): Alternative => {
      const { shape } = alternative;
      if (shape.kind === 'tag' && numbered.has(shapes[i])) {
        const isSpliced = this.#canAddKind(coreOf((shapes[i] as TagShape).shape, this.#definitions));
        return { ...alternative, shape: { ...shape, numberAs: 'kind', isSpliced } };
      }
      const label = labels[i] ?? others.claim(`option${i}`);
      if (this.#canAddKind(coreOf(shapes[i]))) return { ...alternative, shape: withLabel(shape, label) };
      const isSpliced = this.#canAddKind(coreOf(shapes[i], this.#definitions));
      return { ...alternative, shape: { kind: 'labelled', label, shape, isSpliced } };
    });
  }

  /** Whether a shape returns an object to which `kind` can be added without colliding with one of its properties. */
  #canAddKind(shape: Shape): boolean {
    if (shape.kind !== 'record' && shape.kind !== 'map') return false;
    if (
      shape.kind === 'map' &&
      (this.#runtimeTypes.isTable(shape) || this.#runtimeTypes.listsIn(shape).includes('kind'))
    ) {
      return false;
    }
    const properties = propertiesOf(shape);
    this.#budget.spend(SCHEMA_START, Cost.Property * properties.length);
    return properties.every(({ name }) => name !== 'kind');
  }

  /**
   * Returns the label that the data itself suggests: a tag number, a constructor index or a leading constant. A map
   * uses its first constant value, or otherwise its first key.
   */
  #leadingLabelOf(shape: Shape): Label | undefined {
    if (shape.kind === 'call') return this.#leadingLabelOf(this.#definitions.get(shape.id)!.shape);
    if (shape.kind === 'tag') return shape.numberAs ? undefined : toLabel({ type: 'int', value: shape.numbers[0][0] });
    if (shape.kind === 'constr') return shape.index;
    if (shape.kind === 'record') return toLabel(constantOfShape(shape.parts[0]?.shape));
    if (shape.kind === 'map') {
      const values = shape.fields.map((field) => toLabel(constantOfShape(field.shape)));
      return values.find((value) => value !== undefined) ?? toLabel(shape.fields[0]?.keys[0]);
    }
    const content = contentOf(shape);
    return content ? this.#leadingLabelOf(content) : toLabel(constantOfShape(shape));
  }

  /** Returns a label that names the shape's type, such as `bytes` or `array`. */
  #typeLabelOf(shape: Shape): string | undefined {
    if (shape.kind === 'scalar') return shape.scalar.kind;
    if (shape.kind === 'checked') return this.#typeLabelOf(shape.shape);
    // The value must be the same whether a piece of a rule is inlined or has been moved to a helper.
    const callee = shape.kind === 'call' ? this.#definitions.get(shape.id)! : undefined;
    if (callee && callee.source === undefined) return this.#typeLabelOf(callee.shape);
    return ['array', 'map', 'tag', 'embedded', 'constr'].includes(shape.kind) ? shape.kind : undefined;
  }
}

export function settleValues(definitions: Definitions, valueOptions: ValueOptions, budget: Budget): Definitions {
  const all = [...definitions.values()];
  for (const definition of all) checkSize(definition.shape, definition);
  for (const definition of all) checkInhabited(definition, definitions);
  const values = new Values(definitions, RuntimeTypes.of(definitions, valueOptions, budget), budget);
  return byId(all.map((definition) => ({ ...definition, shape: values.settle(definition.shape) })));
}
