// Making sure that inputs which differ in meaning never give equal values.
import { CborSimpleValue } from '../../format/enums';
import { SchemaFault } from '../error';
import { areSafe, overlap } from '../resolve/ranges';
import { chainTooLong, LONGEST_CHAIN } from '../resolve/recursion';
import { constantOf, type Scalar } from '../resolve/schema';
import { coreOf, label } from './labels';
import { claim } from './naming';
import {
  type Alternative,
  type Definition,
  isTable,
  type MapShape,
  type Shape,
  type Slot,
  slotsOf,
  type UnionShape,
  type Wildcard,
} from './shapes';

/** What `typeof`, `null` and `Array.isArray` can tell apart. */
const FLAVOURS = ['number', 'bigint', 'string', 'boolean', 'null', 'undefined', 'array', 'object'] as const;
type Flavour = (typeof FLAVOURS)[number];

/** The flavours of a shape's values. Each has the kind of plain item that such a value always stands for, if one. */
type Flavours = ReadonlyMap<Flavour, Scalar['kind'] | undefined>;

const all = (flavours: Iterable<Flavour>, meaning?: Scalar['kind']): Flavours =>
  new Map([...flavours].map((flavour) => [flavour, meaning]));

/** Whether an integer type is given as a `number`. */
export const isNumber = (scalar: Scalar & { kind: 'int' }): boolean => !scalar.isWide && areSafe(scalar.ranges);

function flavourOfSimple(value: number): Flavour {
  if (value === CborSimpleValue.False || value === CborSimpleValue.True) return 'boolean';
  return value === CborSimpleValue.Null ? 'null' : value === CborSimpleValue.Undefined ? 'undefined' : 'object';
}

function flavoursOfScalar(scalar: Scalar, isHex: boolean): Flavours {
  switch (scalar.kind) {
    case 'any':
      return all(FLAVOURS);
    case 'int':
      return all([isNumber(scalar) ? 'number' : 'bigint'], 'int');
    case 'bignum':
      return all(['bigint'], 'int');
    case 'simple':
      return all(scalar.values.map(flavourOfSimple), 'simple');
    default:
      return all(
        [scalar.kind === 'float' ? 'number' : scalar.kind === 'text' || isHex ? 'string' : 'object'],
        scalar.kind,
      );
  }
}

/** Whether no value of one could be taken for a value of the other that means something else. */
const areApart = (a: Flavours, b: Flavours, mayShare: (meaning: Scalar['kind']) => boolean): boolean =>
  [...a].every(
    ([flavour, meaning]) =>
      !b.has(flavour) || (meaning !== undefined && meaning === b.get(flavour) && mayShare(meaning)),
  );

/** Throws for a rule that is nothing but itself inside tags or byte strings, which no item can be. */
function checkInhabited(definition: Definition): void {
  const seen = new Set([definition]);
  for (let core = coreOf(definition.shape, false); core.kind === 'call'; core = coreOf(core.definition.shape, false)) {
    if (seen.has(core.definition)) {
      throw new SchemaFault(
        `${core.definition.rule} holds nothing but itself, so nothing matches it`,
        core.definition.at,
      );
    }
    if (seen.size > LONGEST_CHAIN) throw chainTooLong(definition);
    seen.add(core.definition);
  }
}

class Settler {
  readonly #isHex: boolean;
  readonly #flavours = new Map<Shape, Flavours>();

  constructor(isHex: boolean) {
    this.#isHex = isHex;
  }

  /** Settles all that is in a shape. */
  settle(shape: Shape): void {
    this.#flavoursOf(shape);
    if (shape.kind === 'map') {
      for (const field of shape.fields) field.isBoxed = this.#flavoursOf(field.shape).has('undefined');
    }
    for (const slot of slotsOf(shape)) this.settle(slot.shape);
  }

  /** To know these of a union or a map, it settles that. */
  #flavoursOf(shape: Shape): Flavours {
    if (!this.#flavours.has(shape)) {
      // One that comes back to itself through tags could be anything.
      this.#flavours.set(shape, all(FLAVOURS));
      this.#flavours.set(shape, this.#find(shape));
    }
    return this.#flavours.get(shape)!;
  }

  #find(shape: Shape): Flavours {
    switch (shape.kind) {
      case 'scalar':
        return flavoursOfScalar(shape.scalar, this.#isHex);
      case 'call':
        return this.#flavoursOf(shape.definition.shape);
      case 'checked':
        return this.#flavoursOf(shape.shape);
      case 'repeat':
        return all(['array']);
      case 'union':
        return this.#settleUnion(shape);
      case 'map':
        this.#assignLists(shape);
        return all([isTable(shape) ? 'array' : 'object']);
      default:
        return all(coreOf(shape, false) === shape ? ['object'] : this.#flavoursOf((shape as Slot).shape).keys());
    }
  }

  #settleUnion({ alternatives, isGroup }: UnionShape): Flavours {
    const flavours = alternatives.map(({ shape }) => this.#flavoursOf(shape));
    const isOwnType = ({ isNamed, shape }: Alternative): boolean =>
      isNamed && !(shape.kind === 'scalar' && constantOf(shape.scalar));
    // Of two named strings or floats, users want to know which it was. An integer is just that.
    const arePlain = (i: number, j: number): boolean =>
      areApart(
        flavours[i],
        flavours[j],
        (meaning) =>
          meaning === 'int' || meaning === 'simple' || !isOwnType(alternatives[i]) || !isOwnType(alternatives[j]),
      );
    const hasSeveralTags = alternatives.some(({ shape }) => shape.kind === 'tag' && shape.numberAs);
    if (!isGroup && !hasSeveralTags && flavours.every((_, i) => flavours.every((_, j) => j <= i || arePlain(i, j)))) {
      return new Map(flavours.flatMap((each) => [...each]));
    }
    label(alternatives);
    return all(['object']);
  }

  /** Wildcards share the list `rest` as far as their pairs cannot be confused. */
  #assignLists({ fields, wildcards }: MapShape): void {
    const taken = new Set(fields.map(({ name }) => name));
    const lists: Wildcard[][] = [];
    for (const wildcard of wildcards) {
      const shared = lists.find((list) => list.every((other) => this.#mayShareList(wildcard, other)));
      wildcard.list = shared?.[0].list ?? claim('rest', taken);
      if (shared) shared.push(wildcard);
      else lists.push([wildcard]);
    }
  }

  #mayShareList(a: Wildcard, b: Wildcard): boolean {
    const [keys, values] = [
      [a.key, b.key],
      [a, b],
    ].map((slots) => slots.map(({ shape }) => this.#flavoursOf(shape)));
    const differ = ([left, right]: Flavours[]): boolean => areApart(left, right, () => false);
    const agree = ([left, right]: Flavours[]): boolean => areApart(left, right, () => true);
    const [left, right] = [a, b]
      .map(({ key }) => coreOf(key.shape, true))
      .map((core) => (core.kind === 'scalar' ? core.scalar : undefined));
    const keysDiffer = left?.kind === 'int' && right?.kind === 'int' && !overlap(left.ranges, right.ranges);
    return keysDiffer || differ(keys) || differ(values) || (agree(keys) && agree(values));
  }
}

/** Gives `kind` to the unions that need it, and a list to each wildcard. */
export function settleValues(definitions: readonly Definition[], isHex: boolean): void {
  definitions.forEach(checkInhabited);
  const settler = new Settler(isHex);
  for (const { shape } of definitions) settler.settle(shape);
}
