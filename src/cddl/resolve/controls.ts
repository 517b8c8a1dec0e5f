// The controls. Each is one entry of `CONTROLS`, which folds it into the type that it controls.
import { type At, SchemaFault } from '../../generator/fault';
import type { Budget } from '../../generator/limits';
import { intersection, type Ranges } from '../../generator/ranges';
import type { Operator } from '../../generator/scalars';
import type { TextEncoding } from '../../match/encodings';
import { meteredRegexp } from '../../match/regexp';
import type { Edition } from '../edition';
import { concatenate, plus } from './computed';
import type { Leaves } from './leaves';
import { byBits, byComparison, byContent, byEquality, byPattern, bySize, type Narrowing } from './narrowing';
import { isScalar, type Type, typeOfLiteral } from './types';

/** `target .name controller`, and what a control may ask of the schema. */
export interface Use {
  readonly name: string;
  readonly target: Type;
  readonly controller: Type;
  readonly at: At;
  readonly leaves: Leaves;
  readonly comparisons: Budget;
  readonly edition: Edition;
  readonly disabledFeatures: ReadonlySet<string>;
}

export interface Control {
  /** Whether the data is matched against its right side, whose rules then get types and readers of their own. */
  readonly isMatching?: boolean;
  /** Whether its value is its right side's, so that a field is not named after its target. */
  readonly replacesValue?: boolean;
  /** Whether it takes only the inside of its right side, which is an array. */
  readonly unwrapsController?: boolean;
  /** Whether it makes a new constant of its two sides, so that neither is read. */
  readonly isComputing?: boolean;
  apply(use: Use): Type;
}

const choiceOf = (options: Type[], at: At): Type =>
  options.length === 1 ? options[0] : { at, kind: 'choice', options };

/** The target, with each of its alternatives narrowed. `fitting` says what the control applies to. */
function narrow({ name, target, at, leaves }: Use, narrowing: Narrowing, fitting: string): Type {
  const narrowAll = (type: Type): Type[] =>
    leaves.of(type).map((leaf) => {
      const narrowed =
        leaf.kind === 'both' ? { ...leaf, type: choiceOf(narrowAll(leaf.type), leaf.at) } : narrowing(leaf);
      if (!narrowed) throw new SchemaFault(`.${name} applies only to ${fitting}`, at);
      return { ...narrowed, at };
    });
  return choiceOf(narrowAll(target), at);
}

const counts = ({ name, controller, at, leaves }: Use): Ranges => leaves.countsOf(controller, `.${name}`, at);

function pattern(use: Use): Type {
  const source = use.leaves.constantOf(use.controller);
  const isLoose = use.edition.hasLoosePatterns;
  if (source?.type !== 'text') throw new SchemaFault('.regexp takes one text', use.at);
  try {
    meteredRegexp(source.value, isLoose, (steps) => use.comparisons.spend(use.at, steps));
  } catch (error) {
    throw new SchemaFault(`the .regexp is refused: ${(error as Error).message}`, use.at);
  }
  return narrow(use, byPattern({ kind: 'pattern', source: source.value, isLoose }), 'text');
}

function both({ target, controller, at, leaves }: Use): Type {
  const [left, right] = [target, controller].map((side) => leaves.integersOf(side));
  if (!left || !right) return { at, kind: 'both', type: target, other: controller, isNegated: false };
  const isListed = leaves.of(target).every((leaf) => leaf.kind === 'int' && leaf.isListed);
  return { at, kind: 'int', ranges: intersection(left, right), isListed, tests: [] };
}

function equality({ target, controller, at, leaves }: Use, isEqual: boolean): Type {
  const constant = leaves.constantOf(controller);
  const all = leaves.of(target);
  if (constant && all.every((leaf) => isScalar(leaf) && leaf.kind !== 'any')) {
    const narrowed = all.map(byEquality(constant, isEqual));
    if (!narrowed.includes(undefined)) return choiceOf(narrowed as Type[], at);
  }
  return { at, kind: 'both', type: target, other: controller, isNegated: !isEqual };
}

/** A feature is a text, or an array that starts with one (RFC 9165 §4). */
function feature({ target, controller, at, leaves, disabledFeatures }: Use): Type {
  const [leaf] = disabledFeatures.size > 0 ? leaves.of(controller) : [];
  const named = leaf?.kind === 'array' ? leaf.group[0]?.[0]?.value : leaf;
  const name = named && leaves.constantOf(named);
  return name?.type === 'text' && disabledFeatures.has(name.value)
    ? { at, kind: 'choice', options: [], isDisabled: true }
    : target;
}

const comparison = (operator: Operator): Control => ({
  apply(use) {
    const bound = use.leaves.constantOf(use.controller);
    if (bound?.type !== 'int' && bound?.type !== 'float') {
      throw new SchemaFault(`.${use.name} takes one number`, use.at);
    }
    return narrow(use, byComparison(operator, bound.value), 'numbers');
  },
});

const embedding = (isSequence: boolean): Control => ({
  isMatching: true,
  replacesValue: true,
  unwrapsController: isSequence,
  apply: (use) => narrow(use, byContent(use.controller, isSequence), 'byte strings'),
});

const joining = (name: 'cat' | 'det'): Control => ({
  isComputing: true,
  apply: ({ target, controller, at, leaves }) =>
    typeOfLiteral(concatenate(name, leaves.constantOf(target), leaves.constantOf(controller), at), at),
});

/** The value stays the text (RFC 9741 §2.1). */
const encoded = (encoding: TextEncoding): Control => ({
  apply(use) {
    const other: Type = { at: use.at, kind: 'encoded', encoding, content: use.controller };
    const isText: Narrowing = (type) =>
      type.kind === 'text' ? { at: use.at, kind: 'both', type, other, isNegated: false } : undefined;
    return narrow(use, isText, 'text');
  },
});

export const CONTROLS: ReadonlyMap<string, Control> = /* @__PURE__ */ new Map(
  Object.entries<Control>({
    size: { apply: (use) => narrow(use, bySize(counts(use)), 'strings and integers') },
    bits: { apply: (use) => narrow(use, byBits(counts(use)), 'byte strings and unsigned integers') },
    regexp: { apply: pattern },
    cbor: embedding(false),
    cborseq: embedding(true),
    within: { isMatching: true, apply: both },
    and: { isMatching: true, apply: both },
    lt: comparison('<'),
    le: comparison('<='),
    gt: comparison('>'),
    ge: comparison('>='),
    eq: { apply: (use) => equality(use, true) },
    ne: { apply: (use) => equality(use, false) },
    default: {
      apply: (use) => (use.edition.fillsDefaults ? { ...use.target, fallback: use.controller } : equality(use, false)),
    },
    plus: {
      isComputing: true,
      apply: ({ target, controller, at, leaves }) =>
        typeOfLiteral(plus(leaves.constantOf(target), leaves.constantOf(controller), at), at),
    },
    cat: joining('cat'),
    det: joining('det'),
    feature: { apply: feature },
    b64u: encoded('b64u'),
    'b64u-sloppy': encoded('b64u-sloppy'),
    b64c: encoded('b64c'),
    'b64c-sloppy': encoded('b64c-sloppy'),
    hex: encoded('hex'),
    hexlc: encoded('hexlc'),
    hexuc: encoded('hexuc'),
  }),
);
