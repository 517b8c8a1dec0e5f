// The second planning stage works out how generated code decides each choice and each occurrence (`?`, `*` or `+`). It
// uses lookahead where the FIRST sets do not overlap, and a backtracking attempt where they do. The matching rules are
// those of RFC 8610 Appendix A.
import { CborSimpleValue } from '../../../core/format/enums';
import { SCHEMA_START, type SchemaPosition } from '../fault';
import { type Budget, Cost } from '../limits';
import { identityOf } from '../scalars';
import {
  type Alternative,
  byId,
  constantOfShape,
  type Decision,
  type Definition,
  type Definitions,
  type FirstSet,
  mapChildren,
  type MapShape,
  NEVER,
  type Part,
  type RecordShape,
  type Shape,
  type UnionShape,
} from '../shapes';
import { Disjointness } from './disjointness';
import { reaching, skipsUnknownKeys } from './calls';
import {
  END,
  firstSetOfConstant,
  FirstSets,
  isProvenByLookahead,
  minimalLookahead,
  overlaps,
  weightOf,
} from './first-sets';

const isOnlyEnd = (firstSet: FirstSet): boolean => firstSet.size === 1 && firstSet.has('end');

function isNull({ shape, decision }: Alternative): boolean {
  const constant = constantOfShape(shape);
  return constant?.type === 'simple' && constant.value === CborSimpleValue.Null && !decision?.needsAttempt;
}

class Decisions {
  readonly #budget: Budget;
  readonly #firstSets: FirstSets;
  readonly #definitions: Definitions;
  readonly #disjointness: Disjointness;
  readonly #hasSkipped: (shape: Shape) => boolean;
  readonly #skipsUnknownKeys: (shape: Shape) => boolean;
  /** Makes the decisions for exact matching, in which no map skips an unknown key. */
  readonly #exact: Decisions | undefined;
  readonly #lookaheads = new Map<Alternative, FirstSet>();
  #definition!: Definition;
  #at: SchemaPosition = SCHEMA_START;

  constructor(definitions: Definitions, budget: Budget, isExact = false) {
    this.#budget = budget;
    this.#exact = isExact ? undefined : new Decisions(definitions, budget, true);
    this.#firstSets = new FirstSets(definitions, (work) => budget.spend(this.#at, work), isExact);
    this.#definitions = definitions;
    this.#disjointness = new Disjointness(definitions, this.#firstSets, () => budget.spend(this.#at));
    this.#hasSkipped = reaching(definitions, ({ kind }) => kind === 'skipped');
    this.#skipsUnknownKeys = reaching(definitions, skipsUnknownKeys);
  }

  of(definition: Definition): Definition {
    this.#definition = definition;
    this.#at = definition.at;
    return { ...definition, shape: this.#decide(definition.shape, END) };
  }

  lookaheadOf(alternative: Alternative, definition: Definition): FirstSet {
    if (this.#definition !== definition) this.of(definition);
    return this.#lookaheads.get(alternative)!;
  }

  /** Adds decisions to a shape. `follow` is its FOLLOW set: what may come after it. Only item sequences need that. */
  #decide(shape: Shape, follow: FirstSet): Shape {
    if (shape.kind === 'record') return this.#record(shape, follow);
    if (shape.kind === 'union') return this.#union(shape, follow);
    if (shape.kind === 'repeat') {
      const { firstSet, mayBeEmpty } = this.#firstSets.of(shape.shape);
      const element = this.#decide(shape.shape, this.#firstSets.merge([firstSet, follow]));
      return { ...shape, shape: element, decision: this.#occurrence(firstSet, follow), mayBeEmpty };
    }
    const decided = mapChildren(shape, (child) => this.#decide(child, shape.kind === 'labelled' ? follow : END));
    return shape.kind === 'map' ? this.#map(shape, decided as MapShape) : decided;
  }

  /** Returns the decision for something whose FIRST set is `own`, where any of `competitors` could come instead. */
  #against(own: FirstSet, competitors: readonly FirstSet[]): Decision {
    const weight = weightOf(own);
    this.#budget.spend(
      this.#at,
      competitors.reduce((sum, competitor) => sum + weight + weightOf(competitor), 0),
    );
    const lookahead = minimalLookahead(own, competitors);
    this.#budget.spend(this.#at, Cost.Test * weightOf(lookahead));
    return { lookahead, needsAttempt: competitors.some((competitor) => overlaps(own, competitor)) };
  }

  /**
   * An occurrence is greedy. In `[* int, int]` it consumes every integer, even though that leaves none for the rest.
   */
  #occurrence(firstSet: FirstSet, follow: FirstSet): Decision | undefined {
    return isOnlyEnd(follow) ? undefined : this.#against(firstSet, [follow]);
  }

