// Making names, and keeping them apart.

const capitalized = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

/** A word in capitals, such as `COSE`, counts as a plain one. */
const wordsOf = (text: string): string[] =>
  (text.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));

export const pascalCase = (text: string): string => wordsOf(text).map(capitalized).join('');

/** Nothing, if the text has no letter or digit. */
export const camelCase = (text: string | undefined): string | undefined =>
  pascalCase(text ?? '').replace(/^./u, (first) => first.toLowerCase()) || undefined;

/** A name for a type, in ASCII. */
export function typeName(words: string): string {
  const name = pascalCase(words.replace(/[^ -~]/g, ' '));
  return /^[A-Z]/.test(name) ? name : `Rule${name}`;
}

/** Gives each of some siblings the first of its candidates that no other has or shares, if there is one. */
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

/** Names that must all differ. */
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

  /** `name`, or if that is taken, the same with the least number from 2 that is not. It is then taken. */
  claim(name: string): string {
    let unique = name;
    let number = this.#lastNumbers.get(name) ?? 1;
    while (this.#taken.has(unique)) unique = `${name}${/\d$/.test(name) ? '_' : ''}${++number}`;
    this.#lastNumbers.set(name, number);
    this.#taken.add(unique);
    return unique;
  }
}

/** The names of one object's properties. The last candidate of each is numbered if need be. */
export function nameSiblings(siblings: readonly (readonly (string | undefined)[])[], reserved?: string): string[] {
  const chosen = firstUnshared(siblings.map((names) => names.map((name) => (name === reserved ? undefined : name))));
  const others = new Namespace(chosen.filter((name) => name !== undefined));
  return siblings.map((names, i) => chosen[i] ?? others.claim(names[names.length - 1]!));
}
