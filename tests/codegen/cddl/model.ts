// Small generated schemas and their instances.
import fc from 'fast-check';
import { head, hex, text } from '../../support/helpers';

// An item is `{ major, value }`. A type has its CDDL, a way to `make` an item from a source of numbers, and a test
// `takes(item, isGreedy)`. That test is the plainest reading of the RFC, and shares nothing with the generator.
const scalar = (cddl, major, values, takes = (value) => values.includes(value)) => ({
  cddl,
  make: (pick) => ({ major, value: values[pick(values.length)] }),
  takes: (item) => item.major === major && takes(item.value),
});

const SCALARS = [
  scalar('0', 0, [0]),
  scalar('1', 0, [1]),
  scalar('(0..2)', 0, [0, 1, 2]),
  scalar('uint', 0, [0, 1, 2, 300], () => true),
  scalar('"a"', 3, ['a']),
  scalar('text', 3, ['a', 'b', '61'], () => true),
  scalar('(text .size 1)', 3, ['a', 'b'], (value) => value.length === 1),
  scalar('bytes', 2, ['', '61', '6162'], () => true),
  scalar('bool', 7, [20, 21]),
  scalar('nil', 7, [22]),
  scalar('float', 8, [0, 1], () => true),
];

const OCCURRENCES = [
  ['', 1, 1],
  ['', 1, 1],
  ['', 1, 1],
  ['? ', 0, 1],
  ['* ', 0, Infinity],
  ['+ ', 1, Infinity],
  ['2*3 ', 2, 3],
];

/**
 * Where a group can end if it starts at `at`. A greedy match tries only the first way, as Appendix A says, unless the
 * group is last in its array and another way reaches the end.
 */
function groupEnds(group, items, at, isGreedy, isLast) {
  const ends = group.flatMap((entries) =>
    entries.reduce(
      (starts, entry, index) =>
        starts.flatMap((start) => entryEnds(entry, items, start, isGreedy, isLast && index === entries.length - 1)),
      [at],
    ),
  );
  if (!isGreedy) return [...new Set(ends)];
  return isLast && ends.includes(items.length) ? [items.length] : ends.slice(0, 1);
}

function entryEnds({ occurrence: [, min, max], type, group }, items, at, isGreedy, isLast) {
  const once = (start) =>
    group
      ? groupEnds(group, items, start, isGreedy, isLast && max === 1)
      : items[start] && type.takes(items[start], isGreedy)
        ? [start + 1]
        : [];
  let ends = min === 0 ? [at] : [];
  let starts = [at];
  for (let count = 1; count <= Math.min(max, items.length + 3) && starts.length > 0; count++) {
    starts = [...new Set(starts.flatMap(once))];
    if (count >= min && starts.length > 0) ends = isGreedy ? starts : [...new Set([...ends, ...starts])];
  }
  return ends;
}

/** Text between these marks becomes a rule of its own. */
const asRule = (cddl, isNamed) => (isNamed ? `«${cddl}»` : cddl);

function schemaOf(cddl) {
  const rules = [];
  let root = cddl;
  while (root.includes('«')) {
    root = root.replace(/«([^«»]*)»/, (_, body) => `r${rules.push(`r${rules.length + 1} = ${body}`)}`);
  }
  return [`t = ${root}`, ...rules].join('\n');
}

const keyCddl = ({ key, isCut }) => (key === undefined ? '' : `${key}${isCut ? ':' : ' =>'} `);

const entryCddl = (entry) =>
  entry.occurrence[0] +
  (entry.group ? asRule(`(${groupCddl(entry.group)})`, entry.isNamed) : keyCddl(entry) + entry.type.cddl);

const groupCddl = (group) => group.map((entries) => entries.map(entryCddl).join(', ')).join(' // ');

const makeGroup = (group, pick) =>
  group[pick(group.length)].flatMap(({ occurrence: [, min, max], key, type, group: inner }) =>
    Array.from({ length: Math.min(max, min + pick(3)) }).flatMap(() =>
      inner ? makeGroup(inner, pick) : [key === undefined ? type.make(pick) : [key, type.make(pick)]],
    ),
  );

