// Emits lookahead conditions, which test the next item against a FIRST set without consuming it.
import { quote } from '../../bytes/quote';
import { oneOf } from '../../match/messages';
import { ITEM_KINDS, UNSAFE } from '../plan/starts';
import type { Range } from '../ranges';
import type { Decision, Start, StartKind, Starts } from '../shapes';
import { and, call, constant, type Expression, integer, literal, operation, or, type Statement, word } from './nodes';
import type { Scope } from './scope';

/** The ways to peek at a cursor. Each key is also the name of the generated variable that holds the result. */
const PROBES = {
  next: (scope: Scope): Expression => scope.ask('peekKind'),
  int: (scope: Scope): Expression => scope.ask('peekInt'),
  tag: (scope: Scope): Expression => scope.ask('peekTag'),
  text: (scope: Scope): Expression => scope.ask('peekText'),
  index: (scope: Scope): Expression => call(`${scope.module.use('CborPlutus')}.peekIndex`, word(scope.cursor)),
  first: (scope: Scope): Expression => scope.ask('inside'),
};

type Probe = keyof typeof PROBES;

/** Builds lookahead conditions that share the results of their peeks. */
export class Lookahead {
  /** The statements that must precede the conditions. Each stores one peek in a variable, so that it runs only once. */
  readonly declarations: Statement[] = [];
  readonly #names = new Map<string, string>();

  /** Builds the condition that the next item is in `firstSet`. */
  conditionOf(starts: Starts, scope: Scope): Expression {
    const isAnyItem = ITEM_KINDS.every(
      (kind) => starts.has(kind) && Object.values(starts.get(kind)!).every((part) => !part),
    );
    if (isAnyItem && !starts.has('end')) return scope.ask('hasNext');
    return or([...starts].flatMap(([kind, start]) => this.#conditionsOf(kind, start, scope)));
  }

  #conditionsOf(kind: StartKind, { ranges, texts, first }: Start, scope: Scope): Expression[] {
    const look = (probe: Probe): Expression => word(this.#look(probe, scope));
    if (texts) return [...texts].map((text) => operation(look('text'), '===', literal(text)));
    if (kind === 'constr') return (ranges ?? [[0n, UNSAFE]]).map((range) => isInRange(look('index'), range));
    const isKind = (): Expression => operation(look('next'), '===', literal(kind));
    if (ranges) {
      return ranges.map((range) =>
        range[0] === -UNSAFE && range[1] === UNSAFE ? isKind() : isInRange(look(kind === 'tag' ? 'tag' : 'int'), range),
      );
    }
    return [and([isKind(), first && this.conditionOf(first, scope.on(this.#look('first', scope)))])];
  }

  #look(probe: Probe, scope: Scope): string {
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
    each === UNSAFE || each === -UNSAFE ? literal(Number(each)) : integer(each);
  if (max === UNSAFE) return operation(value, '>=', bound(min));
  if (min === -UNSAFE) return operation(value, '<=', bound(max));
  return min === max
    ? operation(value, '===', bound(min))
    : and([operation(value, '>=', bound(min)), operation(value, '<=', bound(max))]);
}

/** Returns the lookahead condition of one decision, if it has one, and the statements that must precede it. */
export function lookAhead(
  decision: Decision | undefined,
  scope: Scope,
): { looks: Statement[]; condition?: Expression } {
  const lookahead = new Lookahead();
  const condition = decision?.lookahead && lookahead.conditionOf(decision.lookahead, scope);
  return { looks: lookahead.declarations, condition };
}

const NAMES: Partial<Record<StartKind, string>> = {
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

function namesOf(kind: StartKind, { ranges, texts, first }: Start): string[] {
  const span = ([min, max]: Range): string =>
    min === max ? `${min}` : `${min === -UNSAFE ? 'up' : min} ${max === UNSAFE ? 'and up' : `to ${max}`}`;
  if (ranges) {
    return ranges.map((range) => (kind === 'tag' ? 'tag ' : kind === 'constr' ? 'constructor ' : '') + span(range));
  }
  if (texts) return [...texts].map((text) => quote(text));
  return [`${NAMES[kind] ?? kind}${first ? ` that starts with ${describeStarts(first)}` : ''}`];
}

/** Describes a FIRST set in words, for the "expected" part of an error message. */
export function describeStarts(starts: Starts): string {
  return oneOf([...starts].flatMap(([kind, start]) => namesOf(kind, start)));
}
