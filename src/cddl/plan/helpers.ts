// Keeping functions small: an object or a choice inside another gets a function of its own.
import { CborSimpleValue } from '../../format/enums';
import { constantOf } from '../resolve/schema';
import { type Alternative, type Definition, isTable, type Shape, type Slot, slotsOf } from './shapes';

/** Where a shape stands: its value is what the function returns; it is one of the function's choices; or neither. */
type Position = 'returned' | 'chosen' | 'nested';

function isNull({ shape, guard }: Alternative): boolean {
  const constant = shape.kind === 'scalar' ? constantOf(shape.scalar) : undefined;
  return constant?.type === 'simple' && constant.value === CborSimpleValue.Null && !guard.isTried;
}

/** `T / nil` is common enough to have a shape of its own. */
function asNullable(shape: Shape): Shape {
  const others =
    shape.kind === 'union' && shape.alternatives.length === 2 ? shape.alternatives.filter((each) => !isNull(each)) : [];
  return others.length === 1 ? { kind: 'nullable', shape: others[0].shape } : shape;
}

function needsFunction(shape: Shape, position: Position): boolean {
  if (position === 'returned') return false;
  if (shape.kind === 'array') {
    return shape.shape.kind === 'union' || (shape.shape.kind === 'record' && position === 'nested');
  }
  return (
    shape.kind === 'union' ||
    (shape.kind === 'map' && position === 'nested' && !(isTable(shape) && shape.wildcards.length === 1))
  );
}

function positionInside(shape: Shape, position: Position): Position {
  if (shape.kind === 'array' || shape.kind === 'embedded' || (shape.kind === 'tag' && !shape.numberAs)) return position;
  return shape.kind === 'union' || shape.kind === 'kept' ? 'chosen' : 'nested';
}

/** The definitions, each followed by the helpers that it now calls. */
export function withHelpers(definitions: readonly Definition[]): Definition[] {
  const all: Definition[] = [];
  const visit = (slot: Slot, position: Position, owner: Definition, words: string): void => {
    const shape = (slot.shape = asNullable(slot.shape));
    if (needsFunction(shape, position)) {
      const { rule, at } = owner;
      const helper: Definition = {
        shape,
        rule,
        at,
        words: words === owner.words ? `${words} item` : words,
        visibility: 'private',
        form: 'calls',
        isRemembered: false,
      };
      slot.shape = { kind: 'call', definition: helper };
      return add(helper);
    }
    for (const inner of slotsOf(shape)) {
      visit(inner, positionInside(shape, position), owner, 'name' in inner ? `${owner.words} ${inner.name}` : words);
    }
  };
  const add = (definition: Definition): void => {
    all.push(definition);
    visit(definition, 'returned', definition, definition.words);
  };
  definitions.forEach(add);
  return all;
}
