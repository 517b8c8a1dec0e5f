// Holding a value to the type that a generated module declares for it, without running the compiler for each value.
import { CborMapEntries, CborSimple, CborTagged } from 'cbor-reader';
import ts from 'typescript';
import { hex } from './helpers';

const isPlain = (value) => typeof value === 'object' && value !== null && value.constructor === Object;
const all = (parts) => (parts.includes(undefined) ? undefined : parts.flat());
const leaf = (value) => [
  value instanceof Uint8Array ? hex(value) : value instanceof CborSimple ? `simple ${value.value}` : String(value),
];

function leavesOfAny(value) {
  if (value instanceof CborTagged) return [...leaf(value.tag), ...leavesOfAny(value.value)];
  if (value instanceof CborMapEntries) return leavesOfAny(value.entries);
  if (value instanceof Map || Array.isArray(value)) return [...value].flatMap(leavesOfAny);
  return isPlain(value) ? leavesOfAny(Object.entries(value)) : leaf(value);
}

/**
 * A function that gives nothing for a value that is not of the type `name`. For any other it gives the scalars in it as
 * text, sorted, and so the same for every representation. `kind`s and kept bytes are left out.
 */
export function declaredIn(source, name) {
  const file = ts.createSourceFile('module.ts', source, ts.ScriptTarget.ES2022, true);
  const aliases = new Map(file.statements.filter(ts.isTypeAliasDeclaration).map((each) => [each.name.text, each.type]));
  const resolved = (type) => (aliases.has(type.getText()) ? resolved(aliases.get(type.getText())) : type);
  const membersOf = (type) =>
    ts.isIntersectionTypeNode(type)
      ? type.types.flatMap((each) => membersOf(resolved(each)))
      : [...(type.members ?? [])];

  function ofObject(members, value) {
    if (!isPlain(value)) return undefined;
    if (members[0] && ts.isIndexSignatureDeclaration(members[0])) {
      return all(Object.entries(value).flatMap(([key, item]) => [leaf(key), of(members[0].type, item)]));
    }
    if (Object.keys(value).some((key) => !members.some((member) => member.name.text === key))) return undefined;
    return all(
      members.map(({ name: { text: key }, type, questionToken }) => {
        const leaves = Object.hasOwn(value, key) ? of(type, value[key]) : questionToken && [];
        return leaves && (key === 'kind' || key === 'bytes') ? [] : leaves;
      }),
    );
  }

  function of(given, value) {
    const type = resolved(given);
    const text = type.getText();
    const only = (holds) => (holds ? leaf(value) : undefined);
    if (ts.isParenthesizedTypeNode(type)) return of(type.type, value);
    if (ts.isUnionTypeNode(type)) return type.types.map((each) => of(each, value)).find(Boolean);
    if (ts.isTypeLiteralNode(type) || ts.isIntersectionTypeNode(type)) return ofObject(membersOf(type), value);
    if (ts.isArrayTypeNode(type)) {
      return Array.isArray(value) ? all(value.map((item) => of(type.elementType, item))) : undefined;
    }
    if (ts.isTupleTypeNode(type)) {
      const isAsLong = Array.isArray(value) && value.length === type.elements.length;
      return isAsLong ? all(type.elements.map((each, i) => of(each, value[i]))) : undefined;
    }
    if (ts.isLiteralTypeNode(type)) return only(value === new Function(`return ${text}`)());
    if (/^(globalThis\.)?Map</.test(text)) {
      return value instanceof Map
        ? all([...value].flatMap((pair) => pair.map((each, i) => of(type.typeArguments[i], each))))
        : undefined;
    }
    // The tests' converter puts its argument in a box.
    if (text.startsWith('globalThis.ReturnType')) return isPlain(value) && 'box' in value ? [] : undefined;
    if (text === 'CborValue') return leavesOfAny(value);
    if (text === 'object') return ofObject([], value);
    if (text === 'Uint8Array' || text === 'CborSimple') return only(value?.constructor.name === text);
    return only(typeof value === text);
  }

  return (value) => of(aliases.get(name), value)?.sort();
}
