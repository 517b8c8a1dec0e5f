// The second planning stage works out how generated code decides each choice and each occurrence (`?`, `*` or `+`). It
// uses lookahead where the FIRST sets do not overlap, and a backtracking attempt where they do. The matching rules are
// those of RFC 8610 Appendix A.
import { CborSimpleValue } from '../../format/enums';
import { type At, START } from '../fault';
import { type Budget, Cost } from '../limits';
import { identityOf } from '../scalars';
import {
  type Alternative,
  byId,
  constantOfShape,
  type Decision,
  type Definition,
  type Definitions,
  mapChildren,
  type MapShape,
  NEVER,
  type Part,
  type RecordShape,
  type Shape,
  type Starts,
  type UnionShape,
} from '../shapes';
import { Apartness } from './apart';
import { passesKeys, reaching } from './calls';
import { Beginnings, END, isKnownByLooking, overlaps, startsOfConstant, tellingPart, weightOf } from './starts';

const isOnlyEnd = (starts: Starts): boolean => starts.size === 1 && starts.has('end');

function isNull({ shape, decision }: Alternative): boolean {
  const constant = constantOfShape(shape);
  return constant?.type === 'simple' && constant.value === CborSimpleValue.Null && !decision?.isTried;
}

class Decisions {
  readonly #budget: Budget;
  readonly #beginnings: Beginnings;
  readonly #definitions: Definitions;
  readonly #apartness: Apartness;
  readonly #skips: (shape: Shape) => boolean;
  readonly #passesKeys: (shape: Shape) => boolean;
  /** Makes the decisions for exact matching, in which no map skips an unknown key. */
  readonly #exact: Decisions | undefined;
  readonly #lookaheads = new Map<Alternative, Starts>();
  #definition!: Definition;
  #at: At = START;

  constructor(definitions: Definitions, budget: Budget, isExact = false) {
    this.#budget = budget;
    this.#exact = isExact ? undefined : new Decisions(definitions, budget, true);
    this.#beginnings = new Beginnings(definitions, (work) => budget.spend(this.#at, work), isExact);
    this.#definitions = definitions;
    this.#apartness = new Apartness(definitions, this.#beginnings, () => budget.spend(this.#at));
    this.#skips = reaching(definitions, ({ kind }) => kind === 'skipped');
    this.#passesKeys = reaching(definitions, passesKeys);
  }

  of(definition: Definition): Definition {
    this.#definition = definition;
    this.#at = definition.at;
    return { ...definition, shape: this.#decide(definition.shape, END) };
  }

  lookaheadOf(alternative: Alternative, definition: Definition): Starts {
    if (this.#definition !== definition) this.of(definition);
    return this.#lookaheads.get(alternative)!;
  }

  /** Adds decisions to a shape. `follow` is its FOLLOW set: what may come after it. Only item sequences need that. */
  #decide(shape: Shape, follow: Starts): Shape {
    if (shape.kind === 'record') return this.#record(shape, follow);
    if (shape.kind === 'union') return this.#union(shape, follow);
    if (shape.kind === 'repeat') {
      const { starts, mayBeEmpty } = this.#beginnings.of(shape.shape);
      const element = this.#decide(shape.shape, this.#beginnings.merge([starts, follow]));
      return { ...shape, shape: element, decision: this.#occurrence(starts, follow), mayStall: mayBeEmpty };
    }
    const decided = mapChildren(shape, (child) => this.#decide(child, shape.kind === 'labelled' ? follow : END));
    return shape.kind === 'map' ? this.#map(shape, decided as MapShape) : decided;
  }

  /** Returns the decision for something whose FIRST set is `own`, where any of `competitors` could come instead. */
  #against(own: Starts, rivals: readonly Starts[]): Decision {
    const weight = weightOf(own);
    this.#budget.spend(
      this.#at,
      rivals.reduce((sum, rival) => sum + weight + weightOf(rival), 0),
    );
    const lookahead = tellingPart(own, rivals);
    this.#budget.spend(this.#at, Cost.Test * weightOf(lookahead));
    return { lookahead, isTried: rivals.some((rival) => overlaps(own, rival)) };
  }

  /**
   * An occurrence is greedy. In `[* int, int]` it consumes every integer, even though that leaves none for the rest.
   */
  #occurrence(starts: Starts, follow: Starts): Decision | undefined {
    return isOnlyEnd(follow) ? undefined : this.#against(starts, [follow]);
  }

