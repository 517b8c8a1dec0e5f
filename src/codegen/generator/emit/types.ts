// Builds the TypeScript type of each shape's value.
import { callsIn } from '../plan/calls';
import { closure } from '../plan/graph';
import { areSafe, membersOf, type Ranges, sizeOf } from '../ranges';
import { SCALAR_FORMS, TABLE_FORMS } from '../representation';
import { isPrimitiveSimple, listedIn, primitiveOf, type Scalar } from '../scalars';
import {
  childrenOf,
  exportedOf,
  isTable,
  type Label,
  listsOf,
  type MapShape,
  propertiesOf,
  type RecordShape,
  type Shape,
} from '../shapes';
import type { Module } from './module';
import { type Declaration, literal, type TypedName, type TypeNode, unionOf, word } from './nodes';

/** Up to this many tag numbers are typed as a union of literals, so that a `switch` on them narrows the type. */
const MAX_TAG_LITERALS = 256n;

/** A private type with at most this many nodes is inlined where it is used, instead of being declared by name. */
const MAX_INLINE_TYPE_NODES = 8;

const BYTES = /* @__PURE__ */ word('Uint8Array');

const members = (all: readonly TypedName[]): TypeNode =>
  all.length === 0 ? word('object') : { kind: 'members', members: all };

const labelOf = (label: Label | undefined): TypedName[] =>
  label === undefined ? [] : [{ name: 'kind', type: literal(label) }];

function countNodes(type: TypeNode): number {
  const inner =
    'types' in type
      ? type.types
      : 'members' in type
        ? type.members.map((each) => each.type)
        : 'type' in type
          ? [type.type]
          : [];
  return inner.reduce((sum, each) => sum + countNodes(each), 1);
}

/** Returns the ids of the definitions whose types appear in the type of a shape's value. */
function namedIn(shape: Shape): number[] {
  if (shape.kind === 'call' || shape.kind === 'skipped') return callsIn(shape, () => false);
  if (shape.kind === 'checked') return namedIn(shape.shape);
  return childrenOf(shape.kind === 'map' ? { ...shape, known: undefined } : shape).flatMap(namedIn);
}

export class Types {
  readonly #module: Module;
  readonly #ofDefinition = new Map<number, TypeNode>();
  readonly #tagNumbers = new Map<string, Declaration & { kind: 'type' }>();
  readonly #public: ReadonlySet<number>;

