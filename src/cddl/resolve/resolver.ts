import { CborMajorType } from '../../format/enums';
import { type At, SchemaFault } from '../error';
import { type Assignment, bareEntry, type GroupOf, type Node } from '../parse/syntax';
import { checkControl, Controls, MATCHING_CONTROLS } from './controls';
import { asGroup, isGroupChoice, PRELUDE_TEXT } from './definitions';
import { majorType } from './majors';
import { union, UNSIGNED } from './ranges';
import { chainTooLong, checkRecursion, LONGEST_CHAIN } from './recursion';
import {
  anyString,
  type Group,
  Identities,
  isOnlySized,
  parenthesized,
  type Rule,
  type Schema,
  type Type,
  typeOfLiteral,
} from './schema';

const MOST_GENERIC_USES = 2000;
/** Of the types that are made, and of those that are looked at on the way. */
const MOST_WORK = 1_000_000;

/** The rule whose text is being resolved, and what its parameters stand for. */
interface Scope {
  readonly rule: Rule;
  readonly args: ReadonlyMap<string, Type>;
  /** Whether the names here give values, and not bounds or sizes. */
  readonly isValue: boolean;
}

/** Resolves only what the roots reach. A rule's body waits its turn, unless a control or a range must look into it. */
class Resolver {
  readonly #assignments: ReadonlyMap<string, readonly Assignment[]>;
  readonly #rules = new Map<string, Rule>();
  readonly #open = new Set<Rule>();
  readonly #identities = new Identities();
  readonly #controls = new Controls((type) => this.#leavesOf(type));
  #genericUses = 0;
  #work = 0;

  constructor(assignments: ReadonlyMap<string, readonly Assignment[]>) {
    this.#assignments = assignments;
  }

