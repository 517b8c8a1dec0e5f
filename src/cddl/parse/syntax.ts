// What the parser makes of a text (RFC 8610 Appendix B, as RFC 9682 updates it). Names are not yet looked up.
import type { At, SchemaFault } from '../../generator/fault';

/** A value as it is written. Bytes are held as lower-case hex. */
export type Literal =
  | { readonly type: 'int'; readonly value: bigint }
  | { readonly type: 'float'; readonly value: number }
  | { readonly type: 'text' | 'bytes'; readonly value: string };

/** A type, or a group where the grammar cannot tell the two apart. */
export type Node = { readonly at: At } & (
  | { readonly kind: 'literal'; readonly literal: Literal }
  /** A string that is closed but wrong. It is a fault only if a root reaches it. */
  | { readonly kind: 'wrong'; readonly fault: SchemaFault }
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
  /** As it is written, and the comment after it on its line. */
  readonly source?: string;
  readonly comment?: string;
  /** The rule in whose text it stands. */
  readonly origin?: string;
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

/** A line such as `;# import a, b from rfc9052 as cose`. */
export interface Directive {
  readonly at: At;
  readonly verb: 'import' | 'include';
  readonly module: string;
  /** The names before `from`, unless all are meant. */
  readonly names: readonly string[] | undefined;
  /** What goes before each name, with its dot. */
  readonly prefix: string;
}

export interface Syntax {
  readonly assignments: readonly Assignment[];
  readonly directives: readonly Directive[];
  /** The lines that start as a directive does, and are none. */
  readonly misspelt: readonly At[];
}

/** What ends a line of a schema. */
export const LINE_BREAK = /\r\n?|\n/;

/** The nodes directly inside one. */
export function nodesIn(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'literal':
    case 'wrong':
      return [];
    case 'name':
      return node.args;
    case 'choice':
      return node.options;
    case 'range':
      return [node.from, node.to];
    case 'control':
      return [node.target, node.controller];
    case 'array':
    case 'map':
    case 'group':
      return node.group.flat().flatMap(({ key, value }) => (key ? [key, value] : [value]));
    case 'unwrap':
    case 'values':
      return [node.target];
    case 'major':
      return [node.number, node.content].filter((each) => each !== undefined);
  }
}

/** The rules that an assignment names, less those on the right of the controls that are `unchecked`. */
export function namesIn(
  { value, parameters }: Assignment,
  unchecked: ReadonlySet<string> = new Set(),
): (Node & { kind: 'name' })[] {
  const within = (node: Node): (Node & { kind: 'name' })[] => [
    ...(node.kind === 'name' && !parameters.includes(node.name) ? [node] : []),
    ...(node.kind === 'control' && unchecked.has(node.name) ? [node.target] : nodesIn(node)).flatMap(within),
  ];
  return within(value);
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
