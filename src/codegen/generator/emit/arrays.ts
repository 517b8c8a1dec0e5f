// Emits the code that reads an item sequence inside an array: a record or a repeat.
import { between } from '../../../toolkit/cursor/messages';
import { areSafe, singleton } from '../ranges';
import {
  constantOfShape,
  type Decision,
  isItemSequence,
  type Part,
  propertiesOf,
  type RecordShape,
  type RepeatShape,
  type Shape,
} from '../shapes';
import { chosenOf, expressionOf } from './expressions';
import { lookAhead } from './lookahead';
import {
  and,
  array,
  assign,
  call,
  conditional,
  constant,
  type Expression,
  integer,
  literal,
  not,
  object,
  operation,
  or,
  perform,
  property,
  type PropertyNode,
  type Statement,
  type TypeNode,
  unionOf,
  when,
  type Word,
  word,
} from './nodes';
import { fallbackOf, isInherited, labelled, makeObject } from './objects';
import type { Code, Scope } from './scope';

type Optional = Part & { role: 'optional' };

/** Returns the condition, if any, for reading one more occurrence, and the lookahead statements that precede it. */
function whenToRead(
  { shape, decision }: { shape: Shape; decision?: Decision },
  scope: Scope,
): { peeks: Statement[]; condition?: Expression } {
  const { peeks, condition } = lookAhead(decision, scope);
  return {
    peeks,
    condition: decision?.needsAttempt ? and([condition, scope.attempt(scope.callCursor('choice'), shape)]) : condition,
  };
}

/** Returns the fields of an optional part if all of them can be set by plain assignment, and otherwise `undefined`. */
function assignable({ shape }: Optional): (Part & { role: 'field' })[] | undefined {
  const parts = shape.kind === 'record' ? shape.parts : [];
  const fields = parts
    .filter((part) => part.role === 'field')
    .filter(({ name, fallback }) => !isInherited(name) && !fallback);
  return shape.kind === 'record' && fields.length === parts.length ? fields : undefined;
}

/** Reads an optional part as an object to spread. If the part is missing, the object holds any default values. */
function readOptional(part: Optional, scope: Scope): Code {
  const { peeks, condition = scope.callCursor('hasNext') } = whenToRead(part, scope);
  const fallbacks = propertiesOf({ kind: 'record', parts: [part] }, scope.module.plan.definitions).filter(
    ({ fallback }) => fallback,
  );
  const missing =
    fallbacks.length > 0
      ? object(fallbacks.map((each) => ({ name: each.name, value: fallbackOf(each, scope) })))
      : literal(undefined);
  const { before, value } =
    part.shape.kind === 'record' ? readRecord(part.shape, scope) : { before: [], value: chosenOf(part, scope) };
  if (before.length === 0 && fallbacks.length === 0) {
    return { before: peeks, value: conditional(condition, value, missing) };
  }
  const name = word(scope.variable('optional'));
  const type =
    fallbacks.length > 0
      ? scope.types.of({ kind: 'record', parts: [part] })
      : unionOf([scope.types.of(part.shape), literal(undefined)]);
  const declaration: Statement = { kind: 'let', name: name.text, type, value: missing };
  return { before: [...peeks, declaration, when(condition, ...before, assign(name, value))], value: name };
}

/**
 * Validates a constant whose value is not needed. An integer is checked as a range of one value, which is fastest, and
 * it does not have to be safe even with `integers: 'number'`.
 */
function checkConstant(shape: Shape, scope: Scope): Expression {
  const own = constantOfShape(shape);
  if (own?.type !== 'int') return expressionOf(shape, scope);
  return scope.read(areSafe(singleton(own.value)) ? 'number' : 'bigint', integer(own.value), integer(own.value));
}

