// Building blocks for the shapes of Plutus data. A shape tells the generator how to read some data, and what value to
// return for it.
import { anyString } from '../generator/scalars';
import type { Shape } from '../generator/shapes';
import { scalarShape } from './keywords';

const ANY_COUNT = { min: 0, max: Infinity };

export const listOf = (item: Shape, counts = ANY_COUNT): Shape => ({
  kind: 'array',
  shape: { kind: 'repeat', shape: item, ...counts },
});

export const mapOf = (key: Shape, value: Shape, counts = ANY_COUNT): Shape => ({
  kind: 'map',
  fields: [],
  wildcards: [{ key, shape: value, ...counts, isCut: false, list: 'map' }],
  conditions: [],
  choices: [],
  lockedKeys: [],
});

export const recordOf = (
  names: readonly string[],
  shapes: readonly Shape[],
  comments: readonly (string | undefined)[] = [],
): Shape => ({
  kind: 'record',
  parts: shapes.map((shape, i) => ({ role: 'field', name: names[i], shape, comment: comments[i] })),
});

/** Returns the shape of the constructor with this index. `fields` is the shape of the items inside its array. */
export const constructorOf = (index: number, fields: Shape): Shape => ({
  kind: 'constr',
  index,
  shape: { kind: 'array', shape: fields },
});

export const anyConstructorOf = (data: Shape): Shape => ({ kind: 'constr', shape: listOf(data) });

/** Returns a choice whose values can be told apart without an added `kind` property. */
export const plainChoice = (...shapes: Shape[]): Shape => ({
  kind: 'union',
  alternatives: shapes.map((shape) => ({ shape, isNamed: false })),
  isGroup: false,
  isPlain: true,
});

export const BOOL: Shape = /* @__PURE__ */ plainChoice(
  constructorOf(0, { kind: 'literal', value: false }),
  constructorOf(1, { kind: 'literal', value: true }),
);

export const optionOf = (value: Shape): Shape =>
  plainChoice(constructorOf(0, value), constructorOf(1, { kind: 'literal', value: null }));

/** Returns the shape of arbitrary Plutus data. `data` is the recursive call to this shape's own definition. */
export const anyDataOf = (data: Shape): Shape =>
  plainChoice(
    scalarShape({ kind: 'integer', tests: [] }),
    scalarShape(anyString('bytes')),
    listOf(data),
    recordOf(['map'], [mapOf(data, data)]),
    anyConstructorOf(data),
  );
