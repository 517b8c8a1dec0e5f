// Deciding each choice and occurrence by looking ahead, and marking those where that is not enough (RFC 8610 Appendix A).
import { END, entriesOf, followedBy, headsOfConstant, merge, overlaps, Starts, tellingPart } from './heads';
import { isSameConstant } from './members';
import {
  type Definition,
  type Guard,
  type Heads,
  type MapShape,
  type RecordShape,
  type Shape,
  slotsOf,
  UNGUARDED,
  type UnionShape,
} from './shapes';

const isOnlyEnd = (heads: Heads): boolean => heads.end !== undefined && entriesOf(heads).length === 1;

const against = (own: Heads, rivals: readonly Heads[]): Guard => ({
  heads: tellingPart(own, rivals),
  isTried: rivals.some((rival) => overlaps(own, rival)),
});

class Guards {
  readonly #starts = new Starts();

  /** `follow` is what may come after the shape. It matters only to a run of items. */
  set(shape: Shape, follow: Heads): void {
    switch (shape.kind) {
      case 'record':
        return this.#setParts(shape, follow);
      case 'repeat': {
        const { heads, mayBeEmpty } = this.#starts.of(shape.shape);
        shape.guard = this.#guardOfOccurrence(heads, follow);
        shape.mayStall = mayBeEmpty;
        return this.set(shape.shape, merge(heads, follow));
      }
      case 'union':
        return this.#setAlternatives(shape, follow);
      case 'labelled':
        return this.set(shape.shape, follow);
      default:
        if (shape.kind === 'map') this.#setMembers(shape);
        for (const slot of slotsOf(shape)) this.set(slot.shape, END);
    }
  }

  /** An occurrence is greedy: it takes all that matches, whatever that leaves for the rest. */
  #guardOfOccurrence(heads: Heads, follow: Heads): Guard {
    return isOnlyEnd(follow) ? UNGUARDED : against(heads, [follow]);
  }

  #setParts({ parts }: RecordShape, last: Heads): void {
    let follow = last;
    for (const part of [...parts].reverse()) {
      const start = this.#starts.of(part.shape);
      this.set(part.shape, follow);
      if (part.role === 'optional') part.guard = this.#guardOfOccurrence(start.heads, follow);
      follow = part.role === 'optional' ? merge(start.heads, follow) : followedBy(start, follow);
    }
  }

  #setAlternatives(union: UnionShape, follow: Heads): void {
    const all = union.alternatives.map(({ shape }) => followedBy(this.#starts.of(shape), follow));
    union.isLast = union.isGroup && isOnlyEnd(follow);
    union.alternatives.forEach((alternative, index) => {
      alternative.guard = against(
        all[index],
        all.filter((_, other) => other !== index),
      );
      this.set(alternative.shape, follow);
    });
  }

  /** Without a cut, a pair whose value does not match is left to a wildcard (§3.5.4). */
  #setMembers({ fields, wildcards }: MapShape): void {
    const keys = wildcards.map(({ key }) => this.#starts.of(key.shape).heads);
    fields.forEach((field, index) => {
      const hasTwin = fields.slice(index + 1).some(({ key }) => isSameConstant(key, field.key));
      const fitsWildcard = !field.isCut && keys.some((heads) => overlaps(heads, headsOfConstant(field.key)));
      field.isTried = (hasTwin || fitsWildcard) && !field.isRequired;
    });
    wildcards.forEach((wildcard, index) => {
      if (index < wildcards.length - 1) wildcard.guard = against(keys[index], keys.slice(index + 1));
    });
  }
}

export function setGuards(definitions: readonly Definition[]): void {
  const guards = new Guards();
  for (const { shape } of definitions) guards.set(shape, END);
}
