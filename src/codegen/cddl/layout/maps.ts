// Builds the shape of a map.
import { SchemaFault, type SchemaPosition } from '../../generator/fault';
import { Cost } from '../../generator/limits';
import { nameSiblings } from '../../generator/names';
import { type Constant, identityOf } from '../../generator/scalars';
import type { Condition, Field, MapShape, Shape, Wildcard } from '../../generator/shapes';
import type { Group } from '../resolve/types';
import { Conditions } from './conditions';
import { fallbackOf } from './constants';
import { branchesOf, type LayoutContext } from './groups';
import {
  conditionalIn,
  earlierAlternativesIn,
  isAmbiguous,
  type Member,
  membersIn,
  requiredIn,
  ruleNameIn,
  type Tree,
  treeOf,
  variantsOf,
  withoutUnreachable,
} from './members';
import { type Candidates, candidatesOf, commentOf, constantNameOf } from './naming';
import { admits, leavesOf } from './overlap';

/** The limit on the entries of one map shape. */
const MAX_MEMBERS = 1000;
/** The limit on the entries of all the alternatives of a map's group together. */
const MAX_MEMBERS_IN_ALL_ALTERNATIVES = 10_000;

const REST = 'rest';

/** Returns the property name for a key that has no better one, such as `key2` or `keyMinus1`. */
function defaultNameOf(key: Constant, index: number): string {
  if (key.type === 'int') return `key${key.value}`.replace('-', 'Minus');
  return key.type === 'bytes' ? `key${key.value}` : `item${index}`;
}

function checkCount(members: readonly Member[], limit: number, at: SchemaPosition): void {
  if (members.length > limit) throw new SchemaFault(`a map has more than ${limit} entries`, at);
}

/**
 * Returns the keys that no wildcard may match, because an alternative that did not match has them with a cut. A cut
 * locks its key in whether or not its group matches (RFC 8610 §3.5.4).
 */
function lockedKeysOf(
  members: readonly Member[],
  earlierAlternatives: readonly Tree[],
  at: SchemaPosition,
  context: LayoutContext,
): Constant[] {
  const wildcards = members.filter(({ fixed }) => !fixed);
  if (wildcards.length === 0) return [];
  const own = new Set(members.flatMap(({ fixed = [] }) => fixed.map(identityOf)));
  const cut = earlierAlternatives.flatMap(membersIn).flatMap(({ isCut, fixed = [] }) => (isCut ? fixed : []));
  context.compare(at, Cost.Admission * cut.length * wildcards.length);
  const locked = cut.filter(
    (key) => !own.has(identityOf(key)) && wildcards.some((each) => admits(each.key, key) !== 'no'),
  );
  context.spend(at, locked.length);
  return locked;
}

/**
 * Returns the keys that a map knows, for `unknownKeys: 'ignore'`. The keys of all its alternatives count, so that a
 * known key with a wrong value is an error instead of being skipped. A key that always reaches its one field is
 * omitted.
 */
function knownKeysOf(
  own: readonly Member[],
  all: readonly Member[],
  at: SchemaPosition,
  context: LayoutContext,
): MapShape['known'] {
  if (!context.ignoresKeys || all.some(({ key }) => leavesOf(key).some(({ kind }) => kind === 'any'))) return undefined;
  const ownKeys = own.flatMap(({ fixed = [] }) => fixed.map(identityOf));
  const areAllFound = own.every(({ fixed }) => fixed) && new Set(ownKeys).size === ownKeys.length;
  const found = new Set(areAllFound ? ownKeys : []);
  context.spend(at, all.length);
  const others = all.filter(({ fixed }) => !fixed?.every((key) => found.has(identityOf(key))));
  return { shape: context.shapeOf({ at, kind: 'choice', options: others.map(({ key }) => key) }) };
}

function mapOfTree(
  tree: Tree,
  earlierAlternatives: readonly Tree[],
  all: readonly Member[],
  at: SchemaPosition,
  context: LayoutContext,
): MapShape {
  const members = membersIn(tree);
  checkCount(members, MAX_MEMBERS, at);
  const [required, conditional] = [new Set(requiredIn(tree)), new Set(conditionalIn(tree))];
  const shortKeys = context.edition.shortenKeys(members.map(({ fixed, key }) => fixed && constantNameOf(key)));
  const siblings: Candidates[] = [];
  const unnamed: Omit<Field, 'name'>[] = [];
  const wildcards: Wildcard[] = [];
  const references = new Map<Member, Condition & { index: number }>();
  members.forEach((member, index) => {
    const { fixed, isCut, min, max, origin } = member;
    const isRequired = required.has(member);
    const shape = context.shapeOf(member.value);
    references.set(
      member,
      fixed ? { kind: 'field', index: unnamed.length } : { kind: 'wildcard', index: wildcards.length },
    );
    if (!fixed) {
      wildcards.push({ shape, key: context.shapeOf(member.key), min: isRequired ? min : 0, max, isCut, list: REST });
      return;
    }
    if (min > 1) throw new SchemaFault('a map cannot have one key several times', member.at);
    const hints = { defaultName: defaultNameOf(fixed[0], index), isFixed: true, shortKey: shortKeys[index] };
    siblings.push(candidatesOf(member, hints, context.edition));
    const fallback = isRequired || conditional.has(member) ? undefined : fallbackOf(member.value, context);
    unnamed.push({ shape, keys: fixed, isRequired, isCut, origin, fallback, comment: commentOf(member) });
  });
  const names = nameSiblings(siblings, wildcards.length > 0 ? REST : undefined);
  const has = (member: Member): Condition => (context.spend(at), references.get(member)!);
  const { required: conditions, choices, deferred } = new Conditions(tree, has);
  const deferralOf = (member: Member): Field['deferred'] => {
    const { catchAll, branches } = deferred.get(member) ?? {};
    return catchAll && { wildcard: references.get(catchAll)!.index, branches: branches! };
  };
  const fields = members.filter(({ fixed }) => fixed);
  return {
    kind: 'map',
    fields: unnamed.map((field, i) => ({ ...field, name: names[i], deferred: deferralOf(fields[i]) })),
    wildcards,
    conditions,
    choices,
    known: knownKeysOf(members, all, at, context),
    lockedKeys: lockedKeysOf(members, earlierAlternatives, at, context),
  };
}

/**
 * Returns the shape of a map. It is a union of map shapes if the group is a choice, or if it contains choices that
 * cannot be decided in one pass.
 */
export function mapOf(group: Group, at: SchemaPosition, context: LayoutContext): Shape {
  const branches = branchesOf(group, context);
  const trees = branches.map(({ entries }) => treeOf(entries, context));
  const all = trees.flatMap(membersIn);
  checkCount(all, MAX_MEMBERS_IN_ALL_ALTERNATIVES, at);
  const alternatives = trees.flatMap((tree, i) => {
    const variants = isAmbiguous(tree, at, context) ? variantsOf(tree, at) : [tree];
    context.compare(at, i * variants.length);
    const { cutsAcrossChoices } = context.edition;
    const earlier = cutsAcrossChoices ? trees.slice(0, i) : [];
    return variants.map((variant) => ({
      shape: mapOfTree(
        withoutUnreachable(variant),
        [...earlier, ...earlierAlternativesIn(variant, cutsAcrossChoices)],
        all,
        at,
        context,
      ),
      name: variants.length > 1 ? ruleNameIn(variant) : branches[i].ruleName,
      isNamed: true,
    }));
  });
  return alternatives.length === 1 ? alternatives[0].shape : { kind: 'union', alternatives, isGroup: false };
}
