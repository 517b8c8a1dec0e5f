// The code that reads a map: one loop over its pairs, then checks on which there were.
import { between, oneOf } from '../../match/messages';
import { type Constant, identityOf, isWord, wordOf } from '../scalars';
import { type Condition, type Field, isTable, listsOf, type MapShape, type Wildcard } from '../shapes';
import { fillList } from './arrays';
import { chosenOf, expressionOf } from './expressions';
import { lookAhead } from './lookahead';
import {
  and,
  array,
  assign,
  call,
  type Case,
  conditional,
  constant,
  type Expression,
  integer,
  literal,
  message,
  not,
  object,
  operation,
  or,
  perform,
  property,
  type PropertyNode,
  type Statement,
  throwing,
  unionOf,
  when,
  word,
} from './nodes';
import { fallbackOf, isDefined, isInherited, labelled, makeObject, mayBeUndefined } from './objects';
import { describeConstant } from './scalars';
import type { Code, Scope } from './scope';
import { isIdentifier } from './text';

/** The keys that have come are bits of small integers. */
const BITS_A_VARIABLE = 30;

const CONTINUE: Statement = { kind: 'continue' };

/** A fixed key, and the fields that it may belong to, in their order. A locked key has none. */
interface Key {
  readonly constant: Constant;
  readonly fields: Field[];
}

/** The method of the cursor whose answer a `case` of a key is compared with, and the value of that `case`. */
function caseOf(key: Constant): [method: string, value: Expression] {
  if (key.type === 'bytes') return ['peekHex', literal(key.value)];
  if (key.type === 'simple') {
    return isWord(key.value) ? ['peekConstant', literal(wordOf(key.value))] : ['peekSimple', literal(key.value)];
  }
  return ['peekConstant', key.type === 'int' ? integer(key.value) : literal(key.value)];
}

const membersOf = (condition: Condition): (Condition & { index: number })[] =>
  'index' in condition ? [condition] : condition.conditions.flatMap(membersOf);

class MapCode {
  readonly #map: MapShape;
  readonly #scope: Scope;
  /** The variable of each field and list, and of each wildcard that must be counted apart from its list. */
  readonly #variables = new Map<Field | Wildcard | string, Expression>();
  /** The fields that are held in an array of one, since their value may be `undefined`. */
  readonly #boxed: ReadonlySet<Field>;
  readonly #declarations: Statement[] = [];
  readonly #seen: Expression[] = [];
  /** The choice that each pair is, if some member needs a trial. */
  readonly #pair: Expression | undefined;

  constructor(map: MapShape, scope: Scope) {
    this.#map = map;
    this.#scope = scope;
    this.#boxed = new Set(map.fields.filter(({ shape }) => mayBeUndefined(shape, scope)));
    const isTried = [...map.fields, ...map.wildcards].some(({ decision }) => decision?.isTried);
    this.#pair = isTried ? word(scope.variable('pair')) : undefined;
  }

