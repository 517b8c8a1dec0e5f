// Telling the choices that have a plainer value than an object with a `kind`: Bool and Option.
import { LONGEST_CHAIN } from '../generator/limits';
import type { Json } from './json';
import { hasOnly } from './keywords';
import { checkName, type Rule, type Rules } from './rules';

export function titleOf(schema: Json): string | undefined {
  const title = schema.get('title');
  return title && checkName(title.text(), title);
}

/** The alternatives of a schema that is nothing but a choice. */
export const alternativesOf = (schema: Json): Json[] | undefined =>
  ['anyOf', 'oneOf'].flatMap((keyword) => (hasOnly(schema, keyword) ? (schema.get(keyword) ?? []) : []))[0]?.items();

/** Constructors 0 and 1, if a schema is a choice of just those, with these counts of fields. */
function pairOf(schema: Json, counts: readonly [number, number]): Json[] | undefined {
  const alternatives = alternativesOf(schema);
  const isAt = (each: Json, index: number): boolean =>
    hasOnly(each, 'dataType', 'index', 'fields') &&
    each.get('dataType')?.value === 'constructor' &&
    each.get('index')?.count() === index &&
    each.get('fields')?.items().length === counts[index];
  const pair =
    alternatives?.length === 2 ? [0, 1].map((index) => alternatives.find((each) => isAt(each, index))) : undefined;
  return pair?.every((each) => each !== undefined) ? pair : undefined;
}

const areTitled = (pair: readonly Json[], ...titles: string[]): boolean =>
  pair.every((each, i) => titleOf(each) === titles[i]);

/** `rule` is the definition that the schema is all of, if any. */
export function isBool(schema: Json, rule: Rule | undefined): boolean {
  const pair = pairOf(schema, [0, 0]);
  return pair !== undefined && (areTitled(pair, 'False', 'True') || rule?.key === 'Bool');
}

/** The schema of the value in `Some`, if this is an Option. */
function someOf(schema: Json): Json | undefined {
  const pair = pairOf(schema, [1, 0]);
  return pair && areTitled(pair, 'Some', 'None') ? pair[0].need('fields').items()[0] : undefined;
}

/** The one schema that gives this one its value, if this is only a choice of one, or an `allOf`. */
function wrappedIn(schema: Json): Json | undefined {
  if (schema.get('dataType')) return undefined;
  const alternatives = (schema.get('anyOf') ?? schema.get('oneOf'))?.items();
  if (alternatives) return alternatives.length === 1 ? alternatives[0] : undefined;
  return schema.get('allOf')?.items()[0];
}

/** Which Options are `T | null`. That of an Option is not, or `None` and `Some(None)` would be one value. */
export class Options {
  readonly #rules: Rules;
  readonly #known = new Map<unknown, boolean>();

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  /** The schema of `T`, if this one's value is `T | null`. */
  nullableOf(schema: Json): Json | undefined {
    const some = someOf(schema);
    return some && !this.#mayBeNull(some) && !this.#holdsOnlyOptions(some) ? some : undefined;
  }

  /** As `O = Option<O>` and `O = allOf [Option<O>]` do. */
  #holdsOnlyOptions(schema: Json): boolean {
    let inner: Json | undefined = schema;
    for (let hops = 0; inner && hops <= LONGEST_CHAIN; hops++) {
      const { schema: target } = this.#rules.behind(inner);
      inner = someOf(target) ?? wrappedIn(target);
    }
    return inner !== undefined;
  }

  #mayBeNull(given: Json): boolean {
    const { schema } = this.#rules.behind(given);
    if (!this.#known.has(schema.value)) {
      // What comes back to itself may be anything.
      this.#known.set(schema.value, true);
      const inner = ['anyOf', 'oneOf', 'allOf'].flatMap((keyword) => schema.get(keyword)?.items() ?? []);
      this.#known.set(
        schema.value,
        this.nullableOf(schema) !== undefined || inner.some((each) => this.#mayBeNull(each)),
      );
    }
    return this.#known.get(schema.value)!;
  }
}
