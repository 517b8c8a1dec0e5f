// Which values a program could tell apart without a `kind`. A value's flavour is what `typeof`, `null` and
// `Array.isArray` say of it: `int / text` has two flavours and needs no `kind`, and `[a: int] / {b: int}` has one.
import { CborSimpleValue } from '../../format/enums';
import { type At, START } from '../fault';
import { type Budget, chainTooLong, Cost, LONGEST_CHAIN } from '../limits';
import { Namespace } from '../names';
import { overlap } from '../ranges';
import {
  type Flavour,
  FLAVOURS,
  type Representation,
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
import { cyclesOf, type Edges, returningEdges } from './graph';

/**
 * The kind of plain item that a value always stands for, if there is one. The numbers of `0..9 / 20..29` both stand for
 * integers, and may share a type. Those of `0..9 / float` or `0..9 / #6.1(0..9)` may not.
 */
type Meaning = Scalar['kind'] | undefined;

type Flavoured = ReadonlyMap<Flavour, Meaning>;

const all = (flavours: Iterable<Flavour>, meaning?: Meaning): Flavoured =>
  new Map([...flavours].map((flavour) => [flavour, meaning]));

const ANYTHING = /* @__PURE__ */ all(FLAVOURS);

function flavourOfSimple(value: number): Flavour {
  if (value === CborSimpleValue.False || value === CborSimpleValue.True) return 'boolean';
  return value === CborSimpleValue.Null ? 'null' : value === CborSimpleValue.Undefined ? 'undefined' : 'object';
}

function ofScalar(scalar: Scalar, representation: Representation): Flavoured {
  if (scalar.kind === 'any') return ANYTHING;
  if (scalar.kind === 'simple') return all(scalar.values.map(flavourOfSimple), 'simple');
  const isInteger = scalar.kind === 'bignum' || scalar.kind === 'integer';
  return all([SCALAR_FORMS[representation.ofScalar(scalar)].flavour], isInteger ? 'int' : scalar.kind);
}

/** Whether no value of one could be taken for a value of the other that means something else. */
function areApart(a: Flavoured, b: Flavoured, mayShare: (meaning: Meaning) => boolean): boolean {
  for (const [flavour, meaning] of a) {
    if (b.has(flavour) && (meaning === undefined || meaning !== b.get(flavour) || !mayShare(meaning))) return false;
  }
  return true;
}

const differ = (a: Flavoured, b: Flavoured): boolean => areApart(a, b, () => false);
const agree = (a: Flavoured, b: Flavoured): boolean => areApart(a, b, () => true);

/** What the flavours of a schema depend on. */
export interface Choosing {
  readonly representation: Representation;
  /** Whether all the unions that lead to each other through tags get a `kind`. Else only the innermost does. */
  readonly labelsWholeCycles: boolean;
}

/** The flavours of the shapes that a front end has made. No answer depends on the order of the questions. */
export class Flavours {
  readonly #definitions: Definitions;
  readonly #representation: Representation;
  readonly #budget: Budget;
  /** The calls whose flavours depend on themselves, as `t` does in `t = #6.7(t) / int`. They count as anything. */
  readonly #circular = new Set<Shape>();
  readonly #known = new Map<Shape, Flavoured>();
  readonly #plain = new Map<UnionShape, boolean>();
  readonly #lists = new Map<MapShape, string[]>();
  #at: At = START;
  #depth = 0;

  /**
   * In `a = {* int => b, * text => b}, b = a / int`, whether `a` is one list seems to depend on `b`, and `b` on that. But
   * the keys differ, so the values do not matter. `rough`, which has taken all such values to matter, can tell that.
   */
  private constructor(definitions: Definitions, choosing: Choosing, budget: Budget, rough?: Flavours) {
    this.#definitions = definitions;
    this.#representation = choosing.representation;
    this.#budget = budget;
    const inTables = new Set<Shape>();
    const callsIn = (shape: Shape): ShapeOf<'call'>[] => {
      if (shape.kind === 'call') return [shape];
      if (shape.kind === 'union') return shape.alternatives.flatMap((each) => callsIn(each.shape));
      if (shape.kind !== 'map') return contentOf(shape) ? callsIn(contentOf(shape)!) : [];
      const hasSeveral = shape.wildcards.length > 1;
      if (!hasSeveral && (shape.fields.length > 0 || !this.#representation.asksOfKeys)) return [];
      const needsValues = hasSeveral && (!rough || !rough.#isTableByKeys(shape));
      const calls = shape.wildcards.flatMap((each) => [
        ...callsIn(each.key),
        ...(needsValues ? callsIn(each.shape) : []),
      ]);
      for (const call of calls) inTables.add(call);
      return calls;
    };
    const calls = new Map([...definitions].map(([id, { shape }]) => [id, callsIn(shape)]));
    const edges: Edges = new Map([...calls].map(([id, each]) => [id, each.map((call) => call.id)]));
    const cycles = cyclesOf(edges);
    const onCycles = [...calls].flatMap(([id, each]) =>
      each.filter((call) => cycles.get(call.id) === cycles.get(id)).map((call) => ({ id, call })),
    );
    const whole = new Set(onCycles.filter(({ call }) => inTables.has(call)).map(({ id }) => cycles.get(id)));
    const returning = choosing.labelsWholeCycles ? undefined : returningEdges(edges, LONGEST_CHAIN / 2);
    for (const { id, call } of onCycles) {
      if (!returning || whole.has(cycles.get(id)) || returning.get(id)!.has(call.id)) this.#circular.add(call);
    }
  }

  static of(definitions: Definitions, choosing: Choosing, budget: Budget): Flavours {
    return new Flavours(definitions, choosing, budget, new Flavours(definitions, choosing, budget));
  }

  /** Whether a union's values can do without a `kind`. */
  isPlain(union: UnionShape): boolean {
    if (!this.#plain.has(union)) this.#plain.set(union, union.isPlain ?? this.#findPlain(union));
    return this.#plain.get(union)!;
  }

  /** The list of each wildcard. `* int => text` and `* text => int` share one, since a pair shows which it came from. */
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

  /** The form of each wildcard's list. */
  formsIn(map: MapShape): TableForm[] {
    const lists = this.listsIn(map);
    const keysIn = (list: string): Flavour[] =>
      this.#representation.asksOfKeys
        ? map.wildcards.flatMap(({ key }, i) => (lists[i] === list ? [...this.#of(key).keys()] : []))
        : [];
    const forms = new Map([...new Set(lists)].map((list) => [list, this.#representation.ofTable(keysIn(list))]));
    return lists.map((list) => forms.get(list)!);
  }

  isTable(map: MapShape): boolean {
    return map.fields.length === 0 && new Set(this.listsIn(map)).size === 1;
  }

  #of(shape: Shape): Flavoured {
    if (!this.#known.has(shape)) this.#known.set(shape, this.#find(shape));
    return this.#known.get(shape)!;
  }

  #find(shape: Shape): Flavoured {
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
        return all([this.isTable(shape) ? TABLE_FORMS[this.formsIn(shape)[0]].flavour : 'object']);
      case 'union':
        return this.isPlain(shape)
          ? new Map(shape.alternatives.flatMap((each) => [...this.#of(each.shape)]))
          : all(['object']);
      case 'converted':
        // Taking it that a user's function does not return null lets `address / nil` stay plain.
        return all(FLAVOURS.filter((flavour) => flavour !== 'null'));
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

  #ofCall(id: number): Flavoured {
    const { shape, at } = this.#definitions.get(id)!;
    this.#at = at;
    if (++this.#depth > LONGEST_CHAIN + 1) throw chainTooLong(at);
    const flavours = this.#of(shape);
    this.#depth--;
    return flavours;
  }

  #findPlain({ alternatives, isGroup }: UnionShape): boolean {
    if (isGroup || alternatives.some(({ shape }) => shape.kind === 'tag' && shape.numberAs)) return false;
    const flavours = alternatives.map(({ shape }) => this.#of(shape));
    const isOwnType = alternatives.map(({ isNamed, shape }: Alternative) => isNamed && !constantOfShape(shape));
    // Of `short / long`, two named strings, users want to know which it was. An integer is just that.
    const arePlain = (i: number, j: number): boolean =>
      areApart(
        flavours[i],
        flavours[j],
        (kind) => kind === 'int' || kind === 'simple' || !isOwnType[i] || !isOwnType[j],
      );
    return flavours.every((_, i) => {
      this.#budget.spend(this.#at, flavours.length - i);
      return flavours.every((_, j) => j <= i || arePlain(i, j));
    });
  }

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
