// Emits the body of one generated function.
import { merge } from '../plan/first-sets';
import { areSafe } from '../ranges';
import type { Alternative, Shape, ShapeOf, TagShape, UnionShape } from '../shapes';
import { readRecord, readRepeat } from './arrays';
import { expressionOf } from './expressions';
import { describeFirstSet, Lookahead } from './lookahead';
import { readPairs } from './maps';
import {
  and,
  type Block,
  call,
  cast,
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
  returning,
  type Statement,
  throwing,
  when,
  word,
} from './nodes';
import { splice } from './objects';
import { describeRanges, isInRanges, readScalar, sizeBounds } from './scalars';
import type { Code, Scope } from './scope';

/**
 * The statements that open and close a wrapper, such as an array, a tag or a string with embedded CBOR, and the scope
 * in which its content is read.
 */
interface Frame {
  readonly before: Block;
  readonly after: Block;
  readonly inner: Scope;
}

type Framed = ShapeOf<'array' | 'map' | 'tag' | 'constr' | 'embedded' | 'encoded' | 'last'>;

function frameOf(shape: Framed, scope: Scope): Frame {
  const { module } = scope;
  const around = (start: Expression, end: (outer: Expression) => Expression): Frame => {
    const outer = scope.variable('outer');
    return { before: [constant(outer, start)], after: [perform(end(word(outer)))], inner: scope };
  };
  const inString = (opening: Expression, ...group: Expression[]): Frame => {
    const inner = scope.withCursor(scope.variable('embedded'));
    return { before: [constant(inner.cursor, opening)], after: [perform(inner.callCursor('finish', ...group))], inner };
  };
  switch (shape.kind) {
    case 'array':
      return around(scope.read('startArray'), (outer) => scope.read('endArray', outer));
    case 'map':
      return around(scope.read('startMap'), (outer) => scope.read('endMap', outer));
    case 'constr': {
      const index = shape.index === undefined ? [] : [literal(shape.index)];
      return around(scope.readPlutus('startConstructor', ...index), (outer) =>
        scope.readPlutus('endConstructor', outer),
      );
    }
    case 'tag': {
      const tag = integer(shape.numbers[0][0]);
      return {
        before: [perform(shape.isOptional ? scope.callCursor('tryTag', tag) : scope.read('tag', tag))],
        after: [],
        inner: scope,
      };
    }
    case 'embedded':
      if (shape.isSequence) return inString(scope.read('openSequence', ...sizeBounds(shape.sizes)), scope.rule);
      return inString(scope.read('open', ...sizeBounds(shape.sizes)));
    case 'encoded': {
      const { encoding } = shape;
      const decoder = module.shared('DECODER', NOT_SCHEMA_TEXT + encoding, () =>
        call(`${module.use('CborChecks')}.decoderOf`, literal(encoding)),
      );
      return inString(scope.read('openText', message(`text that is .${encoding} of the right bytes`), decoder));
    }
    case 'last':
      return {
        before: [],
        after: [when(scope.callCursor('hasNext'), scope.throwMismatch('no more items'))],
        inner: scope,
      };
  }
}

/** Stores the value in a variable if necessary, so that it has been read by the time the statements end. */
function evaluated({ before, value }: Code, shape: Shape, scope: Scope): Code {
  if (value.kind === 'word' || value.kind === 'literal') return { before, value };
  const name = scope.variable('value');
  return { before: [...before, constant(name, value, scope.typeOf(shape))], value: word(name) };
}

function readFramed(shape: Framed, scope: Scope): Code {
  const { before, after, inner } = frameOf(shape, scope);
  const content = shape.kind === 'map' ? shape : shape.shape;
  const isAll = shape.kind === 'array' && content.kind === 'repeat';
  const code =
    shape.kind === 'map' ? readPairs(shape, inner) : isAll ? readRepeat(content, true, inner) : read(content, inner);
  const { before: reading, value } = after.length > 0 ? evaluated(code, content, scope) : code;
  return { before: [...before, ...reading, ...after], value };
}

/**
 * Reads a shape into an object that starts with the property `own`. The value is nested in `value`, or with
 * `isSpliced`, its properties are copied in. The statements in `first` run before the read.
 */
function readBeside(first: Block, own: PropertyNode, shape: ShapeOf<'tag' | 'labelled'>, scope: Scope): Code {
  const { before, value } = read(shape.shape, scope);
  const made = shape.isSpliced
    ? splice(own, value, shape.shape, scope.typeOf(shape), scope)
    : { before: [], value: object([own, { name: 'value', value }]) };
  return { before: [...first, ...before, ...made.before], value: made.value };
}

