// The syntax tree of a CDDL text (RFC 8610 Appendix B, as updated by RFC 9682). Names are not resolved yet.
import type { SchemaFault, SchemaPosition } from '../../generator/fault';

/** A literal value. A byte string is stored as lower-case hex. */
export type Literal =
  | { readonly type: 'int'; readonly value: bigint }
  | { readonly type: 'float'; readonly value: number }
  | { readonly type: 'text' | 'bytes'; readonly value: string };

/** A type or a group. The grammar cannot always tell the two apart, so they share one node type. */
export type Node = { readonly at: SchemaPosition } & (
  | { readonly kind: 'literal'; readonly literal: Literal }
  /** A string literal with invalid content. Its fault is thrown only if a root reaches it. */
  | { readonly kind: 'invalid'; readonly fault: SchemaFault }
  | { readonly kind: 'name'; readonly name: string; readonly args: readonly Node[] }
  | { readonly kind: 'choice'; readonly options: readonly Node[] }
  | { readonly kind: 'range'; readonly from: Node; readonly to: Node; readonly isInclusive: boolean }
  | { readonly kind: 'control'; readonly name: string; readonly target: Node; readonly controller: Node }
  | { readonly kind: 'array' | 'map' | 'group'; readonly group: GroupOf<Node> }
  /** `~target` is an `unwrap`, and `&target`, the choice of a group's values, is a `values`. */
  | { readonly kind: 'unwrap' | 'values'; readonly target: Node }
  /** `#`, `#1`, `#7.20` or `#6.24(bytes)`. */
  | { readonly kind: 'major'; readonly major?: number; readonly number?: Node; readonly content?: Node }
);

/** One entry of a group, with the bounds of its occurrence indicator. If it has no key, its value may be a group. */
export interface EntryOf<T> {
  readonly at: SchemaPosition;
  readonly min: number;
  readonly max: number;
  readonly key?: T;
  /** Whether the key has a cut, which is written `:` or `^ =>` (RFC 8610 §3.5.4). */
  readonly isCut: boolean;
  readonly value: T;
  /** The source text of the entry. */
  readonly source?: string;
  /** The comment that follows the entry on the same line. */
  readonly comment?: string;
  /** The name of the rule in which the entry is written. */
  readonly origin?: string;
}

/** The alternatives of a group choice (`//`). Each alternative is a list of entries. */
export type GroupOf<T> = readonly (readonly EntryOf<T>[])[];

/** The definition of a rule with `=`, or an addition to it with `/=` or `//=`. */
export interface Assignment {
  readonly at: SchemaPosition;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly operator: '=' | '/=' | '//=';
  readonly value: Node;
  /** The source text of the assignment. */
  readonly source: string;
}

/** A line such as `;# import a, b from rfc9052 as cose`. */
export interface Directive {
  readonly at: SchemaPosition;
  readonly verb: 'import' | 'include';
  readonly module: string;
  /** The names listed before `from`, or `undefined` if the directive applies to all of the module's rules. */
  readonly names: readonly string[] | undefined;
  /** The prefix that `as` gives to each name, including its dot. It is empty if there is no `as`. */
  readonly prefix: string;
}

export interface Syntax {
  readonly assignments: readonly Assignment[];
  readonly directives: readonly Directive[];
  /** The positions of the lines that start with `;# import` or `;# include` but are not valid directives. */
  readonly malformed: readonly SchemaPosition[];
}

export const LINE_BREAK = /\r\n?|\n/;

/** Returns the direct children of a node. */
export function nodesIn(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'literal':
    case 'invalid':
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

/** Returns the references to rules in an assignment, except those in the controller of an `unchecked` control. */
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

/** Whether an entry occurs exactly once. */
export const isOnce = ({ min, max }: EntryOf<unknown>): boolean => min === 1 && max === 1;

/** Whether an entry is only a value: it has no key and occurs exactly once. */
export const isBare = (entry: EntryOf<unknown>): boolean => isOnce(entry) && entry.key === undefined;

/** Returns the group's entry if it has exactly one. */
export const soleEntry = <T>(group: GroupOf<T>): EntryOf<T> | undefined =>
  group.length === 1 && group[0].length === 1 ? group[0][0] : undefined;

/** Creates an entry that has no key and occurs exactly once. */
export const bareEntry = <T>(value: T, at: SchemaPosition): EntryOf<T> => ({ at, min: 1, max: 1, isCut: false, value });
