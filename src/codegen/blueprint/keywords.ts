// The schema keywords of CIP-57. A keyword that constrains the data is either checked by generated code or rejected
// here, and is never ignored.
import { quote } from '../../core/bytes/quote';
import { MAX_ARGUMENT } from '../generator/ranges';
import { anyString, type Operator, type Scalar, type Test } from '../generator/scalars';
import { NEVER, type Shape } from '../generator/shapes';
import type { Json } from './json';

const BOUNDS: Readonly<Record<string, Operator>> = {
  minimum: '>=',
  exclusiveMinimum: '>',
  maximum: '<=',
  exclusiveMaximum: '<',
};

const FOR_INTEGERS = [...Object.keys(BOUNDS), 'multipleOf'];
const FOR_BYTES = ['enum', 'minLength', 'maxLength'];
const FOR_LISTS = ['items', 'minItems', 'maxItems', 'uniqueItems'];

/** The keywords that are specific to each `dataType`. */
const KEYWORDS = {
  integer: FOR_INTEGERS,
  '#integer': FOR_INTEGERS,
  bytes: FOR_BYTES,
  '#bytes': FOR_BYTES,
  '#string': [],
  '#unit': [],
  '#boolean': [],
  list: FOR_LISTS,
  '#list': FOR_LISTS,
  '#pair': ['left', 'right', 'items'],
  map: ['keys', 'values', 'minItems', 'maxItems'],
  constructor: ['index', 'fields'],
} satisfies Record<string, readonly string[]>;

export type DataType = keyof typeof KEYWORDS;

/** The keywords that any schema may have. */
const GENERAL = ['dataType', '$ref', 'anyOf', 'oneOf', 'allOf', 'not'];
const ANNOTATIONS = ['title', 'description', '$comment', '$schema', '$id', 'examples', 'default', 'deprecated'];

/** Returns a schema's `dataType`. Throws if the schema has a keyword that generated code would not check. */
export function dataTypeOf(schema: Json): DataType | undefined {
  const given = schema.get('dataType');
  const type = given?.text() as DataType | undefined;
  if (type !== undefined && !Object.hasOwn(KEYWORDS, type)) throw given!.fault(`there is no dataType ${quote(type)}`);
  const known: readonly string[] = [...GENERAL, ...ANNOTATIONS, ...(type === undefined ? [] : KEYWORDS[type])];
  const unknown = schema.keys().find((key) => !known.includes(key) && !key.startsWith('x-'));
  if (unknown !== undefined) {
    throw schema
      .getRequired(unknown)
      .fault(
        `the keyword ${quote(unknown)} is not checked ${type === undefined ? 'without a dataType' : `for ${type}`}`,
      );
  }
  const unique = schema.get('uniqueItems');
  if (unique && unique.value !== false) throw unique.fault('the keyword "uniqueItems" is not checked');
  return type;
}

/** Whether a schema has only the given keywords, annotations and `x-` extensions. */
export const hasOnly = (schema: Json, ...keywords: string[]): boolean =>
  schema.keys().every((key) => keywords.includes(key) || ANNOTATIONS.includes(key) || key.startsWith('x-'));

export const scalarShape = (scalar: Scalar): Shape => ({ kind: 'scalar', scalar });

export function integerOf(schema: Json): Shape {
  const tests = Object.entries(BOUNDS).flatMap(([keyword, operator]): Test[] => {
    const bound = schema.get(keyword)?.integer();
    return bound === undefined ? [] : [{ kind: 'comparison', operator, bound }];
  });
  const factor = schema.get('multipleOf')?.integer(1n);
  return scalarShape({
    kind: 'integer',
    tests: factor === undefined ? tests : [...tests, { kind: 'multiple', factor }],
  });
}

export function bytesOf(schema: Json): Shape {
  const min = BigInt(schema.get('minLength')?.count() ?? 0);
  const max = BigInt(schema.get('maxLength')?.count() ?? MAX_ARGUMENT);
  const values = schema
    .get('enum')
    ?.items()
    .map((item) => {
      if (/[^\da-f]/i.test(item.text()) || item.text().length % 2 === 1) {
        throw item.fault('expected pairs of hex digits');
      }
      return item.text().toLowerCase();
    });
  return min > max || values?.length === 0 ? NEVER : scalarShape({ ...anyString('bytes', [[min, max]]), values });
}

export const countsOf = (schema: Json): { min: number; max: number } => ({
  min: schema.get('minItems')?.count() ?? 0,
  max: schema.get('maxItems')?.count() ?? Infinity,
});