function readTagNumber(shape: TagShape, scope: Scope): Code {
  const { numbers, numberAs } = shape;
  const [start, tag] = [word(scope.variable('start')), word(scope.variable(numberAs!))];
  // `<=` and `>=` compare a `bigint` with a `number` exactly, but `===` between them is always false.
  const isAmong = areSafe(numbers)
    ? isInRanges(tag, numbers)
    : or(numbers.map(([min, max]) => and([operation(tag, '>=', integer(min)), operation(tag, '<=', integer(max))])));
  const first = [
    constant(start.text, scope.offset),
    constant(tag.text, cast(scope.read('anyTag'), scope.types.ofNumbers(numbers))),
    when(not(isAmong), scope.throwMismatch(`tag ${describeRanges(numbers)}`, start)),
  ];
  return readBeside(first, { name: numberAs, value: tag }, shape, scope);
}

/** Saves `captured` in a variable, runs `code`, and builds an object from both results. */
function readAfterCapturing(
  name: string,
  captured: Expression,
  code: Code,
  membersOf: (capture: Expression, value: Expression) => PropertyNode[],
): Code {
  return { before: [constant(name, captured), ...code.before], value: object(membersOf(word(name), code.value)) };
}

function readChecked({ shape, other, isNegated }: ShapeOf<'checked'>, scope: Scope): Code {
  const choice = word(scope.variable('choice'));
  // An excluded type is matched exactly, so a map that has additional keys is not excluded by it.
  const attempt = scope.attempt(choice, other, { isExact: isNegated && scope.module.emitOptions.ignoresKeys });
  const check = isNegated
    ? when(attempt, scope.throwMismatch('another value'))
    : when(not(attempt), throwChoiceMismatch(choice, 'another value', scope));
  return { before: [constant(choice.text, scope.callCursor('choice')), check], value: scope.take(shape) };
}

function readSkipped({ shape }: ShapeOf<'skipped'>, scope: Scope): Code {
  if (shape.kind !== 'call') return { before: [], value: scope.read('skip') };
  // In an attempt, the skipped content may be the only difference between two alternatives, so it may be matched.
  const start = word(scope.variable('start'));
  const matches = word(`${scope.cursor}.matchesSkipped`);
  return {
    before: [
      constant(start.text, scope.offset),
      when(matches, perform(scope.call(shape))),
      when(not(matches), perform(scope.read('skip'))),
    ],
    value: scope.callCursor('bytesSince', start),
  };
}

const throwChoiceMismatch = (choice: Expression, expected: string, scope: Scope): Statement =>
  throwing(call(property(choice, 'mismatch'), scope.rule, message(expected)));

/** Emits the code for a shape that makes no choice. */
function read(shape: Shape, scope: Scope): Code {
  switch (shape.kind) {
    case 'scalar':
      return readScalar(shape.scalar, scope);
    case 'call':
    case 'literal':
    case 'tuple':
    case 'nullable':
    case 'union':
      return { before: [], value: expressionOf(shape, scope) };
    case 'record':
      return readRecord(shape, scope);
    case 'repeat':
      return readRepeat(shape, false, scope);
    case 'labelled':
      return readBeside([], { name: 'kind', value: literal(shape.label) }, shape, scope);
    case 'tag':
      return shape.numberAs ? readTagNumber(shape, scope) : readFramed(shape, scope);
    case 'constr':
      if (shape.index !== undefined) return readFramed(shape, scope);
      return readAfterCapturing(
        scope.variable('constr'),
        scope.integerAs(scope.module.plan.representation.integer, scope.readPlutus('exactIndex')),
        readFramed(shape, scope),
        (constr, fields) => [
          { name: 'constr', value: constr },
          { name: 'fields', value: fields },
        ],
      );
    case 'array':
    case 'map':
    case 'embedded':
    case 'encoded':
    case 'last':
      return readFramed(shape, scope);
    case 'kept':
      return readAfterCapturing(scope.variable('start'), scope.offset, read(shape.shape, scope), (start, value) => [
        { name: 'value', value },
        { name: 'bytes', value: scope.callCursor('bytesSince', start) },
      ]);
    case 'checked':
      return readChecked(shape, scope);
    case 'skipped':
      return readSkipped(shape, scope);
    case 'converted': {
      const { before, value } = read(shape.shape, scope);
      return {
        before,
        value: scope.callCursor('convert', value, word(`convert${scope.module.nameOf(scope.definition.id)}`)),
      };
    }
  }
}

