// Finds required sockets that have no plug (RFC 8610 §3.9), such as `$info` in `claim = {info: $info}`.
import { MAX_RULE_CHAIN } from '../../generator/limits';
import { closure } from '../../generator/plan/graph';
import type { Entry, Rule, Type } from './types';

const isUnplugged = ({ localName, source }: Rule): boolean => localName.startsWith('$') && source === '';

/** Maps each socket with no plug to the first reachable rule that can match nothing because of it. */
export function rulesBlockedBySockets(roots: readonly Rule[]): Map<Rule, Rule> {
  const known = new Map<Type, Rule | undefined>();
  const ofAll = (sockets: readonly (Rule | undefined)[]): Rule | undefined =>
    sockets.includes(undefined) ? undefined : sockets[0];
  /** Returns the unplugged socket that makes a type impossible to match, if there is one. */
  const socketOf = (type: Type | undefined, depth: number): Rule | undefined => {
    if (!type || known.has(type) || depth > MAX_RULE_CHAIN) return type && known.get(type);
    // A cycle back to this type is assumed to match something.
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
    // `a = $b` is only an alias of the socket, so it is reported only if it is a root.
    const isAlias = rule.body!.kind === 'rule' && !roots.includes(rule);
    const socket = isAlias ? undefined : socketOf(rule.body, 0);
    if (socket && !blocked.has(socket)) blocked.set(socket, rule);
  }
  return blocked;
}
