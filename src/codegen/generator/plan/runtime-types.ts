// Works out which values a program can tell apart without a `kind` property. A value's runtime type is what `typeof`,
// `null` and `Array.isArray` reveal about it. The alternatives of `int / text` have different runtime types, so the
// union is plain: it needs no `kind`. Those of `[a: int] / {b: int}` are both objects, so they need one.
import { CborSimpleValue } from '../../../core/format/enums';
import { SCHEMA_START, type SchemaPosition } from '../fault';
import { type Budget, chainTooLong, Cost, MAX_RULE_CHAIN } from '../limits';
import { Namespace } from '../names';
import { overlap } from '../ranges';
import {
  type Representation,
  RUNTIME_TYPES,
  type RuntimeType,
  SCALAR_FORMS,
  TABLE_FORMS,
  type TableForm,
} from '../representation';
import type { Scalar } from '../scalars';
import {
  type Alternative,
  constantOfShape,
  contentOf,
  coreOf,
  type Definitions,
  type MapShape,
  type Shape,
  type ShapeOf,
  type UnionShape,
  type Wildcard,
} from '../shapes';
import { backEdgesOf, type Edges, stronglyConnectedComponents } from './graph';

/**
 * The kind of untagged scalar that a value always comes from, or `undefined` if there is no such kind. Both
 * alternatives of `0..9 / 20..29` come from integers, so they may share the runtime type `number`. Those of
 * `0..9 / float` or `0..9 / #6.1(0..9)` mean different things, so they may not.
 */
type Meaning = Scalar['kind'] | undefined;

/** The runtime types that a shape's value can have, each with its meaning. */
type RuntimeTypeMap = ReadonlyMap<RuntimeType, Meaning>;

const all = (runtimeTypes: Iterable<RuntimeType>, meaning?: Meaning): RuntimeTypeMap =>
  new Map([...runtimeTypes].map((runtimeType) => [runtimeType, meaning]));

const ANYTHING = /* @__PURE__ */ all(RUNTIME_TYPES);

function runtimeTypeOfSimple(value: number): RuntimeType {
  if (value === CborSimpleValue.False || value === CborSimpleValue.True) return 'boolean';
  return value === CborSimpleValue.Null ? 'null' : value === CborSimpleValue.Undefined ? 'undefined' : 'object';
}

function ofScalar(scalar: Scalar, representation: Representation): RuntimeTypeMap {
  if (scalar.kind === 'any') return ANYTHING;
  if (scalar.kind === 'simple') return all(scalar.values.map(runtimeTypeOfSimple), 'simple');
  const isInteger = scalar.kind === 'bignum' || scalar.kind === 'integer';
  return all([SCALAR_FORMS[representation.ofScalar(scalar)].runtimeType], isInteger ? 'int' : scalar.kind);
}

/**
 * Whether a value of `a` can never be mistaken for a value of `b` that means something else. The two may have a runtime
 * type in common only if it has the same meaning in both, and `mayShare` allows that meaning.
 */
function areDistinguishable(a: RuntimeTypeMap, b: RuntimeTypeMap, mayShare: (meaning: Meaning) => boolean): boolean {
  for (const [runtimeType, meaning] of a) {
    if (b.has(runtimeType) && (meaning === undefined || meaning !== b.get(runtimeType) || !mayShare(meaning))) {
      return false;
    }
  }
  return true;
}

const differ = (a: RuntimeTypeMap, b: RuntimeTypeMap): boolean => areDistinguishable(a, b, () => false);
const agree = (a: RuntimeTypeMap, b: RuntimeTypeMap): boolean => areDistinguishable(a, b, () => true);

/** The settings that determine the values of a schema's shapes, and therefore which unions need a `kind`. */
export interface ValueOptions {
  readonly representation: Representation;
  /** Whether every union on a cycle through tags gets a `kind`. Otherwise only the innermost one does. */
  readonly labelsWholeCycles: boolean;
}

/** Computes and caches the runtime types of a front end's shapes. No result depends on the order of the queries. */
export class RuntimeTypes {
  readonly #definitions: Definitions;
  readonly #representation: Representation;
  readonly #budget: Budget;
  /**
   * The calls whose runtime types depend on themselves, as `t` does in `t = #6.7(t) / int`. They are assumed to have
   * every runtime type.
   */
  readonly #circular = new Set<Shape>();
  readonly #cache = new Map<Shape, RuntimeTypeMap>();
  readonly #plain = new Map<UnionShape, boolean>();
  readonly #lists = new Map<MapShape, string[]>();
  #at: SchemaPosition = SCHEMA_START;
  #depth = 0;

