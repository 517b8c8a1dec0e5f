// What the parser makes of a text (RFC 8610 Appendix B, as RFC 9682 updates it). Names are not yet looked up.
import type { At } from '../error';

/** A value as it is written. Bytes are held as lower-case hex. */
export type Literal =
  | { readonly type: 'int'; readonly value: bigint }
  | { readonly type: 'float'; readonly value: number }
  | { readonly type: 'text' | 'bytes'; readonly value: string };

/** A type, or a group where the grammar cannot tell the two apart. */
export type Node = { readonly at: At } & (
  | { readonly kind: 'literal'; readonly literal: Literal }
  | { readonly kind: 'name'; readonly name: string; readonly args: readonly Node[] }
  | { readonly kind: 'choice'; readonly options: readonly Node[] }
  | { readonly kind: 'range'; readonly from: Node; readonly to: Node; readonly isInclusive: boolean }
  | { readonly kind: 'control'; readonly name: string; readonly target: Node; readonly controller: Node }
  | { readonly kind: 'array' | 'map' | 'group'; readonly group: GroupOf<Node> }
  | { readonly kind: 'unwrap' | 'values'; readonly target: Node }
  /** `#`, `#1`, `#7.20` or `#6.24(bytes)`. */
  | { readonly kind: 'major'; readonly major?: number; readonly number?: Node; readonly content?: Node }
);

/** One entry of a group. With no key, its value may be another group. */
export interface EntryOf<T> {
  readonly at: At;
  readonly min: number;
  readonly max: number;
  readonly key?: T;
  readonly isCut: boolean;
  readonly value: T;
  /** The comment after it on its line. */
  readonly comment?: string;
}

/** The alternatives of a group, each a run of entries. */
export type GroupOf<T> = readonly (readonly EntryOf<T>[])[];

/** One rule, or one addition to a rule. */
export interface Assignment {
  readonly at: At;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly operator: '=' | '/=' | '//=';
  readonly value: Node;
  /** As it is written. */
  readonly source: string;
}

/** Whether an entry is there exactly once. */
export const isOnce = ({ min, max }: EntryOf<unknown>): boolean => min === 1 && max === 1;

/** Whether an entry is nothing but its value. */
export const isBare = (entry: EntryOf<unknown>): boolean => isOnce(entry) && entry.key === undefined;

/** The entry of a group that has just one. */
export const soleEntry = <T>(group: GroupOf<T>): EntryOf<T> | undefined =>
  group.length === 1 && group[0].length === 1 ? group[0][0] : undefined;

/** An entry that is nothing but a value. */
export const bareEntry = <T>(value: T, at: At): EntryOf<T> => ({ at, min: 1, max: 1, isCut: false, value });
