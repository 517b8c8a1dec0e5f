// Detects Bool and Option, which are read as `boolean` and `T | null` instead of as objects with a `kind`.
import { MAX_RULE_CHAIN } from '../generator/limits';
import type { Json } from './json';
import { hasOnly } from './keywords';
import { checkName, type Rule, type Rules } from './rules';

export function titleOf(schema: Json): string | undefined {
  const title = schema.get('title');
  return title && checkName(title.text(), title);
}

/** Returns the alternatives of a schema that has only `anyOf` or only `oneOf`, apart from annotations. */
export const alternativesOf = (schema: Json): Json[] | undefined =>
  ['anyOf', 'oneOf'].flatMap((keyword) => (hasOnly(schema, keyword) ? (schema.get(keyword) ?? []) : []))[0]?.items();

/** If a schema is a choice of exactly constructors 0 and 1, with the given numbers of fields, returns the two. */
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

/** Whether a schema is a Bool. If the schema is a rule's top-level schema, `rule` is that rule. */
export function isBool(schema: Json, rule: Rule | undefined): boolean {
  const pair = pairOf(schema, [0, 0]);
  return pair !== undefined && (areTitled(pair, 'False', 'True') || rule?.key === 'Bool');
}

/** If a schema is an Option, returns the schema of the value in `Some`. */
function someOf(schema: Json): Json | undefined {
  const pair = pairOf(schema, [1, 0]);
  return pair && areTitled(pair, 'Some', 'None') ? pair[0].getRequired('fields').items()[0] : undefined;
}

/** If a schema is a choice with one alternative, or an `allOf`, returns the subschema that supplies its value. */
function wrappedIn(schema: Json): Json | undefined {
  if (schema.get('dataType')) return undefined;
  const alternatives = (schema.get('anyOf') ?? schema.get('oneOf'))?.items();
  if (alternatives) return alternatives.length === 1 ? alternatives[0] : undefined;
  return schema.get('allOf')?.items()[0];
}

/**
 * Decides which Options are read as `T | null`. An Option whose `T` may itself be `null` is not, because `None` and
 * `Some(None)` would then be the same value.
 */
export class OptionTypes {
  readonly #rules: Rules;
  readonly #known = new Map<unknown, boolean>();

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  /** If a schema is an Option that is read as `T | null`, returns the schema of `T`. */
  nullableOf(schema: Json): Json | undefined {
    const some = someOf(schema);
    return some && !this.#mayBeNull(some) && !this.#holdsOnlyOptions(some) ? some : undefined;
  }

  /** Whether a schema is an endless chain of Options, such as `O = Option<O>` or `O = allOf [Option<O>]`. */
  #holdsOnlyOptions(schema: Json): boolean {
    let inner: Json | undefined = schema;
    for (let hops = 0; inner && hops <= MAX_RULE_CHAIN; hops++) {
      const { schema: target } = this.#rules.dereference(inner);
      inner = someOf(target) ?? wrappedIn(target);
    }
    return inner !== undefined;
  }

  #mayBeNull(given: Json): boolean {
    const { schema } = this.#rules.dereference(given);
    if (!this.#known.has(schema.value)) {
      // If the recursion below returns to this schema, it assumes that the schema may be `null`.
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
