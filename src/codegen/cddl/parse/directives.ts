// Parses the `;# import` and `;# include` directives of draft-ietf-cbor-cddl-modules. In plain CDDL, they are comments.
import type { SchemaPosition } from '../../generator/fault';
import type { Directive, Syntax } from './syntax';

const RULE_NAME = /^[a-z@_$][\w@$.-]*$/i;

/** A module name cannot contain a slash, so it cannot refer to a file outside the search folders. */
const MODULE_NAME = /^[\w.-]+$/;

/** Parses the words after the verb, `[NAMES from] MODULE [as PREFIX]`. Returns `undefined` if they are malformed. */
function parseDirective(at: SchemaPosition, verb: Directive['verb'], words: readonly string[]): Directive | undefined {
  const hasPrefix = words.length >= 3 && words[words.length - 2] === 'as';
  const [module = '', from, ...names] = (hasPrefix ? words.slice(0, -2) : [...words]).reverse();
  const prefix = hasPrefix ? `${words[words.length - 1]}.` : '';
  const isAll = from === undefined || names.includes('*');
  const areNames = names.length > 0 && names.every((name) => name === '*' || RULE_NAME.test(name));
  const isValid =
    MODULE_NAME.test(module) &&
    (from === undefined || (from === 'from' && areNames)) &&
    (!hasPrefix || RULE_NAME.test(prefix));
  return isValid ? { at, verb, module, prefix, names: isAll ? undefined : names.reverse() } : undefined;
}

export function parseDirectives(lines: readonly { at: SchemaPosition; line: string }[]): Omit<Syntax, 'assignments'> {
  const directives: Directive[] = [];
  const malformed: SchemaPosition[] = [];
  for (const { at, line } of lines) {
    const [verb, ...words] = line
      .slice(2)
      .split(/[\s,]+/)
      .filter(Boolean);
    if (verb !== 'import' && verb !== 'include') continue;
    const directive = parseDirective(at, verb, words);
    if (directive) directives.push(directive);
    else malformed.push(at);
  }
  return { directives, malformed };
}
