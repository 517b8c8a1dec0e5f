// The control operators (RFC 8610 §3.8). Each is one entry of `CONTROLS`, which returns the target type with the
// control applied. In `target .name controller`, the left operand is the target and the right one is the controller.
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import type { Budget } from '../../generator/limits';
import { intersection, type Ranges } from '../../generator/ranges';
import type { Operator } from '../../generator/scalars';
import type { TextEncoding } from '../../../toolkit/cursor/encodings';
import { meteredRegexp } from '../../../toolkit/cursor/regexp';
import type { Edition } from '../edition';
import { concatenate, plus } from './computed';
import type { Leaves } from './leaves';
import { byBits, byComparison, byContent, byEquality, byPattern, bySize, type Narrowing } from './narrowing';
import { isScalar, type Type, typeOfLiteral } from './types';

/** One use of a control operator, `target .name controller`, with the context that is needed to apply it. */
export interface ControlUse {
  readonly name: string;
  readonly target: Type;
  readonly controller: Type;
  readonly at: SchemaPosition;
  readonly leaves: Leaves;
  readonly comparisons: Budget;
  readonly edition: Edition;
  readonly disabledFeatures: ReadonlySet<string>;
}

export interface Control {
  /** Whether data is matched against the controller. If so, the rules in it get their own types and readers. */
  readonly matchesController?: boolean;
  /** Whether the value comes from the controller, in which case a field is not named after the target. */
  readonly replacesValue?: boolean;
  /** Whether the controller is an array of which only the entries are used. */
  readonly unwrapsController?: boolean;
  /** Whether the control computes a new constant from its operands, so that neither is matched against data. */
  readonly computesConstant?: boolean;
  apply(use: ControlUse): Type;
}

const choiceOf = (options: Type[], at: SchemaPosition): Type =>
  options.length === 1 ? options[0] : { at, kind: 'choice', options };

/**
 * Applies `narrowing` to each alternative of the target. `applicableTo` names the types that the control accepts, for
 * the error message.
 */
function narrow({ name, target, at, leaves }: ControlUse, narrowing: Narrowing, applicableTo: string): Type {
  const narrowAll = (type: Type): Type[] =>
    leaves.of(type).map((leaf) => {
      const narrowed =
        leaf.kind === 'both' ? { ...leaf, type: choiceOf(narrowAll(leaf.type), leaf.at) } : narrowing(leaf);
      if (!narrowed) throw new SchemaFault(`.${name} applies only to ${applicableTo}`, at);
      return { ...narrowed, at };
    });
  return choiceOf(narrowAll(target), at);
}

const counts = ({ name, controller, at, leaves }: ControlUse): Ranges => leaves.countsOf(controller, `.${name}`, at);

function pattern(use: ControlUse): Type {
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

/** Applies `.and` or `.within`. Two integer types are intersected here; any others are both matched at run time. */
function both({ target, controller, at, leaves }: ControlUse): Type {
  const [left, right] = [target, controller].map((side) => leaves.integersOf(side));
  if (!left || !right) return { at, kind: 'both', type: target, other: controller, isNegated: false };
  const isListed = leaves.of(target).every((leaf) => leaf.kind === 'int' && leaf.isListed);
  return { at, kind: 'int', ranges: intersection(left, right), isListed, tests: [] };
}

function equality({ target, controller, at, leaves }: ControlUse, isEqual: boolean): Type {
  const constant = leaves.constantOf(controller);
  const all = leaves.of(target);
  if (constant && all.every((leaf) => isScalar(leaf) && leaf.kind !== 'any')) {
    const narrowed = all.map(byEquality(constant, isEqual));
    if (!narrowed.includes(undefined)) return choiceOf(narrowed as Type[], at);
  }
  return { at, kind: 'both', type: target, other: controller, isNegated: !isEqual };
}

/** Applies `.feature`. The controller is the feature's name, or an array that starts with it (RFC 9165 §4). */
function feature({ target, controller, at, leaves, disabledFeatures }: ControlUse): Type {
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
  matchesController: true,
  replacesValue: true,
  unwrapsController: isSequence,
  apply: (use) => narrow(use, byContent(use.controller, isSequence), 'byte strings'),
});

const concatenation = (name: 'cat' | 'det'): Control => ({
  computesConstant: true,
  apply: ({ target, controller, at, leaves }) =>
    typeOfLiteral(concatenate(name, leaves.constantOf(target), leaves.constantOf(controller), at), at),
});

/** Creates a control for text that encodes a byte string (RFC 9741 §2.1). The value that is read is still the text. */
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
    within: { matchesController: true, apply: both },
    and: { matchesController: true, apply: both },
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
      computesConstant: true,
      apply: ({ target, controller, at, leaves }) =>
        typeOfLiteral(plus(leaves.constantOf(target), leaves.constantOf(controller), at), at),
    },
    cat: concatenation('cat'),
    det: concatenation('det'),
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
