// Emits the code that reads a map: one loop over its pairs, followed by checks of which members were present.
import { between, oneOf } from '../../../toolkit/cursor/messages';
import { TABLE_FORMS } from '../representation';
import { type Constant, identityOf, isPrimitiveSimple, primitiveOf } from '../scalars';
import { type Condition, type Field, isTable, listsOf, type MapShape, type Wildcard } from '../shapes';
import { fill, fillList } from './arrays';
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
  NOT_SCHEMA_TEXT,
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

/** The keys seen so far are tracked as bit sets. This many bits keep each variable a small integer. */
const BITS_PER_VARIABLE = 30;

/** The text keys that `peekKey` can compare directly with the input's bytes. */
const SHORT_ASCII = /^[ -~]{1,23}$/;
/** Up to this many keys, comparing each with the input is faster than decoding the key to a string. */
const MAX_COMPARED_KEYS = 64;

/** A bit set with every bit set. Passing it to `takeKey` makes any key a duplicate. */
const ALL_SEEN = -1;

const CONTINUE: Statement = { kind: 'continue' };
const BREAK: Statement = { kind: 'break' };

/** A fixed key, and the fields that it may belong to, in schema order. A locked key has no fields. */
interface Key {
  readonly constant: Constant;
  readonly fields: Field[];
}

/** Returns the cursor method that a `switch` calls to peek at this kind of key, and the value of the key's `case`. */
function caseOf(key: Constant): [method: string, value: Expression] {
  if (key.type === 'bytes') return ['peekHex', literal(key.value)];
  if (key.type === 'simple') {
    return isPrimitiveSimple(key.value)
      ? ['peekConstant', literal(primitiveOf(key.value))]
      : ['peekSimple', literal(key.value)];
  }
  return ['peekConstant', key.type === 'int' ? integer(key.value) : literal(key.value)];
}

const membersOf = (condition: Condition): (Condition & { index: number })[] =>
  'index' in condition ? [condition] : condition.conditions.flatMap(membersOf);

/** Emits the loop, the checks and the result for any map that is more than a simple table. */
class MapCode {
  readonly #map: MapShape;
  readonly #scope: Scope;
  /** The variable for each field and each list, and the counter for each wildcard that needs one. */
  readonly #variables = new Map<Field | Wildcard | string, Expression>();
  /**
   * The fields whose value may be `undefined`. Each is stored in a one-element array, to tell it from a missing one.
   */
  readonly #boxed: ReadonlySet<Field>;
  /** The variable for each deferred field's pair, which is read only after the loop. */
  readonly #deferred = new Map<Field, Expression>();
  readonly #declarations: Statement[] = [];
  readonly #seen: Expression[] = [];
  /** The variable for the `cursor.choice()` that starts at each pair. It exists only if a member needs an attempt. */
  readonly #pair: Expression | undefined;

  constructor(map: MapShape, scope: Scope) {
    this.#map = map;
    this.#scope = scope;
    this.#boxed = new Set(map.fields.filter(({ shape }) => mayBeUndefined(shape, scope)));
    const needsAttempt = [...map.fields, ...map.wildcards].some(({ decision }) => decision?.needsAttempt);
    this.#pair = needsAttempt ? word(scope.variable('pair')) : undefined;
  }

