// Everything that differs between the editions. An edition is a fixed set of conventions for the names, types and
// values in generated code. Regenerating a module must not break a program, so edition 1 never changes.

export interface Edition {
  /**
   * Whether a key that is a choice of constants, such as `"name" / 1`, makes one field, and whether every simple value
   * can be a fixed key. If not, such an entry is read as a list of pairs, like `* text => int`.
   */
  readonly allowsKeyChoices: boolean;
  /**
   * Whether `.default` accepts the default value and fills it in for a missing field. If not, it rejects the default
   * value, as RFC 8610 §3.8.6 says.
   */
  readonly fillsDefaults: boolean;
  /** Whether `^`, `$`, `(?:` and `\w` in a `.regexp` have their usual meaning, instead of XML Schema's. */
  readonly hasLoosePatterns: boolean;
  /**
   * Whether the cut in `{a: 1 // * text => any}`, which the colon implies, also stops `* text => any` in the second
   * alternative from matching the key `a`. RFC 8610 leaves this open.
   */
  readonly cutsAcrossChoices: boolean;
  /**
   * Whether choices that refer to each other through tags all get a `kind` property to tell their alternatives apart.
   * If not, only the innermost choice gets one.
   */
  readonly labelsWholeCycles: boolean;
  /** Whether every type that an exported type refers to is exported too. */
  readonly exportsAllTypes: boolean;
  /** Whether `bytes: 'hex'` also applies to the byte strings inside `any`. */
  readonly hasHexInAny: boolean;
  /** Returns the name for a list, given the name of its element. */
  pluralOf(name: string): string;
  /**
   * Given the names of the constants that are a map's keys, returns a shorter name to prefer for each key, in the same
   * order. An entry is `undefined` if there is none.
   */
  shortenKeys(names: readonly (string | undefined)[]): (string | undefined)[];
}

/** The first matching suffix applies. A word that is already plural, or has no plural, is left unchanged. */
const PLURALS: readonly [suffix: RegExp, plural: string][] = [
  [/(data|info|children)$/i, '$1'],
  [/(child)$/i, '$1ren'],
  [/(ss|us|is|alias|x|z|sh|(?<!epo|te)ch)$/i, '$1es'],
  [/s$/i, 's'],
  [/([^aeiou])y$/i, '$1ies'],
  [/$/, 's'],
];

function englishPlural(name: string): string {
  const [suffix, plural] = PLURALS.find(([each]) => each.test(name))!;
  return name.replace(suffix, plural);
}

const KEY_SUFFIXES = [/(?<=.)([-_]claim)?[-_]label$/i, /(?<=.)[-_]key$/i];

/** Removes a suffix that most of the names share, so that `nonce-label` becomes `nonce`. */
function withoutSharedSuffix(names: readonly (string | undefined)[]): (string | undefined)[] {
  const defined = names.filter((name) => name !== undefined);
  const isShared = (suffix: RegExp): boolean =>
    defined.filter((name) => suffix.test(name)).length > Math.max(1, defined.length / 2);
  const suffix = KEY_SUFFIXES.find(isShared);
  return names.map((name) => (suffix && name?.replace(suffix, '')) ?? undefined);
}

export const EDITIONS: Readonly<Record<1 | 2, Edition>> = {
  1: {
    allowsKeyChoices: false,
    fillsDefaults: false,
    hasLoosePatterns: false,
    cutsAcrossChoices: false,
    labelsWholeCycles: false,
    exportsAllTypes: false,
    hasHexInAny: false,
    pluralOf: (name) => `${name}s`,
    shortenKeys: () => [],
  },
  2: {
    allowsKeyChoices: true,
    fillsDefaults: true,
    hasLoosePatterns: true,
    cutsAcrossChoices: true,
    labelsWholeCycles: true,
    exportsAllTypes: true,
    hasHexInAny: true,
    pluralOf: englishPlural,
    shortenKeys: withoutSharedSuffix,
  },
};
