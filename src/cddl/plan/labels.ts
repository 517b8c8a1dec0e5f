// Giving the alternatives of a union the property `kind`.
import { areSafe, only, overlap } from '../resolve/ranges';
import { type Constant, constantOf } from '../resolve/schema';
import { claim, firstUnshared } from './naming';
import {
  type Alternative,
  fieldsOf,
  isTable,
  type Label,
  listsOf,
  type MapShape,
  type RecordShape,
  type Shape,
  type Slot,
  type TagShape,
} from './shapes';

/** What makes a shape's value, behind all that adds nothing to it. */
export function coreOf(shape: Shape, throughCalls: boolean): Shape {
  for (let core = shape; ;) {
    const isTransparent =
      core.kind === 'array' ||
      core.kind === 'embedded' ||
      core.kind === 'checked' ||
      (core.kind === 'tag' && !core.numberAs);
    if (isTransparent) core = (core as Slot).shape;
    else if (core.kind === 'call' && throughCalls) core = core.definition.shape;
    else return core;
  }
}

/** Whether a shape gives an object that has room for `kind` among its own properties. */
function hasRoom(shape: Shape): shape is RecordShape | MapShape {
  if (shape.kind === 'record') return fieldsOf(shape).every(({ field }) => field.name !== 'kind');
  return (
    shape.kind === 'map' &&
    !isTable(shape) &&
    [...shape.fields.map(({ name }) => name), ...listsOf(shape)].every((name) => name !== 'kind')
  );
}

function toLabel(constant: Constant | undefined): Label | undefined {
  if (constant?.type === 'text') return constant.value;
  return constant?.type === 'int' && areSafe(only(constant.value)) ? Number(constant.value) : undefined;
}

const valueOf = (shape: Shape | undefined): Label | undefined =>
  shape?.kind === 'scalar' ? toLabel(constantOf(shape.scalar)) : undefined;

/** Its tag number, or the constant that it starts with. A map has its first constant value, or else its first key. */
function leadOf(shape: Shape): Label | undefined {
  switch (shape.kind) {
    case 'tag':
      return shape.numberAs ? undefined : toLabel({ type: 'int', value: shape.numbers[0][0] });
    case 'record':
      return valueOf(shape.parts[0]?.shape);
    case 'map':
      return (
        shape.fields.map((field) => valueOf(field.shape)).find((value) => value !== undefined) ??
        toLabel(shape.fields[0]?.key)
      );
    case 'array':
    case 'embedded':
    case 'checked':
      return leadOf(shape.shape);
    case 'call':
      return leadOf(shape.definition.shape);
    default:
      return valueOf(shape);
  }
}

function wordOf(shape: Shape): string | undefined {
  if (shape.kind === 'scalar') return shape.scalar.kind;
  if (shape.kind === 'checked') return wordOf(shape.shape);
  // Whether a container is written out or called must not show in its value.
  if (shape.kind === 'call' && shape.definition.source === undefined) return wordOf(shape.definition.shape);
  return ['array', 'map', 'tag', 'embedded'].includes(shape.kind) ? shape.kind : undefined;
}

/** The alternatives with several tag numbers, of which each can be a `kind` that no other alternative has. */
function numberedTags(alternatives: readonly Alternative[], labels: readonly (Label | undefined)[]): Set<Shape> {
  const tags = alternatives
    .map(({ shape }) => shape)
    .filter((shape): shape is TagShape => shape.kind === 'tag' && shape.numberAs !== undefined);
  const numbers = labels.filter((label) => typeof label === 'number').map((label) => only(BigInt(label)));
  const isApart = (tag: TagShape): boolean =>
    [...numbers, ...tags.filter((other) => other !== tag).map((other) => other.numbers)].every(
      (ranges) => !overlap(ranges, tag.numbers),
    );
  return new Set(tags.filter(isApart));
}

/** Changes the shape of each alternative to one whose value has a `kind`. */
export function label(alternatives: readonly Alternative[]): void {
  const labels = firstUnshared(alternatives.map(({ ruleName, shape }) => [ruleName, leadOf(shape), wordOf(shape)]));
  const taken = new Set(labels.filter((each) => typeof each === 'string'));
  const numbered = numberedTags(alternatives, labels);
  alternatives.forEach((alternative, index) => {
    const { shape } = alternative;
    if (shape.kind === 'tag' && numbered.has(shape)) {
      shape.isSpliced = hasRoom(coreOf(shape.shape, true));
      shape.numberAs = 'kind';
      return;
    }
    const own = labels[index] ?? claim(`option${index}`, taken);
    const core = coreOf(shape, false);
    if (hasRoom(core)) core.label = own;
    else alternative.shape = { kind: 'labelled', label: own, shape, isSpliced: hasRoom(coreOf(shape, true)) };
  });
}
