// Emits the code that builds an object from the values that have been read.
import { encodeFallback } from '../encoding';
import { isPrimitiveSimple, primitiveOf } from '../scalars';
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

/** The properties that every object inherits from `Object.prototype`. */
const INHERITED = 'constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf'.split(
  ' ',
);

/**
 * Whether a name may be inherited. Assigning it would throw if `Object.prototype` is frozen, so it is spread instead.
 */
export const isInherited = (name: string): boolean => INHERITED.includes(name) || name.startsWith('__');

export const labelled = (label: Label | undefined, members: readonly PropertyNode[]): PropertyNode[] =>
  label === undefined ? [...members] : [{ name: 'kind', value: literal(label) }, ...members];

export const isDefined = (value: Expression): Expression => operation(value, '!==', literal(undefined));

/**
 * Builds an object literal of `members`, followed by the assignments in `additions`, which is faster than spreading. If
 * an optional property such as `constructor` is missing, the object must not inherit it from `Object.prototype`,
 * because the inherited value would violate the declared type.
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

/** Whether a shape's value can be `undefined`, so that `undefined` does not show that a property is missing. */
export function mayBeUndefined(shape: Shape, scope: Scope): boolean {
  const cores = new Set([coreOf(shape, scope.module.plan.definitions)]);
  for (const core of cores) {
    if (core.kind === 'converted') return true;
    if (
      core.kind === 'scalar' &&
      (core.scalar.kind === 'any' ||
        (core.scalar.kind === 'simple' &&
          core.scalar.values.some((value) => isPrimitiveSimple(value) && primitiveOf(value) === undefined)))
    ) {
      return true;
    }
    const inner = core.kind === 'union' ? core.alternatives : core.kind === 'nullable' ? [core] : [];
    for (const each of inner) cores.add(coreOf(each.shape, scope.module.plan.definitions));
  }
  return false;
}

/**
 * Builds an object with the property `own`, followed by the properties of the record or map in `value`. It copies them
 * by name where it can, which is faster than spreading.
 */
export function splice(own: PropertyNode, value: Expression, content: Shape, type: TypeNode, scope: Scope): Code {
  const { definitions } = scope.module.plan;
  const shape = coreOf(content, definitions) as RecordShape | MapShape;
  const properties = propertiesOf(shape, definitions);
  const optional = properties.filter(({ isOptional }) => isOptional);
  const always = [
    ...properties.filter(({ isOptional }) => !isOptional).map(({ name }) => name),
    ...(shape.kind === 'map' ? listsOf(shape) : []),
  ];
  // Copying by name puts optional properties last, so it needs them to be last already. In a map they always are.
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

/** Builds the default value of a property that the data omits. */
export function fallbackOf({ shape, fallback }: Property, scope: Scope): Expression {
  const core = coreOf(shape, scope.module.plan.definitions);
  if (fallback && isLiteralOf(core, fallback)) {
    if (!('value' in fallback)) return array([]);
    const { representation } = scope.module.plan;
    const isSmall =
      core.kind === 'scalar' && core.scalar.kind === 'int' && representation.ofScalar(core.scalar) !== 'bigint';
    return literal(
      fallback.type === 'simple' ? primitiveOf(fallback.value) : isSmall ? Number(fallback.value) : fallback.value,
    );
  }
  return scope.callCursor('fallback', literal(encodeFallback(fallback!)), word(scope.functionOf(shape)));
}