  write(): Code {
    const scope = this.#scope;
    this.#declareMembers();
    const choice = this.#pair?.kind === 'word' ? [constant(this.#pair.text, scope.callCursor('choice'))] : [];
    const body = [...choice, ...this.#switches(), ...this.#skipUnknownKey(), ...this.#wildcards()];
    const deferredReads = this.#readDeferred();
    const { before, value } = this.#value();
    const loop: Statement = { kind: 'while', test: scope.callCursor('hasNext'), body };
    return { before: [...this.#declarations, loop, ...this.#checks(), ...deferredReads, ...before], value };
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
      if (!field.deferred) continue;
      const type = unionOf([this.#scope.module.useType('CborHeldPair'), literal(undefined)]);
      this.#deferred.set(field, this.#declare(`${field.name}Pair`, { kind: 'let', type }));
    }
    for (const list of listsOf(map)) {
      const { empty } = TABLE_FORMS[map.wildcards.find((each) => each.list === list)!.form!];
      this.#variables.set(list, this.#declare(list, { kind: 'const', type: types.ofList(map, list), value: empty }));
    }
    const inConditions = new Set(map.conditions.flatMap(membersOf).map((each) => this.#memberOf(each)));
    for (const wildcard of map.wildcards) {
      const isCounted = wildcard.min > 0 || wildcard.max < Infinity || inConditions.has(wildcard);
      const isShared = map.wildcards.some((other) => other !== wildcard && other.list === wildcard.list);
      // An array of pairs is filled during an attempt too, so its length can serve as the count. Other forms are not.
      if (TABLE_FORMS[wildcard.form!].needsCount || (isCounted && (isShared || wildcard.form !== 'pairs'))) {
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

  /**
   * Emits the `switch` statements on the fixed keys. Keys that belong to the same fields share one `case`, and one bit
   * that records that any of them has been seen.
   */
  #switches(): Statement[] {
    const { fields, lockedKeys } = this.#map;
    const keys = new Map<string, Key>();
    const keyOf = (constant: Constant): Key =>
      keys.get(identityOf(constant)) ??
      keys.set(identityOf(constant), { constant, fields: [] }).get(identityOf(constant))!;
    for (const field of fields) for (const key of field.keys) keyOf(key).fields.push(field);
    lockedKeys.forEach(keyOf);
    const indexes = new Map(fields.map((field, index) => [field, index]));
    const ownersOf = (key: Key): string => `${key.fields.map((field) => indexes.get(field))}`;
    const bits = new Map([...new Set([...keys.values()].map(ownersOf))].map((owners, bit) => [owners, bit]));
    // In `{("a" / 1) => int, ("a" / 2) => text}`, the keys of one field have different bits. A single bit then does not
    // show whether the field has been read.
    const hasSeveralBits = (field: Field): boolean => new Set(field.keys.map((key) => ownersOf(keyOf(key)))).size > 1;
    const multiBitFields = new Set(fields.filter(hasSeveralBits));
    const byMethod = new Map<string, Map<string, Case & { values: Expression[] }>>();
    for (const key of keys.values()) {
      const [method, value] = caseOf(key.constant);
      const cases = byMethod.get(method) ?? byMethod.set(method, new Map()).get(method)!;
      const owners = ownersOf(key);
      if (!cases.has(owners)) {
        cases.set(owners, { values: [], body: this.#onKey(key, bits.get(owners)!, multiBitFields) });
      }
      cases.get(owners)!.values.push(value);
    }
    const longest = [...keys.values()].reduce(
      (max, { constant }) => (constant.type === 'bytes' ? Math.max(max, constant.value.length / 2) : max),
      0,
    );
    return [...byMethod].map(([method, cases]) => ({
      kind: 'switch',
      value:
        method === 'peekConstant'
          ? this.#peekKey([...keys.values()])
          : this.#scope.callCursor(method, ...(method === 'peekHex' ? [literal(longest)] : [])),
      cases: [...cases.values()],
    }));
  }

  #peekKey(keys: readonly Key[]): Expression {
    const texts = keys.flatMap(({ constant: { type, value } }) =>
      type === 'text' && SHORT_ASCII.test(value) ? [value] : [],
    );
    if (texts.length === 0 || texts.length > MAX_COMPARED_KEYS) return this.#scope.callCursor('peekConstant');
    const list = this.#scope.module.shared('KEYS', `${NOT_SCHEMA_TEXT}${JSON.stringify(texts)}`, () =>
      array(texts.map(literal)),
    );
    return this.#scope.callCursor('peekKey', list);
  }

  /** Emits the `case` for a key: it rejects a duplicate, and reads the value into the first field that accepts it. */
  #onKey({ fields }: Key, bit: number, multiBitFields: ReadonlySet<Field>): Statement[] {
    const scope = this.#scope;
    if (fields.length === 0) return [scope.throwMismatch('another key, or the rest of the group that this key is in')];
    const seen = (this.#seen[Math.floor(bit / BITS_PER_VARIABLE)] ??= this.#declare('seen', {
      kind: 'let',
      value: literal(0),
    }));
    const isFree = (field: Field): Expression | undefined =>
      multiBitFields.has(field) ? not(this.#has(field)) : undefined;
    const taken = fields.every((field) => multiBitFields.has(field))
      ? conditional(or(fields.map((field) => isFree(field)!)), seen, literal(ALL_SEEN))
      : seen;
    const statements = [assign(seen, scope.callCursor('takeKey', taken, literal(bit % BITS_PER_VARIABLE)))];
    for (const field of fields) {
      const consuming = [this.#consume(field), CONTINUE];
      const attempt = field.decision?.needsAttempt ? scope.attempt(this.#pair!, field.shape) : undefined;
      if (!attempt && (fields.length === 1 || !multiBitFields.has(field))) return [...statements, ...consuming];
      statements.push(when(and([isFree(field), attempt]), ...consuming));
    }
    return [...statements, ...(this.#pair ? [this.#back(), BREAK] : [scope.throwMismatch('another key')])];
  }

  /** Builds the condition that a field's pair has been seen. */
  #has(field: Field): Expression {
    return isDefined(this.#deferred.get(field) ?? this.#variables.get(field)!);
  }

  #consume(field: Field): Statement {
    if (!field.deferred) return this.#assign(field, this.#scope);
    const { list, form } = this.#map.wildcards[field.deferred.wildcard];
    return assign(
      this.#deferred.get(field)!,
      call(property(this.#pair!, 'hold'), ...(form === 'pairs' ? [this.#variables.get(list)!] : [])),
    );
  }

  #assign(field: Field, scope: Scope): Statement {
    const value = chosenOf(field, scope);
    return assign(this.#variables.get(field)!, this.#boxed.has(field) ? array([value]) : value);
  }

  /** Emits the code that skips a pair with an unknown key, if the map allows that. */
  #skipUnknownKey(): Statement[] {
    const { known } = this.#map;
    const scope = this.#scope;
    if (!known) return [];
    const { peeks, condition } = lookAhead(known.decision, scope);
    const isKnown = and([
      condition,
      known.decision!.needsAttempt ? scope.attempt(scope.callCursor('choice'), known.shape) : undefined,
    ]);
    const isUnknown = isKnown.kind === 'literal' ? undefined : not(isKnown);
    const skip = perform(scope.read('skip'));
    return [...peeks, when(and([isUnknown, not(word(`${scope.cursor}.isExact`))]), skip, skip, CONTINUE)];
  }

  #back(): Statement {
    return perform(call(property(this.#pair!, 'back')));
  }

  /** Emits the code for a pair that no field has consumed. It goes to the first wildcard that accepts it, or fails. */
  #wildcards(): Statement[] {
    const { fields, wildcards } = this.#map;
    const scope = this.#scope;
    const statements: Statement[] = [];
    for (const wildcard of wildcards) {
      const { peeks, condition } = lookAhead(wildcard.decision, scope);
      const hasRoom =
        wildcard.max < Infinity ? operation(this.#countOf(wildcard), '<', literal(wildcard.max)) : undefined;
      if (!condition && !hasRoom) return [...statements, ...this.#addPair(wildcard, expressionOf(wildcard.key, scope))];
      if (wildcard.decision?.needsAttempt) {
        statements.push(...peeks, this.#attemptPair(wildcard, and([hasRoom, condition])));
      } else {
        statements.push(
          ...peeks,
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
        : scope.throwMismatch(expected),
    ];
  }

  /** Emits the code that adds a pair to a wildcard's list. If the key has already been read, `start` is its offset. */
  #addPair(wildcard: Wildcard, key: Expression, start = this.#scope.offset, scope = this.#scope): Statement[] {
    const count = this.#variables.get(wildcard);
    const table = this.#variables.get(wildcard.list)!;
    const addition = {
      cursor: word(scope.cursor),
      table,
      count: count!,
      start,
      key,
      value: chosenOf(wildcard, scope),
    };
    const adding = perform(TABLE_FORMS[wildcard.form!].add(addition, scope.module));
    return count ? [adding, perform({ kind: 'prefix', operator: '++', operand: count })] : [adding];
  }

  /** Emits the attempt at a wildcard's key, and then at its value. After a cut, only the key is attempted. */
  #attemptPair(wildcard: Wildcard, condition: Expression): Statement {
    const scope = this.#scope;
    const key = scope.variable('key');
    const start = wildcard.form === 'pairs' ? undefined : word(scope.variable('start'));
    const adding = [...this.#addPair(wildcard, word(key), start), CONTINUE];
    const rest = wildcard.isCut ? adding : [when(scope.attempt(this.#pair!, wildcard.shape), ...adding), this.#back()];
    const consuming = constant(key, scope.take(wildcard.key), scope.types.of(wildcard.key));
    const capturing = start ? [constant(start.text, scope.offset)] : [];
    return when(and([condition, scope.attempt(this.#pair!, wildcard.key)]), ...capturing, consuming, ...rest);
  }

  // After the loop

  #test(condition: Condition): Expression {
    if ('index' in condition) {
      const member = this.#memberOf(condition);
      return 'list' in member ? operation(this.#countOf(member), '>', literal(0)) : this.#has(member);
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
    const unless = (test: Expression, expected: string): Statement =>
      when(not(test), this.#scope.throwMismatch(expected));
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
            this.#scope.throwMismatch(between(each.min, each.max, 'pair')),
          ),
        ),
      ...conditions.map((condition) => {
        const members = [...new Set(membersOf(condition).map((each) => this.#memberOf(each)))];
        return unless(this.#test(condition), `another set of ${oneOf(members.map(describe))}`);
      }),
    ];
  }

  /** Reads each deferred pair: into its field if the field's branches were chosen, and otherwise into its wildcard. */
  #readDeferred(): Statement[] {
    const { choices, wildcards } = this.#map;
    const scope = this.#scope;
    const winners = choices.map(() => word(scope.variable('winner')));
    const choosing = choices.map((wins, i) =>
      constant(winners[i].text, call(property(array(wins.map((each) => this.#test(each))), 'indexOf'), literal(true))),
    );
    const at = scope.withCursor(choices.length > 0 ? scope.variable('held') : scope.cursor);
    const reading = [...this.#deferred].flatMap(([field, pair]) => {
      const wildcard = wildcards[field.deferred!.wildcard];
      const hasWon = and(
        field.deferred!.branches.map((each) => operation(winners[each.choice], '===', literal(each.alternative))),
      );
      const key = chosenOf({ shape: wildcard.key, decision: wildcard.decision }, at);
      const leaving =
        wildcard.form === 'pairs'
          ? [perform(call(property(pair, 'leave'), array([key, chosenOf(wildcard, at)])))]
          : this.#addPair(wildcard, key, at.offset, at).slice(0, 1);
      return [
        when(
          and([isDefined(pair), hasWon]),
          constant(at.cursor, call(property(pair, 'claim'))),
          this.#assign(field, at),
        ),
        when(and([isDefined(pair), not(hasWon)]), constant(at.cursor, property(pair, 'atKey')), ...leaving),
      ];
    });
    return [...choosing, ...reading];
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

/** Emits the code between the start and the end of a map. A simple table gets a plain loop. */
export function readPairs(map: MapShape, scope: Scope): Code {
  const [sole, ...others] = map.wildcards;
  if (!isTable(map) || map.known || others.length + map.conditions.length + map.lockedKeys.length > 0) {
    return new MapCode(map, scope).write();
  }
  const type = scope.typeOf(map);
  const [key, value] = [expressionOf(sole.key, scope), expressionOf(sole.shape, scope)];
  if (sole.form === 'pairs') return fillList(array([key, value]), type, sole, 2, scope);
  const { empty, add } = TABLE_FORMS[sole.form!];
  const adding = (table: Expression, count: Expression): Statement[] => [
    perform(add({ cursor: word(scope.cursor), table, count, start: scope.offset, key, value }, scope.module)),
    perform({ kind: 'prefix', operator: '++', operand: count }),
  ];
  return fill({ empty, type, add: adding }, sole, 2, scope);
}
