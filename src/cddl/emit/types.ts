// The TypeScript type of a shape's value.
import { CborSimpleValue } from '../../format/enums';
import { areSafe, membersOf, type Ranges, sizeOf } from '../resolve/ranges';
import type { Scalar } from '../resolve/schema';
import { coreOf } from '../plan/labels';
import {
  type Definition,
  fieldsOf,
  isTable,
  type Label,
  listsOf,
  type MapShape,
  type Shape,
  type TagShape,
} from '../plan/shapes';
import { isNumber } from '../plan/values';
import { alternatives, braces, literal, property } from './code';
import type { Module } from './module';

/** Up to this many tag numbers are written out, so that a `switch` on them narrows. */
const MOST_LITERALS = 256n;

/** A private type that is no longer than this needs no name. */
const LONGEST_UNNAMED = 60;

const SIMPLE_WORDS = [false, true, null, undefined];

/** The values of some simple values, if JavaScript has them all. */
export function wordsOf(values: readonly number[]): (boolean | null | undefined)[] | undefined {
  const areWords = values.every((value) => value >= CborSimpleValue.False && value <= CborSimpleValue.Undefined);
  return areWords ? values.map((value) => SIMPLE_WORDS[value - CborSimpleValue.False]) : undefined;
}

/** The members of an integer type, if they are listed. */
export function listedIn(scalar: Scalar & { kind: 'int' }): (number | bigint)[] | undefined {
  if (scalar.bitMask !== undefined || (!scalar.isListed && sizeOf(scalar.ranges) > 1n)) return undefined;
  return membersOf(scalar.ranges).map((value) => (isNumber(scalar) ? Number(value) : value));
}

/** Whether a type has a `|` or `&` outside its brackets. Quotes are passed over. */
function isCompound(type: string): boolean {
  let depth = 0;
  for (const [token] of type.matchAll(/'(?:\\.|[^'\\])*'|[[\]{}()|&]/g)) {
    if ('[{('.includes(token)) depth++;
    else if (']})'.includes(token)) depth--;
    else if (depth === 0 && (token === '|' || token === '&')) return true;
  }
  return false;
}

const grouped = (type: string): string => (isCompound(type) ? `(${type})` : type);

const listOf = (type: string): string => `${grouped(type)}[]`;

/** `name: type`. A long union starts on a line of its own. */
export const annotated = (name: string, type: string): string => `${name}:${type.startsWith('\n') ? '' : ' '}${type}`;

export class Types {
  readonly #module: Module;
  readonly #ofDefinition = new Map<Definition, string>();

  constructor(module: Module) {
    this.#module = module;
  }

  /** The name of a definition's type, or that type itself if it is private and short. */
  ofDefinition(definition: Definition): string {
    if (!this.#ofDefinition.has(definition)) {
      const mayBeUnnamed = definition.visibility === 'private' && definition.form === 'calls';
      const type = mayBeUnnamed ? this.of(definition.shape) : undefined;
      const isUnnamed = type !== undefined && type.length <= LONGEST_UNNAMED && !type.includes('\n');
      this.#ofDefinition.set(definition, isUnnamed ? type : this.#module.nameOf(definition));
    }
    return this.#ofDefinition.get(definition)!;
  }

  of(shape: Shape): string {
    switch (shape.kind) {
      case 'scalar':
        return this.#ofScalar(shape.scalar);
      case 'call':
        return this.ofDefinition(shape.definition);
      case 'repeat':
        return listOf(this.of(shape.shape));
      case 'record':
        return this.#ofObject(
          shape.label,
          fieldsOf(shape).map(({ field, isOptional }) => this.#member(field.name, field.shape, isOptional)),
        );
      case 'map':
        return this.#ofMap(shape);
      case 'union':
        return alternatives(shape.alternatives.map((alternative) => this.#asAlternative(alternative.shape)));
      case 'nullable':
        return alternatives([this.#asAlternative(shape.shape), 'null']);
      case 'kept':
        return braces([this.#member('value', shape.shape), 'bytes: Uint8Array'], ';');
      case 'labelled':
        return this.#beside(`kind: ${literal(shape.label)}`, shape);
      default:
        if (coreOf(shape, false) !== shape) return this.of(shape.shape);
        return this.#beside(
          annotated((shape as TagShape).numberAs!, this.ofNumbers((shape as TagShape).numbers)),
          shape as TagShape,
        );
    }
  }

  /** The type of one of several tag numbers. */
  ofNumbers(numbers: Ranges): string {
    if (!areSafe(numbers)) return 'number | bigint';
    const type = sizeOf(numbers) > MOST_LITERALS ? 'number' : alternatives(membersOf(numbers).map(String));
    return type.length > LONGEST_UNNAMED ? this.#module.aliasOf(type, 'TagNumber') : type;
  }

  /** The type of the pairs in one of a map's lists. */
  ofList({ wildcards }: MapShape, name: string): string {
    const pairs = wildcards
      .filter(({ list }) => list === name)
      .map(({ key, shape }) => `[${this.of(key.shape)}, ${this.of(shape)}]`);
    return listOf(alternatives(pairs));
  }

  /** A union that starts with a `|` cannot follow another. */
  #asAlternative(shape: Shape): string {
    const type = this.of(shape);
    return type.startsWith('\n') ? `(${type})` : type;
  }

  #member(name: string, shape: Shape, isOptional = false): string {
    return annotated(property(name) + (isOptional ? '?' : ''), this.of(shape));
  }

  #beside(member: string, { shape, isSpliced }: { shape: Shape; isSpliced: boolean }): string {
    return isSpliced
      ? `${braces([member], ';')} & ${grouped(this.of(shape))}`
      : braces([member, this.#member('value', shape)], ';');
  }

  #ofObject(label: Label | undefined, members: readonly string[]): string {
    const all = label === undefined ? members : [`kind: ${literal(label)}`, ...members];
    return all.length === 0 ? 'object' : braces(all, ';');
  }

  #ofMap(map: MapShape): string {
    if (isTable(map)) return this.ofList(map, map.wildcards[0].list);
    const fields = map.fields.map(({ name, shape, isRequired }) => this.#member(name, shape, !isRequired));
    return this.#ofObject(map.label, [
      ...fields,
      ...listsOf(map).map((name) => annotated(name, this.ofList(map, name))),
    ]);
  }

  #ofScalar(scalar: Scalar): string {
    switch (scalar.kind) {
      case 'any':
        return this.#module.use('CborValue');
      case 'int': {
        const listed = listedIn(scalar);
        return listed ? alternatives(listed.map(literal)) : isNumber(scalar) ? 'number' : 'bigint';
      }
      case 'bignum':
        return 'bigint';
      case 'float':
        return 'number';
      case 'text':
        return scalar.values ? alternatives(scalar.values.map(literal)) : 'string';
      case 'bytes':
        return this.#module.plan.isHex ? 'string' : 'Uint8Array';
      default: {
        const words = wordsOf(scalar.values)
          ?.map(literal)
          .join(' | ')
          .replace(/false \| true|true \| false/, 'boolean');
        return words ?? `boolean | null | undefined | ${this.#module.use('CborSimple')}`;
      }
    }
  }
}