export function readRecord(record: RecordShape, scope: Scope): Code {
  const { parts } = record;
  let count = parts.length;
  for (let last; (last = parts[count - 1])?.role === 'optional' && assignable(last);) count--;
  const codes = parts
    .slice(0, count)
    .map((part): Code =>
      part.role === 'optional'
        ? readOptional(part, scope)
        : { before: [], value: (part.role === 'constant' ? checkConstant : expressionOf)(part.shape, scope) },
    );
  // Values before the last statement go into variables, to keep the reads in order. The rest are read in the literal.
  const lastStatement = codes
    .map(({ before }, i) => before.length > 0 || parts[i].role === 'constant')
    .lastIndexOf(true);
  const before: Statement[] = [];
  const members: PropertyNode[] = [];
  codes.forEach((code, i) => {
    const part = parts[i];
    const name = part.role === 'field' ? part.name : undefined;
    before.push(...code.before);
    if (part.role === 'constant') before.push(perform(code.value));
    else if (i >= lastStatement || code.value.kind === 'word') members.push({ name, value: code.value });
    else {
      const variable = scope.variable(name ?? 'optional');
      const type = scope.types.of(part.shape);
      before.push(constant(variable, code.value, name === undefined ? unionOf([type, literal(undefined)]) : type));
      members.push({ name, value: word(variable) });
    }
  });
  const trailing = (parts.slice(count) as Optional[]).map((part) => (value: Expression) => {
    const { peeks, condition = scope.callCursor('hasNext') } = whenToRead(part, scope);
    const fields = assignable(part)!;
    return [
      ...peeks,
      when(condition, ...fields.map(({ name, shape }) => assign(property(value, name), expressionOf(shape, scope)))),
    ];
  });
  const made = makeObject(record, scope.typeOf(record), labelled(record.label, members), trailing, scope);
  return { before: [...before, ...made.before], value: made.value };
}

/**
 * Emits a loop that fills a list or a table with the rest of the container, and checks that it has from `min` to `max`
 * elements. `each` is the number of items in an element: 1 in an array, and 2 in a map.
 */
export function fill(
  { empty, type, add }: { empty: Expression; type: TypeNode; add(list: Word, count: Word): Statement[] },
  { min, max }: { min: number; max: number },
  each: 1 | 2,
  scope: Scope,
): Code {
  const [list, count] = [word(scope.variable(each === 1 ? 'items' : 'pairs')), word(scope.variable('count'))];
  const test = and([
    max < Infinity ? operation(count, '<', literal(max)) : undefined,
    scope.callCursor('hasMore', count),
  ]);
  const before: Statement[] = [
    constant(list.text, empty, type),
    { kind: 'let', name: count.text, value: literal(0) },
    { kind: 'while', test, body: add(list, count) },
  ];
  const isWrongCount = or([
    ...(min > 0 ? [operation(count, '<', literal(min))] : []),
    ...(max < Infinity ? [scope.callCursor('hasNext')] : []),
  ]);
  if (min > 0 || max < Infinity) {
    before.push(when(isWrongCount, scope.throwMismatch(between(min, max, each === 1 ? 'item' : 'pair'))));
  }
  return { before, value: list };
}

/** Emits a loop that reads the rest of the container into an array, which the cursor may preallocate. */
export function fillList(
  element: Expression,
  type: TypeNode,
  counts: { min: number; max: number },
  each: 1 | 2,
  scope: Scope,
): Code {
  const empty = scope.callCursor('newList', ...(each === 1 ? [] : [literal(each)]));
  return fill(
    { empty, type, add: (list, count) => [assign(property(list, word(`${count.text}++`)), element)] },
    counts,
    each,
    scope,
  );
}

/** Emits the loop for a repeat. `isAll` says that the repeat is the whole content of its array. */
export function readRepeat(repeat: RepeatShape, isAll: boolean, scope: Scope): Code {
  const { shape, min, max, mayBeEmpty } = repeat;
  const type = scope.typeOf(repeat);
  if (isAll && !isItemSequence(shape, scope.module.plan.definitions)) {
    return fillList(expressionOf(shape, scope), type, repeat, 1, scope);
  }
  const items = word(scope.variable('items'));
  const length = property(items, 'length');
  const { peeks, condition } = whenToRead(repeat, scope);
  const body = condition ? [...peeks, when(not(condition), { kind: 'break' })] : [];
  let element = chosenOf(repeat, scope);
  if (mayBeEmpty) {
    const [start, item] = [scope.variable('start'), scope.variable('item')];
    body.push(constant(start, scope.offset), constant(item, element, scope.types.of(shape)));
    body.push(when(operation(scope.offset, '===', word(start)), { kind: 'break' }));
    element = word(item);
  }
  const test = and([
    max < Infinity ? operation(length, '<', literal(max)) : undefined,
    scope.callCursor('hasMore', length),
  ]);
  const before: Statement[] = [
    constant(items.text, array([]), type),
    { kind: 'while', test, body: [...body, perform(call(property(items, 'push'), element))] },
  ];
  // An element that can match zero items satisfies any minimum count.
  if (min > 0 && !mayBeEmpty) {
    before.push(when(operation(length, '<', literal(min)), scope.throwMismatch(between(min, max, 'item'))));
  }
  return { before, value: items };
}