  /**
   * In `a = {* int => b, * text => b}, b = a / int`, whether `a` has a single list appears to depend on `b`, which in
   * turn depends on `a`. But the keys differ, so the values do not matter, and there is no real cycle. `conservative`
   * is a first pass that assumes that all such values matter. This pass asks it whether the keys alone decide.
   */
  private constructor(
    definitions: Definitions,
    valueOptions: ValueOptions,
    budget: Budget,
    conservative?: RuntimeTypes,
  ) {
    this.#definitions = definitions;
    this.#representation = valueOptions.representation;
    this.#budget = budget;
    const inTables = new Set<Shape>();
    const callsIn = (shape: Shape): ShapeOf<'call'>[] => {
      if (shape.kind === 'call') return [shape];
      if (shape.kind === 'union') return shape.alternatives.flatMap((each) => callsIn(each.shape));
      if (shape.kind !== 'map') return contentOf(shape) ? callsIn(contentOf(shape)!) : [];
      const hasSeveral = shape.wildcards.length > 1;
      if (!hasSeveral && (shape.fields.length > 0 || !this.#representation.tableFormDependsOnKeys)) return [];
      const needsValues = hasSeveral && (!conservative || !conservative.#isTableByKeys(shape));
      const calls = shape.wildcards.flatMap((each) => [
        ...callsIn(each.key),
        ...(needsValues ? callsIn(each.shape) : []),
      ]);
      for (const call of calls) inTables.add(call);
      return calls;
    };
    const calls = new Map([...definitions].map(([id, { shape }]) => [id, callsIn(shape)]));
    const edges: Edges = new Map([...calls].map(([id, each]) => [id, each.map((call) => call.id)]));
    const cycles = stronglyConnectedComponents(edges);
    const onCycles = [...calls].flatMap(([id, each]) =>
      each.filter((call) => cycles.get(call.id) === cycles.get(id)).map((call) => ({ id, call })),
    );
    const whole = new Set(onCycles.filter(({ call }) => inTables.has(call)).map(({ id }) => cycles.get(id)));
    const backEdges = valueOptions.labelsWholeCycles ? undefined : backEdgesOf(edges, MAX_RULE_CHAIN / 2);
    for (const { id, call } of onCycles) {
      if (!backEdges || whole.has(cycles.get(id)) || backEdges.get(id)!.has(call.id)) this.#circular.add(call);
    }
  }

  static of(definitions: Definitions, valueOptions: ValueOptions, budget: Budget): RuntimeTypes {
    return new RuntimeTypes(definitions, valueOptions, budget, new RuntimeTypes(definitions, valueOptions, budget));
  }

  /** Whether a union is plain, which means that its values need no `kind`. */
  isPlain(union: UnionShape): boolean {
    if (!this.#plain.has(union)) this.#plain.set(union, union.isPlain ?? this.#findPlain(union));
    return this.#plain.get(union)!;
  }

  /**
   * Returns the name of each wildcard's list. `* int => text` and `* text => int` share one list, because a program can
   * tell from a pair which wildcard it matched.
   */
  listsIn(map: MapShape): string[] {
    if (this.#lists.has(map)) return this.#lists.get(map)!;
    const names = new Namespace(map.fields.map(({ name }) => name));
    const lists = new Map<string, Wildcard[]>();
    const chosen = map.wildcards.map((wildcard) => {
      const shared = [...lists].find(([, others]) => others.every((other) => this.#mayShareList(wildcard, other)));
      const [name, members] = shared ?? [names.claim(wildcard.list), []];
      lists.set(name, [...members, wildcard]);
      return name;
    });
    this.#lists.set(map, chosen);
    return chosen;
  }

  /** Returns the form of each wildcard's list. */
  formsIn(map: MapShape): TableForm[] {
    const lists = this.listsIn(map);
    const keysIn = (list: string): RuntimeType[] =>
      this.#representation.tableFormDependsOnKeys
        ? map.wildcards.flatMap(({ key }, i) => (lists[i] === list ? [...this.#of(key).keys()] : []))
        : [];
    const forms = new Map([...new Set(lists)].map((list) => [list, this.#representation.ofTable(keysIn(list))]));
    return lists.map((list) => forms.get(list)!);
  }

  isTable(map: MapShape): boolean {
    return map.fields.length === 0 && new Set(this.listsIn(map)).size === 1;
  }

  #of(shape: Shape): RuntimeTypeMap {
    if (!this.#cache.has(shape)) this.#cache.set(shape, this.#find(shape));
    return this.#cache.get(shape)!;
  }

  #find(shape: Shape): RuntimeTypeMap {
    switch (shape.kind) {
      case 'scalar':
        return ofScalar(shape.scalar, this.#representation);
      case 'call':
        return this.#circular.has(shape) ? ANYTHING : this.#ofCall(shape.id);
      case 'literal':
        return all([shape.value === null ? 'null' : 'boolean']);
      case 'checked':
        return this.#of(shape.shape);
      case 'repeat':
      case 'tuple':
        return all(['array']);
      case 'map':
        return all([this.isTable(shape) ? TABLE_FORMS[this.formsIn(shape)[0]].runtimeType : 'object']);
      case 'union':
        return this.isPlain(shape)
          ? new Map(shape.alternatives.flatMap((each) => [...this.#of(each.shape)]))
          : all(['object']);
      case 'converted':
        // Assuming that a user's function never returns null lets `address / nil` stay plain.
        return all(RUNTIME_TYPES.filter((runtimeType) => runtimeType !== 'null'));
      case 'tag':
      case 'constr':
      case 'array':
      case 'embedded':
      case 'last':
        return all(contentOf(shape) ? this.#of(shape.shape).keys() : ['object']);
      case 'record':
      case 'kept':
      case 'skipped':
      case 'labelled':
        return all(['object']);
      case 'encoded':
      case 'nullable':
        return ANYTHING;
    }
  }

  #ofCall(id: number): RuntimeTypeMap {
    const { shape, at } = this.#definitions.get(id)!;
    this.#at = at;
    if (++this.#depth > MAX_RULE_CHAIN + 1) throw chainTooLong(at);
    const runtimeTypes = this.#of(shape);
    this.#depth--;
    return runtimeTypes;
  }

  #findPlain({ alternatives, isGroup }: UnionShape): boolean {
    if (isGroup || alternatives.some(({ shape }) => shape.kind === 'tag' && shape.numberAs)) return false;
    const runtimeTypes = alternatives.map(({ shape }) => this.#of(shape));
    const isOwnType = alternatives.map(({ isNamed, shape }: Alternative) => isNamed && !constantOfShape(shape));
    // If two named types have the same runtime type, as in `short / long`, users want to know which one matched. That
    // does not apply to integers and simple values, where the value says everything.
    const arePlain = (i: number, j: number): boolean =>
      areDistinguishable(
        runtimeTypes[i],
        runtimeTypes[j],
        (kind) => kind === 'int' || kind === 'simple' || !isOwnType[i] || !isOwnType[j],
      );
    return runtimeTypes.every((_, i) => {
      this.#budget.spend(this.#at, runtimeTypes.length - i);
      return runtimeTypes.every((_, j) => j <= i || arePlain(i, j));
    });
  }

  /** Whether a map has no fields, and its keys alone show that all of its wildcards can share one list. */
  #isTableByKeys({ fields, wildcards }: MapShape): boolean {
    return (
      fields.length === 0 && wildcards.every((a, i) => wildcards.every((b, j) => j <= i || this.#keysDiffer(a, b)))
    );
  }

  #keysDiffer(a: Wildcard, b: Wildcard): boolean {
    const [left, right] = [a, b].map(({ key }) => {
      const core = coreOf(key, this.#definitions);
      return core.kind === 'scalar' && core.scalar.kind === 'int' ? core.scalar.ranges : undefined;
    });
    this.#budget.spend(this.#at, Cost.TwoKeys + (left?.length ?? 0) + (right?.length ?? 0));
    return (left && right && !overlap(left, right)) || differ(this.#of(a.key), this.#of(b.key));
  }

  #mayShareList(a: Wildcard, b: Wildcard): boolean {
    if (this.#keysDiffer(a, b)) return true;
    const [left, right] = [this.#of(a.shape), this.#of(b.shape)];
    return differ(left, right) || (agree(this.#of(a.key), this.#of(b.key)) && agree(left, right));
  }
}
