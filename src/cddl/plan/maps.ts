// The shape of a map.
import { type At, SchemaFault } from '../error';
import type { Constant, Group } from '../resolve/schema';
import { branchesOf, type Planning } from './groups';
import {
  freeWildcardsIn,
  isAmbiguous,
  isSpare,
  type Member,
  membersIn,
  requiredIn,
  ruleNameIn,
  type Tree,
  treeOf,
  variantsOf,
  withoutIdleTwins,
} from './members';
import { namedFor, nameSiblings } from './naming';
import { type Condition, type Field, type MapShape, type Shape, UNGUARDED, type Wildcard } from './shapes';

const MOST_MEMBERS = 1000;

function lastResortOf(key: Constant, index: number): string {
  if (key.type === 'int') return `key${key.value}`.replace('-', 'Minus');
  return key.type === 'bytes' ? `key${key.value}` : `item${index}`;
}

/** What must hold for a tree, beyond what `requiredIn` says. */
function conditionsOf(root: Tree, planned: ReadonlyMap<Member, Field | Wildcard>): Condition[] {
  const wildcards = freeWildcardsIn(root);
  const test = (operator: 'has' | 'lacks', member: Member): Condition => ({ operator, member: planned.get(member)! });
  const join = (operator: 'all' | 'any', conditions: Condition[]): Condition => ({ operator, conditions });
  const lacks = (tree: Tree): Condition[] =>
    membersIn(tree).flatMap((member) => (isSpare(member, wildcards) ? [] : [test('lacks', member)]));
  const holds = (tree: Tree): Condition => {
    if (tree.kind === 'member') return tree.min > 0 ? test('has', tree) : join('all', []);
    if (tree.kind === 'one') {
      return join(
        'any',
        tree.trees.map((chosen) =>
          join('all', [holds(chosen), ...tree.trees.filter((other) => other !== chosen).flatMap(lacks)]),
        ),
      );
    }
    const some =
      tree.kind === 'some'
        ? [
            join(
              'any',
              membersIn(tree).map((member) => test('has', member)),
            ),
          ]
        : [];
    return join('all', [...tree.trees.map(holds), ...some]);
  };
  const beyondRequired = (tree: Tree): Condition[] =>
    tree.kind === 'member' ? [] : tree.kind === 'all' ? tree.trees.flatMap(beyondRequired) : [holds(tree)];
  return beyondRequired(root);
}

function mapOfTree(tree: Tree, planning: Planning): MapShape {
  const required = new Set(requiredIn(tree));
  const planned = new Map<Member, Field | Wildcard>();
  const fields: Field[] = [];
  const wildcards: Wildcard[] = [];
  for (const member of membersIn(tree)) {
    const { fixed, isCut, max } = member;
    const isRequired = required.has(member);
    const shape = planning.shapeOf(member.value);
    if (fixed) {
      if (member.min > 1) throw new SchemaFault('a map cannot have one key several times', member.at);
      const named = namedFor(member, lastResortOf(fixed, planned.size));
      fields.push({ shape, key: fixed, isRequired, isCut, isTried: false, isBoxed: false, ...named });
    } else {
      const key = { shape: planning.shapeOf(member.key) };
      wildcards.push({ shape, key, min: isRequired ? member.min : 0, max, isCut, guard: UNGUARDED, list: '' });
    }
    planned.set(member, fixed ? fields[fields.length - 1] : wildcards[wildcards.length - 1]);
  }
  nameSiblings(fields, wildcards.length > 0 ? ['rest'] : []);
  return { kind: 'map', fields, wildcards, conditions: conditionsOf(tree, planned) };
}

/** One map, or a union of several if its group is a choice, or has choices that one pass cannot settle. */
export function mapOf(group: Group, at: At, planning: Planning): Shape {
  const alternatives = branchesOf(group, planning).flatMap(({ entries, ruleName }) => {
    const tree = treeOf(entries, planning);
    if (membersIn(tree).length > MOST_MEMBERS) throw new SchemaFault(`a map has more than ${MOST_MEMBERS} entries`, at);
    const variants = isAmbiguous(tree) ? variantsOf(tree, at) : [tree];
    return variants.map((variant) => ({
      shape: mapOfTree(withoutIdleTwins(variant), planning),
      ruleName: variants.length > 1 ? ruleNameIn(variant) : ruleName,
      isNamed: true,
      guard: UNGUARDED,
    }));
  });
  return alternatives.length === 1
    ? alternatives[0].shape
    : { kind: 'union', alternatives, isGroup: false, isLast: false };
}
