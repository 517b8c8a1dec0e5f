// Builds identifiers from the names in a schema, and keeps them unique.

const capitalized = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** Splits text into words. A word in capitals, such as `COSE`, is converted to lower case. */
const wordsOf = (text: string): string[] =>
  (text.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));

export const pascalCase = (text: string): string => wordsOf(text).map(capitalized).join('');

/** Converts text to camel case. Returns `undefined` if the text has no letter or digit. */
export const camelCase = (text: string | undefined): string | undefined =>
  pascalCase(text ?? '').replace(/^./u, (first) => first.toLowerCase()) || undefined;

/** Builds an ASCII type name in Pascal case. A name that would not start with a letter gets the prefix `Rule`. */
export function typeName(words: string): string {
  const name = pascalCase(words.replace(/[^ -~]/g, ' '));
  return /^[A-Z]/.test(name) ? name : `Rule${name}`;
}

/**
 * Chooses a name for each sibling from its candidates, which are in order of preference. In round n, each unnamed
 * sibling proposes its nth candidate, and gets it unless another sibling has it or proposes it too. A sibling that
 * never succeeds gets `undefined`.
 */
export function firstUnshared<T>(siblings: readonly (readonly (T | undefined)[])[]): (T | undefined)[] {
  const chosen: (T | undefined)[] = siblings.map(() => undefined);
  for (let level = 0; siblings.some((candidates) => level < candidates.length); level++) {
    const claims = new Map<T | undefined, number>();
    const wanted = siblings.map((candidates, i) => chosen[i] ?? candidates[level]);
    for (const name of wanted) claims.set(name, (claims.get(name) ?? 0) + 1);
    wanted.forEach((name, i) => (chosen[i] ??= claims.get(name) === 1 ? name : undefined));
  }
  return chosen;
}

/** A set of names that must be unique, such as the variables of one function. */
export class Namespace {
  readonly #taken: Set<string>;
  readonly #lastNumbers = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.#taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  copy(): Namespace {
    return new Namespace(this.#taken);
  }

  /** Reserves and returns `name`. If that is taken, it appends the lowest number from 2 that makes the name unique. */
  claim(name: string): string {
    let unique = name;
    let number = this.#lastNumbers.get(name) ?? 1;
    while (this.#taken.has(unique)) unique = `${name}${/\d$/.test(name) ? '_' : ''}${++number}`;
    this.#lastNumbers.set(name, number);
    this.#taken.add(unique);
    return unique;
  }
}

/**
 * Chooses unique names for the properties of one object, from each property's candidates. A property that has no
 * unshared candidate gets its last one, with a number if necessary. A candidate equal to `reserved` is used only as
 * that last resort.
 */
export function nameSiblings(siblings: readonly (readonly (string | undefined)[])[], reserved?: string): string[] {
  const chosen = firstUnshared(siblings.map((names) => names.map((name) => (name === reserved ? undefined : name))));
  const others = new Namespace(chosen.filter((name) => name !== undefined));
  return siblings.map((names, i) => chosen[i] ?? others.claim(names[names.length - 1]!));
}