/**
 * Emits a union as one `if` for each alternative, which reads it, runs `after` and returns. Exact attempts come first,
 * and a mismatch is thrown if no alternative applies.
 */
function choose({ alternatives }: UnionShape, after: Block, scope: Scope): Block {
  const lookahead = new Lookahead();
  const conditions = alternatives.map(({ decision }) => lookahead.conditionOf(decision!.lookahead!, scope));
  const choice = alternatives.some(({ decision }) => decision!.needsAttempt)
    ? word(scope.variable('choice'))
    : undefined;
  const branchOf = ({ shape, decision }: Alternative, i: number, isExact: boolean): Statement => {
    const block = scope.inBlock();
    if (!decision!.needsAttempt) return when(conditions[i], ...finish(read(shape, block), shape, after, block));
    const attempt = scope.attempt(isExact ? scope.callCursor('choice') : choice!, shape, {
      passesSkipped: decision!.passesSkipped,
      isExact,
    });
    const exactly = isExact ? decision!.exactLookahead : undefined;
    const condition = exactly ? lookahead.conditionOf(exactly, scope) : conditions[i];
    return when(and([condition, attempt]), ...finish({ before: [], value: scope.take(shape) }, shape, after, block));
  };
  const exact = alternatives.flatMap((each, i) => (each.decision!.prefersExact ? [branchOf(each, i, true)] : []));
  const branches = alternatives.map((each, i) => branchOf(each, i, false));
  const expected = describeFirstSet(merge(alternatives.map(({ decision }) => decision!.lookahead!)));
  if (!choice) return [...lookahead.declarations, ...branches, scope.throwMismatch(expected)];
  return [
    ...lookahead.declarations,
    ...exact,
    constant(choice.text, scope.callCursor('choice')),
    ...branches,
    throwChoiceMismatch(choice, expected, scope),
  ];
}

function finish(code: Code, shape: Shape, after: Block, scope: Scope): Block {
  const { before, value } = after.length > 0 ? evaluated(code, shape, scope) : code;
  return [...before, ...after, returning(value)];
}

/** Emits the statements that read a shape, run the statements in `after`, and return the shape's value. */
export function bodyOf(shape: Shape, scope: Scope, after: Block = []): Block {
  if (shape.kind === 'union') return choose(shape, after, scope);
  if (!holdsChoice(shape)) return finish(read(shape, scope), shape, after, scope);
  const frame = frameOf(shape, scope);
  // A union with no alternatives never closes the frame, so the frame's variable would be unused.
  const isClosed = holdsAlternatives(shape) || frame.inner !== scope;
  const before = frame.before.map((each) => (isClosed || each.kind !== 'const' ? each : perform(each.value!)));
  return [...before, ...bodyOf(shape.shape, frame.inner, [...frame.after, ...after])];
}

const holdsAlternatives = (shape: Shape): boolean =>
  shape.kind === 'union' ? shape.alternatives.length > 0 : 'shape' in shape && holdsAlternatives(shape.shape);

/** Whether a shape is a union inside one or more frames. Each alternative then closes the frames and returns. */
function holdsChoice(shape: Shape): shape is Exclude<Framed, { kind: 'map' }> {
  const isFrame = ['array', 'tag', 'constr', 'embedded', 'encoded', 'last'].includes(shape.kind);
  return isFrame && 'shape' in shape && (shape.shape.kind === 'union' || holdsChoice(shape.shape));
}

/**
 * Emits the body of a function in which skipping unknown keys could assign an item to a different entry. The function
 * first makes an exact attempt. If that succeeds, it reads the data exactly, and so returns what it would return
 * without `unknownKeys: 'ignore'`.
 */
export function exactFirstBodyOf(shape: Shape, scope: Scope): Block {
  const self: Shape = { kind: 'call', id: scope.definition.id };
  const isExact = word(`${scope.cursor}.isExact`);
  const attempt = scope.attempt(scope.callCursor('choice'), self, { isExact: true });
  // A group that stops early, at the first item with an unknown key, must not count as an exact match.
  const after = scope.definition.isGroup
    ? [when(and([isExact, scope.callCursor('hasNext')]), scope.throwMismatch('no more items'))]
    : [];
  return [when(and([not(isExact), attempt]), returning(scope.take(self, 'takeExact'))), ...bodyOf(shape, scope, after)];
}
