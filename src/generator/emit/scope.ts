import type { CursorManner } from '../../match/cursor';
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

/** What a variable cannot be called: the language's words, and the names that every function uses. */
const RESERVED =
  `anyItem arguments async await break case catch class const continue cursor debugger default delete do else enum eval
  export extends false finally for function globalThis if implements import in instanceof interface let new null package
  private protected public return static super switch this throw toHex true try typeof undefined var void while with
  yield`.split(/\s+/);

/** Statements, and then an expression that must be evaluated once, before anything else is read. */
export interface Code {
  readonly before: Block;
  readonly value: Expression;
}

/** The arguments for a count from `min` to `max`, less those that are the defaults. */
export const bounds = (min: number, max: number): Expression[] =>
  (max < Infinity ? [min, max] : min > 0 ? [min] : []).map(literal);

/** A part of one function while it is written: its variables, its cursor, and how it calls other functions. */
export class Scope {
  constructor(
    readonly module: Module,
    readonly types: Types,
    readonly definition: Definition,
    /** Whether this is the generator of a recursive function. */
    readonly isDeep: boolean,
    readonly cursor = 'cursor',
    private readonly variables = new Namespace(RESERVED),
  ) {}

  /** The same function, reading from another cursor. */
  on(cursor: string): Scope {
    return new Scope(this.module, this.types, this.definition, this.isDeep, cursor, this.variables);
  }

  /** A block of its own, whose variables are free again afterwards. */
  inBlock(): Scope {
    return new Scope(this.module, this.types, this.definition, this.isDeep, this.cursor, this.variables.copy());
  }

  /** A name for a new variable: `wanted`, if that is free and hides no function. */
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

  /** The type of a shape: by its name, if its value is the function's own. */
  typeOf(shape: Shape): TypeNode {
    const { id, shape: whole } = this.definition;
    const [own, core] = [coreOf(whole), coreOf(shape)];
    // TypeScript narrows a variable of a union to the member that it starts as, so that need not be spelt out.
    const isObject = core.kind === 'record' || core.kind === 'labelled' || (core.kind === 'map' && !isTable(core));
    const isMember = isObject && own.kind === 'union' && own.alternatives.some((each) => coreOf(each.shape) === core);
    return own === core || isMember ? this.types.ofDefinition(id) : this.types.of(shape);
  }

  /** A call of a method of the cursor. */
  ask(method: string, ...args: Expression[]): Expression {
    return call(`${this.cursor}.${method}`, ...args);
  }

  /** The same for one that takes the rule's name first. */
  read(method: string, ...args: Expression[]): Expression {
    return this.ask(method, this.rule, ...args);
  }

  /** Likewise for a member of `CborPlutus`. */
  readPlutus(member: string, ...args: Expression[]): Expression {
    return call(`${this.module.use('CborPlutus')}.${member}`, word(this.cursor), this.rule, ...args);
  }

  /** A call of a member of `CborForms`. */
  inForm(member: string, ...args: Expression[]): Expression {
    return call(`${this.module.use('CborForms')}.${member}`, word(this.cursor), ...args);
  }

  /** An integer that `read` gives exactly, in the form that the options ask for. */
  integerAs(form: ScalarForm, read: Expression, start = this.offset): Expression {
    return form === 'narrowed' ? this.inForm('narrow', start, read) : read;
  }

  /** The statement that refuses what is next, or what was read from `start`. */
  refuse(expected: string, ...start: Expression[]): Statement {
    return throwing(this.read('mismatch', message(expected), ...start));
  }

  // Each of these takes a shape that the plan has made a call.

  call(shape: Shape): Expression {
    if (this.module.plan.remembered.has(idOf(shape))) return this.take(shape);
    return this.#calling(shape, (name) => call(name, word(this.cursor)));
  }

  /** The call of what has had a trial. */
  take(shape: Shape, method: 'take' | 'takeExact' = 'take'): Expression {
    return this.#calling(shape, (name, form) => this.ask(method + form, word(name)));
  }

  /** Whether a trial of `choice` succeeds. */
  fits(choice: Expression, shape: Shape, manner: CursorManner = {}): Expression {
    const flags = Object.entries(manner).flatMap(([name, isSet]) => (isSet ? [{ name, value: literal(true) }] : []));
    const trial = (name: string, form: string): Expression =>
      call(
        { kind: 'property', object: choice, name: `fits${form}` },
        word(name),
        ...(flags.length > 0 ? [object(flags)] : []),
      );
    return this.#calling(shape, trial, word('boolean'));
  }

  /** The plain function. */
  functionOf(shape: Shape): string {
    return this.module.plainFunctionOf(this.module.originalOf(idOf(shape)));
  }

  /** A generator yields the calls that are recursive. */
  #calling(shape: Shape, write: (name: string, form: '' | 'Deep') => Expression, type?: TypeNode): Expression {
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