  resolve(names: readonly string[]): Schema {
    const roots = names.map((name) => this.#ruleOf(name, [], this.#assignments.get(name)![0].at));
    // This also visits the rules that are added meanwhile.
    for (const rule of this.#rules.values()) this.#bodyOf(rule);
    const rules = [...this.#rules.values()];
    checkRecursion(rules);
    return { roots, rules };
  }

  #ruleOf(name: string, args: readonly Type[], usedAt: At): Rule {
    const key = `${name}<${args.map((arg) => this.#identities.of(arg))}>`;
    const known = this.#rules.get(key);
    if (known) return known;
    const assignments = this.#assignments.get(name) ?? [];
    // A socket that nothing plugs into is an empty choice (§3.9).
    if (assignments.length === 0 && !name.startsWith('$')) {
      throw new SchemaFault(
        `${name} is not defined${name.includes('.') ? '; a name needs a space before a dot' : ''}`,
        usedAt,
      );
    }
    const count = assignments[0]?.parameters.length ?? args.length;
    if (count !== args.length) {
      throw new SchemaFault(`${name} takes ${count} arguments in <…>, and is given ${args.length}`, usedAt);
    }
    if (count > 0 && ++this.#genericUses > MOST_GENERIC_USES) {
      throw new SchemaFault(
        `${name} expands without end, or generics have more than ${MOST_GENERIC_USES} different uses`,
        usedAt,
      );
    }
    const own = assignments.filter(({ at }) => at.text !== PRELUDE_TEXT);
    const origin = count > 0 ? 'generic' : own.length === 0 && assignments.length > 0 ? 'prelude' : 'schema';
    const source = own.map((assignment) => assignment.source).join('\n');
    const rule: Rule = { id: this.#rules.size, name, at: own[0]?.at ?? usedAt, origin, args, source, uses: new Set() };
    this.#rules.set(key, rule);
    return rule;
  }

  /** Nothing, if the rule is being resolved just now. */
  #bodyOf(rule: Rule): Type | undefined {
    if (rule.body || this.#open.has(rule)) return rule.body;
    if (this.#open.size > LONGEST_CHAIN) throw chainTooLong(rule);
    this.#open.add(rule);
    const assignments = this.#assignments.get(rule.name) ?? [];
    const isGroup = isGroupChoice(rule.name, assignments);
    const parts = assignments.map(({ parameters, value }) => {
      const args = new Map(parameters.map((parameter, i) => [parameter, rule.args[i]]));
      return this.#type(isGroup ? asGroup(value) : value, { rule, args, isValue: true });
    });
    const { at } = rule;
    if (isGroup) {
      rule.body = { at, kind: 'group', group: parts.flatMap((part) => (part.kind === 'group' ? part.group : [])) };
    } else rule.body = parts.length === 1 ? parts[0] : { at, kind: 'choice', options: parts };
    this.#open.delete(rule);
    return rule.body;
  }

  #spend(at: At): void {
    if (++this.#work > MOST_WORK) throw new SchemaFault(`the schema expands to more than ${MOST_WORK} parts`, at);
  }

  /** The alternatives of a type. With `intoGroups`, those of a group are the values of its entries. */
  #leavesOf(root: Type, intoGroups = false): Type[] {
    const leaves: Type[] = [];
    const seen = new Set<Type>();
    for (const stack = [root]; stack.length > 0;) {
      const type = stack.pop()!;
      if (seen.has(type)) continue;
      seen.add(type);
      this.#spend(root.at);
      const inner = type.kind === 'rule' ? this.#bodyOf(type.rule) : parenthesized(type);
      if (inner) stack.push(inner);
      else if (type.kind === 'choice') for (const option of [...type.options].reverse()) stack.push(option);
      else if (type.kind === 'group' && intoGroups) {
        for (const { value } of type.group.flat().reverse()) stack.push(value);
      } else leaves.push(type);
    }
    return leaves;
  }

  #group(group: GroupOf<Node>, scope: Scope): Group {
    return group.map((entries) =>
      entries.map((entry) => ({
        ...entry,
        key: entry.key && this.#type(entry.key, scope),
        value: this.#type(entry.value, scope),
      })),
    );
  }

  #type(node: Node, scope: Scope): Type {
    const { at } = node;
    this.#spend(at);
    const aside: Scope = { ...scope, isValue: false };
    switch (node.kind) {
      case 'literal':
        return typeOfLiteral(node.literal, at);
      case 'name':
        return this.#name(
          node.name,
          node.args.map((arg) => this.#type(arg, scope)),
          at,
          scope,
        );
      case 'choice':
        return { at, kind: 'choice', options: node.options.map((option) => this.#type(option, scope)) };
      case 'range':
        return this.#range(this.#type(node.from, aside), this.#type(node.to, aside), node.isInclusive, at);
      case 'control': {
        checkControl(node.name, at);
        const controller = this.#type(node.controller, MATCHING_CONTROLS.includes(node.name) ? scope : aside);
        return this.#controls.apply(node.name, this.#type(node.target, scope), controller, at);
      }
      case 'unwrap':
        return this.#unwrap(this.#type(node.target, scope), at);
      case 'values':
        return this.#valuesOf(this.#type(node.target, scope), at);
      case 'major':
        return this.#major(node, scope);
      default:
        return { at, kind: node.kind, group: this.#group(node.group, scope) };
    }
  }

  #name(name: string, args: Type[], at: At, scope: Scope): Type {
    const bound = scope.args.get(name);
    if (bound && args.length > 0) throw new SchemaFault(`the parameter ${name} takes no arguments`, at);
    if (bound) return bound;
    const rule = this.#ruleOf(name, args, at);
    if (scope.isValue) scope.rule.uses.add(rule);
    return { at, kind: 'rule', rule };
  }

  #range(from: Type, to: Type, isInclusive: boolean, at: At): Type {
    const [min, max] = [from, to].map((bound) => this.#controls.constantOf(bound));
    if (min?.type === 'int' && max?.type === 'int') {
      return {
        at,
        kind: 'int',
        ranges: union([[min.value, isInclusive ? max.value : max.value - 1n]]),
        isListed: false,
      };
    }
    if (min?.type !== 'float' || max?.type !== 'float') {
      throw new SchemaFault('a range takes two integers or two floats', at);
    }
    const upper = { operator: isInclusive ? '<=' : '<', value: max.value } as const;
    return { at, kind: 'float', width: 64, comparisons: [{ operator: '>=', value: min.value }, upper] };
  }

  #unwrap(target: Type, at: At): Type {
    const [inner, ...others] = this.#leavesOf(target);
    if (others.length === 0) {
      if (inner?.kind === 'array' || inner?.kind === 'map') return { at, kind: 'group', group: inner.group };
      if (inner?.kind === 'tag') return inner.content;
      if (inner?.kind === 'bignum') return { at, ...anyString('bytes', inner.sizes) };
    }
    throw new SchemaFault('~ takes one array, map or tag, other than the one that it stands in', at);
  }

  /** The type `&group`. An entry that names a type keeps that name. */
  #valuesOf(target: Type, at: At): Type {
    const entries = this.#leavesOf(target).flatMap((leaf) =>
      leaf.kind === 'group' ? leaf.group.flat() : [bareEntry(leaf, at)],
    );
    const isGroup = (value: Type): boolean => this.#leavesOf(value).some(({ kind }) => kind === 'group');
    const options = entries.flatMap(({ value }) => (isGroup(value) ? this.#leavesOf(value, true) : [value]));
    if (options.length !== 1) return { at, kind: 'choice', options };
    // `&(name: 0)` is how many schemas name a constant where it stands.
    const key = entries[0].key && this.#controls.constantOf(entries[0].key);
    return key?.type === 'text' ? { ...options[0], name: key.value } : options[0];
  }

  #major({ at, major, number, content }: Node & { kind: 'major' }, scope: Scope): Type {
    if (major === undefined) return { at, kind: 'any' };
    const numbers =
      number && this.#controls.countsOf(this.#type(number, { ...scope, isValue: false }), `#${major}.<…>`, at);
    if (major !== CborMajorType.Tag) return majorType(major, numbers, at);
    const type: Type = content ? this.#type(content, scope) : { at, kind: 'any' };
    const tag = numbers?.length === 1 && numbers[0][0] === numbers[0][1] ? Number(numbers[0][0]) : NaN;
    if (tag === 2 || tag === 3) {
      const [digits, ...others] = this.#leavesOf(type);
      if (digits?.kind === 'bytes' && isOnlySized(digits) && digits.sizes.length === 1 && others.length === 0) {
        const sizeRule = type.kind === 'rule' ? type.rule.name : undefined;
        return { at, kind: 'bignum', tag, sizeRule, sizes: digits.sizes, comparisons: [] };
      }
    }
    return { at, kind: 'tag', numbers: numbers ?? UNSIGNED, content: type };
  }
}

/** What the rules called `roots` mean. Each must have an assignment. It throws a `SchemaFault`. */
export function resolve(assignments: ReadonlyMap<string, readonly Assignment[]>, roots: readonly string[]): Schema {
  return new Resolver(assignments).resolve(roots);
}
