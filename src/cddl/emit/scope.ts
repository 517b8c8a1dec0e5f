import { claim } from '../plan/naming';
import type { Definition, Shape } from '../plan/shapes';
import { block, type Code, isIdentifier, literal } from './code';
import type { Module } from './module';
import { annotated, type Types } from './types';

/** What a variable cannot be called: the language's words, and the names that every function uses. */
const RESERVED =
  `arguments encodeURI async await break case catch class const continue debugger default delete do else enum error eval export
  extends false finally for fromHex function if implements import in instanceof interface let new null package private protected
  public reader return static super switch this throw toHex true try typeof undefined var void while with yield`.split(
    /\s+/,
  );

/** Gives the code that reads a shape from the reader of this name. */
export type Read = (shape: Shape, reader: string) => Code;

/** One function of the output while it is written: its variables, and how it calls `Match`. */
export class Scope {
  #taken = new Set(RESERVED);

  constructor(
    readonly module: Module,
    readonly types: Types,
    readonly definition: Definition,
    readonly isGenerator: boolean,
  ) {}

  /** A name for a new variable: `wanted`, if that is free and hides no function. */
  variable(wanted: string): string {
    const isUsable = isIdentifier(wanted) && /^[a-z]/.test(wanted) && !/^(read|steps|decode)[A-Z]/.test(wanted);
    return claim(isUsable ? wanted : 'field', this.#taken);
  }

  isVariable(code: string): boolean {
    return this.#taken.has(code) && !RESERVED.includes(code);
  }

  /** Writes a block of its own, whose variables are free again afterwards. */
  inBlock<T>(write: () => T): T {
    const outer = new Set(this.#taken);
    const written = write();
    this.#taken = outer;
    return written;
  }

  /** A variable's name with its type, if the output has types. */
  typed(name: string, typeOf: (types: Types) => string): string {
    return this.module.isTyped ? annotated(name, typeOf(this.types)) : name;
  }

  /** A call of one of the members of `Match` that take a reader and a rule. */
  match(member: string, reader: string, ...args: string[]): string {
    return `Match.${member}(${[reader, literal(this.definition.rule), ...args].join(', ')})`;
  }

  /** The statement that refuses what is next. */
  refuse(reader: string, expected: string): string {
    return `throw ${this.match('mismatch', reader, literal(expected))};`;
  }
}

/** Statements that may fail, after which `choice` goes back. */
export const tried = (statements: readonly string[], choice: string, ...onFailure: string[]): string =>
  `${block('try', statements)} ${block('catch (error)', [`${choice}.back(error);`, ...onFailure])}`;

/** The arguments for a count from `min` to `max`, less those that are the defaults. */
export const bounds = (min: number, max: number): string[] =>
  (max < Infinity ? [min, max] : min > 0 ? [min] : []).map(String);
