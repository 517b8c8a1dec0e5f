// All that differs between the editions. Generating again must not break a program, so edition 1 stays as it was.

export interface Edition {
  /** Whether a key such as `"name" / 1` is one field, and any simple value a fixed key. Else each is a wildcard. */
  readonly hasSpellings: boolean;
  /** Whether `.default` accepts the default and fills it in. Else it refuses it, as RFC 8610 §3.8.6 says. */
  readonly fillsDefaults: boolean;
  /** Whether `^`, `$`, `(?:` and `\w` in a `.regexp` mean what they do outside XML Schema. */
  readonly hasLoosePatterns: boolean;
  /** Whether the cut in `{a: 1 // * text => any}` also keeps `a` from the wildcard. RFC 8610 leaves that open. */
  readonly cutsAcrossChoices: boolean;
  /** Whether all the choices that lead to each other through tags get a `kind`. Else only the innermost does. */
  readonly labelsWholeCycles: boolean;
  readonly exportsAllTypes: boolean;
  readonly hasHexInAny: boolean;
  /** The name of a list, from that of its element. */
  pluralOf(name: string): string;
  /** Shorter names for the constants that are a map's keys, where there are any. */
  shortenKeys(names: readonly (string | undefined)[]): (string | undefined)[];
}

/** The first that matches holds. A word that is a plural already, or has none, stays. */
const PLURALS: readonly [ending: RegExp, plural: string][] = [
  [/(data|info|children)$/i, '$1'],
  [/(child)$/i, '$1ren'],
  [/(ss|us|is|alias|x|z|sh|(?<!epo|te)ch)$/i, '$1es'],
  [/s$/i, 's'],
  [/([^aeiou])y$/i, '$1ies'],
  [/$/, 's'],
];

function englishPlural(name: string): string {
  const [ending, plural] = PLURALS.find(([each]) => each.test(name))!;
  return name.replace(ending, plural);
}

const KEY_ENDINGS = [/(?<=.)([-_]claim)?[-_]label$/i, /(?<=.)[-_]key$/i];

/** `nonce-label` loses its ending if most of its siblings have one like it. */
function withoutSharedEnding(names: readonly (string | undefined)[]): (string | undefined)[] {
  const given = names.filter((name) => name !== undefined);
  const isShared = (ending: RegExp): boolean =>
    given.filter((name) => ending.test(name)).length > Math.max(1, given.length / 2);
  const ending = KEY_ENDINGS.find(isShared);
  return names.map((name) => (ending && name?.replace(ending, '')) ?? undefined);
}

export const EDITIONS: Readonly<Record<1 | 2, Edition>> = {
  1: {
    hasSpellings: false,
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
    hasSpellings: true,
    fillsDefaults: true,
    hasLoosePatterns: true,
    cutsAcrossChoices: true,
    labelsWholeCycles: true,
    exportsAllTypes: true,
    hasHexInAny: true,
    pluralOf: englishPlural,
    shortenKeys: withoutSharedEnding,
  },
};
