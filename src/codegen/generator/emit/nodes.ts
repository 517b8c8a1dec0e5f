// A syntax tree for the small subset of TypeScript that generated code uses, with functions that build its nodes. Only
// printer.ts turns the nodes into text.

export type Value = string | number | bigint | boolean | null | undefined;

/**
 * Code that is printed verbatim, such as an identifier, a keyword or a dotted name. It is not escaped, so text from a
 * schema must be converted to an identifier before it goes into one.
 */
export interface Word {
  readonly kind: 'word';
  readonly text: string;
}

interface Literal {
  readonly kind: 'literal';
  readonly value: Value;
}

export type Operator = '=' | '||' | '&&' | '&' | '===' | '!==' | '<' | '<=' | '>' | '>=' | '+' | '%';

/** A property of an object literal. Without a `name`, it is a spread of `value`. */
export interface PropertyNode {
  readonly name?: string;
  readonly value: Expression;
}

export type Expression =
  | Word
  | Literal
  /** A string literal that holds a message, which the printer may split over several lines. */
  | { readonly kind: 'message'; readonly text: string }
  | { readonly kind: 'call'; readonly callee: Expression; readonly args: readonly Expression[] }
  | { readonly kind: 'property'; readonly object: Expression; readonly name: string | Expression }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly operands: readonly Expression[] }
  | { readonly kind: 'prefix'; readonly operator: '!' | '+' | '~' | '++' | 'yield '; readonly operand: Expression }
  | { readonly kind: 'conditional'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'object'; readonly members: readonly PropertyNode[] }
  | { readonly kind: 'array'; readonly items: readonly Expression[] }
  | { readonly kind: 'cast'; readonly value: Expression; readonly type: TypeNode };

export interface TypedName {
  readonly name: string;
  readonly type: TypeNode;
  readonly isOptional?: boolean;
  /** The property's doc comment, which is printed only inside a type declaration. */
  readonly comment?: string;
}

export type TypeNode =
  | Word
  | Literal
  | { readonly kind: 'union' | 'intersection' | 'tuple'; readonly types: readonly TypeNode[] }
  | { readonly kind: 'generic'; readonly name: string; readonly types: readonly TypeNode[] }
  | { readonly kind: 'list' | 'dictionary'; readonly type: TypeNode }
  | { readonly kind: 'members'; readonly members: readonly TypedName[] };

export type Block = readonly Statement[];

export type Statement =
  | { readonly kind: 'const' | 'let'; readonly name: string; readonly type?: TypeNode; readonly value?: Expression }
  | { readonly kind: 'do' | 'return' | 'throw'; readonly value: Expression }
  | { readonly kind: 'break' | 'continue' }
  | { readonly kind: 'if'; readonly test: Expression; readonly body: Block }
  | { readonly kind: 'while'; readonly test: Expression; readonly body: Block }
  | { readonly kind: 'switch'; readonly value: Expression; readonly cases: readonly Case[] };

export interface Case {
  readonly values: readonly Expression[];
  readonly body: Block;
}

export interface Import {
  readonly name: string;
  readonly as: string;
  readonly isType?: boolean;
}

/** A top-level declaration. `comment` may be any text, because the printer escapes it. */
export type Declaration = { readonly isExported?: boolean; readonly comment?: string } & (
  | { readonly kind: 'header'; readonly lines: readonly string[] }
  | { readonly kind: 'import'; readonly module: string; readonly imports: readonly Import[] }
  | { readonly kind: 'type'; readonly name: string; readonly type: TypeNode }
  /** Evaluating `value` must have no side effects, because a bundler is allowed to drop it. */
  | { readonly kind: 'constant'; readonly name: string; readonly value: Expression }
  | {
      readonly kind: 'function';
      readonly name: string;
      readonly isGenerator?: boolean;
      readonly parameters: readonly TypedName[];
      readonly result: TypeNode;
      readonly body: Block;
    }
);

/**
 * A lone surrogate, which text in a schema can never contain. A cache key that starts with it therefore cannot collide
 * with a key that is schema text.
 */
export const NOT_SCHEMA_TEXT = '\ud800';

export const word = (text: string): Word => ({ kind: 'word', text });

export const literal = (value: Value): Literal => ({ kind: 'literal', value });

/** Builds an integer literal: a `number` if the value is safe, and a `bigint` otherwise. */
export const integer = (value: bigint): Literal => literal(Number.isSafeInteger(Number(value)) ? Number(value) : value);

export const message = (text: string): Expression => ({ kind: 'message', text });

export const call = (callee: string | Expression, ...args: Expression[]): Expression => ({
  kind: 'call',
  callee: typeof callee === 'string' ? word(callee) : callee,
  args,
});

export const property = (object: Expression, name: string | Expression): Expression => ({
  kind: 'property',
  object,
  name,
});

export const operation = (left: Expression, operator: Operator, right: Expression): Expression => ({
  kind: 'operation',
  operator,
  operands: [left, right],
});

/** Joins the operands with `operator`, ignoring any that are `undefined`. With none, returns the literal `empty`. */
export function joined(operator: Operator, given: readonly (Expression | undefined)[], empty: Value): Expression {
  const operands = given.flatMap((each) =>
    each?.kind === 'operation' && each.operator === operator ? each.operands : (each ?? []),
  );
  return operands.length > 1 ? { kind: 'operation', operator, operands } : (operands[0] ?? literal(empty));
}

export const and = (operands: readonly (Expression | undefined)[]): Expression => joined('&&', operands, true);

export const or = (operands: readonly Expression[]): Expression => joined('||', operands, false);

export function not(test: Expression): Expression {
  if (test.kind === 'prefix' && test.operator === '!') return test.operand;
  if (test.kind === 'operation' && test.operator === '===') return { ...test, operator: '!==' };
  if (test.kind === 'operation' && test.operator === '!==') return { ...test, operator: '===' };
  return { kind: 'prefix', operator: '!', operand: test };
}

export const conditional = (test: Expression, yes: Expression, no: Expression): Expression => ({
  kind: 'conditional',
  test,
  yes,
  no,
});

export const object = (members: readonly PropertyNode[]): Expression => ({ kind: 'object', members });

export const array = (items: readonly Expression[]): Expression => ({ kind: 'array', items });

export const cast = (value: Expression, type: TypeNode): Expression => ({ kind: 'cast', value, type });

export const constant = (name: string, value: Expression, type?: TypeNode): Statement => ({
  kind: 'const',
  name,
  type,
  value,
});

export const perform = (value: Expression): Statement => ({ kind: 'do', value });

export const assign = (target: Expression, value: Expression): Statement => perform(operation(target, '=', value));

export const when = (test: Expression, ...body: Statement[]): Statement => ({ kind: 'if', test, body });

export const returning = (value: Expression): Statement => ({ kind: 'return', value });

export const throwing = (value: Expression): Statement => ({ kind: 'throw', value });

/** Builds a flat union without duplicates. A single type is returned as it is, and no types make `never`. */
export function unionOf(given: readonly TypeNode[]): TypeNode {
  const flat = given.flatMap((type) => (type.kind === 'union' ? type.types : [type]));
  const keyOf = (type: TypeNode): unknown =>
    type.kind === 'literal' ? type.value : type.kind === 'word' ? NOT_SCHEMA_TEXT + type.text : type;
  const types = [...new Map(flat.map((type) => [keyOf(type), type])).values()];
  return types.length > 1 ? { kind: 'union', types } : (types[0] ?? word('never'));
}