  #record(record: RecordShape, last: FirstSet): Shape {
    let follow = last;
    const fromTheEnd = [...record.parts].reverse().map((part): Part => {
      const after = follow;
      const shape = this.#decide(part.shape, after);
      if (part.role !== 'optional') {
        follow = this.#firstSets.followedBy(part.shape, after);
        return { ...part, shape };
      }
      const { firstSet } = this.#firstSets.of(part.shape);
      follow = this.#firstSets.merge([firstSet, after]);
      return { ...part, shape, decision: this.#occurrence(firstSet, after) };
    });
    return { ...record, parts: fromTheEnd.reverse() };
  }

  #union(union: UnionShape, follow: FirstSet): Shape {
    const all = union.alternatives.map(({ shape }) => this.#firstSets.followedBy(shape, follow));
    const isWhole = union.isGroup && isOnlyEnd(follow);
    const maySkipKeys = this.#skipsUnknownKeys(union);
    const alternatives = union.alternatives.map((alternative, index): Alternative => {
      const { lookahead, needsAttempt } = this.#against(
        all[index],
        all.filter((_, other) => other !== index),
      );
      const isDisjointFrom = ({ shape }: Alternative, other: number): boolean =>
        other === index ||
        !overlaps(all[index], all[other]) ||
        this.#disjointness.areDisjoint(alternative.shape, shape, 0, isWhole);
      const passesSkipped =
        needsAttempt && this.#hasSkipped(alternative.shape) && union.alternatives.every(isDisjointFrom);
      const prefersExact = needsAttempt && maySkipKeys;
      const alwaysMatches = prefersExact && this.#firstSets.of(alternative.shape).mayBeEmpty;
      const exactLookahead = alwaysMatches ? this.#exact?.lookaheadOf(alternative, this.#definition) : undefined;
      const decision = { lookahead, needsAttempt, passesSkipped, prefersExact, exactLookahead };
      this.#lookaheads.set(alternative, lookahead!);
      const shape = this.#decide(alternative.shape, follow);
      // In `[int // int, int]`, the first alternative must fail if it stops early, so that the second can match.
      const isLast = needsAttempt && isWhole;
      return { ...alternative, shape: isLast ? { kind: 'last', shape } : shape, decision };
    });
    const others = alternatives.filter((each) => !isNull(each));
    const isNullable = alternatives.length === 2 && others.length === 1;
    return isNullable ? { kind: 'nullable', shape: others[0].shape } : { ...union, alternatives };
  }

  /**
   * Decides which of a map's members need an attempt. In `{? 1 => int, * int => any}` the field needs one, because a
   * pair whose value is not an integer goes to the wildcard (RFC 8610 §3.5.4).
   */
  #map(given: MapShape, map: MapShape): MapShape {
    const keys = given.wildcards.map(({ key }) => this.#firstSets.of(key).firstSet);
    const anyKey = this.#firstSets.merge(keys);
    const lastWith = new Map(map.fields.flatMap((field) => field.keys.map((key) => [identityOf(key), field])));
    const fields = map.fields.map((field) => {
      this.#budget.spend(this.#at, field.keys.length * weightOf(anyKey));
      const isShared = field.keys.some((key) => lastWith.get(identityOf(key)) !== field);
      const fitsWildcard = !field.isCut && field.keys.some((key) => overlaps(firstSetOfConstant(key), anyKey));
      return {
        ...field,
        decision: {
          needsAttempt: ((isShared || fitsWildcard) && !field.isRequired) || (isShared && field.keys.length > 1),
        },
      };
    });
    const wildcards = map.wildcards.map((wildcard, i) =>
      i < keys.length - 1 ? { ...wildcard, decision: this.#against(keys[i], keys.slice(i + 1)) } : wildcard,
    );
    return { ...map, fields, wildcards, known: given.known && this.#known(given.known.shape, map.known!.shape) };
  }

  /** Decides how a map that skips unknown keys recognizes a known one. The shape is dropped if lookahead is enough. */
  #known(given: Shape, decided: Shape): MapShape['known'] {
    const { firstSet } = this.#firstSets.of(given, false);
    const needsAttempt = !isProvenByLookahead(given, this.#definitions);
    this.#budget.spend(this.#at, Cost.Test * weightOf(firstSet));
    return { shape: needsAttempt ? decided : NEVER, decision: { lookahead: firstSet, needsAttempt } };
  }
}

export function decide(definitions: Definitions, budget: Budget): Definitions {
  const decisions = new Decisions(definitions, budget);
  return byId([...definitions.values()].map((definition) => decisions.of(definition)));
}