  constructor(module: Module) {
    const { definitions } = module.plan;
    this.#module = module;
    this.#public = closure(exportedOf(definitions), (id) =>
      module.emitOptions.exportsAllTypes ? [module.originalOf(id), ...namedIn(definitions.get(id)!.shape)] : [],
    );
  }

  /** The declarations of the unions of tag numbers that are too long to inline. */
  get tagNumbers(): Declaration[] {
    return [...this.#tagNumbers.values()];
  }

  /** Returns the declaration of a definition's type, or an empty list if the type needs none. */
  declarationOf(id: number): Declaration[] {
    const name = this.#module.typeNameOf(id);
    const original = this.#module.originalOf(id);
    const type = this.ofDefinition(id);
    const isExported = this.#public.has(id);
    if (type.kind !== 'word' || type.text !== this.#module.typeNameOf(original)) return [];
    if (original === id) return [{ kind: 'type', name, type: this.#bodyOf(id), isExported }];
    return isExported ? [{ kind: 'type', name, type, isExported }] : [];
  }

  /** Returns a reference to a definition's type, or the type itself if it is private and small. */
  ofDefinition(given: number): TypeNode {
    const id = this.#module.originalOf(given);
    if (!this.#ofDefinition.has(id)) {
      const { definitions, recursions } = this.#module.plan;
      const { visibility, name } = definitions.get(id)!;
      const type = visibility === 'private' && !name && !recursions.has(id) ? this.#bodyOf(id) : undefined;
      this.#ofDefinition.set(
        id,
        type && countNodes(type) <= MAX_INLINE_TYPE_NODES ? type : word(this.#module.typeNameOf(id)),
      );
    }
    return this.#ofDefinition.get(id)!;
  }

  #bodyOf(id: number): TypeNode {
    const { shape } = this.#module.plan.definitions.get(id)!;
    if (shape.kind !== 'converted') return this.of(shape);
    // The name is qualified because a rule of the schema may be called `ReturnType`.
    return {
      kind: 'generic',
      name: 'globalThis.ReturnType',
      types: [word(`typeof convert${this.#module.nameOf(id)}`)],
    };
  }

  of(shape: Shape): TypeNode {
    switch (shape.kind) {
      case 'scalar':
        return this.#ofScalar(shape.scalar);
      case 'call':
        return this.ofDefinition(shape.id);
      case 'literal':
        return literal(shape.value);
      case 'tuple':
        return { kind: 'tuple', types: shape.items.map((item) => this.of(item)) };
      case 'repeat':
        return { kind: 'list', type: this.of(shape.shape) };
      case 'record':
        return this.#ofObject(shape, []);
      case 'map':
        if (isTable(shape)) return this.ofList(shape, shape.wildcards[0].list);
        return this.#ofObject(
          shape,
          listsOf(shape).map((name) => ({ name, type: this.ofList(shape, name) })),
        );
      case 'union':
        return unionOfValues(shape.alternatives.map((each) => this.of(each.shape)));
      case 'nullable':
        return unionOf([this.of(shape.shape), literal(null)]);
      case 'kept':
        return members([
          { name: 'value', type: this.of(shape.shape) },
          { name: 'bytes', type: BYTES },
        ]);
      case 'skipped':
        return BYTES;
      case 'labelled':
        return this.#beside(labelOf(shape.label)[0], shape);
      case 'tag':
        return shape.numberAs
          ? this.#beside({ name: shape.numberAs, type: this.ofNumbers(shape.numbers) }, shape)
          : this.of(shape.shape);
      case 'constr':
        if (shape.index !== undefined) return this.of(shape.shape);
        return members([
          { name: 'constr', type: word(SCALAR_FORMS[this.#module.plan.representation.integer].type) },
          { name: 'fields', type: this.of(shape.shape) },
        ]);
      case 'array':
      case 'embedded':
      case 'encoded':
      case 'checked':
      case 'last':
        return this.of(shape.shape);
      case 'converted':
        // A converted shape is always a whole definition, so `#bodyOf` provides its real type.
        return word('unknown');
    }
  }

  /** Returns the type of a tag number that is one of `numbers`. */
  ofNumbers(numbers: Ranges): TypeNode {
    if (!areSafe(numbers)) return unionOf([word('number'), word('bigint')]);
    if (sizeOf(numbers) > MAX_TAG_LITERALS) return word('number');
    const type = unionOf(membersOf(numbers).map((each) => literal(Number(each))));
    if (countNodes(type) <= MAX_INLINE_TYPE_NODES) return type;
    const key = `${numbers}`;
    if (!this.#tagNumbers.has(key)) {
      const isExported = this.#module.emitOptions.exportsAllTypes;
      this.#tagNumbers.set(key, { kind: 'type', name: this.#module.claim('TagNumber'), type, isExported });
    }
    return word(this.#tagNumbers.get(key)!.name);
  }

  /** Returns the type of the property `name`, which collects some of a map's wildcard pairs. */
  ofList({ wildcards }: MapShape, name: string): TypeNode {
    const own = wildcards.filter(({ list }) => list === name);
    return TABLE_FORMS[own[0].form!].typeOf(
      own.map(({ key, shape }) => [this.of(key), this.of(shape)]),
      this.#module,
    );
  }

  #beside(own: TypedName, { shape, isSpliced }: { shape: Shape; isSpliced?: boolean }): TypeNode {
    const type = this.of(shape);
    return isSpliced
      ? { kind: 'intersection', types: [members([own]), type] }
      : members([own, { name: 'value', type }]);
  }

  #ofObject(shape: RecordShape | MapShape, lists: readonly TypedName[]): TypeNode {
    const properties = propertiesOf(shape, this.#module.plan.definitions);
    const own = properties.map(({ name, shape: value, isOptional, comment }) => ({
      name,
      type: this.of(value),
      isOptional,
      comment: comment === name ? undefined : comment,
    }));
    return members([...labelOf(shape.label), ...own, ...lists]);
  }

  #ofScalar(scalar: Scalar): TypeNode {
    if (scalar.kind === 'any') return this.#module.useType('CborValue');
    if (scalar.kind === 'simple') {
      if (scalar.values.every(isPrimitiveSimple)) {
        return unionOfValues(scalar.values.map((value) => literal(primitiveOf(value))));
      }
      return unionOf([word('boolean'), literal(null), literal(undefined), this.#module.useType('CborSimple')]);
    }
    const form = this.#module.plan.representation.ofScalar(scalar);
    const integers = scalar.kind === 'int' && form !== 'narrowed' ? listedIn(scalar) : undefined;
    const listed = scalar.kind === 'text' ? scalar.values : form === 'number' ? integers?.map(Number) : integers;
    return listed ? unionOf(listed.map(literal)) : word(SCALAR_FORMS[form].type);
  }
}

/** Builds a union in which `false | true` is written as `boolean`. */
function unionOfValues(types: readonly TypeNode[]): TypeNode {
  const isBoolean = (type: TypeNode): boolean => type.kind === 'literal' && typeof type.value === 'boolean';
  const hasBoth = new Set(types.filter(isBoolean).map((type) => type.kind === 'literal' && type.value)).size === 2;
  return unionOf(types.map((type) => (hasBoth && isBoolean(type) ? word('boolean') : type)));
}
