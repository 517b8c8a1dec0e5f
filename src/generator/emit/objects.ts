// The code that makes an object of what has been read.
import { encodeFallback } from '../encoding';
import { isWord, wordOf } from '../scalars';
import {
  coreOf,
  isLiteralOf,
  type Label,
  listsOf,
  type MapShape,
  propertiesOf,
  type Property,
  type RecordShape,
  type Shape,
} from '../shapes';
import {
  array,
  assign,
  call,
  cast,
  constant,
  type Expression,
  literal,
  object,
  operation,
  property,
  type PropertyNode,
  type Statement,
  type TypeNode,
  when,
  word,
} from './nodes';
import type { Code, Scope } from './scope';

/** What every object seems to have. */
const INHERITED = 'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'.split(
  ' ',
);

/** Assigning one of these would throw where `Object.prototype` is frozen, so it is spread. */
export const isInherited = (name: string): boolean => INHERITED.includes(name) || name.startsWith('__');

export const labelled = (label: Label | undefined, members: readonly PropertyNode[]): PropertyNode[] =>
  label === undefined ? [...members] : [{ name: 'kind', value: literal(label) }, ...members];

export const isDefined = (value: Expression): Expression => operation(value, '!==', literal(undefined));

/**
 * An object with `members`, to which `additions` then assign. That is quicker than spreading. Where an optional property
 * such as `constructor` is missing, `Object.prototype` must not answer for it, as its type does not allow that.
 */
export function makeObject(
  shape: RecordShape | MapShape,
  type: TypeNode,
  members: readonly PropertyNode[],
  additions: readonly ((value: Expression) => Statement[])[],
  scope: Scope,
): Code {
  const hidden = propertiesOf(shape, scope.module.plan.definitions).filter(
    ({ name, isOptional }) => isOptional && isInherited(name),
  );
  const names = array(hidden.map(({ name }) => literal(name)));
  const made =
    hidden.length === 0
      ? object(members)
      : cast(call(`${scope.module.use('CborChecks')}.withoutInherited`, object(members), names), type);
  if (additions.length === 0) return { before: [], value: made };
  const value = word(scope.variable('value'));
  return { before: [constant(value.text, made, type), ...additions.flatMap((add) => add(value))], value };
}

/** Whether a property can be there and yet be `undefined`. */
export function mayBeUndefined(shape: Shape, scope: Scope): boolean {
  const cores = new Set([coreOf(shape, scope.module.plan.definitions)]);
  for (const core of cores) {
    if (core.kind === 'converted') return true;
    if (
      core.kind === 'scalar' &&
      (core.scalar.kind === 'any' ||
        (core.scalar.kind === 'simple' &&
          core.scalar.values.some((value) => isWord(value) && wordOf(value) === undefined)))
    ) {
      return true;
    }
    const inner = core.kind === 'union' ? core.alternatives : core.kind === 'nullable' ? [core] : [];
    for (const each of inner) cores.add(coreOf(each.shape, scope.module.plan.definitions));
  }
  return false;
}

/** A new object: `own`, and then the properties of the record or the map that `value` holds. Naming them beats spreading. */
export function splice(own: PropertyNode, value: Expression, content: Shape, type: TypeNode, scope: Scope): Code {
  const { definitions } = scope.module.plan;
  const shape = coreOf(content, definitions) as RecordShape | MapShape;
  const properties = propertiesOf(shape, definitions);
  const optional = properties.filter(({ isOptional }) => isOptional);
  const always = [
    ...properties.filter(({ isOptional }) => !isOptional).map(({ name }) => name),
    ...(shape.kind === 'map' ? listsOf(shape) : []),
  ];
  // The order of properties must stay what it is, and a map's optional ones come last.
  const keepsOrder = shape.kind === 'map' || properties.slice(always.length).every(({ isOptional }) => isOptional);
  if (
    !keepsOrder ||
    always.length === 0 ||
    optional.some((each) => isInherited(each.name) || mayBeUndefined(each.shape, scope))
  ) {
    return makeObject(shape, type, [own, { value }], [], scope);
  }
  const source = word(scope.variable('content'));
  const members = always.map((name) => ({ name, value: property(source, name) }));
  const copies = optional.map(({ name }) => (target: Expression) => [
    when(isDefined(property(source, name)), assign(property(target, name), property(source, name))),
  ]);
  const made = makeObject(shape, type, [own, ...members], copies, scope);
  return { before: [constant(source.text, value), ...made.before], value: made.value };
}

/** The value of a property that the data has left out. */
export function fallbackOf({ shape, fallback }: Property, scope: Scope): Expression {
  const core = coreOf(shape, scope.module.plan.definitions);
  if (fallback && isLiteralOf(core, fallback)) {
    if (!('value' in fallback)) return array([]);
    const { representation } = scope.module.plan;
    const isSmall =
      core.kind === 'scalar' && core.scalar.kind === 'int' && representation.ofScalar(core.scalar) !== 'bigint';
    return literal(
      fallback.type === 'simple' ? wordOf(fallback.value) : isSmall ? Number(fallback.value) : fallback.value,
    );
  }
  return scope.ask('fallback', literal(encodeFallback(fallback!)), word(scope.functionOf(shape)));
}