  write(): Code {
    const scope = this.#scope;
    this.#declareMembers();
    const choice = this.#pair?.kind === 'word' ? [constant(this.#pair.text, scope.ask('choice'))] : [];
    const body = [...choice, ...this.#switches(), ...this.#wildcards()];
    const { before, value } = this.#value();
    const loop: Statement = { kind: 'while', test: scope.ask('hasNext'), body };
    return { before: [...this.#declarations, loop, ...this.#checks(), ...before], value };
  }

  #declare(wanted: string, declaration: Omit<Statement & { kind: 'const' | 'let' }, 'name'>): Expression {
    const name = this.#scope.variable(wanted);
    this.#declarations.push({ ...declaration, name });
    return word(name);
  }

  #declareMembers(): void {
    const map = this.#map;
    const { types } = this.#scope;
    for (const field of map.fields) {
      const own = types.of(this.#boxed.has(field) ? { kind: 'tuple', items: [field.shape] } : field.shape);
      this.#variables.set(field, this.#declare(field.name, { kind: 'let', type: unionOf([own, literal(undefined)]) }));
    }
    for (const list of listsOf(map)) {
      this.#variables.set(
        list,
        this.#declare(list, { kind: 'const', type: types.ofList(map, list), value: array([]) }),
      );
    }
    const inConditions = new Set(map.conditions.flatMap(membersOf).map((each) => this.#memberOf(each)));
    for (const wildcard of map.wildcards) {
      const isCounted = wildcard.min > 0 || wildcard.max < Infinity || inConditions.has(wildcard);
      if (isCounted && map.wildcards.some((other) => other !== wildcard && other.list === wildcard.list)) {
        this.#variables.set(wildcard, this.#declare('count', { kind: 'let', value: literal(0) }));
      }
    }
  }

  #memberOf({ kind, index }: Condition & { index: number }): Field | Wildcard {
    return kind === 'field' ? this.#map.fields[index] : this.#map.wildcards[index];
  }

  #countOf(wildcard: Wildcard): Expression {
    return this.#variables.get(wildcard) ?? property(this.#variables.get(wildcard.list)!, 'length');
  }

  // The loop

  /** Keys that belong to the same fields share a `case`. All the spellings of a field share one bit. */
  #switches(): Statement[] {
    const { fields, lockedKeys } = this.#map;
    const keys = new Map<string, Key>();
    const keyOf = (constant: Constant): Key =>
      keys.get(identityOf(constant)) ??
      keys.set(identityOf(constant), { constant, fields: [] }).get(identityOf(constant))!;
    const bits = new Map<Key, number>();
    for (const field of fields) {
      const own = field.keys.map(keyOf);
      const bit = own.map((key) => bits.get(key)).find((each) => each !== undefined) ?? bits.size;
      for (const key of own) key.fields.push(field);
      for (const key of own) bits.set(key, bit);
    }
    lockedKeys.forEach(keyOf);
    const indexes = new Map(fields.map((field, index) => [field, index]));
    const byMethod = new Map<string, Map<string, Case & { values: Expression[] }>>();
    for (const key of keys.values()) {
      const [method, value] = caseOf(key.constant);
      const cases = byMethod.get(method) ?? byMethod.set(method, new Map()).get(method)!;
      const owners = `${key.fields.map((field) => indexes.get(field))}`;
      if (!cases.has(owners)) cases.set(owners, { values: [], body: this.#onKey(key, bits.get(key)) });
      cases.get(owners)!.values.push(value);
    }
    const longest = [...keys.values()].reduce(
      (most, { constant }) => (constant.type === 'bytes' ? Math.max(most, constant.value.length / 2) : most),
      0,
    );
    return [...byMethod].map(([method, cases]) => ({
      kind: 'switch',
      value: this.#scope.ask(method, ...(method === 'peekHex' ? [literal(longest)] : [])),
      cases: [...cases.values()],
    }));
  }

  #onKey({ fields }: Key, bit: number | undefined): Statement[] {
    const scope = this.#scope;
    if (bit === undefined) return [scope.refuse('another key, or the rest of the group that this key is in')];
    const seen = (this.#seen[Math.floor(bit / BITS_A_VARIABLE)] ??= this.#declare('seen', {
      kind: 'let',
      value: literal(0),
    }));
    const statements = [assign(seen, scope.ask('takeKey', seen, literal(bit % BITS_A_VARIABLE)))];
    for (const field of fields) {
      const value = chosenOf(field, scope);
      const taking = [assign(this.#variables.get(field)!, this.#boxed.has(field) ? array([value]) : value), CONTINUE];
      if (!field.decision?.isTried) return [...statements, ...taking];
      statements.push(when(scope.fits(this.#pair!, field.shape), ...taking));
    }
    return [...statements, this.#back(), { kind: 'break' }];
  }

  #back(): Statement {
    return perform(call(property(this.#pair!, 'back')));
  }

  /** What becomes of a pair that no field has taken. */
  #wildcards(): Statement[] {
    const { fields, wildcards } = this.#map;
    const scope = this.#scope;
    const statements: Statement[] = [];
    for (const wildcard of wildcards) {
      const { looks, condition } = lookAhead(wildcard.decision, scope);
      const hasRoom =
        wildcard.max < Infinity ? operation(this.#countOf(wildcard), '<', literal(wildcard.max)) : undefined;
      if (!condition && !hasRoom) return [...statements, ...this.#addPair(wildcard, expressionOf(wildcard.key, scope))];
      if (wildcard.decision?.isTried) statements.push(...looks, this.#tryPair(wildcard, and([hasRoom, condition])));
      else {
        statements.push(
          ...looks,
          when(and([hasRoom, condition]), ...this.#addPair(wildcard, expressionOf(wildcard.key, scope)), CONTINUE),
        );
      }
    }
    const keys = fields.flatMap((field) => field.keys.map(describeConstant));
    const expected =
      wildcards.length > 0 ? 'no more such keys' : keys.length > 0 ? `the key ${oneOf(keys)}` : 'the end of the map';
    return [
      ...statements,
      this.#pair
        ? throwing(call(property(this.#pair, 'mismatch'), scope.rule, message(expected)))
        : scope.refuse(expected),
    ];
  }

  #addPair(wildcard: Wildcard, key: Expression): Statement[] {
    const count = this.#variables.get(wildcard);
    const pair = array([key, chosenOf(wildcard, this.#scope)]);
    const push = perform(call(property(this.#variables.get(wildcard.list)!, 'push'), pair));
    return count ? [push, perform({ kind: 'prefix', operator: '++', operand: count })] : [push];
  }

  /** After a cut, only the key has a trial. */
  #tryPair(wildcard: Wildcard, condition: Expression): Statement {
    const scope = this.#scope;
    const key = scope.variable('key');
    const adding = [...this.#addPair(wildcard, word(key)), CONTINUE];
    const rest = wildcard.isCut ? adding : [when(scope.fits(this.#pair!, wildcard.shape), ...adding), this.#back()];
    const taking = constant(key, scope.take(wildcard.key), scope.types.of(wildcard.key));
    return when(and([condition, scope.fits(this.#pair!, wildcard.key)]), taking, ...rest);
  }

  // After the loop

  #test(condition: Condition): Expression {
    if ('index' in condition) {
      const member = this.#memberOf(condition);
      return 'list' in member
        ? operation(this.#countOf(member), '>', literal(0))
        : isDefined(this.#variables.get(member)!);
    }
    const tests = condition.conditions.map((inner) => this.#test(inner));
    switch (condition.kind) {
      case 'all':
        return and(tests);
      case 'any':
        return or(tests);
      case 'none':
        return not(or(tests));
    }
  }

  #checks(): Statement[] {
    const { fields, wildcards, conditions } = this.#map;
    const unless = (test: Expression, expected: string): Statement => when(not(test), this.#scope.refuse(expected));
    const describe = (each: Field | Wildcard): string =>
      'list' in each ? each.list : `${each.name} (key ${oneOf(each.keys.map(describeConstant))})`;
    return [
      ...fields
        .filter(({ isRequired }) => isRequired)
        .map((field) => unless(isDefined(this.#variables.get(field)!), describe(field))),
      ...wildcards
        .filter(({ min }) => min > 0)
        .map((each) =>
          when(
            operation(this.#countOf(each), '<', literal(each.min)),
            this.#scope.refuse(between(each.min, each.max, 'pair')),
          ),
        ),
      ...conditions.map((condition) => {
        const members = [...new Set(membersOf(condition).map((each) => this.#memberOf(each)))];
        return unless(this.#test(condition), `another set of ${oneOf(members.map(describe))}`);
      }),
    ];
  }

  #value(): Code {
    const map = this.#map;
    const scope = this.#scope;
    if (isTable(map)) return { before: [], value: this.#variables.get(map.wildcards[0].list)! };
    const isThere = (field: Field): Expression => isDefined(this.#variables.get(field)!);
    const valueOf = (field: Field): Expression =>
      this.#boxed.has(field) ? property(this.#variables.get(field)!, literal(0)) : this.#variables.get(field)!;
    const isAssigned = ({ isRequired, name, fallback }: Field): boolean =>
      !isRequired && !fallback && isIdentifier(name) && !isInherited(name);
    const members = map.fields
      .filter((field) => !isAssigned(field))
      .map((field): PropertyNode => {
        const own = { name: field.name, value: valueOf(field) };
        if (field.isRequired) return own;
        if (field.fallback) return { ...own, value: conditional(isThere(field), own.value, fallbackOf(field, scope)) };
        return { value: and([isThere(field), object([own])]) };
      });
    const lists = listsOf(map).map((name) => ({ name, value: this.#variables.get(name)! }));
    const additions = map.fields
      .filter(isAssigned)
      .map((field) => (value: Expression) => [
        when(isThere(field), assign(property(value, field.name), valueOf(field))),
      ]);
    return makeObject(map, scope.typeOf(map), labelled(map.label, [...members, ...lists]), additions, scope);
  }
}

/** The code between the start and the end of a map. */
export function readPairs(map: MapShape, scope: Scope): Code {
  const [sole, ...others] = map.wildcards;
  if (!isTable(map) || others.length + map.conditions.length + map.lockedKeys.length > 0) {
    return new MapCode(map, scope).write();
  }
  return fillList(
    expressionOf({ kind: 'tuple', items: [sole.key, sole.shape] }, scope),
    scope.typeOf(map),
    sole,
    2,
    scope,
  );
}