  #record(record: RecordShape, last: Starts): Shape {
    let follow = last;
    const fromTheEnd = [...record.parts].reverse().map((part): Part => {
      const after = follow;
      const shape = this.#decide(part.shape, after);
      if (part.role !== 'optional') {
        follow = this.#beginnings.followedBy(part.shape, after);
        return { ...part, shape };
      }
      const { starts } = this.#beginnings.of(part.shape);
      follow = this.#beginnings.merge([starts, after]);
      return { ...part, shape, decision: this.#occurrence(starts, after) };
    });
    return { ...record, parts: fromTheEnd.reverse() };
  }

  #union(union: UnionShape, follow: Starts): Shape {
    const all = union.alternatives.map(({ shape }) => this.#beginnings.followedBy(shape, follow));
    const isWhole = union.isGroup && isOnlyEnd(follow);
    const mayPassKeys = this.#passesKeys(union);
    const alternatives = union.alternatives.map((alternative, index): Alternative => {
      const { lookahead, isTried } = this.#against(
        all[index],
        all.filter((_, other) => other !== index),
      );
      const isApartFrom = ({ shape }: Alternative, other: number): boolean =>
        other === index ||
        !overlaps(all[index], all[other]) ||
        this.#apartness.areApart(alternative.shape, shape, 0, isWhole);
      const passesSkipped = isTried && this.#skips(alternative.shape) && union.alternatives.every(isApartFrom);
      const prefersExact = isTried && mayPassKeys;
      const alwaysFits = prefersExact && this.#beginnings.of(alternative.shape).mayBeEmpty;
      const exactLookahead = alwaysFits ? this.#exact?.lookaheadOf(alternative, this.#definition) : undefined;
      const decision = { lookahead, isTried, passesSkipped, prefersExact, exactLookahead };
      this.#lookaheads.set(alternative, lookahead!);
      const shape = this.#decide(alternative.shape, follow);
      // In `[int // int, int]`, the first alternative must fail if it stops before the end, so that the second is
      // tried.
      const isLast = isTried && isWhole;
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
    const keys = given.wildcards.map(({ key }) => this.#beginnings.of(key).starts);
    const anyKey = this.#beginnings.merge(keys);
    const lastWith = new Map(map.fields.flatMap((field) => field.keys.map((key) => [identityOf(key), field])));
    const fields = map.fields.map((field) => {
      this.#budget.spend(this.#at, field.keys.length * weightOf(anyKey));
      const isShared = field.keys.some((key) => lastWith.get(identityOf(key)) !== field);
      const fitsWildcard = !field.isCut && field.keys.some((key) => overlaps(startsOfConstant(key), anyKey));
      return {
        ...field,
        decision: { isTried: ((isShared || fitsWildcard) && !field.isRequired) || (isShared && field.keys.length > 1) },
      };
    });
    const wildcards = map.wildcards.map((wildcard, i) =>
      i < keys.length - 1 ? { ...wildcard, decision: this.#against(keys[i], keys.slice(i + 1)) } : wildcard,
    );
    return { ...map, fields, wildcards, known: given.known && this.#known(given.known.shape, map.known!.shape) };
  }

  /** Decides how a map that skips unknown keys recognizes a known one. The shape is dropped if lookahead is enough. */
  #known(given: Shape, decided: Shape): MapShape['known'] {
    const { starts } = this.#beginnings.of(given, false);
    const isTried = !isKnownByLooking(given, this.#definitions);
    this.#budget.spend(this.#at, Cost.Test * weightOf(starts));
    return { shape: isTried ? decided : NEVER, decision: { lookahead: starts, isTried } };
  }
}

export function decide(definitions: Definitions, budget: Budget): Definitions {
  const decisions = new Decisions(definitions, budget);
  return byId([...definitions.values()].map((definition) => decisions.of(definition)));
}
