// Finding the sockets that have no plug where one is needed, as `$info` in `claim = {info: $info}`.
import { LONGEST_CHAIN } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import type { Entry, Rule, Type } from './types';

const isUnplugged = ({ localName, source }: Rule): boolean => localName.startsWith('$') && source === '';

/** By unplugged socket: the first rule, of those that some roots reach, that nothing can match because of it. */
export function rulesBlockedBySockets(roots: readonly Rule[]): Map<Rule, Rule> {
  const known = new Map<Type, Rule | undefined>();
  const ofAll = (sockets: readonly (Rule | undefined)[]): Rule | undefined =>
    sockets.includes(undefined) ? undefined : sockets[0];
  /** The socket for whose lack of a plug nothing matches a type. */
  const socketOf = (type: Type | undefined, depth: number): Rule | undefined => {
    if (!type || known.has(type) || depth > LONGEST_CHAIN) return type && known.get(type);
    // What leads back to itself is taken to match something.
    known.set(type, undefined);
    const of = (inner: Type | undefined): Rule | undefined => socketOf(inner, depth + 1);
    const ofEntries = (entries: readonly Entry[]): Rule | undefined =>
      entries.map(({ min, key, value }) => (min > 0 ? (of(key) ?? of(value)) : undefined)).find(Boolean);
    if (type.kind === 'rule') known.set(type, isUnplugged(type.rule) ? type.rule : of(type.rule.body));
    else if (type.kind === 'choice') known.set(type, ofAll(type.options.map(of)));
    else if ('group' in type) known.set(type, ofAll(type.group.map(ofEntries)));
    else if ('content' in type) known.set(type, of(type.content));
    return known.get(type);
  };
  const blocked = new Map<Rule, Rule>();
  for (const rule of closure(roots, ({ uses }) => uses)) {
    // `a = $b` is only another name for the socket, unless it is what is to be read.
    const isAlias = rule.body!.kind === 'rule' && !roots.includes(rule);
    const socket = isAlias ? undefined : socketOf(rule.body, 0);
    if (socket && !blocked.has(socket)) blocked.set(socket, rule);
  }
  return blocked;
}