const arrayOf = (group) => ({
  cddl: `[${groupCddl(group)}]`,
  make: (pick) => ({ major: 4, value: makeGroup(group, pick) }),
  takes: ({ major, value }, isGreedy) =>
    major === 4 && groupEnds(group, value, 0, isGreedy, true).includes(value.length),
});

/** Fixed keys from 0, and perhaps a wildcard for all unsigned ones. Its pairs come last, since their order matters. */
const mapOf = ([fields, rest]) => ({
  cddl: `{${[...fields.map(({ isOptional, isCut, type }, key) => `${isOptional ? '? ' : ''}${key}${isCut ? ':' : ' =>'} ${type.cddl}`), ...(rest ? [`* uint => ${rest.cddl}`] : [])].join(', ')}}`,
  make: (pick) => ({
    major: 5,
    value: [
      ...fields.flatMap(({ isOptional, type }, key) => (isOptional && pick(2) ? [] : [[key, type.make(pick)]])),
      ...(rest && pick(2) ? [[9, rest.make(pick)]] : []),
    ],
    isOrdered: Boolean(rest),
  }),
  takes: ({ major, value }, isGreedy) =>
    major === 5 &&
    !hasTextKey(value) &&
    fields.every(
      ({ isOptional, type }, key) =>
        isOptional || value.some(([other, item]) => other === key && type.takes(item, isGreedy)),
    ) &&
    value.every(
      ([key, item]) => fields[key]?.type.takes(item, isGreedy) || (!fields[key]?.isCut && rest?.takes(item, isGreedy)),
    ),
});

/** A table with unsigned keys and text keys, each with values of its own. */
const tableOf = (types) => ({
  cddl: `{* uint => ${types[0].cddl}, * text => ${types[1].cddl}}`,
  make: (pick) => ({
    major: 5,
    value: [
      [5, types[0]],
      ['k', types[1]],
    ]
      .filter(() => pick(2))
      .map(([key, type]) => [key, type.make(pick)]),
    isOrdered: true,
  }),
  takes: ({ major, value }, isGreedy) =>
    major === 5 && value.every(([key, item]) => types[Number(key === 'k')].takes(item, isGreedy)),
});

const hasTextKey = (pairs) => pairs.some(([key]) => key === 'k');

/** The sets of pairs, as bits, that a map's group can have taken after `taken`. */
function groupTakings(group, pairs, taken, isGreedy) {
  const once = ({ key, type, group: inner }, before) => {
    if (inner) return groupTakings(inner, pairs, before, isGreedy);
    const index = pairs.findIndex(([other]) => other === key);
    return index >= 0 && !(before & (1 << index)) && type.takes(pairs[index][1], isGreedy)
      ? [before | (1 << index)]
      : [];
  };
  const often = (entry, before) => {
    const [, min, max] = entry.occurrence;
    const takings = new Set(once(entry, before));
    if (max > 1) for (const each of takings) for (const more of once(entry, each)) takings.add(more);
    return min === 0 ? [before, ...takings] : [...takings];
  };
  return group.flatMap((entries) =>
    entries.reduce((all, entry) => [...new Set(all.flatMap((before) => often(entry, before)))], [taken]),
  );
}

const membersIn = (group) => group.flat().flatMap((entry) => (entry.group ? membersIn(entry.group) : [entry]));

/** Keys rise along a run of entries, so only the alternatives of a choice share any. */
const withKeys = (group, first) =>
  group.map((entries) => {
    let next = first;
    return entries.map((entry) => {
      const keyed = entry.group
        ? { ...entry, group: withKeys(entry.group, next) }
        : { ...entry, key: next + entry.gap };
      next = Math.max(next, ...membersIn([[keyed]]).map(({ key }) => key + 1));
      return keyed;
    });
  });

