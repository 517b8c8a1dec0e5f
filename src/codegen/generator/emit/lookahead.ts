// Emits lookahead conditions, which test the next item against a FIRST set without consuming it.
import { quote } from '../../../core/bytes/quote';
import { oneOf } from '../../../toolkit/cursor/messages';
import { ITEM_KINDS, MIN_UNSAFE_INTEGER } from '../plan/first-sets';
import type { Range } from '../ranges';
import type { Decision, FirstSet, FirstSetEntry, LookaheadKind } from '../shapes';
import { and, call, constant, type Expression, integer, literal, operation, or, type Statement, word } from './nodes';
import type { Scope } from './scope';

/** The ways to peek at a cursor. Each key is also the name of the generated variable that holds the result. */
const PROBES = {
  next: (scope: Scope): Expression => scope.callCursor('peekKind'),
  int: (scope: Scope): Expression => scope.callCursor('peekInt'),
  tag: (scope: Scope): Expression => scope.callCursor('peekTag'),
  text: (scope: Scope): Expression => scope.callCursor('peekText'),
  index: (scope: Scope): Expression => call(`${scope.module.use('CborPlutus')}.peekIndex`, word(scope.cursor)),
  first: (scope: Scope): Expression => scope.callCursor('inside'),
};

type Probe = keyof typeof PROBES;

/** Builds lookahead conditions that share the results of their peeks. */
export class Lookahead {
  /** The statements that must precede the conditions. Each stores one peek in a variable, so that it runs only once. */
  readonly declarations: Statement[] = [];
  readonly #names = new Map<string, string>();

  /** Builds the condition that the next item is in `firstSet`. */
  conditionOf(firstSet: FirstSet, scope: Scope): Expression {
    const isAnyItem = ITEM_KINDS.every(
      (kind) => firstSet.has(kind) && Object.values(firstSet.get(kind)!).every((part) => !part),
    );
    if (isAnyItem && !firstSet.has('end')) return scope.callCursor('hasNext');
    return or([...firstSet].flatMap(([kind, entry]) => this.#conditionsOf(kind, entry, scope)));
  }

  #conditionsOf(kind: LookaheadKind, { ranges, texts, first }: FirstSetEntry, scope: Scope): Expression[] {
    const peek = (probe: Probe): Expression => word(this.#peek(probe, scope));
    if (texts) return [...texts].map((text) => operation(peek('text'), '===', literal(text)));
    if (kind === 'constr') {
      return (ranges ?? [[0n, MIN_UNSAFE_INTEGER]]).map((range) => isInRange(peek('index'), range));
    }
    const isKind = (): Expression => operation(peek('next'), '===', literal(kind));
    if (ranges) {
      return ranges.map((range) =>
        range[0] === -MIN_UNSAFE_INTEGER && range[1] === MIN_UNSAFE_INTEGER
          ? isKind()
          : isInRange(peek(kind === 'tag' ? 'tag' : 'int'), range),
      );
    }
    return [and([isKind(), first && this.conditionOf(first, scope.withCursor(this.#peek('first', scope)))])];
  }

  #peek(probe: Probe, scope: Scope): string {
    const key = `${scope.cursor} ${probe}`;
    if (!this.#names.has(key)) {
      this.#names.set(key, scope.variable(probe));
      this.declarations.push(constant(this.#names.get(key)!, PROBES[probe](scope)));
    }
    return this.#names.get(key)!;
  }
}

function isInRange(value: Expression, [min, max]: Range): Expression {
  const bound = (each: bigint): Expression =>
    each === MIN_UNSAFE_INTEGER || each === -MIN_UNSAFE_INTEGER ? literal(Number(each)) : integer(each);
  if (max === MIN_UNSAFE_INTEGER) return operation(value, '>=', bound(min));
  if (min === -MIN_UNSAFE_INTEGER) return operation(value, '<=', bound(max));
  return min === max
    ? operation(value, '===', bound(min))
    : and([operation(value, '>=', bound(min)), operation(value, '<=', bound(max))]);
}

/** Returns the lookahead condition of one decision, if it has one, and the statements that must precede it. */
export function lookAhead(
  decision: Decision | undefined,
  scope: Scope,
): { peeks: Statement[]; condition?: Expression } {
  const lookahead = new Lookahead();
  const condition = decision?.lookahead && lookahead.conditionOf(decision.lookahead, scope);
  return { peeks: lookahead.declarations, condition };
}

const NAMES: Partial<Record<LookaheadKind, string>> = {
  int: 'an integer',
  bytes: 'a byte string',
  text: 'a text string',
  array: 'an array',
  map: 'a map',
  tag: 'a tag',
  constr: 'a constructor',
  float: 'a float',
  simple: 'a simple value',
  end: 'nothing more',
};

function namesOf(kind: LookaheadKind, { ranges, texts, first }: FirstSetEntry): string[] {
  const span = ([min, max]: Range): string =>
    min === max
      ? `${min}`
      : `${min === -MIN_UNSAFE_INTEGER ? 'up' : min} ${max === MIN_UNSAFE_INTEGER ? 'and up' : `to ${max}`}`;
  if (ranges) {
    return ranges.map((range) => (kind === 'tag' ? 'tag ' : kind === 'constr' ? 'constructor ' : '') + span(range));
  }
  if (texts) return [...texts].map((text) => quote(text));
  return [`${NAMES[kind] ?? kind}${first ? ` that starts with ${describeFirstSet(first)}` : ''}`];
}

/** Describes a FIRST set in words, for the "expected" part of an error message. */
export function describeFirstSet(firstSet: FirstSet): string {
  return oneOf([...firstSet].flatMap(([kind, entry]) => namesOf(kind, entry)));
}
