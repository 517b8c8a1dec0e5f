import type { CursorManner } from '../../../toolkit/cursor/cursor';
import { Namespace } from '../names';
import type { ScalarForm } from '../representation';
import { coreOf, type Definition, isTable, type Shape } from '../shapes';
import type { Module } from './module';
import {
  type Block,
  call,
  cast,
  type Expression,
  literal,
  message,
  object,
  type Statement,
  throwing,
  type TypeNode,
  word,
} from './nodes';
import { isIdentifier } from './text';
import type { Types } from './types';

/** The names that a variable cannot have: JavaScript's reserved words, and names that generated functions rely on. */
const RESERVED =
  `anyItem arguments async await break case catch class const continue cursor debugger default delete do else enum eval
  export extends false finally for function globalThis if implements import in instanceof interface let new null package
  private protected public return static super switch this throw toHex true try typeof undefined var void while with
  yield`.split(/\s+/);

/**
 * The code that reads one value: the statements in `before`, and then the expression `value`. The expression may
 * consume input, so it must be evaluated exactly once, before anything else is read.
 */
export interface Code {
  readonly before: Block;
  readonly value: Expression;
}

/** Returns the `min` and `max` arguments of a cursor method, omitting trailing ones that have their default value. */
export const bounds = (min: number, max: number): Expression[] =>
  (max < Infinity ? [min, max] : min > 0 ? [min] : []).map(literal);

/**
 * The context in which a block of a generated function is emitted. It allocates variable names, knows which cursor is
 * being read, and builds calls to that cursor and to other generated functions.
 */
export class Scope {
  constructor(
    readonly module: Module,
    readonly types: Types,
    readonly definition: Definition,
    /** Whether the code is for the generator version of a recursive function. */
    readonly isDeep: boolean,
    readonly cursor = 'cursor',
    private readonly variables = new Namespace(RESERVED),
  ) {}

  /** Returns a scope that shares this one's variables, but reads from another cursor. */
  withCursor(cursor: string): Scope {
    return new Scope(this.module, this.types, this.definition, this.isDeep, cursor, this.variables);
  }

  /** Returns the scope of a nested block, whose variable names can be used again after the block. */
  inBlock(): Scope {
    return new Scope(this.module, this.types, this.definition, this.isDeep, this.cursor, this.variables.copy());
  }

  /**
   * Reserves a unique variable name that is based on `wanted`, or on `field` if `wanted` is not a lower-case identifier
   * or could shadow a generated function.
   */
  variable(wanted: string): string {
    const isUsable = isIdentifier(wanted) && /^[a-z]/.test(wanted) && !/^(match|deep|convert)[A-Z]/.test(wanted);
    return this.variables.claim(isUsable ? wanted : 'field');
  }

  get rule(): Expression {
    return literal(this.definition.rule);
  }

  get offset(): Expression {
    return word(`${this.cursor}.offset`);
  }

  /** Returns the type of a shape's value. If the function returns that value, this is the definition's own type. */
  typeOf(shape: Shape): TypeNode {
    const { id, shape: whole } = this.definition;
    const [own, core] = [coreOf(whole), coreOf(shape)];
    // TypeScript narrows a union-typed variable to the member that initializes it, so the union's name is enough.
    const isObject = core.kind === 'record' || core.kind === 'labelled' || (core.kind === 'map' && !isTable(core));
    const isMember = isObject && own.kind === 'union' && own.alternatives.some((each) => coreOf(each.shape) === core);
    return own === core || isMember ? this.types.ofDefinition(id) : this.types.of(shape);
  }

  /** Builds a call to a method of the cursor. */
  callCursor(method: string, ...args: Expression[]): Expression {
    return call(`${this.cursor}.${method}`, ...args);
  }

  /** Builds a call to a method of the cursor whose first argument is the rule's name. */
  read(method: string, ...args: Expression[]): Expression {
    return this.callCursor(method, this.rule, ...args);
  }

  /** Builds a call to a member of `CborPlutus`, whose first arguments are the cursor and the rule's name. */
  readPlutus(member: string, ...args: Expression[]): Expression {
    return call(`${this.module.use('CborPlutus')}.${member}`, word(this.cursor), this.rule, ...args);
  }

  /** Builds a call to a member of `CborForms`, whose first argument is the cursor. */
  callForms(member: string, ...args: Expression[]): Expression {
    return call(`${this.module.use('CborForms')}.${member}`, word(this.cursor), ...args);
  }

  /** Converts the exact integer that `read` returns to the form that the options request. */
  integerAs(form: ScalarForm, read: Expression, start = this.offset): Expression {
    return form === 'narrowed' ? this.callForms('narrow', start, read) : read;
  }

  /** Builds a statement that throws a mismatch for the next item, or for the item at `start` if that is passed. */
  throwMismatch(expected: string, ...start: Expression[]): Statement {
    return throwing(this.read('mismatch', message(expected), ...start));
  }

  // The methods below require a `call` shape. Planning has put one wherever they are used.

  /** Builds a call to a definition. A memoized definition is called through the cursor. */
  call(shape: Shape): Expression {
    if (this.module.plan.memoized.has(idOf(shape))) return this.take(shape);
    return this.#calling(shape, (name) => call(name, word(this.cursor)));
  }

  /**
   * Builds a call through the cursor, for a definition that has been attempted. Inside an enclosing attempt, the cursor
   * can then reuse the memoized outcome.
   */
  take(shape: Shape, method: 'take' | 'takeExact' = 'take'): Expression {
    return this.#calling(shape, (name, suffix) => this.callCursor(method + suffix, word(name)));
  }

  /** Builds a backtracking attempt at a shape, as a part of `choice`. The expression is true if the shape matches. */
  attempt(choice: Expression, shape: Shape, options: CursorManner = {}): Expression {
    const flags = Object.entries(options).flatMap(([name, isSet]) => (isSet ? [{ name, value: literal(true) }] : []));
    const writeAttempt = (name: string, suffix: string): Expression =>
      call(
        { kind: 'property', object: choice, name: `fits${suffix}` },
        word(name),
        ...(flags.length > 0 ? [object(flags)] : []),
      );
    return this.#calling(shape, writeAttempt, word('boolean'));
  }

  /** Returns the name of the plain (non-generator) function that a shape calls. */
  functionOf(shape: Shape): string {
    return this.module.plainFunctionOf(this.module.originalOf(idOf(shape)));
  }

  /** Builds a call with `write`. Inside a generator, a call to a recursive definition is yielded instead. */
  #calling(shape: Shape, write: (name: string, suffix: '' | 'Deep') => Expression, type?: TypeNode): Expression {
    const id = this.module.originalOf(idOf(shape));
    if (!this.isDeep || !this.module.plan.recursions.has(id)) return write(this.functionOf(shape), '');
    const operand = write(`deep${this.module.nameOf(id)}`, 'Deep');
    return cast({ kind: 'prefix', operator: 'yield ', operand }, type ?? this.types.ofDefinition(id));
  }
}

function idOf(shape: Shape): number {
  if (shape.kind !== 'call') throw new Error(`the plan has left a ${shape.kind} where a call should be`);
  return shape.id;
}