/** A map with groups and choices of fixed keys. How far a cut reaches in those, the RFC leaves open. */
const groupedMapOf = ([group, rest]) => ({
  cddl: `{(${groupCddl(group)})${rest ? `, * uint => ${rest.cddl}` : ''}}`,
  make: (pick) => ({
    major: 5,
    value: [
      ...new Map([...makeGroup(group, pick), ...(pick(4) ? [] : [[pick(6), (rest ?? SCALARS[0]).make(pick)]])]),
    ].sort(([a], [b]) => a - b),
    isOrdered: Boolean(rest),
  }),
  takes({ major, value }, isGreedy) {
    const isCut = (key) => isGreedy && membersIn(group).some((member) => member.key === key && member.isCut);
    const isWhole = (taken) =>
      value.every(([key, item], index) => taken & (1 << index) || (!isCut(key) && rest?.takes(item, isGreedy)));
    return major === 5 && !hasTextKey(value) && groupTakings(group, value, 0, isGreedy).some(isWhole);
  },
});

/** The schema that is making or judging an item, and how often more that item may hold one of its own kind. */
let current;
let recursionsLeft;

const ITSELF = {
  cddl: 't',
  make: (pick) => (recursionsLeft-- > 0 ? current : SCALARS[0]).make(pick),
  takes: (item, isGreedy) => current.takes(item, isGreedy),
};

const rootOf = (type) => ({
  schema: schemaOf(type.cddl),
  make(pick) {
    [current, recursionsLeft] = [type, 4];
    return type.make(pick);
  },
  takes(item, isGreedy) {
    current = type;
    return type.takes(item, isGreedy);
  },
});

const choiceOf = (types) => ({
  cddl: `(${types.map(({ cddl }) => cddl).join(' / ')})`,
  make: (pick) => types[pick(types.length)].make(pick),
  takes: (item, isGreedy) => types.some((type) => type.takes(item, isGreedy)),
});

const tagOf = ([tag, type]) => ({
  cddl: `#6.${tag}(${type.cddl})`,
  make: (pick) => ({ major: 6, value: [tag, type.make(pick)] }),
  takes: ({ major, value }, isGreedy) => major === 6 && value[0] === tag && type.takes(value[1], isGreedy),
});

function typeOf(depth, leaves) {
  if (depth === 0) return fc.constantFrom(...leaves);
  const isNamed = fc.boolean();
  const type = fc
    .tuple(fc.oneof(typeOf(0, leaves), typeOf(depth - 1, leaves)), isNamed)
    .map(([inner, named]) => ({ ...inner, cddl: asRule(inner.cddl, named) }));
  const item = fc.oneof({ arbitrary: type, weight: 8 }, fc.constant(ITSELF));
  const groupOf = (entry) => fc.array(fc.array(entry, { maxLength: 3 }), { minLength: 1, maxLength: 2 });
  const nested = (plain, occurrence) =>
    groupOf(fc.oneof({ arbitrary: plain, weight: 4 }, fc.record({ occurrence, isNamed, group: groupOf(plain) })));
  const occurrence = fc.constantFrom(...OCCURRENCES);
  const field = fc.record({ isOptional: fc.boolean(), isCut: fc.boolean(), type: item });
  const member = fc.record({
    occurrence: fc.constantFrom(...OCCURRENCES.slice(0, 4)),
    gap: fc.nat(1),
    isCut: fc.boolean(),
    type: fc.oneof({ arbitrary: typeOf(0, leaves), weight: 3 }, item),
  });
  const orItself = fc.tuple(type, isNamed).map(([other, named]) => {
    const choice = choiceOf([ITSELF, other]);
    return { ...choice, cddl: asRule(choice.cddl, named) };
  });
  const tableValue = fc.oneof(item, orItself);
  const rest = fc.option(type, { freq: 2 });
  return fc.oneof(
    nested(fc.record({ occurrence, type: item }), occurrence).map(arrayOf),
    fc.tuple(fc.array(field, { maxLength: 3 }), rest).map(mapOf),
    fc
      .tuple(
        nested(member, fc.constantFrom(...OCCURRENCES.slice(1, 6))).map((group) => withKeys(group, 0)),
        rest,
      )
      .map(groupedMapOf),
    fc.tuple(tableValue, tableValue).map(tableOf),
    fc.array(type, { minLength: 2, maxLength: 3 }).map(choiceOf),
    fc.tuple(fc.constantFrom(6, 7, 8), type).map(tagOf),
  );
}

