// The third planning stage decides which shapes get a function of their own. Afterwards each function reads one
// container or makes one choice, and reads everything inside that with a single expression. This keeps functions small,
// which helps both human readers and optimizing compilers.
import { testsOf } from '../scalars';
import {
  byId,
  type Decision,
  type Definition,
  type Definitions,
  isLiteralOf,
  mapChildren,
  type Property,
  type Shape,
} from '../shapes';

/**
 * The kind of code that a position in a function can hold.
 * - `return`: anything, because its value is what the function returns.
 * - `statements`: statements that make no choice.
 * - `expression`: a single expression.
 * - `name`: only the name of a function, which is what a backtracking attempt needs.
 */
type Slot = 'return' | 'statements' | 'expression' | 'name';

function fits(shape: Shape, slot: Slot): boolean {
  if (slot === 'return' || shape.kind === 'call') return true;
  if (slot === 'name') return false;
  if (slot === 'statements') return shape.kind !== 'union';
  if (shape.kind === 'scalar') return testsOf(shape.scalar).length === 0;
  return ['literal', 'nullable', 'tuple'].includes(shape.kind) || (shape.kind === 'labelled' && !shape.isSpliced);
}

const unlessAttempted = (decision: Decision | undefined, slot: Slot): Slot => (decision?.needsAttempt ? 'name' : slot);

class Splitter {
  readonly all: Definition[] = [];
  #nextId: number;

  constructor(firstFreeId: number) {
    this.#nextId = firstFreeId;
  }

  /** Adds a definition, followed by the helpers that are split off from it. */
  add(definition: Definition): void {
    const index = this.all.push(definition) - 1;
    this.all[index] = { ...definition, shape: this.#within(definition.shape, 'return', definition, 'item') };
  }

  /**
   * Keeps a shape inline if it fits its slot, and otherwise moves it to a new helper and returns a call. The helper's
   * name is the owner's name followed by `suffix`.
   */
  #place(shape: Shape, slot: Slot, owner: Definition, suffix: string): Shape {
    if (fits(shape, slot)) return this.#within(shape, slot, owner, suffix);
    const { rule, at, words } = owner;
    const id = this.#nextId++;
    // A suffix is not repeated, so the helpers of `[* [* [* int]]]` get numbers instead of ever longer names.
    this.add({
      id,
      shape,
      rule,
      at,
      words: words.endsWith(` ${suffix}`) ? words : `${words} ${suffix}`,
      visibility: 'private',
    });
    return { kind: 'call', id };
  }

  /** Places each child of a shape in the slot that the shape's code has for it. */
  #within(shape: Shape, slot: Slot, owner: Definition, suffix: string): Shape {
    const place = (inner: Shape, childSlot: Slot, name = suffix): Shape => this.#place(inner, childSlot, owner, name);
    const children = (childSlot: Slot): Shape => mapChildren(shape, (child) => place(child, childSlot));
    const property = <T extends Property>(each: T, decision?: Decision): T => {
      const needsName = each.fallback !== undefined && !isLiteralOf(each.shape, each.fallback);
      return {
        ...each,
        shape: place(each.shape, needsName ? 'name' : unlessAttempted(decision, 'expression'), each.name),
      };
    };
    switch (shape.kind) {
      case 'scalar':
      case 'call':
      case 'literal':
        return shape;
      case 'record': {
        const parts = shape.parts.map((part) => {
          if (part.role === 'field') return property(part);
          if (part.role === 'constant') return { ...part, shape: place(part.shape, 'expression', 'constant') };
          return { ...part, shape: place(part.shape, unlessAttempted(part.decision, 'statements'), 'optional') };
        });
        return { ...shape, parts };
      }
      case 'map': {
        const fields = shape.fields.map((field) => property(field, field.decision));
        const wildcards = shape.wildcards.map((each) => {
          const childSlot = unlessAttempted(each.decision, 'expression');
          return { ...each, key: place(each.key, childSlot, 'key'), shape: place(each.shape, childSlot, 'value') };
        });
        const { known } = shape;
        const attempted = known?.decision?.needsAttempt && { ...known, shape: place(known.shape, 'name', 'known key') };
        return { ...shape, fields, wildcards, known: attempted || known };
      }
      case 'union': {
        const alternatives = shape.alternatives.map((each) => ({
          ...each,
          shape: place(each.shape, unlessAttempted(each.decision, 'statements'), 'option'),
        }));
        return { ...shape, alternatives };
      }
      case 'repeat':
        return children(unlessAttempted(shape.decision, 'expression'));
      case 'tuple':
      case 'nullable':
        return children('expression');
      case 'labelled':
        return children(slot === 'expression' ? slot : 'statements');
      case 'tag':
        return children(shape.numberAs ? 'statements' : slot);
      case 'constr':
        return children(shape.index === undefined ? 'statements' : slot);
      case 'array':
      case 'embedded':
      case 'encoded':
      case 'last':
        return children(slot);
      case 'kept':
        return children('statements');
      case 'converted':
        return mapChildren(shape, (child) =>
          place(child, child.kind === 'scalar' ? 'statements' : 'name', 'unconverted'),
        );
      case 'checked':
      case 'skipped':
        return children('name');
    }
  }
}

export function splitIntoFunctions(definitions: Definitions): Definitions {
  const splitter = new Splitter(1 + [...definitions.keys()].reduce((a, b) => Math.max(a, b), 0));
  for (const definition of definitions.values()) splitter.add(definition);
  return byId(splitter.all);
}
