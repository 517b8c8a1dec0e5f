// Folding controls into the types that they control.
import { regexp } from '../../match/regexp';
import { type At, SchemaFault } from '../error';
import { concatenate, plus } from './computed';
import { byBits, byComparison, byContent, byEquality, byPattern, bySize, type Narrowing } from './narrowing';
import { intersection, type Ranges, union, UNSIGNED } from './ranges';
import { type Comparison, type Constant, constantOf, isScalar, type Type, typeOfLiteral } from './schema';

/** The alternatives of a type, behind all names and choices. A rule that is still being resolved stays a name. */
export type LeavesOf = (type: Type) => Type[];

const OPERATORS: Readonly<Record<string, Comparison['operator']>> = { lt: '<', le: '<=', gt: '>', ge: '>=' };

/** The controls whose right side is matched against the data. */
export const MATCHING_CONTROLS: readonly string[] = ['cbor', 'cborseq', 'and', 'within'];

const SUPPORTED = [
  ...MATCHING_CONTROLS,
  ...Object.keys(OPERATORS),
  ...'size bits regexp eq ne default plus cat det feature'.split(' '),
];

/** Throws unless a control is supported. */
export function checkControl(name: string, at: At): void {
  if (!SUPPORTED.includes(name)) throw new SchemaFault(`the control .${name} is not supported`, at);
}

const choiceOf = (options: Type[], at: At): Type =>
  options.length === 1 ? options[0] : { at, kind: 'choice', options };

/** What can be told of types while a schema is being resolved. */
export class Controls {
  readonly #leavesOf: LeavesOf;

  constructor(leavesOf: LeavesOf) {
    this.#leavesOf = leavesOf;
  }

  constantOf(type: Type): Constant | undefined {
    const leaves = this.#leavesOf(type);
    return leaves.length === 1 ? constantOf(leaves[0]) : undefined;
  }

  /** The members of a type that has nothing but integers. */
  integersOf(type: Type): Ranges | undefined {
    const leaves = this.#leavesOf(type);
    const ranges = leaves.map((leaf) => (leaf.kind === 'int' && leaf.bitMask === undefined ? leaf.ranges : undefined));
    return ranges.includes(undefined) ? undefined : union(ranges.flatMap((each) => each!));
  }

  /** The same without the negative ones, or else a fault that names `user`. */
  countsOf(type: Type, user: string, at: At): Ranges {
    const ranges = this.integersOf(type);
    if (!ranges) throw new SchemaFault(`${user} takes integers`, at);
    return intersection(ranges, UNSIGNED);
  }

  /** The type `target .name controller`. */
  apply(name: string, target: Type, controller: Type, at: At): Type {
    const type = this.#apply(name, target, controller, at);
    const isNamed = target.kind === 'rule' && target.rule.origin === 'schema' && !name.startsWith('cbor');
    return isNamed && type.kind !== 'rule' ? { ...type, name: target.rule.name } : type;
  }

  #apply(name: string, target: Type, controller: Type, at: At): Type {
    const narrow = (narrowing: Narrowing, fitting: string): Type =>
      choiceOf(
        this.#leavesOf(target).map((leaf) => {
          const narrowed = this.#narrowLeaf(leaf, narrowing);
          if (!narrowed) throw new SchemaFault(`.${name} applies only to ${fitting}`, at);
          return { ...narrowed, at };
        }),
        at,
      );
    switch (name) {
      case 'feature':
        return target;
      case 'size':
        return narrow(bySize(this.countsOf(controller, '.size', at)), 'strings and unsigned integers');
      case 'bits':
        return narrow(byBits(this.countsOf(controller, '.bits', at)), 'byte strings and unsigned integers');
      case 'regexp':
        return narrow(byPattern(this.#patternOf(controller, at)), 'text');
      case 'cbor':
      case 'cborseq':
        return narrow(byContent(controller, name === 'cborseq'), 'byte strings');
      case 'and':
      case 'within':
        return this.#both(target, controller, at);
      case 'eq':
      case 'ne':
      case 'default':
        // A default is a value that must not be sent (§3.8.6).
        return this.#equality(target, controller, name === 'eq', at);
      case 'plus':
        return typeOfLiteral(plus(this.constantOf(target), this.constantOf(controller), at), at);
      case 'cat':
      case 'det':
        return typeOfLiteral(concatenate(name, this.constantOf(target), this.constantOf(controller), at), at);
      default: {
        const bound = this.constantOf(controller);
        if (bound?.type !== 'int' && bound?.type !== 'float') throw new SchemaFault(`.${name} takes one number`, at);
        return narrow(byComparison({ operator: OPERATORS[name], value: bound.value }), 'numbers');
      }
    }
  }

  #narrowLeaf(leaf: Type, narrowing: Narrowing): Type | undefined {
    if (leaf.kind !== 'both') return narrowing(leaf);
    const narrowed = this.#leavesOf(leaf.type).map((inner) => this.#narrowLeaf(inner, narrowing));
    return narrowed.includes(undefined) ? undefined : { ...leaf, type: choiceOf(narrowed as Type[], leaf.at) };
  }

  #patternOf(controller: Type, at: At): string {
    const pattern = this.constantOf(controller);
    if (pattern?.type !== 'text') throw new SchemaFault('.regexp takes one text', at);
    try {
      regexp(pattern.value);
    } catch (error) {
      throw new SchemaFault(`the .regexp is refused: ${(error as Error).message}`, at);
    }
    return pattern.value;
  }

  #both(type: Type, other: Type, at: At): Type {
    const [left, right] = [type, other].map((side) => this.integersOf(side));
    if (!left || !right) return { at, kind: 'both', type, other, isNegated: false };
    const isListed = this.#leavesOf(type).every((leaf) => leaf.kind === 'int' && leaf.isListed);
    return { at, kind: 'int', ranges: intersection(left, right), isListed };
  }

  #equality(type: Type, other: Type, isEqual: boolean, at: At): Type {
    const constant = this.constantOf(other);
    const leaves = this.#leavesOf(type);
    if (constant && leaves.every((leaf) => isScalar(leaf) && leaf.kind !== 'any')) {
      const narrowed = leaves.map(byEquality(constant, isEqual));
      if (!narrowed.includes(undefined)) return choiceOf(narrowed as Type[], at);
    }
    return { at, kind: 'both', type, other, isNegated: !isEqual };
  }
}