export const schemaType = typeOf(3, SCALARS).map(rootOf);

const [UINT, TEXT, BYTES] = ['uint', 'text', 'bytes'].map((name) => SCALARS.find(({ cddl }) => cddl === name));
const written = (cddl, like) => ({ ...like, cddl });
const UINTS = arrayOf([[{ occurrence: OCCURRENCES[4], type: UINT }]]);

/** Named types under controls, with defaults and in choices that are merged. What they take is left to the plain run. */
const MEETING = [
  written('(«bytes» .size (0..1))', BYTES),
  written('(«uint» .lt 3)', UINT),
  written('(«uint» .default 1)', UINT),
  written('(«text» .default "a")', TEXT),
  written('(«[* uint]» .default [])', UINTS),
  written('(«{* text => uint}» .default {})', tableOf([UINT, UINT])),
  written('(#6.258([* uint]) / «[* uint]»)', UINTS),
  written('(0 / «1..2» / 300)', UINT),
  written('((0.0 / 1) .ne 1)', UINT),
  written('#6.2(«bytes»)', tagOf([2, BYTES])),
  written('any', choiceOf([UINTS, BYTES, tableOf([BYTES, TEXT])])),
  written('{? (0 => «uint» // 1 => uint), * uint => any}', mapOf([[{ type: UINT }, { type: UINT }], TEXT])),
];

export const meetingType = typeOf(2, [...SCALARS, ...MEETING]).map(rootOf);

const [OPTIONAL, REQUIRED] = [true, false].map((isOptional) => ({ isOptional, isCut: true, type: UINT }));
const onlyKey = (key, occurrence) => groupedMapOf([[[{ occurrence, key, isCut: true, type: UINT }]]]);

/** Maps that would take each other's items if they passed over unknown keys. */
const RIVAL_MAPS = [
  ...[[], [OPTIONAL], [REQUIRED], [REQUIRED, OPTIONAL], [REQUIRED, REQUIRED]].map((fields) => mapOf([fields])),
  ...[1, 2].flatMap((key) => [onlyKey(key, OCCURRENCES[0]), onlyKey(key, OCCURRENCES[3])]),
  UINT,
];

export const rivalMapsType = fc.oneof(typeOf(1, RIVAL_MAPS), typeOf(2, RIVAL_MAPS)).map(rootOf);

/** One of an item's legal encodings. With a `pick` of 0 it is the shortest. */
export function encode({ major, value, isOrdered }, pick, keepsOrder = false) {
  const headOf = (type, argument) => (pick(3) === 2 ? head(type, argument, 4) : head(type, argument));
  const container = (parts) =>
    pick(3) === 2 ? `${hex([(major << 5) | 31])}${parts.join('')}ff` : headOf(major, parts.length) + parts.join('');
  if (major === 0) return headOf(0, value);
  if (major === 4) return container(value.map((item) => encode(item, pick, keepsOrder)));
  if (major === 5) {
    return container(
      (pick(2) && !isOrdered && !keepsOrder ? value.toReversed() : value).map(
        ([key, item]) => (key === 'k' ? text(key) : headOf(0, key)) + encode(item, pick, keepsOrder),
      ),
    );
  }
  if (major === 6) return headOf(6, value[0]) + encode(value[1], pick, keepsOrder);
  if (major === 7) return head(7, value);
  if (major === 8) {
    return [
      ['f90000', 'fa00000000'],
      ['f93c00', 'fb3ff0000000000000'],
    ][value][pick(2)];
  }
  const definite = major === 3 ? text(value) : head(2, value.length / 2) + value;
  return pick(3) === 2 ? `${hex([(major << 5) | 31])}${head(major, 0)}${definite}ff` : definite;
}
