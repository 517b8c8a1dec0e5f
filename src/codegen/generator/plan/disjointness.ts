// Proves that two shapes are disjoint: no data matches both, whatever their skipped rules contain. `[skipped, 0]` and
// `[skipped, 1]` are disjoint, so a backtracking attempt at either one does not need to validate the skipped item.
import { identityOf } from '../scalars';
import { type Definitions, type Field, isItemSequence, type MapShape, type Shape } from '../shapes';
import { type FirstSets, overlaps } from './first-sets';

/** How many levels of containers and choices are compared before the shapes are assumed to overlap. */
const MAX_COMPARISON_DEPTH = 8;

export class Disjointness {
  readonly #definitions: Definitions;
  readonly #firstSets: FirstSets;
  readonly #spend: () => void;

  constructor(definitions: Definitions, firstSets: FirstSets, spend: () => void) {
    this.#definitions = definitions;
    this.#firstSets = firstSets;
    this.#spend = spend;
  }

  /**
   * Whether two shapes are certainly disjoint. Returns false when in doubt. `areWhole` says that both are item
   * sequences that fill their whole array.
   */
  areDisjoint(left: Shape, right: Shape, depth = 0, areWhole = false): boolean {
    this.#spend();
    const [a, b] = [this.#unwrapped(left), this.#unwrapped(right)];
    const inner = (one: Shape, other: Shape, whole = false): boolean => this.areDisjoint(one, other, depth + 1, whole);
    if (
      depth > MAX_COMPARISON_DEPTH ||
      [a, b].some((each) => each.kind === 'skipped' || (each.kind === 'tag' && each.isOptional))
    ) {
      return false;
    }
    if (a.kind === 'union') return a.alternatives.every(({ shape }) => inner(shape, b, areWhole));
    if (b.kind === 'union') return inner(b, a, areWhole);
    if (isItemSequence(a, this.#definitions) || isItemSequence(b, this.#definitions)) {
      const [short, long] = [this.#leadingOf(a), this.#leadingOf(b)].sort((x, y) => x.items.length - y.items.length);
      if (areWhole && short.isAll && short.items.length < long.items.length) return true;
      return short.items.some((item, i) => inner(item, long.items[i]));
    }
    if (!overlaps(this.#firstSets.of(a, false).firstSet, this.#firstSets.of(b, false).firstSet)) return true;
    if (a.kind === 'map' && b.kind === 'map') return lacksAKey(a, b) || lacksAKey(b, a) || differAtAKey(a, b, inner);
    const areSameKind = a.kind === b.kind && ['array', 'tag', 'constr'].includes(a.kind);
    return areSameKind && 'shape' in a && 'shape' in b && inner(a.shape, b.shape, a.kind === 'array');
  }

  /** Follows calls, and removes the wrappers that cannot make a shape accept more data. */
  #unwrapped(shape: Shape): Shape {
    if (shape.kind === 'call') return this.#unwrapped(this.#definitions.get(shape.id)!.shape);
    const isWrapper = ['labelled', 'kept', 'converted', 'checked'].includes(shape.kind);
    return isWrapper && 'shape' in shape ? this.#unwrapped(shape.shape) : shape;
  }

  /** Returns the single items that an item sequence always starts with, and whether they are the whole sequence. */
  #leadingOf(sequence: Shape): { items: readonly Shape[]; isAll: boolean } {
    if (sequence.kind === 'tuple') return { items: sequence.items, isAll: true };
    if (sequence.kind !== 'record') return { items: [], isAll: false };
    const open = sequence.parts.findIndex(
      ({ role, shape }) => role === 'optional' || isItemSequence(shape, this.#definitions),
    );
    return {
      items: (open < 0 ? sequence.parts : sequence.parts.slice(0, open)).map(({ shape }) => shape),
      isAll: open < 0,
    };
  }
}

const requiredByKey = ({ fields }: MapShape): Map<string, Field> =>
  new Map(
    fields
      .filter(({ isRequired, keys }) => isRequired && keys.length === 1)
      .map((each) => [identityOf(each.keys[0]), each]),
  );

/** Whether `a` requires a key that `b` does not accept. */
function lacksAKey(a: MapShape, b: MapShape): boolean {
  const taken = new Set(b.fields.flatMap(({ keys }) => keys.map(identityOf)));
  return b.wildcards.length === 0 && !b.known && [...requiredByKey(a).keys()].some((key) => !taken.has(key));
}

/** Whether both maps require some key, and their values for it are disjoint. */
function differAtAKey(a: MapShape, b: MapShape, areDisjoint: (one: Shape, other: Shape) => boolean): boolean {
  const others = requiredByKey(b);
  return [...requiredByKey(a)].some(
    ([key, { shape }]) => others.has(key) && areDisjoint(shape, others.get(key)!.shape),
  );
}
